// `node scripts/measure-wording.mjs GOROOT`: how well wording alone tells t.Error from t.Log, on Go's own tests.
// Each call that starts with a string becomes a logged line, with 7 or "x" for its verbs. The line is given to a test
// whose subtest has failed, since there a line becomes a message only if it reads like a failure.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { report } from '../dist/esm/index.js';
import { fail } from './shell.mjs';

const [goroot, listed] = process.argv.slice(2);
if (!goroot) fail('usage: node scripts/measure-wording.mjs GOROOT [--misses]');
const CALL = /\b(?:t|b|tb)\.(Error|Fatal|Log)f?\("((?:[^"\\\n]|\\.)+)"/g;
const VALUES = { q: '"x"', s: 'x', v: 'x', '%': '%' };

function callsIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter(
    (path) => /_test\.go$/.test(path) && !/testdata/.test(path),
  );
  return files.flatMap((path) =>
    [...readFileSync(join(folder, path), 'utf8').matchAll(CALL)].map(([, method, literal]) => ({
      // The rules were written with only the calls outside cmd/, net/ and runtime/ in view.
      isHeldOut: /^(cmd|net|runtime)\b/.test(path),
      fails: method !== 'Log',
      text: literal
        .replace(/%[-+#\d.[\]* ]*([a-zA-Z%])/g, (_, verb) => VALUES[verb] ?? '7')
        .replace(/\\(.)/g, (_, letter) => ({ n: '\n        ', t: '\t' })[letter] ?? letter),
    })),
  );
}

const calls = callsIn(join(goroot, 'src'));
if (calls.length === 0) fail(`${goroot} has no tests under src/`);
const log = calls.map(
  ({ text }, at) => `--- FAIL: Test${at} (0.00s)\n    a_test.go:1: ${text}\n    --- FAIL: Test${at}/sub (0.00s)\n`,
);
const parents = report(`${log.join('')}FAIL\nFAIL\tp\t1s\n`).packages.flatMap(({ tests }) => tests);
const picked = new Set(parents.filter(({ attempts }) => attempts[0].messages.length > 0).map(({ name }) => name));
for (const [at, call] of calls.entries()) call.isRight = picked.has(`Test${at}`) === call.fails;

const share = (some) =>
  `${((100 * some.filter(({ isRight }) => isRight).length) / some.length).toFixed(1)}% of ${some.length}`;
for (const [name, some] of Object.entries({ all: calls, 'held out': calls.filter(({ isHeldOut }) => isHeldOut) })) {
  const [errors, logs] = [true, false].map((fails) => share(some.filter((call) => call.fails === fails)));
  console.log(`${name}: ${errors} t.Error and t.Fatal read as failures, ${logs} t.Log do not`);
}
for (const { isRight, isHeldOut, fails, text } of listed ? calls : []) {
  if (!isRight && !isHeldOut) console.log(`${fails ? 'Error' : 'Log'}\t${JSON.stringify(text)}`);
}
