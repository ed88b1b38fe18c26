// The items of the Testing view: sources, then packages, then tests and problems.
import type { Package, Test } from 'gotestlog';
import type * as vscode from 'vscode';
import { forLabel } from './plain-text.js';

export type PackageId = Pick<Package, 'source' | 'name'>;

export type TestId = Pick<Test, 'name' | 'kind' | 'parent' | 'framework' | 'focus'>;

/** What running an item means: one test, or else the whole package. */
export interface Target {
  package: PackageId;
  test?: TestId;
}

export function childrenOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return Array.from(collection, ([, item]) => item);
}

export class TestTree {
  readonly controller: vscode.TestController;
  readonly #items = new Map<string, vscode.TestItem>();
  readonly #targets = new WeakMap<vscode.TestItem, Target>();

  constructor(controller: vscode.TestController) {
    this.controller = controller;
  }

  clear(): void {
    this.#items.clear();
    this.controller.items.replace([]);
  }

  remove(item: vscode.TestItem): void {
    for (const child of childrenOf(item.children)) this.remove(child);
    this.#items.delete(item.id);
    (item.parent?.children ?? this.controller.items).delete(item.id);
  }

  /** Undefined for a source, which stands for its packages, and for the verdict. */
  target(item: vscode.TestItem): Target | undefined {
    return this.#targets.get(item);
  }

  package({ source, name }: PackageId): vscode.TestItem {
    const parent = source === undefined ? undefined : this.#item(['source', source], source);
    return this.#item(['package', source, name], name || '(unnamed package)', parent, { package: { source, name } });
  }

  test({ source, name }: PackageId, test: TestId): vscode.TestItem {
    const parent = this.#items.get(JSON.stringify(['test', source, name, test.parent]));
    const label = parent && test.parent ? test.name.slice(test.parent.length + 1) : test.name;
    const { kind, framework, focus } = test;
    const target = {
      package: { source, name },
      test: { name: test.name, parent: test.parent, kind, framework, focus },
    };
    return this.#item(['test', source, name, test.name], label, parent ?? this.package({ source, name }), target);
  }

  /** A problem has an item of its own, so that it stays red when one test of its package passes a rerun. */
  problem({ source, name }: PackageId, label: string): vscode.TestItem {
    const owner = { source, name };
    return this.#item(['problem', source, name, label], label, this.package(owner), { package: owner });
  }

  /** An item for what is wrong with a run as a whole. */
  verdict(label: string): vscode.TestItem {
    return this.#item(['verdict', label], label);
  }

  #item(identity: (string | undefined)[], label: string, parent?: vscode.TestItem, target?: Target): vscode.TestItem {
    const id = JSON.stringify(identity);
    const known = this.#items.get(id);
    if (known) return known;
    const item = this.controller.createTestItem(id, forLabel(label));
    (parent?.children ?? this.controller.items).add(item);
    this.#items.set(id, item);
    if (target) this.#targets.set(item, target);
    return item;
  }
}
