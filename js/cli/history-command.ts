// `gotestlog history FILE...`
import { HISTORY_FORMATS, StoredHistory } from '../core.js';
import type { HistoryFormatName } from '../history.js';
import type { ReportOptions } from '../read-options.js';
import { type Destination, OutputFile, Stdout } from './destinations.js';
import { checkOuts } from './file-identity.js';
import { writeHistoryHtml } from './html.js';
import { type OutputFormat, type Settings, UsageError } from './settings.js';
import { appendStepSummary } from './step-summary.js';
import { readStoredRun } from './stored-run.js';
import { complain, StatusLine, usesColor } from './terminal.js';

type HistoryOutput = HistoryFormatName | 'html';

const OUTPUTS: readonly HistoryOutput[] = [...HISTORY_FORMATS, 'html'];

function checkFormat(format: OutputFormat): HistoryOutput {
  const known = OUTPUTS.find((name) => name === format);
  if (!known) throw new UsageError(`history writes ${OUTPUTS.join(', ')}, not ${format}`);
  return known;
}

/** Returns how many of the files were runs. */
function addRuns(history: StoredHistory, paths: string[], reading: ReportOptions): number {
  const status = new StatusLine();
  let runs = 0;
  for (const [position, path] of paths.entries()) {
    status.update(() => `Read ${position} of ${paths.length} files`);
    let reason = 'it holds no Go test results';
    try {
      if (readStoredRun(path, reading).consume((report) => history.add(path, report))) {
        runs++;
        continue;
      }
    } catch (error) {
      reason = (error as Error).message.replace(`gotestlog: cannot read ${path}: `, '');
      history.skip(path, reason);
    }
    status.clear();
    complain(`skipped ${path}: ${reason}`);
  }
  status.clear();
  return runs;
}

export async function historyCommand(settings: Settings): Promise<number> {
  const { operands, format, outs } = settings;
  if (operands.length === 0) throw new UsageError('history needs a log or report of each run, oldest first');
  checkOuts(settings);
  let lostOutputs = 0;
  const lose = (error: Error): void => {
    lostOutputs++;
    complain(error.message);
  };
  const stdout = new Stdout(() => {}, lose);
  // A history has no annotations, so under GitHub Actions it is the summary, with Markdown for the step's page.
  const outputs: [HistoryOutput, Destination][] = [[format === 'github' ? 'summary' : checkFormat(format), stdout]];
  try {
    for (const out of outs) outputs.push([checkFormat(out.format), new OutputFile(out.path, lose)]);
    const history = new StoredHistory();
    if (addRuns(history, operands, settings.reading) === 0) throw new Error('none of the files holds Go test results');
    for (const [name, destination] of outputs) {
      const color = destination === stdout && usesColor(settings.color);
      if (name === 'html') writeHistoryHtml(history, destination);
      else history.write(name, { color }, (bytes) => destination.write(bytes));
      destination.commit();
    }
    if (format === 'github' && settings.stepSummary) {
      appendStepSummary((maxBytes) => history.text('markdown', { maxBytes }), complain);
    }
    if (lostOutputs > 0) return 2;
    return settings.failOnFlaky && !settings.exitZero && history.hasFlakyTests() ? 1 : 0;
  } finally {
    for (const [, destination] of outputs) destination.discard();
  }
}
