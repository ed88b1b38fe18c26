// `node bench/history.mjs`: how a history grows with its runs, and what a baseline costs, beside plain reading.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bin } from '../tests/support/run.mjs';
import { runOnce, workFolder } from './measure.mjs';

const TESTS_IN_A_RUN = 10_000;
const TESTS_IN_A_PACKAGE = 200;
/** A history goes round so many different logs. */
const LOGS = 20;

/** Writes a -v log in which one test in a hundred fails, with words that differ from log to log. */
function writeLog(number, tests) {
  const parts = [];
  for (let first = 0; first < tests; first += TESTS_IN_A_PACKAGE) {
    for (let test = first; test < first + TESTS_IN_A_PACKAGE; test++) {
      const name = `TestOrderTotalsWithDiscount${test}`;
      const fails = (test + number * 7) % 100 === 0;
      const message = fails ? `    order_test.go:12: dial 127.0.0.1:${40000 + number}: connection refused\n` : '';
      parts.push(
        `=== RUN   ${name}\n${message}--- ${fails ? 'FAIL' : 'PASS'}: ${name} (0.0${(test + number) % 10}s)\n`,
      );
    }
    parts.push(`FAIL\nFAIL\texample.com/shop/p${first}\t9.000s\n`);
  }
  const path = join(workFolder, `${tests}-${number}.log`);
  writeFileSync(path, parts.join(''));
  return path;
}

function row(title, args) {
  const { seconds, cpuSeconds, megabytes } = runOnce({ command: [process.execPath, bin('gotestlog'), ...args] });
  console.log(`| ${title} | ${seconds.toFixed(2)} s | ${cpuSeconds.toFixed(2)} s | ${megabytes.toFixed(0)} MB |`);
}

const logs = Array.from({ length: LOGS }, (_, number) => writeLog(number, TESTS_IN_A_RUN));
const [large, earlier] = [0, 1].map((number) => writeLog(number, 1_000_000));
console.log('| Job | Time | CPU time | Peak memory |\n|---|--:|--:|--:|');
row('Reading a log of a million tests', [large]);
row('The same with a baseline as large', [large, '--baseline', earlier]);
for (const runs of [100, 300, 1000]) {
  const files = Array.from({ length: runs }, (_, run) => logs[run % LOGS]);
  row(`A history of ${runs} runs of 10,000 tests, as JSON`, ['history', '--format', 'json', ...files]);
}
