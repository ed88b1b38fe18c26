// Finds the repository around a folder, and the Go modules in it.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import { check } from '../core.js';
import type { FormatOptions, GoModule } from '../format-options.js';

/** The search for go.mod files gives up after so many folders; those that go.work names are always found. */
const MOST_FOLDERS = 20_000;
const SKIPPED = /^([._]|node_modules$|vendor$|testdata$)/;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8').replace(/^\ufeff|\/\/.*/g, '');
  } catch {
    return '';
  }
}

/** The arguments of a directive in go.mod or go.work, on its own line or in a block. */
function directive(text: string, name: string): string[] {
  const matches = text.matchAll(new RegExp(`^[ \\t]*${name}(?:[ \\t]*\\(([^)]*)\\)|[ \\t]+(.*))`, 'gm'));
  const lines = [...matches].flatMap(([, block, single]) => (block ?? single ?? '').split('\n'));
  return lines.map((line) => line.trim().replace(/^["`]|["`]$/g, '')).filter(Boolean);
}

function listFolder(path: string): { name: string; isDirectory(): boolean }[] {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The Go modules in a repository, by its go.mod and go.work files, for {@link format} and {@link sourcePaths}. */
export function findModules(root: string): GoModule[] {
  check('the root', root, 'string');
  const [folders, dirs] = [['.'], new Set<string>()];
  for (const dir of folders) {
    for (const entry of listFolder(join(root, dir))) {
      if (entry.name === 'go.mod') dirs.add(dir);
      const used = entry.name === 'go.work' ? directive(readOrEmpty(join(root, dir, entry.name)), 'use') : [];
      for (const path of used) dirs.add(posix.join(dir, path).replace(/\/$/, ''));
      const isSearched = entry.isDirectory() && !SKIPPED.test(entry.name) && folders.length < MOST_FOLDERS;
      if (isSearched) folders.push(posix.join(dir, entry.name));
    }
  }
  return [...dirs].flatMap((dir) => moduleAt(root, dir));
}

function moduleAt(root: string, dir: string): GoModule[] {
  const [path] = directive(readOrEmpty(join(root, dir, 'go.mod')), 'module');
  return path && !dir.startsWith('..') ? [{ path, dir }] : [];
}

function nearest(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return folder;
  return dirname(folder) === folder ? undefined : nearest(dirname(folder), name);
}

/** What a format needs to turn file names into paths of the repository that the command runs in. */
export function repositoryOptions(givenRoot: string | undefined): FormatOptions {
  const cwd = process.cwd();
  const moduleFolder = nearest(cwd, 'go.mod');
  const checkout = nearest(cwd, '.git');
  const workspace = process.env.GITHUB_WORKSPACE || process.env.CI_PROJECT_DIR || undefined;
  // A workflow may check the repository out into a subfolder of its workspace.
  const inWorkspace = workspace && checkout?.startsWith(resolve(workspace) + sep) ? checkout : workspace;
  const found = givenRoot ?? inWorkspace ?? checkout ?? nearest(cwd, 'go.work') ?? moduleFolder;
  const root = resolve(found ?? cwd);
  // Last, so that it wins over another module of the same path.
  const fromRoot = (folder: string): string => relative(root, folder).replaceAll(sep, '/') || '.';
  const own = moduleFolder ? moduleAt(root, fromRoot(moduleFolder)) : [];
  // Go's name for the package when it is given files.
  own.push({ path: 'command-line-arguments', dir: fromRoot(cwd) });
  const fileExists = (path: string): boolean => {
    try {
      return statSync(join(root, path)).isFile();
    } catch {
      return false;
    }
  };
  return { modules: [...(found ? findModules(root) : []), ...own], fileExists };
}
