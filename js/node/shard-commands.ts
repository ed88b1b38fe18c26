// Turns the core's split of a suite into the go commands of one shard.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { check, MOST_SHARDS, type Session, splitWith } from '../core.js';
import type { ShardPlan } from '../shards.js';
import { FILES_PACKAGE, GoTestArguments } from './go-arguments.js';
import type { GoCommand, GoTestOptions } from './go-test.js';
import { listFlags } from './package-graph.js';
import { startError } from './read-process.js';

/** Windows takes a command line of 32 K characters. */
const LONGEST_PACKAGE_LIST = 24_000;
/** These choose tests by themselves, or run some whatever `-run` and `-skip` say. */
const WHOLE_PACKAGE_FLAGS = ['run', 'bench', 'fuzz', 'list'];
/** A package with an error may have tests that go could not find. */
const LIST_TEMPLATE = '{{if or .TestGoFiles .XTestGoFiles .Error}}+{{else}}-{{end}}{{.ImportPath}}';

type ShardChoice = NonNullable<GoTestOptions['shard']>;

export function checkShard(shard: ShardChoice): void {
  const { index, count } = shard;
  check("the shard's index", index, 'count');
  check("the shard's count", count, 'count');
  if (index < 1 || index > count || count > MOST_SHARDS) {
    throw new RangeError(`gotestlog: there is no shard ${index}/${count}; they count from 1, up to ${MOST_SHARDS}`);
  }
}

async function askGo(args: string[], options: GoTestOptions): Promise<string[]> {
  const { go: command = 'go', cwd, env, signal } = options;
  try {
    const settings = { cwd, env, signal, maxBuffer: Infinity, windowsHide: true };
    return (await promisify(execFile)(command, args, settings)).stdout.split(/\r?\n/);
  } catch (error) {
    const cause = error as NodeJS.ErrnoException & { stderr?: string };
    if (signal?.aborted) return [];
    if (cause.syscall) throw startError({ command, args, title: 'go test', remedy: '; install Go' }, options, cause);
    throw new Error(`gotestlog: cannot list the packages to split: ${(cause.stderr || cause.message).trim()}`, {
      cause,
    });
  }
}

function* inBatches(packages: string[]): Generator<string[]> {
  for (let start = 0, end = 0; start < packages.length; start = end) {
    for (let length = 0; end < packages.length && length < LONGEST_PACKAGE_LIST; end++) {
      length += (packages[end] as string).length + 1;
    }
    yield packages.slice(start, end);
  }
}

function commandsOf(plan: ShardPlan, given: GoTestArguments): GoCommand[] {
  const parts = plan.parts.map(({ package: name, flag, pattern }) => {
    // Go stops at the first alternative that matches, and `TestA/sub` matches TestA without skipping it.
    const value = flag === 'skip' && given.value('skip') ? `${pattern}|${given.value('skip')}` : pattern;
    return { packages: [name], args: given.with({ packages: [name], flags: { [flag]: value } }) };
  });
  return [...[...inBatches(plan.packages)].map((packages) => ({ packages, args: given.with({ packages }) })), ...parts];
}

/** Also tells the session which shard it reads. Undefined if the signal has stopped it. */
export async function shardCommands(
  session: Session<unknown>,
  args: readonly string[],
  { index, count }: ShardChoice,
  options: GoTestOptions,
): Promise<GoCommand[] | undefined> {
  const folder = listFlags(new GoTestArguments(args)).filter((flag) => flag.startsWith('-C='));
  const [version = '', goflags] = await askGo(['env', ...folder, 'GOVERSION', 'GOFLAGS'], options);
  const given = new GoTestArguments(args, goflags);
  const listed = await askGo(['list', ...listFlags(given), '-e', '-f', LIST_TEMPLATE, ...given.packages], options);
  if (options.signal?.aborted) return undefined;
  const named = (marks: string): string[] =>
    listed.filter((line) => line && marks.includes(line[0] as string)).map((line) => line.slice(1));
  const packages = named('+-');
  if (packages.length === 0) throw new Error('gotestlog: cannot split the tests: no package matches');
  if (packages.includes(FILES_PACKAGE)) throw new Error('gotestlog: a shard is made of packages, so name no Go files');
  const hasSkipFlag = !/^go1\.1?\d(\D|$)/.test(version);
  const wholePackages = !hasSkipFlag || WHOLE_PACKAGE_FLAGS.some((flag) => given.value(flag));
  const selection = JSON.stringify([given.value('run'), given.value('skip')]);
  const split = splitWith(
    packages,
    count,
    { timings: options.timings, withoutTests: named('-'), wholePackages },
    selection,
  );
  const plan = split.shards[index - 1] as ShardPlan;
  const commands = commandsOf(plan, given);
  const partial = plan.parts.map((part) => part.package).join('\n');
  session.handle.use((core) => core.runShard(index, count, split.id, partial, commands.length === 0));
  return commands;
}
