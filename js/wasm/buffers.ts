// Moves bytes in and out of the buffers of src/wasm/buffers.rs.
import { checkInput } from '../check.js';
import type { Input } from '../events.js';
import type { Core } from './embedded.js';

/** Small enough that input and output stay in the processor's cache. */
export const SLICE_BYTES = 64 * 1024;

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

/** Cuts chunks into slices of bytes. Text may be cut inside a surrogate pair, so half of one waits here. */
export class Slicer {
  #halfPair = '';

  *slices(chunk: Input): Generator<Uint8Array> {
    checkInput(chunk);
    if (typeof chunk !== 'string') {
      if (chunk.length > 0) yield* this.end();
      for (let at = 0; at < chunk.length; at += SLICE_BYTES) yield chunk.subarray(at, at + SLICE_BYTES);
      return;
    }
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      const text = this.#halfPair + chunk.slice(at, at + SLICE_BYTES);
      const whole = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.length - 1 : text.length;
      this.#halfPair = text.slice(whole);
      yield encode(text.slice(0, whole));
    }
  }

  *end(): Generator<Uint8Array> {
    const text = this.#halfPair;
    this.#halfPair = '';
    if (text) yield encode(text);
  }
}

export function encode(text: string): Uint8Array {
  encoder ??= new TextEncoder();
  return encoder.encode(text);
}

export function decode(bytes: Uint8Array): string {
  decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
  return decoder.decode(bytes);
}

/** Copies bytes into the input buffer, and returns their length. */
export function putInput(core: Core, bytes: Uint8Array): number {
  const address = core.inputAddress(bytes.length);
  new Uint8Array(core.memory.buffer, address, bytes.length).set(bytes);
  return bytes.length;
}

/** A view of the output buffer, good only until the next call into wasm. */
export function viewOutput(core: Core): Uint8Array {
  return new Uint8Array(core.memory.buffer, core.textAddress(), core.textLength());
}

/** How events leave the wasm, and what one batch of them becomes. */
export interface BatchReader<Batch> {
  ndjson: boolean;
  read(core: Core): Batch;
}

export const asNdjsonView: BatchReader<Uint8Array> = { ndjson: true, read: viewOutput };
