// The lines of one file, with their folds.
import { useCallback, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Fold, LogLine, LogOutline } from '../../protocol.js';
import { useAnswer } from '../../state/hooks.js';
import type { Reader } from '../../state/reader.js';
import { type Reveal, VirtualList } from '../virtual-list.js';
import { FailureStrip } from './failure-strip.js';
import { FoldButton, LineRow } from './line-row.js';
import { type FoldRow, Rows } from './rows.js';

/** As in styles/log.css. */
const ROW_HEIGHT = 20;
const LONGEST_LINE = 1000;
const LONGEST_CHOSEN_LINE = 200_000;

export type Switches = Record<'wraps' | 'folds' | 'showsPrefixes', boolean>;

type Row = FoldRow | { line: LogLine; index: number; startsSource: boolean };

interface Props {
  reader: Reader;
  file: string;
  outline: LogOutline;
  /** From 0, or -1. */
  chosen: number;
  search: string;
  switches: Switches;
}

async function loadRows(reader: Reader, file: string, parts: ReturnType<Rows['slice']>): Promise<Row[]> {
  const loading = parts.map(async (part): Promise<Row[]> => {
    if ('fold' in part) return [part];
    const lines = await reader.ask('lines', file, part.start, part.end, LONGEST_LINE);
    return lines.map((line, at) => ({
      line,
      index: part.start + at,
      startsSource: line.source !== lines[at - 1]?.source,
    }));
  });
  return (await Promise.all(loading)).flat();
}

export function LogLines({ reader, file, outline, chosen, search, switches }: Props) {
  const { lineCount, failures } = outline;
  const folds = useMemo(() => (switches.folds ? outline.folds : []), [outline, switches.folds]);
  const [opened, setOpened] = useState<ReadonlySet<Fold>>(new Set());
  const [reveal, setReveal] = useState<Reveal>();
  const rows = useMemo(() => new Rows(lineCount, folds, opened), [folds, opened]);
  const load = useCallback((start: number, end: number) => loadRows(reader, file, rows.slice(start, end)), [rows]);
  const whole = useAnswer(async () => {
    const [line] = chosen < 0 ? [] : await reader.ask('lines', file, chosen, chosen + 1, LONGEST_CHOSEN_LINE);
    return line && { index: chosen, line };
  }, [chosen]);

  useLayoutEffect(() => {
    const around = folds.find(({ start, end }) => start <= chosen && chosen < end);
    const withChosen = around && !opened.has(around) ? new Set(opened).add(around) : opened;
    setOpened(withChosen);
    setReveal({ index: chosen < 0 ? 0 : new Rows(lineCount, folds, withChosen).rowOf(chosen) });
  }, [chosen, folds]);

  // On a phone the page scrolls as one, and the verdict would leave little room for the failure.
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void frame.current?.scrollIntoView({ block: 'nearest' }), []);

  function toggle(fold: Fold): void {
    const next = new Set(opened);
    if (!next.delete(fold)) next.add(fold);
    setOpened(next);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Home' && event.key !== 'End') return;
    event.preventDefault();
    setReveal({ index: event.key === 'Home' ? 0 : rows.count - 1 });
  }

  function renderRow(row: Row) {
    if ('fold' in row) return <FoldButton key={`fold ${row.fold.start}`} {...row} toggle={() => toggle(row.fold)} />;
    return (
      <LineRow
        key={row.index}
        {...{ file, search }}
        index={row.index}
        line={whole?.index === row.index ? whole.line : row.line}
        isChosen={row.index === chosen}
        showsPrefix={switches.showsPrefixes}
        startsSource={outline.hasSources && row.startsSource}
      />
    );
  }

  return (
    <div
      ref={frame}
      class={switches.wraps ? 'log-lines wraps' : 'log-lines'}
      style={{ '--digits': String(lineCount).length }}
    >
      <VirtualList
        count={rows.count}
        rowHeight={ROW_HEIGHT}
        {...{ load, reveal, renderRow }}
        attributes={{ role: 'region', tabIndex: 0, 'aria-label': 'Raw log', onKeyDown }}
      />
      <FailureStrip {...{ failures, rows, file }} />
    </div>
  );
}
