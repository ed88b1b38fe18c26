// Archives and stored reports: nothing in them is lost, and a small one cannot take much memory.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { ReportBuilder, report } from '../dist/esm/index.js';
import { bin, exec, gotestlog, mustExec, scratch } from './support/run.mjs';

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

describe('a file in a zip that has no results', () => {
  const STAMP = '2026-03-04T05:06:07.1234567Z ';

  test('keeps the others from passing, as it does when named by itself', () => {
    for (const [name, text] of [
      ['b.log', ''],
      ['b.log', 'go: no such module\n'],
      ['b.log', '\0\0\0\0'],
      ['shards/b', ''],
      ['shard2.xz', '\xfd7zXZ\0'],
      ['b.json.gz', gzipSync('')],
    ]) {
      assert.deepEqual(sources(report(zip({ 'a.log': GREEN, [name]: text }))), ['a.log pass', `${name} incomplete`]);
      assert.equal(report(zip({ [name]: text, 'z.log': GREEN })).status, 'incomplete');
    }
    assert.equal(report(zip({ '1_shard.txt': GREEN, '2_shard.txt': '' })).status, 'incomplete');
    assert.equal(report(zip({ 'inner.zip': zip({ a: GREEN, b: '' }) })).status, 'incomplete');
    assert.equal(report(zip({ a: '', b: '' })).status, 'empty');
  });

  test("is no fault if it is one of GitHub's jobs, or no log at all", () => {
    for (const others of [
      { '1_lint.txt': `\xef\xbb\xbf${STAMP}all is well\n` },
      { 'lint/1_Set up job.txt': 'hello\n', 'lint/2_Lint.txt': '', 'lint/system.txt': '' },
      { 'c.out': 'mode: set\n', 'junit.xml': '<a/>', README: 'Logs', '.DS_Store': '', 'p.test': '\x7fELF\x02\x01' },
      { 'inner.zip': zip({ a: GREEN }) },
    ]) {
      assert.equal(report(zip({ '0_test.txt': GREEN, ...others })).status, 'pass', Object.keys(others).join());
    }
  });

  test('is named once beside other files', () => {
    const cwd = scratch({ a: GREEN, full: zip({ x: GREEN }), half: zip({ x: '' }), jobs: zip({ '0_x.txt': STAMP }) });
    const found = JSON.parse(gotestlog(['--format=json', 'a', 'full', 'half', 'jobs'], { cwd }).stdout);
    assert.deepEqual(sources(found), ['a pass', 'full / x pass', 'half / x incomplete', 'jobs incomplete']);
  });
});

