/// <reference lib="esnext.disposable" preserve="true" />
import { check, checkOptions } from './check.js';
import type { FormatOptions } from './format-options.js';
import type { History } from './history-types.js';
import { type AnyRun, withRun } from './runs.js';
import type { StoredReport } from './stored-report.js';
import type { Core } from './wasm/embedded.js';
import { Handle } from './wasm/handle.js';
import { finite, receiveText, type Write, withHost } from './wasm/host.js';

/** @internal */
export const HISTORY_FORMATS = ['summary', 'markdown', 'json'] as const;

export type HistoryFormatName = 'summary' | 'markdown' | 'json';

export type HistoryFormatOptions = Pick<FormatOptions, 'color' | 'maxBytes'>;

/** @internal A history inside the wasm. */
export class StoredHistory {
  readonly #handle = new Handle<InstanceType<Core['CoreHistory']>>('HistoryBuilder', (core) => new core.CoreHistory());

  add(name: string, report: StoredReport): boolean {
    return report.lend((run) => this.#handle.use((history) => history.add(name, run)));
  }

  skip(name: string, reason: string): void {
    this.#handle.use((history) => history.skip(name, reason));
  }

  hasFlakyTests(): boolean {
    return this.#handle.use((history) => history.hasFlakyTests());
  }

  text(name: HistoryFormatName, options: HistoryFormatOptions): string {
    return receiveText((host) => this.#handle.use((history) => history.format(name, finite(options), host)));
  }

  write(name: HistoryFormatName, options: HistoryFormatOptions, write: Write): void {
    withHost((host) => this.#handle.use((history) => history.format(name, finite(options), host)), write);
  }

  release(): void {
    this.#handle.release();
  }
}

/**
 * Follows each test over a series of runs, to find those that are flaky, broken or getting slower.
 * It keeps a byte for each test and run, and the messages of the failures.
 *
 * @example
 * const builder = new HistoryBuilder();
 * builder.add('monday', '--- FAIL: TestAdd (0.00s)\nFAIL\nFAIL\texample.com/cart\t0.01s\n');
 * builder.add('tuesday', 'ok  \texample.com/cart\t0.01s\n');
 * console.log(builder.history().tests.filter((test) => test.flaky));
 */
export class HistoryBuilder {
  readonly #stored = new StoredHistory();

  /**
   * Adds the newest run: a whole log, a report or a report's index. One with no test results is skipped, which
   * gives `false` and a note. If it throws, as for a file that is not text, the builder can go on.
   */
  add(name: string, run: AnyRun): boolean {
    check('the name', name, 'string');
    return withRun('the run', run, (report) => this.#stored.add(name, report));
  }

  /** The history of the runs so far. */
  history(): History {
    return JSON.parse(this.#stored.text('json', {}));
  }

  /** Writes the history of the runs so far. */
  format(name: HistoryFormatName, options: HistoryFormatOptions = {}): string {
    check('the format', name, HISTORY_FORMATS);
    return this.#stored.text(name, checkOptions(options, { color: 'boolean', maxBytes: 'count' }));
  }

  /** Releases the builder now. Garbage collection does so too, later. */
  [Symbol.dispose](): void {
    this.#stored.release();
  }
}
