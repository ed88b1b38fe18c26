// Windows starts only programs. A batch file, which is what a script or `npm` is there, needs cmd.exe to run it.
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import type { ProcessOptions } from './run.js';

export interface CommandLine {
  command: string;
  args: readonly string[];
  isQuoted: boolean;
}

const isBatchFile = (path: string): boolean => /\.(bat|cmd)$/i.test(path);

function findProgram(command: string, { cwd = '.', env = process.env }: ProcessOptions): string | undefined {
  const path = Object.entries(env).find(([name]) => name.toUpperCase() === 'PATH')?.[1] ?? '';
  const folders = /[/\\]/.test(command) ? ['.'] : [...path.split(delimiter), '.'];
  const endings = /\.(exe|com|bat|cmd)$/i.test(command) ? [''] : ['.com', '.exe', '.bat', '.cmd'];
  return folders.flatMap((folder) => endings.map((ending) => resolve(cwd, folder, command + ending))).find(existsSync);
}

function quote(word: string): string {
  // cmd.exe acts on these even between quotes.
  if (/["%\r\n]/.test(word)) throw new Error(`a batch file cannot safely be given ${JSON.stringify(word)}`);
  return /^[\w./\\:-]+$/.test(word) ? word : `"${word.replace(/\\+$/, '$&$&')}"`;
}

/** What to start so that `command` runs. */
export function commandLine(command: string, args: readonly string[], options: ProcessOptions): CommandLine {
  const program = process.platform === 'win32' ? findProgram(command, options) : undefined;
  if (!program || !isBatchFile(program)) return { command, args, isQuoted: false };
  return {
    command: join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'cmd.exe'),
    args: ['/d', '/v:off', '/s', '/c', `"${[program, ...args].map(quote).join(' ')}"`],
    isQuoted: true,
  };
}
