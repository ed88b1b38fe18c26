// What `run --watch` waits for: saved files and keys.
import { basename, resolve } from 'node:path';
import { watch } from 'chokidar';
import { complain } from './terminal.js';

export type Key = 'all' | 'failures' | 'repeat' | 'quit';

const KEYS: Record<string, Key> = { a: 'all', f: 'failures', r: 'repeat', q: 'quit', '\x03': 'quit', '\x04': 'quit' };

export const KEYS_HELP = 'a: run all, f: run failures, r: repeat, q: quit';

/** Returns a function that stops listening. */
export function listenForKeys(onKey: (key: Key) => void): () => void {
  const { stdin } = process;
  if (stdin.isTTY) stdin.setRawMode(true);
  // Watching needs no keys, so it goes on without stdin.
  stdin.on('error', () => {});
  stdin.setEncoding('utf8').on('data', (text: string) => {
    // An arrow or a function key sends letters too.
    if (text.startsWith('\x1b')) return;
    for (const character of text) if (KEYS[character]) onKey(KEYS[character]);
  });
  return () => {
    if (stdin.isTTY) stdin.setRawMode(false);
    stdin.destroy();
  };
}

/** Resolves once every file under the folders is watched, to a function that stops watching. */
export async function watchFolders(folders: string[], onChange: (path: string) => void): Promise<() => Promise<void>> {
  const watcher = watch(folders, {
    ignored: (path) => /^(\.|node_modules$)/.test(basename(path)) && !folders.includes(resolve(path)),
    ignoreInitial: true,
    ignorePermissionErrors: true,
    // Nor does go follow links to folders in `./...`.
    followSymlinks: false,
  });
  const complaints = new Set<string | undefined>();
  watcher.on('error', (error) => {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!complaints.has(code)) complain(`some files are not watched: ${message}; CHOKIDAR_USEPOLLING=1 may help`);
    complaints.add(code);
  });
  for (const event of ['add', 'change', 'unlink'] as const) watcher.on(event, (path) => onChange(resolve(path)));
  await new Promise<void>((ready) => watcher.once('ready', ready));
  return () => watcher.close();
}
