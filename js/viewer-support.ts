// What the viewer needs of the core beyond the public API. None of it is exported from the package, so it may change.

import type { ParseOptions, ReportOptions } from './read-options.js';
import { type ReportChange, reportSession, takeChanges } from './report-builder.js';
import { type ReportIndex, type TestListing, toIndex } from './report-index.js';
import { eventPlan, Session } from './session.js';
import { asNdjsonView } from './wasm/buffers.js';
import type { Core } from './wasm/embedded.js';
import { Handle } from './wasm/handle.js';
import { receiveJson } from './wasm/host.js';
import { currentCore, guarded } from './wasm/instance.js';

export interface UnwrappedLine {
  /** What a CI system or a paste put before the text. */
  prefix: string;
  text: string;
  /** Milliseconds since 1970, if the prefix has a full timestamp. */
  time?: number;
  /** The job or container that the prefix names, or empty. */
  source: string;
}

/** A file that was read as a log, and so was neither a stored report nor something other than text. */
export interface ReadLog {
  /** As in a package's `logFile`, or empty. */
  name: string;
  isUtf16: boolean;
  hasPrefixes: boolean;
  /** Whether the prefixes name several jobs or containers. */
  hasSources: boolean;
  /** These two take consecutive lines that each end in `\n`, and the number of the first, from 1. */
  takeApart(lines: string, firstLine: number): UnwrappedLine[];
  withoutPrefixes(lines: string, firstLine: number): string;
}

type Facts = Omit<ReadLog, 'takeApart' | 'withoutPrefixes'>;

function logsOf(files: Handle<Core['CoreLogFiles']['prototype']>): ReadLog[] {
  const list = files.use((all) => receiveJson<Facts[]>((host) => all.list(host)));
  return list.map((facts, file) => ({
    ...facts,
    takeApart: (lines, first) => files.use((all) => receiveJson((host) => all.takeApart(file, first, lines, host))),
    withoutPrefixes: (lines, first) => files.use((all) => all.withoutPrefixes(file, first, lines)),
  }));
}

/** Like `ReportBuilder`, but it works in steps between which a worker can answer, and goes on after a bad file. */
export class SteppedBuilder {
  readonly session: Session<undefined>;

  constructor(options: ReportOptions) {
    this.session = reportSession('SteppedBuilder', options);
  }

  /** Makes a report incomplete if it has some shards of a run and not all. */
  expectAllShards(): void {
    this.session.handle.use((session) => session.expectAllShards());
  }

  changes(tests: TestListing): ReportChange[] {
    return takeChanges(this.session, { tests });
  }

  /** Every file must have been ended or abandoned. */
  end(): { index: ReportIndex; logs: ReadLog[] } {
    const { handle } = this.session;
    const logs = logsOf(new Handle('ReadLog', () => handle.use((session) => session.takeLogFiles()), handle.core));
    return { index: toIndex(this.session.finish('ReportIndex')), logs };
  }
}

/** The bytes of `--format events` for these files. Each piece is good only until the next is asked for. */
export async function* eventsOf(
  files: { name: string; chunks: AsyncIterable<Uint8Array> }[],
  options: ParseOptions,
): AsyncGenerator<Uint8Array> {
  const session = new Session(options, eventPlan('export', asNdjsonView));
  try {
    for (const { name, chunks } of files) {
      if (files.length > 1) session.startFile(name);
      for await (const chunk of chunks) yield* session.write(chunk);
      yield* session.endFile();
    }
    yield* session.endStreams();
  } finally {
    session.release();
  }
}

/** A file in UTF-8, decoded as it was for the report so that their line numbers agree. */
export async function* decodeLog(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const decoder = new Handle('decoder', (core) => new core.CoreDecoder());
  try {
    for await (const chunk of chunks) yield decoder.use((each) => each.decode(chunk, false));
    yield decoder.use((each) => each.decode(new Uint8Array(), true));
  } finally {
    decoder.release();
  }
}

/** One character for each line of the text: `-` or `+` where it is part of a diff, and otherwise a space. */
export function diffSigns(text: string): string {
  return guarded(currentCore(), (core) => core.diffSigns(text));
}
