// The extension's desktop half against real Go. The editor is a stand-in; vscode-web.test.mjs has the real one.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from './consumers/editor/desktop-editor.mjs';
import { buildExtension } from './consumers/editor/extension-project.mjs';
import { withFrameworks } from './support/frameworks.mjs';
import { go } from './support/go.mjs';
import { fixture, gotestlog, mustExec, scratch } from './support/run.mjs';

Object.assign(process.env, go.env);
const extension = buildExtension();
const at = (path) => `example.com/trials/${path}`;
const pick = ({ states }, ...paths) => paths.map((path) => states[at(path)]);
const testsOf = ({ states }) => Object.keys(states).filter((path) => path.includes(' > '));

/** A workspace with these packages of the trials, in a subfolder as in a monorepo. */
async function open(packages, options) {
  const folder = scratch();
  for (const name of ['go.mod', 'tag', ...packages]) {
    cpSync(fixture(`trials/${name}`), join(folder, 'svc', name), { recursive: true });
  }
  const edit = (path, from, to) => {
    const file = join(folder, 'svc', path);
    writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));
  };
  return { editor: await startDesktop(extension, folder, options), folder, edit };
}

async function openRecorded(packages, options) {
  const opened = await open(packages, options);
  await opened.editor.openLog(fixture('logs/all-go1.27-json.log'));
  return opened;
}

test('the source passes strict tsc', () => {
  mustExec('npm', ['run', 'check'], { cwd: extension });
});

test('vsce packs one script', () => {
  mustExec('npm', ['run', 'package'], { cwd: extension });
  const archive = readFileSync(join(extension, 'gotestlog-vscode-0.1.0.vsix'), 'latin1');
  assert.deepEqual(
    [...new Set(archive.match(/extension\/[\w/.-]+\.(js|wasm|ts)\b/g))],
    ['extension/dist/extension.js'],
  );
});

test('a run shows each result once, with failures and problems at their lines', async () => {
  const { editor } = await open(['basic', 'broken', 'panics', 'leaky', 'green', 'empty']);
  const run = await editor.runAll();
  assert.deepEqual(pick(run, 'basic', 'broken', 'panics', 'leaky'), Array(4).fill('failed'));
  assert.deepEqual(pick(run, 'green', 'empty', 'basic > TestSkip'), ['passed', 'skipped', 'skipped']);
  assert.deepEqual(run.messages[at('basic > TestFail')], [
    'svc/basic/basic_test.go:12: Abs(-2) = 2, want 3\nsecond line of the message',
  ]);
  assert.deepEqual(run.messages[at('broken > build: undefined: missing')], [
    'svc/broken/broken.go:4: undefined: missing',
  ]);
  const [panic, ...more] = run.messages[at('panics > TestPanic > nilmap')];
  assert.match(panic, /^svc\/panics\/panics_test.go:13: panic: assignment to entry in nil map.*goroutine/s);
  assert.deepEqual(more, []);
  assert.deepEqual(pick(run, 'leaky > exit: found 2 leaked goroutines'), ['errored']);
  assert.equal(run.output.split('owner=TestPass fine').length, 2);
});

test('results come while go runs, and a cancelled run is not green', async () => {
  const { editor } = await open(['hangs']);
  let whileHanging;
  editor.onState = (path, state, run) => {
    if (path !== at('hangs > TestHang > forever') || state !== 'started') return;
    whileHanging ??= pick(run, 'hangs', 'hangs > TestQuick');
    run.cancel();
  };
  const run = await editor.runAll();
  assert.deepEqual(whileHanging, ['started', 'passed']);
  assert.deepEqual(pick(run, 'hangs > TestHang > forever'), ['errored']);
  assert.match(run.states[at('hangs')], /failed|errored/);
});

test('a run that is cancelled before go starts says so', async () => {
  const { editor } = await openRecorded(['green']);
  editor.onState = (_path, state, run) => state === 'enqueued' && run.cancel();
  const run = await editor.run([at('green')]);
  assert.deepEqual(run.messages, { [at('green')]: ['The run was cancelled.'] });
});

test('a selection from a log runs exactly those tests, whatever their names', async () => {
  const { editor } = await openRecorded(['basic', 'green']);
  const before = editor.paths();
  const chosen = ['basic > TestTable > a+b*[c]', 'basic > TestTable > dup#01', 'green'];
  const run = await editor.run(chosen.map(at));
  assert.deepEqual(pick(run, ...chosen), ['failed', 'passed', 'passed']);
  const others = ['basic > TestTable', 'basic > TestTable > dup#01 > inner', 'green > TestSum'];
  assert.deepEqual(testsOf(run).sort(), [...chosen.slice(0, 2), ...others].map(at).sort());
  assert.deepEqual(editor.paths(), before);
});

