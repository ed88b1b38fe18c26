// Runs a command with no stdin, and gives its stdout and stderr as one stream in their true order.
import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { commandLine } from './batch-file.js';
import { childrenRunInForeground } from './foreground.js';
import { type MergedPipe, openMergedPipe } from './merged-pipe.js';
import { type OrphanRule, ProcessTree } from './process-tree.js';
import type { ProcessOptions } from './run.js';
import { type Recipient, SignalListener } from './signal-listener.js';

/** How long an interrupted command has for its last words. */
const INTERRUPT_GRACE_MS = 2000;
/** Every descendant of a command in the foreground inherits this, and can be found by it. */
const MARK_VARIABLE = 'GOTESTLOG_PARENT';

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

/**
 * `cleaning-up`: a key such as Ctrl-C has reached the command, which takes as long as it needs, as under plain go test.
 * `stopping`: it has been told to end, and will be killed if it does not.
 */
type Phase = 'running' | 'cleaning-up' | 'stopping';

function orphanRule({ signal }: ChildOptions): OrphanRule {
  if (process.platform === 'win32') return { kind: 'none' };
  if (childrenRunInForeground()) return { kind: 'environment', entry: `${MARK_VARIABLE}=${process.pid}\0` };
  // Without a signal to pass it on, Ctrl-C must reach the command as usual, and so it stays in our group.
  return { kind: signal ? 'group' : 'none' };
}

export class Child {
  readonly exit: Promise<Exit>;
  /** Whether output was given up on because something held it open past `lingerMs`. */
  lingered = false;
  readonly #reader: Readable;
  readonly #process: ChildProcess | undefined;
  readonly #tree: ProcessTree | undefined;
  readonly #options: ChildOptions;
  readonly #signals: SignalListener | undefined;
  #phase: Phase = 'running';
  #exited = false;
  #waiting = false;
  #killTimer: NodeJS.Timeout | undefined;
  #lingerTimer: NodeJS.Timeout | undefined;

  static async start(command: string, args: readonly string[], options: ChildOptions): Promise<Child> {
    const pipe = await openMergedPipe();
    try {
      return new Child(command, args, options, pipe);
    } finally {
      pipe.closeWriter();
    }
  }

  private constructor(command: string, args: readonly string[], options: ChildOptions, { reader, writer }: MergedPipe) {
    this.#reader = reader;
    this.#options = options;
    const orphans = orphanRule(options);
    const { cwd, env = process.env } = options;
    try {
      const line = commandLine(command, args, options);
      this.#process = spawn(line.command, line.args, {
        windowsVerbatimArguments: line.isQuoted,
        cwd,
        env: orphans.kind === 'environment' ? { ...env, [MARK_VARIABLE]: String(process.pid) } : env,
        detached: orphans.kind === 'group',
        // An editor has no console, and the command would open one in a window.
        windowsHide: !childrenRunInForeground(),
        stdio: ['ignore', writer, writer],
      });
    } catch (error) {
      this.exit = Promise.resolve({ code: null, signal: null, error: error as NodeJS.ErrnoException });
      return;
    }
    const child = this.#process;
    this.#tree = child.pid === undefined ? undefined : new ProcessTree(child.pid, orphans);
    this.#signals = childrenRunInForeground() ? new SignalListener(this.#onSignal) : undefined;
    this.exit = new Promise<Exit>((resolve) => {
      child.on('error', (error) => resolve({ code: null, signal: null, error }));
      child.on('exit', (code, signal) => resolve({ code, signal }));
    }).finally(() => {
      this.#exited = true;
      if (this.#phase === 'stopping') this.#tree?.signal('SIGKILL');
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
    if (target === 'tree' || process.platform === 'win32') {
      this.#tree?.signal(this.#exited ? 'SIGKILL' : signal);
    } else {
      this.#tree?.trace();
      this.#process?.kill(signal);
    }
    this.#killAfter(graceMs);
  }

  get exited(): boolean {
    return this.#exited;
  }

  close(): void {
    if (!this.#exited || this.#signals?.hasHeard) this.#tree?.signal('SIGKILL');
    this.#signals?.close();
    clearTimeout(this.#killTimer);
    clearInterval(this.#lingerTimer);
    this.#options.signal?.removeEventListener('abort', this.#interrupt);
    this.#reader.destroy();
  }

  readonly #interrupt = (): void => {
    const stop = (): void => this.stop('SIGINT', 'tree', INTERRUPT_GRACE_MS);
    const signals = this.#signals;
    // A signal may be the reason for the abort, and then its own listener is about to deal with it.
    if (signals) queueMicrotask(() => signals.hasHeard || stop());
    else stop();
  };

  readonly #onSignal = (signal: NodeJS.Signals, recipient: Recipient): void => {
    if (this.#phase === 'stopping') return;
    if (recipient === 'process') {
      // The go command dies of SIGTERM at once, but after SIGINT it reports what its tests have said.
      this.stop(signal === 'SIGQUIT' ? signal : 'SIGINT', 'tree', INTERRUPT_GRACE_MS);
    } else if (this.#phase === 'running' && signal !== 'SIGTERM' && signal !== 'SIGHUP') {
      this.#phase = 'cleaning-up';
    } else {
      this.#killAfter(INTERRUPT_GRACE_MS);
    }
  };

  #killAfter(graceMs: number): void {
    this.#phase = 'stopping';
    clearTimeout(this.#killTimer);
    this.#killTimer = setTimeout(() => this.#tree?.signal('SIGKILL'), graceMs);
  }

  #startLinger(): void {
    if (this.#options.lingerMs === undefined || this.#reader.destroyed) return;
    this.#lingerTimer = setInterval(() => {
      if (!this.#waiting) return;
      this.lingered = true;
      this.#reader.destroy();
    }, this.#options.lingerMs);
  }
}
