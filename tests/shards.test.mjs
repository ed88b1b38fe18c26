// `run --shard`, with real Go.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { format, merge, splitSuite } from '../dist/esm/index.js';
import { runGoTest } from '../dist/esm/node.js';
import { go } from './support/go.mjs';
import { gotestlog, scratch } from './support/run.mjs';

const tests = (name, names) =>
  `package ${name}\n\nimport "testing"\n\n${names.map((each) => `func ${each}(t *testing.T) { F(); t.Run("sub", func(*testing.T) {}) }\n`).join('')}`;
const cwd = scratch({
  'go.mod': 'module example.com/m\n\ngo 1.21\n',
  'big/big.go': 'package big\n\nfunc F() { _ = 1 }\n',
  'big/big_test.go': tests('big', ['TestA', 'TestAB', 'TestC', 'TestNew']),
  'big/more_test.go': `package big

import ("fmt"; "os"; "testing")

func ExampleF() {
	fmt.Println(1)
	// Output: 1
}

func TestOnce(t *testing.T) {
	if path := os.Getenv("FAIL_ONCE"); path != "" {
		if _, err := os.Stat(path); err != nil { os.WriteFile(path, nil, 0o666); t.Error("the first time") }
	}
}
`,
  'small/small.go': 'package small\n\nfunc F() { _ = 1 }\n',
  'small/small_test.go': tests('small', ['TestA']),
  'none/none.go': 'package none\n',
});
const timed = (name, times) =>
  `${times.map(([each, seconds]) => `=== RUN   ${each}\n--- PASS: ${each} (${seconds}.00s)\n`).join('')}PASS\nok  \texample.com/m/${name}\t${times.reduce((sum, [, seconds]) => sum + seconds, 0)}.000s\n`;
const timings =
  timed('big', Object.entries({ TestA: 9, TestAB: 6, TestOnce: 5, TestC: 4, ExampleF: 2, TestRemoved: 1 })) +
  timed('small', [['TestA', 3]]);
writeFileSync(join(cwd, 'timings.log'), timings);

const command = (args, env) => gotestlog(args, { cwd, env: { ...go.env, ...env } });
const stored = (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));
const attempts = (reports) =>
  reports
    .flatMap(({ packages }) =>
      packages.flatMap(({ name, tests }) => tests.flatMap((each) => each.attempts.map(() => `${name} ${each.name}`))),
    )
    .sort();

/** Returns the files of the shards' reports. */
function runShards(prefix, count, args, env) {
  return Array.from({ length: count }, (_, at) => {
    const file = `${prefix}-${at + 1}.json`;
    const { status, stdout, stderr } = command(
      ['run', `--shard=${at + 1}/${count}`, `--out=json=${file}`, ...args],
      env,
    );
    assert.equal(status, 0, stdout + stderr);
    return file;
  });
}

const whole = attempts([JSON.parse(command(['run', '-f', 'json']).stdout)]);
const files = runShards('shard', 3, ['--timings', 'timings.log']);

test('every test runs in exactly one shard, a new one too', () => {
  assert(whole.includes('example.com/m/big TestNew/sub'));
  assert.deepEqual(attempts(files.map(stored)), whole);
  for (const [at, { shards, packages }] of files.map(stored).entries()) {
    assert.deepEqual(shards, [{ index: at + 1, count: 3, split: stored(files[0]).shards[0].split }]);
    assert(packages.some((each) => each.name.endsWith('big') && each.partial));
  }
});

test('all shards merge into one run with plain names', () => {
  const { status, stdout } = command([...files.toReversed(), '-f', 'junit', '-o', 'json=merged.json']);
  assert.equal(status, 0);
  assert.doesNotMatch(stdout, /shard-/);
  assert.equal(stdout.match(/<testsuite name="example.com\/m\/big"/g).length, 1);
  assert.deepEqual(attempts([stored('merged.json')]), whole);
  assert.equal(merge(files.map(stored)).status, 'pass');
  assert.match(format(stored(files[1]), 'summary'), /PASS: .* in shard 2\/3/);
});

