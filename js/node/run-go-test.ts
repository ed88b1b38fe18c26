import { asObjects, checkOptions, checkReportOptions, checkStrings, eventPlan, Session, takeChanges } from '../core.js';
import type { TestEvent } from '../events.js';
import type { ReportOptions } from '../read-options.js';
import type { ReportChange } from '../report-builder.js';
import type { Report } from '../report-types.js';
import { type GoTestOptions, goTest } from './go-test.js';
import { checkProcessOptions, type TestRun, toRun } from './run.js';

export interface RunGoTestOptions extends GoTestOptions, ReportOptions {}

export interface GoTestRun extends TestRun {
  /**
   * The report, once the events have ended. It never passes if go failed, unless reruns cleared every failure;
   * `exitCode` stays that of the first run.
   */
  readonly report: Report | undefined;
  /**
   * What has changed since the last call, as {@link ReportBuilder.changes} gives it. The first call after the
   * loop gives every package of the final report, as finished.
   */
  changes(): ReportChange[];
}

/**
 * Runs `go test -json` with these arguments, and reads its stdout and stderr. Iteration throws if go is missing.
 *
 * @example
 * const run = runGoTest(['-race', './...'], { rerun: 2 });
 * for await (const event of run) if (event.Action === 'fail') console.log(event.Package, event.Test);
 * console.log(run.report?.status);
 */
export function runGoTest(args: readonly string[] = [], options: RunGoTestOptions = {}): GoTestRun {
  checkStrings('the arguments', args);
  const settings = { ...checkProcessOptions(options), ...checkOptions(options, { go: 'string', rerun: 'count' }) };
  const reading = { wrapper: 'none' as const, ...checkReportOptions(options) };
  let session: Session<TestEvent[]> | undefined;
  let lastChanges: ReportChange[] = [];
  const changes = (): ReportChange[] => (session?.handle.isLive ? takeChanges(session, {}) : lastChanges.splice(0));
  type Fields = Omit<GoTestRun, typeof Symbol.asyncIterator>;
  async function* batches(): AsyncGenerator<TestEvent[], Fields> {
    session = new Session(reading, { ...eventPlan('run', asObjects), report: 'full' });
    try {
      const exit = yield* goTest(session, args, settings);
      const report = session.finish('run').consume((stored) => stored.toObject('all'));
      lastChanges = report.packages.map((each) => ({ package: each, finished: true }));
      return { exitCode: exit.code, exitSignal: exit.signal, report, changes };
    } finally {
      session.release();
    }
  }
  return toRun<Fields>({ exitCode: null, exitSignal: null, report: undefined, changes }, batches());
}
