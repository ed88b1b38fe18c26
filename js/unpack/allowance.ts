// The limits on one packed file, through all its layers. A few kilobytes of archive can hold gigabytes.
export class LimitError extends Error {}

const DEFAULT_UNPACKED_BYTES = 16 * 2 ** 30;
const MOST_LAYERS = 3;
const MOST_FILES = 100_000;
/** A zip is held in memory, since its directory comes last. */
const LARGEST_ZIP_MIB = 2047;
const LARGEST_INNER_ZIP_MIB = 128;

function refuse(what: string, advice: string): never {
  throw new LimitError(`gotestlog: ${what}; ${advice}`);
}

export class Allowance {
  readonly #limitBytes: number;
  #unpackedBytes = 0;
  #files = 0;

  constructor(limitBytes = DEFAULT_UNPACKED_BYTES) {
    this.#limitBytes = limitBytes;
  }

  spend(bytes: number): void {
    this.#unpackedBytes += bytes;
    if (this.#unpackedBytes <= this.#limitBytes) return;
    const advice = 'raise it with --max-unpacked (maxUnpackedBytes)';
    refuse(`the archive unpacks to more than the limit of ${this.#limitBytes} bytes`, advice);
  }

  countFile(): void {
    if (++this.#files > MOST_FILES)
      refuse(`the archive holds more than the limit of ${MOST_FILES} files`, 'unpack it first');
  }

  /** `depth` is the number of archives around this one. */
  checkDepth(depth: number): void {
    if (depth >= MOST_LAYERS)
      refuse(`archives are nested deeper than the limit of ${MOST_LAYERS}`, 'unpack the outer ones first');
  }

  checkZip(bytes: number, depth: number): void {
    const [what, limit] = depth > 0 ? ['a zip inside an archive', LARGEST_INNER_ZIP_MIB] : ['the zip', LARGEST_ZIP_MIB];
    if (bytes > limit * 2 ** 20)
      refuse(
        `${what} is larger than the limit of ${limit} MiB`,
        depth > 0 ? 'unpack the outer one first' : 'unpack it first',
      );
  }
}
