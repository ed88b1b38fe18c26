// One file as the Log view shows it: its lines, what the core took for their prefixes, and what the report says of them.
import type { ReadLog } from 'gotestlog/internal';
import type { LogLine, LogOutline } from '../../protocol.js';
import type { LineIndex } from './line-index.js';
import type { LogMarks } from './marks.js';

/** Room for a prefix, when a long line is cut before the core sees it. */
const LONGEST_PREFIX = 2000;

export class OpenLog {
  readonly #log: ReadLog;
  readonly #index: LineIndex;
  readonly #marks: LogMarks;

  constructor(log: ReadLog, index: LineIndex, marks: LogMarks) {
    this.#log = log;
    this.#index = index;
    this.#marks = marks;
  }

  outline(): LogOutline {
    const { hasPrefixes, hasSources } = this.#log;
    return { ...this.#marks.outline(), lineCount: this.#index.count, hasPrefixes, hasSources };
  }

  async lines(start: number, end: number, longest: number): Promise<LogLine[]> {
    const whole = await this.#index.read(start, end);
    const kept = longest + LONGEST_PREFIX;
    const parts = this.#log.takeApart(whole.map((line) => `${line.slice(0, kept)}\n`).join(''), start + 1);
    const lines = parts.map(({ text, ...line }, at) => ({
      ...line,
      text: text.slice(0, longest),
      length: text.length + Math.max((whole[at]?.length ?? 0) - kept, 0),
    }));
    this.#marks.mark(lines, start);
    return lines;
  }

  search(text: string, inPrefixes: boolean): Promise<Uint32Array> {
    if (inPrefixes || !this.#log.hasPrefixes) return this.#index.search(text);
    return this.#index.search(text, (lines, start) => this.#log.withoutPrefixes(lines, start + 1));
  }
}
