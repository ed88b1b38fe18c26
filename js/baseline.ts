import type { Report } from './report-types.js';
import { store } from './reports.js';
import { type AnyRun, withRun } from './runs.js';

/**
 * Sets a report against an earlier run, such as the main branch's. In the copy that it returns, each test has
 * `baseline`, each failure has `sinceBaseline`, and the report's `baseline` lists what else differs. No status changes.
 *
 * @example
 * const { packages } = compare(report(log), logOfMain);
 * const broken = packages.flatMap(({ tests }) => tests.filter((test) => test.sinceBaseline === 'new'));
 */
export function compare(report: Report, baseline: AnyRun): Report {
  return store([report]).consume((stored) => {
    withRun('the baseline', baseline, (earlier) => stored.compare(earlier));
    return stored.toObject('all');
  });
}
