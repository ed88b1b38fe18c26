// Properties of the Log view's folds, over seeded random layouts.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from 'esbuild';
import { root } from './support/run.mjs';

const contents = "export * from './www/worker/log/folds.ts'; export * from './www/ui/log/rows.ts';";
const { outputFiles } = await build({
  stdin: { contents, resolveDir: root },
  bundle: true,
  format: 'esm',
  write: false,
});
const { findFolds, Rows } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

const LINES = 200;
const indices = (start, end) => Array.from({ length: end - start }, (_, at) => start + at);
const holds = (line) => (range) => range.start <= line && line < range.end;

function* layouts() {
  let seed = 1;
  const below = (limit) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  const range = () => {
    const start = below(LINES - 30);
    return { start, end: start + 1 + below(30), label: 'p', source: `job ${below(2)}` };
  };
  for (let round = 0; round < 500; round++) {
    const failing = Array.from({ length: below(4) }, range);
    const folds = findFolds(Array.from({ length: below(12) }, range), failing, new Map());
    yield { failing, folds, below };
  }
}

test('folds are in order, do not overlap, and hide no line of a failure', () => {
  let foldCount = 0;
  for (const { failing, folds } of layouts()) {
    foldCount += folds.length;
    for (const [at, { start, end }] of folds.entries()) {
      assert.ok(start >= (folds[at - 1]?.end ?? 0) && end <= LINES);
      assert.ok(!indices(start, end).some((line) => failing.some(holds(line))));
    }
  }
  assert.ok(foldCount > 1000);
});

test('any slice of the rows shows each line once, or the closed fold that has it', () => {
  for (const { folds, below } of layouts()) {
    const opened = new Set(folds.filter(() => below(2)));
    const hiding = (line) => folds.filter((fold) => !opened.has(fold)).find(holds(line));
    const wanted = indices(0, LINES).flatMap((line) => [
      ...folds.filter(({ start }) => start === line),
      ...(hiding(line) ? [] : [line]),
    ]);
    const rows = new Rows(LINES, folds, opened);
    assert.equal(rows.count, wanted.length);
    const start = below(rows.count);
    const end = start + 1 + below(rows.count - start);
    const shown = rows.slice(start, end).flatMap((part) => part.fold ?? indices(part.start, part.end));
    assert.deepEqual(shown, wanted.slice(start, end));
    for (const line of indices(0, LINES)) assert.equal(wanted[rows.rowOf(line)], hiding(line) ?? line);
  }
});
