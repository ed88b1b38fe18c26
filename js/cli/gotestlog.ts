// The gotestlog command.
import { COMMANDS } from './commands.js';
import { Stdout } from './destinations.js';
import { helpText } from './help.js';
import { parseSettings, UsageError } from './settings.js';
import { complain } from './terminal.js';

/** The build fills this in. */
declare const VERSION: string;

export async function main(args: string[]): Promise<number> {
  try {
    const settings = parseSettings(args);
    if (!settings.help && !settings.version) return await COMMANDS[settings.command].start(settings);
    new Stdout(() => {}).write(settings.help ? helpText() : `${VERSION}\n`);
    return 0;
  } catch (error) {
    complain((error as Error).message + (error instanceof UsageError ? '\nSee gotestlog --help.' : ''));
    return 2;
  }
}
