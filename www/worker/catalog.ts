// The packages and failures of a report. Other tests stay in the wasm until their package is asked for.
import type { Attempt, Package, Report, ReportIndex, Status, Test, TestQuery } from 'gotestlog';
import { isRed, type LogLine, type Overview, type Selection, selectionKey } from '../protocol.js';
import { isStandIn } from '../text/packages.js';

/** A test without its output. */
export interface Outline extends Pick<Test, 'name' | 'status' | 'flaky'> {
  parent: string;
  attempts: (Pick<Attempt, 'status'> &
    Record<'elapsed' | 'start' | 'end' | 'logLine' | 'logEndLine', number | undefined>)[];
}

const PAGE_TESTS = 20_000;
const CACHED_TESTS = 500_000;

/** Lower comes first. */
export function urgency(status: Status, flaky: boolean): number {
  return status === 'fail' ? 0 : status === 'incomplete' ? 1 : flaky ? 2 : 3;
}

export function selectionOf(owner: Package, test = ''): Selection {
  return { source: owner.source ?? '', package: owner.name, test };
}

export function longestElapsed(attempts: { elapsed?: number | undefined }[]): number {
  return attempts.reduce((longest, attempt) => Math.max(longest, attempt.elapsed ?? 0), 0);
}

export function isUnbuilt(owner: Package): boolean {
  return owner.problems.some(({ kind }) => kind === 'build' || kind === 'vet' || kind === 'setup');
}

function failuresOf(owner: Package): Selection[] {
  if (!isRed(owner.status) && owner.tests.length === 0) return [];
  const blamed = new Set(owner.problems.map((problem) => problem.test));
  const culprits = owner.tests
    .filter((test) => !test.inherited || blamed.has(test.name))
    .sort((a, b) => urgency(a.status, a.flaky) - urgency(b.status, b.flaky));
  const names = new Set<string | undefined>(culprits.map((test) => test.name));
  const hasOwnProblem = owner.problems.some((problem) => !names.has(problem.test));
  const isUnexplained = isRed(owner.status) && !culprits.some((test) => isRed(test.status));
  const own = hasOwnProblem || isUnexplained ? [selectionOf(owner)] : [];
  const tests = culprits.map((test) => selectionOf(owner, test.name));
  // A red test says more than its package does, as when the log is cut off after it.
  const redCount = culprits.filter((test) => isRed(test.status)).length;
  return [...tests.slice(0, redCount), ...own, ...tests.slice(redCount)];
}

export class Catalog {
  readonly index: ReportIndex;
  /** Its packages list only their failed, incomplete and flaky tests. */
  readonly report: Report;
  /** The positions of the packages: by source, and the worst first. */
  readonly order: number[];
  readonly failures: Selection[];
  readonly #positions = new Map<string, number>();
  readonly #failurePositions: Map<string, number>;
  readonly #outlines = new Map<number, Outline[]>();
  #cachedTests = 0;

  constructor(index: ReportIndex) {
    this.index = index;
    this.report = index.report({ tests: 'failed' });
    const sources = new Map<string | undefined, { position: number; rank: number }[]>();
    this.report.packages.forEach((owner, position) => {
      this.#positions.set(selectionKey(selectionOf(owner)), position);
      const group = sources.get(owner.source) ?? [];
      group.push({ position, rank: urgency(owner.status, owner.counts.flaky > 0) + (owner.noTests ? 0.5 : 0) });
      sources.set(owner.source, group);
    });
    this.order = [...sources.values()]
      .map((group) => group.sort((a, b) => a.rank - b.rank))
      .sort((a, b) => (a[0]?.rank ?? 0) - (b[0]?.rank ?? 0))
      .flatMap((group) => group.map(({ position }) => position));
    this.failures = this.order.flatMap((position) => failuresOf(this.package(position)));
    this.#failurePositions = new Map(this.failures.map((failure, at) => [selectionKey(failure), at]));
  }

  overview(): Omit<Overview, 'faults' | 'cancelled' | 'hasLog'> {
    const { status, counts, notes, output = '' } = this.report;
    const packages = this.report.packages.filter((owner) => !isStandIn(owner));
    return {
      status,
      counts,
      notes,
      output,
      packages: packages.length,
      redPackages: packages.filter((owner) => isRed(owner.status)).length,
      ranNothing: packages.every((owner) => owner.noTests && owner.benchmarks.length === 0),
      unbuiltPackages: packages.filter(isUnbuilt).length,
      benchmarks: packages.reduce((sum, owner) => sum + owner.benchmarks.length, 0),
    };
  }

  package(position: number): Package {
    return this.report.packages[position] as Package;
  }

  positionOf(selection: Selection): number | undefined {
    return this.#positions.get(selectionKey({ ...selection, test: '' }));
  }

  failureIndex(selection: Selection | undefined): number {
    return this.#failurePositions.get(selectionKey(selection)) ?? -1;
  }

  nextFailure(from: Selection | undefined, step: 1 | -1): Selection | undefined {
    const at = this.failureIndex(from);
    return this.failures.at(at < 0 ? Math.min(step, 0) : (at + step) % this.failures.length);
  }

  /** In pages, since all the tests of one package may be more than a string can hold. */
  *tests(query: TestQuery): Generator<Test> {
    for (let offset = 0, total = 1; offset < total; offset += PAGE_TESTS) {
      const found = this.index.find({ ...query, offset, limit: PAGE_TESTS });
      total = found.total;
      for (const { test } of found.tests) yield test;
    }
  }

  outlines(position: number): Outline[] {
    const known = this.#outlines.get(position);
    if (known) return known;
    const outlines = Array.from(
      this.tests({ package: position }),
      ({ name, parent = '', status, flaky, attempts }) => ({
        name,
        parent,
        status,
        flaky,
        attempts: attempts.map(({ status, elapsed, start, end, logLine, logEndLine }) => {
          return { status, elapsed, start, end, logLine, logEndLine };
        }),
      }),
    );
    if (this.#cachedTests > CACHED_TESTS) {
      this.#outlines.clear();
      this.#cachedTests = 0;
    }
    this.#outlines.set(position, outlines);
    this.#cachedTests += outlines.length;
    return outlines;
  }

  /** What starts or ends on each of these lines, which count from 1 and include `last`. */
  ownersOfLines(file: string, first: number, last: number): Map<number, LogLine['owner']> {
    const owners = new Map<number, LogLine['owner']>();
    this.report.packages.forEach((owner, position) => {
      if ((owner.logFile ?? '') !== file) return;
      const mark = (line: number | undefined, test: string, status: Status, attempt = 0): void => {
        if (line && line >= first && line <= last)
          owners.set(line, { selection: selectionOf(owner, test), status, attempt });
      };
      mark(owner.logEndLine, '', owner.status);
      for (const problem of owner.problems) mark(problem.logLine, '', owner.status);
      if ((owner.logLine ?? 0) > last || (owner.logEndLine ?? last) < first) return;
      for (const { name, attempts } of this.outlines(position)) {
        attempts.forEach(({ logLine, logEndLine, status }, at) => {
          for (const line of [logLine, logEndLine]) mark(line, name, status, attempts.length > 1 ? at + 1 : 0);
        });
      }
    });
    return owners;
  }
}
