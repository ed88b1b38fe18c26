// One test in one run of a history, and the other ways in which it has failed.
import { type HistoryCell, type HistoryOverview, selectionOfRow } from '../../protocol.js';
import type { Reader } from '../../state/reader.js';
import { linkTo, navigate, showing } from '../../state/route.js';
import { withoutEscapes } from '../../text/ansi.js';
import { describeRow, nameOf, resultOf } from '../../text/history.js';
import { counted } from '../../text/numbers.js';
import { Stepper } from '../controls.js';
import { Icon } from '../icons.js';
import { Output } from '../output.js';

interface Props {
  reader: Reader;
  history: HistoryOverview;
  cell: HistoryCell;
  search: string;
  goToFailure(step: 1 | -1): void;
}

const formatTime = (time: number): string => `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;

export function CellPane({ reader, history, cell: { row, run, message, causes }, search, goToFailure }: Props) {
  const selection = selectionOfRow(row);
  const { words, tone } = resultOf(row, run);
  const { name, start } = history.runs[run] ?? {};

  async function openRun(): Promise<void> {
    navigate({ ...showing(selection), run: run + 1, isRunOpen: true });
    await reader.ask('openRun', run);
    navigate({ selection: await reader.ask('withSource', selection) }, 'replace');
  }

  return (
    <article class="detail">
      <header>
        <div class="spread">
          <p class="trail">{row.package}</p>
          {row.failures > 1 && (
            <Stepper noun="failure" step={goToFailure}>
              {counted(row.failures, 'failure')}
            </Stepper>
          )}
        </div>
        <h2>
          <span>{nameOf(row)}</span>
        </h2>
        <p class="muted">{describeRow(row)}</p>
        {history.hasFiles && (
          <div class="actions">
            <button type="button" class="button" onClick={openRun}>
              <Icon name="lines" />
              Open this run
            </button>
          </div>
        )}
      </header>
      <div class="findings">
        <section class={`card cause ${tone}`}>
          <h3 class="card-title">
            {words}: run {run + 1} <code class="place">{name}</code>
            {start !== undefined && <span class="tally">{formatTime(start)}</span>}
          </h3>
          {message && <Output text={message} search={search} />}
        </section>
        {causes.total > (message ? 1 : 0) && (
          <section class="card">
            <h3 class="card-title">It has failed in {counted(causes.total, 'way')}</h3>
            <ul class="culprits">
              {causes.items.map((cause, at) => (
                <li key={at}>
                  <div>
                    <a href={linkTo({ selection, run: (cause.runs.at(-1) ?? 0) + 1 })}>
                      In {counted(cause.runs.length, 'run')}
                    </a>
                    <pre class="gist">{withoutEscapes(cause.message)}</pre>
                  </div>
                </li>
              ))}
            </ul>
          </section>
        )}
      </div>
    </article>
  );
}
