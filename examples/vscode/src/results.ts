// Shows packages in one run of the Testing view, as they change or all at once.
import type { Attempt, Message, Package, Report, ReportChange, Test } from 'gotestlog';
import * as vscode from 'vscode';
import type { Messages } from './messages.js';
import { forTerminal } from './plain-text.js';
import type { TestTree } from './test-tree.js';

function milliseconds(seconds: number | undefined): number | undefined {
  return seconds === undefined ? undefined : seconds * 1000;
}

function isRed({ status }: Package | Attempt): boolean {
  return status === 'fail' || status === 'incomplete';
}

/** Why an attempt is red, even if it did not say. */
function reasons(attempt: Attempt, isExplained: boolean): Message[] {
  if (!isRed(attempt)) return [];
  if (isExplained) return attempt.messages;
  if (attempt.status === 'incomplete') return [...attempt.messages, { text: 'The test started and did not finish.' }];
  return attempt.messages.length > 0 ? attempt.messages : [{ text: attempt.output || 'The test failed.' }];
}

export class Results {
  readonly #tree: TestTree;
  readonly #run: vscode.TestRun;
  readonly #messages: Messages;
  readonly #settled = new Set<vscode.TestItem>();
  /** A test comes again when its package ends, and the editor would add its output and messages again. */
  readonly #said = new Set<string>();

  constructor(tree: TestTree, run: vscode.TestRun, messages: Messages) {
    this.#tree = tree;
    this.#run = run;
    this.#messages = messages;
  }

  /** Whether this run has given the item a result. */
  has(item: vscode.TestItem): boolean {
    return this.#settled.has(item);
  }

  async showChange({ package: pkg, finished }: ReportChange): Promise<void> {
    if (!finished) this.#run.started(this.#tree.package(pkg));
    for (const test of pkg.tests) await this.#showTest(pkg, test, finished);
    if (finished) await this.#showEnd(pkg);
  }

  async showReport(report: Report): Promise<void> {
    for (const pkg of report.packages) await this.showChange({ package: pkg, finished: true });
    for (const note of report.notes) this.#run.appendOutput(forTerminal(`Note: ${note}`));
    if (report.status === 'pass' || report.packages.some(isRed)) return;
    const label = report.status === 'empty' ? 'No Go test results' : 'The run did not pass';
    this.showError(this.#tree.verdict(label), [`${label}.`, ...report.notes, report.output ?? ''].join('\n'));
  }

  /** A report lists no spec that passed. The counts tell whether the one that was selected ran at all. */
  showSpecOutcome(item: vscode.TestItem, { status, packages }: Report): void {
    if (this.has(item) || status !== 'pass') return;
    const counts = packages.flatMap(({ tests }) => tests).flatMap(({ attempts }) => attempts.at(-1)?.specs ?? []);
    if (counts.some(({ passed }) => passed > 0)) this.#settle(item, 'pass', []);
  }

  showError(item: vscode.TestItem, text: string): void {
    this.#settled.add(item);
    this.#run.errored(item, new vscode.TestMessage(text));
    this.#run.appendOutput(forTerminal(text), undefined, item);
  }

  async #showTest(pkg: Package, test: Test, finished: boolean): Promise<void> {
    const item = this.#tree.test(pkg, test);
    if (!finished && test.status === 'incomplete') return this.#run.started(item);
    item.description = test.flaky ? 'flaky' : undefined;
    // While a package runs, a failure without a message may yet turn out to be a panic or a race.
    const isExplained = !finished || test.inherited === true || pkg.problems.some((each) => each.test === test.name);
    const messages: vscode.TestMessage[] = [];
    for (const [index, attempt] of test.attempts.entries()) {
      if (!finished && attempt.status === 'incomplete') continue;
      if (attempt.output && this.#isNews(item, index, attempt.logLine, attempt.output.length)) {
        this.#run.appendOutput(
          forTerminal(`${attempt.status.toUpperCase()} ${test.name}\n${attempt.output}`),
          undefined,
          item,
        );
      }
      for (const reason of reasons(attempt, isExplained)) {
        if (!this.#isNews(item, reason)) continue;
        messages.push(await this.#messages.forFailure(pkg.name, reason, attempt.logEndLine ?? attempt.logLine));
      }
    }
    this.#settle(item, test.status, messages, test.attempts.at(-1)?.elapsed);
  }

  async #showEnd(pkg: Package): Promise<void> {
    const item = this.#tree.package(pkg);
    const facts = [pkg.cached && 'cached', pkg.coverage !== undefined && `${pkg.coverage}% covered`];
    item.description = facts.filter(Boolean).join(', ');
    if (pkg.output && this.#isNews(item, pkg.output)) this.#run.appendOutput(forTerminal(pkg.output), undefined, item);
    for (const problem of pkg.problems) {
      const test = pkg.tests.find(({ name }) => name === problem.test);
      const label = problem.message.startsWith(problem.kind) ? problem.message : `${problem.kind}: ${problem.message}`;
      const blamed = test ? this.#tree.test(pkg, test) : this.#tree.problem(pkg, label);
      if (!this.#isNews(blamed, problem)) continue;
      const message = await this.#messages.forProblem(pkg.name, problem);
      this.#settle(blamed, 'incomplete', [message], test?.attempts.at(-1)?.elapsed);
    }
    this.#settle(item, pkg.noTests && pkg.status === 'pass' ? 'skip' : pkg.status, [], pkg.elapsed);
  }

  #settle(item: vscode.TestItem, status: Test['status'], messages: vscode.TestMessage[], seconds?: number): void {
    this.#settled.add(item);
    if (status === 'pass') this.#run.passed(item, milliseconds(seconds));
    else if (status === 'skip') this.#run.skipped(item);
    else if (status === 'fail') this.#run.failed(item, messages, milliseconds(seconds));
    else this.#run.errored(item, messages, milliseconds(seconds));
  }

  #isNews(item: vscode.TestItem, ...what: unknown[]): boolean {
    const key = item.id + JSON.stringify(what);
    return !this.#said.has(key) && Boolean(this.#said.add(key));
  }
}
