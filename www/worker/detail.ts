// Everything about one test or package.
import { format, type Package, type Problem, rerunCommand, type Test } from 'gotestlog';
import { type Detail, isRed, type Selection } from '../protocol.js';
import type { Catalog } from './catalog.js';
import { abridge } from './causes.js';

const MOST_CULPRITS = 50;

const isUnder = (name: string, ancestor: string): boolean => !ancestor || name.startsWith(`${ancestor}/`);

function lookUp(catalog: Catalog, selection: Selection): { owner: Package; test: Test | undefined } | undefined {
  const position = catalog.positionOf(selection);
  if (position === undefined) return undefined;
  const test = selection.test
    ? catalog.index.find({ package: position, name: selection.test }).tests[0]?.test
    : undefined;
  return selection.test && !test ? undefined : { owner: catalog.package(position), test };
}

/** A test that was cut short shares in whatever ended its package. */
function problemsOf(owner: Package, test: Test | undefined): Problem[] {
  const endedIt = (problem: Problem): boolean => test?.status === 'incomplete' && problem.kind !== 'race';
  return owner.problems.filter((problem) => !test || problem.test === test.name || endedIt(problem));
}

function tellingAttempt({ attempts }: Test, text: string): number {
  const needle = text.toLowerCase();
  const candidates = [
    needle ? attempts.findIndex((attempt) => attempt.output.toLowerCase().includes(needle)) : -1,
    attempts.findIndex((attempt) => attempt.status === 'fail'),
    attempts.findIndex((attempt) => attempt.status === 'incomplete'),
  ];
  return candidates.find((at) => at >= 0) ?? attempts.length - 1;
}

/** Without -v, what a test writes to stdout counts as its package's, and a parent may have logged the cause. */
function outputsAround(owner: Package, test: Test, attemptIndex: number): Detail['outputsAround'] {
  const parents = owner.tests.filter(({ name }) => isUnder(test.name, name)).reverse();
  const outputs = parents.map(({ name, attempts }) => ({ test: name, output: attempts[attemptIndex]?.output ?? '' }));
  return [...outputs, { test: '', output: owner.output }].filter(({ output }) => output.trim());
}

function asCulprit({ name, status, framework, attempts }: Test): Detail['culprits'][number] {
  const message = attempts.find((attempt) => isRed(attempt.status))?.messages[0]?.text ?? '';
  return { test: name, status, isSpec: framework !== undefined, message: abridge(message) };
}

function withoutAttempts({ attempts: _, ...test }: Test): Detail['test'] {
  return test;
}

export function detail(
  catalog: Catalog,
  selection: Selection,
  wanted: number | undefined,
  text: string,
): Detail | undefined {
  const found = lookUp(catalog, selection);
  if (!found) return undefined;
  const { owner, test } = found;
  const { tests, benchmarks: _benchmarks, problems: _problems, ...summary } = owner;
  const attempts = test?.attempts ?? [];
  const attemptIndex = wanted !== undefined && attempts[wanted] ? wanted : test ? tellingAttempt(test, text) : 0;
  const problems = problemsOf(owner, test);
  const attempt = attempts[attemptIndex];
  // For a silent test, the core may have made a message of what the package printed. The rest of that is worth seeing.
  const hasOwnMessage = attempt?.messages.some(({ file }) => file || attempt.output);
  const isUnexplained = attempt && isRed(attempt.status) && !hasOwnMessage && problems.length === 0;
  return {
    selection,
    package: summary,
    packageLabel: catalog.label(owner),
    test: test && withoutAttempts(test),
    attempts: attempts.map(({ status, elapsed, rerun }) => ({
      status,
      ...(elapsed && { elapsed }),
      ...(rerun && { rerun }),
    })),
    attemptIndex,
    attempt,
    problems,
    outputsAround: test && isUnexplained && !test.inherited ? outputsAround(owner, test, attemptIndex) : [],
    culprits: tests
      .filter((each) => isRed(each.status) && !each.inherited && isUnder(each.name, selection.test))
      .slice(0, MOST_CULPRITS)
      .map(asCulprit),
    rerun: rerunCommand(owner.name, test ?? selection.test, {
      race: problems.some((problem) => problem.kind === 'race'),
      invocation: owner.invocation,
      shuffleSeed: owner.shuffleSeed,
    }),
    failureIndex: catalog.failureIndex(selection),
    failureCount: catalog.failures.length,
  };
}

/** The selection and the failures under it, as a report of their own. */
export function markdown(catalog: Catalog, selection: Selection): string {
  const found = lookUp(catalog, selection);
  if (!found) return '';
  const { owner, test } = found;
  const tests = [...(test ? [test] : []), ...owner.tests.filter((each) => isUnder(each.name, selection.test))];
  const names = new Set(tests.map(({ name }) => name));
  const own = problemsOf(owner, test);
  const problems = owner.problems.filter((problem) => own.includes(problem) || names.has(problem.test ?? ''));
  const status = owner.status === 'skip' ? 'pass' : owner.status;
  const packages = [{ ...owner, tests, problems, benchmarks: [] }];
  return format({ ...catalog.report, status, notes: [], packages }, 'markdown', { slowest: 0 });
}