test('a shard that is missing, doubled or from another split is incomplete', () => {
  command(['run', '--shard=3/3', '--out=json=other.json']);
  for (const [given, reason] of [
    [files.slice(0, 2), /Shard 3\/3 is missing/],
    [files.slice(0, 1), /Shard 2\/3 is missing/],
    [[...files, files[0]], /Shard 1\/3 was given 2 times/],
    [[files[0], files[1], 'other.json'], /Shard 3\/3 is from another split/],
  ]) {
    const { status, stdout } = command(given);
    assert.equal(status, 1);
    assert.match(stdout, reason);
    assert.equal(merge(given.map(stored)).status, 'incomplete');
  }
});

test("-run and -skip of one's own still hold", () => {
  const ran = (...args) => attempts(runShards('own', 2, ['--timings', 'timings.log', ...args]).map(stored));
  assert.deepEqual(
    ran('-run', 'TestA'),
    whole.filter((name) => name.includes(' TestA')),
  );
  assert.deepEqual(
    ran('-skip', 'TestC|TestA/sub'),
    whole.filter((name) => !/ TestC| TestA.*sub/.test(name)),
  );
});

test('a rerun stays within its shard, and the coverage profile has all its commands', () => {
  const args = ['--timings', 'timings.log', '--rerun', '1', '-count=1'];
  const reports = runShards('rerun', 2, args, { FAIL_ONCE: join(cwd, 'failed') }).map(stored);
  assert.deepEqual(attempts(reports), [...whole, 'example.com/m/big TestOnce'].sort());
  const shard = files.findIndex((file) => stored(file).packages.some((each) => each.name.endsWith('small'))) + 1;
  assert.equal(command(['run', `--shard=${shard}/3`, '--timings', 'timings.log', '-coverprofile=cover.out']).status, 0);
  assert.match(readFileSync(join(cwd, 'cover.out'), 'utf8'), /^mode: set\n.*small\.go.*\n.*big\.go.*\n$/);
  assert.deepEqual(
    readdirSync(cwd).filter((name) => name.endsWith('.tmp')),
    [],
  );
});

test('a shard with nothing to run passes, and is still needed', () => {
  const [busy, idle] = runShards('idle', 2, ['./small']);
  assert.deepEqual(stored(idle).packages, []);
  assert.deepEqual(
    [[busy, idle], [busy], [idle]].map((given) => command(given).status),
    [0, 1, 1],
  );
});

test('a wrong call names its cause', () => {
  for (const [args, message] of [
    [['--shard', '0/2'], /K from 1 to N/],
    [['--shard', '3/2'], /K from 1 to N/],
    [['--timings', 'timings.log'], /needs --shard/],
    [['--shard', '1/2', '--timings', 'nowhere'], /cannot read nowhere/],
    [['--shard', '1/2', '--watch'], /--watch cannot/],
    [['--shard', '1/2', 'none/none.go'], /name no Go files/],
    [['--shard', '1/2', 'example.com/m/nothing/...'], /no package matches/],
  ]) {
    const { status, stderr } = command(['run', ...args]);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
  assert.notEqual(command(['run', '--shard', '1/1', './nowhere']).status, 0);
});

test('the library runs the same shard, and one that is stopped does not pass', async () => {
  const options = { cwd, env: { ...process.env, ...go.env }, shard: { index: 2, count: 3 }, timings };
  const run = runGoTest(['./...'], options);
  for await (const _ of run);
  assert.deepEqual([run.exitCode, run.report.shards], [0, stored(files[1]).shards]);
  assert.deepEqual(attempts([run.report]), attempts([stored(files[1])]));
  const stopped = runGoTest(['./...'], { ...options, signal: AbortSignal.abort() });
  for await (const _ of stopped);
  assert.equal(stopped.report.status, 'incomplete');
  assert.throws(() => runGoTest([], { shard: { index: 0, count: 2 } }), /no shard 0\/2/);
});

test('the order of the packages does not change a split', () => {
  const packages = ['example.com/m/big', 'example.com/m/small', 'a', 'b'];
  assert.deepEqual(splitSuite(packages, 3, { timings }), splitSuite(packages.toReversed(), 3, { timings }));
});
