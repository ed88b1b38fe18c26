// Test files run side by side, and two of them must not install into one folder at once.
import { createHash } from 'node:crypto';
import { readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureNodeModules } from '../../../scripts/tools.mjs';
import { root } from '../../support/run.mjs';

/** The lock is a link to its owner's process id, since a link is made and filled in one step. */
function tryLock(lock) {
  try {
    symlinkSync(String(process.pid), lock);
    return true;
  } catch (error) {
    if (error.code !== 'EEXIST') throw error;
  }
  try {
    process.kill(Number(readlinkSync(lock)), 0);
  } catch (error) {
    if (error.code === 'ESRCH') rmSync(lock, { force: true });
  }
  return false;
}

export function installTools(folder) {
  const lock = join(tmpdir(), `gotestlog-install-${createHash('sha256').update(join(root, folder)).digest('hex')}`);
  while (!tryLock(lock)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  try {
    ensureNodeModules(folder);
  } finally {
    rmSync(lock);
  }
}
