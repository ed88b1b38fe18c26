// Ways in which a red log could be made green on its way from one command to the next.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { report } from '../dist/esm/index.js';
import { gotestlog, scratch, test2json } from './support/run.mjs';

const OK = 'ok  \ta\t0.1s\n';
const FAILED = '--- FAIL: TestB (0.00s)\nFAIL\nFAIL\tb\t0.1s\n';
const NO_TESTS = '?   \tc\t[no test files]\n';

function files(texts) {
  const folder = scratch(texts);
  return Object.keys(texts).map((name) => join(folder, name));
}

test('a last package without tests does not hide a failure from test2json', () => {
  const status = (input) => report(test2json([], { input }).stdout).status;
  assert.equal(status(FAILED + NO_TESTS), 'fail');
  assert.equal(status(OK + NO_TESTS), 'pass');
});

test('the event formats say that one of several files had no results', () => {
  const [ok, empty] = files({ 'ok.log': OK, 'empty.log': '' });
  assert.equal(report(gotestlog(['-f', 'events', ok, empty]).stdout).status, 'incomplete');
  assert.equal(report(gotestlog(['-f', 'text', ok, empty]).stdout).status, 'fail');
  for (const format of ['events', 'text'])
    assert.equal(report(gotestlog(['-f', format, ok, ok]).stdout).status, 'pass');
});

test('a log that follows an HTML report is read', () => {
  const page = gotestlog(['-f', 'html', ...files({ 'ok.log': OK })]).stdout;
  assert.equal(report(page + FAILED).status, 'fail');
  assert.equal(report(page + OK).status, 'pass');
});
