// `gotestlog run` and runGoTest, with real Go.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { runGoTest } from '../dist/esm/node.js';
import { ensureProgram } from '../scripts/tools.mjs';
import { go } from './support/go.mjs';
import { bin, cleanEnv, exec, fixture, gotestlog, scratch, start } from './support/run.mjs';
import { cwd, run } from './support/shaky-module.mjs';

async function assertGone(pids) {
  const isAlive = (pid) => {
    const state = exec('sh', ['-c', `cat /proc/${pid}/stat 2>/dev/null`]).stdout;
    return state !== '' && !state.includes(') Z ');
  };
  for (let tries = 0; tries < 500 && pids.some(isAlive); tries++) await sleep(20);
  assert.deepEqual(pids.filter(isAlive), []);
}

describe('run', () => {
  test('takes a package list, no package, or -C', () => {
    assert.equal(run([], ['./green']).status, 0);
    assert.equal(run([], [], { cwd: join(cwd, 'green') }).report.counts.passed, 1);
    assert.equal(run([], ['-C', 'green', '-v']).report.counts.passed, 1);
  });

  test("takes go's flags without --, among its own", () => {
    const options = { cwd, env: { ...go.env, RUNS: join(scratch(), 'runs') } };
    const passed = (line) => {
      const { stdout } = gotestlog(line.split(' '), options);
      return JSON.parse(stdout).packages.flatMap(({ tests }) => tests.map(({ name, status }) => `${name} ${status}`));
    };
    assert.deepEqual(passed('run -short -run Steady --count=1 ./flaky -f json'), ['TestSteady pass']);
    assert.deepEqual(passed('run -f json -run Table$/aab ./flaky -word given'), [
      'TestTable pass',
      'TestTable/aab pass',
    ]);
    assert.deepEqual(passed('run -f json -run Table$/aab ./flaky -args -word --format'), ['TestTable fail']);
  });

  test('means ./... in a folder with no Go files, and the folder elsewhere', () => {
    const test = 'package p\n\nimport "testing"\n\nfunc TestA(t *testing.T) {}\n';
    const module = scratch({ 'go.mod': 'module m\n', 'a/a_test.go': test, 'a/b/b_test.go': test });
    const names = (args, cwd) => run([], args, { cwd }).report.packages.map(({ name }) => name);
    assert.deepEqual(names([], module).sort(), ['m/a', 'm/a/b']);
    assert.deepEqual(names(['-C', module, '-short'], cwd).sort(), ['m/a', 'm/a/b']);
    assert.deepEqual(names([], join(module, 'a')), ['m/a']);
    assert.ok(!names(['-update', './a/b'], module).includes('m/a'));
    assert.equal(run([], ['-run'], { cwd: module }).status, 1);
  });

  test('has go write the profile that --coverprofile names', () => {
    const profile = join(scratch(), 'cover.out');
    assert.equal(run(['--coverprofile', profile], ['-run', 'Steady', './covered']).status, 0);
    assert.match(readFileSync(profile, 'utf8'), /^mode: set\n.* 1 1$/m);
  });

  test('reports a build failure', () => {
    const { status, report } = run([], ['./broken', './green']);
    assert.deepEqual([status, report.packages[0].problems[0].message], [1, 'undefined: missing']);
  });

  test('never passes when go fails', () => {
    const { status, stdout, read } = run([], ['-count=many', './green']);
    assert.deepEqual([status, /invalid value "many"/.test(stdout), /<error /.test(read('junit'))], [1, true, true]);
    const PATH = `${scratch({ go: '' })}:/usr/bin:/bin`;
    exec('sh', [
      '-c',
      `printf '#!/bin/sh\\necho "ok  p  1s"; exit 3' > "$1/go"; chmod +x "$1/go"`,
      'sh',
      PATH.split(':')[0],
    ]);
    assert.equal(run([], [], { env: { PATH } }).report.status, 'fail');
  });

  test('names a missing go', () => {
    const { status, stderr } = gotestlog(['run'], { cwd, env: { PATH: scratch() } });
    assert.deepEqual([status, /go command was not found/.test(stderr)], [2, true]);
  });

  test('fails on an unwritable path before the tests start', () => {
    const RUNS = join(scratch(), 'runs');
    const { status } = gotestlog(['run', '--out', 'junit=go.mod/r.xml', '--', './fast'], {
      cwd,
      env: { ...go.env, RUNS },
    });
    assert.deepEqual([status, existsSync(RUNS)], [2, false]);
  });

  test('shows the running tests on a terminal', () => {
    const script = ensureProgram(['script'], 'bsdutils', 'the script command');
    const command = `"${process.execPath}" "${bin('gotestlog')}" run -- -count=1 ./slow`;
    assert.match(
      exec(script, ['-qec', command, '/dev/null'], { cwd, env: { ...go.env, TERM: 'xterm' } }).stdout,
      /running TestTakesAWhile/,
    );
  });

  test('Ctrl-C ends the whole tree and writes every report, as incomplete', async () => {
    const folder = scratch();
    const outs = ['--out', `json=${folder}/json`, '--out', `junit=${folder}/junit`];
    const { child, waitFor, done } = start('gotestlog', ['run', '--format', 'text', ...outs, '--', './hang'], {
      cwd,
      env: go.env,
    });
    const [, ...pids] = await waitFor(/pids (\d+) (\d+) end/);
    child.kill('SIGINT');
    assert.equal((await done).status, 1);
    const found = JSON.parse(readFileSync(join(folder, 'json')));
    assert.deepEqual([found.status, found.packages[0].tests[0].status], ['incomplete', 'incomplete']);
    assert.match(readFileSync(join(folder, 'junit'), 'utf8'), /<error /);
    await assertGone(pids);
  });
});

describe('runGoTest', () => {
  const env = cleanEnv(go.env);

  test('gives events, changes, the exit code and the report', async () => {
    const running = runGoTest(['./basic', './broken'], { cwd: fixture('trials'), env });
    const [actions, changed] = [new Set(), new Set()];
    for await (const { Action } of running) {
      actions.add(Action);
      for (const change of running.changes()) for (const { name } of change.package.tests) changed.add(name);
    }
    assert.deepEqual(
      [running.exitCode, running.report.counts.failed, actions.has('build-fail'), changed.size],
      [1, 3, true, 22],
    );
  });

  test('an interruption shows even after a package has failed', async () => {
    const controller = new AbortController();
    const running = runGoTest(['-p', '1', './red', './hang'], { cwd, env, signal: controller.signal });
    for await (const { Action, Test } of running) if (Action === 'fail' && !Test) controller.abort();
    assert.ok(running.report.packages.some(({ status }) => status === 'incomplete'));
  });

  test('an AbortSignal ends the whole tree', async () => {
    const controller = new AbortController();
    const running = runGoTest(['./hang'], { cwd, env, signal: controller.signal });
    let pids;
    for await (const event of running) {
      pids ??= /pids (\d+) (\d+)/.exec(event.Output ?? '')?.slice(1);
      if (pids) controller.abort();
    }
    assert.equal(running.report.status, 'incomplete');
    await assertGone(pids);
  });
});