test("a rerun of one CI job's test leaves the other job's alone", async () => {
  const { editor } = await open(['green']);
  const lines = ['--- FAIL: TestSum (0.00s)', 'FAIL', `FAIL\t${at('green')}\t0.1s`];
  const log = ['linux', 'mac'].flatMap((job) =>
    lines.map((line) => `${job}\tTest\t2025-01-02T03:04:05.0000000Z ${line}\n`),
  );
  const opened = await editor.openLog(join(scratch({ 'test.log': log.join('') }), 'test.log'));
  const [linux, mac] = ['linux', 'mac'].map((job) => `${job} > ${at('green > TestSum')}`);
  assert.deepEqual([opened.states[linux], opened.states[mac]], ['failed', 'failed']);
  const run = await editor.run(['mac']);
  assert.deepEqual([run.states[linux], run.states[mac]], [undefined, 'passed']);
});

test('hidden tests are left out', async () => {
  const { editor } = await openRecorded(['basic']);
  const run = await editor.run([at('basic')], [at('basic > TestTable'), at('basic > TestFail')]);
  assert.deepEqual(testsOf(run).sort(), [at('basic > TestPass'), at('basic > TestSkip')]);
});

test('a failure in any attempt stays', async () => {
  const { editor } = await open(['flaky'], { settings: { flags: ['-count=3'] } });
  const run = await editor.runAll();
  assert.deepEqual(pick(run, 'flaky > TestSteady', 'flaky > TestSecondCallFails'), ['passed', 'failed']);
  assert.equal(run.messages[at('flaky > TestSecondCallFails')].length, 1);
});

test('a problem stays until its whole package runs without it', async () => {
  const { editor, edit } = await openRecorded(['broken', 'leaky']);
  const [leak, build] = [at('leaky > exit: found 2 leaked goroutines'), at('broken > build: undefined: missing')];
  edit('broken/broken.go', 'missing', '1');
  edit('leaky/leaky_test.go', 'func TestMain', 'func unusedMain');
  assert.deepEqual(pick(await editor.run([at('leaky > TestAllGood')]), 'leaky > TestAllGood'), ['passed']);
  assert(editor.paths().includes(leak));
  assert.deepEqual(pick(await editor.run([leak, build]), 'leaky', 'broken'), ['passed', 'passed']);
  assert(!editor.paths().includes(leak) && !editor.paths().includes(build));
});

test('a test that no longer exists does not pass', async () => {
  const { editor, edit } = await openRecorded(['basic']);
  edit('basic/basic_test.go', 'TestFail', 'TestRenamed');
  const run = await editor.run([at('basic > TestFail')]);
  assert.deepEqual(pick(run, 'basic', 'basic > TestFail'), ['skipped', 'errored']);
});

test('a selected benchmark runs as one', async () => {
  const { editor } = await open(['benches'], { settings: { flags: ['-benchtime=1x'] } });
  await editor.openLog(fixture('logs/bench-go1.27-json.log'));
  const benchmark = editor.paths().find((path) => / > Benchmark\w+$/.test(path));
  const run = await editor.run([benchmark]);
  assert.equal(run.states[benchmark], 'passed');
  assert.deepEqual(pick(run, 'benches > TestBeside'), [undefined]);
  assert.match(run.output, /ns\/op/);
});

const SUITES = {
  'src/shop/go.mod': 'module shop\n',
  'src/shop/specs/specs_test.go': `package specs
import ("testing"; . "github.com/onsi/ginkgo")
func TestCart(t *testing.T) { RunSpecs(t, "Cart Suite") }
var _ = Describe("Cart", func() {
	It("adds (a+b)", func() { Fail("wrong sum") })
	It("empties", func() { Fail("still full") })
})`,
  'src/shop/methods/methods_test.go': `package methods
import ("testing"; . "gopkg.in/check.v1")
func Test(t *testing.T) { TestingT(t) }
type Bank struct{}; var _ = Suite(&Bank{})
func (*Bank) TestPay(c *C) { c.Fatal("wrong sum") }
func (*Bank) TestPayTwice(c *C) { c.Fatal("still full") }`,
};

