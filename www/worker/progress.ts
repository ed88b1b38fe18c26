// Tells the page how far reading has come and what has failed so far.
import type { Counts } from 'gotestlog';
import type { SteppedBuilder } from 'gotestlog/internal';
import { isRed, type Progress } from '../protocol.js';
import type { InputFile } from './chunks.js';

const INTERVAL_MS = 200;
const MOST_FAILURES = 30;
const LONGEST_MESSAGE = 300;

export class ProgressMeter {
  readonly #builder: SteppedBuilder;
  readonly #onProgress: (progress: Progress) => void;
  readonly #totalBytes: number | undefined;
  readonly #finished = new Map<string, Counts>();
  readonly #failures = new Map<string, Progress['failures'][number]>();
  // A timer, since a pipe may fall silent right after a failure.
  readonly #timer = setInterval(() => this.#send(), INTERVAL_MS);
  #bytesRead = 0;

  constructor(builder: SteppedBuilder, files: InputFile[], onProgress: (progress: Progress) => void) {
    this.#builder = builder;
    this.#onProgress = onProgress;
    const total = files.reduce((sum, file) => sum + (file.size ?? Number.NaN), 0);
    this.#totalBytes = Number.isNaN(total) ? undefined : total;
  }

  advance(bytes: number): void {
    this.#bytesRead += bytes;
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #send(): void {
    const listing = this.#failures.size < MOST_FAILURES ? 'failed' : 'none';
    for (const change of this.#builder.changes(listing)) {
      const { source, name, counts, problems, tests } = change.package;
      const key = `${source}\n${name}`;
      const note = (test: string, message: string): void => {
        if (this.#failures.size === MOST_FAILURES) return;
        this.#failures.set(`${key}\n${test}`, { package: name, test, message: message.slice(0, LONGEST_MESSAGE) });
      };
      if (change.finished) this.#finished.set(key, counts);
      for (const test of tests) {
        const message = test.attempts.find((attempt) => isRed(attempt.status))?.messages[0]?.text;
        // Whether a failure is inherited is known only once its package has finished.
        if (isRed(test.status) && !test.inherited && (message || change.finished)) note(test.name, message ?? '');
      }
      for (const problem of problems) note(problem.test ?? '', problem.message);
    }
    const counts: Counts = { total: 0, passed: 0, failed: 0, skipped: 0, incomplete: 0, flaky: 0 };
    const fields = Object.keys(counts) as (keyof Counts)[];
    for (const each of this.#finished.values()) for (const field of fields) counts[field] += each[field];
    this.#onProgress({
      bytesRead: this.#bytesRead - this.#builder.session.unpacker.waitingBytes,
      totalBytes: this.#totalBytes,
      packages: this.#finished.size,
      counts,
      failures: [...this.#failures.values()],
    });
  }
}
