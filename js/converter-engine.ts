import { checkOptions } from './check.js';
import type { ConverterEndOptions, ConverterOptions } from './converter.js';
import type { Input } from './events.js';
import type { Engine } from './wasm/batch.js';
import { type BatchReader, putInput, Slicer } from './wasm/buffers.js';
import type { Core } from './wasm/embedded.js';
import { Handle } from './wasm/handle.js';

type CoreConverter = InstanceType<Core['CoreConverter']>;

/** RFC 3339 in the local zone with no trailing zeros, as Go writes times. */
function localTime(now: Date): string {
  const offsetMinutes = -now.getTimezoneOffset();
  const clock = new Date(now.getTime() + offsetMinutes * 60_000).toISOString().replace(/\.?0*Z$/, '');
  const offset = new Date(Math.abs(offsetMinutes) * 60_000).toISOString().slice(11, 16);
  return clock + (offsetMinutes === 0 ? 'Z' : `${offsetMinutes < 0 ? '-' : '+'}${offset}`);
}

/** Drives the core's converter, and supplies the clock that it lacks. */
export class ConverterEngine<Batch> implements Engine<Batch> {
  readonly #handle: Handle<CoreConverter>;
  readonly #reader: BatchReader<Batch>;
  readonly #slicer = new Slicer();
  readonly #startedAt: number | undefined;

  constructor(options: ConverterOptions, reader: BatchReader<Batch>) {
    const given = checkOptions(options, { package: 'string', timestamps: 'boolean' });
    this.#reader = reader;
    this.#handle = new Handle('Converter', (core) => new core.CoreConverter(given.package ?? '', reader.ndjson));
    this.#startedAt = given.timestamps ? Date.now() : undefined;
  }

  *write(chunk: Input): Generator<Batch> {
    this.#handle.assertLive();
    for (const slice of this.#slicer.slices(chunk)) yield this.#convert(slice);
    // Even an empty write yields the start event.
    if (chunk.length === 0) yield this.#convert(new Uint8Array());
  }

  *end(options: ConverterEndOptions = {}): Generator<Batch> {
    const { exitCode } = checkOptions(options, { exitCode: 'number' });
    // Node gives null for a process that a signal ended.
    const succeeded = options.exitCode === undefined ? undefined : exitCode === 0;
    const elapsed = this.#startedAt === undefined ? undefined : Math.max(Date.now() - this.#startedAt, 0) / 1000;
    try {
      for (const slice of this.#slicer.end()) yield this.#convert(slice);
      yield this.#step((converter) => converter.end(succeeded, elapsed));
    } finally {
      this.release();
    }
  }

  release(): void {
    this.#handle.release();
  }

  #convert(slice: Uint8Array): Batch {
    return this.#step((converter, core) => converter.write(putInput(core, slice)));
  }

  #step(work: (converter: CoreConverter, core: Core) => void): Batch {
    return this.#handle.use((converter, core) => {
      if (this.#startedAt !== undefined) converter.setTime(localTime(new Date()));
      work(converter, core);
      return this.#reader.read(core);
    });
  }
}
