// The files behind the raw view. Archives are unpacked, and lines counted, only when someone looks.
import { unpack } from 'gotestlog';
import type { Calls } from '../../protocol.js';
import type { Catalog } from '../catalog.js';
import { BlobWriter, chunksOf, type InputFile } from '../chunks.js';
import { LineIndex } from './line-index.js';
import { LogMarks } from './marks.js';
import { OpenLog } from './open-log.js';

interface LogFile {
  /** What the report gives as `logFile`. */
  key: string;
  name: string;
  blob: Blob;
  opened?: Promise<OpenLog>;
}

const SAMPLE_BYTES = 256;
const STORED_REPORT =
  /^\s*(\{\s*"(schemaVersion|status|counts|notes|packages)"|<!doctype html>.*id="gotestlog-report")/;

const startOf = async (blob: Blob): Promise<Uint8Array> =>
  new Uint8Array(await blob.slice(0, SAMPLE_BYTES).arrayBuffer());
const joinNames = (...names: string[]): string => names.filter(Boolean).join(' / ');

/** By the byte order mark, or else by the zeros that ASCII leaves in every other byte. */
function encodingOf(start: Uint8Array): string {
  const zerosAt = (parity: number): number => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if ((start[0] === 0xff && start[1] === 0xfe) || zerosAt(1) > start.length / 3) return 'utf-16le';
  if ((start[0] === 0xfe && start[1] === 0xff) || zerosAt(0) > start.length / 3) return 'utf-16be';
  return 'utf-8';
}

/** A stored report has line numbers, but of a log that is not here. */
async function isLog(blob: Blob): Promise<boolean> {
  const start = await startOf(blob);
  return !STORED_REPORT.test(new TextDecoder(encodingOf(start)).decode(start));
}

async function asUtf8(blob: Blob): Promise<Blob> {
  const encoding = encodingOf(await startOf(blob));
  if (encoding === 'utf-8') return blob;
  const decoder = new TextDecoder(encoding);
  const writer = new BlobWriter();
  for await (const chunk of chunksOf(blob)) writer.write(decoder.decode(chunk, { stream: true }));
  return writer.toBlob();
}

async function entriesOf(blob: Blob, maxUnpackedBytes: number | undefined): Promise<[name: string, blob: Blob][]> {
  const [first, second] = await startOf(blob);
  const mayBePacked = (first === 0x1f && second === 0x8b) || (first === 0x50 && second === 0x4b);
  if (!mayBePacked) return [['', blob]];
  const writers = new Map<string, BlobWriter>();
  for await (const { file, bytes } of unpack(chunksOf(blob), { maxUnpackedBytes })) {
    const writer = writers.get(file) ?? new BlobWriter();
    writers.set(file, writer);
    writer.write(bytes);
  }
  return Array.from(writers, ([name, writer]) => [name, writer.toBlob()]);
}

export class LogFiles {
  readonly #inputs: InputFile[];
  readonly #catalog: Catalog;
  readonly #maxUnpackedBytes: number | undefined;
  #files: Promise<LogFile[]> | undefined;

  constructor(inputs: InputFile[], catalog: Catalog, maxUnpackedBytes: number | undefined) {
    this.#inputs = inputs;
    this.#catalog = catalog;
    this.#maxUnpackedBytes = maxUnpackedBytes;
  }

  async hasLog(): Promise<boolean> {
    return (await this.#whichAreLogs()).includes(true);
  }

  async areAllLogs(): Promise<boolean> {
    return !(await this.#whichAreLogs()).includes(false);
  }

  async list(selection = this.#catalog.failures[0]): Promise<ReturnType<Calls['logFiles']>> {
    const files = (await this.#unpacked()).map(({ key, name }) => ({ key, name }));
    const position = selection && this.#catalog.positionOf(selection);
    const wanted = position === undefined ? undefined : this.#catalog.package(position).logFile;
    return { files, first: (files.find(({ key }) => key === wanted) ?? files[0])?.key };
  }

  async open(key: string): Promise<OpenLog> {
    const file = (await this.#unpacked()).find((each) => each.key === key);
    if (!file) throw new Error(`${key} is not among the open files`);
    file.opened ??= asUtf8(file.blob)
      .then(LineIndex.of)
      .then((index) => new OpenLog(index, new LogMarks(this.#catalog, key)));
    return file.opened;
  }

  /** A file that cannot be read was reported while loading. */
  #whichAreLogs(): Promise<boolean[]> {
    return Promise.all(this.#inputs.map((input) => isLog(input.blob).catch(() => false)));
  }

  #unpacked(): Promise<LogFile[]> {
    this.#files ??= this.#unpack();
    return this.#files;
  }

  async #unpack(): Promise<LogFile[]> {
    const files: LogFile[] = [];
    for (const input of this.#inputs) {
      for (const [entry, blob] of await entriesOf(input.blob, this.#maxUnpackedBytes)) {
        const name = joinNames(input.name, entry);
        if (await isLog(blob)) files.push({ key: this.#inputs.length > 1 ? name : entry, name, blob });
      }
    }
    return files;
  }
}
