// Runs a shell command on a pseudo-terminal, where keys can be pressed.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ensureProgram } from '../../scripts/tools.mjs';
import { cleanEnv } from './run.mjs';

/** A command that hangs fails its test in the end. */
const PATIENCE_MS = 10 * 60_000;

/** `waitFor` gives the groups of a pattern once the screen matches it; `done` gives `{ status, screen }`. */
export function onTerminal(line, { cwd, env }) {
  const script = ensureProgram(['script'], 'bsdutils', 'the script command');
  const options = { cwd, env: cleanEnv({ SHELL: '/bin/sh', ...env }), timeout: PATIENCE_MS, killSignal: 'SIGKILL' };
  const child = spawn(script, ['-qec', line, '/dev/null'], options);
  let screen = '';
  let hasEnded = false;
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += text;
  });
  const done = once(child, 'close').then(([status]) => {
    hasEnded = true;
    return { status, screen };
  });
  async function waitFor(pattern) {
    while (!pattern.test(screen)) {
      assert.ok(!hasEnded, `ended before showing ${pattern}\n${screen}`);
      await sleep(20);
    }
    return pattern.exec(screen).slice(1);
  }
  return { done, waitFor, type: (keys) => child.stdin.write(keys) };
}
