// `gotestlog run` and `gotestlog exec`
import { toIndex } from '../core.js';
import { goTest } from '../node/go-test.js';
import { testCommand } from '../node/test-command.js';
import { followRun, type ReadRun } from './follow-run.js';
import { watchForInterruption } from './interruption.js';
import { Reporter } from './reporter.js';
import { goTestArguments } from './run-arguments.js';
import { type Settings, UsageError } from './settings.js';
import { readEarlierRun } from './stored-run.js';

export function runCommand(settings: Settings): Promise<number> {
  const args = goTestArguments(settings);
  const { shard } = settings;
  if (!shard && settings.timings !== undefined) throw new UsageError('--timings balances shards, so it needs --shard');
  const stored = readEarlierRun('--timings', settings.timings, settings);
  const timings = stored && toIndex(stored);
  return report(settings, (session, options) => goTest(session, args, { ...options, shard, timings }));
}

export function execCommand(settings: Settings): Promise<number> {
  const [command, ...args] = settings.operands;
  if (!command) throw new UsageError('exec needs a command, as in "gotestlog exec -- make test"');
  return report(settings, (session, options) => testCommand(session, command, args, options));
}

async function report(settings: Settings, read: ReadRun): Promise<number> {
  const reporter = new Reporter(settings);
  try {
    const isWhole = await followRun(reporter, settings, read, watchForInterruption());
    const status = reporter.finish();
    return isWhole ? status : 2;
  } finally {
    reporter.discard();
  }
}
