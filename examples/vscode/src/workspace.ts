// Finds Go modules and source files through VS Code's file system, which also serves remote and virtual folders.
import { type GoModule, sourcePaths } from 'gotestlog';
import * as vscode from 'vscode';

/** Each folder may cost a request to a server. The nearest ones come first. */
const MOST_FOLDERS = 2000;
const SKIPPED = /^([._]|node_modules$|vendor$|testdata$)/;

export interface WorkspaceModule extends GoModule {
  /** The workspace folder that `dir` is relative to. */
  root: vscode.Uri;
}

function orElse<T>(attempt: Thenable<T>, fallback: T): Thenable<T> {
  return attempt.then(undefined, () => fallback);
}

async function modulesUnder(root: vscode.Uri): Promise<WorkspaceModule[]> {
  const { fs } = vscode.workspace;
  const modules: WorkspaceModule[] = [];
  const dirs = ['.'];
  for (const dir of dirs) {
    for (const [name, type] of await orElse(fs.readDirectory(vscode.Uri.joinPath(root, dir)), [])) {
      if (type === vscode.FileType.Directory && !SKIPPED.test(name) && dirs.length < MOST_FOLDERS) {
        dirs.push(`${dir}/${name}`);
      } else if (name === 'go.mod') {
        const bytes = await orElse(fs.readFile(vscode.Uri.joinPath(root, dir, name)), new Uint8Array());
        const path = /^\s*module[\s("]+([^\s")]+)/m.exec(new TextDecoder().decode(bytes))?.[1];
        if (path) modules.push({ path, dir, root });
      }
    }
  }
  return modules;
}

/** The workspace as it is at the start of one run. */
export class Workspace {
  readonly modules: WorkspaceModule[];
  readonly #files = new Map<string, vscode.Uri | undefined>();

  static async scan(): Promise<Workspace> {
    const folders = vscode.workspace.workspaceFolders ?? [];
    return new Workspace((await Promise.all(folders.map(({ uri }) => modulesUnder(uri)))).flat());
  }

  private constructor(modules: WorkspaceModule[]) {
    this.modules = modules;
  }

  /** The module that holds a package. A name from a log that is not plainly inside one has none. */
  moduleOf(packageName: string): WorkspaceModule | undefined {
    if (/^-|\.\.|[\\@\s]/.test(packageName)) return undefined;
    const holders = this.modules.filter(({ path }) => `${packageName}/`.startsWith(`${path}/`));
    return holders.sort((a, b) => b.path.length - a.path.length)[0];
  }

  /** The file that a package means by this name. `resolved` is its path, if the report was made with a checkout. */
  async find(packageName: string, file: string, resolved?: string): Promise<vscode.Uri | undefined> {
    const key = JSON.stringify([packageName, file, resolved]);
    if (!this.#files.has(key)) this.#files.set(key, await this.#search(packageName, file, resolved));
    return this.#files.get(key);
  }

  async #search(packageName: string, file: string, resolved?: string): Promise<vscode.Uri | undefined> {
    // A stored report is outside input, and must not lead out of the workspace.
    const known = resolved && !/(^|\/)\.\.(\/|$)|\\/.test(resolved) ? [resolved] : [];
    const home = this.moduleOf(packageName)?.root;
    const others = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri);
    for (const root of new Set(home ? [home, ...others] : others)) {
      const modules = this.modules.filter((module) => module.root === root);
      for (const path of [...known, ...sourcePaths(packageName, file, modules)]) {
        const uri = vscode.Uri.joinPath(root, path);
        if (await orElse(vscode.workspace.fs.stat(uri), undefined)) return uri;
      }
    }
    return undefined;
  }
}
