// Compares our converter with Go's.
import { convert } from '../../dist/esm/index.js';
import { ensureGoTest2json } from '../../scripts/tools.mjs';
import { exec } from './run.mjs';

export const goTest2json = ensureGoTest2json();

/** A seeded source of whole numbers below a bound. */
export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39) | 0;
    return (state >>> 8) % bound;
  };
}

const OPENINGS = [
  '=== RUN   ',
  '=== PAUSE ',
  '=== CONT  ',
  '=== NAME  ',
  '=== NAME',
  '=== ATTR  ',
  '=== ARTIFACTS ',
  '=== PASS  ',
  '=== RUN ',
  '--- PASS: ',
  '--- FAIL: ',
  '--- SKIP: ',
  '--- BENCH: ',
  '    --- PASS: ',
  '        --- FAIL: ',
  '  --- FAIL: ',
  '\t--- FAIL: ',
  'PASS',
  'FAIL',
  'FAIL\t',
  '?   \t',
  '    ',
  '        ',
  '\x0f    ',
  '',
  '',
];
const WORDS = [
  'TestA',
  'TestA/b',
  ' ',
  ' (0.01s)',
  ' (',
  'key value',
  '\t[no test files]',
  '\t',
  '\r',
  '\x0e',
  '\x0f',
  '\x16',
  '\0\x7f\b\f',
  '"\\<&>',
  '\xff',
  '\xe4\xb8',
  '\xf0\x9f\x98\x80',
  '\xe2\x80\xa8',
  '\xc2\xa0',
  '\xed\xa0\x80',
];

/** Lines like a test binary's, many near the lengths at which Go cuts them. It has no ESC, which we read otherwise. */
export function generateOutput(seed) {
  const random = seededRandom(seed);
  const pick = (list) => list[random(list.length)];
  const framedShare = pick([0, 0, 5, 9]);
  // Where Go cuts a benchmark's line depends on its reads once the input passes its buffer.
  const isShort = random(3) === 0;
  let text = '';
  for (let lines = random(isShort ? 20 : 60); lines > 0; lines--) {
    let line =
      (random(10) < framedShare ? '\x16' : '') + (isShort && random(5) === 0 ? 'BenchmarkX-2  \t' : pick(OPENINGS));
    for (let words = random(4); words > 0; words--) line += pick(WORDS);
    if (!isShort && random(8) === 0)
      line = line.padEnd(pick([1024, 2048, 4096, 8192]) - 4 + random(8), pick(['x', '\xe4\xb8\x96'])) + pick(WORDS);
    text += line + (random(8) > 0 ? '\n' : '');
  }
  return Buffer.from(text, 'latin1');
}

/** The first event on which the two converters disagree, if any. */
export function differenceFromGo(input) {
  const theirs = exec(goTest2json, [], { input })
    .stdout.split('\n')
    .slice(0, -1)
    .map((line) => JSON.stringify(JSON.parse(line)));
  const ours = convert(input).map((event) => JSON.stringify(event));
  const at = [...theirs, undefined].findIndex((line, position) => line !== ours[position]);
  return at < 0 ? undefined : `event ${at}\n  Go:   ${theirs[at]}\n  ours: ${ours[at]}`;
}
