// Which packages a changed file affects, by what `go list` says of imports.
import { execFile } from 'node:child_process';
import { basename, dirname, extname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import type { GoTestArguments } from './go-arguments.js';
import { flagName } from './go-flags.js';

/** What the go command compiles or links. */
const SOURCE = /\.(go|c|cc|cpp|cxx|f|F|f90|for|h|hh|hpp|hxx|m|s|S|sx|swig|swigcxx|syso)$/;
const MODULE_FILES = ['go.mod', 'go.sum', 'go.work', 'go.work.sum'];
/** The flags that change which files and modules make up a package. */
const LIST_FLAGS = ['C', 'asan', 'mod', 'modfile', 'msan', 'overlay', 'race', 'tags'];
const FIELDS = 'ImportPath,Dir,DepOnly,ForTest,Match,Module,Imports,EmbedFiles,TestEmbedFiles,XTestEmbedFiles';

interface Listed {
  /** Also `cart [cart.test]` for a package as it is built for a test, and `cart.test` for the test binary. */
  ImportPath: string;
  Dir?: string;
  DepOnly?: boolean;
  ForTest?: string;
  /** The patterns that name it. A test binary has none. */
  Match?: string[];
  Module?: { Dir?: string; Main?: boolean; Replace?: { Version?: string } };
  Imports?: string[];
  EmbedFiles?: string[];
  TestEmbedFiles?: string[];
  XTestEmbedFiles?: string[];
}

/** A new file may match a `//go:embed` pattern, so embedded files are known by folder and extension. */
function embedKey(path: string): string {
  return join(dirname(path), `*${extname(path)}`);
}

/** The folders whose `testdata` holds the file. */
function testdataOwners(path: string): string[] {
  const parts = dirname(path).split(sep);
  return parts.flatMap((part, at) => (part === 'testdata' ? parts.slice(0, at).join(sep) : []));
}

function addTo(lists: Map<string, string[]>, key: string, item: string): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

export function listFlags(args: GoTestArguments): string[] {
  return args.flags.filter((flag) => LIST_FLAGS.includes(flagName(flag) ?? ''));
}

/** Throws with go's own words if it cannot list, as when go.mod is broken. */
export async function loadPackageGraph(args: GoTestArguments, signal: AbortSignal): Promise<PackageGraph> {
  const words = ['list', ...listFlags(args), '-e', '-deps', '-test', `-json=${FIELDS}`, ...args.packages];
  // Go would give paths through any link that the shell's PWD has in it.
  const options = { env: { ...process.env, PWD: process.cwd() }, signal, maxBuffer: Infinity, windowsHide: true };
  try {
    const { stdout } = await promisify(execFile)('go', words, options);
    return new PackageGraph(JSON.parse(`[${stdout.replace(/^\}(?=\r?\n\{)/gm, '},')}]`));
  } catch (cause) {
    const { code, stderr, message } = cause as NodeJS.ErrnoException & { stderr?: string };
    const reason = code === 'ENOENT' ? 'the go command was not found on the PATH; install Go' : stderr || message;
    throw new Error(`gotestlog: cannot list the packages: ${reason.trim()}`, { cause });
  }
}

export class PackageGraph {
  /** The packages that the arguments name. */
  readonly tested: string[] = [];
  /** The folders of the modules that can be edited: main modules, and replacements that are folders. */
  readonly moduleFolders = new Set<string>();
  readonly #importers = new Map<string, string[]>();
  /** By folder or by `embedKey`: the packages that are built from its files, variants for tests included. */
  readonly #builtFrom = new Map<string, string[]>();
  /** By folder or by `embedKey`: the packages whose own tests use its files. */
  readonly #testedWith = new Map<string, string[]>();

  constructor(listed: Listed[]) {
    for (const each of listed) {
      const { ImportPath, Dir, Module } = each;
      for (const imported of each.Imports ?? []) addTo(this.#importers, imported, ImportPath);
      if (!Dir) continue;
      const embedKeys = (files: string[] = []): string[] => files.map((file) => embedKey(join(Dir, file)));
      const isLocal = Module?.Main || (Module?.Replace && !Module.Replace.Version);
      if (isLocal && Module?.Dir) this.moduleFolders.add(Module.Dir);
      for (const key of new Set([Dir, ...embedKeys(each.EmbedFiles)])) addTo(this.#builtFrom, key, ImportPath);
      if (each.DepOnly || each.ForTest || !each.Match) continue;
      this.tested.push(ImportPath);
      const keys = [Dir, ...embedKeys(each.TestEmbedFiles), ...embedKeys(each.XTestEmbedFiles)];
      for (const key of new Set(keys)) addTo(this.#testedWith, key, ImportPath);
    }
  }

  /** `code` is what go builds from. `data` is what a test reads, and so may also write. */
  roleOf(path: string): 'code' | 'data' | undefined {
    const name = basename(path);
    const isCode = MODULE_FILES.includes(name) || (SOURCE.test(name) && !/^[._]/.test(name));
    const isTestdata = testdataOwners(path).some((folder) => this.#testedWith.has(folder));
    if (isCode && (!isTestdata || this.#builtFrom.has(dirname(path)))) return 'code';
    const isEmbedded = this.#builtFrom.has(embedKey(path)) || this.#testedWith.has(embedKey(path));
    return isTestdata || isEmbedded ? 'data' : undefined;
  }

  /** The tested packages whose results these files can change. */
  affectedBy(paths: readonly string[]): string[] {
    const [rebuilt, retested] = [new Set<string>(), new Set<string>()];
    for (const path of paths) {
      const isCode = this.roleOf(path) === 'code';
      if (isCode && MODULE_FILES.includes(basename(path))) return this.tested;
      const isTest = isCode && path.endsWith('_test.go');
      const builtKey = isCode ? dirname(path) : embedKey(path);
      const testedKeys = [builtKey, ...testdataOwners(path)];
      if (!isTest) for (const name of this.#builtFrom.get(builtKey) ?? []) rebuilt.add(name);
      for (const name of testedKeys.flatMap((key) => this.#testedWith.get(key) ?? [])) retested.add(name);
    }
    for (const name of rebuilt) for (const importer of this.#importers.get(name) ?? []) rebuilt.add(importer);
    return this.tested.filter((name) => retested.has(name) || rebuilt.has(name) || rebuilt.has(`${name}.test`));
  }
}
