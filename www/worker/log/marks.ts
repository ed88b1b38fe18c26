// What the report says about the lines of one file: whose they are, which tell of a failure, and which to fold.
import type { Package, Status } from 'gotestlog';
import { isRed, type LogLine, type LogOutline } from '../../protocol.js';
import { withoutEscapes } from '../../text/ansi.js';
import { type Catalog, selectionOf } from '../catalog.js';
import { type LineRange, type PlacedFailure, placeFailures, quotesFrom } from './failures.js';
import { findFolds, type PassingPackage } from './folds.js';

const hasFailure = (owner: Package): boolean => isRed(owner.status) || owner.tests.length > 0;

export class LogMarks {
  readonly #catalog: Catalog;
  /** Those of the file's packages in the report. */
  readonly #positions: number[];
  readonly #failures: PlacedFailure[];

  constructor(catalog: Catalog, file: string) {
    this.#catalog = catalog;
    this.#positions = catalog.report.packages.flatMap(({ logFile = '' }, position) =>
      logFile === file ? [position] : [],
    );
    this.#failures = placeFailures(catalog, this.#positions);
  }

  outline(): Pick<LogOutline, 'failures' | 'folds'> {
    const passing: PassingPackage[] = [];
    // Those of tests lie within their packages, but a build error is printed earlier.
    const failing: LineRange[] = this.#failures.filter(({ selection }) => !selection.test);
    const sources = new Set<string>();
    const firstLines = new Map<number, string>();
    for (const position of this.#positions) {
      const owner = this.#catalog.package(position);
      const { logLine, logEndLine, source = '' } = owner;
      if (!logLine) continue;
      const isFirst = !sources.has(source);
      const start = ((isFirst && this.#firstTestLine(position)) || logLine) - 1;
      if (isFirst) firstLines.set(start, source);
      sources.add(source);
      if (hasFailure(owner)) failing.push({ start, end: logEndLine ?? Number.POSITIVE_INFINITY });
      else if (logEndLine) passing.push({ start, end: logEndLine, source, label: this.#catalog.label(owner) });
    }
    return {
      failures: this.#failures.map(({ line, selection, attempt, status }) => ({ line, selection, attempt, status })),
      folds: findFolds(passing, failing, firstLines),
    };
  }

  /** Adds owners and failures to consecutive lines, of which the first has the index `start`. */
  mark(lines: LogLine[], start: number): void {
    const end = start + lines.length;
    this.#markOwners(lines, start);
    const texts = lines.map(({ text }) => withoutEscapes(text).trimEnd());
    for (const failure of this.#failures) {
      if (failure.start >= end || failure.end <= start) continue;
      const { line: index, selection, status, attempt } = failure;
      const isQuoted = quotesFrom(failure);
      lines.forEach((line, at) => {
        if (start + at === index) Object.assign(line, { failure: status, owner: { selection, status, attempt } });
        else if (start + at >= failure.start && start + at < failure.end && isQuoted(texts[at] ?? ''))
          line.failure = status;
      });
    }
  }

  /** A text log does not say where a package starts, so a job's first package has the job's set-up among its lines. */
  #firstTestLine(position: number): number | undefined {
    const { failuresOnly, problems } = this.#catalog.package(position);
    // Without -v, the lines before the first result are the tests' own.
    if (failuresOnly) return undefined;
    const line = this.#catalog.index.find({ package: position, limit: 1 }).tests[0]?.test.attempts[0]?.logLine;
    return line && problems.every(({ logLine = line }) => logLine >= line) ? line : undefined;
  }

  #markOwners(lines: LogLine[], start: number): void {
    for (const position of this.#positions) {
      const owner = this.#catalog.package(position);
      const mark = (number: number | undefined, test: string, status: Status, attempt = 0): void => {
        const line = lines[(number ?? 0) - 1 - start];
        if (line) line.owner = { selection: selectionOf(owner, test), status, attempt };
      };
      mark(owner.logEndLine, '', owner.status);
      if ((owner.logLine ?? 0) > start + lines.length || (owner.logEndLine ?? Number.POSITIVE_INFINITY) <= start)
        continue;
      for (const { name, attempts } of this.#catalog.outlines(position)) {
        attempts.forEach(({ logLine, logEndLine, status }, at) => {
          for (const number of [logLine, logEndLine]) mark(number, name, status, attempts.length > 1 ? at + 1 : 0);
        });
      }
    }
  }
}
