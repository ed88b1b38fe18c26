// The arguments of `go test`, read as the go command reads them, so that packages and flags can be changed.
import type { Invocation } from '../report-types.js';
import { flagName, goFlagKind } from './go-flags.js';

/** Go's name for the package when it is given files. */
export const FILES_PACKAGE = 'command-line-arguments';

type Argument =
  | { kind: 'flag'; words: string[]; name: string; value: string | undefined }
  | { kind: 'package'; words: string[] }
  | { kind: 'for the test binary'; words: string[] };

export interface ArgumentChanges {
  /** These take the place of the list of packages. */
  packages?: readonly string[] | undefined;
  /** Each takes the place of the flag of its name, which also overrules GOFLAGS. `undefined` changes nothing. */
  flags?: Record<string, string | undefined> | undefined;
  /** A flag for the test binary. It goes before the binary's other arguments, since any word may end its flags. */
  filter?: string | undefined;
}

function flag(words: string[]): Argument {
  const [word = '', next] = words;
  return { kind: 'flag', words, name: flagName(word) ?? '', value: next ?? /=(.*)/s.exec(word)?.[1] };
}

function parse(args: readonly string[]): Argument[] {
  const parsed: Argument[] = [];
  // Go takes the first unbroken list of words as packages. A flag that it does not know ends the search.
  let packages: 'before' | 'within' | 'after' = 'before';
  let isPastArgs = false;
  for (let at = 0; at < args.length; at++) {
    const word = args[at] as string;
    if (word === '--') return [...parsed, { kind: 'for the test binary', words: args.slice(at) }];
    if (flagName(word) === undefined) {
      parsed.push({ kind: packages === 'after' ? 'for the test binary' : 'package', words: [word] });
      if (packages === 'before') packages = 'within';
      continue;
    }
    // After -args, only the testing package's own flags mean what they seem to.
    const kind: ReturnType<typeof goFlagKind> = isPastArgs && !/^--?test\./.test(word) ? undefined : goFlagKind(word);
    const isGos = kind === 'value' || kind === 'switch';
    isPastArgs ||= kind === 'rest';
    if (packages === 'within' || !isGos) packages = 'after';
    const words = args.slice(at, at + (kind === 'value' && !word.includes('=') ? 2 : 1));
    at += words.length - 1;
    parsed.push(isGos ? flag(words) : { kind: 'for the test binary', words });
  }
  return parsed;
}

/** Go splits GOFLAGS at spaces, and allows quotes around a whole field. */
function parseGoflags(goflags: string): Argument[] {
  const fields = [...goflags.matchAll(/'([^']*)'|"([^"]*)"|\S+/g)].map(
    ([all, single, double]) => single ?? double ?? all,
  );
  return fields.filter((field) => goFlagKind(field)).map((field) => flag([field]));
}

export class GoTestArguments {
  readonly #arguments: Argument[];
  readonly #goflags: Argument[];

  constructor(args: readonly string[], goflags = '') {
    this.#arguments = parse(args);
    this.#goflags = parseGoflags(goflags);
  }

  /** Import paths, patterns or files. With none, go tests the package in its folder. */
  get packages(): string[] {
    return this.#words('package');
  }

  /** What go hands to the test binary unread: the test's own flags, and `-args` with what follows it. */
  get testArguments(): string[] {
    return this.#words('for the test binary');
  }

  /** Go's flags, those from GOFLAGS too, each once and as one word: `-race`, `-tags=e2e`. */
  get flags(): string[] {
    const flags = new Map<string, string>();
    for (const each of [...this.#goflags, ...this.#arguments]) {
      if (each.kind !== 'flag') continue;
      // These add up, one package pattern after another.
      const key = /^(asm|gc|gccgo|ld)flags$/.test(each.name) ? each.words.join(' ') : each.name;
      flags.set(key, each.value === undefined ? `-${each.name}` : `-${each.name}=${each.value}`);
    }
    const words = [...flags.values()];
    return [...words.filter((word) => flagName(word) === 'C'), ...words.filter((word) => flagName(word) !== 'C')];
  }

  /** What a report stores, unless there is nothing but packages. */
  get invocation(): Invocation | undefined {
    const { flags, testArguments: args } = this;
    const files = this.packages.filter((word) => word.endsWith('.go'));
    return flags.length + files.length + args.length > 0 ? { flags, files, args } : undefined;
  }

  /** The value that a flag ends up with: `true` for a bare switch. */
  value(name: string): string | undefined {
    const last = [...this.#goflags, ...this.#arguments].findLast((each) => each.kind === 'flag' && each.name === name);
    return last?.kind === 'flag' ? (last.value ?? 'true') : undefined;
  }

  isOn(name: string): boolean {
    return !/^(0|f|false)$/i.test(this.value(name) ?? 'false');
  }

  /** The arguments after `go test`, with these changes. */
  with({ packages, flags = {}, filter }: ArgumentChanges): string[] {
    const added = Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : `-${name}=${value}`));
    if (filter) added.push(filter);
    if (!packages && added.length === 0) return this.#arguments.flatMap(({ words }) => words);
    const [first] = this.#arguments;
    // Go wants -C before all else, and the packages before any flag that it does not know.
    const lead = first?.kind === 'flag' && first.name === 'C' ? first.words : [];
    const kept = this.#arguments
      .slice(lead.length > 0 ? 1 : 0)
      .filter((each) => (each.kind === 'flag' ? flags[each.name] === undefined : each.kind !== 'package'));
    return [...lead, ...(packages ?? this.packages), ...added, ...kept.flatMap(({ words }) => words)];
  }

  #words(kind: Argument['kind']): string[] {
    return this.#arguments.filter((each) => each.kind === kind).flatMap(({ words }) => words);
  }
}

/** The go command's arguments for a run with JSON output. */
export function jsonRun(args: readonly string[]): string[] {
  const [first = ''] = args;
  const at = flagName(first) === 'C' ? (first.includes('=') ? 1 : 2) : 0;
  return ['test', ...args.slice(0, at), '-json', ...args.slice(at)];
}
