// The worker: it reads one set of logs, then answers the page's questions about them.
import { diffSigns } from 'gotestlog/internal';
import type { Calls, Job, Overview, Progress, Reply, Request } from '../protocol.js';
import { benchmarkRows } from './benchmarks.js';
import { Catalog } from './catalog.js';
import { Causes, firstOf } from './causes.js';
import { charts, testTimeline } from './charts.js';
import { detail, markdown } from './detail.js';
import { exportAs } from './export.js';
import { type HistoryGrid, loadHistory } from './history.js';
import { type Loaded, load, loadRun } from './load.js';
import { LogFiles } from './log/files.js';
import { Tree } from './tree.js';

type Handlers = {
  [Name in keyof Calls]: (
    ...args: Parameters<Calls[Name]>
  ) => ReturnType<Calls[Name]> | Promise<ReturnType<Calls[Name]>>;
};

const send = (reply: Reply): void => postMessage(reply);
const onProgress = (progress: Progress): void => send({ progress });
const cancellation = new AbortController();

// The page asks nothing else until `load` or `loadHistory` has answered.
let loaded: Loaded;
let catalog: Catalog;
let causes: Causes;
let tree: Tree;
let logs: LogFiles;
let history: HistoryGrid;
let options: Job['options'];
/** The run of the history that is open, or on its way. */
let openedRun: { run: number; reading: AbortController; overview: Promise<Overview> } | undefined;

function show(run: Loaded): Overview {
  loaded?.index.close();
  loaded = run;
  catalog = new Catalog(run.index, run.files[0]?.name ?? '');
  causes = new Causes(catalog);
  tree = new Tree(catalog);
  logs = new LogFiles(run, catalog);
  const { faults, cancelled, baselineFaults = [] } = run;
  const overview = catalog.overview();
  const notes = [...baselineFaults, ...overview.notes];
  return { ...overview, notes, baseline: causes.baselineCounts(), faults, cancelled, hasLog: run.logs.length > 0 };
}

function openRun(run: number): Promise<Overview> {
  if (openedRun?.run === run) return openedRun.overview;
  openedRun?.reading.abort();
  const reading = new AbortController();
  const overview = loadRun(history.files.slice(run, run + 1), {
    options,
    signal: reading.signal,
    onProgress() {},
  }).then((read) => {
    if (!reading.signal.aborted) return show(read);
    read.index.close();
    // The page has asked for another run, and waits for this one no longer.
    return new Promise<never>(() => {});
  });
  openedRun = { run, reading, overview };
  return overview;
}

const handlers: Handlers = {
  load: async (job) => show(await load(job, cancellation.signal, onProgress)),
  async loadHistory(job) {
    options = job.options;
    history = await loadHistory(job, { options, signal: cancellation.signal, onProgress });
    return history.overview();
  },
  historyCell: (text, selection, run, rowStep) => history.cell(text, selection, run, rowStep),
  historyRows: (text, start, end) => history.rows(text, start, end),
  openRun,
  withSource: (selection) => catalog.withSource(selection),
  cancel: () => cancellation.abort(),
  showTree: (query, selection) => tree.show(query, selection),
  moveInTree: (move) => tree.move(move),
  pressTreeRow: (index, toggles) => tree.press(index, toggles),
  treeRows: (start, end) => tree.rows(start, end),
  detail: (selection, attempt, text) => detail(catalog, selection, attempt, text),
  nextFailure: (from, step) => catalog.nextFailure(from, step),
  causes: (count) => causes.list(count),
  failuresOfCause: (cause, count) => causes.failuresOf(cause, count),
  differences: (kind, count) => firstOf(catalog.report.baseline?.[kind] ?? [], count, (difference) => difference),
  markdown: (selection) => markdown(catalog, selection),
  diffSigns,
  logFiles: (selection) => logs.list(selection),
  openLog: async (file) => (await logs.open(file)).outline(),
  lines: async (file, start, end, longest) => (await logs.open(file)).lines(start, end, longest),
  searchLog: async (file, text, inPrefixes) => (await logs.open(file)).search(text, inPrefixes),
  charts: () => charts(catalog),
  testTimeline: (selection) => testTimeline(catalog, selection),
  benchmarks: () => benchmarkRows(catalog),
  exportAs: (name) => exportAs(name, loaded),
};

addEventListener('message', async ({ data: { id, name, args } }: MessageEvent<Request>) => {
  try {
    send({ id, value: await (handlers[name] as (...args: unknown[]) => unknown)(...args) });
  } catch (error) {
    send({ id, error: (error as Error).message.replace(/^gotestlog: /, '') });
  }
});
