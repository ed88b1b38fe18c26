// Signals a process and everything that it has started.
import { type StdioOptions, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

interface Process {
  id: number;
  parent: number;
  group: number;
}

function readProcFile(id: number | string, name: string): string {
  try {
    return readFileSync(`/proc/${id}/${name}`, 'latin1');
  } catch {
    // It ended while we looked, or this is not Linux.
    return '';
  }
}

/** What one of the system's own programs prints. It is named in full, so that no file of a project stands in for it. */
function askSystem(program: string, args: string[]): string {
  const folder = process.platform === 'win32' ? join(process.env.SystemRoot ?? 'C:\\Windows', 'System32') : '/bin';
  const stdio: StdioOptions = ['ignore', 'pipe', 'ignore'];
  return spawnSync(join(folder, program), args, { encoding: 'latin1', stdio, windowsHide: true }).stdout ?? '';
}

function listProcesses(): Process[] {
  const parse = (row: string): Process => {
    const [id = 0, parent = 0, group = 0] = row.trim().split(/\s+/).map(Number);
    return { id, parent, group };
  };
  if (process.platform === 'win32') {
    const table = askSystem('wbem/wmic.exe', ['process', 'get', 'ParentProcessId,ProcessId']).replaceAll('\0', '');
    return [...table.matchAll(/(\d+) +(\d+)/g)].map(([, parent, id]) => parse(`${id} ${parent}`));
  }
  if (process.platform !== 'linux') {
    return askSystem('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'pgid=']).split('\n').map(parse);
  }
  // 412 (any name) S 400 400 ...
  const ids = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return ids.map((id) => parse(readProcFile(id, 'stat').replace(/\(.*\) \S/s, '')));
}

/** Tells whether the process was still there. */
function send(id: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(id, signal);
  } catch {
    return false;
  }
}

/**
 * How to find a descendant whose parent has died: in the group that the root leads, or in our own group by an entry
 * of the environment that it has inherited.
 */
export type OrphanRule = { kind: 'group' } | { kind: 'environment'; entry: string } | { kind: 'none' };

export class ProcessTree {
  readonly #root: number;
  readonly #orphans: OrphanRule;
  /** Remembered between signals, because a process whose parent has died can no longer be traced. */
  readonly #members: Set<number>;

  constructor(root: number, orphans: OrphanRule) {
    this.#root = root;
    this.#orphans = orphans;
    this.#members = new Set([root]);
  }

  /** Notes the processes that belong to the tree now. */
  trace(): void {
    const processes = listProcesses().filter(({ id }) => id > 0);
    const ownGroup = processes.find(({ id }) => id === process.pid)?.group;
    const rule = this.#orphans;
    for (const { id, group } of processes) {
      const isMarked =
        rule.kind === 'environment' && group === ownGroup && readProcFile(id, 'environ').includes(rule.entry);
      if (isMarked || (rule.kind === 'group' && group === this.#root)) this.#members.add(id);
    }
    for (const member of this.#members) {
      for (const { id, parent } of processes) if (parent === member) this.#members.add(id);
    }
  }

  /** Windows has no signals to send: there, any of them kills. */
  signal(signal: NodeJS.Signals): void {
    if (process.platform === 'win32') {
      // Windows soon gives a dead process's id to another.
      if (!send(this.#root, 0)) return;
      // Where taskkill is missing or cannot end a tree, the processes are ended one by one below.
      askSystem('taskkill.exe', ['/pid', String(this.#root), '/t', '/f']);
      if (!send(this.#root, 0)) return;
    }
    this.trace();
    for (const id of this.#members) send(id, process.platform === 'win32' ? 'SIGKILL' : signal);
    // This also reaches what has started since the trace. Any other signal must come only once.
    if (this.#orphans.kind === 'group' && signal === 'SIGKILL') send(-this.#root, signal);
  }
}
