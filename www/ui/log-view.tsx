import { useCallback, useLayoutEffect, useState } from 'preact/hooks';
import { isRed, type LogLine } from '../protocol.js';
import { useAnswer, useShortcuts } from '../state/hooks.js';
import type { Reader } from '../state/reader.js';
import { currentRoute, linkTo, navigate, type Route, showing } from '../state/route.js';
import { colorRuns } from '../text/ansi.js';
import { counted, formatCount } from '../text/numbers.js';
import { Icon, StatusIcon } from './icons.js';
import { LineText } from './line-text.js';
import type { ViewProps } from './view-props.js';
import { type Reveal, VirtualList } from './virtual-list.js';

/** As in styles/log.css. */
const ROW_HEIGHT = 20;
const LONGEST_LINE = 1000;
const LONGEST_CHOSEN_LINE = 200_000;

interface LinesProps {
  reader: Reader;
  route: Route;
  file: string;
  count: number;
  wraps: boolean;
}

function LogLines({ reader, route, file, count, wraps }: LinesProps) {
  const [reveal, setReveal] = useState<Reveal>();
  const chosen = Math.min(route.line, count) - 1;
  const load = useCallback((start: number, end: number) => reader.ask('lines', file, start, end, LONGEST_LINE), [file]);
  const whole = useAnswer(async () => {
    const [line] = chosen < 0 ? [] : await reader.ask('lines', file, chosen, chosen + 1, LONGEST_CHOSEN_LINE);
    return line && { index: chosen, line };
  }, [chosen]);
  useLayoutEffect(() => setReveal(chosen < 0 ? undefined : { index: chosen }), [chosen]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Home' && event.key !== 'End') return;
    event.preventDefault();
    setReveal({ index: event.key === 'Home' ? 0 : count - 1 });
  }

  function renderRow(row: LogLine, index: number) {
    const { text, length, owner } = whole?.index === index ? whole.line : row;
    const link = linkTo({ file, line: index + 1 });
    const classes = ['log-line', index === chosen && 'chosen', owner && isRed(owner.status) && 'red'];
    return (
      <div key={index} class={classes.filter(Boolean).join(' ')}>
        <a class="number" href={link} tabIndex={-1}>
          {index + 1}
        </a>
        <span class="owner">
          {owner && (
            <a
              href={linkTo(showing(owner.selection, owner.attempt))}
              aria-label={`Open ${owner.selection.test || owner.selection.package || 'the package'}`}
              tabIndex={index === chosen || isRed(owner.status) ? 0 : -1}
            >
              <StatusIcon status={owner.status} />
            </a>
          )}
        </span>
        <span class="text">
          <LineText runs={colorRuns(text)} search={route.text} />
          {text.length < length && (
            <a class="rest-of-line" href={link}>
              {counted(length - text.length, 'more character')}
            </a>
          )}
        </span>
      </div>
    );
  }

  return (
    <div class={wraps ? 'log-lines wraps' : 'log-lines'} style={{ '--digits': String(count).length }}>
      <VirtualList
        rowHeight={ROW_HEIGHT}
        {...{ count, load, reveal, renderRow }}
        attributes={{ role: 'region', tabIndex: 0, 'aria-label': 'Raw log', onKeyDown }}
      />
    </div>
  );
}

function Matches({ reader, route, file }: Pick<LinesProps, 'reader' | 'route' | 'file'>) {
  const { text, line } = route;
  const answer = useAnswer(
    () => (text ? reader.ask('searchLog', file, text).then((found) => ({ text, found })) : undefined),
    [file, text],
  );
  const found = answer?.text === text ? answer.found : undefined;

  function goFrom(from: number, step: 1 | -1): void {
    const next =
      step > 0 ? (found?.find((at) => at > from) ?? found?.[0]) : (found?.findLast((at) => at < from) ?? found?.at(-1));
    if (next !== undefined) navigate({ file, line: next + 1 }, 'replace');
  }
  const step = (by: 1 | -1) => () => goFrom(currentRoute().line - 1, by);
  useShortcuts({ n: step(1), p: step(-1) });
  // A new search goes to its next match, but a link to a line stays on that line.
  const [linkedText] = useState(line > 0 ? text : '');
  useLayoutEffect(() => {
    if (text !== linkedText) goFrom(line - 2, 1);
  }, [found]);

  if (!text) return null;
  const position = (found?.indexOf(line - 1) ?? -1) + 1;
  return (
    <div class="stepper">
      <span role="status">
        {position > 0 && `${formatCount(position)} of `}
        {found ? counted(found.length, 'matching line') : 'Searching…'}
      </span>
      <button type="button" class="button quiet" title="Previous match (p)" onClick={step(-1)}>
        <Icon name="up" />
      </button>
      <button type="button" class="button quiet" title="Next match (n)" onClick={step(1)}>
        <Icon name="down" />
      </button>
    </div>
  );
}

export function LogView({ reader, route }: ViewProps) {
  const [wraps, setWraps] = useState(true);
  const files = useAnswer(() => reader.ask('logFiles'), []);
  const file = (files?.find(({ key }) => key === route.file) ?? (route.line ? undefined : files?.[0]))?.key;
  const opened = useAnswer(
    () => (file === undefined ? undefined : reader.ask('lineCount', file).then((count) => ({ file, count }))),
    [file],
  );
  if (files && file === undefined) {
    return (
      <div class="placeholder">
        <h2>That log is not among the open files</h2>
        <p>A stored report has line numbers, but not the lines.</p>
        {files.length > 0 && <a href={linkTo({ file: '', line: 0 })}>Show the logs that are open</a>}
      </div>
    );
  }
  if (!files || !opened || opened.file !== file) return <p class="placeholder">Opening the log…</p>;

  function goToLine(event: SubmitEvent): void {
    event.preventDefault();
    const line = Number(new FormData(event.target as HTMLFormElement).get('line'));
    navigate({ file: file ?? '', line: Math.min(line, opened?.count ?? 0) });
  }

  return (
    <div class="log-view">
      <div class="toolbar">
        {files.length > 1 && (
          <select
            aria-label="File"
            value={file}
            onChange={(event) => navigate({ file: event.currentTarget.value, line: 0 })}
          >
            {files.map(({ key, name }) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </select>
        )}
        <span class="muted">{counted(opened.count, 'line')}</span>
        <form onSubmit={goToLine}>
          <input name="line" type="number" min="1" required aria-label="Go to line" placeholder="Go to line" />
        </form>
        <label>
          <input type="checkbox" checked={wraps} onChange={() => setWraps(!wraps)} /> Wrap
        </label>
        <Matches reader={reader} route={route} file={file} />
      </div>
      <LogLines key={file} {...{ reader, route, file, wraps }} count={opened.count} />
    </div>
  );
}
