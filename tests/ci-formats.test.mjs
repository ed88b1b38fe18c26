// The formats for CI, checked with readers that are not ours.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { format, report } from '../dist/esm/index.js';
import { ensurePythonPackage } from '../scripts/tools.mjs';
import { recordGoTest } from './support/go.mjs';
import { fixture, gotestlog, mustExec, scratch } from './support/run.mjs';

const trials = readFileSync(fixture('logs/all-go1.27-verbose.log'));
const oddNames = recordGoTest(fixture('awkward'), ['-v', './ownfailure']);

/** Reads JUnit with Python's junitparser, which uses expat. */
function readJunit(xml) {
  const script = `import json, sys, junitparser
suites = junitparser.JUnitXml.fromstring(sys.stdin.buffer.read())
print(json.dumps({"tests": suites.tests, "failures": suites.failures, "errors": suites.errors,
  "properties": {p.name: p.value for s in suites for p in s.properties()},
  "cases": [{**c._elem.attrib, "parts": [[e.tag, "".join(e.itertext())] for e in c._elem]} for s in suites for c in s]}))`;
  const env = { PYTHONPATH: ensurePythonPackage('junitparser', '4.0.2') };
  return JSON.parse(mustExec('python3', ['-c', script], { input: xml, env }));
}

describe('junit', () => {
  test('has every failure, crash and build error, with text as text', () => {
    const { cases, tests, failures, errors } = readJunit(
      format(report(Buffer.concat([trials, oddNames]), { keep: 'all' }), 'junit'),
    );
    const withPart = (tag) => cases.filter(({ parts }) => parts.some(([found]) => found === tag));
    assert.deepEqual([cases.length, withPart('failure').length, withPart('error').length], [tests, failures, errors]);
    assert.equal(new Set(cases.map(({ classname, name }) => `${classname} ${name}`)).size, cases.length);
    const errored = new Set(withPart('error').map(({ classname }) => classname.split('/').at(-1)));
    assert.deepEqual(
      [...errored],
      ['broken', 'exits', 'gopanic', 'hangs', 'initpanic', 'leaky', 'needsbroken', 'vetted'],
    );
    const named = (wanted) => cases.find(({ name }) => name === wanted);
    assert.deepEqual([named('TestFail').file, named('TestFail').line], ['basic_test.go', '12']);
    assert.match(named('TestMarkup').parts[0][1], /\]\]><script>alert\(1\)<\/script>/);
    assert.match(named('TestPanic/nilmap').parts[0][1], /nil map.*panics_test\.go:13/s);
    assert.ok(named('TestNames/<script>`x`</script>'));
  });

  test('has attempts and properties', () => {
    const attempt = (result) =>
      `=== RUN   TestA\n=== ATTR  TestA owner shop\n    a_test.go:1: no\n--- ${result}: TestA (0.00s)\n`;
    const parts = (...results) => {
      const found = readJunit(
        format(
          report(`-test.shuffle 7\n${results.map(attempt).join('')}FAIL\ncoverage: 5.5% of statements\nFAIL\tp\t1s\n`),
          'junit',
        ),
      );
      assert.deepEqual(found.properties, { 'coverage.statements.pct': '5.5', 'go.test.shuffle': '7' });
      return found.cases[0].parts.map(([tag]) => tag);
    };
    assert.deepEqual(parts('FAIL', 'FAIL'), ['properties', 'failure', 'rerunFailure']);
    assert.deepEqual(parts('FAIL', 'PASS'), ['properties', 'failure', 'flakyFailure']);
  });

  test("never gives the testing package's file as a test's", () => {
    const place = (...lines) => {
      const found = report(
        `--- FAIL: TestA (0.00s)\n${lines.map((line) => `    ${line}\n`).join('')}FAIL\nFAIL\tp\t1s\n`,
      );
      const [{ file }] = readJunit(format(found, 'junit')).cases;
      assert.equal(JSON.parse(format(found, 'ctrf')).results.tests[0].filePath, file);
      return file;
    };
    const race = 'testing.go:1465: race detected during execution of test';
    assert.deepEqual(
      [
        place(race),
        place(`/usr/lib/go/src/testing/${race}`),
        place(race, 'a_test.go:3: got 1, want 2'),
        place('mytesting.go:3: no'),
      ],
      [undefined, undefined, 'a_test.go', 'mytesting.go'],
    );
  });

  test('is red for input without results', () =>
    assert.equal(readJunit(format(report('go: oops\n'), 'junit')).errors, 1));
});

