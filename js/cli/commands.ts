// Every command, one row each. Help, parsing and dispatch come from this table.
import type { Settings } from './settings.js';

export interface Command {
  /** What follows the command's name in the help. */
  usage: string;
  help: string;
  /** What the words that are not our options are. */
  operands: 'files' | 'go test arguments' | 'command';
  /** Imports its code only now, so that no command waits for another's. Returns the exit status. */
  start(settings: Settings): Promise<number>;
}

/** `read` is the command that has no name on the command line. */
export type CommandName = 'read' | 'run' | 'exec' | 'history' | 'view';

export const COMMANDS: Record<CommandName, Command> = {
  read: {
    usage: '[options] [FILE...]',
    help: 'read logs, or stdin',
    operands: 'files',
    start: async (settings) => (await import('./read-command.js')).readCommand(settings),
  },
  run: {
    usage: '[options] [go test arguments]',
    help: 'run go test and report',
    operands: 'go test arguments',
    start: async (settings) =>
      settings.watch
        ? (await import('./watch-command.js')).watchCommand(settings)
        : (await import('./run-command.js')).runCommand(settings),
  },
  exec: {
    usage: '[options] -- COMMAND...',
    help: 'run any command that runs Go tests',
    operands: 'command',
    start: async (settings) => (await import('./run-command.js')).execCommand(settings),
  },
  history: {
    usage: '[options] FILE...',
    help: 'find flaky tests in runs, oldest first',
    operands: 'files',
    start: async (settings) => (await import('./history-command.js')).historyCommand(settings),
  },
  view: {
    usage: '[options] [FILE...]',
    help: 'open the viewer in a browser',
    operands: 'files',
    start: async (settings) => (await import('./view-command.js')).viewCommand(settings),
  },
};

/** The command as it is typed. */
export function spelling(command: string): string {
  return command === 'read' ? 'gotestlog' : `gotestlog ${command}`;
}
