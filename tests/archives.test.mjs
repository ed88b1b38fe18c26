// Archives and stored reports: nothing in them is lost, and a small one cannot take much memory.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { report } from '../dist/esm/index.js';
import { bin, exec, mustExec, scratch } from './support/run.mjs';

const GREEN = 'ok  \tp\t0.1s\n';
const RED = '--- FAIL: TestA (0.00s)\n    a_test.go:3: no\nFAIL\nFAIL\tp\t0.1s\n';
const sources = ({ packages }) => packages.map(({ source, status }) => `${source} ${status}`);

/** By Python's zipfile, so that the archive is not of our own making. */
function zip(files, compression = 'ZIP_DEFLATED') {
  const path = join(scratch(), 'logs.zip');
  const script = `import json, sys, zipfile
with zipfile.ZipFile(sys.argv[1], 'w', zipfile.${compression}) as archive:
  for name, text in json.load(sys.stdin): archive.writestr(name, text.encode('latin1'))`;
  const input = JSON.stringify(Object.entries(files).map(([name, content]) => [name, content.toString('latin1')]));
  mustExec('python3', ['-c', script, path], { input });
  return readFileSync(path);
}

test("a stored entry's checksum is checked, whatever its size", () => {
  for (const length of [GREEN.length, 0xffff, 0x10000, 200_000]) {
    const archive = zip({ 'a.log': GREEN.padEnd(length, '\n') }, 'ZIP_STORED');
    assert.equal(report(archive).status, 'pass');
    archive[archive.indexOf('0.1s') + 2]++;
    const { status, notes } = report(archive);
    assert.deepEqual([status, notes[0]], ['incomplete', 'a.log in the zip archive is damaged.']);
  }
});

test('a job is not taken for another with a like name', () => {
  for (const [whole, other] of [
    ['unit test', 'unit_test'],
    ['unit_test', 'unit test'],
    ['unit_test', 'unittest'],
  ]) {
    const files = { [`0_${whole}.txt`]: GREEN, [`${whole}/1_Test.txt`]: GREEN, [`${other}/1_Test.txt`]: RED };
    assert.deepEqual(sources(report(zip(files))), [`${whole} pass`, `${other} fail`]);
  }
  assert.equal(report(zip({ '0_unit test.txt': GREEN, 'unit_test/1_Test.txt': RED })).status, 'fail');
  assert.equal(report(zip({ '0_unit.txt': GREEN, 'unit/more.log': RED })).status, 'fail');
});

describe('a small file that unpacks to much is refused by the name of a limit, in little memory', () => {
  /** Two layers of gzip around `head`, 4 GiB of `filling`, and `tail`. */
  function bomb(head, filling, tail = '') {
    const member = gzipSync(filling.repeat(2 ** 22 / filling.length));
    return gzipSync(Buffer.concat([gzipSync(head), ...Array(1024).fill(member), gzipSync(tail)]));
  }

  for (const [name, make, limit] of [
    ['a zip of zeros', () => bomb('PK\x03\x04', '\0'), /zip inside an archive is larger than the limit of 128 MiB/],
    ['a zip of headers', () => gzipSync('PK\x03\x04'.repeat(2 ** 22)), /limit of 100000 files/],
    ['layers', () => zip({ a: GREEN, b: gzipSync(gzipSync(gzipSync(RED))) }), /deeper than the limit of 3/],
  ]) {
    test(name, () => {
      const args = ['-c', 'ulimit -d 900000; exec "$@"', 'sh', process.execPath, bin('gotestlog'), '--format=json'];
      const { status, stdout, stderr } = exec('sh', args, { input: make() });
      assert.match(stderr, limit);
      assert.deepEqual([status, JSON.parse(stdout).status], [2, 'incomplete']);
    });
  }

  test('and three layers are read', () => assert.equal(report(zip({ b: gzipSync(gzipSync(RED)) })).status, 'fail'));
});
