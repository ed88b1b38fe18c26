// Brings a run into the wasm, in whichever form the caller has it.
import { describe } from './check.js';
import type { Input } from './events.js';
import { ReportBuilder } from './report-builder.js';
import { type ReportIndex, storedBehind } from './report-index.js';
import type { Report } from './report-types.js';
import { store } from './reports.js';
import type { StoredReport } from './stored-report.js';

/** One run of tests: a whole log in any form that {@link report} reads, its report, or its report's index. */
export type AnyRun = Input | Report | ReportIndex;

function read(log: Input): StoredReport {
  const builder = new ReportBuilder();
  builder.write(log);
  return storedBehind(builder.endIndexed()) as StoredReport;
}

/** @internal `what` names the run in an error. */
export function withRun<T>(what: string, run: AnyRun, work: (report: StoredReport) => T): T {
  if (typeof run === 'string' || ArrayBuffer.isView(run)) return read(run).consume(work);
  const indexed = storedBehind(run);
  if (indexed) return work(indexed);
  if (typeof run === 'object' && run && 'packages' in run) return store([run]).consume(work);
  throw new TypeError(`gotestlog: ${what} must be a log, a report or a ReportIndex, but got ${describe(run)}`);
}
