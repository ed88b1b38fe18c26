// One pipe for a child's stdout and stderr. Node would make two, and the order between them would be lost.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { connect, createServer, Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';

export interface MergedPipe {
  reader: Socket;
  writer: number | Socket;
  /** Closes our copy of the writing end, so that the reader ends when the child's copies do. */
  closeWriter(): void;
}

/** A true pipe, which unlike a socket lets the child open /dev/stdout. Only Linux reports its end reliably. */
function openFifo(path: string): MergedPipe | undefined {
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH}` };
  if (process.platform !== 'linux' || spawnSync('mkfifo', [path], { env }).status !== 0) return undefined;
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const writer = openSync(path, constants.O_WRONLY);
  return { reader: new Socket({ fd, readable: true, writable: false }), writer, closeWriter: () => closeSync(writer) };
}

async function openSocketPair(path: string): Promise<MergedPipe> {
  const server = createServer().listen(path);
  try {
    await once(server, 'listening');
    const writer = connect(path);
    const [[reader]] = await Promise.all([once(server, 'connection'), once(writer, 'connect')]);
    return { reader, writer, closeWriter: () => writer.destroy() };
  } finally {
    server.close();
  }
}

export async function openMergedPipe(): Promise<MergedPipe> {
  const folder = mkdtempSync(join(tmpdir(), 'gotestlog-'));
  const path = process.platform === 'win32' ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, 'output');
  try {
    return openFifo(path) ?? (await openSocketPair(path));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
