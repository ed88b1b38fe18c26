// Blocking reads and writes for the commands: faster than streams, and backpressure comes free.
import { readSync, writeSync } from 'node:fs';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const READ_BYTES = 64 * 1024;

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Whether whoever read our output has gone, as `head` does. */
export function isClosedPipe(error: unknown): boolean {
  return ['EPIPE', 'ECONNRESET', 'EOF'].includes(errorCode(error) ?? '');
}

/** Another process may have made a shared descriptor non-blocking. */
function retrying(operation: () => number): number {
  for (let pauseMs = 0.1; ; pauseMs = Math.min(pauseMs * 2, 20)) {
    try {
      return operation();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN' && errorCode(error) !== 'EINTR') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
}

/** A Windows console takes bytes to be in its code page, which garbles ✓ and │. Node's streams give it UTF-16. */
function windowsConsole(fd: number): NodeJS.WriteStream | undefined {
  if (process.platform !== 'win32' || (fd !== STDOUT && fd !== STDERR)) return undefined;
  if (!require('node:tty').isatty(fd)) return undefined;
  return fd === STDOUT ? process.stdout : process.stderr;
}

export function writeAll(fd: number, data: Uint8Array | string): void {
  const terminal = windowsConsole(fd);
  if (terminal) {
    // A copy, since the caller may use its buffer again.
    terminal.write(Buffer.from(data));
    return;
  }
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let at = 0; at < bytes.length; ) at += retrying(() => writeSync(fd, bytes, at));
}

/** The descriptor's bytes. Each chunk is overwritten by the next. */
export function* readChunks(fd: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(READ_BYTES);
  for (;;) {
    let length = 0;
    try {
      length = retrying(() => readSync(fd, buffer));
    } catch (error) {
      // This is how Windows ends a pipe.
      if (errorCode(error) !== 'EOF') throw error;
    }
    if (length === 0) return;
    yield buffer.subarray(0, length);
  }
}
