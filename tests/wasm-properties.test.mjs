// The property tests of tests/core, against the wasm that ships. Only it has the SIMD searches and copies.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { Converter, format, parse, ReportBuilder, report } from 'gotestlog';
import { fixture } from './support/run.mjs';

const fixtures = (folder) =>
  readdirSync(fixture(folder)).map((name) => [name, readFileSync(fixture(`${folder}/${name}`))]);

/** Gives whole numbers below its argument, the same ones for the same seed. */
function seeded(seed) {
  let state = seed + 1;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

function chunked(bytes, random) {
  const [longest, chunks] = [[7, 100, 5000][random(3)], []];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) chunks.push(bytes.subarray(at, at + random(longest)));
  return chunks;
}

const PIECES = [
  ...[
    '=== RUN   ',
    '=== PAUSE ',
    '=== CONT  ',
    '--- PASS: ',
    '--- FAIL: ',
    'TestA',
    'TestLongerThanSixteenBytes',
    '/sub',
  ],
  ...[
    ' (0.01s)',
    '\n',
    '\n',
    '\n',
    '\r\n',
    '    ',
    '\t',
    'PASS',
    'FAIL',
    'FAIL\tp\t0.1s',
    'ok  \tq\t(cached)',
    '"<&\\',
  ],
  ...['a_test.go:1: ', 'é世😀\u2028', '\x16', '\x1b[31m', 'panic: x\n', '2026-03-04T05:06:07.1234567Z ', '\nweb-1 | '],
  '\n{"Action":"run","Package":"p","Test":"TestA"}\n',
  '\n{"Action":"output","Package":"p","Test":"TestA","Output":"',
  '\\n"}\n',
];
const soup = (random) => Buffer.from(Array.from({ length: random(120) }, () => PIECES[random(PIECES.length)]).join(''));
const soups = Array.from({ length: 400 }, (_, seed) => [`seed ${seed}`, soup(seeded(seed))]);
const ndjson = (events) => events.map((event) => `${JSON.stringify(event)}\n`).join('');

test('chunking changes no report, and the events agree with it on green', () => {
  const random = seeded(7);
  for (const [name, log] of [...soups, ...fixtures('logs'), ...fixtures('wrappers')]) {
    const [whole, builder] = [report(log, { keep: 'all' }), new ReportBuilder({ keep: 'all' })];
    for (const chunk of chunked(log, random)) builder.write(chunk);
    assert.deepEqual(builder.end(), whole, name);
    assert.equal(report(ndjson(parse(log))).status === 'pass', whole.status === 'pass', name);
    assert.deepEqual(report(format(whole, 'json'), { keep: 'all' }), whole, name);
  }
});

test('chunking changes nothing that the converter gives but where output is cut', () => {
  const conversion = (chunks) => {
    const converter = new Converter();
    const events = [...chunks.flatMap((chunk) => converter.write(chunk)), ...converter.end()];
    return [events.map((event) => event.Output ?? '').join(''), events.filter((event) => event.Action !== 'output')];
  };
  const random = seeded(8);
  for (const [name, log] of soups) assert.deepEqual(conversion(chunked(log, random)), conversion([log]), name);
});

test('an awkward character survives at every place in a name and a line of every length', () => {
  for (const character of ['"', '\\', '<', '&', '>', 'é', '😀', '/', '\x7f']) {
    for (let length = 0; length < 40; length++) {
      const texts = Array.from(
        { length: length + 1 },
        (_, at) => `${'x'.repeat(at)}${character}${'y'.repeat(length - at)}`,
      );
      const names = texts.map((text) => `TestA/${text}z`);
      const runs = texts.map((text, at) => `=== RUN   ${names[at]}\n${text}\n`).join('');
      const results = names.map((name) => `    --- PASS: ${name} (0.00s)\n`).join('');
      const log = `=== RUN   TestA\n${runs}--- PASS: TestA (0.00s)\n${results}PASS\nok  \tp\t0.1s\n`;
      const read = report(log, { keep: 'all' });
      for (const { packages } of [read, report(format(read, 'events'), { keep: 'all' })]) {
        const found = packages[0].tests
          .slice(1)
          .map(({ name, status, attempts }) => [name, status, attempts[0].output]);
        assert.deepEqual(
          found,
          texts.map((text, at) => [names[at], 'pass', `${text}\n`]),
        );
      }
      const entities = { '"': '&quot;', '<': '&lt;', '&': '&amp;', '>': '&gt;' };
      const xml = format(read, 'junit');
      for (const name of character in entities ? names : []) {
        assert.ok(xml.includes(`name="${name.replace(character, entities[character])}"`), name);
      }
    }
  }
});

test('every wrapped fixture reads like the clean log', () => {
  const substance = (log) =>
    report(log, { keep: 'all' }).packages.map(({ name, status, problems, tests }) => [
      name,
      status,
      problems.map(({ kind, file, line }) => [kind, file, line]),
      tests.map((each) => [each.name, each.status, each.attempts[0].output.split(/\s+/)]),
    ]);
  const expected = substance(readFileSync(fixture('wrappers/clean.log')));
  assert.equal(expected.length, 3);
  for (const [name, log] of fixtures('wrappers')) assert.deepEqual(substance(log), expected, name);
});
