import { Transform, type TransformCallback } from 'node:stream';
import {
  asNdjsonView,
  asObjects,
  type BatchReader,
  ConverterEngine,
  type ConverterOptions,
  checkOptions,
  type Engine,
  eventPlan,
  Session,
} from '../core.js';
import type { ParseOptions } from '../read-options.js';

export interface TransformOptions {
  /** What the stream gives: event objects (the default), or bytes with one JSON event a line. */
  output?: 'objects' | 'ndjson' | undefined;
}

const asNdjsonBuffers: BatchReader<Buffer[]> = {
  ndjson: true,
  read: (core) => {
    const view = asNdjsonView.read(core);
    return view.length > 0 ? [Buffer.from(view)] : [];
  },
};

/** Stops between batches while the reader is behind, since one chunk can complete a great many events. */
class EventTransform extends Transform {
  readonly #engine: Engine<unknown[]>;
  #paused: (() => void) | undefined;

  constructor(options: TransformOptions, create: (reader: BatchReader<unknown[]>) => Engine<unknown[]>) {
    const ndjson = checkOptions(options, { output: ['objects', 'ndjson'] }).output === 'ndjson';
    super({ readableObjectMode: !ndjson, decodeStrings: false });
    this.#engine = create(ndjson ? asNdjsonBuffers : asObjects);
  }

  override _transform(chunk: Buffer | string, encoding: BufferEncoding, done: TransformCallback): void {
    const input = typeof chunk === 'string' && !/^utf-?8$/i.test(encoding) ? Buffer.from(chunk, encoding) : chunk;
    this.#forward(this.#engine.write(input)[Symbol.iterator](), done);
  }

  override _flush(done: TransformCallback): void {
    this.#forward(this.#engine.end()[Symbol.iterator](), done);
  }

  override _read(size: number): void {
    const resume = this.#paused;
    this.#paused = undefined;
    resume?.();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#paused = undefined;
    this.#engine.release();
    done(error);
  }

  #forward(batches: Iterator<unknown[]>, done: TransformCallback): void {
    while (!this.destroyed) {
      let next: IteratorResult<unknown[]>;
      try {
        next = batches.next();
      } catch (error) {
        done(error as Error);
        return;
      }
      if (next.done) {
        done();
        return;
      }
      let wanted = true;
      for (const item of next.value) wanted = this.push(item);
      if (!wanted) {
        this.#paused = () => this.#forward(batches, done);
        return;
      }
    }
  }
}

/** A Node stream from one test binary's output to the events of `go tool test2json`. */
export function createConverter(options: ConverterOptions & TransformOptions = {}): Transform {
  return new EventTransform(options, (reader) => new ConverterEngine(options, reader));
}

/**
 * A Node stream from any `go test` log to the events of `go test -json`. Before it ends, it emits a `note` event
 * for each thing that it noticed.
 *
 * @example
 * await pipeline(process.stdin, createLogParser({ output: 'ndjson' }), process.stdout);
 */
export function createLogParser(options: ParseOptions & TransformOptions = {}): Transform {
  const stream: Transform = new EventTransform(options, (reader) => {
    const session = new Session(options, eventPlan('log parser', reader));
    return {
      write: (chunk) => session.write(chunk),
      release: () => session.release(),
      *end() {
        yield* session.end();
        for (const note of session.notes) stream.emit('note', note);
      },
    };
  });
  return stream;
}
