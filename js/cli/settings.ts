// The command line of gotestlog.
import { parseArgs } from 'node:util';
import { FORMATS } from '../core.js';
import type { FormatName } from '../format-options.js';
import type { ReportOptions } from '../read-options.js';

export class UsageError extends Error {}

export type OutputFormat = FormatName | 'html';

export interface Settings {
  command: 'read' | 'run' | 'view' | 'help' | 'version';
  /** Files, or the arguments for go test. */
  operands: string[];
  format: OutputFormat;
  outs: { format: OutputFormat; path: string }[];
  reading: ReportOptions;
  color: string;
  slowest: number | undefined;
  showPassed: boolean;
  coverProfile: string | undefined;
  junitMaxBytes: number | undefined;
  root: string | undefined;
  stepSummary: boolean;
  exitZero: boolean;
  failOnFlaky: boolean;
  rerun: number | undefined;
  port: number | undefined;
  open: boolean;
}

const WITH_VALUE = `format out keep slowest color coverprofile junit-max-size root package wrapper rerun port
  max-line max-output max-total-output max-held max-unpacked max-attempts`.split(/\s+/);
const SWITCHES = 'show-passed no-step-summary exit-zero fail-on-flaky no-open help version'.split(' ');
const SHORT: Record<string, string> = { format: 'f', out: 'o', help: 'h' };
const ONLY_FOR: Record<string, string> = { rerun: 'run', port: 'view', 'no-open': 'view' };

class Flags {
  readonly operands: string[] = [];
  readonly #values = new Map<string, string[]>();

  constructor(command: string, args: string[]) {
    const option = (name: string, type: 'string' | 'boolean') => [
      name,
      { type, ...(SHORT[name] && { short: SHORT[name] }) },
    ];
    const known = [
      ...WITH_VALUE.map((name) => option(name, 'string')),
      ...SWITCHES.map((name) => option(name, 'boolean')),
    ];
    const { tokens } = parseArgs({ args, options: Object.fromEntries(known), strict: false, tokens: true });
    for (const token of tokens) {
      if (token.kind === 'positional') this.operands.push(token.value);
      if (token.kind !== 'option') continue;
      const { name, value } = token;
      const written = args[token.index] as string;
      // A word after one dash is a flag of Go's, not a run of letters.
      if (/^-[^-]./.test(written) || (!WITH_VALUE.includes(name) && !SWITCHES.includes(name))) {
        const hint = command === 'run' ? '; the arguments of go test come after --' : '';
        throw new UsageError(`unknown option ${written.split('=')[0]}${hint}`);
      }
      const isMissing = value === undefined || (!token.inlineValue && value.startsWith('--'));
      if (WITH_VALUE.includes(name) && isMissing) throw new UsageError(`--${name} needs a value`);
      if (SWITCHES.includes(name) && value !== undefined) throw new UsageError(`--${name} takes no value`);
      if ((ONLY_FOR[name] ?? command) !== command)
        throw new UsageError(`--${name} is only for "gotestlog ${ONLY_FOR[name]}"`);
      this.#values.set(name, [...this.all(name), value ?? '']);
    }
  }

  all(name: string): string[] {
    return this.#values.get(name) ?? [];
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  choice<T extends string>(name: string, choices: readonly T[], value = this.text(name)): T | undefined {
    if (value === undefined || choices.includes(value as T)) return value as T | undefined;
    throw new UsageError(`--${name} takes one of ${choices.join(', ')}, not "${value}"`);
  }

  count(name: string): number | undefined {
    const value = this.text(name);
    if (value !== undefined && !/^\d+$/.test(value))
      throw new UsageError(`--${name} takes a whole number, not "${value}"`);
    return value === undefined ? undefined : Number(value);
  }

  size(name: string): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    const [, number, prefix = '', unit = ''] = /^(\d+(?:\.\d+)?) ?([kmg]?)(i?b?)$/.exec(value.toLowerCase()) ?? [];
    if (number === undefined) throw new UsageError(`--${name} takes a size such as 500KB or 2GiB, not "${value}"`);
    return Math.floor(Number(number) * (unit === 'b' ? 1000 : 1024) ** ['', 'k', 'm', 'g'].indexOf(prefix));
  }
}

export function parseSettings(args: string[]): Settings {
  const command = args[0] === 'run' || args[0] === 'view' ? args[0] : 'read';
  const flags = new Flags(command, command === 'read' ? args : args.slice(1));
  const formats = [...FORMATS, 'html'] as const;
  const outs = flags.all('out').map((out) => {
    const [, name, path] = /^([^=]+)=(.+)$/s.exec(out) ?? [];
    if (path === undefined) throw new UsageError(`--out takes NAME=PATH, such as junit=report.xml, not "${out}"`);
    return { format: flags.choice('out', formats, name) as OutputFormat, path };
  });
  return {
    command: flags.has('help') ? 'help' : flags.has('version') ? 'version' : command,
    operands: flags.operands,
    format: flags.choice('format', formats) ?? (process.env.GITHUB_ACTIONS === 'true' ? 'github' : 'summary'),
    outs,
    reading: {
      package: flags.text('package'),
      wrapper: flags.choice('wrapper', ['auto', 'none']) ?? (command === 'run' ? 'none' : 'auto'),
      keep: flags.choice('keep', ['failed', 'all']),
      maxLineBytes: flags.size('max-line'),
      maxOutputBytes: flags.size('max-output'),
      maxTotalOutputBytes: flags.size('max-total-output'),
      maxHeldBytes: flags.size('max-held'),
      maxUnpackedBytes: flags.size('max-unpacked'),
      maxAttempts: flags.count('max-attempts'),
    },
    color: flags.choice('color', ['auto', 'always', 'never']) ?? 'auto',
    slowest: flags.count('slowest'),
    showPassed: flags.has('show-passed'),
    coverProfile: flags.text('coverprofile'),
    junitMaxBytes: flags.size('junit-max-size'),
    root: flags.text('root'),
    stepSummary: !flags.has('no-step-summary'),
    exitZero: flags.has('exit-zero'),
    failOnFlaky: flags.has('fail-on-flaky'),
    rerun: flags.count('rerun'),
    port: flags.count('port'),
    open: !flags.has('no-open'),
  };
}
