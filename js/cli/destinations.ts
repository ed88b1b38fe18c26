// Where the command's output goes. A destination that fails says so once and takes no more, so that the others go on.
import {
  accessSync,
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../node/file-errors.js';
import { errorCode, isClosedPipe, STDOUT, writeAll } from './descriptors.js';
import { descriptorNamedBy, followLinks } from './file-identity.js';

export interface Destination {
  write(bytes: Uint8Array | string): void;
  commit(): void;
  discard(): void;
}

export type OnFailure = (error: Error) => void;

const rethrow: OnFailure = (error) => {
  throw error;
};

export class Stdout implements Destination {
  #state: 'open' | 'closed' | 'failed' = 'open';
  readonly #beforeWrite: () => void;
  readonly #onFailure: OnFailure;

  constructor(beforeWrite: () => void, onFailure = rethrow) {
    this.#beforeWrite = beforeWrite;
    this.#onFailure = onFailure;
  }

  /** Whether its reader has gone, as `head` does. That is no failure, and there is still a verdict to give. */
  get isClosed(): boolean {
    return this.#state === 'closed';
  }

  write(bytes: Uint8Array | string): void {
    if (this.#state !== 'open' || bytes.length === 0) return;
    this.#beforeWrite();
    try {
      writeAll(STDOUT, bytes);
    } catch (error) {
      this.#state = isClosedPipe(error) ? 'closed' : 'failed';
      if (this.#state === 'failed') this.#onFailure(fileError('write', 'to stdout', error));
    }
  }

  commit(): void {}

  discard(): void {}
}

/** One of our own descriptors. Opening it by name would fail for a socket, and lose the position in a file. */
function descriptor(fd: number): Destination {
  fstatSync(fd);
  return { write: (bytes) => writeAll(fd, bytes), commit() {}, discard() {} };
}

/** A device or a FIFO, which must not be replaced. */
class Device implements Destination {
  readonly #path: string;
  #fd: number | 'unopened' | 'closed' = 'unopened';

  constructor(path: string, isFifo: boolean) {
    this.#path = path;
    // Opening a FIFO waits for its reader, who may first be waiting for the end of another.
    if (isFifo) accessSync(path, constants.W_OK);
    else this.#open();
  }

  write(bytes: Uint8Array | string): void {
    writeAll(this.#open(), bytes);
  }

  commit(): void {
    this.#open();
    this.discard();
  }

  discard(): void {
    // A reader that is already waiting must see an end.
    if (this.#fd === 'unopened') this.#open(constants.O_NONBLOCK);
    if (typeof this.#fd === 'number') closeSync(this.#fd);
    this.#fd = 'closed';
  }

  #open(flags = 0): number {
    if (typeof this.#fd !== 'number') this.#fd = openSync(this.#path, constants.O_WRONLY | flags);
    return this.#fd;
  }
}

/** A file that appears whole or not at all, with the mode and owner of the one that it replaces. */
class WholeFile implements Destination {
  readonly #target: string;
  readonly #temporary: string;
  readonly #replaced: Stats | undefined;
  #fd: number | undefined;

  constructor(target: string, replaced: Stats | undefined) {
    this.#target = target;
    this.#replaced = replaced;
    this.#temporary = join(
      dirname(target),
      `.${basename(target).slice(0, 50)}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
    );
    makeFolders(dirname(target));
    // Only a trial. The real file is made with its first bytes, so that a killed run leaves nothing behind.
    this.#open();
    this.discard();
  }

  write(bytes: Uint8Array | string): void {
    writeAll(this.#open(), bytes);
  }

  commit(): void {
    this.#open();
    this.#close();
    try {
      renameSync(this.#temporary, this.#target);
    } catch (error) {
      // A file that is mounted into a container, or open on Windows, can be written but not replaced.
      if (errorCode(error) !== 'EBUSY' && errorCode(error) !== 'EPERM') throw error;
      copyFileSync(this.#temporary, this.#target);
      this.discard();
    }
  }

  discard(): void {
    this.#close();
    rmSync(this.#temporary, { force: true });
  }

  #open(): number {
    if (this.#fd !== undefined) return this.#fd;
    const replaced = this.#replaced;
    const fd = openSync(this.#temporary, 'wx', replaced ? 0o600 : 0o666);
    this.#fd = fd;
    if (replaced) {
      // Only root may give a file away, and some file systems have neither owners nor modes.
      ignoringErrors(() => fchownSync(fd, replaced.uid, replaced.gid));
      ignoringErrors(() => fchmodSync(fd, replaced.mode & 0o777));
    }
    return fd;
  }

  #close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) closeSync(fd);
  }
}

/** Node's own recursive mkdir never returns where a folder cannot be made in one that exists, as in /proc. */
function makeFolders(path: string): void {
  if (existsSync(path) || dirname(path) === path) return;
  makeFolders(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another job may have been quicker.
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}

function ignoringErrors(work: () => void): void {
  try {
    work();
  } catch {}
}

function open(path: string): Destination {
  const fd = descriptorNamedBy(path);
  if (fd !== undefined) return descriptor(fd);
  if (process.platform === 'win32' && /^(nul$|\\\\\.\\)/i.test(path)) {
    return new Device(path.length === 3 ? '\\\\.\\NUL' : path, false);
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory() || /[/\\]$/.test(path)) throw { code: 'EISDIR' };
  if (existing && !existing.isFile()) return new Device(path, existing.isFIFO());
  return new WholeFile(followLinks(path), existing);
}

/** What `--out` names. Making one shows at once whether it can be written. */
export class OutputFile implements Destination {
  readonly #path: string;
  readonly #onFailure: OnFailure;
  /** Absent once it has been committed, discarded or has failed. */
  #file: Destination | undefined;

  constructor(path: string, onFailure = rethrow) {
    this.#path = path;
    this.#onFailure = onFailure;
    try {
      this.#file = open(path);
    } catch (cause) {
      throw fileError('write', path, cause);
    }
  }

  write(bytes: Uint8Array | string): void {
    if (bytes.length > 0) this.#attempt((file) => file.write(bytes));
  }

  commit(): void {
    this.#attempt((file) => file.commit());
    this.#file = undefined;
  }

  discard(): void {
    ignoringErrors(() => this.#file?.discard());
    this.#file = undefined;
  }

  #attempt(work: (file: Destination) => void): void {
    try {
      if (this.#file) work(this.#file);
    } catch (cause) {
      this.discard();
      this.#onFailure(fileError('write', this.#path, cause));
    }
  }
}
