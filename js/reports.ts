// What can be done with finished reports.
import { check, checkStrings } from './check.js';
import { checkFormat, checkModules, type FormatName, type FormatOptions, type GoModule } from './format-options.js';
import { reportSession } from './report-builder.js';
import type { Report } from './report-types.js';
import { exhaust } from './session.js';
import type { StoredReport } from './stored-report.js';
import { receiveJson } from './wasm/host.js';
import { currentCore, guarded } from './wasm/instance.js';

function store(reports: readonly Report[]): StoredReport {
  const session = reportSession('report', {});
  try {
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
 * and no pass erases a failure. An `empty` report among others makes the result `incomplete`.
 */
export function merge(reports: readonly Report[]): Report {
  check('the reports', reports, 'array');
  return store(reports).consume((stored) => stored.toObject('all'));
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

/** The command, quoted for a POSIX shell, that runs one test again; without `test`, the whole package. */
export function rerunCommand(packageName: string, test = '', options: { race?: boolean | undefined } = {}): string {
  check('the package', packageName, 'string');
  check('the test', test, 'string');
  check('options', options, 'object');
  return guarded(currentCore(), (core) => core.rerunCommand(packageName, test, options.race === true));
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
