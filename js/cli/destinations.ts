// Where the command's output goes.
import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../node/file-errors.js';
import { isClosedPipe, STDOUT, writeAll } from './descriptors.js';

export interface Destination {
  write(bytes: Uint8Array | string): void;
  commit(): void;
  discard(): void;
}

export class Stdout implements Destination {
  /** Whether its reader has gone. The run still has files to write and a verdict to give. */
  isClosed = false;
  readonly #beforeWrite: () => void;

  constructor(beforeWrite: () => void) {
    this.#beforeWrite = beforeWrite;
  }

  write(bytes: Uint8Array | string): void {
    if (this.isClosed || bytes.length === 0) return;
    this.#beforeWrite();
    try {
      writeAll(STDOUT, bytes);
    } catch (error) {
      if (!isClosedPipe(error)) throw fileError('write', 'to stdout', error);
      this.isClosed = true;
    }
  }

  commit(): void {}

  discard(): void {}
}

/** A file that appears whole or not at all. Making one shows at once whether it can be written. */
export class OutputFile implements Destination {
  readonly #path: string;
  readonly #target: string;
  /** Absent for a device or a pipe, which must not be replaced. */
  readonly #temporary: string | undefined;
  #fd: number | undefined;

  constructor(path: string) {
    this.#path = path;
    const existing = this.#attempt(() => statSync(path, { throwIfNoEntry: false }));
    const isSpecial = (existing && !existing.isFile()) || /^\/dev\/(std|fd\/)|[/\\]$/.test(path);
    this.#target = existing && !isSpecial ? realpathSync(path) : path;
    const name = `.${basename(this.#target).slice(0, 100)}.${process.pid}-${Date.now()}.tmp`;
    this.#temporary = isSpecial ? undefined : join(dirname(this.#target), name);
    if (isSpecial) this.#open();
    else this.#probe();
  }

  write(bytes: Uint8Array | string): void {
    if (bytes.length > 0) this.#attempt(() => writeAll(this.#open(), bytes));
  }

  commit(): void {
    this.#open();
    this.#close();
    const temporary = this.#temporary;
    if (temporary) this.#attempt(() => renameSync(temporary, this.#target));
  }

  discard(): void {
    this.#close();
    if (this.#temporary) rmSync(this.#temporary, { force: true });
  }

  /** The real file is made only with its first bytes, so that a killed run leaves nothing behind. */
  #probe(): void {
    this.#open();
    this.discard();
  }

  #open(): number {
    this.#fd ??= this.#attempt(() => openSync(this.#temporary ?? this.#target, this.#temporary ? 'wx' : 'a'));
    return this.#fd;
  }

  #close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
    this.#fd = undefined;
  }

  #attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (cause) {
      throw fileError('write', this.#path, cause);
    }
  }
}
