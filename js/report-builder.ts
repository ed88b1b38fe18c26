/// <reference lib="esnext.disposable" preserve="true" />
import { check, checkInput, checkOptions } from './check.js';
import type { Input } from './events.js';
import type { ReportOptions } from './read-options.js';
import { checkListing, type ReportIndex, type TestListing, toIndex } from './report-index.js';
import type { Package, Report } from './report-types.js';
import { exhaust, RefusalError, Session } from './session.js';
import type { StoredReport } from './stored-report.js';
import { LimitError } from './unpack/unpacker.js';
import { receiveJson } from './wasm/host.js';

export interface ReportEndOptions {
  /** How `go test` exited; `null` if a signal ended it. With anything but 0 the report does not pass. */
  exitCode?: number | null | undefined;
  /** Says that reading was stopped early, so that the report does not pass. */
  interrupted?: boolean | undefined;
}

function checkEndOptions(options: ReportEndOptions): ReportEndOptions {
  const checked = checkOptions(options, { exitCode: 'number', interrupted: 'boolean' });
  return options.exitCode === null ? { ...checked, exitCode: null } : checked;
}

/** An error from input that is not text or passes a limit. */
export interface ReportError extends Error {
  /** What had been read until then, with only its failed tests. It does not pass. */
  report: Report;
}

/** News of one package. Its `source` and `name`, and each test's `name`, never change. */
export interface ReportChange {
  /** While it runs, with only the tests that have changed; once it has finished, with all of them. */
  package: Package;
  /** Until then, `incomplete` in the package or a test means that it is still running. */
  finished: boolean;
}

/** @internal */
export function reportSession(owner: string, options: ReportOptions): Session<undefined> {
  return new Session(options, { owner, report: 'full', streams: [], collect: () => undefined });
}

/** @internal */
export function takeChanges(session: Session<unknown>, options: { tests?: TestListing | undefined }): ReportChange[] {
  const tests = checkListing(options);
  return session.handle.use((core) => receiveJson((host) => core.changes(tests, host)));
}

/**
 * Reads any `go test` log, chunk by chunk, into a {@link Report}. It also reads gzip, zip and report JSON.
 *
 * If the input is not text or passes a limit, the error is a {@link ReportError}.
 *
 * @example
 * const builder = new ReportBuilder({ keep: 'all' });
 * builder.write('--- FAIL: TestAdd (0.00s)\n');
 * console.log(builder.end().status);
 */
export class ReportBuilder {
  readonly #session: Session<undefined>;
  readonly #ending: ReportEndOptions;

  constructor(options: ReportOptions & ReportEndOptions = {}) {
    this.#ending = checkEndOptions(options);
    this.#session = reportSession('ReportBuilder', options);
  }

  /** Reads a chunk, which may end anywhere. */
  write(chunk: Input): void {
    this.#run(this.#session.write(chunk));
  }

  /**
   * Says that what follows is the file `name`, which becomes the `source` of its packages if there are others.
   * A file with no results keeps the rest from passing.
   */
  nextFile(name: string): void {
    check('the name', name, 'string');
    this.#run(this.#session.endFile());
    this.#session.startFile(name);
  }

  /**
   * What has changed since the last call, at a cost that follows the change and not the report. A JSON log
   * gives news of every test; a text log names a package only at its end, and gives it then.
   * Take the last word from {@link end}, which also closes the packages that never ended.
   */
  changes(options: { tests?: TestListing | undefined } = {}): ReportChange[] {
    return takeChanges(this.#session, options);
  }

  /** The report so far, in which whatever is still running is `incomplete`. */
  snapshot(): Report {
    return this.#session.snapshot().consume((stored) => stored.toObject('all'));
  }

  /** Returns the report and releases the builder. */
  end(options: ReportEndOptions = {}): Report {
    return this.#finish(options).consume((stored) => stored.toObject('all'));
  }

  /** Like {@link end}, but leaves the report in the wasm to be queried. */
  endIndexed(options: ReportEndOptions = {}): ReportIndex {
    return toIndex(this.#finish(options));
  }

  /** Releases the builder without a report. */
  [Symbol.dispose](): void {
    this.#session.release();
  }

  #finish(options: ReportEndOptions): StoredReport {
    const { exitCode, interrupted = false } = { ...this.#ending, ...checkEndOptions(options) };
    const failure =
      exitCode === null ? 'go test was ended by a signal.' : exitCode ? `exit status ${exitCode}` : undefined;
    this.#run(this.#session.endFile());
    this.#session.handle.use((session) => session.endCommand(failure, interrupted));
    return this.#session.finish('ReportIndex');
  }

  #run(steps: Iterable<unknown>): void {
    try {
      exhaust(steps);
    } catch (error) {
      if (error instanceof RefusalError || error instanceof LimitError) {
        exhaust(this.#session.abandonFile(error.message));
        const report = this.#session.finish('ReportBuilder').consume((stored) => stored.toObject('failed'));
        Object.defineProperty(error, 'report', { value: report });
      }
      throw error;
    }
  }
}

/**
 * Reads a whole `go test` log into a {@link Report}. Only the status `pass` is green.
 * To read it chunk by chunk, use {@link ReportBuilder}.
 *
 * @example
 * const { status, counts, packages } = report('ok  \texample.com/cart\t0.01s\n');
 */
export function report(input: Input, options: ReportOptions & ReportEndOptions = {}): Report {
  checkInput(input);
  const builder = new ReportBuilder(options);
  builder.write(input);
  return builder.end();
}
