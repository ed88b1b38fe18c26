// Runs a process, and reads what it prints and how it ends into a session.
import { existsSync } from 'node:fs';
import type { Session } from '../core.js';
import { Child, type Exit } from './child.js';
import type { ProcessOptions } from './run.js';

/** Once the process has exited, only a daemon that it left behind can hold its output open. */
const LINGER_MS = 2000;

export interface CommandLine {
  command: string;
  args: readonly string[];
  /** What messages call it. */
  title: string;
  /** What to do if the command is not on the PATH. */
  remedy?: string;
}

/** @internal */
export function startError(commandLine: CommandLine, { cwd }: ProcessOptions, cause: NodeJS.ErrnoException): Error {
  const { command, title, remedy } = commandLine;
  let reason = cause.message;
  if (cwd && !existsSync(cwd)) reason = `the folder ${cwd} does not exist`;
  else if (cause.code === 'EACCES') reason = `${command} is not executable`;
  else if (cause.code === 'ENOENT' && /[/\\]/.test(command)) reason = `${command} does not exist`;
  else if (cause.code === 'ENOENT') reason = `the ${command} command was not found on the PATH${remedy ?? ''}`;
  return Object.assign(new Error(`gotestlog: cannot run ${title}: ${reason}`, { cause }), { code: cause.code });
}

/** @internal */
export async function* readProcess<Batch>(
  session: Session<Batch>,
  commandLine: CommandLine,
  options: ProcessOptions,
): AsyncGenerator<Batch, Exit> {
  const { command, args, title } = commandLine;
  const { signal } = options;
  const child = await Child.start(command, args, { ...options, lingerMs: LINGER_MS });
  for await (const chunk of child.output()) {
    if (signal?.aborted) session.handle.use((core) => core.expectInterruption());
    yield* session.write(chunk);
  }
  const exit = await child.exit;
  if (exit.error) throw startError(commandLine, options, exit.error);
  const interrupted = signal?.aborted === true;
  const failure = exit.code && !interrupted ? `${title} exited with status ${exit.code}.` : undefined;
  yield* session.endFile();
  if (exit.signal && !interrupted) {
    yield* session.step((core) => core.cutShort(`${title} was ended by ${exit.signal}, so packages may be missing.`));
  }
  yield* session.step((core) => core.endCommand(failure, interrupted));
  return exit;
}
