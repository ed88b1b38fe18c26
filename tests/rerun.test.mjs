// `gotestlog run --rerun`, with real Go.
import assert from 'node:assert/strict';
import { chmodSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, test } from 'node:test';
import { report } from '../dist/esm/index.js';
import { go } from './support/go.mjs';
import { mustExec, scratch } from './support/run.mjs';
import { cwd, run } from './support/shaky-module.mjs';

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
    const { status, stdout, report } = run(['--rerun', '1'], args);
    assert.deepEqual([status, report.counts.failed, report.counts.flaky], [1, 1, 1]);
    assert.equal(stdout.match(/^✗ TestTable\/x/gm).length, 1, 'a rerun does not tell the failure again');
    assert.equal(run(['--rerun', '2', '--fail-on-flaky'], args).status, 1);
  });

  test('never clears a build failure, a crash, a race, a failing TestMain or -failfast', () => {
    for (const given of [['./broken'], ['./crash'], ['-race', './race'], ['./main'], ['-failfast', './fast']]) {
      const { status, report } = run(['--rerun', '2'], given);
      assert.deepEqual([status, report.status], [1, 'fail'], given.join(' '));
    }
  });

  const STAYING_RED = {
    'a package that -failfast kept from running': [['-p', '1', '-failfast', './once', './red'], 'TestRed'],
    "a parent's own failure, where Go does not mark errors": [['-v', './parent'], 'TestParent'],
    'a subtest that a failed one kept from starting': [['./steps'], 'TestSteps/third'],
    'a failure whose number changes': [['./twins'], 'TestTwins/case'],
    'a benchmark that the failure kept from running': [['-bench', '.', './bench'], 'BenchmarkBroken'],
    'a failure at one -cpu value': [['-cpu', '1,2', './cpu'], 'TestCPU'],
  };
  for (const [name, [given, failing]] of Object.entries(STAYING_RED)) {
    test(`does not lose ${name}`, () => {
      const { status, report } = run(['--rerun', '2'], given);
      const failed = report.packages.flatMap(({ tests }) => tests).filter((each) => each.status === 'fail');
      assert.deepEqual([status, failed.some((each) => each.name === failing)], [1, true]);
    });
  }

  test('reaches later subtests without repeating those that passed, or those left out', () => {
    const steps = (...flags) => run(['--rerun', '2'], [...flags, './steps']).runs.map((name) => name.split('/')[1]);
    assert.deepEqual(steps(), ['first', 'second', 'second', 'third', 'first', 'second', 'third']);
    assert.deepEqual(steps('-skip', 'Steps/third'), ['first', 'second', 'second']);
    assert.deepEqual(steps('-run', 'Steps/second'), ['second', 'second']);
  });

  test('the last rerun runs the whole test, so that a subtest has the sibling that it needs', () => {
    const outcome = (rounds, ...flags) => {
      const { status, runs } = run(['--rerun', rounds], [...flags, './siblings']);
      return [status, runs.map((name) => name.split('/')[1]).join(' ')];
    };
    assert.deepEqual(outcome('2'), [0, 'create read delete read create read delete']);
    assert.deepEqual(outcome('1', '-run', 'Store/create|Store/read'), [0, 'create read create read']);
  });

  test('runs nothing again past --rerun-max-failures', () => {
    const { status, stdout, runs } = run(['--rerun', '3', '--rerun-max-failures', '1'], args);
    assert.deepEqual([status, runs.length, /Note: Nothing was run again: 2 failed/.test(stdout)], [1, 5, true]);
    assert.equal(run(['--rerun', '3', '--rerun-max-failures', '2'], args).status, 0);
  });

  test('keeps the seed of -shuffle', () => {
    const seeds = run(['--rerun', '1'], ['-shuffle=on', './once'])
      .read('events')
      .match(/-test\.shuffle \d+/g);
    assert.deepEqual([seeds.length, new Set(seeds).size], [2, 1]);
  });

  test('runs the whole package again if TestMain had something to say', () => {
    const { status, stdout } = run(['--rerun', '2'], ['./teardown']);
    assert.deepEqual([status, /has leaked/.test(stdout)], [1, true]);
  });

  test('clears a flaky test under -failfast, -count and -cpu', () => {
    for (const flag of ['-failfast', '-count=2', '-cpu=1,2']) {
      assert.equal(run(['--rerun', '1'], [flag, './green', './once']).status, 0, flag);
    }
  });

  test("heeds the GOFLAGS of go's settings file", () => {
    const withFlags = (flags, given) => {
      const env = { GOFLAGS: '', GOENV: join(scratch({ env: `GOFLAGS=${flags}\n` }), 'env') };
      return run(['--rerun', '1'], given, { env }).status;
    };
    assert.equal(withFlags('-failfast', ['./fast']), 1);
    const profile = join(scratch(), 'cover.out');
    assert.equal(withFlags(`-coverprofile=${profile}`, ['./covered']), 0);
    assert.match(readFileSync(profile, 'utf8'), /covered\.go.* 1 1$/m);
  });

  for (const [flag, name] of [
    ['coverprofile', 'TestCover'],
    ['cpuprofile', 'TestCPU'],
    ['trace', 'TestTrace'],
    ['mutexprofile', 'TestMutex'],
  ]) {
    test(`a test that fails under -${flag} is not flaky`, () => {
      const folder = scratch();
      const given = ['-o', join(folder, 'binary'), '-run', name, './profiled'];
      const profile = `-${flag}=${join(folder, 'profile')}`;
      for (const { status, report } of [
        run(['--rerun', '1'], [profile, ...given]),
        run(['--rerun', '1'], given, { env: { GOFLAGS: profile } }),
      ]) {
        assert.deepEqual([status, report.counts.flaky, report.packages[0].tests[0].attempts.length], [1, 0, 2]);
      }
      assert.equal(run([], given).status, 0);
    });
  }

  test("adds the reruns' coverage to the profile, wherever go put it", () => {
    const counts = (path) => readFileSync(path, 'utf8').match(/\d+$/gm).join(' ');
    const folder = scratch();
    assert.equal(run(['--rerun', '1'], ['-outputdir', folder, '-coverprofile', 'set', './covered']).status, 0);
    assert.equal(counts(join(folder, 'set')), '1 1 0 1');
    const given = [
      '-C',
      'covered',
      '-covermode=count',
      `-coverprofile=${relative(join(cwd, 'covered'), folder)}/count`,
    ];
    assert.equal(run(['--rerun', '1'], given).status, 0);
    assert.equal(counts(join(folder, 'count')), '1 1 0 2');
    assert.match(
      mustExec(go.command, ['tool', 'cover', '-func', join(folder, 'count')], { cwd, env: go.env }),
      /75\.0%/,
    );
  });

  test('clears nothing after go itself was killed', () => {
    const script = `#!/bin/sh\n"${go.command}" "$@"\n[ -e "$0.ran" ] || { touch "$0.ran"; kill -KILL $$; }\n`;
    const folder = scratch({ go: script });
    chmodSync(join(folder, 'go'), 0o755);
    const { status, stdout, runs } = run(['--rerun', '1'], ['./once'], { env: { PATH: `${folder}:${go.env.PATH}` } });
    assert.deepEqual([status, /ended by SIGKILL/.test(stdout), runs], [1, true, ['TestOnce']]);
  });
});
