// The packages and failures of a report. Other tests stay in the wasm until their package is asked for.
import type { Attempt, Package, Report, ReportIndex, Status, Test, TestQuery } from 'gotestlog';
import { type Gap, isRed, type Overview, type Selection, selectionKey } from '../protocol.js';
import { isStandIn } from '../text/packages.js';

/** A test without its output. */
export interface Outline extends Pick<Test, 'name' | 'status' | 'flaky'> {
  parent: string;
  isNewFailure: boolean;
  attempts: (Pick<Attempt, 'status'> &
    Record<'elapsed' | 'start' | 'end' | 'logLine' | 'logEndLine', number | undefined>)[];
}

const MOST_GAPS = 3;
const LONGEST_REASON = 300;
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
  readonly #inputName: string;
  #cachedTests = 0;

  /** `inputName` is that of the only file, which the report does not hold. */
  constructor(index: ReportIndex, inputName: string) {
    this.#inputName = inputName;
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

  overview(): Omit<Overview, 'faults' | 'cancelled' | 'hasLog' | 'baseline'> {
    const { status, counts, notes, output = '' } = this.report;
    const packages = this.report.packages.filter((owner) => !isStandIn(owner));
    const gaps = this.order.flatMap((position) => this.#gapIn(this.package(position)) ?? []);
    return {
      gaps: gaps.slice(0, MOST_GAPS),
      gapCount: gaps.length,
      hasCauseList: this.hasCauseList,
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

  /** That a log is cut off is said under the verdict, so it is no second cause beside a failure. */
  get hasCauseList(): boolean {
    return this.#ownFailures().length > 1 || this.report.baseline !== undefined;
  }

  /** What the Tests view opens on if it has no list of causes. */
  get onlyFailure(): Selection | undefined {
    return this.hasCauseList ? undefined : (this.#ownFailures()[0] ?? this.failures[0]);
  }

  package(position: number): Package {
    return this.report.packages[position] as Package;
  }

  /** A package that the log does not name goes by the name of its job or file. */
  label(owner: Package): string {
    return owner.name || (isStandIn(owner) ? 'Missing results' : owner.source || owner.logFile || this.#inputName);
  }

  positionOf(selection: Selection): number | undefined {
    return this.#positions.get(selectionKey({ ...selection, test: '' }));
  }

  withSource(selection: Selection): Selection {
    const isIt = (each: Selection): boolean => each.package === selection.package && each.test === selection.test;
    const owner = this.order.map((position) => this.package(position)).find(({ name }) => name === selection.package);
    return this.failures.find(isIt) ?? { ...selection, source: owner?.source ?? '' };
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
      ({ name, parent = '', status, flaky, sinceBaseline, attempts }) => ({
        name,
        parent,
        isNewFailure: sinceBaseline === 'new',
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

  #ownFailures(): Selection[] {
    return this.failures.filter((failure) => {
      if (failure.test) return true;
      const { problems } = this.package(this.positionOf(failure) as number);
      return problems.length === 0 || problems.some(({ kind }) => kind !== 'truncated');
    });
  }

  #gapIn(owner: Package): Gap | undefined {
    const [anyProblem] = owner.status === 'incomplete' ? owner.problems : [];
    const problem = owner.problems.find(({ kind }) => kind === 'truncated') ?? anyProblem;
    if (!problem && owner.status !== 'incomplete') return undefined;
    const test = owner.tests.find(({ name }) => name === problem?.test)?.name;
    const place = [...new Set([owner.source, isStandIn(owner) && owner.source ? '' : this.label(owner), test])];
    return {
      selection: selectionOf(owner, test),
      label: place.filter(Boolean).join(' › '),
      reason: (problem?.message ?? 'The log does not have its end.').slice(0, LONGEST_REASON),
    };
  }
}
