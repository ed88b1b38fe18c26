// Drives one reading session of the core. Every parser, stream and command is a thin layer over this.
import type { Checkout } from './checkout.js';
import type { Input } from './events.js';
import { checkReportOptions, type ReportOptions } from './read-options.js';
import { StoredReport } from './stored-report.js';
import { joinNames, LimitError, type Piece, Unpacker } from './unpack/unpacker.js';
import type { Engine } from './wasm/batch.js';
import { type BatchReader, putInput, Slicer } from './wasm/buffers.js';
import type { Core } from './wasm/embedded.js';
import { Handle } from './wasm/handle.js';
import { finite, receiveJson } from './wasm/host.js';

export type CoreSession = InstanceType<Core['CoreSession']>;

/** The file is not a log or a report that can be read. The session can go on with another. */
export class RefusalError extends Error {}

export interface SessionPlan<Batch> {
  /** The public class, for messages. */
  owner: string;
  /** `verdict` builds a report that forgets passing tests. */
  report: 'none' | 'verdict' | 'full';
  streams: readonly string[];
  /** Takes what the streams have written since the last call. */
  collect(session: CoreSession, core: Core): Batch;
}

export function eventPlan<Batch>(owner: string, reader: BatchReader<Batch>): SessionPlan<Batch> {
  const collect = (session: CoreSession, core: Core): Batch => {
    session.expose(0);
    return reader.read(core);
  };
  return { owner, report: 'none', streams: [reader.ndjson ? 'events' : 'packed'], collect };
}

export class Session<Batch> implements Engine<Batch> {
  readonly handle: Handle<CoreSession>;
  /** Why archives stopped early. */
  readonly damages: string[] = [];
  readonly #plan: SessionPlan<Batch>;
  readonly #maxUnpackedBytes: number | undefined;
  readonly #checkout: Checkout | undefined;
  readonly #slicer = new Slicer();
  #unpacker: Unpacker;
  /** The name of the file being read, once the caller has given one. */
  #fileName: string | undefined;
  #inArchive = false;
  #lastNotes: string[] | undefined;

  constructor(options: ReportOptions, plan: SessionPlan<Batch>) {
    const { checkout, ...given } = finite(checkReportOptions(options));
    const detail = plan.report === 'none' ? undefined : plan.report;
    this.#plan = plan;
    this.#checkout = checkout;
    this.#maxUnpackedBytes = given.maxUnpackedBytes;
    this.#unpacker = new Unpacker(given.maxUnpackedBytes);
    this.handle = new Handle(plan.owner, (core) => new core.CoreSession(given, detail, plan.streams));
  }

  get notes(): string[] {
    return this.#lastNotes ?? this.handle.use((session) => receiveJson<string[]>((host) => session.notes(host)));
  }

  /** That of the file being read. */
  get unpacker(): Pick<Unpacker, 'isPacked' | 'waitingBytes'> {
    return this.#unpacker;
  }

  *write(chunk: Input): Generator<Batch> {
    this.handle.assertLive();
    for (const slice of this.#slicer.slices(chunk)) yield* this.#read(this.#unpacker.write(slice));
  }

  /** Starts one of several files. The one before must have been ended. */
  startFile(name: string): void {
    this.#fileName = name;
    this.handle.use((session) => session.nameFile(name));
  }

  *endFile(): Generator<Batch> {
    for (const slice of this.#slicer.end()) yield* this.#read(this.#unpacker.write(slice));
    yield* this.#read(this.#unpacker.end());
    yield* this.step((session) => session.endFile());
    const name = this.#fileName;
    if (name !== undefined) this.handle.use((session) => session.endInput(name));
    this.#forgetFile();
  }

  /** Gives up on the file being read, and keeps the report from passing. */
  *abandonFile(reason: string): Generator<Batch> {
    this.#forgetFile();
    this.handle.use((session) => session.cutShort(reason.replace('gotestlog: ', '')));
    yield* this.#drain();
  }

  *endStreams(coverProfile = ''): Generator<Batch> {
    this.handle.use((session) => session.endStreams(coverProfile));
    yield* this.#drain();
  }

  *end(): Generator<Batch> {
    try {
      yield* this.endFile();
      yield* this.endStreams();
    } finally {
      this.release();
    }
  }

  /** The report, which ends the session. */
  finish(owner: string): StoredReport {
    try {
      return this.#report(owner, (session) => session.finish());
    } finally {
      this.release();
    }
  }

  snapshot(): StoredReport {
    return this.#report(this.#plan.owner, (session) => session.snapshot());
  }

  release(): void {
    if (this.handle.isLive && this.#plan.report === 'none') this.#lastNotes = this.notes;
    this.handle.release();
  }

  /** Does something in the core, then gives what came of it. Events come first, so that an error loses none. */
  *step(work: (session: CoreSession, core: Core) => void): Generator<Batch> {
    let refusal: Error | undefined;
    try {
      this.handle.use(work);
    } catch (error) {
      const { name, message } = error as Error;
      if (name === 'Limit') refusal = new LimitError(`gotestlog: ${message}`);
      else if (name !== 'NotText' && name !== 'BadReport') throw error;
      // In an archive, a file that is not text is no fault.
      else if (name === 'BadReport' || !this.#inArchive) refusal = new RefusalError(`gotestlog: ${message}`);
    }
    yield* this.#drain();
    if (refusal) throw refusal;
  }

  #report(owner: string, make: (session: CoreSession) => ReturnType<CoreSession['finish']>): StoredReport {
    const report = new StoredReport(new Handle(owner, () => this.handle.use(make), this.handle.core));
    try {
      if (this.#checkout) report.useCheckout(() => this.#checkout);
    } catch (error) {
      report.release();
      throw error;
    }
    return report;
  }

  #forgetFile(): void {
    this.#unpacker = new Unpacker(this.#maxUnpackedBytes);
    this.#fileName = undefined;
    this.#inArchive = false;
  }

  *#drain(): Generator<Batch> {
    for (let more = true; more; ) {
      yield this.handle.use((session, core) => {
        more = session.pump();
        return this.#plan.collect(session, core);
      });
    }
  }

  *#read(pieces: Iterable<Piece>): Generator<Batch> {
    for (const piece of pieces) {
      if ('file' in piece) {
        yield* this.step((session) => session.endFile());
        this.handle.use((session) => session.nameFile(joinNames(this.#fileName ?? '', piece.file)));
        this.#inArchive = true;
      } else if ('endsInput' in piece) {
        yield* this.step((session) => session.endFile());
        this.handle.use((session) => session.endPackedInput());
      } else if ('damage' in piece) {
        this.damages.push(piece.damage);
        yield* this.step((session) => session.cutShort(piece.damage));
      } else {
        yield* this.step((session, core) => session.write(putInput(core, piece)));
      }
    }
  }
}

export function exhaust(batches: Iterable<unknown>): void {
  for (const _ of batches);
}
