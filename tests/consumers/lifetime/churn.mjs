// Makes parsers of every kind, gives them one fate, and prints how much memory grew after a warm-up.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Converter, ConverterStream, LogParser, LogParserStream, ReportBuilder } from '../../../dist/esm/index.js';
import { createConverter, createLogParser } from '../../../dist/esm/node.js';
import { wasmBytes } from './watch-wasm.mjs';

// The collector must not cover for a missing release.
globalThis.FinalizationRegistry = undefined;

const LOG = '=== RUN   TestA\n    a_test.go:3: wrong\n--- FAIL: TestA (0.00s)\n=== RUN   TestB\nhalf a li';
const IMAGE = Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), Buffer.alloc(64)]);

function started(Class, options) {
  const parser = new Class(options);
  parser.write(LOG);
  return parser;
}

/** A web stream that has read the log and is being drained. */
async function flowing(Class) {
  const { readable, writable } = new Class();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const drained = (async () => {
    while (!(await reader.read()).done);
  })().catch(() => {});
  await writer.write(LOG);
  return { reader, writer, drained };
}

const web = (finish) =>
  [ConverterStream, LogParserStream].map((Class) => async () => {
    const stream = await flowing(Class);
    await finish(stream);
    await stream.drained;
  });

const node = (finish) =>
  [createConverter, createLogParser].map((create) => async () => {
    const stream = create().resume();
    stream.write(LOG);
    finish(stream);
    await once(stream, 'close').catch(() => {});
  });

const classes = (finish) => [Converter, LogParser, ReportBuilder].map((Class) => () => finish(started(Class)));

const FATES = {
  ended: [
    ...classes((parser) => parser.end()),
    () => started(ReportBuilder).endIndexed().close(),
    ...web(({ writer }) => writer.close()),
    ...node((stream) => stream.end()),
  ],
  failed: [
    () => assert.throws(() => started(ReportBuilder, { maxAttempts: 1 }).end(), /maxAttempts/),
    ...[LogParser, ReportBuilder].map((Class) => () => {
      const parser = new Class();
      assert.throws(() => [parser.write(IMAGE), parser.end()], /gotestlog: /);
    }),
    ...web(({ writer }) => assert.rejects(writer.write(42), TypeError)),
    ...web(({ writer }) => writer.abort(new Error('the source broke'))),
    ...node((stream) => stream.destroy(new Error('the source broke'))),
  ],
  cancelled: [
    ...classes((parser) => parser[Symbol.dispose]()),
    ...web(({ reader }) => reader.cancel()),
    ...node((stream) => stream.destroy()),
  ],
  abandoned: classes(() => {}),
};

async function churn(ways, count) {
  for (let made = 0; made < count; made++) await ways[made % ways.length]();
  await new Promise(setImmediate);
  globalThis.gc();
  return { wasm: wasmBytes(), heap: process.memoryUsage().heapUsed };
}

const [fate, count] = process.argv.slice(2);
const warm = await churn(FATES[fate], 2000);
const last = await churn(FATES[fate], Number(count));
console.log(JSON.stringify({ wasmBytes: last.wasm - warm.wasm, heapBytes: last.heap - warm.heap }));
