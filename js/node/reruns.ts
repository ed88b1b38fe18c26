// Turns the core's plan for reruns into go commands, one round after another.
import { execFile } from 'node:child_process';
import { receiveJson, type Session } from '../core.js';
import { FILES_PACKAGE, GoTestArguments } from './go-arguments.js';
import type { GoCommand, GoTestOptions } from './go-test.js';
import { RerunProfiles } from './rerun-profiles.js';

/** As src/rerun/plan.rs describes it. */
interface Rerun {
  package: string;
  run: string;
  skip: string;
  shuffle: string;
  filter: string;
  note: string;
}

/** Only go knows what `go env -w` has set. */
function readGoflags({ go = 'go', cwd, env = process.env, signal }: GoTestOptions): Promise<string> {
  return new Promise((resolve) => {
    execFile(go, ['env', 'GOFLAGS'], { cwd, env, signal, windowsHide: true }, (error, stdout) =>
      resolve(error ? (env.GOFLAGS ?? '') : stdout),
    );
  });
}

function* commands(first: GoTestArguments, plan: Rerun[], profiles: Record<string, string>): Generator<string[]> {
  if (first.isOn('failfast')) {
    // The failure may have kept other tests from running, and whole packages.
    yield first.with({ flags: profiles });
    return;
  }
  // Any -count keeps go from using its cache.
  const count = first.value('count') ?? '1';
  for (const rerun of plan) {
    const packages = first.packages.length === 0 || rerun.package === FILES_PACKAGE ? undefined : [rerun.package];
    const chosen = (['run', 'skip', 'shuffle'] as const).map((flag) => [flag, rerun[flag] || undefined]);
    yield first.with({ packages, flags: { ...Object.fromEntries(chosen), count, ...profiles }, filter: rerun.filter });
  }
}

function hasTooManyFailures(session: Session<unknown>, { rerunMaxFailures = Infinity }: GoTestOptions): boolean {
  const failed = session.handle.use((core) => core.failedTests());
  if (failed <= rerunMaxFailures) return false;
  const note = `Nothing was run again: ${failed} failed, and --rerun-max-failures (rerunMaxFailures) is ${rerunMaxFailures}.`;
  session.handle.use((core) => core.note(note));
  return true;
}

/** Gives the arguments after `go test`. Each run must have been read into the session before the next is asked for. */
export async function* reruns(
  session: Session<unknown>,
  { args, packages }: GoCommand,
  options: GoTestOptions,
): AsyncGenerator<string[]> {
  const { rerun: rounds = 0, signal } = options;
  if (rounds === 0 || signal?.aborted || hasTooManyFailures(session, options)) return;
  const first = new GoTestArguments(args, await readGoflags(options));
  const profiles = new RerunProfiles(first, options.cwd);
  try {
    for (let left = rounds; left > 0; left--) {
      const round = { isLast: left === 1, run: first.value('run') ?? '', skip: first.value('skip') ?? '' };
      const all = session.handle.use((core) => receiveJson<Rerun[]>((host) => core.rerunPlan(round, host)));
      const plan = all.filter((rerun) => packages?.includes(rerun.package) ?? true);
      if (plan.length === 0) return;
      for (const { note } of plan) if (note) session.handle.use((core) => core.note(note));
      for (const command of commands(first, plan, profiles.flags)) {
        if (signal?.aborted) return;
        yield command;
        await profiles.collect();
      }
    }
  } finally {
    await profiles.finish().catch(({ message }: Error) => {
      session.handle.use((core) => core.cutShort(`The reruns' coverage could not be added to the profile: ${message}`));
    });
  }
}
