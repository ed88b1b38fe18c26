// What the build scripts share. They print to stderr, so that `npm start` leaves stdout to the command.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function say(message) {
  console.error(`> ${message}`);
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}

function spawn(command, args, options) {
  // npm and the tools it installs are batch files on Windows.
  const shell = process.platform === 'win32' && ['npm', 'npx'].includes(command);
  return spawnSync(command, args, { cwd: root, shell, ...options, env: { ...process.env, ...options.env } });
}

/** Runs a command with its output shown, and tells whether it succeeded. */
export function attempt(command, args, options = {}) {
  return spawn(command, args, { stdio: ['ignore', 2, 2], ...options }).status === 0;
}

export function run(command, args, options = {}) {
  if (!attempt(command, args, options)) fail(`Failed: ${command} ${args.join(' ')}`);
}

/** A command's output, or undefined if it is missing or fails. */
export function capture(command, args, options = {}) {
  const result = spawn(command, args, { encoding: 'utf8', ...options });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

export function findOnPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** A digest of these files and folders of the checkout, the same whatever line ends git gave them. */
export function digest(paths, { names = true } = {}) {
  const hash = createHash('sha256');
  const add = (path) => {
    const absolute = join(root, path);
    if (!existsSync(absolute)) return;
    if (statSync(absolute).isDirectory()) {
      for (const name of readdirSync(absolute).sort()) add(`${path}/${name}`);
    } else {
      hash.update(`${names ? path : ''}\0${readFileSync(absolute, 'latin1').replaceAll('\r\n', '\n')}\0`, 'latin1');
    }
  };
  paths.forEach(add);
  return hash.digest('hex');
}
