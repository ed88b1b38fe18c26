// Records modules of awkward tests with real Go, in every mode, and checks what is read from the logs.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import Ajv from 'ajv';
import { parse, report } from '../dist/esm/index.js';
import { ensureGo, OLD_GO_VERSION } from '../scripts/tools.mjs';
import { go, recordGoTest } from './support/go.mjs';
import { fixture, gotestlog, root, scratch } from './support/run.mjs';

const ajv = new Ajv({ strict: true });
const schema = (name) => JSON.parse(readFileSync(join(root, 'dist', `${name}.schema.json`), 'utf8'));
/** The shipped schemas allow fields that later releases add; today's output must have none that they lack. */
const closed = (node) =>
  JSON.parse(JSON.stringify(node), (_, value) =>
    value?.type === 'object' && value.properties ? { ...value, additionalProperties: false } : value,
  );
const [isReport, isEvent] = ['report', 'event'].map((name) => ajv.compile(closed(schema(name))));

function read(log) {
  const found = report(log, { keep: 'all' });
  assert.ok(isReport(found), ajv.errorsText(isReport.errors));
  for (const event of parse(log)) assert.ok(isEvent(event), JSON.stringify(event));
  return found;
}

const byName = (found) => Object.fromEntries(found.packages.map((each) => [each.name.split('/').at(-1), each]));
const tests = (each, wanted = () => true) =>
  each.tests
    .filter(wanted)
    .map((one) => `${one.name} ${one.attempts.map((attempt) => attempt.status)}`)
    .sort();
const failed = (one) => one.status === 'fail';

/** By package: the kind of problem, the test to blame, and the line in the user's code. */
const AWKWARD = {
  badexample: [],
  cleanup: ['panic', 'TestCleanup', 7],
  exitzero: ['panic', 'TestExitZero', 8],
  gluedpanic: ['panic', 'TestGlued', 10],
  goexit: ['panic', 'TestGoexit', 8],
  killed: ['killed', 'TestKilled', undefined],
  latelog: ['panic', 'TestEarly', 10],
  linkfail: ['build', undefined, undefined],
  mainpanic: ['panic', undefined, 7],
  nilderef: ['panic', 'TestNil/deep/er', 9],
  overflow: ['fatal', 'TestDeep', 8],
  ownfailure: [],
  parallelhang: ['timeout', 'TestStuck', 8],
  quit: ['killed', 'TestQuit'],
  silentexit: ['exit', 'TestSilent', undefined],
  unlock: ['fatal', 'TestUnlock', 8],
};

for (const [version, toolchain] of [
  ['current', go],
  [OLD_GO_VERSION, ensureGo(OLD_GO_VERSION)],
]) {
  describe(`awkward tests under Go ${version}`, () => {
    const packages = [...Object.keys(AWKWARD), 'imitates', 'reexec'].map((name) => `./${name}`);
    const record = (...flags) =>
      byName(
        read(recordGoTest(fixture('awkward'), ['-count=1', '-timeout=4s', '-p=4', ...flags, ...packages], toolchain)),
      );
    const modes = { json: record('-json'), verbose: record('-v'), plain: record(), 'json -v': record('-json', '-v') };

    for (const [mode, found] of Object.entries(modes)) {
      test(`${mode} agrees with -json`, () => {
        assert.deepEqual(Object.keys(found).sort(), packages.map((name) => name.slice(2)).sort());
        for (const [name, each] of Object.entries(found)) {
          assert.equal(each.status, name in AWKWARD ? 'fail' : 'pass', name);
          const wanted = mode === 'plain' ? failed : undefined;
          assert.deepEqual(tests(each, wanted), tests(modes.json[name], wanted), name);
          assert.equal(each.counts.failed, modes.json[name].counts.failed, name);
        }
      });

      test(`${mode} finds each crash, its test and its line`, () => {
        // Without -v, nothing in the log names a test that dies without a stack.
        for (const [name, expected] of Object.entries(AWKWARD).filter(
          ([name]) => mode !== 'plain' || !['killed', 'silentexit'].includes(name),
        )) {
          const problems = found[name].problems.flatMap(({ kind, test, line }) =>
            [kind, test, line].slice(0, expected.length || 3),
          );
          assert.deepEqual(problems, expected, name);
        }
        assert.equal(found.badexample.tests[0].attempts[0].messages[0].want, 'PASS');
      });
    }

    test('a missing dependency is a setup failure', () => {
      for (const flags of [[], ['-json']]) {
        const [{ status, problems }] = read(
          recordGoTest(fixture('awkward'), [...flags, './missingdep'], toolchain),
        ).packages;
        assert.deepEqual([status, problems[0].kind, problems[0].line], ['fail', 'setup', 4]);
      }
    });
  });
}

