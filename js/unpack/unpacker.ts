// Recognises gzip and zip by their first bytes and unpacks them. Anything else passes through.
import { Allowance } from './allowance.js';
import { Gunzip } from './gunzip.js';
import { listZip, type ZipEntry } from './zip.js';
import { groupLogs, needsResults, OPENING_BYTES, type ZipLog } from './zip-logs.js';

export { LimitError } from './allowance.js';

/**
 * Text, which the next piece may overwrite; the start of a file in an archive; the end of one that must have had
 * results; or the reason that text stops.
 */
export type Piece = Uint8Array | { file: string } | { endsInput: true } | { damage: string };

const GZIP_HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3];
const GZIP_MAGIC = GZIP_HEADER.slice(0, 3);
const ZIP_MAGIC = [0x50, 0x4b, 3, 4];
const [STORED, DEFLATED] = [0, 8];
const LONGEST_BLOCK_BYTES = 0xffff;

export function joinNames(outer: string, inner: string): string {
  return outer && inner ? `${outer} / ${inner}` : outer || inner;
}

function concat(parts: Uint8Array[]): Uint8Array {
  const all = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

/** The parts of a gzip with the entry's data and checksum. Unpacking that checks the entry too. */
function* asGzip({ method, data, check }: ZipEntry): Generator<Uint8Array> {
  yield Uint8Array.from(GZIP_HEADER);
  if (method === DEFLATED && data.length > 0) {
    for (let at = 0; at < data.length; at += LONGEST_BLOCK_BYTES) yield data.subarray(at, at + LONGEST_BLOCK_BYTES);
  } else {
    // Deflate has blocks that are not packed: a mark for the last, the length and its complement, and the bytes.
    for (let at = 0; at <= data.length; at += LONGEST_BLOCK_BYTES) {
      const block = data.subarray(at, at + LONGEST_BLOCK_BYTES);
      const { length } = block;
      yield Uint8Array.of(length < LONGEST_BLOCK_BYTES ? 1 : 0, length, length >> 8, ~length, ~length >> 8);
      yield block;
    }
  }
  if (check) yield check;
}

export class Unpacker {
  readonly #allowance: Allowance;
  readonly #depth: number;
  #kind: 'undecided' | 'plain' | 'gzip' | 'zip' = 'undecided';
  /** The first bytes while undecided; all of a zip, whose directory comes last. */
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  /** How many packed bytes the logs in a zip have, and how many of those have been unpacked. */
  readonly #zipProgress = { total: 0, done: 0 };
  #gunzip: Gunzip | undefined;
  #inner: Unpacker | undefined;

  constructor(limit: number | Allowance | undefined, depth = 0) {
    this.#allowance = limit instanceof Allowance ? limit : new Allowance(limit);
    this.#depth = depth;
  }

  get isPacked(): boolean {
    return this.#kind === 'gzip' || this.#kind === 'zip';
  }

  /** About how many of the bytes written have yet to be unpacked. A zip waits whole for its end. */
  get waitingBytes(): number {
    const { total, done } = this.#zipProgress;
    return total > 0 ? this.#heldBytes * Math.max(1 - done / total, 0) : this.#heldBytes;
  }

  *write(chunk: Uint8Array): Generator<Piece> {
    const bytes = this.#kind === 'undecided' ? this.#decide(chunk) : chunk;
    if (this.#kind === 'plain') {
      yield bytes;
    } else if (this.#kind === 'gzip') {
      this.#gunzip ??= new Gunzip();
      this.#inner ??= new Unpacker(this.#allowance, this.#depth + 1);
      for (const text of this.#gunzip.write(bytes)) yield* this.#pass(text, this.#inner);
    } else {
      this.#heldBytes += bytes.length;
      this.#allowance.checkZip(this.#heldBytes, this.#depth);
      // A copy, since the caller may use its buffer again.
      this.#held.push(new Uint8Array(bytes));
    }
  }

  *end(): Generator<Piece> {
    const held = concat(this.#held.splice(0));
    if (this.#kind === 'zip') yield* this.#unzip(held);
    else if (held.length > 0) yield held;
    yield* this.#inner?.end() ?? [];
    if (this.#gunzip?.damage) yield { damage: `The gzip data is damaged (${this.#gunzip.damage}).` };
    else if (this.#gunzip?.isWhole === false) yield { damage: 'The gzip data is cut off.' };
  }

  #decide(chunk: Uint8Array): Uint8Array {
    const bytes = this.#held.length > 0 ? concat([...this.#held.splice(0), chunk]) : chunk;
    const couldBe = (magic: number[]): boolean => magic.every((byte, at) => (bytes[at] ?? byte) === byte);
    if (!couldBe(GZIP_MAGIC) && !couldBe(ZIP_MAGIC)) this.#kind = 'plain';
    else if (bytes.length >= ZIP_MAGIC.length) this.#kind = couldBe(ZIP_MAGIC) ? 'zip' : 'gzip';
    if (this.isPacked) this.#allowance.checkDepth(this.#depth);
    return bytes;
  }

  *#pass(text: Uint8Array, inner: Unpacker): Generator<Piece> {
    this.#allowance.spend(text.length);
    yield* inner.write(text);
  }

  *#unzip(bytes: Uint8Array): Generator<Piece> {
    const { entries, isWhole } = listZip(bytes, this.#allowance);
    const logs = groupLogs(entries);
    for (const { parts } of logs) for (const { data } of parts) this.#zipProgress.total += data.length;
    for (const log of logs) yield* this.#log(log);
    if (!isWhole) yield { damage: 'The zip archive is cut off or damaged.' };
  }

  *#log(log: ZipLog): Generator<Piece> {
    const { file, parts } = log;
    const opening: number[] = [];
    let holdsFiles = false;
    yield { file };
    for (const part of parts) {
      let lastByte = 10;
      for (const piece of this.#entry(part)) {
        if (piece instanceof Uint8Array) {
          lastByte = piece.at(-1) ?? lastByte;
          opening.push(...piece.subarray(0, OPENING_BYTES - opening.length));
        }
        holdsFiles ||= 'file' in piece;
        yield 'file' in piece ? { file: joinNames(file, piece.file) } : piece;
      }
      if (parts.length > 1 && lastByte !== 10) yield Uint8Array.of(10);
    }
    if (!holdsFiles && needsResults(log, String.fromCharCode(...opening))) yield { endsInput: true };
  }

  *#entry(entry: ZipEntry): Generator<Piece> {
    const { name, method, encrypted, check } = entry;
    if (encrypted || (method !== STORED && method !== DEFLATED)) {
      yield { damage: `${name} in the zip archive is ${encrypted ? 'encrypted' : 'packed by an unknown method'}.` };
      return;
    }
    const inner = new Unpacker(this.#allowance, this.#depth + 1);
    const gunzip = new Gunzip();
    for (const part of asGzip(entry)) {
      for (const text of gunzip.write(part)) yield* this.#pass(text, inner);
      this.#zipProgress.done += part.length;
    }
    yield* inner.end();
    if (check && !gunzip.isWhole) yield { damage: `${name} in the zip archive is damaged.` };
  }
}
