// The kinds of value that an option can take.

/** A wrong call. The command prints it with a pointer to the help, and exits 2. */
export class UsageError extends Error {}

export interface OptionValue<T> {
  /** What the help shows after the flag. A switch has none. */
  placeholder?: string;
  /** Gets one text for each time that the flag was given. */
  read(texts: string[], flag: string): T;
}

type Parse<T> = (text: string, flag: string) => T;

/** The last one given counts. */
export function single<T>(placeholder: string, parse: Parse<T>): OptionValue<T | undefined> {
  return { placeholder, read: (texts, flag) => texts.map((each) => parse(each, flag)).at(-1) };
}

export function repeated<T>(placeholder: string, parse: Parse<T>): OptionValue<T[]> {
  return { placeholder, read: (texts, flag) => texts.map((each) => parse(each, flag)) };
}

export function withDefault<T>(value: OptionValue<T | undefined>, fallback: () => T): OptionValue<T> {
  return { ...value, read: (texts, flag) => value.read(texts, flag) ?? fallback() };
}

export const trueIfGiven: OptionValue<boolean> = { read: (texts) => texts.length > 0 };

export const falseIfGiven: OptionValue<boolean> = { read: (texts) => texts.length === 0 };

export function text(placeholder: string): OptionValue<string | undefined> {
  return single(placeholder, (given) => given);
}

export function oneOf<const T extends string>(choices: readonly T[]): Parse<T> {
  return (given, flag) => {
    if (choices.includes(given as T)) return given as T;
    throw new UsageError(`${flag} takes one of ${choices.join(', ')}, not "${given}"`);
  };
}

export function choice<const T extends string>(placeholder: string, choices: readonly T[]): OptionValue<T | undefined> {
  return single(placeholder, oneOf(choices));
}

export const count = single('N', (given, flag) => {
  if (!/^\d+$/.test(given)) throw new UsageError(`${flag} takes a whole number, not "${given}"`);
  return Number(given);
});

/** In bytes. */
export const size = single('SIZE', (given, flag) => {
  const [, number, prefix = '', unit = ''] = /^(\d+(?:\.\d+)?) ?([kmg]?)(i?b?)$/.exec(given.toLowerCase()) ?? [];
  if (number === undefined) throw new UsageError(`${flag} takes a size such as 500KB or 2GiB, not "${given}"`);
  return Math.floor(Number(number) * (unit === 'b' ? 1000 : 1024) ** ['', 'k', 'm', 'g'].indexOf(prefix));
});
