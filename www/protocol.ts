// What the page and the worker say to each other. The report stays in the worker; the page gets what it shows.
import type {
  Attempt,
  Comparison,
  Counts,
  Difference,
  HistoryRun,
  HistoryTest,
  Package,
  Problem,
  Report,
  ReportOptions,
  SinceBaseline,
  Status,
  Test,
} from 'gotestlog';
import type { UnwrappedLine } from 'gotestlog/internal';

export type Input = { name: string; blob: Blob } | { name: string; url: string; size?: number };

/** What the inputs are to each other. The last two are what the command has put into an HTML file. */
export type Reading =
  | { as: 'shards' }
  /** `baseline` is a position in the inputs. The others are the current run. */
  | { as: 'comparison'; baseline: number }
  | { as: 'history' }
  | { as: 'storedReport' }
  | { as: 'storedHistory' };

export interface Job {
  inputs: Input[];
  /** By default, shards of one run. */
  reading?: Reading;
  options?: ReportOptions;
}

/** A package, or a test in it, by name, so that a link holds for the next run too. */
export interface Selection {
  source: string;
  package: string;
  /** Empty for the package itself. */
  test: string;
}

export interface Progress {
  bytesRead: number;
  totalBytes: number | undefined;
  packages: number;
  counts: Counts;
  /** Set while a history is read, which counts nothing else. */
  runs?: number;
  /** The first few. */
  failures: { package: string; test: string; message: string }[];
}

/** Why a package's results are not whole. */
export interface Gap {
  selection: Selection;
  label: string;
  reason: string;
}

/** How many failures are of each kind, and how many of the baseline's are fixed. */
export interface BaselineCounts extends Record<SinceBaseline | 'unknown' | 'fixed', number> {
  status: Comparison['status'];
}

export interface Overview extends Pick<Report, 'status' | 'counts' | 'notes'> {
  /** The end of the input, when it held no results. */
  output: string;
  /** Why some of the input was not read. */
  faults: string[];
  cancelled: boolean;
  /** The first few. */
  gaps: Gap[];
  gapCount: number;
  packages: number;
  redPackages: number;
  unbuiltPackages: number;
  benchmarks: number;
  /** No package had a test or a benchmark to run. */
  ranNothing: boolean;
  /** Whether there is a log behind the report, which a stored report lacks. */
  hasLog: boolean;
  /** Whether the Tests view opens on the causes, and not on the only failure. */
  hasCauseList: boolean;
  baseline: BaselineCounts | undefined;
}

/** The first few of a list that may be long. */
export interface Some<T> {
  items: T[];
  total: number;
}

export interface ListedFailure {
  selection: Selection;
  packageLabel: string;
  status: Status | 'flaky';
}

export interface ListedCause extends Pick<Problem, 'message' | 'file' | 'line'> {
  /** Undefined for a test's own message. */
  kind: Problem['kind'] | undefined;
  status: ListedFailure['status'];
  sinceBaseline: SinceBaseline | undefined;
  /** The first failure's messages after `message`. The last is often the one that ended the test. */
  later: { count: number; last: string };
  failures: Some<ListedFailure>;
}

export type DifferenceKind = Exclude<keyof Comparison, 'status'>;

export type Filter = Status | 'flaky' | 'all';

export interface TreeQuery {
  filter: Filter;
  text: string;
}

export interface TreeRow {
  /** `rest` stands for the passed and skipped siblings of a failure. */
  kind: 'source' | 'package' | 'test' | 'rest';
  label: string;
  depth: number;
  status: Status;
  flaky: boolean;
  /** Undefined for a row with nothing under it. */
  open: boolean | undefined;
  remark: string;
  elapsed: number | undefined;
  selection: Selection | undefined;
}

export type TreeMove = 'up' | 'down' | 'pageUp' | 'pageDown' | 'first' | 'last' | 'in' | 'out' | 'toggle';

export interface TreeState {
  rowCount: number;
  /** -1 while no row is current. */
  cursor: number;
  selection: Selection | undefined;
  /** The search that these rows and counts answer. */
  text: string;
  matchingTests: number;
  matchingPackages: number;
}

export interface Detail {
  selection: Selection;
  package: Omit<Package, 'tests' | 'benchmarks' | 'problems'>;
  packageLabel: string;
  test: Omit<Test, 'attempts'> | undefined;
  attempts: Pick<Attempt, 'status' | 'elapsed' | 'rerun'>[];
  attemptIndex: number;
  attempt: Attempt | undefined;
  problems: Problem[];
  /** For a red test that gives no cause: what its parents and its package printed, nearest first. */
  outputsAround: { test: string; output: string }[];
  /** The first few failures under it. */
  culprits: { test: string; status: Status; isSpec: boolean; message: string }[];
  rerun: string;
  /** Its place among the failures, from 0, or -1. */
  failureIndex: number;
  failureCount: number;
}

export interface LineOwner {
  selection: Selection;
  status: Status;
  /** From 1, or 0 if there is only one. */
  attempt: number;
}

