// The gotestlog command.
import { Stdout } from './destinations.js';
import { HELP } from './help.js';
import { readCommand } from './read-command.js';
import { parseSettings, type Settings, UsageError } from './settings.js';
import { complain } from './terminal.js';

/** The build fills this in. */
declare const VERSION: string;

async function dispatch(settings: Settings): Promise<number> {
  switch (settings.command) {
    case 'read':
      return readCommand(settings);
    // These load child processes and sockets, which reading a log should not wait for.
    case 'run':
      return (await import('./run-command.js')).runCommand(settings);
    case 'view':
      return (await import('./view-command.js')).viewCommand(settings);
    default:
      new Stdout(() => {}).write(settings.command === 'help' ? HELP : `${VERSION}\n`);
      return 0;
  }
}

export async function main(args: string[]): Promise<number> {
  try {
    return await dispatch(parseSettings(args));
  } catch (error) {
    complain((error as Error).message + (error instanceof UsageError ? '\nSee gotestlog --help.' : ''));
    return 2;
  }
}
