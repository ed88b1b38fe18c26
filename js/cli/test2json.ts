// The test2json command.
import { asNdjsonView, ConverterEngine } from '../core.js';
import { isClosedPipe, readChunks, STDERR, STDIN, STDOUT, writeAll } from './descriptors.js';
import { parseTest2jsonFlags } from './test2json-flags.js';

const USAGE = 'usage: go tool test2json [-p pkg] [-t] [./pkg.test -test.v]\n';
/** What a shell shows for Go's converter, which SIGPIPE ends. The rest went unread, so it is not 0. */
const CLOSED_PIPE_STATUS = 141;

type Engine = ConverterEngine<Uint8Array>;

function print(batches: Iterable<Uint8Array>): void {
  for (const batch of batches) writeAll(STDOUT, batch);
}

function convertStdin(engine: Engine): number {
  print(engine.write(''));
  for (const chunk of readChunks(STDIN)) print(engine.write(chunk));
  print(engine.end());
  return 0;
}

async function convertChild(engine: Engine, command: string, args: string[]): Promise<number> {
  // The terminal sends these to the test too, and its last words are worth waiting for.
  for (const signal of ['SIGINT', process.platform === 'win32' ? 'SIGBREAK' : 'SIGQUIT']) process.on(signal, () => {});
  const { convertCommand } = await import('../node/convert-command.js');
  let status = 1;
  async function* batches(): AsyncGenerator<Uint8Array> {
    status = (yield* convertCommand(engine, command, args, {})).code === 0 ? 0 : 1;
  }
  for await (const batch of batches()) writeAll(STDOUT, batch);
  return status;
}

export async function main(args: string[]): Promise<number> {
  const flags = parseTest2jsonFlags(args);
  if (typeof flags === 'string') {
    writeAll(STDERR, (flags && `${flags}\n`) + USAGE);
    return 2;
  }
  try {
    const engine = new ConverterEngine(flags, asNdjsonView);
    const [command, ...rest] = flags.command;
    return command === undefined ? convertStdin(engine) : await convertChild(engine, command, rest);
  } catch (error) {
    if (isClosedPipe(error)) return CLOSED_PIPE_STATUS;
    writeAll(STDERR, `test2json: ${(error as Error).message.replace(/^gotestlog: /, '')}\n`);
    return 1;
  }
}
