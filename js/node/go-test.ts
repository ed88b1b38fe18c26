// Runs the go command into a session, and again for the tests that failed.
import { existsSync } from 'node:fs';
import type { Session } from '../core.js';
import { Child, type Exit } from './child.js';
import { wholeRun } from './go-arguments.js';
import { reruns } from './reruns.js';
import type { ProcessOptions } from './run.js';

/** The go command gives its tests pipes of their own, so little but a stray daemon can hold ours open. */
const LINGER_MS = 2000;

export interface GoTestOptions extends ProcessOptions {
  /** The go command. By default, `go` on the PATH. */
  go?: string | undefined;
  /** How many more times to run tests that failed. Those that then pass are flaky. */
  rerun?: number | undefined;
}

function startError(go: string, { cwd }: GoTestOptions, cause: NodeJS.ErrnoException): Error {
  const missing = /[/\\]/.test(go) ? `${go} does not exist` : `the ${go} command was not found on the PATH; install Go`;
  const reason =
    cwd && !existsSync(cwd) ? `the folder ${cwd} does not exist` : cause.code === 'ENOENT' ? missing : cause.message;
  return Object.assign(new Error(`gotestlog: cannot run go test: ${reason}`, { cause }), { code: cause.code });
}

async function* runOnce<Batch>(
  session: Session<Batch>,
  args: string[],
  options: GoTestOptions,
): AsyncGenerator<Batch, Exit> {
  const { go = 'go', signal } = options;
  const child = await Child.start(go, args, { ...options, lingerMs: LINGER_MS });
  for await (const chunk of child.output()) {
    if (signal?.aborted) session.handle.use((core) => core.expectInterruption());
    yield* session.write(chunk);
  }
  const exit = await child.exit;
  if (exit.error) throw startError(go, options, exit.error);
  const interrupted = signal?.aborted === true;
  const failure = exit.code && !interrupted ? `go test exited with status ${exit.code}.` : undefined;
  yield* session.endFile();
  if (exit.signal && !interrupted) {
    yield* session.step((core) => core.cutShort(`go test was ended by ${exit.signal}, so packages may be missing.`));
  }
  yield* session.step((core) => core.endCommand(failure, interrupted));
  return exit;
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
