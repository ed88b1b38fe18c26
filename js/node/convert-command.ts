// Runs a test binary through a converter, and says in Go's words what the binary could not say itself.
import { getSystemErrorMap } from 'node:util';
import type { ConverterEngine } from '../core.js';
import { Child, type ChildOptions, type Exit } from './child.js';

export const KILL_DELAY_MS = 5000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const SIGNAL_NAMES: Partial<Record<NodeJS.Signals, string>> = {
  SIGABRT: 'aborted',
  SIGALRM: 'alarm clock',
  SIGBUS: 'bus error',
  SIGFPE: 'floating point exception',
  SIGHUP: 'hangup',
  SIGILL: 'illegal instruction',
  SIGINT: 'interrupt',
  SIGKILL: 'killed',
  SIGPIPE: 'broken pipe',
  SIGQUIT: 'quit',
  SIGSEGV: 'segmentation fault',
  SIGTERM: 'terminated',
};

function describeExit(command: string, { code, signal, error }: Exit): string {
  if (!error) return signal ? `signal: ${SIGNAL_NAMES[signal] ?? signal}` : `exit status ${code}`;
  if (error.code === 'ENOENT' && !/[/\\]/.test(command)) {
    return `exec: ${JSON.stringify(command)}: executable file not found in $PATH`;
  }
  return `fork/exec ${command}: ${getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message}`;
}

function describeDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${milliseconds}ms`;
  const minutes = Math.floor(milliseconds / 60_000);
  return `${minutes > 0 ? `${minutes}m` : ''}${(milliseconds % 60_000) / 1000}s`;
}

export async function* convertCommand<Batch>(
  engine: ConverterEngine<Batch>,
  command: string,
  args: readonly string[],
  options: ChildOptions & { timeout?: number | undefined },
): AsyncGenerator<Batch, Exit> {
  const { timeout = 0 } = options;
  let timer: NodeJS.Timeout | undefined;
  let timedOut = false;
  let lastByte: number | undefined;
  try {
    yield* engine.write('');
    const child = await Child.start(command, args, options);
    if (timeout > 0 && timeout <= LONGEST_TIMER_MS) {
      timer = setTimeout(() => {
        timedOut = !child.exited;
        if (timedOut) child.stop('SIGQUIT', 'command', KILL_DELAY_MS);
      }, timeout);
    }
    for await (const chunk of child.output()) {
      lastByte = chunk.at(-1);
      yield* engine.write(chunk);
    }
    const exit = await child.exit;
    const how = exit.signal === 'SIGKILL' || process.platform === 'win32' ? 'killed' : 'killed with quit';
    const lastWords = [
      timedOut && `*** Test ${how}: ran too long (${describeDuration(timeout)}).\n`,
      child.lingered && `*** Test I/O incomplete ${describeDuration(options.lingerMs ?? 0)} after exiting.\n`,
      exit.code !== 0 && lastByte === undefined && `test2json: ${describeExit(command, exit)}\n`,
    ].filter((line) => line !== false);
    if (lastWords.length > 0)
      yield* engine.write((lastByte === undefined || lastByte === 10 ? '' : '\n') + lastWords.join(''));
    yield* engine.end({ exitCode: timedOut || child.lingered ? 1 : exit.code });
    return exit;
  } finally {
    clearTimeout(timer);
    engine.release();
  }
}
