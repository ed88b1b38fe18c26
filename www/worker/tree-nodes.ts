// The nodes of the tree for one filter and search. A package's tests become nodes when it is first opened.
import type { Package, Status, TestQuery } from 'gotestlog';
import { isRed, type TreeQuery, type TreeRow } from '../protocol.js';
import { counted, formatCount } from '../text/numbers.js';
import { type Catalog, isUnbuilt, longestElapsed, type Outline, selectionOf, urgency } from './catalog.js';

export interface TreeNode extends Omit<TreeRow, 'depth'> {
  children(): TreeNode[];
}

/** Packages open by themselves, worst first, until they hold this many tests. */
const OPENED_TESTS = 30_000;
/** A green run this small is shown whole. */
const FEW_TESTS = 30;
/** Fewer siblings of a failure than this are not worth folding. */
const FEWEST_FOLDED = 3;
const NO_CHILDREN = (): TreeNode[] => [];

const isTroubled = (node: Pick<TreeNode, 'status' | 'flaky'>): boolean => isRed(node.status) || node.flaky;

function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}

function testQuery({ filter, text }: TreeQuery): TestQuery {
  return { text, ...(filter === 'flaky' ? { flaky: true } : filter === 'all' ? {} : { statuses: [filter] }) };
}

/** Whether the package matches by itself, as one that did not build does. */
function packageMatches(owner: Package, { filter, text }: TreeQuery): boolean {
  if (filter !== 'all' && filter !== owner.status) return false;
  const needle = text.toLowerCase();
  const texts = [owner.name, owner.output, ...owner.problems.flatMap((each) => [each.message, each.output ?? ''])];
  return !needle || texts.some((each) => each.toLowerCase().includes(needle));
}

function remarkOn(owner: Package): string {
  const { failed, total } = owner.counts;
  if (isUnbuilt(owner)) return `${owner.problems[0]?.kind} failed`;
  if (failed > 0) return `${formatCount(failed)} failed`;
  if (owner.problems[0]) return owner.problems[0].kind;
  if (owner.noTests) return 'no tests';
  return total > 0 ? counted(total, 'test') : owner.cached ? 'cached' : '';
}

function group(kind: 'source' | 'rest', label: string, status: Status, children: TreeNode[]): TreeNode {
  const blank = { flaky: false, remark: '', elapsed: undefined, selection: undefined };
  return { ...blank, kind, label, status, open: kind === 'source', children: () => children };
}

/** Puts what passed beside a failure behind one row, so that the next failure stays in sight. */
function foldCalm(nodes: TreeNode[]): TreeNode[] {
  const calm = nodes.filter((node) => !isTroubled(node));
  if (calm.length === nodes.length || calm.length < FEWEST_FOLDED) return nodes;
  const passed = calm.filter((node) => node.status === 'pass').length;
  const skipped = calm.length - passed;
  const words = [passed && `${formatCount(passed)} passed`, skipped && `${formatCount(skipped)} skipped`];
  return [...nodes.filter(isTroubled), group('rest', words.filter(Boolean).join(', '), passed ? 'pass' : 'skip', calm)];
}

export class Forest {
  readonly roots: TreeNode[] = [];
  /** By position in the report, in the order shown. */
  readonly packages = new Map<number, TreeNode>();
  readonly matchingTests: number;
  readonly isNarrowed: boolean;
  readonly #catalog: Catalog;
  readonly #query: TreeQuery;
  /** Tests that match by themselves, and not only as a parent. */
  readonly matches = new WeakSet<TreeNode>();

  constructor(catalog: Catalog, query: TreeQuery) {
    this.#catalog = catalog;
    this.#query = query;
    this.isNarrowed = query.filter !== 'all' || query.text !== '';
    const found = catalog.index.find({ ...testQuery(query), limit: 0 });
    this.matchingTests = found.total;
    const isSmall = catalog.failures.length === 0 && (found.total <= FEW_TESTS || catalog.order.length === 1);
    const sources = new Map<string, TreeNode[]>();
    let openedTests = 0;
    for (const position of catalog.order) {
      const owner = catalog.package(position);
      const matching = found.totals[position] ?? 0;
      if (matching === 0 && !packageMatches(owner, query)) continue;
      const state = { status: owner.status, flaky: owner.counts.flaky > 0 };
      const open = openedTests < OPENED_TESTS && (this.isNarrowed || isSmall || isTroubled(state));
      if (open) openedTests += owner.counts.total;
      const node: TreeNode = {
        ...state,
        kind: 'package',
        label: catalog.label(owner),
        open: matching > 0 ? open : undefined,
        remark: query.text && matching > 0 ? `${formatCount(matching)} found` : remarkOn(owner),
        elapsed: owner.elapsed,
        selection: selectionOf(owner),
        children: matching > 0 ? once(() => this.#testsOf(position)) : NO_CHILDREN,
      };
      this.packages.set(position, node);
      const siblings = sources.get(owner.source ?? '') ?? [];
      siblings.push(node);
      sources.set(owner.source ?? '', siblings);
    }
    for (const [source, nodes] of sources) {
      if (source) this.roots.push(group('source', source, (nodes[0] as TreeNode).status, nodes));
      else for (const node of nodes) this.roots.push(node);
    }
  }

  #testsOf(position: number): TreeNode[] {
    const owner = this.#catalog.package(position);
    const matching = new Set<string>();
    if (this.isNarrowed) {
      for (const test of this.#catalog.tests({ ...testQuery(this.#query), package: position })) matching.add(test.name);
    }
    // Backwards, a subtest comes before its parent, which it keeps in the tree.
    const byParent = new Map<string, Outline[]>();
    for (const test of this.#catalog.outlines(position).toReversed()) {
      if (this.isNarrowed && !matching.has(test.name) && !byParent.has(test.name)) continue;
      const siblings = byParent.get(test.parent) ?? [];
      siblings.push(test);
      byParent.set(test.parent, siblings);
    }
    const toNode = ({ name, parent, status, flaky, isNewFailure, attempts }: Outline): TreeNode => {
      const node: TreeNode = {
        kind: 'test',
        label: parent ? name.slice(parent.length + 1) : name,
        status,
        flaky,
        open: byParent.has(name) ? this.isNarrowed || isTroubled({ status, flaky }) : undefined,
        remark: flaky ? 'flaky' : isNewFailure ? 'new' : attempts.length > 1 ? `×${attempts.length}` : '',
        elapsed: longestElapsed(attempts),
        selection: selectionOf(owner, name),
        children: byParent.has(name) ? once(() => under(name)) : NO_CHILDREN,
      };
      if (matching.has(name)) this.matches.add(node);
      return node;
    };
    const under = (parent: string): TreeNode[] => {
      const nodes = (byParent.get(parent) ?? []).toReversed().map(toNode);
      nodes.sort((a, b) => urgency(a.status, a.flaky) - urgency(b.status, b.flaky));
      return this.isNarrowed ? nodes : foldCalm(nodes);
    };
    return under('');
  }
}
