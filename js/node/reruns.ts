// Turns the core's plan for reruns into go commands, one round after another.
import { execFile } from 'node:child_process';
import { receiveJson, type Session } from '../core.js';
import { FILES_PACKAGE, GoTestArguments } from './go-arguments.js';
import type { GoTestOptions } from './go-test.js';
import { RerunProfiles } from './rerun-profiles.js';

/** As src/report/rerun_plan.rs describes it. */
interface Rerun {
  package: string;
  patterns: string[];
  wider: [run?: string, skip?: string];
}

/** Which tests a rerun takes. What is left out stays as in the first run. */
type Selection = { run?: string; skip?: string | undefined };

/** Only go knows what `go env -w` has set. */
function readGoflags({ go = 'go', cwd, env = process.env, signal }: GoTestOptions): Promise<string> {
  return new Promise((resolve) => {
    execFile(go, ['env', 'GOFLAGS'], { cwd, env, signal, windowsHide: true }, (error, stdout) =>
      resolve(error ? (env.GOFLAGS ?? '') : stdout),
    );
  });
}

function selections(first: GoTestArguments, { patterns, wider: [run, skip] }: Rerun): Selection[] {
  // Subtests that the first run's own pattern left out must not start now.
  if (run !== undefined && !first.value('run')?.includes('/')) {
    return [{ run, skip: [first.value('skip'), skip].filter(Boolean).join('|') || undefined }];
  }
  return patterns.length > 0 ? patterns.map((pattern) => ({ run: pattern })) : [{}];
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
    for (const selection of selections(first, rerun)) {
      yield first.with({ packages, flags: { ...selection, count, ...profiles } });
    }
  }
}

/** Gives the arguments after `go test`. Each run must have been read into the session before the next is asked for. */
export async function* reruns(
  session: Session<unknown>,
  args: readonly string[],
  options: GoTestOptions,
): AsyncGenerator<string[]> {
  const { rerun: rounds = 0, signal } = options;
  const nextPlan = (): Rerun[] => session.handle.use((core) => receiveJson((host) => core.rerunPlan(host)));
  let plan = rounds > 0 ? nextPlan() : [];
  if (plan.length === 0) return;
  const first = new GoTestArguments(args, await readGoflags(options));
  const profiles = new RerunProfiles(first, options.cwd);
  try {
    for (let round = 1; round <= rounds && plan.length > 0; round++, plan = nextPlan()) {
      for (const command of commands(first, plan, profiles.flags)) {
        if (signal?.aborted) return;
        yield command;
        await profiles.collect();
      }
    }
  } finally {
    await profiles.finish();
  }
}
