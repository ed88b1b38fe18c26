// One file as the Log view shows it.
import type { LogLine, LogOutline } from '../../protocol.js';
import type { LineIndex } from './line-index.js';
import type { LogMarks } from './marks.js';

export class OpenLog {
  readonly #index: LineIndex;
  readonly #marks: LogMarks;

  constructor(index: LineIndex, marks: LogMarks) {
    this.#index = index;
    this.#marks = marks;
  }

  outline(): LogOutline {
    return {
      ...this.#marks.outline(),
      lineCount: this.#index.count,
      hasPrefixes: false,
      hasTimes: false,
      hasSources: false,
    };
  }

  async lines(start: number, end: number, longest: number): Promise<LogLine[]> {
    const texts = await this.#index.read(start, end);
    const lines = texts.map((text) => ({ prefix: '', source: '', text: text.slice(0, longest), length: text.length }));
    this.#marks.mark(lines, start);
    return lines;
  }

  search(text: string, _inPrefixes: boolean): Promise<Uint32Array> {
    return this.#index.search(text);
  }
}
