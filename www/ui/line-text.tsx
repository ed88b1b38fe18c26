// Text from a log, with its colours and the matches of a search. It only ever becomes text nodes.
import type { Run } from '../text/ansi.js';

const MOST_MARKS = 20;

export function Highlighted({ text, search }: { text: string; search: string }) {
  if (!search) return text;
  const pattern = new RegExp(`(${search.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')})`, 'i');
  const pieces = text.split(pattern);
  const marked = pieces.slice(0, MOST_MARKS * 2).map((piece, at) => (at % 2 ? <mark key={at}>{piece}</mark> : piece));
  return [...marked, pieces.slice(MOST_MARKS * 2).join('')];
}

export function LineText({ runs, search }: { runs: Run[]; search: string }) {
  return runs.map(({ text, classes }, at) =>
    classes ? (
      <span key={at} class={classes}>
        <Highlighted text={text} search={search} />
      </span>
    ) : (
      <Highlighted key={at} text={text} search={search} />
    ),
  );
}
