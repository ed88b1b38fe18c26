// The two sides of a failed comparison: one under the other if each is a line, and otherwise as a diff.
import type { Message } from 'gotestlog';
import { compare, markPair } from '../text/diff.js';
import { Lines, useDiffSigns } from './output.js';

const isOneLine = (text: string): boolean => !text.replace(/\n$/, '').includes('\n');

export function GotAndWant({ text, got, want, search }: Message & { search: string }) {
  const signs = useDiffSigns(text);
  if (got === undefined && want === undefined) return null;
  if (got !== undefined && want !== undefined && !(isOneLine(got) && isOneLine(want))) {
    // A message that prints its own diff needs no second one.
    if (signs === undefined || signs.trim()) return null;
    return (
      <div class="comparison">
        <p class="legend">
          <span class="removed">− want</span> <span class="added">+ got</span>
        </p>
        <Lines lines={compare(want, got)} search={search} />
      </div>
    );
  }
  const [gotLines, wantLines] = markPair(got, want);
  return (
    <dl class="comparison sides">
      {Object.entries({ got: gotLines, want: wantLines }).map(
        ([side, lines]) =>
          lines && (
            <div key={side} class={side}>
              <dt>{side}</dt>
              <dd>{lines.some((line) => line.text) ? <Lines lines={lines} search={search} /> : <em>empty</em>}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
