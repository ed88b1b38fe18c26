// `gotestlog [FILE...]`
import { closeSync, fstatSync, openSync, statSync } from 'node:fs';
import { exhaust, LimitError, RefusalError } from '../core.js';
import { fileError } from '../node/file-errors.js';
import { errorCode, readChunks, STDIN } from './descriptors.js';
import { operandsHint } from './hints.js';
import { watchForInterruption } from './interruption.js';
import { Reporter } from './reporter.js';
import { type Settings, UsageError } from './settings.js';
import { isTerminal } from './terminal.js';

/** Reading blocks, so the event loop gets a turn this often to notice a signal. */
const CHUNKS_BETWEEN_TURNS = 128;
const CLOSED_PIPE_STATUS = 141;

/** Names the first file that is missing or a folder, and otherwise returns their size, if all have one. */
export function checkFiles(paths: string[]): number | undefined {
  let total: number | undefined = 0;
  for (const path of paths) {
    try {
      const stats = path === '-' ? fstatSync(STDIN) : statSync(path);
      if (stats.isDirectory()) throw { code: 'EISDIR' };
      total = stats.isFile() && total !== undefined ? total + stats.size : undefined;
    } catch (cause) {
      const error = fileError('read', path === '-' ? 'stdin' : path, cause);
      const hint = operandsHint(paths);
      throw hint ? new UsageError(`${error.message}; ${hint}`) : error;
    }
  }
  return total;
}

async function* chunksOf(path: string, signal: () => AbortSignal): AsyncGenerator<Uint8Array> {
  if (path === '-' && !fstatSync(STDIN).isFile()) {
    // A pipe may stay silent for long, and Ctrl-C must be heard meanwhile.
    signal().addEventListener('abort', () => process.stdin.destroy());
    try {
      yield* process.stdin;
    } catch (error) {
      if (!signal().aborted) throw error;
    }
    return;
  }
  const fd = path === '-' ? STDIN : openSync(path, 'r');
  try {
    let count = 0;
    for (const chunk of readChunks(fd)) {
      yield chunk;
      if (++count % CHUNKS_BETWEEN_TURNS > 0 || !fstatSync(fd).isFile()) continue;
      signal();
      await new Promise(setImmediate);
      if (signal().aborted) return;
    }
  } finally {
    if (fd !== STDIN) closeSync(fd);
  }
}

class Reading {
  readonly #reporter: Reporter;
  readonly #totalBytes: number | undefined;
  #bytesRead = 0;
  #signal: AbortSignal | undefined;
  hasFaults = false;

  constructor(reporter: Reporter, totalBytes: number | undefined) {
    this.#reporter = reporter;
    this.#totalBytes = totalBytes;
  }

  /** Tells whether to go on with the next file. */
  async read(path: string, isOneOfSeveral: boolean): Promise<boolean> {
    const { session } = this.#reporter;
    const name = path === '-' ? 'stdin' : path;
    if (isOneOfSeveral) session.startFile(name);
    try {
      for await (const chunk of chunksOf(path, () => this.#watch())) {
        exhaust(session.write(chunk));
        this.#bytesRead += chunk.length;
        this.#reporter.showProgress(() => this.#progress());
        if (this.#reporter.isUnheard) return false;
      }
      exhaust(this.#signal?.aborted ? session.abandonFile('Reading was interrupted.') : session.endFile());
      for (const damage of session.damages.splice(0)) this.#reporter.complain(`${name}: ${damage}`);
      return !this.#signal?.aborted;
    } catch (error) {
      const isUnreadable = errorCode(error) !== undefined && (error as Error).cause === undefined;
      if (!isUnreadable && !(error instanceof RefusalError) && !(error instanceof LimitError)) throw error;
      const reason = isUnreadable ? fileError('read', name, error).message : `${name}: ${(error as Error).message}`;
      const message = reason.replace('gotestlog: ', '');
      if (!isOneOfSeveral && !(error instanceof LimitError)) throw new Error(message);
      this.#reporter.complain(message);
      this.hasFaults = true;
      exhaust(session.abandonFile(message));
      return !(error instanceof LimitError);
    }
  }

  /** Only input that takes a while is worth the cost of listening for signals. */
  #watch(): AbortSignal {
    this.#signal ??= watchForInterruption();
    return this.#signal;
  }

  #progress(): string {
    const share = this.#totalBytes ? ` (${Math.floor((this.#bytesRead / this.#totalBytes) * 100)}%)` : '';
    return `Read ${(this.#bytesRead / 1e6).toFixed(1)} MB${share}`;
  }
}

export async function readCommand(settings: Settings): Promise<number> {
  if (settings.operands.length === 0 && isTerminal(STDIN)) {
    throw new UsageError('give it a log file, pipe go test into it, or use "gotestlog run"');
  }
  const paths = settings.operands.length > 0 ? settings.operands : ['-'];
  const totalBytes = checkFiles(paths);
  const reporter = new Reporter(settings);
  try {
    reporter.session.handle.use((core) => core.expectAllShards());
    const reading = new Reading(reporter, totalBytes);
    for (const path of paths) if (!(await reading.read(path, paths.length > 1))) break;
    if (reporter.isUnheard) return CLOSED_PIPE_STATUS;
    const status = reporter.finish();
    return reading.hasFaults ? 2 : status;
  } finally {
    reporter.discard();
  }
}
