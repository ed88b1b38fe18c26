// Runs go test, on desktop only.
import type { Package, Report } from 'gotestlog';
import { runGoTest } from 'gotestlog/node';
import * as vscode from 'vscode';
import { Messages } from './messages.js';
import { type GoCall, plan, type Selected, select } from './plan.js';
import { Results } from './results.js';
import { childrenOf, type TestTree } from './test-tree.js';
import { Workspace } from './workspace.js';

async function runCall({ module, args, source, spec }: GoCall, results: Results, signal: AbortSignal): Promise<Report> {
  const settings = vscode.workspace.getConfiguration('gotestlog');
  const run = runGoTest([...args, ...settings.get<string[]>('flags', [])], {
    go: settings.get('go', 'go'),
    cwd: vscode.Uri.joinPath(module.root, module.dir).fsPath,
    keep: 'all',
    signal,
  });
  const inSource = (pkg: Package): Package => ({ ...pkg, source });
  for await (const event of run) {
    if (event.Action === 'output') continue;
    for (const change of run.changes()) await results.showChange({ ...change, package: inSource(change.package) });
  }
  const ended = run.report as Report;
  const report = { ...ended, packages: ended.packages.map(inSource) };
  await results.showReport(report);
  if (spec) results.showSpecOutcome(spec.item, report);
  return report;
}

/** Removes what a complete run did not mention: deleted tests, and problems that are mended. */
function prune(tree: TestTree, results: Results, item: vscode.TestItem): void {
  for (const child of childrenOf(item.children)) {
    if (results.has(child)) prune(tree, results, child);
    // A plain go test runs no benchmarks, so their absence says nothing.
    else if (tree.target(child)?.test?.kind !== 'benchmark') tree.remove(child);
  }
}

function whyNotRun({ package: { name } }: Selected, workspace: Workspace, signal: AbortSignal): string {
  if (!workspace.moduleOf(name)) return 'Not run: the package is in no Go module of this workspace.';
  return signal.aborted ? 'Not run: the run was cancelled.' : 'Not run: go test gave no result for it.';
}

async function runTests(tree: TestTree, request: vscode.TestRunRequest, token?: vscode.CancellationToken) {
  const { include, exclude = [] } = request;
  const selection = select(tree, include ?? (exclude.length > 0 ? childrenOf(tree.controller.items) : []), exclude);
  // This also holds for a verdict, which is about everything.
  const isEverything = selection.length === 0 && exclude.length === 0;
  if (isEverything) tree.clear();
  const run = tree.controller.createTestRun(request, 'go test', false);
  const abort = new AbortController();
  const tokens = token ? [token, run.token] : [run.token];
  const listeners = tokens.map((each) => each.onCancellationRequested(() => abort.abort()));
  for (const { item } of selection) run.enqueued(item);

  const workspace = await Workspace.scan();
  const results = new Results(tree, run, new Messages(workspace));
  const complete = new Set<vscode.TestItem>();
  try {
    const everything = workspace.modules.map((module) => ({ module, args: ['./...'] }));
    if (isEverything && everything.length === 0) throw new Error('The workspace has no go.mod.');
    for (const call of isEverything ? everything : plan(selection, workspace)) {
      if (abort.signal.aborted) throw new Error('The run was cancelled.');
      for (const pkg of (await runCall(call, results, abort.signal)).packages) {
        if (pkg.problems.length === 0 && pkg.status !== 'incomplete') complete.add(tree.package(pkg));
      }
    }
  } catch (error) {
    const unfinished = selection.map(({ item }) => item).filter((item) => !results.has(item));
    const blamed = unfinished.length > 0 ? unfinished : [tree.verdict('go test did not finish')];
    for (const item of blamed) results.showError(item, (error as Error).message);
  }
  for (const selected of selection) {
    if (!results.has(selected.item)) results.showError(selected.item, whyNotRun(selected, workspace, abort.signal));
    else if (complete.has(tree.package(selected.package))) prune(tree, results, selected.item);
  }
  for (const listener of listeners) listener.dispose();
  run.end();
}

export function enableRunning(tree: TestTree): vscode.Disposable {
  const handler = (request: vscode.TestRunRequest, token?: vscode.CancellationToken): Promise<void> =>
    runTests(tree, request, token);
  const profile = tree.controller.createRunProfile('go test', vscode.TestRunProfileKind.Run, handler, true);
  return vscode.commands.registerCommand('gotestlog.run', () =>
    handler(new vscode.TestRunRequest(undefined, undefined, profile)),
  );
}