export interface LogLine extends UnwrappedLine {
  /** How long the line is, of which `text` may be only the start. */
  length: number;
  /** The test or package that starts or ends here. */
  owner?: LineOwner;
  /** Set if the line is a failure's result or part of its message. */
  failure?: Status;
}

export interface LogFailure extends LineOwner {
  /** From 0. */
  line: number;
}

/** Lines count from 0, and `end` is the first that is left out. */
export interface Fold {
  kind: 'setup' | 'passing';
  label: string;
  /** The job or container, if the lines are known to be of one. */
  source: string;
  start: number;
  end: number;
}

export interface LogOutline {
  lineCount: number;
  /** Both in the order of the log. Folds do not overlap. */
  failures: LogFailure[];
  folds: Fold[];
  hasPrefixes: boolean;
  /** Whether the prefixes name several jobs or containers. */
  hasSources: boolean;
}

/** A test or a package in a chart. */
export interface Charted {
  selection: Selection;
  packageLabel: string;
  status: Status;
}

export interface Bar extends Charted {
  value: number;
}

/** Times are in seconds from the start of the first span. */
export interface Span extends Charted {
  start: number;
  /** When a parallel test stopped waiting for its turn. */
  resumed: number;
  end: number;
}

export interface Charts {
  slowestTests: Bar[];
  slowestPackages: Bar[];
  coverage: Bar[];
  timeline: Span[];
}

export interface Spread {
  median: number;
  min: number;
  max: number;
}

export interface BenchmarkRow {
  selection: Selection;
  procs: number;
  runs: number;
  machine: string;
  metrics: Map<string, Spread>;
}

export interface HistoryOverview {
  runs: HistoryRun[];
  tests: number;
  flaky: number;
  broken: number;
  slower: number;
  notes: string[];
  /** Whether the files are at hand, so that a run can be opened whole. */
  hasFiles: boolean;
}

export type HistoryRow = Omit<HistoryTest, 'causes'>;

/** One test in one run. */
export interface HistoryCell {
  row: HistoryRow;
  /** The row's position in the grid, and the run's; both from 0. */
  index: number;
  run: number;
  /** Empty unless it failed in this run. */
  message: string;
  /** The first few of the ways in which it has failed, the commonest first. */
  causes: Some<{ message: string; runs: number[] }>;
}

export type ExportName = 'events' | 'json' | 'junit' | 'markdown';

export interface Calls {
  load(job: Job): Overview;
  loadHistory(job: Job): HistoryOverview;
  /** Without a selection the first row, and without a run the row's last failure. `rowStep` moves on from that row. */
  historyCell(
    text: string,
    selection: Selection | undefined,
    run: number | undefined,
    rowStep: number,
  ): { rowCount: number; cell: HistoryCell | undefined };
  historyRows(text: string, start: number, end: number): HistoryRow[];
  /** Makes one run of the history the report that the other calls are about. */
  openRun(run: number): Overview;
  /** A history knows no sources. This gives the one in which the test fared worst. */
  withSource(selection: Selection): Selection;
  cancel(): void;
  showTree(query: TreeQuery, selection: Selection | undefined): TreeState;
  moveInTree(move: TreeMove): TreeState;
  pressTreeRow(index: number, toggles: boolean): TreeState;
  treeRows(start: number, end: number): TreeRow[];
  /** Without an attempt, the one that matches `text` or explains the test best. */
  detail(selection: Selection, attempt: number | undefined, text: string): Detail | undefined;
  nextFailure(from: Selection | undefined, step: 1 | -1): Selection | undefined;
  causes(count: number): Some<ListedCause>;
  /** `cause` is a position in `causes`. */
  failuresOfCause(cause: number, count: number): Some<ListedFailure>;
  differences(kind: DifferenceKind, count: number): Some<Difference>;
  markdown(selection: Selection): string;
  /** For each line, `-` or `+` if it is part of a diff. */
  diffSigns(text: string): string;
  /** `first` is the file to open: the one that holds the selection or, without one, the first failure. */
  logFiles(selection: Selection | undefined): { files: { key: string; name: string }[]; first: string | undefined };
  openLog(file: string): LogOutline;
  /** Lines count from 0 in these calls. */
  lines(file: string, start: number, end: number, longest: number): LogLine[];
  searchLog(file: string, text: string, inPrefixes: boolean): Uint32Array;
  charts(): Charts;
  testTimeline(selection: Selection): Span[];
  benchmarks(): BenchmarkRow[];
  exportAs(name: ExportName): Blob;
}

export interface Request {
  id: number;
  name: keyof Calls;
  args: unknown[];
}

export type Reply = { id: number; value: unknown } | { id: number; error: string } | { progress: Progress };

export const isRed = (status: Status): boolean => status === 'fail' || status === 'incomplete';

export const selectionOfRow = (row: HistoryRow): Selection => ({ source: '', package: row.package, test: row.name });

export const selectionKey = (selection: Selection | undefined): string =>
  selection ? JSON.stringify([selection.source, selection.package, selection.test]) : '';
