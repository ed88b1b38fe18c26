// Using the tested code: which lines are failures, which file a name means, and the excerpts.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { format, ReportBuilder, report } from '../dist/esm/index.js';
import { openCheckout } from '../dist/esm/node.js';
import { go, recordGoTest } from './support/go.mjs';
import { gotestlog, scratch } from './support/run.mjs';

const CART_TEST = `package cart

import (
	"testing"

	"example.com/shop/must"
)

func TestMisleading(t *testing.T) {
	t.Log("the first dial failed, want a second")
	t.Errorf("counting %d jars", 3)
	t.Log("the shelf is bare")
}

func TestHelper(t *testing.T) {
	must.Empty(t, "jam")
}

func TestOnlyLogs(t *testing.T) {
	t.Log("giving up")
	t.Fail()
}

func TestCrash(t *testing.T) {
	var prices map[string]int
	prices["tea"] = 1
}
`;
const MUST = `package must

import "testing"

func Empty(t *testing.T, s string) {
	if s != "" {
		t.Errorf("leftover %q", s)
	}
}
`;
const FILES = {
  'go.mod': 'module example.com/shop\n\ngo 1.21\n',
  'cart/cart_test.go': CART_TEST,
  'must/must.go': MUST,
  'other/must.go': MUST.replace('package must', 'package other').replace('leftover', 'surplus'),
};
const shop = scratch(FILES);
const log = recordGoTest(shop, ['./cart']).toString();

const messagesOf = ({ packages }, name) => packages[0].tests.find((each) => each.name === name).attempts[0].messages;
const linesOf = (found, name) => messagesOf(found, name).map(({ line }) => line);
const failureAt = (place) => `--- FAIL: TestA (0.00s)\n    ${place}: bad\nFAIL\nFAIL\texample.com/shop/cart\t0.1s\n`;

test('the call at a line tells a failure from logging', () => {
  assert.deepEqual(linesOf(report(log), 'TestMisleading'), [10]);
  const found = report(log, { checkout: openCheckout(shop) });
  assert.deepEqual(messagesOf(found, 'TestMisleading'), [
    {
      text: 'counting 3 jars',
      file: 'cart_test.go',
      line: 11,
      code: { path: 'cart/cart_test.go', firstLine: 9, lines: CART_TEST.split('\n').slice(8, 13) },
    },
  ]);
  assert.deepEqual(linesOf(found, 'TestOnlyLogs'), [20]);
  assert.equal(messagesOf(found, 'TestHelper')[0].file, 'must/must.go');
  assert.ok(found.packages[0].problems[0].code.lines.includes('\tprices["tea"] = 1'));
  assert.match(format(found, 'markdown'), /^> 11 \| {5}t\.Errorf\("counting %d jars", 3\)$/m);
});

test('the call decides whether a parent failed by itself', () => {
  const source = (call) => `package cart\n\nfunc TestA(t *testing.T) {\n\tt.${call}(state())\n}\n`;
  const failed = (call, said) => {
    const text = failureAt('a_test.go:4').replace(' bad\n', ` ${said}\n    --- FAIL: TestA/b (0.00s)\n`);
    const checkout = { modules: [{ path: 'example.com/shop', dir: '.' }], readFile: () => source(call) };
    return [report(text), report(text, { checkout })].map(({ counts }) => counts.failed);
  };
  assert.deepEqual(failed('Error', 'two jars'), [1, 2]);
  assert.deepEqual(failed('Log', 'dial failed'), [2, 1]);
});