test("a file's name in a zip reaches stderr with no live runner command", () => {
  const archive = zip({ 'a\n::error::b ##[error]c': GREEN }, 'ZIP_STORED');
  archive[archive.indexOf('0.1s') + 2]++;
  const { stderr } = gotestlog([], { input: archive });
  assert.match(stderr, /error::b .* is damaged/);
  assert.doesNotMatch(stderr, /^\s*::|##\[/m);
});

describe('a stored report', () => {
  const stored = (log, name = 'json') => gotestlog(['--format', name], { input: log }).stdout;
  const [green, red] = [GREEN, RED].map((log) => stored(log));

  /** The status or the error, which must be the same however the text is cut. */
  function outcome(text, options) {
    const [whole, ...others] = [text.length, 1, 7].map((size) => {
      const builder = new ReportBuilder(options);
      try {
        for (let at = 0; at < text.length; at += size) builder.write(text.slice(at, at + size));
        return builder.end().status;
      } catch (error) {
        assert.notEqual(error.report.status, 'pass');
        return error.message;
      }
    });
    assert.deepEqual(others, [whole, whole]);
    return whole;
  }

  test('does not pass when any start of a second follows it', () => {
    const reordered = JSON.stringify({ status: 'fail', ...JSON.parse(red) }, null, 2);
    for (const second of [red.trim(), reordered]) {
      for (let length = 1; length < second.length; length += length < 40 ? 1 : 37)
        assert.match(outcome(green + second.slice(0, length)), /cut off/, second.slice(0, length));
    }
    assert.deepEqual([outcome(`${green}\n\n`), outcome(`${green}Done.\n{"level":"info"}\n`)], ['pass', 'pass']);
  });

  test('is found after another, whatever stands between', () => {
    assert.deepEqual([outcome(green + red), outcome(`${green}==> b.json <==\n${red}`)], ['fail', 'fail']);
    const page = stored(GREEN, 'html');
    assert.deepEqual([report(page).status, report(page + stored(RED, 'html')).status], ['pass', 'fail']);
  });

  test('opens inside a code fence, unless a test has printed it', () => {
    const fenced = `\`\`\`json\n${red}\`\`\`\n`;
    for (const text of [fenced, `Here is the run:\r\n\r\n${fenced}Any idea?`, `~~~\n\n${red}~~~`])
      assert.deepEqual([outcome(text), report(text).packages], ['fail', JSON.parse(red).packages]);
    assert.equal(outcome(`=== RUN   TestA\n${fenced}--- PASS: TestA (0.00s)\nPASS\n${GREEN}`), 'pass');
  });

  test('may have null for what is left out', () => {
    const text = red
      .replace('"counts":{', '"counts":{"a":null,"b":"\\":null",')
      .replace(/}\s*$/, ',"output" : null , "c":null}');
    assert.deepEqual(report(text), JSON.parse(red));
  });

  test('counts against the limits, alone and with others', () => {
    assert.match(outcome(red, { maxAttempts: 0 }), /limit of 0 test attempts/);
    assert.equal(outcome(red, { maxAttempts: 1 }), 'fail');
    assert.match(outcome(red + red, { maxAttempts: 1 }), /limit of 1 test attempts/);
    assert.match(outcome(red, { maxTotalOutputBytes: 10 }), /--max-total-output/);
  });

  test('that repeats a name many times is read', () => {
    const tests = Array(200_000).fill({ name: 'TestA', attempts: [{ status: 'fail' }] });
    const input = JSON.stringify({ schemaVersion: 1, packages: [{ name: 'p', status: 'fail', tests }] });
    assert.equal(gotestlog(['--format=bench'], { input }).status, 1);
  });

  test('loses no attribute silently', () => {
    const notesWith = (count) => {
      const changed = JSON.parse(red);
      const pairs = Array.from({ length: count }, (_, key) => [`k${key}`, 'v']);
      changed.packages[0].tests[0].attempts[0].attributes = Object.fromEntries(pairs);
      return report(JSON.stringify(changed)).notes.filter((note) => /past 256/.test(note)).length;
    };
    assert.deepEqual([notesWith(256), notesWith(257)], [0, 1]);
  });
});

describe('a small file that unpacks to much is refused by the name of a limit, in little memory', () => {
  const REPORT = '{"schemaVersion":1,"packages":[';

  /** Two layers of gzip around `head`, 4 GiB of `filling`, and `tail`. */
  function bomb(head, filling, tail = '') {
    const member = gzipSync(filling.repeat(2 ** 22 / filling.length));
    return gzipSync(Buffer.concat([gzipSync(head), ...Array(1024).fill(member), gzipSync(tail)]));
  }

  for (const [name, make, limit] of [
    ['a zip of zeros', () => bomb('PK\x03\x04', '\0'), /zip inside an archive is larger than the limit of 128 MiB/],
    ['a zip of headers', () => gzipSync('PK\x03\x04'.repeat(2 ** 22)), /limit of 100000 files/],
    ['empty packages', () => gzipSync(`${REPORT}${'{},'.repeat(3e6)}{}]}`), /one object for every 10 bytes/],
    ['lists for attempts', () => bomb(`${REPORT}{"tests":[{"attempts":[`, '[], '), /one object for every 10 bytes/],
    ['packages', () => bomb(REPORT, '{"name":"abcd"},'), /limit of 250000 packages/],
    ['attempts', () => bomb(`${REPORT}{"tests":[{"attempts":[`, '{"logLine":123},'), /5000000 test attempts/],
    ['problems', () => bomb(`${REPORT}{"problems":[`, '{"line":123456},'), /2500000 messages, problems/],
    ['one text', () => bomb(`${REPORT}{"output":"`, 'a'), /64 MiB for one text; raise it with --max-output/],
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
