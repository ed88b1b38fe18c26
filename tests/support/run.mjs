// Running commands and making folders for tests.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { root } from '../../scripts/shell.mjs';

export { root };
export const fixture = (path) => join(root, 'tests/fixtures', path);
export const bin = (name) => join(root, 'pkg-template/bin', `${name}.cjs`);

/** The environment without what would change the command's behaviour in CI, or npm's under `npm test`. */
export function cleanEnv(extra = {}) {
  const isAmbient = (name) =>
    /^(GITHUB_|CI_PROJECT_DIR|NO_COLOR|FORCE_COLOR|NODE_TEST_|npm_(package|lifecycle|command|config_local_prefix)|INIT_CWD)/.test(
      name,
    );
  return { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isAmbient(name))), ...extra };
}

/** Runs a command to its end: `{ status, stdout, stderr }`. */
export function exec(command, args, { env, ...options } = {}) {
  const result = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 30, env: cleanEnv(env), ...options });
  if (result.error && result.error.code !== 'EPIPE') throw result.error;
  return result;
}

/** Like `exec`, but returns stdout and throws unless the command succeeds. */
export function mustExec(command, args, options) {
  const { status, stdout, stderr } = exec(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}\n${stdout}\n${stderr}`);
  return stdout;
}

export const gotestlog = (args, options) => exec(process.execPath, [bin('gotestlog'), ...args], options);
export const test2json = (args, options) => exec(process.execPath, [bin('test2json'), ...args], options);

/** Starts one of our commands. `waitFor` resolves once its stdout matches; `done` gives what `exec` does. */
export function start(name, args, { env, ...options } = {}) {
  const child = spawn(process.execPath, [bin(name), ...args], { env: cleanEnv(env), ...options });
  const seen = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += text;
    });
  }
  const done = once(child, 'close').then(([status]) => ({ status, ...seen }));
  async function waitFor(pattern) {
    while (!pattern.test(seen.stdout)) {
      const ended = await Promise.race([once(child.stdout, 'data').then(() => false), done]);
      if (ended && !pattern.test(seen.stdout))
        throw new Error(`ended before printing ${pattern}\n${seen.stdout}${seen.stderr}`);
    }
    return pattern.exec(seen.stdout);
  }
  return { child, done, waitFor };
}

const scratchFolders = [];
process.on('exit', () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/** A folder outside the checkout with these files in it, removed when the test process ends. */
export function scratch(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'gotestlog-test-')));
  scratchFolders.push(folder);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}
