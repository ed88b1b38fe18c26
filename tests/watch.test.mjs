// `gotestlog run --watch`, with real Go in a pseudo-terminal.
import assert from 'node:assert/strict';
import { appendFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { dialogue } from './support/dialogue.mjs';
import { scratch } from './support/run.mjs';

const PATIENCE = { timeout: 180_000 };
const PROMPT = /Watching for changes.*\n/;

const goTest = (name, imports, body) =>
  `package ${name}\n\nimport (\n${['testing', ...imports].map((path) => `\t"${path}"\n`).join('')})\n\n${body}\n`;
const passing = (name) => goTest(name, [], 'func TestFine(t *testing.T) {}');
const base = (value) => `package base\n\nfunc N() int { return ${value} }\n`;

function watchModule(t, files, { args = [], terminal = true } = {}) {
  const cwd = scratch({ 'go.mod': 'module m\n\ngo 1.21\n', ...files });
  const watch = dialogue(t, ['run', '--watch', '-vet=off', ...args], { cwd, terminal });
  return {
    ...watch,
    cwd,
    save(path, text) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), text);
    },
    /** The packages of the next run, each with its mark. */
    async nextRun() {
      const printed = await watch.until(PROMPT);
      // A file's clock lags by a few milliseconds, so a save at this instant would seem to be the tests' own.
      await setTimeout(50);
      return [...printed.matchAll(/([✓✗] m\/\w+) /g)].map(([, line]) => line).sort();
    },
  };
}

const LAYERS = {
  'base/base.go': base(1),
  'base/base_test.go': passing('base'),
  'mid/mid.go': 'package mid\n\nimport "m/base"\n\nfunc N() int { return base.N() }\n',
  'mid/mid_test.go': passing('mid'),
  'top/top_test.go': goTest(
    'top_test',
    ['m/mid'],
    'func TestFine(t *testing.T) {}\n\nfunc TestN(t *testing.T) {\n\tif mid.N() != 1 {\n\t\tt.Fail()\n\t}\n}',
  ),
  'apart/apart.go': 'package apart\n\nimport _ "embed"\n\n//go:embed page.html\nvar Page string\n',
  'apart/page.html': 'one',
  'apart/apart_test.go': passing('apart'),
  'apart/testdata/input.txt': 'one',
};

test('a save tests the packages that it affects, and keys choose others', PATIENCE, async (t) => {
  const watch = watchModule(t, LAYERS, { args: ['--out', 'json=report.json'] });
  const counts = () => JSON.parse(readFileSync(join(watch.cwd, 'report.json'))).counts;
  assert.deepEqual(await watch.nextRun(), ['✓ m/apart', '✓ m/base', '✓ m/mid', '✓ m/top']);

  watch.save('base/base.go', base(2));
  assert.deepEqual(await watch.nextRun(), ['✓ m/base', '✓ m/mid', '✗ m/top'], 'importers, in tests too');

  // As an editor that saves by renaming does it.
  watch.save('base/.next', `${passing('base')}\n`);
  renameSync(join(watch.cwd, 'base/.next'), join(watch.cwd, 'base/base_test.go'));
  assert.deepEqual(await watch.nextRun(), ['✓ m/base'], 'a test file has no importers');
  assert.match(watch.text(), /Failing: m\/top\. Watching[^\n]*\n$/);

  watch.type('f');
  assert.deepEqual([await watch.nextRun(), counts().total], [['✗ m/top'], 1]);
  watch.type('r');
  assert.deepEqual([await watch.nextRun(), counts().total], [['✗ m/top'], 1]);
  watch.type('a');
  assert.equal((await watch.nextRun()).length, 4);

  for (const path of ['apart/page.html', 'apart/testdata/input.txt']) {
    watch.save('base/notes.md', path);
    watch.save(path, 'two');
    assert.deepEqual(await watch.nextRun(), ['✓ m/apart'], path);
  }

  watch.save('new/deep/deep_test.go', passing('deep'));
  assert.match(await watch.until(PROMPT), /✓ m\/new\/deep/);

  rmSync(join(watch.cwd, 'base'), { recursive: true });
  assert.deepEqual(await watch.nextRun(), ['✗ m/mid', '✗ m/top'], 'importers of a package that is gone');

  watch.type('q');
  assert.equal(await watch.exit, 0);
});

test('a save cancels the run under way, whose packages are tested in the next', PATIENCE, async (t) => {
  const body = `func TestWaits(t *testing.T) {
	if os.Mkdir(".started", 0o777) == nil {
		time.Sleep(time.Hour)
	}
}`;
  const watch = watchModule(t, { 'slow/slow_test.go': goTest('slow', ['os', 'time'], body) });
  await watch.until(/running TestWaits/);
  watch.save('other/other_test.go', passing('other'));
  assert.deepEqual(await watch.nextRun(), ['✓ m/other', '✓ m/slow']);
  assert.match(watch.text(), /Cancelled\. Changed: other\/other_test\.go/);
  assert.doesNotMatch(watch.text(), /INCOMPLETE|FAIL|✗/);
  watch.type('\x03');
  assert.equal(await watch.exit, 0);
});

test('many saves make one run, and what a test writes makes one more, once', PATIENCE, async (t) => {
  const body = 'func TestWrites(t *testing.T) { os.WriteFile("testdata/out", []byte(time.Now().String()), 0o666) }';
  const files = { 'golden/golden_test.go': goTest('golden', ['os', 'time'], body), 'golden/testdata/out': '' };
  const watch = watchModule(t, { ...files, 'p/p_test.go': passing('p') }, { terminal: false });
  watch.child.stdin.end();
  assert.deepEqual(await watch.nextRun(), ['✓ m/golden', '✓ m/p']);
  assert.deepEqual(await watch.nextRun(), ['✓ m/golden']);
  for (let n = 0; n < 5; n++) watch.save(`p/f${n}.go`, 'package p\n');
  assert.deepEqual(await watch.nextRun(), ['✓ m/p']);
  assert.equal(watch.text().match(/Changed: /g).length, 2);

  appendFileSync(join(watch.cwd, 'go.mod'), 'nonsense\n');
  await watch.until(/cannot list the packages: .*nonsense/s);
  watch.save('go.mod', 'module m\n\ngo 1.22\n');
  assert.deepEqual(await watch.nextRun(), ['✓ m/golden', '✓ m/p']);
  watch.child.kill('SIGTERM');
  assert.equal(await watch.exit, 0);
});

test('outside a module it says why it cannot watch', PATIENCE, async (t) => {
  const watch = dialogue(t, ['run', '--watch'], { cwd: scratch() });
  assert.equal(await watch.exit, 2);
  assert.match(watch.text(), /go\.mod|no Go packages/);
});
