// What `gotestlog run` prints while tests are running, and how it stops early, with real Go.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { dialogue } from './support/dialogue.mjs';
import { go } from './support/go.mjs';
import { gotestlog, scratch } from './support/run.mjs';

const PATIENCE = { timeout: 600_000 };
const cwd = scratch({
  'go.mod': 'module example.com/m\n\ngo 1.21\n',
  'gate/gate_test.go': `package gate

import (
	"os"
	"testing"
	"time"
)

func TestQueued(t *testing.T) { t.Parallel() }

func TestTable(t *testing.T) {
	t.Run("good", func(t *testing.T) {})
	t.Run("bad", func(t *testing.T) { t.Error("got 1, want 2") })
}

func TestHangs(t *testing.T) {
	for _, err := os.Stat(os.Getenv("GATE")); err != nil; _, err = os.Stat(os.Getenv("GATE")) {
		time.Sleep(20 * time.Millisecond)
	}
}
`,
  'api/fast/fast_test.go': `package fast

import "testing"

func TestFine(t *testing.T) {}

func BenchmarkSum(b *testing.B) { b.ReportMetric(7, "hits/op") }
`,
  'broken/broken.go': 'package broken\n\nvar _ = missing\n',
  'api/a/a.go': 'package a\n',
  'api/b/b.go': 'package b\n',
});

/** TestHangs runs until `open` is called. */
function runGated(t, args, options) {
  const GATE = join(scratch(), 'gate');
  const run = dialogue(t, ['run', '-count=1', ...args], { cwd, env: { GATE, CI: '' }, ...options });
  return { ...run, open: () => writeFileSync(GATE, '') };
}

for (const terminal of [false, true]) {
  test(
    `a failure appears while its package still runs, ${terminal ? 'on a terminal' : 'in a pipe'}`,
    PATIENCE,
    async (t) => {
      const run = runGated(t, ['./gate'], { terminal });
      await run.until(/✗ TestTable\/bad in example\.com\/m\/gate {2}gate_test\.go:13: got 1, want 2\n/);
      run.open();
      assert.equal(await run.exit, 1);
      assert.doesNotMatch(run.text(), /✗ TestTable in|TestTable\/good in/);
      assert.match(run.text(), /FAIL TestTable\/bad in/);
    },
  );
}

for (const format of ['summary', 'junit']) {
  test(`with --format ${format}, a job that is killed has said what hung`, PATIENCE, async (t) => {
    const run = runGated(t, ['--slow-after', '1', '--format', format, './gate']);
    await run.until(/… TestHangs in example\.com\/m\/gate has been running for \d+s\n/);
    run.open();
    await run.exit;
    assert.doesNotMatch(run.text(), /TestQueued.*has been running/);
  });
}

test('--max-fails stops the run, which fails and is not run again', PATIENCE, async (t) => {
  const path = join(scratch(), 'report');
  const run = runGated(t, ['--max-fails', '1', '--rerun', '2', '--out', `json=${path}`, './gate']);
  assert.equal(await run.exit, 1);
  const { status, counts, notes, packages } = JSON.parse(readFileSync(path));
  assert.deepEqual([status, counts.failed, notes], ['fail', 1, ['The run was stopped by --max-fails 1.']]);
  assert.ok(packages[0].tests.every(({ attempts }) => attempts.length === 1));
});

test('--max-fails counts a subtest and its parent once', PATIENCE, async (t) => {
  const run = runGated(t, ['--max-fails', '2', '--show-tests', './gate']);
  await run.until(/✓ TestTable\/good in .*✗ TestTable in /s);
  run.open();
  assert.match(await run.until(/\nFAIL: .*\n/), /✓ TestHangs in .*FAIL: 1 failed, 3 passed;/s);
});

const run = (...args) => gotestlog(['run', ...args], { cwd, env: go.env }).stdout;

test('a build error appears with its package', () => {
  assert.match(
    run('./broken'),
    /^✗ build failed in example\.com\/m\/broken {2}broken\/broken\.go:3:9: undefined: missing\n/,
  );
});

test('packages without tests fold, and benchmarks make a table', () => {
  const printed = run('-bench', '.', '-benchtime', '3x', '-cpu', '2', './api/...');
  assert.match(printed, /^✓ example\.com\/m\/api\/fast .*\n- 2 packages with no tests\n/);
  assert.match(printed, /\n +iterations +ns\/op +hits\/op\n {2}BenchmarkSum-2 +3 +[\d.]+ +7\n/);
});

test('JUnit takes short and relative names', () => {
  const names = ['--junit-suite-name', 'relative', '--junit-class-name', 'short', '--junit-name', 'unit'];
  const xml = run('-f', 'junit', ...names, '--junit-hide-empty', './api/...');
  assert.deepEqual(xml.match(/(testsuites? name|classname)="[^"]*"/g), [
    'testsuites name="unit"',
    'testsuite name="api/fast"',
    'classname="fast"',
  ]);
});
