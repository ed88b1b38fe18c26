// The worker: it reads one set of logs, then answers the page's questions about them.
import { diffSigns } from 'gotestlog/internal';
import type { Calls, Reply, Request } from '../protocol.js';
import { benchmarkRows } from './benchmarks.js';
import { Catalog } from './catalog.js';
import { Causes, firstOf } from './causes.js';
import { charts, testTimeline } from './charts.js';
import { detail, markdown } from './detail.js';
import { exportAs } from './export.js';
import { type Loaded, load } from './load.js';
import { LogFiles } from './log/files.js';
import { Tree } from './tree.js';

type Handlers = {
  [Name in keyof Calls]: (
    ...args: Parameters<Calls[Name]>
  ) => ReturnType<Calls[Name]> | Promise<ReturnType<Calls[Name]>>;
};

const send = (reply: Reply): void => postMessage(reply);
const cancellation = new AbortController();

// The page asks nothing else until `load` has answered.
let loaded: Loaded;
let catalog: Catalog;
let causes: Causes;
let tree: Tree;
let logs: LogFiles;

const handlers: Handlers = {
  async load(job) {
    loaded = await load(job, cancellation.signal, (progress) => send({ progress }));
    catalog = new Catalog(loaded.index, job.inputs[0]?.name ?? '');
    causes = new Causes(catalog);
    tree = new Tree(catalog);
    logs = new LogFiles(loaded, catalog);
    return {
      ...catalog.overview(),
      baseline: causes.baselineCounts(),
      faults: loaded.faults,
      cancelled: loaded.cancelled,
      hasLog: loaded.logs.length > 0,
    };
  },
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
