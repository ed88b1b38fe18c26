// Written by `npm run generate` from the Rust types. Change those instead.

/** How each test fared over a series of runs. Later releases may add fields without changing `schemaVersion`. */
export interface History {
  /** Tells this JSON from a report's. */
  kind: 'history';
  schemaVersion: 1;
  /** Oldest first. Everywhere else a run is a position in this list, from 0. */
  runs: HistoryRun[];
  /** The flaky ones by failure rate, then the broken, those that ever failed, the slower, and the rest. */
  tests: HistoryTest[];
  /** The packages that ever failed outside any test, as by a build error. Their `name` is empty. */
  packages: HistoryTest[];
  /** What was skipped or left out, in sentences for people. */
  notes: string[];
}

export interface HistoryRun {
  /** Usually that of its file. */
  name: string;
  status: 'pass' | 'fail' | 'incomplete';
  /** Milliseconds since 1970, where the log has times. */
  start?: number;
}

export interface HistoryTest {
  package: string;
  name: string;
  /** In how many runs it passed or failed. */
  runs: number;
  /** In how many runs it failed at least once. */
  failures: number;
  /** It passed and failed in one run, or changed between the two three times or more. */
  flaky: boolean;
  /**
   * A letter for each run: `P` passed, `F` failed, `B` both, `S` skipped, `-` not in the run, `?` the log cannot
   * tell, and `p` not among the failures of a log that lists no passes, which counts as passed.
   */
  results: string;
  /** Its subtests account for all that is wrong with it, so a list for people can leave it out. */
  inherited?: true;
  /** The run from which it has only failed. A flaky test needs three such runs. */
  brokenSince?: number;
  slower?: HistorySlowdown;
  /** The commonest first. Each run with an `F` or a `B` is in exactly one. */
  causes: HistoryCause[];
}

/** Typical seconds in its first passing runs, and in its last. */
export interface HistorySlowdown {
  before: number;
  after: number;
}

/** Failures of one test that say the same, but for addresses, times and the like. */
export interface HistoryCause {
  /** What the first of them said. A line starts with its file and line number where the log has them. */
  message: string;
  runs: number[];
  /** Those of its runs in which the words were not exactly `message`. */
  variants: HistoryVariant[];
}

export interface HistoryVariant {
  run: number;
  message: string;
}
