// Where in a log each failure of the report is, and which lines tell of it.
import type { Attempt, Package, Problem } from 'gotestlog';
import { isRed, type LogFailure } from '../../protocol.js';
import { type Catalog, selectionOf } from '../catalog.js';

/** Of a longer message, only the first lines are marked. */
const MOST_QUOTES = 200;
/** A shorter text, such as a closing brace, could be part of any line. */
const SHORTEST_QUOTE = 8;

/** Lines from 0, without `end`. */
export interface LineRange {
  start: number;
  end: number;
}

export interface PlacedFailure extends LogFailure, LineRange {
  /** The report has no line numbers for messages, so they are looked for between `start` and `end`. */
  causes: Pick<Problem, 'message' | 'file' | 'line'>[];
}

const countLines = (text: string): number => text.split('\n').length;

function ofProblem(owner: Package, problem: Problem): PlacedFailure | undefined {
  const { logLine = owner.logEndLine, kind, test, output, message } = problem;
  if (!logLine) return undefined;
  const line = logLine - 1;
  return {
    line,
    start: line,
    end: line + countLines(output ?? message),
    selection: selectionOf(owner, owner.tests.some(({ name }) => name === test) ? test : ''),
    attempt: 0,
    status: kind === 'truncated' ? 'incomplete' : 'fail',
    causes: [problem],
  };
}

function ofAttempt(owner: Package, test: string, attempt: Attempt, number: number): PlacedFailure | undefined {
  const { logLine, logEndLine, status, output, messages } = attempt;
  const resultLine = logEndLine ?? logLine;
  if (!resultLine) return undefined;
  return {
    line: resultLine - 1,
    start: (logLine ?? resultLine) - 1,
    // Without -v, a test's output comes after its result.
    end: resultLine + countLines(output),
    selection: selectionOf(owner, test),
    attempt: number,
    status,
    causes: messages.map(({ text, ...place }) => ({ ...place, message: text })),
  };
}

function ofPackage(owner: Package): PlacedFailure[] {
  const blamed = new Set(owner.problems.map(({ test }) => test));
  const found = owner.problems.map((problem) => ofProblem(owner, problem));
  for (const { name, inherited, attempts } of owner.tests) {
    attempts.forEach((attempt, at) => {
      const isEndedByProblem = blamed.has(name) || (attempt.status === 'incomplete' && blamed.size > 0);
      if (!isRed(attempt.status) || inherited || (isEndedByProblem && attempt.messages.length === 0)) return;
      found.push(ofAttempt(owner, name, attempt, attempts.length > 1 ? at + 1 : 0));
    });
  }
  const { status, logEndLine } = owner;
  if (isRed(status) && logEndLine && !found.some(Boolean)) {
    const line = logEndLine - 1;
    found.push({ line, start: line, end: line + 1, selection: selectionOf(owner), attempt: 0, status, causes: [] });
  }
  return found.filter((failure) => failure !== undefined);
}

/** In the order of the log, and one to a line: a build error may have broken many packages. */
export function placeFailures(catalog: Catalog, positions: number[]): PlacedFailure[] {
  const all = positions.flatMap((position) => ofPackage(catalog.package(position))).sort((a, b) => a.line - b.line);
  return all.filter(({ line }, at) => line !== all[at - 1]?.line);
}

/** Gives a test of whether a line holds part of the failure's messages, or their place in the source. */
export function quotesFrom({ causes }: PlacedFailure): (text: string) => boolean {
  const quotes = causes
    .flatMap(({ message, file, line }) => [file && line ? `${file}:${line}:` : '', ...message.split('\n', MOST_QUOTES)])
    .map((quote) => quote.trim())
    .filter(Boolean)
    .slice(0, MOST_QUOTES);
  return (text) =>
    quotes.some((quote) => (quote.length < SHORTEST_QUOTE ? text.endsWith(quote) : text.includes(quote)));
}
