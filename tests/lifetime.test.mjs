// When the wasm is compiled, and that every way of being done with a parser gives its memory back.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { mustExec, root } from './support/run.mjs';

function probe(name, ...args) {
  const script = join(root, 'tests/consumers/lifetime', name);
  return JSON.parse(mustExec(process.execPath, ['--expose-gc', script, ...args]));
}

for (const loader of ['import', 'require']) {
  test(`${loader} compiles nothing, and the two entries then share one instance`, () => {
    assert.deepEqual(probe('first-use.mjs', loader), { atImport: [], afterUse: ['Module', 'Instance'] });
  });
}

const PARSERS = 100_000;
/** One leaked object a parser would be more than this. */
const MOST_HEAP_BYTES = PARSERS * 16;

for (const fate of ['ended', 'failed', 'cancelled']) {
  test(`${PARSERS} parsers that are ${fate} leave memory flat`, (t) => {
    const grown = probe('churn.mjs', fate, String(PARSERS));
    t.diagnostic(JSON.stringify(grown));
    assert.equal(grown.wasmBytes, 0);
    assert(grown.heapBytes < MOST_HEAP_BYTES, `the heap grew by ${grown.heapBytes} bytes`);
  });
}

test('the measure does notice parsers that are left open', () => {
  assert(probe('churn.mjs', 'abandoned', '2000').wasmBytes > 0);
});