test('ctrf has the fields of its specification, and is red for a build failure', () => {
  const { reportFormat, specVersion, results } = JSON.parse(format(report(trials), 'ctrf'));
  const { extra, ...summary } = results.summary;
  assert.deepEqual([reportFormat, specVersion, results.tool.name, extra], ['CTRF', '0.2.0', 'go test', { flaky: 0 }]);
  assert.deepEqual(Object.keys(summary), [
    'tests',
    'passed',
    'failed',
    'skipped',
    'pending',
    'other',
    'flaky',
    'start',
    'stop',
  ]);
  assert.ok([...Object.values(summary), ...results.tests.map(({ duration }) => duration)].every(Number.isInteger));
  assert.equal(results.tests.filter(({ status }) => status === 'failed').length, summary.failed);
  assert.ok(results.tests.some(({ status, message }) => status === 'failed' && message === 'undefined: missing'));
});

test('ctrf counts reruns as retries, and calls flaky only what passed in the end', () => {
  /** Attempts that get quicker, down to one second. Those in capitals are reruns. */
  const described = (...results) => {
    const attempts = results.map((result, at) => ({
      status: result.toLowerCase(),
      rerun: result !== result.toLowerCase(),
      elapsed: results.length - at,
      messages: [{ text: `try ${at}` }],
    }));
    const packages = [{ name: 'p', status: 'pass', tests: [{ name: 'TestA', attempts }] }];
    const { tests, summary } = JSON.parse(
      format(report(JSON.stringify({ schemaVersion: 1, packages })), 'ctrf'),
    ).results;
    const [{ status, flaky, retries, retryAttempts, duration }] = tests;
    assert.deepEqual([summary.flaky, retries], [flaky ? 1 : 0, retryAttempts?.length]);
    return [status, flaky, duration, retryAttempts?.map((each) => `${each.attempt} ${each.status} ${each.message}`)];
  };
  assert.deepEqual(described('fail', 'FAIL', 'PASS'), ['passed', true, 1000, ['1 failed try 0', '2 failed try 1']]);
  assert.deepEqual(described('pass', 'fail', 'PASS'), ['passed', true, 1000, ['1 failed try 1']]);
  assert.deepEqual(described('fail', 'FAIL'), ['failed', false, 1000, ['1 failed try 0']]);
  assert.deepEqual(described('fail', 'pass'), ['failed', false, 2000, undefined]);
  assert.deepEqual(described('pass', 'pass'), ['passed', false, 2000, undefined]);
});

test('bench leaves out a result whose only metric is not a number', () => {
  const log = 'BenchmarkA-2 \t10\tNaN hits/op\nBenchmarkB-2 \t10\t5 ns/op\tNaN hits/op\nPASS\nok  \tp\t1s\n';
  assert.equal(format(report(log), 'bench'), 'pkg: p\nBenchmarkB-2\t10\t5 ns/op\n');
});

