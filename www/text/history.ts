// A history in words.
import type { HistoryOverview, HistoryRow } from '../protocol.js';
import { counted, formatCount, formatSeconds } from './numbers.js';

interface Result {
  words: string;
  /** The class that gives its colour. */
  tone: string;
  /** An SVG path, from the top left of a cell of 14 by 20. Each has its own, so that colour is never the only sign. */
  shape: string;
}

/** By their letters in a test's `results`. */
export const RESULTS: Record<string, Result> = {
  F: { words: 'Failed', tone: 'fail', shape: 'm1 1h12v18h-12z' },
  B: { words: 'Failed and passed', tone: 'flaky', shape: 'm7 1l6 9l-6 9l-6-9z' },
  P: { words: 'Passed', tone: 'pass', shape: 'm1 7h12v6h-12z' },
  p: { words: 'Not among the failures', tone: 'pass', shape: 'm4 7h6v6h-6z' },
  S: { words: 'Skipped', tone: 'skip', shape: 'm2 9h10v2h-10z' },
  '?': { words: 'The log cannot tell', tone: 'incomplete', shape: 'm7 5l5 9h-10z' },
  '-': { words: 'Not in the run', tone: 'skip', shape: 'm6 9h2v2h-2z' },
};

export const resultOf = (row: HistoryRow, run: number): Result =>
  (RESULTS[row.results.charAt(run)] ?? RESULTS['?']) as Result;

export const nameOf = (row: HistoryRow): string => row.name || '(outside any test)';

export const kindOf = (row: HistoryRow): string =>
  row.flaky ? 'flaky' : row.brokenSince !== undefined ? 'broken' : row.slower ? 'slower' : '';

export function describeRow(row: HistoryRow): string {
  const { flaky, failures, runs, brokenSince, slower } = row;
  const facts = [
    `${failures > 0 ? `Failed in ${formatCount(failures)} of` : 'No failure in'} ${counted(runs, 'run')}`,
    flaky && 'flaky',
    brokenSince !== undefined && `failing since run ${brokenSince + 1}`,
    slower && `slowed from ${formatSeconds(slower.before)} to ${formatSeconds(slower.after)}`,
  ];
  return facts.filter(Boolean).join(' · ');
}

export function describeHistory({ runs, tests, flaky, broken, slower }: HistoryOverview): string {
  const last = { pass: 'passed', fail: 'failed', incomplete: 'is incomplete' }[runs.at(-1)?.status ?? 'incomplete'];
  return [
    counted(runs.length, 'run'),
    counted(tests, 'test'),
    `${formatCount(flaky)} flaky`,
    `${formatCount(broken)} broken`,
    ...(slower > 0 ? [`${formatCount(slower)} getting slower`] : []),
    `the last run ${last}`,
  ].join(' · ');
}
