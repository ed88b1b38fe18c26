// `gotestlog run`
import { exhaust, LimitError } from '../core.js';
import { goTest } from '../node/go-test.js';
import { watchForInterruption } from './interruption.js';
import { Reporter } from './reporter.js';
import type { Settings } from './settings.js';

const PROGRESS_MS = 100;

export async function runCommand(settings: Settings): Promise<number> {
  const { operands, rerun } = settings;
  const args = operands[0] === 'go' && operands[1] === 'test' ? operands.slice(2) : operands;
  const reporter = new Reporter(settings);
  const startedAt = Date.now();
  const clock = (): string => `${Math.floor((Date.now() - startedAt) / 1000)}s`;
  const timer = setInterval(() => reporter.showProgress(clock), PROGRESS_MS);
  try {
    for await (const _ of goTest(reporter.session, args, { rerun, signal: watchForInterruption() }));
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
