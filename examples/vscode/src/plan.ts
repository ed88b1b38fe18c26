// Turns a selection in the Testing view into calls of go test.
import { runPattern } from 'gotestlog';
import type * as vscode from 'vscode';
import { childrenOf, type Target, type TestId, type TestTree } from './test-tree.js';
import type { Workspace, WorkspaceModule } from './workspace.js';

const FOCUS_FLAGS: Record<string, string> = { ginkgo: '-ginkgo.focus', gocheck: '-check.f' };

export interface GoCall {
  module: WorkspaceModule;
  args: string[];
  /** The CI job or file under which the results belong. */
  source?: string;
  /** Set if the call is for this one spec. */
  spec?: Selected;
}

export interface Selected extends Target {
  item: vscode.TestItem;
}

function contains(outer: vscode.TestItem, inner: vscode.TestItem | undefined): boolean {
  return inner !== undefined && (inner === outer || contains(outer, inner.parent));
}

/** The outermost items that cover what is included and nothing that is excluded. */
export function select(
  tree: TestTree,
  include: readonly vscode.TestItem[],
  exclude: readonly vscode.TestItem[],
): Selected[] {
  return include.flatMap((item) => {
    if (exclude.includes(item)) return [];
    const target = tree.target(item);
    if (!target || exclude.some((each) => contains(item, each))) {
      return select(tree, childrenOf(item.children), exclude);
    }
    // Only a run of its whole package can clear a problem.
    return [{ ...target, item: target.test ? item : tree.package(target.package) }];
  });
}

function groupBy<T>(values: T[], identity: (value: T) => unknown[]): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const value of values) {
    const key = JSON.stringify(identity(value));
    if (!groups.get(key)?.push(value)) groups.set(key, [value]);
  }
  return [...groups.values()];
}

/** Go selects the suite, and its framework the spec. A set-up node has no focus, and runs the whole suite. */
function specArgs({ parent, framework = '', focus }: TestId): string[] {
  const suite = runPattern(parent ? [parent] : []).map((pattern) => `-run=${pattern}`);
  return focus && FOCUS_FLAGS[framework] ? [...suite, `${FOCUS_FLAGS[framework]}=${focus}`] : suite;
}

/**
 * A pattern applies to every package of a call, so whole packages share a call and the others do not.
 * Each spec has a call of its own, since a framework only counts the specs that pass, and does not name them.
 */
export function plan(selection: Selected[], workspace: Workspace): GoCall[] {
  const whole = new Set(selection.filter(({ test }) => !test).map(({ item }) => item));
  const wanted = selection.flatMap((each) => {
    const module = workspace.moduleOf(each.package.name);
    const isCovered = each.test && !each.test.framework && [...whole].some((item) => contains(item, each.item));
    return module && !isCovered ? [{ ...each, module }] : [];
  });
  const groups = groupBy(wanted, ({ module, package: { source, name }, test }) => [
    workspace.modules.indexOf(module),
    source,
    test && [name, test.kind === 'benchmark', test.framework && test.name],
  ]);
  return groups.flatMap((group) => {
    const [{ module, package: pkg, test }] = group;
    const call = (args: string[]): GoCall => ({ module, args, source: pkg.source });
    if (!test) return [call([...new Set(group.map((each) => each.package.name))])];
    if (test.framework) return [{ ...call([pkg.name, ...specArgs(test)]), spec: group[0] }];
    return runPattern(group.flatMap((each) => each.test?.name ?? [])).map((pattern) =>
      call(test.kind === 'benchmark' ? [pkg.name, '-run=^$', `-bench=${pattern}`] : [pkg.name, `-run=${pattern}`]),
    );
  });
}
