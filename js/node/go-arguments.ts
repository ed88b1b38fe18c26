// The command line of `go test`: as the user gave it, and as a rerun needs it.
import { flagName, goFlagKind } from './go-flags.js';

/** A rerun must not overwrite what the whole run has written. */
const WRITES_A_FILE = new Set('blockprofile coverprofile cpuprofile memprofile mutexprofile o trace'.split(' '));

/** One of Go's own flags with its value, a package, or something for the test binary. */
interface Argument {
  words: string[];
  flag?: string;
  isPackage?: boolean;
}

/** Which tests a rerun takes. What is left out stays as in the first run. */
export interface Selection {
  run?: string | undefined;
  skip?: string | undefined;
}

function parse(args: readonly string[]): Argument[] {
  const parsed: Argument[] = [];
  // Go takes the first unbroken list of words as packages. A flag that it does not know ends the search.
  let packages: 'before' | 'within' | 'after' = 'before';
  let isPastArgs = false;
  for (let at = 0; at < args.length; at++) {
    const argument = args[at] as string;
    const flag = flagName(argument);
    if (argument === '--') return [...parsed, { words: args.slice(at) }];
    if (flag === undefined) {
      parsed.push({ words: [argument], isPackage: packages !== 'after' });
      if (packages === 'before') packages = 'within';
      continue;
    }
    // After -args, only the testing package's own flags mean what they seem to.
    const isGos = !isPastArgs || /^--?test\./.test(argument);
    isPastArgs ||= flag === 'args';
    if (packages === 'within' || isPastArgs || !goFlagKind(argument)) packages = 'after';
    const words = args.slice(at, at + (isGos && goFlagKind(argument) === 'value' && !argument.includes('=') ? 2 : 1));
    at += words.length - 1;
    parsed.push(isGos ? { words, flag } : { words });
  }
  return parsed;
}

/** Puts `flags` first, or after -C, which go wants before all else. */
function command(flags: string[], args: readonly string[]): string[] {
  const [first = ''] = args;
  const at = flagName(first) === 'C' ? (first.includes('=') ? 1 : 2) : 0;
  return ['test', ...args.slice(0, at), '-json', ...flags, ...args.slice(at)];
}

export function wholeRun(args: readonly string[]): string[] {
  return command([], args);
}

/** The flags of a first run, from its arguments and from GOFLAGS. */
export class FirstRun {
  readonly #arguments: Argument[];
  readonly #goflags: Argument[];

  constructor(args: readonly string[], goflags: string) {
    this.#arguments = parse(args);
    const fields = goflags.match(/'[^']*'|"[^"]*"|\S+/g) ?? [];
    this.#goflags = fields.map((field) => ({ words: [field], flag: flagName(field.replace(/^['"]/, '')) ?? '' }));
  }

  /** The value that a flag ends up with: `true` for a bare switch. */
  value(flag: string): string | undefined {
    const [word, next] = [...this.#goflags, ...this.#arguments].findLast((each) => each.flag === flag)?.words ?? [];
    const unquoted = word?.replace(/^(['"])(.*)\1$/s, '$2');
    return unquoted && (next ?? /=(.*)/s.exec(unquoted)?.[1] ?? 'true');
  }

  /** GOFLAGS for a rerun. It is never empty, or go would fall back on its settings file. */
  get rerunGoflags(): string {
    const kept = this.#goflags.filter(({ flag = '' }) => !WRITES_A_FILE.has(flag));
    return ['-count=1', ...kept.flatMap(({ words }) => words)].join(' ');
  }

  /** The arguments that run one package again. Any -count keeps go from using its cache. */
  rerun(packageName: string, selection: Selection): string[] {
    const chosen = Object.entries({ ...selection, count: this.value('count') ?? '1' }).filter(([, value]) => value);
    const firstPackage = this.#arguments.find(({ isPackage }) => isPackage);
    const kept = this.#arguments.flatMap((argument) => {
      const { words, flag = '', isPackage } = argument;
      if (isPackage && packageName !== 'command-line-arguments') return argument === firstPackage ? packageName : [];
      return WRITES_A_FILE.has(flag) || chosen.some(([name]) => name === flag) ? [] : words;
    });
    return command(
      chosen.map(([name, value]) => `-${name}=${value}`),
      kept,
    );
  }
}
