// Awkward inputs, each at two sizes, to show that time is linear in all of them.
import { rmSync } from 'node:fs';
import { root } from '../scripts/shell.mjs';
import { bin } from '../tests/support/run.mjs';
import { repeated } from './logs.mjs';
import { measure } from './measure.mjs';

const nested = (n) => {
  const names = Array.from({ length: 1000 }, (_, depth) => `Test${n}${'/a'.repeat(depth)}`);
  const results = names.map((name, depth) => `${'    '.repeat(depth)}--- FAIL: ${name} (0.00s)\n`);
  return names.map((name) => `=== RUN   ${name}\n`).join('') + results.join('');
};

/** A verbose Ginkgo suite, with the bullet of Windows, in which every tenth spec fails. */
const spec = (n) => {
  const name = `Cart with many items adds up item ${n}\n/src/shop/cart_test.go:${n}\n`;
  const steps = `  STEP: filling the cart @ 01/02/26 03:04:05.678\n`.repeat(3);
  const failure = `+ [FAILED] [0.001 seconds]\n${name}\n  [FAILED] got ${n}\n  In [It] at: /src/shop/cart_test.go:${n}\n`;
  const start = n === 0 ? '=== RUN   TestCart\nRunning Suite: Cart Suite - /src/shop\n' : '';
  return `${start}${name}${steps}${n % 10 === 0 ? failure : '+ [0.001 seconds]\n'}${'-'.repeat(30)}\n`;
};

/** By name: the larger size in megabytes, and the part that is repeated. */
const SHAPES = {
  'One endless line': [200, () => 'x'.repeat(1000)],
  'A million open tests': [21, (n) => `=== RUN   Test${n}\n`],
  'A million paused tests': [42, (n) => `=== RUN   Test${n}\n=== PAUSE Test${n}\n`],
  'Names nested a thousand deep': [100, nested],
  'A million sources': [22, (n) => `s${n} | ok  \tp\t0.1s\n`],
  'A million build headers': [36, (n) => `# p${n}\np${n}/a.go:1:1: error\n`],
  'A suite of 50,000 specs': [14, spec],
  'A million runs of one package': [50, (n) => `--- FAIL: Test${n} (0.00s)\nFAIL\nFAIL\tp\t0.1s\n`],
};

const BYTEWISE = `const { ReportBuilder } = require(${JSON.stringify(`${root}dist/cjs/index.js`)});
const [builder, log] = [new ReportBuilder(), require('fs').readFileSync(process.argv[1])];
for (let at = 0; at < log.length; at++) builder.write(log.subarray(at, at + 1));
builder.end();`;

/** Rows of name, seconds at a quarter of the size, seconds at the whole, and peak megabytes. */
export function measureShapes() {
  const read = [
    'sh',
    '-c',
    '"$@" || test $? -le 2',
    'sh',
    process.execPath,
    bin('gotestlog'),
    '--max-total-output=3GiB',
  ];
  const cases = Object.entries(SHAPES).map(([name, shape]) => [name, ...shape, read]);
  cases.push(['One byte a write', 2, () => 'x'.repeat(1000), [process.execPath, '-e', BYTEWISE]]);
  return cases.map(([name, megabytes, part, command]) => {
    const paths = [megabytes / 4, megabytes].map((size, at) => repeated(`shape${at}`, size, part));
    const [small, large] = measure(
      paths.map((path) => ({ command: [...command, path] })),
      1,
    );
    for (const path of paths) rmSync(path);
    return [name, small.seconds, large.seconds, large.megabytes];
  });
}
