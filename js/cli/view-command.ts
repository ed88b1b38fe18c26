// `gotestlog view [FILE...]`
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { STDIN, STDOUT, writeAll } from './descriptors.js';
import { watchForInterruption } from './interruption.js';
import { checkFiles } from './read-command.js';
import { type Settings, UsageError } from './settings.js';
import { complain, isTerminal } from './terminal.js';
import { isPiped, servedFile } from './view-files.js';
import { serveViewer } from './view-server.js';

const HIGHEST_PORT = 65535;
const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };

function openBrowser(url: string): void {
  const command = process.env.BROWSER || (OPENERS[process.platform] ?? 'xdg-open');
  const child = spawn(command, [url], { stdio: 'ignore', detached: true });
  child.on('error', () => complain(`cannot start ${command}; open the address in a browser yourself`));
  child.unref();
}

export async function viewCommand({ operands, port = 0, allowedHosts, open, reading }: Settings): Promise<number> {
  if (port > HIGHEST_PORT) throw new UsageError(`--port takes a number up to ${HIGHEST_PORT}, not ${port}`);
  const paths = operands.length === 0 && isPiped(STDIN) ? ['-'] : operands;
  checkFiles(paths);
  const files = paths.map(servedFile);
  const interruption = watchForInterruption();
  try {
    const server = await serveViewer(files, reading, { port, allowedHosts });
    writeAll(STDOUT, `${server.url}\n`);
    if (isTerminal(STDOUT)) writeAll(STDOUT, 'The viewer is at this address until you press Ctrl-C.\n');
    for (const host of allowedHosts)
      writeAll(STDOUT, `Through ${host}, open the path ${new URL(server.url).pathname}\n`);
    if (open) openBrowser(server.url);
    if (!interruption.aborted) await once(interruption, 'abort');
    server.close();
    return 0;
  } finally {
    for (const file of files) file.close();
  }
}
