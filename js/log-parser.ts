/// <reference lib="esnext.disposable" preserve="true" />
import { checkInput } from './check.js';
import type { Input, TestEvent } from './events.js';
import type { ParseOptions } from './read-options.js';
import { eventPlan, Session } from './session.js';
import { asObjects, flatten } from './wasm/batch.js';

/**
 * Turns any `go test` log, text or JSON, bare or from a CI system, into the events of `go test -json`.
 * Text names a package only on its last line, so that is when its events come.
 *
 * @example
 * const parser = new LogParser();
 * const events = parser.write('ok  \texample.com/cart\t0.01s\n');
 * events.push(...parser.end());
 */
export class LogParser {
  readonly #session: Session<TestEvent[]>;

  constructor(options: ParseOptions = {}) {
    this.#session = new Session(options, eventPlan('LogParser', asObjects));
  }

  /** What has been noticed so far, such as a wrapper removed or a limit passed. It can be read after `end`. */
  get notes(): string[] {
    return this.#session.notes;
  }

  /** Reads a chunk and returns the events that it completes. */
  write(chunk: Input): TestEvent[] {
    checkInput(chunk);
    try {
      return flatten(this.#session.write(chunk));
    } catch (error) {
      this.#session.release();
      throw error;
    }
  }

  /** Returns the last events and releases the parser. */
  end(...unexpected: []): TestEvent[] {
    // Node's streams take a last chunk here, and dropping one could lose a failure.
    if ((unexpected as unknown[]).length > 0) throw new TypeError('gotestlog: end takes no chunk; write it first');
    return flatten(this.#session.end());
  }

  /** Releases the parser without ending its stream. */
  [Symbol.dispose](): void {
    this.#session.release();
  }
}

/** Turns a whole `go test` log, text or JSON, into the events of `go test -json`. See {@link LogParser}. */
export function parse(input: Input, options: ParseOptions = {}): TestEvent[] {
  checkInput(input);
  const parser = new LogParser(options);
  return flatten([parser.write(input), parser.end()]);
}
