// The files behind the Log view. Archives are unpacked, and lines counted, only when someone looks.
import { unpack } from 'gotestlog';
import { decodeLog, joinNames, LimitError, type ReadLog } from 'gotestlog/internal';
import type { Calls } from '../../protocol.js';
import type { Catalog } from '../catalog.js';
import { BlobWriter, blobOf, chunksOf, type InputFile } from '../chunks.js';
import type { Loaded } from '../load.js';
import { LineIndex } from './line-index.js';
import { LogMarks } from './marks.js';
import { OpenLog } from './open-log.js';

interface LogFile {
  /** For people. The report knows the file by the name in `log`. */
  name: string;
  log: ReadLog;
  blob: Blob;
  opened?: Promise<OpenLog>;
}

async function entriesOf(
  input: InputFile,
  maxUnpackedBytes: number | undefined,
): Promise<[name: string, blob: Blob][]> {
  if (!input.isPacked) return [['', input.blob]];
  const writers = new Map<string, BlobWriter>();
  try {
    for await (const { file, bytes } of unpack(chunksOf(input.blob), { maxUnpackedBytes })) {
      const writer = writers.get(file) ?? new BlobWriter();
      writers.set(file, writer);
      writer.write(bytes);
    }
  } catch (error) {
    // The report stops at the same place, and names the limit.
    if (!(error instanceof LimitError)) throw error;
  }
  return Array.from(writers, ([name, writer]) => [name, writer.toBlob()]);
}

export class LogFiles {
  readonly #loaded: Loaded;
  readonly #catalog: Catalog;
  #files: Promise<LogFile[]> | undefined;

  constructor(loaded: Loaded, catalog: Catalog) {
    this.#loaded = loaded;
    this.#catalog = catalog;
  }

  async list(selection = this.#catalog.failures[0]): Promise<ReturnType<Calls['logFiles']>> {
    const files = (await this.#unpacked()).map(({ log, name }) => ({ key: log.name, name }));
    const position = selection && this.#catalog.positionOf(selection);
    const wanted = position === undefined ? undefined : this.#catalog.package(position).logFile;
    return { files, first: (files.find(({ key }) => key === wanted) ?? files[0])?.key };
  }

  async open(key: string): Promise<OpenLog> {
    const file = (await this.#unpacked()).find(({ log }) => log.name === key);
    if (!file) throw new Error(`${key} is not among the open files`);
    file.opened ??= this.#index(file);
    return file.opened;
  }

  async #index({ log, blob }: LogFile): Promise<OpenLog> {
    const text = log.isUtf16 ? await blobOf(decodeLog(chunksOf(blob))) : blob;
    return new OpenLog(log, await LineIndex.of(text), new LogMarks(this.#catalog, log.name));
  }

  #unpacked(): Promise<LogFile[]> {
    this.#files ??= this.#unpack();
    return this.#files;
  }

  async #unpack(): Promise<LogFile[]> {
    const { files: inputs, logs, options } = this.#loaded;
    const byName = new Map(logs.map((log) => [log.name, log]));
    const files: LogFile[] = [];
    for (const input of inputs) {
      for (const [entry, blob] of await entriesOf(input, options.maxUnpackedBytes)) {
        const name = joinNames(input.name, entry);
        const log = byName.get(inputs.length > 1 ? name : entry);
        if (log) files.push({ name, log, blob });
      }
    }
    return files;
  }
}