describe('the flags of go test', () => {
  const cwd = scratch({
    'go.mod': 'module example.com/flags\n\ngo 1.27\n',
    'flags.go': 'package flags\n\nfunc Half(n int) int {\n\tif n < 0 {\n\t\treturn 0\n\t}\n\treturn n / 2\n}\n',
    'flags_test.go': `package flags

import "testing"

func TestHalf(t *testing.T) { t.Attr("owner", "the shop"); t.ArtifactDir(); Half(2) }

func BenchmarkHalf(b *testing.B) { b.ReportMetric(3, "hits/op") }

func FuzzHalf(f *testing.F) {
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 2 {
			t.Fatal("too long")
		}
	})
}
`,
  });
  const inEachMode =
    (flags, check, modes = [[], ['-v'], ['-json']]) =>
    () => {
      for (const mode of modes) check(read(recordGoTest(cwd, [...mode, ...flags])).packages, mode);
    };
  const verbose = [['-v'], ['-json']];

  test(
    'attributes, artifacts, -shuffle, -count and -cpu',
    inEachMode(
      ['-artifacts', '-shuffle=42', '-count=2', '-cpu=1,2', '.'],
      ([each]) => {
        const { attempts } = each.tests.find(({ name }) => name === 'TestHalf');
        assert.deepEqual([attempts.length, attempts[3].attributes, each.shuffleSeed], [4, { owner: 'the shop' }, '42']);
        assert.match(attempts[0].artifacts, /_artifacts/);
      },
      verbose,
    ),
  );

  test(
    '-list has no tests',
    inEachMode(['-list=.', '.'], (found) => {
      assert.deepEqual(
        found.map(({ status, tests }) => [status, tests]),
        [['pass', []]],
      );
    }),
  );

  test('coverage and the cache', () => {
    recordGoTest(cwd, ['-cover', '.']);
    const [each] = read(recordGoTest(cwd, ['-cover', '.'])).packages;
    assert.deepEqual([each.cached, each.coverage], [true, 66.7]);
  });

  test(
    'benchmarks',
    inEachMode(['-run=^$', '-bench=.', '-benchtime=5x', '-cpu=1,2', '-count=2'], ([each]) => {
      const results = each.benchmarks.map(
        ({ name, procs, metrics, config }) => `${name} ${procs} ${metrics['hits/op']} ${config.pkg}`,
      );
      assert.deepEqual(
        results,
        [1, 1, 2, 2].map((procs) => `BenchmarkHalf ${procs} 3 example.com/flags`),
      );
      assert.deepEqual(tests(each), ['BenchmarkHalf pass']);
    }),
  );

  test('json-seq sums a coverage profile', () => {
    const input = recordGoTest(cwd, ['-coverprofile=cover.out', '.']);
    const { stdout } = gotestlog(['--format=json-seq', '--coverprofile', join(cwd, 'cover.out')], { input });
    const expected = {
      CoverageMode: 'set',
      TotalStatements: 3,
      ActiveStatements: 2,
      CoveredPackages: ['example.com/flags'],
    };
    assert.deepEqual(JSON.parse(stdout.split('\x1e').at(-1)), expected);
  });

  // Last, because the failing input that it finds stays in the module.
  test(
    '-fuzz',
    inEachMode(['-run=^$', '-fuzz=Half', '-fuzztime=60s'], ([each]) => {
      const [fuzz] = each.tests;
      assert.deepEqual([each.status, each.problems, fuzz.kind, tests(each)], ['fail', [], 'fuzz', ['FuzzHalf fail']]);
      assert.ok(fuzz.attempts[0].messages.some(({ text, line }) => text.startsWith('too long') && line === 12));
    }),
  );
});

test('a real race is found in every mode', () => {
  for (const mode of [[], ['-v'], ['-json']]) {
    const [{ problems }] = read(recordGoTest(fixture('trials'), ['-race', '-count=1', ...mode, './racy'])).packages;
    assert.deepEqual(
      problems.map(({ kind, test, stacks }) => [kind, test, stacks.length]),
      [['race', 'TestRace', 4]],
    );
  }
});
