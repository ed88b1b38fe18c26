// Runs any command that runs Go tests into a session.
import { parse } from 'node:path';
import type { Session } from '../core.js';
import type { Exit } from './child.js';
import { noteInvocation } from './go-test.js';
import { readProcess } from './read-process.js';
import type { ProcessOptions } from './run.js';

/** @internal */
export function testCommand<Batch>(
  session: Session<Batch>,
  command: string,
  args: readonly string[],
  options: ProcessOptions,
): AsyncGenerator<Batch, Exit> {
  if (parse(command).name === 'go' && args[0] === 'test') noteInvocation(session, args.slice(1), options);
  return readProcess(session, { command, args, title: command }, options);
}
