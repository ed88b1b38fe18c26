// A program that uses the library, for each host to run: `library.mjs TASK ARGUMENT` prints what came of it as JSON.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { format } from './dist/esm/index.js';
import { readReport, runGoTest, runTestBinary } from './dist/esm/node.js';

const TASKS = {
  async read(log) {
    return format(await readReport(log), 'junit');
  },
  async timeout(binary) {
    const run = runTestBinary(binary, ['-test.v=test2json'], { timeout: 3000 });
    const events = [];
    for await (const event of run) events.push(event);
    return events;
  },
  async abort(name) {
    const controller = new AbortController();
    const run = runGoTest([name], { signal: controller.signal });
    for await (const { Output } of run) if (Output === 'hanging\n') controller.abort();
    return run.report.status;
  },
  /** The host's own pipes, on both sides of the command. */
  async pipe(command, log) {
    const child = spawn(process.execPath, [...(process.versions.deno ? ['run', '-A'] : []), command, '--format=json']);
    createReadStream(log).pipe(child.stdin);
    const [chunks, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'close')]);
    return [status, JSON.parse(Buffer.concat(chunks)).counts.failed];
  },
};

const [task, ...args] = process.argv.slice(2);
console.log(JSON.stringify(await TASKS[task](...args)));