test('the command shows code in a checkout or with --root, unless told not to', () => {
  const excerpt = /│ > 11 \| +t\.Errorf/;
  assert.match(gotestlog([], { input: log, cwd: join(shop, 'cart') }).stdout, excerpt);
  assert.match(gotestlog(['--root', shop], { input: log, cwd: scratch() }).stdout, excerpt);
  assert.match(gotestlog(['run', './cart'], { cwd: shop, env: go.env }).stdout, excerpt);
  const github = gotestlog(['-f', 'github'], { input: log, cwd: shop }).stdout;
  assert.match(github, /^::error file=must\/must\.go,line=7,.*leftover "jam"$/m);
  for (const name of ['summary', 'json']) {
    assert.doesNotMatch(gotestlog(['--no-source', '-f', name], { input: log, cwd: shop }).stdout, /t\.Errorf/);
  }
  const stored = gotestlog(['-f', 'json'], { input: log, cwd: shop }).stdout;
  assert.match(gotestlog([], { input: stored, cwd: scratch() }).stdout, excerpt);
});

test('a checkout of another version changes nothing', () => {
  for (const shift of ['\n', '\n\n\n\n\n\n\n']) {
    const moved = Object.entries(FILES).map(([path, text]) => [path, path.endsWith('.go') ? shift + text : text]);
    const found = report(log, { checkout: openCheckout(scratch(Object.fromEntries(moved))) });
    assert.deepEqual(found.packages[0].tests, report(log).packages[0].tests);
  }
});

test('a log cannot make us show other files', () => {
  const secret = 'secret("testing") // "testing"\n';
  const outside = scratch({ 'out_test.go': secret, 'shop/go.mod': FILES['go.mod'], 'shop/cart/key.txt': secret });
  const root = join(outside, 'shop');
  writeFileSync(join(root, 'cart/own_test.go'), secret);
  symlinkSync(join(outside, 'out_test.go'), join(root, 'cart/link_test.go'));
  symlinkSync(join(root, 'cart/key.txt'), join(root, 'cart/key_test.go'));
  symlinkSync(outside, join(root, 'up'), 'junction');
  const shown = (file) => gotestlog(['--root', root], { input: failureAt(`${file}:1`), cwd: root }).stdout;
  assert.match(shown('own_test.go'), /secret/);
  const files = ['link_test.go', 'key_test.go', 'key.txt', 'up/out_test.go', '../out_test.go', '../../out_test.go'];
  for (const file of [...files, join(outside, 'out_test.go')]) assert.doesNotMatch(shown(file), /secret/, file);
});

test('a reader function is asked only for Go files, and only after a failure', () => {
  const asked = [];
  const readFile = (path) => (asked.push(path) && path in FILES ? readFileSync(join(shop, path), 'utf8') : undefined);
  const checkout = { modules: [{ path: 'example.com/shop', dir: '.' }], readFile };
  report('=== RUN   TestA\n    a_test.go:1: hi\n--- PASS: TestA (0.00s)\nok  \texample.com/shop\t1s\n', { checkout });
  assert.deepEqual(asked, []);
  for (const file of ['key.txt', '../../../a.go']) report(failureAt(`${file}:1`), { checkout });
  assert.deepEqual(asked, ['cart/a.go']);
  assert.deepEqual(linesOf(report(log, { checkout }), 'TestMisleading'), [11]);
  assert.equal(new Set(asked).size, asked.length);
  assert.throws(() => report(log, { checkout: { ...checkout, readFile: () => assert.fail('no disk') } }), /no disk/);
  assert.throws(() => report(log, { checkout: { ...checkout, readFile: () => 1 } }), /must be a string/);
  assert.throws(() => report(log, { checkout: {} }), /readFile must be a function/);
});

test('an index lists each cause with its failures', () => {
  const builder = new ReportBuilder();
  for (const [job, port] of Object.entries({ linux: 5001, windows: 5002 })) {
    builder.nextFile(job);
    builder.write(failureAt(`a_test.go:3: dial 127.0.0.1:${port}`));
  }
  builder.nextFile('macos');
  builder.write(failureAt('a_test.go:4: lid'));
  const failure = (position) => ({ package: position, test: 'TestA' });
  assert.deepEqual(builder.endIndexed().causes(), [
    { message: 'dial 127.0.0.1:5001: bad', failures: [failure(0), failure(1)] },
    { message: 'lid: bad', failures: [failure(2)] },
  ]);
});
