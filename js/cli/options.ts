// Every option, one row each. Help, parsing and the type of the settings come from this table.
import { FORMATS, MOST_SHARDS, PACKAGE_NAMINGS } from '../core.js';
import type { FormatName } from '../format-options.js';
import type { CommandName } from './commands.js';
import { gotestsumFormatHint } from './hints.js';
import {
  choice,
  count,
  falseIfGiven,
  type OptionValue,
  oneOf,
  repeated,
  single,
  size,
  text,
  trueIfGiven,
  UsageError,
  withDefault,
} from './option-values.js';

export interface Option {
  flag: `--${string}`;
  short?: `-${string}`;
  value: OptionValue<unknown>;
  help: string;
  /** The commands that take it. By default, all. */
  only?: readonly CommandName[];
}

type Options = Record<string, Option>;

export type OutputFormat = FormatName | 'html';

const OUTPUT_FORMATS: readonly OutputFormat[] = [...FORMATS, 'html'];

function parseFormat(name: string, flag: string): OutputFormat {
  const hint = gotestsumFormatHint(name);
  if (hint) throw new UsageError(hint);
  return oneOf(OUTPUT_FORMATS)(name, flag);
}

function parseOut(given: string, flag: string): { format: OutputFormat; path: string } {
  const [, name = '', path] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
  if (path === undefined) throw new UsageError(`${flag} takes NAME=PATH, such as junit=report.xml, not "${given}"`);
  return { format: parseFormat(name, flag), path };
}

function parseShard(given: string, flag: string): { index: number; count: number } {
  const [, index = 0, count = 0] = (/^(\d+)\/(\d+)$/.exec(given) ?? []).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new UsageError(`${flag} takes K/N, such as 2/4, with K from 1 to N and N up to ${MOST_SHARDS}, not "${given}"`);
}

function parseHostName(given: string, flag: string): string {
  if (/^[\w-]+(\.[\w-]+)*$/.test(given)) return given.toLowerCase();
  throw new UsageError(`${flag} takes a host name with no scheme or port, such as box.example.com, not "${given}"`);
}

const OUTPUT = {
  format: {
    flag: '--format',
    short: '-f',
    value: withDefault(single('NAME', parseFormat), () =>
      process.env.GITHUB_ACTIONS === 'true' ? 'github' : 'summary',
    ),
    help: `what goes to stdout: ${OUTPUT_FORMATS.join(', ')} (default: summary, or github under GitHub Actions)`,
  },
  outs: {
    flag: '--out',
    short: '-o',
    value: repeated('NAME=PATH', parseOut),
    help: 'also write a format to a file; may be repeated',
  },
  slowest: { flag: '--slowest', value: count, help: 'list the N slowest tests' },
  showPassed: { flag: '--show-passed', value: trueIfGiven, help: 'list passed and skipped tests' },
  showTests: { flag: '--show-tests', value: trueIfGiven, help: 'print a line for each test as it ends' },
  color: {
    flag: '--color',
    value: withDefault(choice('WHEN', ['auto', 'always', 'never']), () => 'auto'),
    help: 'auto (default), always or never',
  },
  coverProfile: { flag: '--coverprofile', value: text('FILE'), help: 'coverage totals for json-seq' },
  root: { flag: '--root', value: text('DIR'), help: 'the repository that holds the tested code' },
  usesSource: { flag: '--no-source', value: falseIfGiven, help: 'read no Go files, and so show no code' },
  stepSummary: { flag: '--no-step-summary', value: falseIfGiven, help: "do not add Markdown to GitHub's step summary" },
} satisfies Options;

const JUNIT = {
  junitName: { flag: '--junit-name', value: text('NAME'), help: 'the name of the whole file (default: go test)' },
  junitSuiteName: {
    flag: '--junit-suite-name',
    value: choice('STYLE', PACKAGE_NAMINGS),
    help: 'how a suite names its package: full (default), relative or short',
  },
  junitClassName: {
    flag: '--junit-class-name',
    value: choice('STYLE', PACKAGE_NAMINGS),
    help: "the same for a case's classname",
  },
  junitHideEmpty: { flag: '--junit-hide-empty', value: trueIfGiven, help: 'leave out packages without tests' },
  junitMaxBytes: { flag: '--junit-max-size', value: size, help: 'the size budget (default: 29MB); 0 lifts it' },
} satisfies Options;

