import { existsSync } from 'node:fs';
import { asObjects, ConverterEngine, type ConverterOptions, check, checkOptions, checkStrings } from '../core.js';
import { convertCommand, KILL_DELAY_MS } from './convert-command.js';
import { checkProcessOptions, type ProcessOptions, type TestRun, toRun } from './run.js';

export interface RunTestBinaryOptions extends ConverterOptions, ProcessOptions {
  /** Milliseconds after which the binary is asked for a stack dump. Five seconds later it is killed. */
  timeout?: number | undefined;
}

/**
 * Runs a compiled test binary and converts its output, as `test2json` does when given a command.
 * A binary that cannot start or dies without a word is reported in the events, not thrown.
 *
 * @example
 * const run = runTestBinary('./cart.test', ['-test.v=test2json'], { timeout: 60_000 });
 * for await (const event of run) console.log(event.Action, event.Test);
 * console.log(run.exitCode);
 */
export function runTestBinary(
  command: string,
  args: readonly string[] = [],
  options: RunTestBinaryOptions = {},
): TestRun {
  check('the command', command, 'string');
  checkStrings('the arguments', args);
  const { timeout } = checkOptions(options, { timeout: 'count', package: 'string', timestamps: 'boolean' });
  const settings = { ...checkProcessOptions(options), timeout, lingerMs: KILL_DELAY_MS };
  if (settings.cwd && !existsSync(settings.cwd))
    throw new Error(`gotestlog: the folder ${settings.cwd} does not exist`);
  async function* batches() {
    const exit = yield* convertCommand(new ConverterEngine(options, asObjects), command, args, settings);
    return { exitCode: exit.code, exitSignal: exit.signal };
  }
  return toRun<Pick<TestRun, 'exitCode' | 'exitSignal'>>({ exitCode: null, exitSignal: null }, batches());
}
