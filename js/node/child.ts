// Runs a command with no stdin, and gives its stdout and stderr as one stream in their true order.
import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { openMergedPipe } from './merged-pipe.js';
import { ProcessTree } from './process-tree.js';
import type { ProcessOptions } from './run.js';

/** How long an interrupted command has for its last words. */
const INTERRUPT_GRACE_MS = 2000;

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** Why the command never started. */
  error?: NodeJS.ErrnoException;
}

export interface ChildOptions extends ProcessOptions {
  /** How long to wait, after the command has exited, for processes that still hold its output open. */
  lingerMs?: number | undefined;
}

export class Child {
  readonly exit: Promise<Exit>;
  /** Whether output was given up on because something held it open past `lingerMs`. */
  lingered = false;
  readonly #reader: Socket;
  readonly #process: ChildProcess | undefined;
  readonly #tree: ProcessTree | undefined;
  readonly #options: ChildOptions;
  #exited = false;
  #stopping = false;
  #waiting = false;
  #killTimer: NodeJS.Timeout | undefined;
  #lingerTimer: NodeJS.Timeout | undefined;

  static async start(command: string, args: readonly string[], options: ChildOptions): Promise<Child> {
    const pipe = await openMergedPipe();
    try {
      return new Child(command, args, options, pipe.reader, pipe.writer);
    } finally {
      pipe.closeWriter();
    }
  }

  private constructor(
    command: string,
    args: readonly string[],
    options: ChildOptions,
    reader: Socket,
    writer: Socket | number,
  ) {
    this.#reader = reader;
    this.#options = options;
    // A group of its own lets an abort reach orphans too. Without a signal, Ctrl-C must reach it as usual.
    const detached = options.signal !== undefined && process.platform !== 'win32';
    const { cwd, env } = options;
    try {
      this.#process = spawn(command, args, {
        cwd,
        env,
        detached,
        windowsHide: true,
        stdio: ['ignore', writer, writer],
      });
    } catch (error) {
      this.exit = Promise.resolve({ code: null, signal: null, error: error as NodeJS.ErrnoException });
      return;
    }
    const child = this.#process;
    this.#tree = child.pid === undefined ? undefined : new ProcessTree(child.pid, detached);
    this.exit = new Promise<Exit>((resolve) => {
      child.on('error', (error) => resolve({ code: null, signal: null, error }));
      child.on('exit', (code, signal) => resolve({ code, signal }));
    }).finally(() => {
      this.#exited = true;
      if (this.#stopping) this.#tree?.signal('SIGKILL');
      this.#startLinger();
    });
    if (options.signal?.aborted) this.#interrupt();
    else options.signal?.addEventListener('abort', this.#interrupt);
  }

  /** The output, until the command has exited. Leaving early kills it. */
  async *output(): AsyncGenerator<Buffer> {
    try {
      this.#waiting = true;
      for await (const chunk of this.#reader) {
        // A slow consumer is not a lingering process.
        this.#waiting = false;
        yield chunk;
        this.#waiting = true;
      }
    } catch (error) {
      if (!this.lingered) throw error;
    } finally {
      if (this.#waiting) await this.exit;
      this.close();
    }
  }

  /** Sends `signal` to the command alone or to its whole tree, and kills the tree if it outlasts `graceMs`. */
  stop(signal: NodeJS.Signals, target: 'command' | 'tree', graceMs: number): void {
    this.#stopping = true;
    if (target === 'tree' || process.platform === 'win32') {
      this.#tree?.signal(this.#exited ? 'SIGKILL' : signal);
    } else {
      this.#tree?.trace();
      this.#process?.kill(signal);
    }
    clearTimeout(this.#killTimer);
    this.#killTimer = setTimeout(() => this.#tree?.signal('SIGKILL'), graceMs);
  }

  get exited(): boolean {
    return this.#exited;
  }

  close(): void {
    if (!this.#exited) this.#tree?.signal('SIGKILL');
    clearTimeout(this.#killTimer);
    clearInterval(this.#lingerTimer);
    this.#options.signal?.removeEventListener('abort', this.#interrupt);
    this.#reader.destroy();
  }

  readonly #interrupt = (): void => this.stop('SIGINT', 'tree', INTERRUPT_GRACE_MS);

  #startLinger(): void {
    if (this.#options.lingerMs === undefined || this.#reader.destroyed) return;
    this.#lingerTimer = setInterval(() => {
      if (!this.#waiting) return;
      this.lingered = true;
      this.#reader.destroy();
    }, this.#options.lingerMs);
  }
}
