// The rows of a folded log. Each fold is one row, and its lines follow if it is open.
import type { Fold } from '../../protocol.js';

export interface FoldRow {
  fold: Fold;
  isOpen: boolean;
}

/** Consecutive lines, from 0 and without `end`. */
interface Stretch {
  start: number;
  end: number;
}

type Part = { firstRow: number } & (FoldRow | Stretch);

export class Rows {
  readonly count: number;
  readonly #parts: Part[] = [];

  constructor(lineCount: number, folds: Fold[], opened: ReadonlySet<Fold>) {
    let [row, line] = [0, 0];
    const addLinesUpTo = (end: number): void => {
      if (end <= line) return;
      this.#parts.push({ firstRow: row, start: line, end });
      row += end - line;
      line = end;
    };
    for (const fold of folds) {
      addLinesUpTo(fold.start);
      this.#parts.push({ firstRow: row++, fold, isOpen: opened.has(fold) });
      if (!opened.has(fold)) line = fold.end;
    }
    addLinesUpTo(lineCount);
    this.count = row;
  }

  /** The row that shows the line, or that of the fold that hides it. */
  rowOf(line: number): number {
    const part = this.#parts[this.#lastPart((each) => ('fold' in each ? each.fold : each).start <= line)];
    return part ? part.firstRow + ('fold' in part ? 0 : line - part.start) : 0;
  }

  /** What the rows from `start` up to `end` show. */
  slice(start: number, end: number): (FoldRow | Stretch)[] {
    const [first, last] = [start, end - 1].map((row) => this.#lastPart(({ firstRow }) => firstRow <= row));
    return this.#parts.slice(first, (last ?? 0) + 1).map((part) => {
      if ('fold' in part) return part;
      const shift = part.start - part.firstRow;
      return { start: Math.max(part.start, start + shift), end: Math.min(part.end, end + shift) };
    });
  }

  /** By halving, since a log may have a fold for each of thousands of packages. */
  #lastPart(isReached: (part: Part) => boolean): number {
    let [low, high] = [0, this.#parts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (isReached(this.#parts[middle] as Part)) low = middle;
      else high = middle;
    }
    return low;
  }
}
