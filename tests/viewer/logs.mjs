// Small logs and archives for the viewer's tests.
import { gzipSync } from 'node:zlib';

export const GREEN =
  '=== RUN   TestSum\n    sum_test.go:5: adding apples\n--- PASS: TestSum (0.01s)\nPASS\nok  \texample.com/sum\t0.02s\n';

export function red(message = 'got 7, want 5', test = 'TestTotal') {
  const body = `    cart_test.go:42: ${message.replaceAll('\n', '\n        ')}\n`;
  return `=== RUN   ${test}\n${body}--- FAIL: ${test} (0.00s)\nFAIL\nFAIL\texample.com/cart\t0.01s\n`;
}

/** Takes each test's message, which is empty if it passes. */
export function runOf(tests) {
  const lines = Object.entries(tests).map(([name, message]) => {
    const result = message ? `    cart_test.go:42: ${message}\n--- FAIL` : '--- PASS';
    return `=== RUN   ${name}\n${result}: ${name} (0.00s)\n`;
  });
  return `${lines.join('')}${Object.values(tests).some(Boolean) ? 'FAIL\nFAIL' : 'PASS\nok  '}\texample.com/cart\t0.01s\n`;
}

export const numbered = (count, line) => Array.from({ length: count }, (_, at) => line(at + 1)).join('');

export const withPrefix = (prefix, log) => log.replace(/.*\n/g, (line) => prefix + line);

/** As `gh run view --log` prints it. */
export const asJob = (job, log) => withPrefix(`${job}\tRun tests\t2026-03-04T05:06:07.1234567Z `, log);

export function zipOf(files) {
  const words = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  let [entries, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [path, content] of Object.entries(files)) {
    // A gzip holds the deflated data, then its checksum and its size.
    const [name, gzip] = [Buffer.from(path), gzipSync(content)];
    const data = gzip.subarray(10, -8);
    const fields = [
      words(20, 0, 8, 0, 0),
      gzip.subarray(-8, -4),
      longs(data.length),
      gzip.subarray(-4),
      words(name.length, 0),
    ];
    const place = [words(0, 0, 0), longs(0, entries.length)];
    directory = Buffer.concat([directory, longs(0x02014b50), words(20), ...fields, ...place, name]);
    entries = Buffer.concat([entries, longs(0x04034b50), ...fields, name, data]);
  }
  const count = Object.keys(files).length;
  const end = [longs(0x06054b50), words(0, 0, count, count), longs(directory.length, entries.length), words(0)];
  return Buffer.concat([entries, directory, ...end]);
}
