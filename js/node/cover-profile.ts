// Adds one coverage profile to another. After `mode: set`, each line is a block of code and its count:
//
//     example.com/cart/cart.go:12.30,14.2 1 0
import { appendFileSync, copyFileSync, createReadStream, existsSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const LINES_PER_WRITE = 10_000;

/** Under -coverpkg a profile can be larger than a string may be, so it is read by lines. */
function lines(path: string): AsyncIterable<string> {
  return createInterface({ input: createReadStream(path) });
}

function splitBlock(line: string): [block: string, count: number] | undefined {
  const [, block, count] = /^(.+ \d+) (\d+)$/.exec(line) ?? [];
  return block === undefined ? undefined : [block, Number(count)];
}

export class CoverageCounts {
  readonly #counts = new Map<string, number>();

  /** A run that failed to build leaves no profile. */
  async read(path: string): Promise<void> {
    if (!existsSync(path)) return;
    for await (const line of lines(path)) {
      const [block = '', count = 0] = splitBlock(line) ?? [];
      if (count > 0) this.#counts.set(block, (this.#counts.get(block) ?? 0) + count);
    }
  }

  /** Adds the counts to the profile at `path`, by way of the file `draft`. The profile keeps its lines and order. */
  async addTo(path: string, draft: string): Promise<void> {
    if (this.#counts.size === 0) return;
    let highest = Infinity;
    const pending: string[] = [];
    const flush = (): void => appendFileSync(draft, pending.splice(0).join(''));
    writeFileSync(draft, '');
    for await (const line of lines(path)) {
      if (line === 'mode: set') highest = 1;
      const [block = '', count = 0] = splitBlock(line) ?? [];
      const more = this.#counts.get(block);
      // A block may be listed once for each package, and readers add those up.
      this.#counts.delete(block);
      pending.push(more === undefined ? `${line}\n` : `${block} ${Math.min(count + more, highest)}\n`);
      if (pending.length >= LINES_PER_WRITE) flush();
    }
    for (const [block, count] of this.#counts) pending.push(`${block} ${Math.min(count, highest)}\n`);
    flush();
    copyFileSync(draft, path);
  }
}
