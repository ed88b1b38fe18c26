// The files in a zip archive.
import { decode } from '../wasm/buffers.js';
import type { Allowance } from './allowance.js';

const LOCAL_HEADER = 0x04034b50;
const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
const ZIP64_DIRECTORY_END = 0x06064b50;
const IN_ZIP64 = 0xffffffff;

export interface ZipEntry {
  name: string;
  method: number;
  encrypted: boolean;
  data: Uint8Array;
  /** The CRC-32 and the size, as gzip's trailer has them. Unknown if the archive's directory is lost. */
  check?: Uint8Array;
}

export interface ZipListing {
  entries: ZipEntry[];
  isWhole: boolean;
}

class Zip {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #allowance: Allowance;

  constructor(bytes: Uint8Array, allowance: Allowance) {
    this.#allowance = allowance;
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Throws a RangeError if the directory is missing or points outside the file. */
  byDirectory(): ZipEntry[] {
    const end = this.#findBack(DIRECTORY_END, this.#bytes.length - 22);
    let at = this.#u32(end + 16);
    if (at === IN_ZIP64) at = this.#u64(this.#findBack(ZIP64_DIRECTORY_END, end) + 48);
    const entries: ZipEntry[] = [];
    let entryBytes = 0;
    while (this.#u32(at) === DIRECTORY_ENTRY) {
      const extra = at + 46 + this.#u16(at + 28);
      let wide = 0;
      const field = (offset: number): number => {
        if (this.#u32(at + offset) !== IN_ZIP64) return this.#u32(at + offset);
        if (!wide) for (wide = extra + 4; this.#u16(wide - 4) !== 1; ) wide += 4 + this.#u16(wide - 2);
        wide += 8;
        return this.#u64(wide - 8);
      };
      const [size, packedSize, header] = [field(24), field(20), field(42)];
      if (this.#u32(header) !== LOCAL_HEADER) throw new RangeError('no entry there');
      const check = new DataView(new ArrayBuffer(8));
      check.setUint32(0, this.#u32(at + 16), true);
      check.setUint32(4, size % 2 ** 32, true);
      // Entries that overlap would have the same bytes read again and again.
      entryBytes += this.#u16(header + 26) + packedSize;
      if (entryBytes > this.#bytes.length) throw new RangeError('overlapping entries');
      this.#allowance.countFile();
      entries.push({ ...this.#entry(header, (start) => start + packedSize), check: new Uint8Array(check.buffer) });
      at = extra + this.#u16(at + 30) + this.#u16(at + 32);
    }
    if (entries.length % 2 ** 16 !== this.#u16(end + 10) && this.#u16(end + 10) !== 0xffff)
      throw new RangeError('lost');
    return entries;
  }

  /** What can be saved from an archive that was cut off before its directory. */
  byHeaders(): ZipEntry[] {
    const starts: number[] = [];
    for (let at = 0; at >= 0 && at + 30 <= this.#bytes.length; at = this.#bytes.indexOf(0x50, at + 1)) {
      if (this.#u32(at) !== LOCAL_HEADER) continue;
      this.#allowance.countFile();
      starts.push(at);
    }
    return starts.map((start, index) => this.#entry(start, () => starts[index + 1] ?? this.#bytes.length));
  }

  #entry(header: number, end: (start: number) => number): ZipEntry {
    const nameEnd = header + 30 + this.#u16(header + 26);
    const start = nameEnd + this.#u16(header + 28);
    return {
      name: decode(this.#bytes.subarray(header + 30, Math.min(nameEnd, end(start)))).replaceAll('\\', '/'),
      method: this.#u16(header + 8),
      encrypted: (this.#u16(header + 6) & 1) === 1,
      data: this.#bytes.subarray(start, end(start)),
    };
  }

  #findBack(signature: number, from: number): number {
    let at = from;
    while (this.#u32(at) !== signature) at = at > from - 2 ** 16 ? at - 1 : -1;
    return at;
  }

  #u16(at: number): number {
    return this.#view.getUint16(at, true);
  }

  #u32(at: number): number {
    return this.#view.getUint32(at, true);
  }

  #u64(at: number): number {
    return this.#u32(at) + this.#u32(at + 4) * 2 ** 32;
  }
}

export function listZip(bytes: Uint8Array, allowance: Allowance): ZipListing {
  try {
    return { entries: new Zip(bytes, allowance).byDirectory(), isWhole: true };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { entries: new Zip(bytes, allowance).byHeaders(), isWhole: false };
  }
}
