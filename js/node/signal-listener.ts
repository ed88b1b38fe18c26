// Hears the signals that end a run, and tells whether each came to this process alone or to its whole group.
// A child must get a signal exactly once: at a second Ctrl-C, many tests give up their cleanup. Node does not say
// who sent a signal, so an idle shell stands in the group, and is asked whether it got it too.
import { type ChildProcess, spawn } from 'node:child_process';
import { ENDING_SIGNALS } from './foreground.js';

const SIGNALLED_STATUS = 9;
const IDLE_SCRIPT = `trap 'exit ${SIGNALLED_STATUS}' INT QUIT TERM HUP; read line; exit 0`;

export type Recipient = 'group' | 'process';

export class SignalListener {
  /** Whether a signal has come, though its recipient may not be known yet. */
  hasHeard = false;
  readonly #onSignal: (signal: NodeJS.Signals, recipient: Recipient) => void;
  readonly #shell: ChildProcess | undefined;
  /** Of the first signal. On Windows they all come from the console, to every process on it. */
  readonly #recipient: Promise<Recipient> = Promise.resolve('group');
  #isOpen = true;

  constructor(onSignal: (signal: NodeJS.Signals, recipient: Recipient) => void) {
    this.#onSignal = onSignal;
    if (process.platform !== 'win32') {
      const shell = spawn('/bin/sh', ['-c', IDLE_SCRIPT], { env: {}, stdio: ['pipe', 'ignore', 'ignore'] });
      this.#shell = shell;
      this.#recipient = new Promise((resolve) => {
        shell.on('error', () => resolve('process'));
        shell.on('exit', (code) => resolve(code === 0 ? 'process' : 'group'));
      });
    }
    for (const signal of ENDING_SIGNALS) process.on(signal, this.#hear);
  }

  close(): void {
    this.#isOpen = false;
    for (const signal of ENDING_SIGNALS) process.off(signal, this.#hear);
    this.#shell?.stdin?.destroy();
  }

  readonly #hear = (signal: NodeJS.Signals): void => {
    this.hasHeard = true;
    this.#shell?.stdin?.destroy();
    void this.#recipient.then((recipient) => this.#isOpen && this.#onSignal(signal, recipient));
  };
}
