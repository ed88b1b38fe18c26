// `gotestlog run` and `gotestlog exec`
import { exhaust, LimitError, type Session } from '../core.js';
import { goTest } from '../node/go-test.js';
import { readProcess } from '../node/read-process.js';
import { watchForInterruption } from './interruption.js';
import { Reporter } from './reporter.js';
import { type Settings, UsageError } from './settings.js';

const PROGRESS_MS = 100;

export function runCommand(settings: Settings): Promise<number> {
  const { operands, rerun } = settings;
  const args = operands[0] === 'go' && operands[1] === 'test' ? operands.slice(2) : operands;
  return report(settings, (session, signal) => goTest(session, args, { rerun, signal }));
}

export function execCommand(settings: Settings): Promise<number> {
  const [command, ...args] = settings.operands;
  if (!command) throw new UsageError('exec needs a command, as in "gotestlog exec -- make test"');
  return report(settings, (session, signal) => readProcess(session, { command, args, title: command }, { signal }));
}

async function report(
  settings: Settings,
  read: (session: Session<undefined>, signal: AbortSignal) => AsyncIterable<undefined>,
): Promise<number> {
  const reporter = new Reporter(settings);
  const startedAt = Date.now();
  const clock = (): string => `${Math.floor((Date.now() - startedAt) / 1000)}s`;
  const timer = setInterval(() => reporter.showProgress(clock), PROGRESS_MS);
  try {
    for await (const _ of read(reporter.session, watchForInterruption()));
    return reporter.finish();
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    reporter.complain(error.message);
    exhaust(reporter.session.abandonFile(error.message));
    reporter.finish();
    return 2;
  } finally {
    clearInterval(timer);
    reporter.discard();
  }
}
