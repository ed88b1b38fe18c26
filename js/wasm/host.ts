// Receives what the core sends piece by piece, as src/wasm/host.rs describes.
import { decode } from './buffers.js';

export interface Host {
  write(bytes: Uint8Array): void;
  hasFile(path: string): boolean | undefined;
}

/** Gets a view that is good only until it returns. */
export type Write = (bytes: Uint8Array) => void;

/** A callback from the core must not throw. `attempt` holds an error back, and `rethrow` throws it afterwards. */
export function deferErrors(): { attempt<R>(work: () => R): R | undefined; rethrow(): void } {
  const errors: unknown[] = [];
  return {
    attempt(work) {
      try {
        return errors.length === 0 ? work() : undefined;
      } catch (error) {
        errors.push(error);
        return undefined;
      }
    },
    rethrow() {
      if (errors.length > 0) throw errors[0];
    },
  };
}

/** Calls the core with a host. An error in a callback waits until the core has returned, and is thrown then. */
export function withHost<T>(call: (host: Host) => T, write: Write, hasFile?: (path: string) => boolean): T {
  const { attempt, rethrow } = deferErrors();
  const result = call({
    write: (bytes) => attempt(() => write(bytes)),
    hasFile: (path) => hasFile && attempt(() => Boolean(hasFile(path))),
  });
  rethrow();
  return result;
}

export function receiveText(call: (host: Host) => void, hasFile?: (path: string) => boolean): string {
  let text = '';
  const append = (bytes: Uint8Array): void => {
    text += decode(bytes);
  };
  withHost(call, append, hasFile);
  return text;
}

export function receiveJson<T>(call: (host: Host) => void): T {
  return JSON.parse(receiveText(call));
}

/** Options as the core takes them: its whole numbers have no infinity, and what is not set is left out. */
export function finite<T extends object>(options: T): T {
  const clamp = (value: unknown): unknown =>
    typeof value === 'number' ? Math.min(value, Number.MAX_SAFE_INTEGER) : value;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, clamp(value)])) as T;
}
