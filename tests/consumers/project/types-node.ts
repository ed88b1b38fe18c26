import type { Transform } from 'node:stream';
import type { Report } from 'gotestlog';
import { createLogParser, readReport, runGoTest } from 'gotestlog/node';

export const parser: Transform = createLogParser({ output: 'ndjson' });
export const read: Promise<Report> = readReport('test.log');
// @ts-expect-error It is undefined until the events have ended.
export const early: Report = runGoTest(['./...'], { signal: AbortSignal.abort() }).report;
