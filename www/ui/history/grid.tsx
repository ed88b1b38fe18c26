// Tests by runs. Only the rows near the viewport exist, each as one drawing of the runs that fit its width.
import type { HistoryRun } from 'gotestlog';
import type { ComponentChildren } from 'preact';
import { useCallback, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { type HistoryCell, type HistoryRow, selectionOfRow } from '../../protocol.js';
import type { Reader } from '../../state/reader.js';
import { navigate } from '../../state/route.js';
import { kindOf, nameOf, RESULTS, resultOf } from '../../text/history.js';
import { formatCount } from '../../text/numbers.js';
import { Highlighted } from '../line-text.js';
import { VirtualList } from '../virtual-list.js';

/** As in styles/history.css, and in the shapes of `RESULTS`. */
const ROW_HEIGHT = 30;
const CELL_WIDTH = 14;
const CELL_HEIGHT = 20;
const PAGE_ROWS = 15;
const LONGEST_LABEL = 300;
const RUN_LETTERS = { pass: 'P', fail: 'F', incomplete: '?' };

export interface Move {
  rows?: number;
  toRun?(from: HistoryCell): number;
}

const MOVES: Record<string, Move> = {
  ArrowUp: { rows: -1 },
  ArrowDown: { rows: 1 },
  PageUp: { rows: -PAGE_ROWS },
  PageDown: { rows: PAGE_ROWS },
  ArrowLeft: { toRun: ({ run }) => run - 1 },
  ArrowRight: { toRun: ({ run }) => run + 1 },
  Home: { toRun: () => 0 },
  End: { toRun: () => Infinity },
};

function Strip({ letters, children }: { letters: string; children?: ComponentChildren }) {
  const paths = new Map<string, string>();
  for (let at = 0; at < letters.length; at++) {
    const letter = letters.charAt(at);
    paths.set(letter, `${paths.get(letter) ?? ''}M${at * CELL_WIDTH} 0${RESULTS[letter]?.shape ?? ''}`);
  }
  return (
    <svg class="strip" width={letters.length * CELL_WIDTH} height={CELL_HEIGHT} aria-hidden="true">
      {Array.from(paths, ([letter, path]) => (
        <path key={letter} class={RESULTS[letter]?.tone} d={path} />
      ))}
      {children}
    </svg>
  );
}

export function Legend() {
  return (
    <ul class="result-legend" aria-label="Legend">
      {Object.entries(RESULTS).map(([letter, { words }]) => (
        <li key={letter}>
          <Strip letters={letter} /> {words}
        </li>
      ))}
    </ul>
  );
}

/** The runs in sight: as many as fit the element, at first the latest, and moved along to keep the chosen one. */
function useRunsInSight(total: number, chosen: number | undefined) {
  const ruler = useRef<HTMLDivElement>(null);
  const [fitting, setFitting] = useState(1);
  const [wantedEnd, setEnd] = useState(total);
  useLayoutEffect(() => {
    const element = ruler.current as HTMLElement;
    const measure = (): void => setFitting(Math.max(Math.floor(element.clientWidth / CELL_WIDTH), 1));
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (chosen !== undefined && fitting > 1) setEnd((end) => Math.min(Math.max(end, chosen + 1), chosen + fitting));
  }, [chosen, fitting]);
  const end = Math.min(Math.max(wantedEnd, fitting), total);
  return { ruler, start: Math.max(end - fitting, 0), end, setEnd };
}

interface Props {
  reader: Reader;
  runs: HistoryRun[];
  text: string;
  rowCount: number;
  cell: HistoryCell | undefined;
  move(move: Move): void;
  onChoose(): void;
}

export function Grid({ reader, runs, text, rowCount, cell, move, onChoose }: Props) {
  const { ruler, start, end, setEnd } = useRunsInSight(runs.length, cell?.run);
  const load = useCallback((from: number, to: number) => reader.ask('historyRows', text, from, to), [text]);
  const reveal = useMemo(() => ({ index: cell?.index ?? 0, prefersTop: true }), [cell?.index, text]);

  function onKeyDown(event: KeyboardEvent): void {
    const wanted = MOVES[event.key];
    if (!wanted || event.altKey || event.metaKey) return;
    event.preventDefault();
    move(wanted);
  }

  /** A click beside the cells opens the test's last failure. */
  function choose(row: HistoryRow, { target, clientX }: MouseEvent): void {
    const strip = (target as Element).closest('.strip');
    const column = strip && Math.floor((clientX - strip.getBoundingClientRect().left) / CELL_WIDTH);
    navigate({ selection: selectionOfRow(row), run: column === null ? 0 : start + column + 1 });
    onChoose();
  }

  function renderRow(row: HistoryRow, index: number) {
    const run = index === cell?.index ? cell.run : undefined;
    const name = nameOf(row).slice(0, LONGEST_LABEL);
    const result = run === undefined ? '' : `, run ${run + 1}: ${resultOf(row, run).words}`;
    return (
      // biome-ignore lint/a11y/useKeyWithClickEvents: the list takes the keys, since a row may be scrolled out of existence
      // biome-ignore lint/a11y/useFocusableInteractive: as above
      <div
        key={index}
        id={`history-row-${index}`}
        class="history-row"
        role="option"
        aria-selected={run !== undefined}
        aria-posinset={index + 1}
        aria-setsize={rowCount}
        onClick={(event) => choose(row, event)}
      >
        <span class="test-name" title={`${name} in ${row.package}`}>
          <Highlighted text={name} search={text} />{' '}
          <span class="muted">{row.package.slice(row.package.lastIndexOf('/') + 1)}</span>
        </span>
        <span class="remark">
          <span class="wide-only">{kindOf(row)}</span> {row.failures > 0 && `${row.failures}/${row.runs}`}
          <span class="visually-hidden">{result}</span>
        </span>
        <Strip letters={row.results.slice(start, end)}>
          {run !== undefined && <rect x={(run - start) * CELL_WIDTH} y="0" width={CELL_WIDTH} height={CELL_HEIGHT} />}
        </Strip>
      </div>
    );
  }

  const current = cell ? { 'aria-activedescendant': `history-row-${cell.index}` } : {};
  return (
    <>
      <div class="history-head">
        <span class="pane-title">
          Runs {formatCount(start + 1)} to {formatCount(end)}, oldest first
        </span>
        <div ref={ruler} class="run-ruler">
          {end - start < runs.length && (
            <input
              type="range"
              aria-label="Last run in sight"
              min={end - start}
              max={runs.length}
              value={end}
              onInput={(event) => setEnd(Number(event.currentTarget.value))}
            />
          )}
          <Strip letters={runs.slice(start, end).reduce((letters, { status }) => letters + RUN_LETTERS[status], '')} />
        </div>
      </div>
      <VirtualList
        count={rowCount}
        rowHeight={ROW_HEIGHT}
        {...{ load, reveal, renderRow }}
        attributes={{ role: 'listbox', tabIndex: 0, 'aria-label': 'Tests, flakiest first', onKeyDown, ...current }}
      />
    </>
  );
}
