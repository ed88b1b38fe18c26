// The command "Open Go test log".
import { type Input, type Report, report } from 'gotestlog';
import * as vscode from 'vscode';
import { Messages } from './messages.js';
import { forLabel } from './plain-text.js';
import { Results } from './results.js';
import type { TestTree } from './test-tree.js';
import { Workspace } from './workspace.js';

interface Log {
  name: string;
  content: Input;
  /** Set if the log is open as text, so that a message can point into it. */
  document?: vscode.Uri;
}

function baseName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

async function fromFile(uri: vscode.Uri): Promise<Log> {
  return { name: baseName(uri), content: await vscode.workspace.fs.readFile(uri) };
}

async function fromDialog(): Promise<Log | undefined> {
  const [uri] = (await vscode.window.showOpenDialog({ title: 'Open Go test log' })) ?? [];
  return uri && fromFile(uri);
}

async function askForLog(): Promise<Log | undefined> {
  const choices: (vscode.QuickPickItem & { read(): Promise<Log | undefined> })[] = [
    { label: 'A file…', description: 'text, JSON, gzip or zip', read: fromDialog },
    {
      label: 'The clipboard',
      read: async () => ({ name: 'Clipboard', content: await vscode.env.clipboard.readText() }),
    },
  ];
  const document = vscode.window.activeTextEditor?.document;
  if (document) {
    const name = baseName(document.uri);
    const read = async (): Promise<Log> => ({ name, content: document.getText(), document: document.uri });
    choices.unshift({ label: 'The active editor', description: forLabel(name), read });
  }
  return (await vscode.window.showQuickPick(choices, { placeHolder: 'Where is the log?' }))?.read();
}

export async function openLog(tree: TestTree, file?: vscode.Uri): Promise<void> {
  const log = await (file instanceof vscode.Uri ? fromFile(file) : askForLog());
  if (!log) return;
  const messages = new Messages(await Workspace.scan(), log.document);
  tree.clear();
  const run = tree.controller.createTestRun(new vscode.TestRunRequest(), forLabel(log.name), false);
  const results = new Results(tree, run, messages);
  try {
    await results.showReport(report(log.content, { keep: 'all' }));
  } catch (thrown) {
    const error = thrown as Error & { report?: Report };
    if (error.report) await results.showReport(error.report);
    // Not a notification: those turn text into links.
    results.showError(tree.verdict('The log could not be read to its end'), error.message);
  } finally {
    run.end();
  }
  await vscode.commands.executeCommand('workbench.view.testing.focus');
}
