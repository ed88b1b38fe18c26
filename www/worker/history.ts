// A history of runs, as the rows and cells of a grid.
import { type History, HistoryBuilder, type HistoryTest } from 'gotestlog';
import type { Calls, HistoryOverview, HistoryRow, Job, Selection } from '../protocol.js';
import { counted } from '../text/numbers.js';
import { abridge, firstOf } from './causes.js';
import type { InputFile } from './chunks.js';
import { type Loading, loadRun, withDistinctNames } from './load.js';

const MOST_CAUSES = 10;
const PROGRESS_INTERVAL_MS = 200;
const NO_COUNTS = { total: 0, passed: 0, failed: 0, skipped: 0, incomplete: 0, flaky: 0 };

const withoutCauses = ({ causes: _, ...row }: HistoryTest): HistoryRow => row;

export class HistoryGrid {
  /** The file of each run. A stored history has none. */
  readonly files: InputFile[];
  readonly #history: History;
  readonly #tests: HistoryTest[];
  #found: { text: string; tests: HistoryTest[] };

  constructor(history: History, files: InputFile[]) {
    this.files = files;
    this.#history = history;
    const tests = history.tests.filter((test) => !test.inherited);
    const failed = tests.filter((test) => test.failures > 0);
    this.#tests = [...failed, ...history.packages, ...tests.filter((test) => test.failures === 0)];
    this.#found = { text: '', tests: this.#tests };
  }

  overview(): HistoryOverview {
    const { runs, tests, notes } = this.#history;
    const count = (holds: (test: HistoryTest) => unknown): number => this.#tests.filter(holds).length;
    return {
      runs,
      notes,
      tests: tests.length,
      flaky: count((test) => test.flaky),
      broken: count((test) => !test.flaky && test.brokenSince !== undefined),
      slower: count((test) => test.slower),
      hasFiles: this.files.length > 0,
    };
  }

  rows(text: string, start: number, end: number): HistoryRow[] {
    return this.#matching(text).slice(start, end).map(withoutCauses);
  }

  cell(
    text: string,
    selection: Selection | undefined,
    wantedRun: number | undefined,
    rowStep: number,
  ): ReturnType<Calls['historyCell']> {
    const tests = this.#matching(text);
    const from = selection
      ? tests.findIndex((test) => test.package === selection.package && test.name === selection.test)
      : 0;
    const index = Math.min(Math.max(from + rowStep, 0), tests.length - 1);
    const test = from < 0 && rowStep === 0 ? undefined : tests[index];
    if (!test) return { rowCount: tests.length, cell: undefined };
    const lastFailure = Math.max(test.results.lastIndexOf('F'), test.results.lastIndexOf('B'));
    const run = Math.min(wantedRun ?? (lastFailure < 0 ? Infinity : lastFailure), test.results.length - 1);
    const cause = test.causes.find(({ runs }) => runs.includes(run));
    const { message = '' } = cause?.variants.find((variant) => variant.run === run) ?? cause ?? {};
    const causes = firstOf(test.causes, MOST_CAUSES, (each) => ({ message: abridge(each.message), runs: each.runs }));
    return { rowCount: tests.length, cell: { row: withoutCauses(test), index, run, message, causes } };
  }

  #matching(text: string): HistoryTest[] {
    if (text !== this.#found.text) {
      const needle = text.toLowerCase();
      const has = (each: string): boolean => each.toLowerCase().includes(needle);
      const matches = (test: HistoryTest): boolean =>
        has(test.name) || has(test.package) || test.causes.some(({ message }) => has(message));
      this.#found = { text, tests: this.#tests.filter(matches) };
    }
    return this.#found.tests;
  }
}

/** Each file is one run. As in the command, one that cannot be read whole is skipped, with a note. */
async function readRuns(files: InputFile[], { options, signal, onProgress }: Loading): Promise<HistoryGrid> {
  const builder = new HistoryBuilder();
  const eachRun: Loading = { options: { ...options, keep: 'failed' }, signal, onProgress() {} };
  const totalBytes = files.reduce((sum, file) => sum + (file.size ?? Number.NaN), 0) || undefined;
  const runFiles: InputFile[] = [];
  const notes: string[] = [];
  let bytesRead = 0;
  let nextProgress = 0;
  for (const [position, file] of files.entries()) {
    const { index, faults, cancelled } = await loadRun([file], eachRun);
    if (!cancelled && faults.length === 0 && builder.add(file.name, index)) runFiles.push(file);
    index.close();
    notes.push(...faults.map((fault) => `Skipped ${fault}`));
    if (cancelled) {
      notes.unshift(`Reading was cancelled, so this lacks the last ${counted(files.length - position, 'file')}.`);
      break;
    }
    bytesRead += file.size ?? 0;
    if (performance.now() < nextProgress) continue;
    nextProgress = performance.now() + PROGRESS_INTERVAL_MS;
    onProgress({ bytesRead, totalBytes, runs: runFiles.length, packages: 0, counts: NO_COUNTS, failures: [] });
  }
  const history = builder.history();
  builder[Symbol.dispose]();
  if (runFiles.length === 0) throw new Error(['No run was read.', ...notes, ...history.notes].slice(0, 5).join(' '));
  return new HistoryGrid({ ...history, notes: [...notes, ...history.notes] }, runFiles);
}

export async function loadHistory(job: Job, loading: Loading): Promise<HistoryGrid> {
  const files = withDistinctNames(job.inputs);
  if (job.reading?.as !== 'storedHistory') return readRuns(files, loading);
  return new HistoryGrid(JSON.parse(await (files[0] as InputFile).blob.text()), []);
}
