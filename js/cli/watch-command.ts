// `gotestlog run --watch`
import { relative, resolve } from 'node:path';
import { GoTestArguments } from '../node/go-arguments.js';
import { loadPackageGraph, type PackageGraph } from '../node/package-graph.js';
import { STDERR, writeAll } from './descriptors.js';
import { watchForInterruption } from './interruption.js';
import { goTestArguments } from './run-arguments.js';
import { type Settings, UsageError } from './settings.js';
import { complain } from './terminal.js';
import { WatchChanges } from './watch-changes.js';
import { KEYS_HELP, type Key, listenForKeys, watchFolders } from './watch-input.js';
import { type Selection, WatchRuns } from './watch-runs.js';

/** An editor or git writes many files at once. A run starts when none has changed for this long. */
const DEBOUNCE_MS = 200;

function say(line: string): void {
  writeAll(STDERR, `\n${line.replace(/\p{Cc}/gu, '\ufffd')}\n`);
}

function listed(names: string[]): string {
  return names.length > 3 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

class Watch {
  readonly #args: GoTestArguments;
  readonly #runs: WatchRuns;
  readonly #quitting = new AbortController();
  readonly #changes = new WatchChanges();
  #graph: PackageGraph;
  #latest: Selection = { packages: 'all' };
  #debounce: NodeJS.Timeout | undefined;
  /** Saves and keys are answered one after another. */
  #answers = Promise.resolve();
  #fault: unknown;

  constructor(settings: Settings, args: GoTestArguments, graph: PackageGraph) {
    this.#args = args;
    this.#graph = graph;
    this.#runs = new WatchRuns(settings, args, (error) => (error ? this.quit(error) : this.#onRunEnd()));
  }

  /** Returns after `quit`, when the run under way has ended. */
  async untilQuit(): Promise<void> {
    const { signal } = this.#quitting;
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
    clearTimeout(this.#debounce);
    await this.#answers;
    await this.#runs.cancel();
    if (this.#fault) throw this.#fault;
  }

  quit(fault?: unknown): void {
    this.#fault ??= fault;
    this.#quitting.abort();
  }

  onKey(key: Key): void {
    if (key === 'quit') this.quit();
    else if (key === 'all') this.#answer(() => this.#restart('Running all packages', { packages: 'all' }));
    else if (key === 'repeat') this.#answer(() => this.#restart('Repeating the last run', this.#latest));
    else if (this.#runs.failedPackages.length === 0) say('Nothing has failed.');
    else this.#answer(() => this.#restart('Running what failed', this.#runs.failures));
  }

  onChange(path: string): void {
    const role = this.#graph.roleOf(path);
    if (!role) return;
    this.#changes.add(path, role);
    this.#testSoon();
  }

  #onRunEnd(): void {
    this.#changes.endRun();
    const failed = this.#runs.failedPackages;
    say(`${failed.length > 0 ? `Failing: ${listed(failed)}. ` : ''}Watching for changes (${KEYS_HELP})`);
    this.#testSoon();
  }

  #testSoon(): void {
    if (!this.#changes.isDue || this.#quitting.signal.aborted) return;
    clearTimeout(this.#debounce);
    this.#debounce = setTimeout(() => this.#answer(() => this.#testChanges()), DEBOUNCE_MS);
  }

  #answer(work: () => Promise<void>): void {
    this.#answers = this.#answers.then(work).catch((error) => this.quit(error));
  }

  async #testChanges(): Promise<void> {
    if (!this.#changes.isDue) return;
    const { paths, isFollowUp } = this.#changes.take();
    const before = this.#graph;
    try {
      this.#graph = await loadPackageGraph(this.#args, this.#quitting.signal);
    } catch (error) {
      // Whatever mends go.mod or go.work has every package tested, so these changes are not lost.
      if (!this.#quitting.signal.aborted) complain((error as Error).message);
      return;
    }
    const { tested } = this.#graph;
    this.#runs.keepOnly(tested);
    // Only the earlier graph knows who imported a package that is now gone.
    const affected = new Set([...before.affectedBy(paths), ...this.#graph.affectedBy(paths)]);
    const packages = tested.filter((name) => affected.has(name));
    const title = `Changed: ${listed(paths.map((path) => relative('.', path)))}`;
    if (packages.length > 0) await this.#restart(title, { packages }, isFollowUp);
  }

  /** What a cancelled run had yet to test joins the new one. */
  async #restart(title: string, selection: Selection, isFollowUp = false): Promise<void> {
    const owed = await this.#runs.cancel();
    if (this.#quitting.signal.aborted) return;
    const parts = [selection.packages, owed?.packages ?? []];
    const names = new Set(parts.flat());
    const packages = parts.includes('all') ? 'all' : this.#graph.tested.filter((name) => names.has(name));
    if (packages.length === 0) return this.#onRunEnd();
    this.#latest = { packages, run: !owed || owed.run === selection.run ? selection.run : undefined };
    say(owed ? `Cancelled. ${title}` : title);
    this.#changes.startRun(isFollowUp);
    this.#runs.start(this.#latest);
  }
}

export async function watchCommand(settings: Settings): Promise<number> {
  if (settings.shard || settings.timings) throw new UsageError('--watch cannot be used with --shard or --timings');
  const args = new GoTestArguments(goTestArguments(settings));
  const interruption = watchForInterruption();
  const graph = await loadPackageGraph(args, interruption);
  if (graph.tested.length === 0) throw new UsageError('there are no Go packages to watch');
  const watch = new Watch(settings, args, graph);
  interruption.addEventListener('abort', () => watch.quit());
  const folders = new Set([...graph.moduleFolders, resolve(args.value('C') ?? '.')]);
  const stopWatching = await watchFolders([...folders], (path) => watch.onChange(path));
  const stopListening = listenForKeys((key) => watch.onKey(key));
  try {
    watch.onKey('all');
    await watch.untilQuit();
    return 0;
  } finally {
    stopListening();
    await stopWatching();
  }
}
