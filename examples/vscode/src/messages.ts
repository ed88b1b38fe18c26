// Turns a report's messages and problems into the editor's, each at its place. All are plain text, never Markdown.
import type { Message, Problem } from 'gotestlog';
import * as vscode from 'vscode';
import type { Workspace } from './workspace.js';

function at(uri: vscode.Uri, line = 1, column = 1): vscode.Location {
  return new vscode.Location(uri, new vscode.Position(Math.max(line - 1, 0), Math.max(column - 1, 0)));
}

export class Messages {
  readonly #workspace: Workspace;
  readonly #log: vscode.Uri | undefined;

  /** What has no place in the source is put at its line in `log`, if that is open as text. */
  constructor(workspace: Workspace, log?: vscode.Uri) {
    this.#workspace = workspace;
    this.#log = log;
  }

  async forFailure(packageName: string, failure: Message, logLine?: number): Promise<vscode.TestMessage> {
    const message = await this.#placed(packageName, failure.text, { ...failure, logLine });
    if (failure.got !== undefined && failure.want !== undefined) {
      message.actualOutput = failure.got;
      message.expectedOutput = failure.want;
    }
    return message;
  }

  forProblem(packageName: string, problem: Problem): Promise<vscode.TestMessage> {
    const { message, output = message } = problem;
    const text = output.startsWith(message) ? output : `${message}\n\n${output}`;
    return this.#placed(problem.importPath ?? packageName, text, problem);
  }

  async #placed(
    packageName: string,
    text: string,
    { file, line, column, code, logLine }: Partial<Problem>,
  ): Promise<vscode.TestMessage> {
    const source = file && (await this.#workspace.find(packageName, file, code?.path));
    const message = new vscode.TestMessage(file && !source ? `${file}${line ? `:${line}` : ''}: ${text}` : text);
    if (source) message.location = at(source, line, column);
    else if (this.#log && logLine) message.location = at(this.#log, logLine);
    return message;
  }
}
