// The commands and the library on each host, with real Go. Nothing here may need a Unix shell unless it says so.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { eventsOf, outputOf } from '../support/events.mjs';
import { hostNames, prepareHost } from './hosts.mjs';

const RED = '--- FAIL: TestA (0.00s)\r\n    a_test.go:3: no ✓\r\nFAIL\r\nFAIL\tp\t0.1s\r\n';
const ORDER = Array.from({ length: 500 }, (_, n) => `out ${n}\nerr ${n}\n`).join('');

async function assertStopsGrowing(path) {
  const size = () => statSync(path, { throwIfNoEntry: false })?.size;
  for (let tries = 0; tries < 20; tries++) {
    const before = size();
    await sleep(500);
    if (size() === before) return;
  }
  assert.fail('a process is still running');
}

for (const name of hostNames) {
  describe(name, () => {
    const host = prepareHost(name);
    const local = (file) => join(host.cwd, file);
    const absolute = (file) => host.path(local(file));
    const read = (file) => readFileSync(local(file), 'utf8');
    const binary = (name) => absolute(`${name}.test${host.isWindows ? '.exe' : ''}`);
    const jsonOf = ({ stdout, stderr }) => JSON.parse(stdout || assert.fail(stderr));
    const built = host.run(['go', 'test', '-vet=off', '-c', '-o', './', './red', './hang']);
    assert.equal(built.status, 0, built.stderr);
    writeFileSync(local('a log.gz'), gzipSync(Buffer.from(`\ufeff${RED}`, 'utf16le')));
    // Vetting the standard library would take longer than all the rest.
    const quick = ['--', '-vet=off'];

    test('reads a log by its full path, and replaces a file in a new folder', () => {
      for (let round = 0; round < 2; round++) {
        const { status, stdout } = host.gotestlog([
          '--out',
          `junit=${absolute('new one/r.xml')}`,
          absolute('a log.gz'),
        ]);
        assert.deepEqual([status, /│ no ✓/.test(stdout), /<failure /.test(read('new one/r.xml'))], [1, true, true]);
      }
      assert.match(host.gotestlog(['--out', 'json=a log.gz', absolute('a log.gz')]).stderr, /would overwrite/);
    });

    test('reads from a pipe, and with the library', () => {
      assert.deepEqual(host.library(['pipe', host.bin('gotestlog'), 'a log.gz']), [1, 1]);
      assert.match(host.library(['read', absolute('a log.gz')]), /<failure .*no ✓/);
    });

    test('test2json keeps all output in order, and fails with the binary', () => {
      const { status, stdout } = host.test2json([binary('red'), '-test.v=test2json']);
      const events = eventsOf(stdout);
      assert.deepEqual([status, events.at(-1).Action, outputOf(events).includes(ORDER)], [1, 'fail', true]);
      assert.equal(host.test2json([binary('red'), '-test.run=Order']).status, 0);
      assert.equal(host.test2json([binary('absent')]).status, 1);
    });

    test('a missing or long TMPDIR is no obstacle', () => {
      mkdirSync(local('t'.repeat(110)));
      for (const folder of ['absent', 't'.repeat(110)].map(absolute)) {
        const { stdout } = host.test2json([binary('red')], { [host.isWindows ? 'TEMP' : 'TMPDIR']: folder });
        assert.match(stdout, /got ✗, want ✓/);
      }
    });

    test('run gives the verdict, and places relative to the module', () => {
      const { status, stdout } = host.gotestlog(['run', '--format=github', ...quick, './green', './red', './crash']);
      assert.equal(status, 1);
      assert.match(stdout, /^::error file=red\/red_test\.go,line=16,.*got ✗, want ✓/m);
      assert.match(stdout, /^::error file=crash\/crash_test\.go,line=5,.*gave up/m);
    });

    test('a rerun finds a subtest with an awkward name', () => {
      const result = host.gotestlog(['run', '--format=json', '--rerun=2', ...quick, './shaky'], {
        TRACE: absolute('ran'),
      });
      assert.deepEqual([result.status, jsonOf(result).packages[0].tests.at(-1).flaky], [0, true]);
    });

    test("the printed rerun command works in the system's shell", () => {
      const { stdout } = host.gotestlog(['run', ...quick, '-tags=a.b,c', './shaky'], { TRACE: absolute('printed') });
      const [, command] = /^ {2}\$ (.*)/m.exec(stdout);
      writeFileSync(join(host.cwd, 'pasted.cmd'), `${command}\n`);
      const shell = host.isWindows ? ['cmd', '/c', 'pasted.cmd'] : ['sh', 'pasted.cmd'];
      assert.match(host.run(shell, { TRACE: absolute('pasted') }).stdout, /not yet/);
    });

    test('exec reads a command, and does not pass if that fails', () => {
      const exec = (...command) => host.gotestlog(['exec', '--format=json', '--', ...command]);
      assert.equal(jsonOf(exec(binary('red'), '-test.v')).counts.failed, 1);
      const script = (code) =>
        host.isWindows
          ? ['cmd', '/c', `echo PASS& exit ${code}`]
          : ['sh', '-c', `echo PASS > /dev/stderr; exit ${code}`];
      assert.deepEqual(
        [exec(...script(0)).status, exec(...script(3)).status, exec('no-such-command').status],
        [0, 1, 2],
      );
    });

    if (host.isWindows) {
      test('exec runs a batch file, whose arguments stay text', () => {
        writeFileSync(local('check it.cmd'), '@echo off\r\necho got %1\r\necho PASS\r\nexit /b %2\r\n');
        const exec = (...args) => host.gotestlog(['exec', '--format=text', '--', '.\\check it', ...args]);
        const { status, stdout } = exec('a & b', '0');
        assert.deepEqual([status, /^got "a & b"/.test(stdout), exec('a', '3').status], [0, true, 1]);
        assert.match(exec('%PATH%').stderr, /a batch file cannot safely be given "%PATH%"/);
      });
    }

    test("go's own timeout names the test", () => {
      const env = { TRACE: absolute('own'), IS_HELPER: '1' };
      const [{ problems }] = jsonOf(
        host.gotestlog(['run', '--format=json', ...quick, '-timeout=2s', './hang'], env),
      ).packages;
      assert.deepEqual([problems[0].kind, problems[0].test], ['timeout', 'TestHang']);
    });

    test('a timeout ends the binary and what it has started', async () => {
      const events = host.library(['timeout', binary('hang')], { TRACE: absolute('timed') });
      assert.match(outputOf(events), /\*\*\* Test killed.*: ran too long \(3s\)\.\n$/);
      assert.equal(events.at(-1).Action, 'fail');
      await assertStopsGrowing(local('timed'));
    });

    test('an abort ends go, the test and what that has started', async () => {
      assert.equal(
        host.library(['abort', './hang'], { TRACE: absolute('aborted'), GOFLAGS: '-vet=off' }),
        'incomplete',
      );
      assert.ok(statSync(local('aborted')).isFile());
      await assertStopsGrowing(local('aborted'));
    });
  });
}
