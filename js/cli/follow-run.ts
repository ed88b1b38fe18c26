// Reads a running process into a reporter, and keeps whoever waits for it informed.
import { exhaust, LimitError, RefusalError, type Session } from '../core.js';
import type { GoTestOptions } from '../node/go-test.js';
import type { Reporter } from './reporter.js';
import type { Settings } from './settings.js';

const PROGRESS_MS = 100;

export type ReadRun = (session: Session<undefined>, options: GoTestOptions) => AsyncIterable<undefined>;

/** Tells whether all of the output could be read. If not, the reporter still has what came before. */
export async function followRun(
  reporter: Reporter,
  { rerun }: Settings,
  read: ReadRun,
  signal: AbortSignal,
): Promise<boolean> {
  const startedAt = Date.now();
  const clock = (): string => `${Math.floor((Date.now() - startedAt) / 1000)}s`;
  const timer = setInterval(() => reporter.showProgress(clock), PROGRESS_MS);
  try {
    for await (const _ of read(reporter.session, { rerun, signal }));
    return true;
  } catch (error) {
    if (!(error instanceof LimitError || error instanceof RefusalError)) throw error;
    reporter.complain(error.message);
    exhaust(reporter.session.abandonFile(error.message));
    return false;
  } finally {
    clearInterval(timer);
  }
}
