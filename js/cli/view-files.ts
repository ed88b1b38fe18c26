// The logs that `gotestlog view` hands to the page.
import { EventEmitter, once } from 'node:events';
import { accessSync, constants, createReadStream, fstatSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { fileError } from '../node/file-errors.js';

export interface ServedFile {
  name: string;
  /** Unknown for a pipe. */
  size(): number | undefined;
  /** From the start, each time. */
  read(): AsyncIterable<Uint8Array>;
  close(): void;
}

/** Whether a log may come from this descriptor: it is not a terminal, /dev/null or closed. */
export function isPiped(fd: number): boolean {
  try {
    return !fstatSync(fd).isCharacterDevice();
  } catch {
    return false;
  }
}

/** A pipe can be read only once, so it is kept for reloads. A reader that catches up waits for more. */
function keptPipe(name: string, pipe: Readable): ServedFile {
  const chunks: Uint8Array[] = [];
  const news = new EventEmitter().setMaxListeners(0);
  pipe.on('data', (chunk: Uint8Array) => chunks.push(chunk));
  for (const event of ['data', 'end', 'error']) pipe.on(event, () => news.emit('change'));
  return {
    name,
    size: () => undefined,
    async *read() {
      for (let at = 0; at < chunks.length || !pipe.readableEnded; ) {
        if (at < chunks.length) yield chunks[at++] as Uint8Array;
        else if (pipe.errored) throw pipe.errored;
        else await once(news, 'change');
      }
    },
    close: () => pipe.destroy(),
  };
}

export function servedFile(path: string): ServedFile {
  if (path === '-') return keptPipe('stdin', process.stdin);
  try {
    accessSync(path, constants.R_OK);
  } catch (cause) {
    throw fileError('read', path, cause);
  }
  if (!statSync(path).isFile()) return keptPipe(path, createReadStream(path));
  return {
    name: path,
    size() {
      try {
        return statSync(path).size;
      } catch {
        // The page says so when it asks for the file.
        return undefined;
      }
    },
    read: () => createReadStream(path, { highWaterMark: 2 ** 20 }),
    close() {},
  };
}
