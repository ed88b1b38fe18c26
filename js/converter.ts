/// <reference lib="esnext.disposable" preserve="true" />
import { checkInput } from './check.js';
import { ConverterEngine } from './converter-engine.js';
import type { Input, TestEvent } from './events.js';
import { asObjects, flatten } from './wasm/batch.js';

export interface ConverterOptions {
  /** The `Package` of every event, like `test2json -p`. */
  package?: string | undefined;
  /** Adds `Time` and `Elapsed`, like `test2json -t`. */
  timestamps?: boolean | undefined;
}

export interface ConverterEndOptions {
  /**
   * How the test binary exited; `null` if a signal ended it. This decides the last event.
   * Left out, the binary's own `PASS` or `FAIL` line decides.
   */
  exitCode?: number | null | undefined;
}

/**
 * Turns the output of one test binary into the events that `go tool test2json` gives, in constant memory.
 * For the output of `go test`, use {@link LogParser}.
 *
 * @example
 * const converter = new Converter({ package: 'example.com/cart' });
 * const events = converter.write('=== RUN   TestAdd\n');
 * events.push(...converter.end({ exitCode: 1 }));
 */
export class Converter {
  readonly #engine: ConverterEngine<TestEvent[]>;

  constructor(options: ConverterOptions = {}) {
    this.#engine = new ConverterEngine(options, asObjects);
  }

  /** Reads a chunk and returns the events that it completes. */
  write(chunk: Input): TestEvent[] {
    return flatten(this.#engine.write(chunk));
  }

  /** Returns the last events and releases the converter. */
  end(options: ConverterEndOptions = {}): TestEvent[] {
    return flatten(this.#engine.end(options));
  }

  /** Releases the converter without ending its stream. */
  [Symbol.dispose](): void {
    this.#engine.release();
  }
}

/** Converts the whole output of one test binary. See {@link Converter}. */
export function convert(input: Input, options: ConverterOptions & ConverterEndOptions = {}): TestEvent[] {
  checkInput(input);
  const engine = new ConverterEngine(options, asObjects);
  try {
    return flatten(engine.write(input), engine.end(options));
  } finally {
    engine.release();
  }
}
