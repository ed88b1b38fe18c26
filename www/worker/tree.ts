// The tree as a list of rows with a cursor. It lives here so that quick key presses apply in order.
import type { Selection, TreeMove, TreeQuery, TreeRow, TreeState } from '../protocol.js';
import type { Catalog } from './catalog.js';
import { Forest, type TreeNode } from './tree-nodes.js';

const PAGE_ROWS = 15;

/** The nodes from under `node` down to the test, if it is in the tree. */
function pathTo(node: TreeNode, test: string): TreeNode[] | undefined {
  for (const child of node.children()) {
    const name = child.selection?.test;
    if (name === test) return [child];
    const rest = name === undefined || test.startsWith(`${name}/`) ? pathTo(child, test) : undefined;
    if (rest) return [child, ...rest];
  }
  return undefined;
}

export class Tree {
  readonly #catalog: Catalog;
  #query: TreeQuery = { filter: 'all', text: '' };
  #forest: Forest;
  #rows: { node: TreeNode; depth: number }[] = [];
  #cursor = -1;
  #selection: Selection | undefined;

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
    this.#forest = new Forest(catalog, this.#query);
  }

  /** Applies the query and opens the way to the selection. Without one, it picks the first match or the only failure. */
  show(query: TreeQuery, selection: Selection | undefined): TreeState {
    if (query.filter !== this.#query.filter || query.text !== this.#query.text) {
      this.#query = query;
      this.#forest = new Forest(this.#catalog, query);
    }
    this.#selection = selection ?? (this.#forest.isNarrowed ? this.#firstMatch() : this.#catalog.onlyFailure);
    const path = this.#selection ? this.#path(this.#selection) : [];
    for (const node of path.slice(0, -1)) node.open = true;
    this.#flatten();
    this.#cursor = this.#rows.findIndex(({ node }) => node === path.at(-1));
    return this.#state();
  }

  rows(start: number, end: number): TreeRow[] {
    return this.#rows.slice(start, end).map(({ node: { children: _, ...row }, depth }) => ({ ...row, depth }));
  }

  press(index: number, toggles: boolean): TreeState {
    const node = this.#rows[index]?.node;
    this.#setOpen(node, toggles || index === this.#cursor || !node?.selection ? !node?.open : true);
    return this.#goTo(index);
  }

  move(move: TreeMove): TreeState {
    const at = this.#cursor;
    const { node, depth = 0 } = this.#rows[at] ?? {};
    if (move === 'toggle' || (move === 'in' && node?.open === false) || (move === 'out' && node?.open)) {
      this.#setOpen(node, !node?.open);
      return this.#state();
    }
    const targets = {
      up: () => at - 1,
      down: () => at + 1,
      pageUp: () => at - PAGE_ROWS,
      pageDown: () => at + PAGE_ROWS,
      first: () => 0,
      last: () => this.#rows.length - 1,
      in: () => (node?.open ? at + 1 : at),
      out: () => (depth > 0 ? this.#rows.findLastIndex((row, index) => index < at && row.depth < depth) : at),
    };
    return this.#goTo(targets[move]());
  }

  #firstMatch(): Selection | undefined {
    const [first] = this.#forest.packages.values();
    let node = first;
    // Under a status filter, a parent mostly matches because its subtest does.
    const isGoal = (each: TreeNode): boolean => this.#query.text !== '' && this.#forest.matches.has(each);
    while (node && !isGoal(node) && node.children().length > 0) [node] = node.children();
    return node?.selection;
  }

  #path(selection: Selection): TreeNode[] {
    const owner = this.#forest.packages.get(this.#catalog.positionOf(selection) ?? -1);
    const below = owner && (selection.test ? pathTo(owner, selection.test) : []);
    if (!owner || !below) return [];
    const sources = this.#forest.roots.filter((root) => root.kind === 'source' && root.label === selection.source);
    return [...sources, owner, ...below];
  }

  #setOpen(node: TreeNode | undefined, open: boolean): void {
    if (node?.open === undefined) return;
    node.open = open;
    this.#flatten();
  }

  #goTo(index: number): TreeState {
    this.#cursor = Math.min(Math.max(index, 0), this.#rows.length - 1);
    this.#selection = this.#rows[this.#cursor]?.node.selection ?? this.#selection;
    return this.#state();
  }

  #flatten(): void {
    this.#rows = [];
    const add = (nodes: TreeNode[], depth: number): void => {
      for (const node of nodes) {
        this.#rows.push({ node, depth });
        if (node.open) add(node.children(), depth + 1);
      }
    };
    add(this.#forest.roots, 0);
  }

  #state(): TreeState {
    return {
      rowCount: this.#rows.length,
      cursor: this.#cursor,
      selection: this.#selection,
      text: this.#query.text,
      matchingTests: this.#forest.matchingTests,
      matchingPackages: this.#forest.packages.size,
    };
  }
}
