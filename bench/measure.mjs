// Times whole processes, and reads their peak memory.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { ensureProgram } from '../scripts/tools.mjs';
import { cleanEnv, scratch } from '../tests/support/run.mjs';

export const workFolder = scratch();
const gnuTime = ensureProgram(['time'], 'time', 'GNU time');
const memoryFile = join(workFolder, 'memory');

/** Runs `{ command, stdin }` once, with its output going to the file `stdout`. */
export function runOnce({ command, stdin = devNull }, stdout = devNull) {
  const stdio = [openSync(stdin, 'r'), openSync(stdout, 'w'), 'pipe'];
  const start = process.hrtime.bigint();
  const { status, stderr } = spawnSync(gnuTime, ['-qf', '%M %U %S', '-o', memoryFile, ...command], {
    stdio,
    // Loading extra certificates can triple Node's start-up, which would hide ours.
    env: cleanEnv({ NODE_EXTRA_CA_CERTS: undefined }),
  });
  const seconds = Number(process.hrtime.bigint() - start) / 1e9;
  for (const fd of stdio.slice(0, 2)) closeSync(fd);
  // A red log makes a reader exit 1.
  if (status !== 0 && status !== 1) throw new Error(`${command.join(' ')} exited with ${status}\n${stderr}`);
  const [kibibytes, user, system] = readFileSync(memoryFile, 'utf8').split(' ').map(Number);
  return { seconds, cpuSeconds: user + system, megabytes: (kibibytes * 1024) / 1e6 };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The medians of each job. They take turns, so that a slow moment of the machine falls on all of them. */
export function measure(jobs, runs) {
  const rounds = Array.from({ length: runs }, () => jobs.map((job) => runOnce(job)));
  const medianOf = (at, field) => median(rounds.map((round) => round[at][field]));
  return jobs.map((_, at) => ({ seconds: medianOf(at, 'seconds'), megabytes: medianOf(at, 'megabytes') }));
}
