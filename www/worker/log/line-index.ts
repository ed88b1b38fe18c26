// Reads any lines of a file on demand. It remembers only where each block of whole lines starts.
import { withoutEscapes } from '../../text/ansi.js';
import { chunksOf } from '../chunks.js';

const BLOCK_BYTES = 256 * 1024;
/** A block ends with the line that fills it, so this cuts only that one line. */
const LONGEST_BLOCK_BYTES = 32 * 2 ** 20;
/** Each read is a trip to another process, so a search has several under way. */
const BLOCKS_AT_ONCE = 8;

interface Block {
  start: number;
  end: number;
  firstLine: number;
  lineCount: number;
}

async function findBlocks(blob: Blob, lineEnd: string): Promise<{ blocks: Block[]; hasLineEnd: boolean }> {
  const byte = lineEnd.charCodeAt(0);
  const blocks: Block[] = [];
  let block: Block = { start: 0, end: 0, firstLine: 0, lineCount: 0 };
  let offset = 0;
  for await (const chunk of chunksOf(blob)) {
    for (let at = chunk.indexOf(byte); at >= 0; at = chunk.indexOf(byte, at + 1)) {
      block.end = offset + at + 1;
      block.lineCount++;
      if (block.end - block.start < BLOCK_BYTES) continue;
      blocks.push(block);
      block = { start: block.end, end: block.end, firstLine: block.firstLine + block.lineCount, lineCount: 0 };
    }
    offset += chunk.length;
  }
  blocks.push({ ...block, end: offset, lineCount: block.lineCount + (block.end < offset ? 1 : 0) });
  return { blocks, hasLineEnd: block.end > 0 };
}

export class LineIndex {
  readonly count: number;
  readonly #blob: Blob;
  readonly #blocks: Block[];
  readonly #lineEnd: string;
  #searches = 0;

  private constructor(blob: Blob, blocks: Block[], lineEnd: string) {
    this.#blob = blob;
    this.#blocks = blocks;
    this.#lineEnd = lineEnd;
    this.count = blocks.reduce((sum, block) => sum + block.lineCount, 0);
  }

  /** Lines end at LF, or at CR in a file with no LF, as they do for the report. */
  static async of(blob: Blob): Promise<LineIndex> {
    const { blocks, hasLineEnd } = await findBlocks(blob, '\n');
    if (hasLineEnd) return new LineIndex(blob, blocks, '\n');
    return new LineIndex(blob, (await findBlocks(blob, '\r')).blocks, '\r');
  }

  async read(start: number, end: number): Promise<string[]> {
    const blocks = this.#blocks.filter(({ firstLine, lineCount }) => firstLine < end && firstLine + lineCount > start);
    const parts = blocks.map(async (block) => {
      const lines = (await this.#text(block)).split(this.#lineEnd, block.lineCount);
      return lines.slice(Math.max(start - block.firstLine, 0), end - block.firstLine);
    });
    return (await Promise.all(parts)).flat().map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line));
  }

  /**
   * The lines that hold the text, whatever its case. A later search ends this one early.
   * `narrow` takes lines that end in LF and the index of the first, and gives the part of each to look in.
   */
  async search(text: string, narrow = (lines: string, _start: number): string => lines): Promise<Uint32Array> {
    const search = ++this.#searches;
    const needle = text.toLowerCase();
    const found: number[] = [];
    const searchBlock = (block: Block, blockText = ''): void => {
      const plain = (lines: string): string => withoutEscapes(lines).toLowerCase();
      if (!plain(blockText).includes(needle)) return;
      const lines = this.#lineEnd === '\n' ? blockText : blockText.replaceAll(this.#lineEnd, '\n');
      plain(narrow(lines, block.firstLine))
        .split('\n')
        .forEach((line, at) => {
          if (line.includes(needle)) found.push(block.firstLine + at);
        });
    };
    for (let at = 0; at < this.#blocks.length && search === this.#searches; at += BLOCKS_AT_ONCE) {
      const blocks = this.#blocks.slice(at, at + BLOCKS_AT_ONCE);
      const texts = await Promise.all(blocks.map((block) => this.#text(block)));
      for (const [index, block] of blocks.entries()) searchBlock(block, texts[index]);
    }
    return Uint32Array.from(found);
  }

  async #text({ start, end }: Block): Promise<string> {
    // Blob.text() would take some bytes at the start of a block for a byte order mark.
    const bytes = await this.#blob.slice(start, Math.min(end, start + LONGEST_BLOCK_BYTES)).arrayBuffer();
    return new TextDecoder().decode(bytes);
  }
}
