// The viewer's page with something inside: a report or a history for `--format html`, or the logs to fetch for `gotestlog view`.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { StoredHistory } from '../history.js';
import type { StoredReport } from '../stored-report.js';
import type { Write } from '../wasm/host.js';
import type { Destination } from './destinations.js';
import { summaryElement, VERDICTS } from './html-summary.js';

/** The viewer's page starts with this. */
const PAGE_OPENING = '<!doctype html><meta charset="utf-8">';
/** The report comes first, where src/report/sniffer.rs looks for it to read the file back. */
const REPORT_OPENING = '<script type="application/json" id="gotestlog-report">';
const HISTORY_OPENING = '<script type="application/json" id="gotestlog-history">';
/** The empty page says here that it needs scripts. */
const NO_SCRIPT = /<noscript>.*?<\/noscript>/;

function readViewerPage(): string {
  return readFileSync(join(__dirname, '..', 'viewer', 'index.html'), 'utf8');
}

/** With no "<" left, no text can end the element. */
const forScript = (json: string): string => json.replaceAll('<', '\\u003c');

/** Only a page with logs to fetch may connect to anything, and then only to where it came from. */
export function pageWithJob(job: object | undefined): string {
  const page = readViewerPage();
  if (!job) return page;
  const element = `<script type="application/json" id="gotestlog-job">${forScript(JSON.stringify(job))}</script>`;
  return PAGE_OPENING + element + page.slice(PAGE_OPENING.length).replace("connect-src 'none'", "connect-src 'self'");
}

function writePage(
  opening: string,
  writeJson: (write: Write) => void,
  summary: string,
  destination: Destination,
): void {
  const page = readViewerPage().replace(NO_SCRIPT, () => summary);
  destination.write(PAGE_OPENING + opening);
  writeJson((bytes) => destination.write(forScript(Buffer.from(bytes).toString())));
  destination.write(`</script>${page.slice(PAGE_OPENING.length)}`);
}

/** `files` are those that were read. A single one gives the report its name. */
export function writeHtml(report: StoredReport, files: string[], destination: Destination): void {
  const [file = '-', ...others] = files;
  const name = file === '-' || others.length > 0 ? '' : basename(file);
  const summary = summaryElement(VERDICTS[report.head().status], name, report.text('summary', { packagesShown: true }));
  writePage(REPORT_OPENING, (write) => report.write('json', {}, write), summary, destination);
}

export function writeHistoryHtml(history: StoredHistory, destination: Destination): void {
  const summary = summaryElement('History', '', history.text('summary', {}));
  writePage(HISTORY_OPENING, (write) => history.write('json', {}, write), summary, destination);
}
