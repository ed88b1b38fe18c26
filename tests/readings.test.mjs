// Each text log is read directly and through Go's own test2json. Neither reading may pass what the other fails.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { report } from 'gotestlog';
import { ensureGoTest2json } from '../scripts/tools.mjs';
import { fixture, mustExec } from './support/run.mjs';

const frames = 'm.TestMain()\n\t/m/a_test.go:5 +0x3c\n';
const STARTS = [
  '=== RUN   TestA\n--- PASS: TestA (0.00s)\nPASS\n',
  '=== RUN   TestA\npanic: printed\nmake: *** [Makefile:1: test] Error 1\n--- PASS: TestA (0.00s)\nPASS\n',
  '=== RUN   TestA\n--- FAIL: TestA (0.00s)\nPASS\n',
  '=== RUN   TestA\n--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tq\t0.1s\n=== RUN   TestB\n--- PASS: TestB (0.00s)\nPASS\n',
  '# q\nq/q.go:2:13: undefined: x\n=== RUN   TestA\n--- PASS: TestA (0.00s)\nPASS\n',
  '=== RUN   TestA\n=== RUN   TestB\n--- PASS: TestB (0.00s)\nPASS\n',
  'PASS\n',
];
const ENDINGS = [
  '',
  'ok  \tp\t0.1s\n',
  'FAIL\tp\t0.1s\n',
  'exit status 1\n',
  'signal: killed\n',
  `panic: boom\n\ngoroutine 1 [running]:\n${frames}`,
  `==================\nWARNING: DATA RACE\nRead at 0x1 by main goroutine:\n  ${frames}==================\n`,
  'goleak: Errors on successful test run: found unexpected goroutines\n',
  'ok  \tp\t0.1s\ngo: no such tool "covdata"\n',
  'ok  \tp\t0.1s\nFAIL\tq [build failed]\n',
  'ok  \tp\t0.1s\n3 passed, 1 failed\n',
  'ok  \tp\t0.1s\nmake: *** [Makefile:1: test] Error 2\n',
];

/** The recorded text logs, and each package of them by itself. */
function recordedLogs() {
  const names = readdirSync(fixture('logs')).filter((name) => !name.includes('json'));
  const logs = names.map((name) => readFileSync(fixture(`logs/${name}`), 'utf8'));
  return [...logs, ...logs.flatMap((log) => log.split(/(?<=^(?:ok {2}|FAIL)\texample.com\/trials\/.*\n)/m))];
}

test("a text log and Go's events of it never differ on green", () => {
  const test2json = ensureGoTest2json();
  const statuses = new Set();
  for (const input of [...STARTS.flatMap((start) => ENDINGS.map((ending) => start + ending)), ...recordedLogs()]) {
    const [text, json] = [input, mustExec(test2json, [], { input })].map((log) => report(log).status);
    statuses.add(`${text} ${json}`);
    if (json === 'pass') assert.equal(text, 'pass', `only the events pass:\n${input.slice(-2000)}`);
    // Without a bare PASS, Go's converter gives no last event, and so the events are incomplete.
    if (text === 'pass') assert.notEqual(json, 'fail', `only the text passes:\n${input.slice(-2000)}`);
  }
  assert.ok(statuses.has('pass pass') && statuses.has('fail fail'));
});
