import {
  asObjects,
  check,
  checkOptions,
  checkReportOptions,
  checkStrings,
  eventPlan,
  Session,
  takeChanges,
} from '../core.js';
import type { TestEvent } from '../events.js';
import type { ReportOptions } from '../read-options.js';
import type { ReportChange } from '../report-builder.js';
import type { Report } from '../report-types.js';
import type { Exit } from './child.js';
import { type GoTestOptions, goTest } from './go-test.js';
import { checkProcessOptions, type ProcessOptions, type TestRun, toRun } from './run.js';
import { checkShard } from './shard-commands.js';
import { testCommand } from './test-command.js';

export interface RunGoTestOptions extends GoTestOptions, ReportOptions {}

export interface RunTestCommandOptions extends ProcessOptions, ReportOptions {}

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
  const settings = {
    ...checkProcessOptions(options),
    ...checkOptions(options, { go: 'string', rerun: 'count', rerunMaxFailures: 'count', shard: 'object' }),
    timings: options.timings,
  };
  if (settings.shard) checkShard(settings.shard);
  return reportedRun({ wrapper: 'none', ...checkReportOptions(options) }, (session) => goTest(session, args, settings));
}

/**
 * Runs any command that runs Go tests, such as make, ginkgo, a script or a test binary, and reads whatever it
 * prints. The report never passes if the command exits with an error. Iteration throws if it cannot start.
 *
 * @example
 * const run = runTestCommand('make', ['test']);
 * for await (const event of run) if (event.Action === 'fail') console.log(event.Package, event.Test);
 * console.log(run.report?.status);
 */
export function runTestCommand(
  command: string,
  args: readonly string[] = [],
  options: RunTestCommandOptions = {},
): GoTestRun {
  check('the command', command, 'string');
  checkStrings('the arguments', args);
  const settings = checkProcessOptions(options);
  return reportedRun(checkReportOptions(options), (session) => testCommand(session, command, args, settings));
}

function reportedRun(
  reading: ReportOptions,
  read: (session: Session<TestEvent[]>) => AsyncGenerator<TestEvent[], Exit>,
): GoTestRun {
  let session: Session<TestEvent[]> | undefined;
  let lastChanges: ReportChange[] = [];
  const changes = (): ReportChange[] => (session?.handle.isLive ? takeChanges(session, {}) : lastChanges.splice(0));
  type Fields = Omit<GoTestRun, typeof Symbol.asyncIterator>;
  async function* batches(): AsyncGenerator<TestEvent[], Fields> {
    session = new Session(reading, { ...eventPlan('run', asObjects), report: 'full' });
    try {
      const exit = yield* read(session);
      const report = session.finish('run').consume((stored) => stored.toObject('all'));
      lastChanges = report.packages.map((each) => ({ package: each, finished: true }));
      return { exitCode: exit.code, exitSignal: exit.signal, report, changes };
    } finally {
      session.release();
    }
  }
  return toRun<Fields>({ exitCode: null, exitSignal: null, report: undefined, changes }, batches());
}
