// Real Go for tests.
import { ensureGo } from '../../scripts/tools.mjs';
import { exec } from './run.mjs';

export const go = ensureGo();

/** Runs `go test` in a folder, and returns stdout and stderr as one log. */
export function recordGoTest(cwd, args, toolchain = go) {
  const options = { cwd, env: toolchain.env, encoding: 'buffer' };
  return exec('sh', ['-c', 'exec go test "$@" 2>&1', 'sh', ...args], options).stdout;
}
