// What an HTML report shows where scripts are off. Jenkins forbids inline styles too, so this is bare HTML.
import type { Report } from '../report-types.js';

export const VERDICTS: Record<Report['status'], string> = {
  pass: 'Passed',
  fail: 'Failed',
  incomplete: 'Incomplete',
  empty: 'No Go test results',
};
/** A browser lays this text out before the viewer starts. */
const LONGEST_SUMMARY = 500_000;
/** The totals and the notes are at the end. */
const KEPT_ENDING = 5_000;

const escapeHtml = (text: string): string => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

function shorten(summary: string): string {
  if (summary.length <= LONGEST_SUMMARY) return summary;
  const opening = summary.slice(0, summary.lastIndexOf('\n', LONGEST_SUMMARY - KEPT_ENDING) + 1);
  const ending = summary.slice(summary.indexOf('\n', summary.length - KEPT_ENDING));
  return `${opening}\n… The failures between are left out here. The viewer has them all.\n${ending}`;
}

/** The viewer removes this element when it starts, and takes the report's name from it. */
export function summaryElement(title: string, name: string, summary: string): string {
  return `<main id="gotestlog-summary" data-name="${escapeHtml(name)}">
<h1>${title}${name && `: ${escapeHtml(name)}`}</h1>
<p>Scripts are off here, so this is only the summary. For the viewer, download this file and open it from disk.</p>
<pre>${escapeHtml(shorten(summary).trimStart())}</pre>
</main>`;
}
