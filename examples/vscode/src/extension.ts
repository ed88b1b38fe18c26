import * as vscode from 'vscode';
import { openLog } from './open-log.js';
import { TestTree } from './test-tree.js';

export async function activate({ subscriptions }: vscode.ExtensionContext): Promise<void> {
  const controller = vscode.tests.createTestController('gotestlog', 'Go Test Log');
  const tree = new TestTree(controller);
  subscriptions.push(
    controller,
    vscode.commands.registerCommand('gotestlog.open', (file?: vscode.Uri) => openLog(tree, file)),
  );
  if (!globalThis.process?.versions?.node) return;

  // Loaded late, so that one bundle serves the web too, where Node's modules are missing.
  const { enableRunning } = await import('./run-tests.js');
  const enable = async (): Promise<void> => {
    subscriptions.push(enableRunning(tree));
    await vscode.commands.executeCommand('setContext', 'gotestlog.canRun', true);
  };
  if (vscode.workspace.isTrusted) await enable();
  else subscriptions.push(vscode.workspace.onDidGrantWorkspaceTrust(enable));
}
