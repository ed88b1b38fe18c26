// The runs of `run --watch`: one at a time, each cancelling the one before, with a record of what still fails.
import { runPattern } from '../core.js';
import { FILES_PACKAGE, type GoTestArguments } from '../node/go-arguments.js';
import { goTest } from '../node/go-test.js';
import type { Package } from '../report-types.js';
import { followRun, type ReadRun } from './follow-run.js';
import { Reporter } from './reporter.js';
import type { Settings } from './settings.js';

/** Windows takes a command line of 32 K characters. */
const LONGEST_PACKAGE_LIST = 12_000;

export interface Selection {
  packages: string[] | 'all';
  /** A `-run` pattern. */
  run?: string | undefined;
}

interface Running {
  selection: Selection;
  controller: AbortController;
  ended: Promise<void>;
}

export class WatchRuns {
  readonly #settings: Settings;
  readonly #args: GoTestArguments;
  readonly #onEnd: (error?: unknown) => void;
  /** The red packages, each as its latest run left it. */
  readonly #failed = new Map<string, Package>();
  #running: Running | undefined;

  /** `onEnd` is not called for a cancelled run. */
  constructor(settings: Settings, args: GoTestArguments, onEnd: (error?: unknown) => void) {
    this.#settings = settings;
    this.#args = args;
    this.#onEnd = onEnd;
  }

  get failedPackages(): string[] {
    return [...this.#failed.keys()];
  }

  /** The top-level tests that failed, or their whole packages where a test is not all that is wrong. */
  get failures(): Selection {
    const failed = [...this.#failed.values()];
    const names = failed.flatMap(({ tests }) => tests.filter((test) => !test.parent && test.status !== 'pass'));
    const isNarrowable =
      !this.#args.value('run')?.includes('/') &&
      failed.every(({ problems, tests, shuffleSeed }) => problems.length === 0 && tests.length > 0 && !shuffleSeed);
    const patterns = isNarrowable ? runPattern(names.map(({ name }) => name)) : [];
    return { packages: this.failedPackages, run: patterns.length === 1 ? patterns[0] : undefined };
  }

  /** Forgets the failures of packages that no longer exist. */
  keepOnly(packages: readonly string[]): void {
    for (const name of this.failedPackages) if (!packages.includes(name)) this.#failed.delete(name);
  }

  /** Ends the run under way, and gives what it was to test. */
  async cancel(): Promise<Selection | undefined> {
    const running = this.#running;
    running?.controller.abort();
    await running?.ended;
    return running?.selection;
  }

  /** No run may be under way. */
  start(selection: Selection): void {
    const controller = new AbortController();
    const end = (error?: unknown): void => {
      this.#running = undefined;
      if (!controller.signal.aborted) this.#onEnd(error);
    };
    this.#running = { selection, controller, ended: this.#run(selection, controller.signal).then(end, end) };
  }

  async #run({ packages, run }: Selection, signal: AbortSignal): Promise<void> {
    const isListable =
      packages !== 'all' && !packages.includes(FILES_PACKAGE) && packages.join(' ').length < LONGEST_PACKAGE_LIST;
    const args = this.#args.with({ packages: isListable ? packages : undefined, flags: { run } });
    const read: ReadRun = (session, options) => goTest(session, args, options);
    const reporter = new Reporter(this.#settings);
    signal.addEventListener('abort', () => reporter.silence());
    try {
      await followRun(reporter, this.#settings, read, signal);
      if (signal.aborted) return;
      reporter.finish();
      for (const each of reporter.failures()?.packages ?? []) {
        const isRed = each.status === 'fail' || each.status === 'incomplete';
        if (isRed && each.name) this.#failed.set(each.name, each);
        else this.#failed.delete(each.name);
      }
    } finally {
      reporter.discard();
      reporter.release();
    }
  }
}
