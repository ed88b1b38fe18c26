// Checks of what callers pass, so that a mistake is named where it is made.
import type { Input } from './events.js';

export type Kind = 'string' | 'boolean' | 'number' | 'count' | 'function' | 'object' | 'array' | readonly string[];

export function describe(value: unknown): string {
  if (value === null || value === undefined || typeof value === 'number') return String(value);
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  const name = typeof value === 'object' ? (value.constructor?.name ?? 'object') : typeof value;
  return `${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}`;
}

function expectation(value: unknown, kind: Kind): string | undefined {
  if (typeof kind !== 'string') return kind.includes(value as string) ? undefined : `one of ${kind.join(', ')}`;
  if (kind === 'array') return Array.isArray(value) ? undefined : 'an array';
  if (kind === 'object') return typeof value === 'object' && value && !Array.isArray(value) ? undefined : 'an object';
  if (kind === 'count') {
    const whole = value === Infinity || (Number.isInteger(value) && (value as number) >= 0);
    return whole ? undefined : 'a whole number, zero or more';
  }
  return typeof value === kind ? undefined : `a ${kind}`;
}

export function check(name: string, value: unknown, kind: Kind): void {
  const expected = expectation(value, kind);
  if (expected) throw new TypeError(`gotestlog: ${name} must be ${expected}, but got ${describe(value)}`);
}

export function checkStrings(name: string, values: unknown): void {
  check(name, values, 'array');
  for (const value of values as unknown[]) check(`each of ${name}`, value, 'string');
}

/** Checks the listed options, and returns just those of them that are set. */
export function checkOptions<T extends object>(options: T, kinds: { [Key in keyof T]?: Kind }): T {
  check('options', options, 'object');
  const given: Partial<T> = {};
  for (const name of Object.keys(kinds) as (keyof T & string)[]) {
    if (options[name] === undefined || options[name] === null) continue;
    check(`the option ${name}`, options[name], kinds[name] as Kind);
    given[name] = options[name];
  }
  return given as T;
}

export function checkInput(chunk: unknown): asserts chunk is Input {
  // Not instanceof: test runners and editors hand over arrays from other realms.
  if (typeof chunk === 'string' || Object.prototype.toString.call(chunk) === '[object Uint8Array]') return;
  throw new TypeError(`gotestlog: input must be a string or a Uint8Array, but got ${describe(chunk)}`);
}
