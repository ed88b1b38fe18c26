// The logs that benchmarks read.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, say } from '../scripts/shell.mjs';
import { recordGoTest } from '../tests/support/go.mjs';
import { workFolder } from './measure.mjs';

const RECORDED_PACKAGES =
  'bufio bytes encoding/csv encoding/hex encoding/xml fmt go/format path sort strconv text/template'.split(' ');
const generator = join(root, '../shared/corpus/biglog');

/** Writes `part(0)`, `part(1)` and so on between `head` and `tail`, until the file has about `megabytes`. */
export function repeated(name, megabytes, part, { head = '', tail = '' } = {}) {
  const path = join(workFolder, name);
  writeFileSync(path, head);
  for (let [size, copy] = [0, 0]; size < megabytes * 1e6; ) {
    const parts = [];
    for (const end = Math.min(size + 1e6, megabytes * 1e6); size < end; size += parts.at(-1).length)
      parts.push(part(copy++));
    appendFileSync(path, parts.join(''), 'latin1');
  }
  appendFileSync(path, tail);
  return path;
}

/** Copies of a log, with the packages of each renamed so that all are distinct. */
export function enlarged(name, text, megabytes) {
  return repeated(name, megabytes, (copy) =>
    text.replace(/^(?:ok {2}|FAIL)\t|"Package":"/gm, `$&copy${copy}.example/`),
  );
}

/** A 100 MB log, `verbose` or `json`: from the corpus beside the checkout if there is one, or else from real Go. */
export function bigLog(mode) {
  if (existsSync(generator)) {
    const path = join(workFolder, mode);
    run('sh', ['-c', 'python3 "$1" "$2" 100 > "$3"', 'sh', generator, mode, path]);
    return path;
  }
  say(`Recording a ${mode} log of standard library tests`);
  return enlarged(
    mode,
    recordGoTest(workFolder, [mode === 'json' ? '-json' : '-v', '-short', ...RECORDED_PACKAGES]).toString('latin1'),
    100,
  );
}

export function wrappedByGitHub(path) {
  const lines = readFileSync(path, 'latin1').split(/(?<=\n)/);
  const wrapped = join(workFolder, 'wrapped');
  const stamp = (at) => new Date(Date.UTC(2026, 2, 4) + at).toISOString().replace('Z', '4567Z ');
  writeFileSync(wrapped, lines.map((line, at) => stamp(at) + line).join(''), 'latin1');
  return wrapped;
}

/** A hundred passing tests that do nothing but log. */
export function chatter(megabytes) {
  const line = '    server_test.go:42: request served in 12ms, status 200, body {"items":[1,2,3]}\n';
  const lines = line.repeat((megabytes * 1e4) / line.length);
  const test = (n) => `=== RUN   TestChatty${n}\n${lines}--- PASS: TestChatty${n} (0.01s)\n`;
  return repeated('chatter', megabytes, test, { tail: 'PASS\nok  \tchatty\t1s\n' });
}
