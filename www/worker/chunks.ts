// Reading blobs and responses piece by piece. Each wait lets the worker hear from the page.
import type { Input } from '../protocol.js';

const CHUNK_BYTES = 2 ** 20;
const SPILL_BYTES = 8 * 2 ** 20;

export async function* chunksOf(blob: Blob): AsyncGenerator<Uint8Array> {
  const readAt = (at: number): Promise<ArrayBuffer> => blob.slice(at, at + CHUNK_BYTES).arrayBuffer();
  let next = readAt(0);
  for (let at = 0; at < blob.size; at += CHUNK_BYTES) {
    const chunk = await next;
    // The browser reads ahead while the caller works. A failure is met at the await above, if ever.
    next = readAt(at + CHUNK_BYTES);
    next.catch(() => {});
    yield new Uint8Array(chunk);
  }
}

/** Gathers bytes into a blob, which the browser may keep on disk. */
export class BlobWriter {
  readonly #blobs: Blob[] = [];
  #pending: BlobPart[] = [];
  #pendingLength = 0;

  write(part: Uint8Array | string): void {
    this.#pending.push(part as BlobPart);
    this.#pendingLength += part.length;
    if (this.#pendingLength < SPILL_BYTES) return;
    this.#blobs.push(new Blob(this.#pending));
    this.#pending = [];
    this.#pendingLength = 0;
  }

  toBlob(): Blob {
    return new Blob([...this.#blobs, ...this.#pending]);
  }
}

/** The pieces may share a buffer. */
export async function blobOf(pieces: AsyncIterable<Uint8Array>): Promise<Blob> {
  const writer = new BlobWriter();
  for await (const piece of pieces) writer.write(piece.slice());
  return writer.toBlob();
}

/** The file has gone or changed, or the server has. */
export class UnreadableError extends Error {}

/** One input. What comes from a URL is kept as it passes, for the raw view. */
export class InputFile {
  readonly name: string;
  /** Whether reading found it to be a gzip or a zip. */
  isPacked = false;
  readonly #input: Input;
  #copy = new BlobWriter();

  constructor(input: Input, name: string) {
    this.#input = input;
    this.name = name;
  }

  get size(): number | undefined {
    return 'blob' in this.#input ? this.#input.blob.size : this.#input.size;
  }

  get blob(): Blob {
    return 'blob' in this.#input ? this.#input.blob : this.#copy.toBlob();
  }

  async *chunks(signal: AbortSignal): AsyncGenerator<Uint8Array> {
    this.#copy = new BlobWriter();
    try {
      yield* 'blob' in this.#input ? chunksOf(this.#input.blob) : this.#download(this.#input.url, signal);
    } catch (error) {
      throw new UnreadableError((error as Error).message);
    }
  }

  async *#download(url: string, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const response = await fetch(url, { signal });
    if (!response.ok || !response.body) throw new Error(await response.text());
    const reader = response.body.getReader();
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      this.#copy.write(piece.value);
      yield piece.value;
    }
  }
}
