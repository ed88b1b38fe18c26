// Marks for the lines of a comparison.

export interface MarkedLine {
  text: string;
  change?: 'removed' | 'added';
  /** The part that differs from the matching line of the other side. */
  differs?: [start: number, end: number];
}

/** Past this many pairs of lines, the two sides are shown one after the other. */
const MOST_COMPARISONS = 1_000_000;
const CHANGES: Record<string, MarkedLine['change']> = { '-': 'removed', '+': 'added' };

const linesOf = (text: string): string[] => text.replace(/\n$/, '').split('\n');

/** Marks the whole words that lie between the common start and the common end of two lines. */
function markDifference(before: MarkedLine, after: MarkedLine, signWidth: number): void {
  const shortest = Math.min(before.text.length, after.text.length);
  const isWordAt = (text: string, place: number): boolean => /[\w\ud800-\udfff]/.test(text.at(place) ?? '');
  let [head, tail] = [signWidth, 0];
  while (head < shortest && before.text[head] === after.text[head]) head++;
  while (head + tail < shortest && before.text.at(-1 - tail) === after.text.at(-1 - tail)) tail++;
  while (head > signWidth && isWordAt(before.text, head - 1)) head--;
  while (tail > 0 && isWordAt(before.text, -tail)) tail--;
  for (const line of [before, after]) line.differs = [head, line.text.length - tail];
}

/** Pairs each removed line with its replacement. */
function markDifferences(lines: MarkedLine[]): MarkedLine[] {
  for (let at = 0; at < lines.length; at++) {
    const takeRun = (change: MarkedLine['change']): MarkedLine[] => {
      const start = at;
      while (lines[at]?.change === change) at++;
      return lines.slice(start, at);
    };
    if (lines[at]?.change !== 'removed') continue;
    const [removed, added] = [takeRun('removed'), takeRun('added')];
    at--;
    if (removed.length !== added.length) continue;
    for (const [index, before] of removed.entries())
      markDifference(before, added[index] as MarkedLine, before.text.indexOf('-') + 1);
  }
  return lines;
}

/** The lines of each side that is known, with the difference between their first lines marked. */
export function markPair(got: string | undefined, want: string | undefined): (MarkedLine[] | undefined)[] {
  const sides = [got, want].map((side) => (side === undefined ? side : linesOf(side).map((text) => ({ text }))));
  const [first, second] = sides.map((lines) => lines?.[0]);
  if (first && second) markDifference(first, second, 0);
  return sides;
}

/** The lines of a text, marked by the sign that the core found for each. */
export function markPrintedDiff(text: string, signs: string): MarkedLine[] {
  const lines = linesOf(text).map((line, at): MarkedLine => {
    const change = CHANGES[signs[at] ?? ''];
    return change ? { text: line, change } : { text: line };
  });
  return markDifferences(lines);
}

/** A diff from `want` to `got`, by their longest common sequence of lines. */
export function compare(want: string, got: string): MarkedLine[] {
  const [before, after] = [linesOf(want), linesOf(got)];
  const width = after.length + 1;
  const isSmall = before.length * after.length <= MOST_COMPARISONS;
  const table = new Uint16Array(isSmall ? (before.length + 1) * width : 0);
  const common = (i: number, j: number): number => table[i * width + j] ?? 0;
  for (let i = before.length - 1; isSmall && i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--) {
      table[i * width + j] =
        before[i] === after[j] ? common(i + 1, j + 1) + 1 : Math.max(common(i + 1, j), common(i, j + 1));
    }
  }
  const lines: MarkedLine[] = [];
  for (let i = 0, j = 0; i < before.length || j < after.length; ) {
    if (before[i] === after[j]) {
      lines.push({ text: `  ${before[i++]}` });
      j++;
    } else if (j === after.length || (i < before.length && common(i + 1, j) >= common(i, j + 1))) {
      lines.push({ text: `- ${before[i++]}`, change: 'removed' });
    } else {
      lines.push({ text: `+ ${after[j++]}`, change: 'added' });
    }
  }
  return markDifferences(lines);
}
