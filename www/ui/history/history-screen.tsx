// A history: its grid beside the chosen cell, or one of its runs opened whole.
import { useRef, useState } from 'preact/hooks';
import { type HistoryOverview, selectionKey, selectionOfRow } from '../../protocol.js';
import { useAnswer, useShortcuts } from '../../state/hooks.js';
import type { Reader } from '../../state/reader.js';
import { currentRoute, EMPTY_ROUTE, linkTo, navigate, type Route, useRoute } from '../../state/route.js';
import { describeHistory } from '../../text/history.js';
import { counted } from '../../text/numbers.js';
import { Icon } from '../icons.js';
import { Notes } from '../remarks.js';
import { Results } from '../results.js';
import { SearchBox } from '../search-box.js';
import { CellPane } from './cell-pane.js';
import { Grid, Legend, type Move } from './grid.js';

interface Props {
  reader: Reader;
  history: HistoryOverview;
  route: Route;
}

const runOf = ({ run }: Route): number | undefined => (run > 0 ? run - 1 : undefined);

/** The next failure in that direction, from the other end if need be. */
function failureFrom(results: string, run: number, step: 1 | -1): number {
  const failures = Array.from(results.matchAll(/[FB]/g), ({ index }) => index);
  const next = step > 0 ? failures.find((each) => each > run) : failures.findLast((each) => each < run);
  return next ?? failures.at(Math.min(step, 0)) ?? run;
}

function GridScreen({ reader, history, route }: Props) {
  const { text, selection } = route;
  const found = useAnswer(
    () => reader.ask('historyCell', text, selection, runOf(route), 0).then((answer) => ({ ...answer, text })),
    [text, selectionKey(selection), route.run],
  );
  // Each move starts where the one before it ended, however quickly the keys are pressed.
  const moves = useRef(Promise.resolve());
  function move({ rows = 0, toRun }: Move): void {
    moves.current = moves.current.then(async () => {
      const from = currentRoute();
      const { cell } = await reader.ask('historyCell', from.text, from.selection, runOf(from), rows);
      if (!cell) return;
      const run = Math.min(Math.max(toRun?.(cell) ?? cell.run, 0), history.runs.length - 1);
      navigate({ selection: selectionOfRow(cell.row), run: run + 1 }, 'replace');
    });
  }
  const goToFailure = (step: 1 | -1): void => move({ toRun: ({ row, run }) => failureFrom(row.results, run, step) });
  const pane = useRef<HTMLElement>(null);
  // On a phone the cell's failure lies under the grid.
  const showPane = (): void => pane.current?.scrollIntoView({ block: 'nearest' });
  useShortcuts({ n: () => goToFailure(1), p: () => goToFailure(-1) });

  const isRed = history.broken > 0 || history.runs.at(-1)?.status === 'fail';
  const absence = text || selection ? 'Nothing in this history matches' : 'These logs name no test';
  return (
    <main class="results">
      <div class={`verdict ${isRed ? 'fail' : history.flaky > 0 ? 'flaky' : 'skip'}`}>
        <div class="headline">
          <h1>
            <Icon name="flaky" />
            History
          </h1>
          <p>{describeHistory(history)}</p>
        </div>
        <Notes notes={history.notes} />
      </div>
      <div class="view-bar">
        <Legend />
        <SearchBox route={route} hint="Search names and messages" />
      </div>
      {found && (
        <div class="history-view">
          <section class="grid-pane" aria-label="Tests by runs">
            <p class="visually-hidden" role="status">
              {counted(found.rowCount, 'row')}
            </p>
            {found.rowCount > 0 && <Grid {...found} {...{ reader, move }} onChoose={showPane} runs={history.runs} />}
          </section>
          <section ref={pane} class="detail-pane" aria-label="Details">
            {found.cell ? (
              <CellPane {...{ reader, history, goToFailure }} cell={found.cell} search={text} />
            ) : (
              <div class="placeholder">
                <h2>{absence}</h2>
                {text || selection ? <a href={linkTo(EMPTY_ROUTE)}>Show everything</a> : 'Passing tests need -v.'}
              </div>
            )}
          </section>
        </div>
      )}
    </main>
  );
}

function RunScreen({ reader, history, route }: Props) {
  const run = route.run - 1;
  const [selection] = useState(route.selection);
  const overview = useAnswer(() => reader.ask('openRun', run), []);
  return (
    <>
      <nav class="reading-bar" aria-label="History">
        <a href={linkTo({ ...EMPTY_ROUTE, selection, run: route.run })}>Back to the history</a>
        Run {route.run}: {history.runs[run]?.name}
      </nav>
      {overview ? <Results reader={reader} overview={overview} /> : <main class="placeholder">Reading…</main>}
    </>
  );
}

export function HistoryScreen(props: Omit<Props, 'route'>) {
  const route = useRoute();
  const { hasFiles, runs } = props.history;
  const isRunOpen = route.isRunOpen && hasFiles && runs[route.run - 1];
  return isRunOpen ? <RunScreen key={route.run} {...props} route={route} /> : <GridScreen {...props} route={route} />;
}
