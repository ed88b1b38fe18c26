// Finds the repository around a folder, and the Go modules in it.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';
import type { Checkout } from '../checkout.js';
import { check } from '../core.js';
import type { FormatOptions, GoModule } from '../format-options.js';

/** The search for go.mod files gives up after so many folders; those that go.work names are always found. */
const MOST_FOLDERS = 20_000;
const LARGEST_GO_FILE_BYTES = 4 * 1024 * 1024;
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

/** One walk through a repository: its modules, and the paths of its Go files other than tests, by base name. */
function survey(root: string): { modules: GoModule[]; paths: Map<string, string[]> } {
  const [folders, dirs, paths] = [['.'], new Set<string>(), new Map<string, string[]>()];
  for (const dir of folders) {
    for (const entry of listFolder(join(root, dir))) {
      if (entry.name === 'go.mod') dirs.add(dir);
      if (/(?<!_test)\.go$/.test(entry.name)) {
        if (!paths.has(entry.name)) paths.set(entry.name, []);
        paths.get(entry.name)?.push(posix.join(dir, entry.name));
      }
      const used = entry.name === 'go.work' ? directive(readOrEmpty(join(root, dir, entry.name)), 'use') : [];
      for (const path of used) dirs.add(posix.join(dir, path).replace(/\/$/, ''));
      const isSearched = entry.isDirectory() && !SKIPPED.test(entry.name) && folders.length < MOST_FOLDERS;
      if (isSearched) folders.push(posix.join(dir, entry.name));
    }
  }
  return { modules: [...dirs].flatMap((dir) => moduleAt(root, dir)), paths };
}

/** The Go modules in a repository, by its go.mod and go.work files, for {@link format} and {@link sourcePaths}. */
export function findModules(root: string): GoModule[] {
  check('the root', root, 'string');
  return survey(root).modules;
}

/** The text of a Go file that lies inside `root` once links are resolved. */
function readGoFile(root: string, path: string): string | undefined {
  try {
    const [realRoot, real] = [realpathSync.native(root), realpathSync.native(join(root, path))];
    const inside = relative(realRoot, real);
    if (inside.startsWith(`..${sep}`) || isAbsolute(inside) || !real.endsWith('.go')) return undefined;
    const stats = statSync(real);
    return stats.isFile() && stats.size <= LARGEST_GO_FILE_BYTES ? readFileSync(real, 'utf8') : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The repository at `root`, for the `checkout` option. It gives only `.go` files inside the root, with links resolved,
 * and looks at nothing until a test has failed.
 *
 * @example
 * const report = await readReport('test.log', { checkout: openCheckout('.') });
 */
export function openCheckout(root: string): Checkout {
  check('the root', root, 'string');
  const absolute = resolve(root);
  let found: ReturnType<typeof survey> | undefined;
  const surveyed = (): ReturnType<typeof survey> => (found ??= survey(absolute));
  return {
    get modules() {
      return surveyed().modules;
    },
    readFile: (path) => readGoFile(absolute, path),
    findFiles: (name) => surveyed().paths.get(name) ?? [],
  };
}

function moduleAt(root: string, dir: string): GoModule[] {
  const [path] = directive(readOrEmpty(join(root, dir, 'go.mod')), 'module');
  return path && !dir.startsWith('..') ? [{ path, dir }] : [];
}

function nearest(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return folder;
  return dirname(folder) === folder ? undefined : nearest(dirname(folder), name);
}

export interface Repository {
  /** What a format needs to turn file names into the repository's paths. */
  paths: FormatOptions;
  /** Absent if the command runs outside any repository or module. */
  checkout?: Checkout;
}

/** The repository that the command runs in. */
export function currentRepository(givenRoot: string | undefined): Repository {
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
  if (!found) return { paths: { modules: own, fileExists } };
  const files = openCheckout(root);
  const modules = [...files.modules, ...own];
  return { paths: { modules, fileExists }, checkout: { ...files, modules } };
}
