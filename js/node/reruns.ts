// Turns the core's plan for reruns into go commands, one round after another.
import { execFile } from 'node:child_process';
import { receiveJson, type Session } from '../core.js';
import { FirstRun, type Selection, wholeRun } from './go-arguments.js';
import type { GoTestOptions } from './go-test.js';

/** As src/report/rerun_plan.rs describes it. */
interface Rerun {
  package: string;
  patterns: string[];
  wider: [run?: string, skip?: string];
}

/** Only go knows what `go env -w` has set. */
function readGoflags({ go = 'go', cwd, env = process.env, signal }: GoTestOptions): Promise<string> {
  return new Promise((resolve) => {
    execFile(go, ['env', 'GOFLAGS'], { cwd, env, signal, windowsHide: true }, (error, stdout) =>
      resolve(error ? (env.GOFLAGS ?? '') : stdout),
    );
  });
}

function selections(first: FirstRun, { patterns, wider: [run, skip] }: Rerun): Selection[] {
  // Subtests that the first run's own pattern left out must not start now.
  if (run !== undefined && !first.value('run')?.includes('/')) {
    return [{ run, skip: [first.value('skip'), skip].filter(Boolean).join('|') }];
  }
  return patterns.length > 0 ? patterns.map((pattern) => ({ run: pattern })) : [{}];
}

/** Each command must have been read into the session before the next is asked for. */
export async function* reruns(
  session: Session<unknown>,
  args: readonly string[],
  options: GoTestOptions,
): AsyncGenerator<{ args: string[]; env: GoTestOptions['env'] }> {
  let first: FirstRun | undefined;
  for (let round = 0; round < (options.rerun ?? 0); round++) {
    const plan = session.handle.use((core) => receiveJson<Rerun[]>((host) => core.rerunPlan(host)));
    if (plan.length === 0) return;
    first ??= new FirstRun(args, await readGoflags(options));
    if (!/^(0|f|false)$/i.test(first.value('failfast') ?? 'false')) {
      // The failure may have kept other tests from running, and whole packages.
      yield { args: wholeRun(args), env: options.env };
      continue;
    }
    const env = { ...(options.env ?? process.env), GOFLAGS: first.rerunGoflags };
    for (const rerun of plan) {
      for (const selection of selections(first, rerun)) yield { args: first.rerun(rerun.package, selection), env };
    }
  }
}
