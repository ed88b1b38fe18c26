// Which lines of a log start folded: passing packages, and what stands before and between packages.
//
// Packages overlap in a JSON log and in one of several containers, so a line is folded only if no failure and no
// package with a failure reaches over it. What follows the last package stays open, since it may say why the job ended.
import type { Fold } from '../../protocol.js';
import { counted } from '../../text/numbers.js';
import type { LineRange } from './failures.js';

/** Fewer lines than this are not worth a click. */
const FEWEST_LINES = 4;
/** So many lines of set-up stay in sight before a failing package, as the command that ran it may be among them. */
const CONTEXT_LINES = 2;
/** More packages than this are no use as a table of contents. */
const LONGEST_CONTENTS = 1000;

export interface PassingPackage extends LineRange {
  label: string;
  source: string;
}

const byStart = (a: LineRange, b: LineRange): number => a.start - b.start;

/** The stretches before and between the ranges. */
function between(ranges: LineRange[]): LineRange[] {
  const stretches: LineRange[] = [];
  let reached = 0;
  for (const { start, end } of ranges.toSorted(byStart)) {
    if (start > reached) stretches.push({ start: reached, end: start });
    reached = Math.max(reached, end);
  }
  return stretches;
}

/** Joins packages that overlap, and those of one source that are fewer than `reach` lines apart. */
function passingFolds(packages: PassingPackage[], reach: number): Fold[] {
  const groups: (PassingPackage & { count: number })[] = [];
  for (const each of packages) {
    const last = groups.at(-1);
    if (last && each.start < last.end + (each.source === last.source ? reach : 0)) {
      last.end = Math.max(last.end, each.end);
      last.count++;
      if (each.source !== last.source) last.source = '';
    } else {
      groups.push({ ...each, count: 1 });
    }
  }
  return groups.map(({ count, label, ...group }) => ({
    ...group,
    kind: 'passing',
    label: count === 1 ? label : counted(count, 'passing package'),
  }));
}

/** `firstLines` gives the source whose first package starts on a line. */
export function findFolds(passing: PassingPackage[], failing: LineRange[], firstLines: Map<number, string>): Fold[] {
  const waiting = passing.toSorted(byStart).reverse();
  // Without a failure to get to, a fold for each package makes a table of contents.
  const reach = failing.length > 0 || passing.length > LONGEST_CONTENTS ? FEWEST_LINES : 0;
  const folds: Fold[] = [];
  let unfinished: PassingPackage[] = [];
  for (const calm of between([...failing, { start: Number.POSITIVE_INFINITY, end: 0 }])) {
    while ((waiting.at(-1)?.start ?? calm.end) < calm.end) unfinished.push(waiting.pop() as PassingPackage);
    const inside = unfinished
      .map((each) => ({ ...each, start: Math.max(each.start, calm.start), end: Math.min(each.end, calm.end) }))
      .filter(({ start, end }) => start < end);
    for (const fold of passingFolds(inside, reach)) folds.push(fold);
    unfinished = unfinished.filter(({ end }) => end > calm.end);
  }
  const failingStarts = new Set(failing.map(({ start }) => start));
  for (const { start, end } of between([...folds, ...failing])) {
    const label = start === 0 || firstLines.has(end) ? 'Set-up' : 'Between packages';
    const source = firstLines.get(end) ?? '';
    folds.push({ kind: 'setup', label, source, start, end: failingStarts.has(end) ? end - CONTEXT_LINES : end });
  }
  return folds.filter(({ start, end }) => end - start >= FEWEST_LINES).sort(byStart);
}
