// The command on a Windows console, which Wine draws on a pseudo-terminal.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { onTerminal } from '../support/terminal.mjs';
import { prepareHost } from './hosts.mjs';

const host = prepareHost('wine');

function gotestlog(args, env) {
  const words = ['wine', ...host.command, host.bin('gotestlog'), ...args].map((word) => `'${word}'`);
  const line = `stty cols 120 rows 40; exec ${words.join(' ')}`;
  return onTerminal(line, { cwd: host.cwd, env: { ...host.env, LC_ALL: 'C.UTF-8', NO_COLOR: '1', ...env } });
}

test('marks are not garbled by the code page', async () => {
  writeFileSync(
    join(host.cwd, 'log'),
    'ok  \tp\t1s\n--- FAIL: TestA (0.00s)\n    a_test.go:3: no\nFAIL\nFAIL\tq\t1s\n',
  );
  const { status, screen } = await gotestlog(['log']).done;
  assert.match(screen, /✓.*✗.*│/s);
  assert.equal(status, 1);
});

test('Ctrl-C reaches the test, and the report is written', async () => {
  const run = gotestlog(['run', '--format=text', '--out=json=report', '--', '-vet=off', './polite']);
  await run.waitFor(/waiting/);
  run.type('\x03');
  assert.equal((await run.done).status, 1);
  assert.match(readFileSync(join(host.cwd, 'report'), 'utf8'), /was interrupted, and cleaned up/);
});
