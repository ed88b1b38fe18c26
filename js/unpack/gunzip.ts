// Streaming gzip. The platforms' own decompressors are asynchronous, and `write` must not be.
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from 'pako';
import { SLICE_BYTES } from '../wasm/buffers.js';

const GZIP_WINDOW_BITS = 15 + 16;

export class Gunzip {
  /** Why nothing more can be unpacked. */
  damage: string | undefined;
  /** Whether the input so far ends with a whole member. */
  isWhole = false;
  readonly #stream = new ZStream();
  readonly #output = new Uint8Array(SLICE_BYTES);

  constructor() {
    zlibInflateInit2(this.#stream, GZIP_WINDOW_BITS);
  }

  /** Each piece is overwritten by the next. */
  *write(input: Uint8Array): Generator<Uint8Array> {
    const stream = Object.assign(this.#stream, { input, next_in: 0, avail_in: input.length });
    while (!this.damage) {
      if (this.isWhole) {
        // Another member may follow, or padding.
        for (; stream.avail_in > 0 && input[stream.next_in] === 0; stream.avail_in--) stream.next_in++;
        if (stream.avail_in === 0) return;
        zlibInflateReset(stream);
      }
      Object.assign(stream, { output: this.#output, next_out: 0, avail_out: SLICE_BYTES });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      this.isWhole = status === Z_STREAM_END;
      if (!this.isWhole && status !== Z_OK && status !== Z_BUF_ERROR) this.damage = stream.msg || 'bad data';
      if (stream.next_out > 0) yield this.#output.subarray(0, stream.next_out);
      if (stream.avail_in === 0 && stream.avail_out > 0) return;
    }
  }
}
