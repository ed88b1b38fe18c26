// The runtimes and systems that the package is tried on, each behind the same few functions.
import { closeSync, cpSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBun, ensureDeno, ensureNode, NODE_VERSIONS } from '../../scripts/runtimes.mjs';
import { ensureGo } from '../../scripts/tools.mjs';
import { ensureWindows, windowsPath } from '../../scripts/wine.mjs';
import { exec, root, scratch } from '../support/run.mjs';

/** A hung host fails its test, and does not hold up the rest. */
const PATIENCE_MS = 10 * 60_000;

function direct(command, env) {
  return {
    command,
    env,
    isWindows: process.platform === 'win32',
    folder: scratch(),
    path: (path) => path,
    exec,
  };
}

/** Under Wine, Node cannot use a Unix pipe, so the outermost process gets files. */
function execInWine(program, args, options) {
  const folder = scratch({ stdin: '', stdout: '', stderr: '' });
  const stdio = ['stdin', 'stdout', 'stderr'].map((name) => openSync(join(folder, name), 'r+'));
  const { status } = exec('wine', [program, ...args], { ...options, stdio });
  for (const fd of stdio) closeSync(fd);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return { status, stdout: read('stdout'), stderr: read('stderr') };
}

function wine() {
  const { node, env } = ensureWindows();
  // The work is on the drive C, and the package on Z.
  const driveC = join(env.WINEPREFIX, 'drive_c');
  const folder = mkdtempSync(join(driveC, 'work-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = (path) =>
    path.startsWith(driveC) ? `C${windowsPath(path.slice(driveC.length)).slice(1)}` : windowsPath(path);
  return { command: [node], env, isWindows: true, folder, path, exec: execInWine };
}

const HOSTS = {
  ...Object.fromEntries(
    NODE_VERSIONS.map((version) => [
      `node${parseInt(version, 10)}`,
      () => direct([ensureNode(version)], ensureGo().env),
    ]),
  ),
  bun: () => direct([ensureBun()], ensureGo().env),
  deno: () => direct([ensureDeno(), 'run', '--allow-all'], { ...ensureGo().env, DENO_NO_UPDATE_CHECK: '1' }),
  wine,
  /** This Node on this system, with the Go that is on the PATH. */
  native: () => direct([process.execPath], {}),
};

/** Those that $GOTESTLOG_HOSTS names, or all that Linux can stand in for. */
export const hostNames =
  process.env.GOTESTLOG_HOSTS?.split(',') ?? Object.keys(HOSTS).filter((name) => name !== 'native');

/** A host with the package and a Go module on it, each in a folder whose name has a space. */
export function prepareHost(name) {
  const host = HOSTS[name]();
  const installed = join(scratch(), 'Program Files');
  for (const path of ['package.json', 'dist', 'pkg-template/bin'])
    cpSync(join(root, path), join(installed, path), { recursive: true });
  cpSync(join(root, 'tests/hosts/library.mjs'), join(installed, 'library.mjs'));
  const cwd = join(host.folder, 'my módule');
  cpSync(join(root, 'tests/hosts/module'), cwd, { recursive: true });
  const run = ([program, ...args], env) =>
    host.exec(program, args, { cwd, timeout: PATIENCE_MS, env: { ...host.env, ...env } });
  const bin = (name) => host.path(join(installed, `pkg-template/bin/${name}.cjs`));
  return {
    ...host,
    cwd,
    bin,
    run,
    gotestlog: (args, env) => run([...host.command, bin('gotestlog'), ...args], env),
    test2json: (args, env) => run([...host.command, bin('test2json'), ...args], env),
    library(args, env) {
      const { status, stdout, stderr } = run(
        [...host.command, host.path(join(installed, 'library.mjs')), ...args],
        env,
      );
      if (status !== 0) throw new Error(`the library exited with ${status}\n${stderr}`);
      return JSON.parse(stdout);
    },
  };
}
