// Reads a running process into a reporter, and keeps whoever waits for it informed.
import { exhaust, LimitError, RefusalError, type Session } from '../core.js';
import type { GoTestOptions } from '../node/go-test.js';
import { STDERR } from './descriptors.js';
import type { Reporter } from './reporter.js';
import type { Settings } from './settings.js';
import { isTerminal } from './terminal.js';

const PROGRESS_MS = 100;
const SLOW_AFTER_SECONDS = 30;

export type ReadRun = (session: Session<undefined>, options: GoTestOptions) => AsyncIterable<undefined>;

/** Returns a function that stops it. */
function startClock(reporter: Reporter, settings: Settings, onError: (error: unknown) => void): () => void {
  // A terminal's last line names the running tests. Some CI systems give a job a terminal, but keep only whole lines.
  const isWatched = isTerminal(STDERR) && process.env.TERM !== 'dumb' && !process.env.CI;
  const slowAfter = settings.slowAfter ?? (isWatched ? 0 : SLOW_AFTER_SECONDS);
  const startedAt = performance.now();
  const timer = setInterval(() => {
    const seconds = (performance.now() - startedAt) / 1000;
    try {
      if (slowAfter > 0) reporter.showSlowTests(seconds, slowAfter);
      reporter.showProgress(() => `${Math.floor(seconds)}s`);
    } catch (error) {
      onError(error);
    }
  }, PROGRESS_MS);
  return () => clearInterval(timer);
}

/** Tells whether all of the output could be read. If not, the reporter still has what came before. */
export async function followRun(
  reporter: Reporter,
  settings: Settings,
  read: ReadRun,
  interruption: AbortSignal,
): Promise<boolean> {
  const { rerun, rerunMaxFailures, maxFails } = settings;
  const { session } = reporter;
  const stopping = new AbortController();
  if (interruption.aborted) stopping.abort();
  interruption.addEventListener('abort', () => stopping.abort());
  let clockError: unknown;
  const stopClock = startClock(reporter, settings, (error) => {
    clockError ??= error;
    stopping.abort();
  });
  try {
    for await (const _ of read(session, { rerun, rerunMaxFailures, signal: stopping.signal })) {
      if (!maxFails || stopping.signal.aborted || session.handle.use((core) => core.noticedFailures()) < maxFails)
        continue;
      session.handle.use((core) => core.note(`The run was stopped by --max-fails ${maxFails}.`));
      stopping.abort();
    }
    if (clockError) throw clockError;
    return true;
  } catch (error) {
    if (!(error instanceof LimitError || error instanceof RefusalError)) throw error;
    reporter.complain(error.message);
    exhaust(reporter.session.abandonFile(error.message));
    return false;
  } finally {
    stopClock();
  }
}
