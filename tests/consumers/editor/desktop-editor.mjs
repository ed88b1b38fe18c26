// Runs the extension's bundle in Node, as the desktop editor does, with a stand-in for the `vscode` module.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { compileFunction } from 'node:vm';

/** Within one run, VS Code never replaces a result by one earlier in this list. */
const RESULTS = ['passed', 'skipped', 'failed', 'errored'];

class Uri {
  constructor(path) {
    this.path = path;
    this.fsPath = path;
  }
  static joinPath(base, ...parts) {
    return new Uri(join(base.path, ...parts));
  }
}

/** A class whose constructor only names its arguments. */
const record = (...fields) =>
  class {
    constructor(...values) {
      for (const [at, field] of fields.entries()) this[field] = values[at];
    }
  };

class Items extends Map {
  constructor(owner) {
    super();
    this.owner = owner;
  }
  add(item) {
    this.set(item.id, Object.assign(item, { parent: this.owner }));
  }
  replace(items) {
    this.clear();
    for (const item of items) this.add(item);
  }
}

/** Such as `example.com/trials/basic > TestTable > plain`. */
const pathOf = (item) => (item.parent ? `${pathOf(item.parent)} > ${item.label}` : item.label);
const flatten = (items) => [...items.values()].flatMap((item) => [item, ...flatten(item.children)]);

function createRun(folder, onState) {
  const cancelListeners = new Set();
  const seen = { states: {}, messages: {}, output: '', ended: false };
  seen.cancel = () => {
    for (const listener of cancelListeners) listener();
  };
  const set =
    (state) =>
    (item, messages = []) => {
      assert(!seen.ended, 'a result came after the end of its run');
      const path = pathOf(item);
      if (RESULTS.indexOf(state) >= RESULTS.indexOf(seen.states[path])) seen.states[path] = state;
      for (const { message, location } of state === 'passed' ? [] : [messages].flat()) {
        const place = location && `${relative(folder, location.uri.path)}:${location.position.line + 1}: `;
        seen.messages[path] = [...(seen.messages[path] ?? []), `${place ?? ''}${message}`];
      }
      onState(path, state, seen);
    };
  const onCancellationRequested = (listener) => {
    cancelListeners.add(listener);
    return { dispose: () => cancelListeners.delete(listener) };
  };
  const api = {
    ...Object.fromEntries(['enqueued', 'started', ...RESULTS].map((state) => [state, set(state)])),
    token: { onCancellationRequested },
    appendOutput: (text) => Object.assign(seen, { output: seen.output + text }),
    end: () => Object.assign(seen, { ended: true }),
  };
  return { api, seen };
}

export async function startDesktop(extension, folder, { settings = {}, isTrusted = true } = {}) {
  const commands = new Map();
  const items = new Items();
  const editor = { onState() {}, settings };
  let runHandler;
  let lastRun;
  const controller = {
    items,
    createTestItem(id, label) {
      const item = { id, label };
      return Object.assign(item, { children: new Items(item) });
    },
    createRunProfile(_label, _kind, handler) {
      runHandler = handler;
    },
    createTestRun() {
      lastRun = createRun(folder, (...change) => editor.onState(...change));
      return lastRun.api;
    },
  };
  const vscode = {
    Uri,
    Position: record('line', 'character'),
    Location: record('uri', 'position'),
    TestMessage: record('message'),
    TestRunRequest: record('include', 'exclude'),
    TestRunProfileKind: { Run: 1 },
    FileType: { File: 1, Directory: 2 },
    tests: { createTestController: () => controller },
    commands: { registerCommand: (name, action) => commands.set(name, action), executeCommand: async () => {} },
    workspace: {
      isTrusted,
      onDidGrantWorkspaceTrust: (listener) => Object.assign(editor, { grantTrust: listener }),
      workspaceFolders: [{ uri: new Uri(folder) }],
      getConfiguration: () => ({ get: (name, fallback) => settings[name] ?? fallback }),
      fs: {
        stat: ({ path }) => stat(path),
        readFile: ({ path }) => readFile(path),
        readDirectory: async ({ path }) =>
          (await readdir(path, { withFileTypes: true })).map((entry) => [entry.name, entry.isDirectory() ? 2 : 1]),
      },
    },
  };

  const bundle = join(extension, 'dist/extension.js');
  const module = { exports: {} };
  const load = (name) => (name === 'vscode' ? vscode : createRequire(bundle)(name));
  compileFunction(readFileSync(bundle, 'utf8'), ['module', 'require'])(module, load);
  await module.exports.activate({ subscriptions: [] });

  const find = (path) => flatten(items).find((item) => pathOf(item) === path) ?? assert.fail(`no item ${path}`);
  const outcome = async (work) => {
    await work;
    assert(lastRun.seen.ended, 'the run was left open');
    return lastRun.seen;
  };
  return Object.assign(editor, {
    canRun: () => runHandler !== undefined && commands.has('gotestlog.run'),
    paths: () => flatten(items).map(pathOf),
    openLog: (file) => outcome(commands.get('gotestlog.open')(new Uri(file))),
    runAll: () => outcome(commands.get('gotestlog.run')()),
    run: (include, exclude = []) => outcome(runHandler({ include: include?.map(find), exclude: exclude.map(find) })),
  });
}