test('a limit that a format has no place for is named on stderr', () => {
  const many = (line) => Array.from({ length: 300 }, (_, n) => line(n)).join('');
  const inTest = (lines, result) => `=== RUN   TestA\n${lines}--- ${result}: TestA (0.00s)\n${result}\n`;
  for (const [input, note] of [
    [
      inTest(
        many((n) => `=== ATTR  TestA k${n} v\n`),
        'PASS',
      ),
      /past 256/,
    ],
    [`${many((n) => `k${n}: v\n`)}BenchmarkA \t1\t1 ns/op\nPASS\n`, /past 256/],
    [`${many((n) => `Unit u${n} better=lower\n`)}BenchmarkA \t1\t1 ns/op\nPASS\n`, /past 256/],
    [
      inTest(
        many((n) => `    a_test.go:${n + 1}: got 1, want 2\n`),
        'FAIL',
      ),
      /Messages or build errors past 100/,
    ],
    [`${many((n) => `k${n}: v\n`)}PASS\n`, /^$/],
  ]) {
    assert.match(gotestlog(['--format=junit'], { input }).stderr, note);
  }
});

describe('github', () => {
  test('has no fence, since no line of a log can be a command behind the gutter', () => {
    const log =
      '--- FAIL: TestA (0.00s)\n    a_test.go:3: no\n        ::add-mask::x\r::warning::y ##[error]z\nFAIL\nFAIL\tp\t1s\n';
    const text = format(report(log), 'github');
    assert.deepEqual(
      new Set(text.match(/^\s*::[\w-]+|##\[/gm).map((found) => found.trim())),
      new Set(['::group', '::endgroup', '::error']),
    );
  });

  const failing = (name) => `package ${name}\n\nimport "testing"\n\nfunc TestA(t *testing.T) { t.Error("no") }\n`;
  const workspace = scratch({
    'go.work': 'go 1.21\n\nuse (\n\t./services/api // the server\n\t./_tools\n)\n',
    'services/api/go.mod': 'module example.com/api\n\ngo 1.21\n',
    'services/api/cart/cart_test.go': failing('cart'),
    'services/api/crash/crash.go': 'package crash\n\nfunc Do() { panic("boom") }\n',
    'services/api/crash/crash_test.go': 'package crash\n\nimport "testing"\n\nfunc TestDo(t *testing.T) { Do() }\n',
    'services/api/broken/broken.go': 'package broken\n\nvar X = missing\n',
    'services/api/broken/broken_test.go': failing('broken'),
    '_tools/go.mod': 'module "tools"\n\ngo 1.21\n',
    '_tools/tools_test.go': failing('tools'),
  });
  const cwd = join(workspace, 'services/api');
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: workspace };
  const places = (input) =>
    [...gotestlog([], { cwd, env, input }).stdout.matchAll(/^::error (.*?),?title=/gm)].map((match) => match[1]).sort();

  test('annotates the right file and line, however paths were printed', () => {
    for (const flags of [[], ['-json', '-fullpath'], ['-v', '-trimpath', '-fullpath']]) {
      assert.deepEqual(places(recordGoTest(cwd, [...flags, './...', 'tools'])), [
        'file=_tools/tools_test.go,line=5',
        'file=services/api/broken/broken.go,line=3,col=9',
        'file=services/api/cart/cart_test.go,line=5',
        'file=services/api/crash/crash.go,line=3',
      ]);
    }
  });

  test('finds a file that go was given by name', () => {
    const folder = join(cwd, 'cart');
    const { stdout } = gotestlog([], { cwd: folder, env, input: recordGoTest(folder, ['cart_test.go']) });
    assert.match(stdout, /^::error file=services\/api\/cart\/cart_test\.go,line=5,/m);
  });

  test('gives no file for a guess that does not exist', () => {
    assert.deepEqual(places('--- FAIL: TestA (0.00s)\n    helper.go:9: no\nFAIL\nFAIL\texample.com/api/cart\t1s\n'), [
      '',
    ]);
  });

  test('appends Markdown to the step summary, unless told not to', () => {
    const path = join(scratch({ summary: 'earlier\n' }), 'summary');
    const run = (...flags) => gotestlog(flags, { cwd, env: { ...env, GITHUB_STEP_SUMMARY: path }, input: trials });
    run('--no-step-summary');
    assert.equal(readFileSync(path, 'utf8'), 'earlier\n');
    run();
    assert.match(readFileSync(path, 'utf8'), /^earlier\n\n## ❌ Go tests: FAIL/);
  });
});
