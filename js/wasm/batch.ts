// Builds event objects from the packed batch that src/format/events/packed.rs describes.
import type { TestEvent } from '../events.js';
import { type BatchReader, decode, viewOutput } from './buffers.js';
import type { Core } from './embedded.js';

const ACTIONS = 'start run pause cont pass fail skip bench output attr artifacts build-output build-fail'.split(' ');
const OUTPUT_TYPES = ['', 'frame', 'error', 'error-continue'];
const OUTPUT_TYPE_SHIFT = 4;
const HAS_NEW_TIME = 1 << 6;
const HAS_NEW_PACKAGE = 1 << 7;
const HAS_NEW_TEST = 1 << 8;
const HAS_NEW_SOURCE = 1 << 9;
const HAS_OUTPUT = 1 << 10;
const HAS_ELAPSED = 1 << 11;
const IS_JSON = 1 << 12;

function readEvents(core: Core): TestEvent[] {
  const wordCount = core.wordsLength();
  if (wordCount === 0) return [];
  const text = decode(viewOutput(core));
  const words = new DataView(core.memory.buffer, core.wordsAddress(), wordCount * 4);
  const events: unknown[] = [];
  let [time, packageName, test, source] = ['', '', '', ''];
  let at = 0;
  let textAt = 0;
  const nextText = (): string => {
    const start = textAt;
    textAt = words.getUint32(at, true);
    at += 4;
    return text.slice(start, textAt);
  };
  while (at < wordCount * 4) {
    const header = words.getUint32(at, true);
    at += 4;
    if (header & IS_JSON) {
      events.push(JSON.parse(nextText()));
      continue;
    }
    if (header & HAS_NEW_TIME) time = nextText();
    if (header & HAS_NEW_PACKAGE) packageName = nextText();
    if (header & HAS_NEW_TEST) test = nextText();
    if (header & HAS_NEW_SOURCE) source = nextText();
    const Action = ACTIONS[header & 15];
    const event: Record<string, unknown> = time ? { Time: time, Action } : { Action };
    if (packageName) event.Package = packageName;
    if (test) event.Test = test;
    if (header & HAS_OUTPUT) event.Output = nextText();
    if (header & HAS_ELAPSED) {
      event.Elapsed = words.getFloat64(at, true);
      at += 8;
    }
    const outputType = OUTPUT_TYPES[(header >> OUTPUT_TYPE_SHIFT) & 3];
    if (outputType) event.OutputType = outputType;
    if (source) event.Source = source;
    events.push(event);
  }
  return events as TestEvent[];
}

export const asObjects: BatchReader<TestEvent[]> = { ndjson: false, read: readEvents };

export function flatten(...sequences: Iterable<TestEvent[]>[]): TestEvent[] {
  let all: TestEvent[] = [];
  for (const batches of sequences) {
    for (const batch of batches) {
      if (all.length === 0) all = batch;
      else for (const event of batch) all.push(event);
    }
  }
  return all;
}

/** A parser as streams and commands drive it: one batch at a time, so that they can wait for their reader. */
export interface Engine<Batch> {
  write(chunk: Uint8Array | string): Iterable<Batch>;
  end(): Iterable<Batch>;
  release(): void;
}
