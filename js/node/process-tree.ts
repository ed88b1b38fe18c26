// Signals a process and everything that it has started.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

/** Every process as [its id, its parent's id]. */
function listProcesses(): number[][] {
  if (process.platform !== 'linux') {
    const listing = spawnSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).stdout ?? '';
    return listing.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  }
  return readdirSync('/proc').flatMap((name) => {
    try {
      if (!/^\d+$/.test(name)) return [];
      const stat = readFileSync(`/proc/${name}/stat`, 'latin1');
      return [[Number(name), Number(stat.slice(stat.lastIndexOf(')')).split(' ')[2])]];
    } catch {
      // It ended while we looked.
      return [];
    }
  });
}

export class ProcessTree {
  readonly #root: number;
  readonly #leadsGroup: boolean;
  /** Remembered between signals, because a process whose parent has died can no longer be traced. */
  readonly #members: Set<number>;

  constructor(root: number, leadsGroup: boolean) {
    this.#root = root;
    this.#leadsGroup = leadsGroup;
    this.#members = new Set([root]);
  }

  /** Notes the processes that belong to the tree now. */
  trace(): void {
    if (process.platform === 'win32') return;
    const processes = listProcesses();
    for (const member of this.#members) {
      for (const [id, parent] of processes) if (id && parent === member) this.#members.add(id);
    }
  }

  signal(signal: NodeJS.Signals): void {
    if (process.platform === 'win32') {
      spawnSync('taskkill', ['/pid', String(this.#root), '/t', '/f']);
      return;
    }
    this.trace();
    for (const id of [...this.#members, ...(this.#leadsGroup ? [-this.#root] : [])]) {
      try {
        process.kill(id, signal);
      } catch {
        // It has ended already.
      }
    }
  }
}
