// Runs the go command into a session, and again for the tests that failed.
import type { Session } from '../core.js';
import type { Exit } from './child.js';
import { wholeRun } from './go-arguments.js';
import { readProcess } from './read-process.js';
import { reruns } from './reruns.js';
import type { ProcessOptions } from './run.js';

export interface GoTestOptions extends ProcessOptions {
  /** The go command. By default, `go` on the PATH. */
  go?: string | undefined;
  /** How many more times to run tests that failed. Those that then pass are flaky. */
  rerun?: number | undefined;
}

function runOnce<Batch>(session: Session<Batch>, args: string[], options: GoTestOptions): AsyncGenerator<Batch, Exit> {
  return readProcess(session, { command: options.go ?? 'go', args, title: 'go test', remedy: '; install Go' }, options);
}

/** @internal Returns how the first run exited. */
export async function* goTest<Batch>(
  session: Session<Batch>,
  args: readonly string[],
  options: GoTestOptions,
): AsyncGenerator<Batch, Exit> {
  const exit = yield* runOnce(session, wholeRun(args), options);
  // Any other status means that go itself has failed, and may not have run every package.
  if (exit.code !== 1) return exit;
  session.handle.use((core) => core.expectReruns());
  for await (const { args: again, env } of reruns(session, args, options)) {
    if (options.signal?.aborted) break;
    yield* runOnce(session, again, { ...options, env });
  }
  return exit;
}
