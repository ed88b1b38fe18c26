// The command on each host's terminal. Wine draws a Windows console on one.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { onTerminal } from '../support/terminal.mjs';
import { hostNames, prepareHost } from './hosts.mjs';

const LOG = 'ok  \tp\t1s\n--- FAIL: TestA (0.00s)\n    a_test.go:3: no\nFAIL\nFAIL\tq\t1s\n';

for (const name of hostNames) {
  describe(name, () => {
    const host = prepareHost(name);

    function gotestlog(args) {
      const words = [...(name === 'wine' ? ['wine'] : []), ...host.command, host.bin('gotestlog'), ...args];
      const line = `stty cols 120 rows 40; exec ${words.map((word) => `'${word}'`).join(' ')}`;
      return onTerminal(line, { cwd: host.cwd, env: { ...host.env, LC_ALL: 'C.UTF-8', NO_COLOR: '1' } });
    }

    test('marks are not garbled by a code page', async () => {
      writeFileSync(join(host.cwd, 'log'), LOG);
      const { status, screen } = await gotestlog(['log']).done;
      assert.match(screen, /✓.*✗.*│/s);
      assert.equal(status, 1);
    });

    test('Ctrl-C reaches the test, which has time to clean up, and the report is written', async () => {
      const run = gotestlog(['run', '--format=text', '--out=json=report', '--', '-vet=off', './polite']);
      await run.waitFor(/waiting/);
      run.type('\x03');
      assert.equal((await run.done).status, 1);
      assert.match(readFileSync(join(host.cwd, 'report'), 'utf8'), /was interrupted, and cleaned up/);
    });
  });
}
