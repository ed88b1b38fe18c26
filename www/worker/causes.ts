// The distinct causes of a report, as the core groups them, and how the report stands against its baseline.
import type { Cause, Package, Problem, Test } from 'gotestlog';
import {
  type BaselineCounts,
  isRed,
  type ListedCause,
  type ListedFailure,
  type Selection,
  type Some,
} from '../protocol.js';
import { type Catalog, isUnbuilt, selectionOf } from './catalog.js';

const FIRST_FAILURES = 4;
const LONGEST_MESSAGE = 600;
const MOST_LINES = 6;

type Failure = Cause['failures'][number];

export function firstOf<T, Item>(all: T[], count: number, describe: (each: T) => Item): Some<Item> {
  return { items: all.slice(0, count).map(describe), total: all.length };
}

/** The start of a message, for a list. */
export function abridge(text: string): string {
  const whole = text.replace(/^\n+/, '').trimEnd();
  const start = whole.slice(0, LONGEST_MESSAGE).split('\n', MOST_LINES).join('\n');
  if (start.length === whole.length) return start;
  return whole[start.length] === '\n' ? `${start}\n…` : `${start} …`;
}

export class Causes {
  readonly #catalog: Catalog;
  readonly #testsByName = new Map<Package, Map<string, Test>>();
  #causes: Cause[] | undefined;

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  list(count: number): Some<ListedCause> {
    return firstOf(this.#all(), count, ({ message, failures }) => {
      const { test, problem, status } = this.#resolve(failures[0] as Failure);
      const attempt = problem ? undefined : test?.attempts.find(({ messages }) => messages[0]?.text === message);
      const [said, ...later] = attempt?.messages ?? [];
      const { file = '', line = 0 } = problem ?? said ?? {};
      return {
        message: abridge(message),
        file,
        line,
        kind: problem?.kind,
        later: { count: later.length, last: abridge(later.at(-1)?.text ?? '') },
        status,
        sinceBaseline: test?.sinceBaseline ?? problem?.sinceBaseline,
        failures: firstOf(failures, FIRST_FAILURES, (failure) => this.#listed(failure)),
      };
    });
  }

  failuresOf(cause: number, count: number): Some<ListedFailure> {
    return firstOf(this.#all()[cause]?.failures ?? [], count, (failure) => this.#listed(failure));
  }

  baselineCounts(): BaselineCounts | undefined {
    const { baseline } = this.#catalog.report;
    if (!baseline) return undefined;
    const counts = { status: baseline.status, new: 0, changed: 0, same: 0, unknown: 0, fixed: baseline.fixed.length };
    for (const failure of this.#all().flatMap(({ failures }) => failures)) {
      const { test, problem, status } = this.#resolve(failure);
      if (status !== 'flaky') counts[test?.sinceBaseline ?? problem?.sinceBaseline ?? 'unknown']++;
    }
    return counts;
  }

  #all(): Cause[] {
    this.#causes ??= this.#withUnbuiltImporters(this.#catalog.index.causes());
    return this.#causes;
  }

  /** The core lists a build error once, under the first of the packages that it stopped. */
  #withUnbuiltImporters(causes: Cause[]): Cause[] {
    const listed = new Set(causes.flatMap(({ failures }) => failures.map((failure) => failure.package)));
    const byMessage = new Map(causes.map((cause) => [cause.message, cause]));
    this.#catalog.report.packages.forEach((owner, position) => {
      if (listed.has(position) || !isUnbuilt(owner)) return;
      byMessage.get(owner.problems[0]?.message ?? '')?.failures.push({ package: position });
    });
    return causes;
  }

  #listed(failure: Failure): ListedFailure {
    const { owner, test, status } = this.#resolve(failure);
    // Without -v, a crash may blame a test that the report does not list.
    const selection: Selection = selectionOf(owner, test?.name);
    return { selection, packageLabel: this.#catalog.label(owner), status };
  }

  #resolve(failure: Failure): {
    owner: Package;
    test: Test | undefined;
    problem: Problem | undefined;
    status: ListedFailure['status'];
  } {
    const owner = this.#catalog.package(failure.package);
    const tests = this.#testsByName.get(owner) ?? new Map(owner.tests.map((test) => [test.name, test]));
    this.#testsByName.set(owner, tests);
    const test = tests.get(failure.test ?? '');
    const problem = owner.problems.find((each) => each.test === failure.test);
    const { status } = test ?? owner;
    return { owner, test, problem, status: isRed(status) ? status : test?.flaky ? 'flaky' : 'fail' };
  }
}
