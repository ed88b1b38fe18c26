// Runs the go command into a session, and again for the tests that failed.
import type { Session } from '../core.js';
import type { Exit } from './child.js';
import { GoTestArguments, jsonRun } from './go-arguments.js';
import { readProcess } from './read-process.js';
import { reruns } from './reruns.js';
import type { ProcessOptions } from './run.js';

export interface GoTestOptions extends ProcessOptions {
  /** The go command. By default, `go` on the PATH. */
  go?: string | undefined;
  /** How many more times to run tests that failed. Those that then pass are flaky. */
  rerun?: number | undefined;
  /** Nothing is run again if more tests than this have failed. */
  rerunMaxFailures?: number | undefined;
}

function runOnce<Batch>(
  session: Session<Batch>,
  args: readonly string[],
  options: GoTestOptions,
): AsyncGenerator<Batch, Exit> {
  const command = { command: options.go ?? 'go', args: jsonRun(args), title: 'go test', remedy: '; install Go' };
  return readProcess(session, command, options);
}

/** @internal Gives the report the arguments of go test, for the commands under its failures. */
export function noteInvocation(session: Session<unknown>, args: readonly string[], { env }: ProcessOptions): void {
  const { invocation } = new GoTestArguments(args, (env ?? process.env).GOFLAGS);
  session.handle.use((core) => core.setInvocation(invocation));
}

/** @internal Returns how the first run exited. */
export async function* goTest<Batch>(
  session: Session<Batch>,
  args: readonly string[],
  options: GoTestOptions,
): AsyncGenerator<Batch, Exit> {
  noteInvocation(session, args, options);
  const exit = yield* runOnce(session, args, options);
  // Any other status means that go itself has failed, and may not have run every package.
  if (exit.code !== 1) return exit;
  session.handle.use((core) => core.expectReruns());
  for await (const again of reruns(session, args, options)) yield* runOnce(session, again, options);
  return exit;
}
