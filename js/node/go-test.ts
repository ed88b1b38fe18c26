// Runs the go command into a session, and again for the tests that failed.
import type { Session } from '../core.js';
import type { AnyRun } from '../runs.js';
import type { Exit } from './child.js';
import { GoTestArguments, jsonRun } from './go-arguments.js';
import { JoinedProfile } from './joined-profile.js';
import { readProcess } from './read-process.js';
import { reruns } from './reruns.js';
import type { ProcessOptions } from './run.js';
import { shardCommands } from './shard-commands.js';

export interface GoTestOptions extends ProcessOptions {
  /** The go command. By default, `go` on the PATH. */
  go?: string | undefined;
  /** How many more times to run tests that failed. Those that then pass are flaky. */
  rerun?: number | undefined;
  /** Nothing is run again if more tests than this have failed. */
  rerunMaxFailures?: number | undefined;
  /** Runs only this part of the suite. `index` counts from 1. */
  shard?: { index: number; count: number } | undefined;
  /** An earlier run, by whose times the shards are balanced. Every shard needs the same one. */
  timings?: AnyRun | undefined;
}

/** @internal */
export interface GoCommand {
  /** What follows `go test`. */
  args: readonly string[];
  /** The import paths that it runs, if it is one of several commands. */
  packages?: readonly string[];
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

/** @internal Returns how the first run exited, or the first of a shard's commands that failed. */
export async function* goTest<Batch>(
  session: Session<Batch>,
  args: readonly string[],
  options: GoTestOptions,
): AsyncGenerator<Batch, Exit> {
  noteInvocation(session, args, options);
  const commands = options.shard ? await shardCommands(session, args, options.shard, options) : [{ args }];
  const profile = options.shard && new JoinedProfile(args, options);
  const exits: Exit[] = [];
  try {
    for (const command of commands ?? []) {
      if (options.shard && options.signal?.aborted) break;
      exits.push(yield* runOnce(session, command.args, options));
      profile?.collect();
    }
  } finally {
    profile?.finish();
  }
  if (exits.length !== commands?.length) {
    yield* session.step((core) => core.cutShort('The shard was stopped before all its packages had started.'));
  }
  // Any other status means that go itself has failed, and may not have run every package.
  for (const command of commands?.filter((_, at) => exits[at]?.code === 1) ?? []) {
    session.handle.use((core) => core.expectReruns());
    for await (const again of reruns(session, command, options)) yield* runOnce(session, again, options);
  }
  const none = { code: commands?.length === 0 ? 0 : null, signal: null };
  return exits.find((exit) => exit.code !== 0) ?? exits[0] ?? none;
}
