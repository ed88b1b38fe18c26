// Keeps reruns from overwriting the profiles of the whole run.
//
// Dropping the flags would not do, since each also changes what is tested: -coverprofile implies -cover, and the others
// start a profiler in the test or keep debug symbols in it. So a rerun writes its profiles to a folder of its own.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CoverageCounts } from './cover-profile.js';
import type { GoTestArguments } from './go-arguments.js';

const PROFILE_FLAGS = ['blockprofile', 'coverprofile', 'cpuprofile', 'memprofile', 'mutexprofile', 'trace'];

export function coverProfilePath(args: GoTestArguments, cwd = '.'): string {
  const [dir = '', outputDir = '', name = ''] = ['C', 'outputdir', 'coverprofile'].map((flag) => args.value(flag));
  return resolve(cwd, dir, outputDir, name);
}

export class RerunProfiles {
  /** The flags that send a rerun's profiles to the folder. */
  readonly flags: Record<string, string> = {};
  readonly #folder: string | undefined;
  /** Where the whole run wrote its coverage. */
  readonly #coverProfile: string;
  readonly #coverage = new CoverageCounts();

  constructor(first: GoTestArguments, cwd = '.') {
    this.#coverProfile = coverProfilePath(first, cwd);
    for (const flag of PROFILE_FLAGS.filter((each) => first.value(each))) {
      this.#folder ??= mkdtempSync(resolve(tmpdir(), 'gotestlog-'));
      this.flags[flag] = join(this.#folder, flag);
    }
  }

  /** Takes the coverage of the rerun that has just ended. */
  async collect(): Promise<void> {
    const { coverprofile } = this.flags;
    if (!coverprofile) return;
    await this.#coverage.read(coverprofile);
    rmSync(coverprofile, { force: true });
  }

  /** Adds the reruns' coverage to the whole run's, and removes the folder. */
  async finish(): Promise<void> {
    if (!this.#folder) return;
    try {
      const isFile = statSync(this.#coverProfile, { throwIfNoEntry: false })?.isFile();
      if (isFile) await this.#coverage.addTo(this.#coverProfile, join(this.#folder, 'merged'));
    } finally {
      rmSync(this.#folder, { recursive: true, force: true });
    }
  }
}
