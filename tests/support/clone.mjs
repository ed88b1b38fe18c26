// The repository as users get it.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { mustExec, root, scratch } from './run.mjs';

/** A repository with the checkout's files as they are now, and nothing built. */
export function freshClone() {
  const folder = scratch();
  const files = mustExec('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root }).split(
    '\0',
  );
  for (const file of files.filter((name) => name && existsSync(join(root, name))))
    cpSync(join(root, file), join(folder, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    [...identity, 'commit', '-qm', 'Snapshot'],
  ])
    mustExec('git', args, { cwd: folder });
  return folder;
}
