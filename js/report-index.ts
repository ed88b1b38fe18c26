/// <reference lib="esnext.disposable" preserve="true" />
import { check, checkOptions } from './check.js';
import { checkFormat, type FormatName, type FormatOptions } from './format-options.js';
import type { Report, Status, Test } from './report-types.js';
import { type AnyRun, withRun } from './runs.js';
import type { StoredReport } from './stored-report.js';

/** Which tests to list: all, those that are failed, incomplete or flaky, or none. Counts always cover all. */
export type TestListing = 'all' | 'failed' | 'none';

/** Every field that is set narrows the search. */
export interface TestQuery {
  /** A position in the report's `packages`. */
  package?: number | undefined;
  /** One test's full name. */
  name?: string | undefined;
  /** Only the direct subtests of this test; the empty string for top-level tests. */
  parent?: string | undefined;
  statuses?: readonly Status[] | undefined;
  flaky?: boolean | undefined;
  /** Looked for in package and test names, messages and kept output, ignoring ASCII case. */
  text?: string | undefined;
  /** Lists the slowest first, leaving out those that took no measurable time. Otherwise the order is the report's. */
  slowest?: boolean | undefined;
  offset?: number | undefined;
  limit?: number | undefined;
}

export interface FoundTests {
  /** How many tests match, whatever the offset and limit. */
  total: number;
  /** How many match in each package, by position. */
  totals: number[];
  tests: { package: number; test: Test }[];
}

/** One thing that went wrong, with every failure that it explains. */
export interface Cause {
  /** What the first failure said. */
  message: string;
  /** `package` is a position in the report's `packages`. `test` is absent for a problem that blames none. */
  failures: { package: number; test?: string }[];
}

/**
 * A finished report that stays inside the wasm and answers questions, for logs with too many tests to turn into
 * objects. {@link ReportBuilder.endIndexed} makes one.
 */
export interface ReportIndex {
  /** The report as an object. */
  report(options?: { tests?: TestListing | undefined }): Report;
  /** Counts the tests that match, and returns one page of them. */
  find(query?: TestQuery): FoundTests;
  /** The distinct causes of failure, as the summary joins and orders them. */
  causes(): Cause[];
  /** Like {@link format}, in pieces of UTF-8 that are fit for a `Blob`. */
  format(name: FormatName, options?: FormatOptions): Uint8Array<ArrayBuffer>[];
  /** Like {@link compare}, but changes this report in place. */
  compare(baseline: AnyRun): void;
  /** Releases the report now. Garbage collection does so too, later. */
  close(): void;
  [Symbol.dispose](): void;
}

export function checkListing(options: { tests?: TestListing | undefined }): TestListing {
  return checkOptions(options, { tests: ['all', 'failed', 'none'] }).tests ?? 'all';
}

function checkQuery(query: TestQuery): TestQuery {
  const given = checkOptions(query, {
    package: 'count',
    name: 'string',
    parent: 'string',
    statuses: 'array',
    flaky: 'boolean',
    text: 'string',
    slowest: 'boolean',
    offset: 'count',
    limit: 'count',
  });
  for (const status of given.statuses ?? []) check('each status', status, ['pass', 'fail', 'skip', 'incomplete']);
  return given;
}

const storedReports = new WeakMap<object, StoredReport>();

/** @internal Undefined for anything but an index. */
export function storedBehind(index: object): StoredReport | undefined {
  return storedReports.get(index);
}

/** @internal */
export function toIndex(stored: StoredReport): ReportIndex {
  const index: ReportIndex = {
    report: (options = {}) => stored.toObject(checkListing(options)),
    find: (query = {}) => stored.find(checkQuery(query)),
    causes: () => stored.causes(),
    format(name, options = {}) {
      const pieces: Uint8Array<ArrayBuffer>[] = [];
      stored.write(name, checkFormat(name, options), (bytes) => pieces.push(bytes.slice()));
      return pieces;
    },
    compare: (baseline) => withRun('the baseline', baseline, (earlier) => stored.compare(earlier)),
    close: () => stored.release(),
    [Symbol.dispose]: () => stored.release(),
  };
  storedReports.set(index, stored);
  return index;
}
