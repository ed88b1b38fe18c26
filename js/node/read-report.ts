import { createReadStream } from 'node:fs';
import { describe, ReportBuilder } from '../core.js';
import type { Input } from '../events.js';
import type { ReportOptions } from '../read-options.js';
import type { ReportEndOptions } from '../report-builder.js';
import type { Report } from '../report-types.js';
import { fileError } from './file-errors.js';

async function* fileChunks(path: string | URL): AsyncGenerator<Input> {
  try {
    yield* createReadStream(path);
  } catch (cause) {
    throw fileError('read', String(path), cause);
  }
}

/**
 * Reads a log, a gzip or zip of logs, or report JSON, from a file or a stream.
 *
 * @example
 * const { status } = await readReport('test.log');
 */
export async function readReport(
  source: string | URL | AsyncIterable<Input>,
  options: ReportOptions & ReportEndOptions = {},
): Promise<Report> {
  const isPath = typeof source === 'string' || source instanceof URL;
  if (!isPath && typeof source?.[Symbol.asyncIterator] !== 'function') {
    throw new TypeError(`gotestlog: readReport takes a path or a stream, but got ${describe(source)}`);
  }
  const builder = new ReportBuilder(options);
  try {
    for await (const chunk of isPath ? fileChunks(source) : source) builder.write(chunk);
    return builder.end();
  } finally {
    builder[Symbol.dispose]();
  }
}
