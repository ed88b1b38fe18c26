// When the wasm is compiled, and that every way of being done with a parser gives its memory back.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { newPage, serve } from './consumers/support/serve.mjs';
import { launchChromium } from './support/browser.mjs';
import { mustExec, root, scratch } from './support/run.mjs';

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

test("in Chromium, which never calls a transformer's cancel, web streams release too", async (t) => {
  const server = await serve({
    '/dist/': join(root, 'dist'),
    '/tests/': join(root, 'tests'),
    '/': scratch({ 'index.html': '' }),
  });
  t.after(server.close);
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await newPage(browser, server.url);
  await page.goto(server.url);
  const grown = await page.evaluate(async () => {
    globalThis.FinalizationRegistry = undefined;
    const { wasmBytes } = await import('/tests/consumers/lifetime/watch-wasm.mjs');
    const { ConverterStream, LogParserStream } = await import('/dist/esm/index.js');
    const round = async () => {
      for (let made = 0; made < 2000; made++) {
        const { readable, writable } = made % 2 ? new ConverterStream() : new LogParserStream();
        const [reader, writer] = [readable.getReader(), writable.getWriter()];
        reader.read().catch(() => {});
        await writer.write('=== RUN   TestA\nhalf a li');
        await (made % 4 < 2 ? reader.cancel() : writer.abort());
      }
      return wasmBytes();
    };
    const warm = await round();
    return (await round()) - warm;
  });
  assert.equal(grown, 0);
});
