import { checkInput, checkOptions } from '../check.js';
import type { ParseOptions } from '../read-options.js';
import { type Piece, Unpacker } from './unpacker.js';

/** Part of a log, after any gzip or zip around it has been taken off. */
export interface UnpackedChunk {
  /** The log's name in a zip archive, or empty. A report's `logFile` is the archive's name, ` / `, and this. */
  file: string;
  bytes: Uint8Array;
}

/**
 * Gives the bytes that a report's line numbers refer to, for showing a packed log. The parsers unpack by
 * themselves, so they have no need of this. A damaged archive gives what it can.
 */
export async function* unpack(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: Pick<ParseOptions, 'maxUnpackedBytes'> = {},
): AsyncGenerator<UnpackedChunk> {
  const unpacker = new Unpacker(checkOptions(options, { maxUnpackedBytes: 'count' }).maxUnpackedBytes);
  let file = '';
  function* named(pieces: Iterable<Piece>): Generator<UnpackedChunk> {
    for (const piece of pieces) {
      if ('file' in piece) file = piece.file;
      else if (piece instanceof Uint8Array) yield { file, bytes: new Uint8Array(piece) };
    }
  }
  for await (const chunk of chunks) {
    checkInput(chunk);
    yield* named(unpacker.write(chunk));
  }
  yield* named(unpacker.end());
}