const EXIT_STATUS = {
  exitZero: { flag: '--exit-zero', value: trueIfGiven, help: 'exit 0 even if the run failed or is incomplete' },
  failOnFlaky: { flag: '--fail-on-flaky', value: trueIfGiven, help: 'exit 1 if a test passed only when run again' },
} satisfies Options;

const COMPARING = {
  baseline: {
    flag: '--baseline',
    value: text('FILE'),
    only: ['read', 'run', 'exec'],
    help: "say which failures are new since this log or report, such as the main branch's",
  },
} satisfies Options;

const RUNNING = {
  rerun: { flag: '--rerun', value: count, only: ['run'], help: 'run failed tests again, up to N times' },
  rerunMaxFailures: {
    flag: '--rerun-max-failures',
    value: count,
    only: ['run'],
    help: 'run nothing again if more than N tests failed',
  },
  maxFails: { flag: '--max-fails', value: count, only: ['run', 'exec'], help: 'stop after N failures' },
  slowAfter: {
    flag: '--slow-after',
    value: { ...count, placeholder: 'SECONDS' },
    only: ['run', 'exec'],
    help: 'name a test that has run this long (default: 30, away from a terminal); 0 turns it off',
  },
  shard: { flag: '--shard', value: single('K/N', parseShard), only: ['run'], help: 'run part K of N of the tests' },
  timings: {
    flag: '--timings',
    value: text('FILE'),
    only: ['run'],
    help: 'balance the shards by the times in this log or report',
  },
  watch: {
    flag: '--watch',
    value: trueIfGiven,
    only: ['run'],
    help: 'on every save, test the packages that it affects',
  },
} satisfies Options;

const VIEWING = {
  port: { flag: '--port', value: count, only: ['view'], help: 'listen on this loopback port' },
  allowedHosts: {
    flag: '--allow-host',
    value: repeated('NAME', parseHostName),
    only: ['view'],
    help: 'also answer to this host name, from which the port is forwarded; may be repeated',
  },
  open: { flag: '--no-open', value: falseIfGiven, only: ['view'], help: 'print the address without opening a browser' },
} satisfies Options;

const INPUT = {
  package: { flag: '--package', value: text('NAME'), help: 'the name for a package that the log does not name' },
  wrapper: {
    flag: '--wrapper',
    value: choice('auto|none', ['auto', 'none']),
    help: 'none leaves CI prefixes and paste marks in place',
  },
  keep: {
    flag: '--keep',
    value: choice('failed|all', ['failed', 'all']),
    help: 'whose output a report keeps (default: failed)',
  },
} satisfies Options;

const LIMITS = {
  maxLineBytes: { flag: '--max-line', value: size, help: 'one line' },
  maxOutputBytes: { flag: '--max-output', value: size, help: 'the output kept of one test' },
  maxTotalOutputBytes: { flag: '--max-total-output', value: size, help: 'the output kept of all tests' },
  maxHeldBytes: { flag: '--max-held', value: size, help: 'text that waits for the name of its package' },
  maxUnpackedBytes: { flag: '--max-unpacked', value: size, help: 'a gzip or zip, once unpacked' },
  maxAttempts: { flag: '--max-attempts', value: count, help: 'test attempts in a report' },
} satisfies Options;

const ABOUT = {
  help: { flag: '--help', short: '-h', value: trueIfGiven, help: 'print this help' },
  version: { flag: '--version', value: trueIfGiven, help: 'print the version' },
} satisfies Options;

/** These become `settings.reading`, so their keys are those of the library's `ReportOptions`. */
export const READING_OPTIONS = { ...INPUT, ...LIMITS };

/** Each of these becomes the field of the settings that its key names. */
export const COMMAND_OPTIONS = { ...OUTPUT, ...JUNIT, ...EXIT_STATUS, ...COMPARING, ...RUNNING, ...VIEWING, ...ABOUT };

/** By their headings in the help. */
export const SECTIONS: Record<string, Options> = {
  Output: OUTPUT,
  JUnit: JUNIT,
  'Exit status': EXIT_STATUS,
  Comparing: COMPARING,
  'Running tests': RUNNING,
  Viewing: VIEWING,
  Input: INPUT,
  'Limits (SIZE is like 500KB or 2GiB)': LIMITS,
  About: ABOUT,
};
