// One pipe for a child's stdout and stderr. Node would make two, and the order between them would be lost.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { connect, createServer, Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';

/** A socket's whole path must fit in 104 bytes. */
const LONGEST_TEMPORARY_FOLDER_BYTES = 70;

export interface MergedPipe {
  reader: Readable;
  writer: number | Socket;
  /** Closes our copy of the writing end, so that the reader ends when the child's copies do. */
  closeWriter(): void;
}

/** The caller may have narrowed the PATH for its own command. */
const systemEnv = (): NodeJS.ProcessEnv => ({ PATH: `/usr/bin:/bin:${process.env.PATH}` });

/** Bun and Deno cannot wait on a descriptor that they did not make, so `cat` reads it for them. */
function readThroughCat(path: string): Readable {
  const fd = openSync(path, constants.O_RDONLY);
  const cat = spawn('cat', [], { env: systemEnv(), detached: true, stdio: [fd, 'pipe', 'ignore'] });
  const reader = cat.stdout as Readable;
  closeSync(fd);
  cat.on('error', (error) => reader.destroy(error));
  return reader.on('close', () => cat.kill());
}

/** A true pipe, which unlike a socket lets the child open /dev/stdout. Only Linux reports its end reliably. */
function openFifo(path: string): MergedPipe | undefined {
  if (process.platform !== 'linux' || spawnSync('mkfifo', [path], { env: systemEnv() }).status !== 0) return undefined;
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const writer = openSync(path, constants.O_WRONLY);
  const isNode = !process.versions.bun && !process.versions.deno;
  if (!isNode) closeSync(fd);
  const reader = isNode ? new Socket({ fd, readable: true, writable: false }) : readThroughCat(path);
  return { reader, writer, closeWriter: () => closeSync(writer) };
}

async function openSocketPair(path: string): Promise<MergedPipe> {
  const server = createServer().listen(path);
  try {
    await once(server, 'listening');
    // On Windows a socket's handle is asynchronous, which programs do not expect of their stdout.
    const writer = process.platform === 'win32' ? openSync(path, constants.O_WRONLY) : connect(path);
    const isDescriptor = typeof writer === 'number';
    const [[reader]] = await Promise.all([once(server, 'connection'), isDescriptor || once(writer, 'connect')]);
    return { reader, writer, closeWriter: () => (isDescriptor ? closeSync(writer) : writer.destroy()) };
  } finally {
    server.close();
  }
}

/** The pipe has a name only while it is being opened, so any folder will do when TMPDIR does not. */
function makePrivateFolder(): string {
  const parents = [...new Set([tmpdir(), '/tmp', '/var/tmp', '/dev/shm'])];
  for (const parent of parents.filter((path) => Buffer.byteLength(path) <= LONGEST_TEMPORARY_FOLDER_BYTES)) {
    try {
      return mkdtempSync(join(parent, 'gotestlog-'));
    } catch {
      // It is missing or read-only.
    }
  }
  const advice = 'set TMPDIR to a folder with a short path that can be written';
  throw new Error(`gotestlog: cannot make a pipe in ${parents.join(', ')}; ${advice}`);
}

export async function openMergedPipe(): Promise<MergedPipe> {
  if (process.platform === 'win32') return openSocketPair(`\\\\.\\pipe\\gotestlog-${crypto.randomUUID()}`);
  const folder = makePrivateFolder();
  const path = join(folder, 'output');
  try {
    return openFifo(path) ?? (await openSocketPair(path));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
