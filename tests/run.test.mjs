// `gotestlog run` and runGoTest, with real Go.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { report } from '../dist/esm/index.js';
import { runGoTest } from '../dist/esm/node.js';
import { ensureProgram } from '../scripts/tools.mjs';
import { go } from './support/go.mjs';
import { bin, cleanEnv, exec, fixture, gotestlog, scratch, start } from './support/run.mjs';

const source = (name, imports, body) => ({
  [`${name}/${name}_test.go`]: `package ${name}\n\nimport (\n${['testing', ...imports].map((path) => `\t"${path}"\n`).join('')})\n\n${body}\n`,
});
const once = 'func TestOnce(t *testing.T) { shaky.FailTimes(t, 1) }';
const cwd = scratch({
  'go.mod': 'module m\n\ngo 1.21\n',
  'shaky/shaky.go': `package shaky

import (
	"os"
	"strings"
	"testing"
)

// Ran notes a run of the test in the file $RUNS, and returns how many there have been.
func Ran(t *testing.T) int {
	before, _ := os.ReadFile(os.Getenv("RUNS"))
	os.WriteFile(os.Getenv("RUNS"), append(before, t.Name()+" \\n"...), 0o666)
	return strings.Count("\\n"+string(before), "\\n"+t.Name()+" ") + 1
}

func FailTimes(t *testing.T, times int) {
	if Ran(t) <= times {
		t.Error("not yet")
	}
}
`,
  ...source(
    'flaky',
    ['flag', 'm/shaky'],
    `var word = flag.String("word", "", "")

func TestSteady(t *testing.T) { shaky.Ran(t) }

func TestTable(t *testing.T) {
	if *word != "given" {
		t.Fatal("the flag was lost")
	}
	for times, name := range []string{"aab", "a+b", "x/y (z)|[w]"} {
		times := times
		t.Run(name, func(t *testing.T) { shaky.FailTimes(t, times) })
	}
}

func TestTableToo(t *testing.T) { shaky.Ran(t) }`,
  ),
  ...source('green', [], 'func TestFine(t *testing.T) {}'),
  ...source('broken', [], 'func TestBroken(t *testing.T) { missing() }'),
  ...source(
    'crash',
    ['m/shaky'],
    'func TestCrash(t *testing.T) {\n\tif shaky.Ran(t) == 1 {\n\t\tpanic("once")\n\t}\n}\n\nfunc TestUnreached(t *testing.T) { t.Fail() }',
  ),
  ...source(
    'race',
    ['m/shaky'],
    'func TestRace(t *testing.T) {\n\tif n, done := shaky.Ran(t), make(chan bool); n == 1 {\n\t\tgo func() { n++; done <- true }()\n\t\tn++\n\t\t<-done\n\t}\n}',
  ),
  ...source('main', ['os', 'm/shaky'], `func TestMain(m *testing.M) { m.Run(); os.Exit(1) }\n\n${once}`),
  ...source('fast', ['m/shaky'], `${once}\n\nfunc TestUnreached(t *testing.T) { t.Fail() }`),
  ...source('slow', ['time'], 'func TestTakesAWhile(t *testing.T) { time.Sleep(2 * time.Second) }'),
  ...source(
    'hang',
    ['fmt', 'os', 'os/exec', 'time'],
    `func TestHang(t *testing.T) {
	helper := exec.Command("sh", "-c", "trap '' INT TERM; exec sleep 600")
	helper.Start()
	time.Sleep(200 * time.Millisecond)
	fmt.Println("pids", os.Getpid(), helper.Process.Pid, "end")
	time.Sleep(time.Hour)
}`,
  ),
});

function run(flags, args, options = {}) {
  const folder = scratch({ runs: '' });
  const outs = ['json', 'events', 'junit'].flatMap((name) => ['--out', `${name}=${join(folder, name)}`]);
  const result = gotestlog(['run', ...outs, ...flags, '--', ...args], {
    cwd,
    env: { ...go.env, RUNS: join(folder, 'runs') },
    ...options,
  });
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return { ...result, read, report: JSON.parse(read('json')), runs: read('runs').split(' \n').slice(0, -1) };
}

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
    const { status } = gotestlog(['run', '--out', 'junit=absent/r.xml', '--', './fast'], {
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

describe('run --rerun', () => {
  const args = ['-run', 'Steady|Table', '-timeout', '1m', './flaky', '-args', '-word', 'given'];

  test('reruns exactly the failed tests, which become flaky', () => {
    const { status, stdout, runs, report: found, read } = run(['--rerun', '3'], args);
    const odd = 'TestTable/x/y_(z)|[w]';
    assert.deepEqual(runs.slice(5), ['TestTable/a+b', odd, odd]);
    assert.deepEqual([status, found.status, found.counts.flaky, found.counts.failed], [0, 'pass', 2, 0]);
    assert.deepEqual(report(read('events')).counts, found.counts);
    assert.deepEqual(
      [/<flakyFailure/.test(read('junit')), /<failure/.test(read('junit')), /FLAKY TestTable\/a\+b/.test(stdout)],
      [true, false, true],
    );
  });

  test('fails if the reruns run out, or with --fail-on-flaky', () => {
    const { status, report } = run(['--rerun', '1'], args);
    assert.deepEqual([status, report.counts.failed, report.counts.flaky], [1, 1, 1]);
    assert.equal(run(['--rerun', '2', '--fail-on-flaky'], args).status, 1);
  });

  test('never clears a build failure, a crash, a race, a failing TestMain or -failfast', () => {
    for (const given of [['./broken'], ['./crash'], ['-race', './race'], ['./main'], ['-failfast', './fast']]) {
      const { status, report } = run(['--rerun', '2'], given);
      assert.deepEqual([status, report.status], [1, 'fail'], given.join(' '));
    }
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
