// A block of output. Of a long one it shows the start, the end and the matches of the search.
import type { ComponentChildren } from 'preact';
import { useContext, useMemo, useState } from 'preact/hooks';
import { useAnswer } from '../state/hooks.js';
import { ReaderContext } from '../state/reader.js';
import { colorRuns, type Pen, type Run, withoutEscapes } from '../text/ansi.js';
import { type MarkedLine, markPrintedDiff } from '../text/diff.js';
import { counted } from '../text/numbers.js';
import { LineText } from './line-text.js';

const EDGE_LINES = 80;
const MOST_MATCHES = 80;
const MORE_LINES = 400;
const LONGEST_LINE = 1500;

function runsOf({ text, differs }: MarkedLine, pen: Pen): Run[] {
  if (!differs || text.includes('\x1b')) return colorRuns(text, pen);
  const changed = colorRuns(text.slice(...differs)).map((run) => ({ ...run, classes: 'differs' }));
  return [...colorRuns(text.slice(0, differs[0])), ...changed, ...colorRuns(text.slice(differs[1]))];
}

export function Lines({ lines, search }: { lines: MarkedLine[]; search: string }) {
  const [openedGaps, setOpenedGaps] = useState<number[]>([]);
  const [wholeLines, setWholeLines] = useState<number[]>([]);
  const needle = search.toLowerCase();
  const pen: Pen = {};
  const shown: ComponentChildren[] = [];
  let matchesLeft = needle ? MOST_MATCHES : 0;
  let next = 0;
  lines.forEach((line, at) => {
    const isMatch = matchesLeft > 0 && withoutEscapes(line.text).toLowerCase().includes(needle) && matchesLeft-- > 0;
    const isOpened = openedGaps.some((start) => at >= start && at < start + MORE_LINES);
    if (at >= EDGE_LINES && at < lines.length - EDGE_LINES && !isMatch && !isOpened) return;
    const gapStart = next;
    next = at + 1;
    if (at > gapStart) {
      shown.push(
        <button key={-at} type="button" class="gap" onClick={() => setOpenedGaps([...openedGaps, gapStart])}>
          Show more of {counted(at - gapStart, 'hidden line')}
        </button>,
      );
    }
    const text = wholeLines.includes(at) ? line.text : line.text.slice(0, LONGEST_LINE);
    shown.push(
      <div key={at} class={line.change}>
        <LineText runs={runsOf({ ...line, text }, pen)} search={search} />
        {text.length < line.text.length && (
          <button type="button" class="rest-of-line" onClick={() => setWholeLines([...wholeLines, at])}>
            {counted(line.text.length - text.length, 'more character')}
          </button>
        )}
      </div>,
    );
  });
  return <div class="output">{shown}</div>;
}

/** The core's sign for each line of the text, once the worker has answered. */
export function useDiffSigns(text: string): string | undefined {
  const reader = useContext(ReaderContext);
  const answer = useAnswer(() => reader?.ask('diffSigns', text).then((signs) => ({ text, signs })), [text]);
  return answer?.text === text ? answer.signs : undefined;
}

export function Output({ text, search }: { text: string; search: string }) {
  const signs = useDiffSigns(text) ?? '';
  return <Lines lines={useMemo(() => markPrintedDiff(text, signs), [text, signs])} search={search} />;
}
