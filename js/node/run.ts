import { checkOptions } from '../core.js';
import type { TestEvent } from '../events.js';

export interface ProcessOptions {
  /** The folder to run in. */
  cwd?: string | undefined;
  /** The whole environment; by default this process's. */
  env?: Record<string, string | undefined> | undefined;
  /** Ends the process and all that it started. The events still come to their end, and nothing is thrown. */
  signal?: AbortSignal | undefined;
}

/** A process as a sequence of events. It starts when iteration does; leaving the loop early kills it. */
export interface TestRun extends AsyncIterable<TestEvent> {
  /** The exit code, once the events have ended. It stays `null` if a signal ended the process or it never started. */
  readonly exitCode: number | null;
  /** The name of the signal that ended the process, once the events have ended. */
  readonly exitSignal: string | null;
}

export function checkProcessOptions(options: ProcessOptions): ProcessOptions {
  return checkOptions(options, { cwd: 'string', env: 'object', signal: 'object' });
}

/** Gives the events of `batches` one by one, and what it returns as fields of the run. */
export function toRun<Fields extends object>(
  initial: Fields,
  batches: AsyncGenerator<TestEvent[], Fields>,
): Fields & AsyncIterable<TestEvent> {
  async function* all(): AsyncGenerator<TestEvent[]> {
    Object.assign(run, yield* batches);
  }
  const run = {
    ...initial,
    async *[Symbol.asyncIterator](): AsyncGenerator<TestEvent> {
      for await (const batch of all()) yield* batch;
    },
  };
  return run;
}
