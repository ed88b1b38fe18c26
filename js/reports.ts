// What can be done with finished reports.
import { check, checkOptions, checkStrings } from './check.js';
import {
  checkFormat,
  checkModules,
  type FormatName,
  type FormatOptions,
  type GoModule,
  SHELLS,
  type Shell,
} from './format-options.js';
import { reportSession } from './report-builder.js';
import type { Invocation, Report, Test } from './report-types.js';
import { exhaust } from './session.js';
import type { StoredReport } from './stored-report.js';
import { finite, receiveJson } from './wasm/host.js';
import { currentCore, guarded } from './wasm/instance.js';

/** @internal With `isWholeRun`, a shard that is by itself lacks the others. */
export function store(reports: readonly Report[], isWholeRun = false): StoredReport {
  // These reports are in memory already, and may have been read with higher limits.
  const limits = { maxAttempts: Infinity, maxOutputBytes: Infinity, maxTotalOutputBytes: Infinity };
  const session = reportSession('report', limits);
  try {
    if (isWholeRun) session.handle.use((core) => core.expectAllShards());
    for (const report of reports) {
      check('a report', report, 'object');
      check("a report's schemaVersion", report.schemaVersion, 'number');
      check("a report's packages", report.packages, 'array');
      const { schemaVersion, packages, ...rest } = report;
      session.startFile('');
      exhaust(session.write(`${JSON.stringify({ schemaVersion, ...rest }).slice(0, -1)},"packages":[`));
      packages.forEach((each, at) => void exhaust(session.write((at > 0 ? ',' : '') + JSON.stringify(each))));
      exhaust(session.write(']}'));
      exhaust(session.endFile());
    }
    return session.finish('report');
  } finally {
    session.release();
  }
}

/**
 * Writes a report in one of the formats of docs/formats.md.
 *
 * @example
 * const xml = format(report('ok  \texample.com/cart\t0.01s\n'), 'junit');
 */
export function format(report: Report, name: FormatName, options: FormatOptions = {}): string {
  const given = checkFormat(name, options);
  return store([report]).consume((stored) => stored.text(name, given));
}

/**
 * Joins reports, such as those of shards. Runs of one package in one source become attempts of the same tests,
 * and no pass erases a failure. An `empty` report among others makes the result `incomplete`, and so does a shard
 * that is missing, doubled or from another split.
 */
export function merge(reports: readonly Report[]): Report {
  check('the reports', reports, 'array');
  return store(reports, true).consume((stored) => stored.toObject('all'));
}

/**
 * The `-run` patterns that select exactly these tests, with their subtests. There is one pattern, unless it
 * would be too long for a command line; then run go once for each. No names give no patterns.
 *
 * @example
 * runPattern(['TestAdd/a+b', 'TestSum']); // ['^TestAdd$/^a\\+b$|^TestSum$']
 */
export function runPattern(names: readonly string[]): string[] {
  checkStrings('the names', names);
  return guarded(currentCore(), (core) => receiveJson((host) => core.runPatterns(names.join('\n'), host)));
}

export interface RerunCommandOptions {
  /** Adds `-race`. */
  race?: boolean | undefined;
  /** The package's `invocation`, whose flags and arguments the command then has. */
  invocation?: Invocation | undefined;
  /** The package's `shuffleSeed`. The command then runs the whole package in that order. */
  shuffleSeed?: string | undefined;
  /** What to quote for; by default `posix`. */
  shell?: Shell | undefined;
}

/**
 * The command for a person to paste that runs one test again; without `test`, the whole package.
 * `test` is a name or a test of a report. A Ginkgo spec or a gocheck method needs the latter.
 */
export function rerunCommand(packageName: string, test: string | Test = '', options: RerunCommandOptions = {}): string {
  check('the package', packageName, 'string');
  const chosen: Partial<Test> = typeof test === 'object' && test !== null ? test : { name: test };
  const { framework = '', focus = '' } = chosen;
  const name = framework ? (chosen.parent ?? '') : chosen.name;
  check('the test', name, 'string');
  checkStrings("the test's framework and focus", [framework, focus]);
  const given = checkOptions(options, { invocation: 'object', shuffleSeed: 'string', shell: SHELLS });
  const { invocation, shuffleSeed = '', shell = 'posix' } = given;
  for (const part of ['flags', 'files', 'args'] as const)
    checkStrings(`the invocation's ${part}`, invocation?.[part] ?? []);
  return guarded(currentCore(), (core) =>
    core.rerunCommand(
      packageName,
      name as string,
      [framework, focus],
      options.race === true,
      shuffleSeed,
      invocation && finite(invocation),
      shell,
    ),
  );
}

/**
 * The paths from a repository's root that a file named in a report may have, likeliest first. Take the first
 * that exists.
 *
 * @param packageName The package that printed the name: a problem's `importPath`, or else the package's `name`.
 * @example
 * sourcePaths('example.com/shop/cart', 'cart_test.go', [{ path: 'example.com/shop', dir: 'api' }]);
 * // ['api/cart/cart_test.go']
 */
export function sourcePaths(packageName: string, file: string, modules: readonly GoModule[]): string[] {
  check('the package', packageName, 'string');
  check('the file', file, 'string');
  checkModules(modules);
  return guarded(currentCore(), (core) => receiveJson((host) => core.sourcePaths(packageName, file, modules, host)));
}