for (const [folder, suite, first, second] of [
  ['specs', 'TestCart', 'Cart adds (a+b)', 'Cart empties'],
  ['methods', 'Test', 'Bank.TestPay', 'Bank.TestPayTwice'],
]) {
  test(`a spec is at its line, runs alone, and passes only if it ran, in ${folder}`, async (t) => {
    const gopath = scratch(SUITES);
    const { env } = process;
    process.env = { ...env, ...withFrameworks(gopath) };
    t.after(() => Object.assign(process, { env }));
    const file = join(gopath, `src/shop/${folder}/${folder}_test.go`);
    const edit = (from, to) => writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));
    const [spec, other] = [first, second].map((name) => `shop/${folder} > ${suite} > ${name}`);
    const editor = await startDesktop(extension, join(gopath, 'src/shop'));

    const all = await editor.runAll();
    assert.equal(all.messages[spec].length, 1);
    assert.match(all.messages[spec][0], new RegExp(`^${folder}/${folder}_test.go:5: .*wrong sum`, 's'));
    const alone = await editor.run([spec]);
    assert.deepEqual([alone.states[spec], alone.states[other]], ['failed', undefined]);
    edit(/(Fail|c.Fatal)\("wrong sum"\)/, '');
    const mended = await editor.run([spec, other]);
    assert.deepEqual([mended.states[spec], mended.states[other]], ['passed', 'failed']);
    edit(/empties|TestPayTwice/, 'TestRenamed');
    assert.equal((await editor.run([other])).states[other], 'errored');
  });
}

test("a stored report's message opens at the file that its checkout resolved, but never outside the workspace", async () => {
  const { editor, folder } = await open(['basic']);
  const log = `--- FAIL: TestFar (0.00s)\n    basic_test.go:12: wrong\nFAIL\nFAIL\t${at('far')}\t0.1s\n`;
  const report = JSON.parse(gotestlog(['--format', 'json', 'a.log'], { cwd: scratch({ 'a.log': log }) }).stdout);
  const inside = 'svc/basic/basic_test.go';
  for (const [path, place] of [
    [inside, inside],
    [`../${basename(folder)}/${inside}`, 'basic_test.go'],
  ]) {
    report.packages[0].tests[0].attempts[0].messages[0].code = { path, firstLine: 12, lines: [''] };
    const { messages } = await editor.openLog(join(scratch({ 'a.json': JSON.stringify(report) }), 'a.json'));
    assert.deepEqual(messages[at('far > TestFar')], [`${place}:12: wrong`]);
  }
});

test('a missing go and a wrong flag are errors, not empty passes', async () => {
  for (const [settings, reason] of [
    [{ go: 'no-such-go' }, /no-such-go command was not found/],
    [{ flags: ['-count=many'] }, /invalid value "many"/],
  ]) {
    const run = await (await open(['green'], { settings })).editor.runAll();
    assert(Object.values(run.states).includes('errored') && !Object.values(run.states).includes('passed'));
    assert.match(Object.values(run.messages).join('\n'), reason);
  }
});

test('a name from a log reaches go only if it is a package of the workspace', async () => {
  const tools = scratch();
  writeFileSync(join(tools, 'spy'), '#!/bin/sh\ntouch "$0.called"\n', { mode: 0o755 });
  const { editor } = await open([], { settings: { go: join(tools, 'spy') } });
  const names = ['-x', 'example.com/other', at('../other'), at('...')];
  const log = names.map((Package) => `${JSON.stringify({ Action: 'fail', Package })}\n`).join('');
  await editor.openLog(join(scratch({ 'test.log': log }), 'test.log'));
  const run = await editor.run(names);
  for (const name of names) assert.match(run.messages[name][0], /in no Go module of this workspace/);
  assert(!existsSync(join(tools, 'spy.called')));
});

test('output keeps its colours and loses every other escape', async () => {
  const { editor } = await open([]);
  const Output = '\x1b[31mred\x1b[2J\x1b]8;;file:///x\x07link\rover\n';
  const events = [{ Action: 'run' }, { Action: 'output', Output }, { Action: 'fail' }];
  const log = events.map((event) => `${JSON.stringify({ ...event, Package: 'p', Test: 'TestA' })}\n`).join('');
  const { output } = await editor.openLog(join(scratch({ 'test.log': log }), 'test.log'));
  assert(output.includes('\x1b[31mred\ufffd[2J\ufffd]8;;file:///x\ufffdlink\r\nover\x1b[0m\r\n'), output);
});

test('nothing runs until the workspace is trusted', async () => {
  const { editor } = await open([], { isTrusted: false });
  assert.equal(editor.canRun(), false);
  await editor.grantTrust();
  assert.equal(editor.canRun(), true);
});
