// `--format html`: the viewer with a report inside.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StoredReport } from '../stored-report.js';
import type { Destination } from './destinations.js';

/** The viewer's page starts with this. */
const PAGE_OPENING = '<!doctype html><meta charset="utf-8">';
/** The report comes first, where src/report/stored.rs looks for it to read the file back. */
const REPORT_OPENING = '<script type="application/json" id="gotestlog-report">';

export function readViewerPage(): string {
  return readFileSync(join(__dirname, '..', 'viewer', 'index.html'), 'utf8');
}

export function writeHtml(report: StoredReport, destination: Destination): void {
  const page = readViewerPage();
  destination.write(PAGE_OPENING + REPORT_OPENING);
  // With no "<" left, no text can end the element.
  report.write('json', {}, (bytes) => destination.write(Buffer.from(bytes).toString().replaceAll('<', '\\u003c')));
  destination.write(`</script>${page.slice(PAGE_OPENING.length)}`);
}
