// Baselines and histories, on runs of real Go.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import Ajv from 'ajv';
import { compare, HistoryBuilder, ReportBuilder, report } from '../dist/esm/index.js';
import { go, recordGoTest } from './support/go.mjs';
import { gotestlog, root, scratch } from './support/run.mjs';

/** Its tests go by the number in the variable RUN. */
const cwd = scratch({
  'go.mod': 'module example.com/shop\n\ngo 1.21\n',
  'shop.go': 'package shop\n\nfunc Tax(n int) int {\n\tif n < 0 {\n\t\treturn 0\n\t}\n\treturn n / 5\n}\n',
  'shop_test.go': `package shop

import ("os"; "strconv"; "testing")

var run, _ = strconv.Atoi(os.Getenv("RUN"))

func TestSteady(t *testing.T) { Tax(5) }
func TestFlaky(t *testing.T) { if run%2 == 1 { t.Errorf("dial 127.0.0.1:%d: refused", 4000+run) } }
func TestBroken(t *testing.T) { if run >= 3 { t.Error("got 1, want 2") } }
func TestFixed(t *testing.T) { if run < 2 { t.Error("not yet") } }
func TestSkipped(t *testing.T) { if run >= 3 { t.Skip("later") }; Tax(-1) }
func TestCases(t *testing.T) { t.Run(map[bool]string{true: "old", false: "new"}[run < 3], func(*testing.T) {}) }
`,
});
const envOf = (run) => ({ ...go.env, RUN: String(run) });
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const logs = ['-v', '-json', '-v', '-json', '-v'].map((flag, run) => {
  writeFileSync(join(cwd, `${run}.log`), recordGoTest(cwd, [flag, '-cover', '-count=1'], { env: envOf(run) }));
  return `${run}.log`;
});
const marks = ({ packages }) =>
  Object.fromEntries(
    packages[0].tests.map((each) => [each.name, [each.baseline, each.sinceBaseline].join(' ').trim()]),
  );

test('run --baseline says what is new, and keeps the verdict', () => {
  const args = ['run', '--baseline', '1.log', '--out', 'json=now.json', '-cover', '-count=1'];
  const { status, stdout } = gotestlog(args, { cwd, env: envOf(3) });
  assert.equal(status, 1);
  assert.match(
    stdout,
    /TestBroken.*\(new\).*TestFlaky.*same cause.*Fixed\n.*TestFixed.*TestCases\/old.*TestSkipped.*100% → 66.7%/s,
  );
  const stored = JSON.parse(read('now.json'));
  assert.deepEqual(marks(stored), {
    TestSteady: 'pass',
    TestFlaky: 'fail same',
    TestBroken: 'pass new',
    TestFixed: 'fail',
    TestSkipped: 'pass',
    TestCases: 'pass',
    'TestCases/new': 'absent',
  });
  assert.deepEqual(JSON.parse(gotestlog(['-f', 'json', 'now.json'], { cwd }).stdout), stored);
  assert.equal(gotestlog(['3.log', '--baseline', 'now.json'], { cwd }).status, 1, 'old failures still fail');
  assert.equal(gotestlog(['2.log', '--baseline', 'now.json'], { cwd }).status, 0);
});

test('a baseline without -v knows only its failures', () => {
  const quiet = recordGoTest(cwd, ['-count=1'], { env: envOf(1) });
  const found = marks(compare(report(read('3.log')), gzipSync(quiet)));
  assert.deepEqual([found.TestSteady, found.TestBroken, found.TestFlaky], ['unknown', 'unknown new', 'fail same']);
});

test('an index is compared in place', () => {
  const builder = new ReportBuilder();
  builder.write(read('3.log'));
  const index = builder.endIndexed();
  index.compare(report(read('1.log')));
  assert.deepEqual(index.report(), compare(report(read('3.log')), read('1.log')));
  assert.throws(() => index.compare(index), /its own baseline/);
  assert.throws(() => index.compare(7), /the baseline must be a log, a report or a ReportIndex, but got 7/);
});

test('a baseline that is missing is an error, one that is empty is not, and neither is overwritten', () => {
  writeFileSync(join(cwd, 'empty'), '');
  for (const [args, status, message] of [
    [['--baseline', 'nowhere'], 2, /cannot read nowhere: no such file/],
    [['--baseline', 'empty'], 0, /--baseline empty holds no Go test results/],
    [['--baseline', '1.log', '--out', 'json=1.log'], 2, /which is the baseline/],
  ]) {
    const result = gotestlog(['2.log', ...args], { cwd });
    assert.equal(result.status, status);
    assert.match(result.stderr, message);
  }
});

test('history ranks flaky tests, dates broken ones, and skips what it cannot read', () => {
  writeFileSync(join(cwd, 'notes.txt'), 'no tests here\n');
  const args = ['history', 'nowhere', ...logs, 'notes.txt', '-o', 'json=history.json', '-o', 'markdown=history.md'];
  const { status, stdout, stderr } = gotestlog(args, { cwd });
  assert.equal(status, 0);
  assert.match(stderr, /skipped nowhere: no such file\n.*skipped notes.txt: it holds no Go test results/);
  assert.match(stdout, /TestFlaky.*2 of 5 runs \(40%\)\n +✓✗✓✗✓\n +2× .*refused/);
  assert.match(stdout, /TestBroken.*since run 4 \(3\.log\)/);
  assert.match(read('history.md'), /\| `TestFlaky` \|.*✓✗✓✗✓/);
  const history = JSON.parse(read('history.json'));
  const isValid = new Ajv().compile(JSON.parse(readFileSync(join(root, 'dist/history.schema.json'), 'utf8')));
  assert(isValid(history), JSON.stringify(isValid.errors));
  const rows = history.tests.map((each) => `${each.name} ${each.results} ${each.failures}/${each.runs} ${each.flaky}`);
  assert.deepEqual(rows.slice(0, 3), [
    'TestFlaky PFPFP 2/5 true',
    'TestBroken PPPFF 2/5 false',
    'TestFixed FFPPP 2/5 false',
  ]);

  const builder = new HistoryBuilder();
  for (const [run, name] of logs.entries()) assert(builder.add(name, run % 2 ? report(read(name)) : read(name)));
  assert.throws(() => builder.add('program', readFileSync(go.command).subarray(0, 4096)), /not a text log/);
  assert.deepEqual(builder.history(), { ...history, notes: [] });
  assert.match(builder.format('summary'), /5 runs of 8 tests: 1 flaky, 1 broken/);
});

test('the exit status of history', () => {
  const status = (...args) => gotestlog(['history', ...args], { cwd }).status;
  assert.deepEqual([status('--fail-on-flaky', ...logs), status('--fail-on-flaky', '2.log', '3.log')], [1, 0]);
  assert.deepEqual(
    [status(), status('nowhere'), status('-f', 'junit', '1.log'), status('1.log', '-o', 'json=1.log')],
    [2, 2, 2, 2],
  );
});

test('under GitHub Actions, history fills the step summary', () => {
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: join(cwd, 'step.md') };
  assert.match(gotestlog(['history', ...logs], { cwd, env }).stdout, /^Flaky\n/);
  assert.match(read('step.md'), /### Flaky/);
});
