// `gotestlog exec` and runTestCommand, with real Go.
import assert from 'node:assert/strict';
import { openSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runTestCommand } from '../dist/esm/node.js';
import { ensureProgram } from '../scripts/tools.mjs';
import { go } from './support/go.mjs';
import { cleanEnv, gotestlog, mustExec, scratch } from './support/run.mjs';
import { cwd } from './support/shaky-module.mjs';

const exec = (...args) => gotestlog(['exec', ...args], { cwd, env: go.env });

test('reads make, and fails if any of its steps does', () => {
  const make = ensureProgram(['make'], 'make', 'make');
  const rules = 'green red:\n\tgo test -v ./$@\nlint: green\n\t@echo "a.go:1: unused variable" >&2; false\n';
  const target = (name) => exec('--', make, '-B', '-f', join(scratch({ Makefile: rules }), 'Makefile'), name);
  const [green, red, lint] = ['green', 'red', 'lint'].map(target);
  assert.deepEqual([green.status, red.status, lint.status], [0, 1, 1]);
  assert.match(red.stdout, /FAIL TestRed in m\/red/);
  assert.match(lint.stdout, /✓ m\/green.*unused variable.*make exited with status 2/s);
});

test('reads a test binary, whose flags need no --', () => {
  const binary = join(scratch(), 'red.test');
  mustExec(go.command, ['test', '-c', '-o', binary, './red'], { cwd, env: go.env });
  const { status, stdout } = exec('--package', 'm/red', binary, '-test.v');
  assert.deepEqual([status, /FAIL TestRed in m\/red/.test(stdout)], [1, true]);
});

test('knows the flags of go test when that is the command', () => {
  assert.match(exec('go', 'test', '-short', './red').stdout, /\$ go test -short -run '\^TestRed\$' m\/red\n/);
});

test('stops cleanly if the line on a slow test cannot be written', () => {
  const script = `echo '{"Action":"run","Package":"p","Test":"TestA"}'; exec sleep 600`;
  const stdio = ['ignore', openSync('/dev/full', 'w'), 'pipe'];
  const { status, stderr } = gotestlog(['exec', '--slow-after', '1', 'sh', '-c', script], { stdio });
  assert.deepEqual([status, /^gotestlog: cannot write to stdout/.test(stderr)], [2, true], stderr);
});

test('reads behind a prefix', () => {
  const { status, stdout } = exec('sh', '-c', 'go test -v ./green | sed "s/^/tests-1  | /"');
  assert.deepEqual([status, /PASS: 1 passed/.test(stdout)], [0, true]);
});

test('never passes on half of the evidence', () => {
  const status = (script) => exec('sh', '-c', script).status;
  assert.equal(status('go test ./red || true'), 1);
  assert.equal(status('go test ./green; exit 3'), 1);
  assert.equal(status('go test ./green; kill -KILL $$'), 1);
  assert.equal(status('echo no tests here'), 2);
  assert.equal(status('exit 1'), 1);
});

test('names a command that cannot start', () => {
  for (const [command, cause] of [
    ['no-such-command', /not found on the PATH/],
    ['./absent', /does not exist/],
    ['./go.mod', /not executable/],
  ]) {
    const { status, stderr } = exec(command);
    assert.deepEqual([status, cause.test(stderr)], [2, true], stderr);
  }
});

test('runTestCommand gives events, the exit code and a report that heeds it', async () => {
  const outcome = async (script) => {
    const run = runTestCommand('sh', ['-c', script], { cwd, env: cleanEnv(go.env) });
    const passed = [];
    for await (const { Action, Test } of run) if (Action === 'pass' && Test) passed.push(Test);
    return [passed, run.exitCode, run.report.status];
  };
  assert.deepEqual(await outcome('go test -v ./green'), [['TestFine'], 0, 'pass']);
  assert.deepEqual(await outcome('go test -v ./green; exit 3'), [['TestFine'], 3, 'fail']);
  assert.throws(() => runTestCommand(['make']), /the command must be a string/);
});
