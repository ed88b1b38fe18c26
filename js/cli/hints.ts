// What to say to someone who types what another tool would take.
import { readdirSync } from 'node:fs';
import { goFlagKind } from '../node/go-flags.js';

/** docs/ci.md has the same answers in a table. */
const GOTESTSUM_FLAGS: Record<string, string> = {
  '--debug': "use go's own -x to see the commands that it runs",
  '--format-hide-empty-pkg': 'packages without tests already fold into one line',
  '--format-hivis': 'there is one set of marks',
  '--format-icons': 'there is one set of marks',
  '--hide-summary': 'the summary has only failures; --format text has no summary',
  '--ignore-non-json-output-lines': 'any output is read, JSON or not',
  '--jsonfile': 'use --out events=FILE',
  '--jsonfile-timing-events': 'use --out json=FILE, which has the time of every test',
  '--junitfile': 'use --out junit=FILE',
  '--junitfile-hide-empty-pkg': 'use --junit-hide-empty',
  '--junitfile-hide-skipped-tests': 'JUnit always lists skipped tests',
  '--junitfile-project-name': 'use --junit-name NAME',
  '--junitfile-testcase-classname': 'use --junit-class-name full|relative|short',
  '--junitfile-testsuite-name': 'use --junit-suite-name full|relative|short',
  '--no-color': 'use --color never',
  '--no-summary': 'the summary has only failures; --format text has no summary',
  '--packages': 'name the packages as for go test: gotestlog run --rerun 2 ./...',
  '--post-run-command': 'run your command next in the shell, with --out json=FILE for the counts',
  '--raw-command': 'use gotestlog exec -- COMMAND',
  '--rerun-fails': 'use gotestlog run --rerun N',
  '--rerun-fails-abort-on-data-race': 'a package with a data race is never run again',
  '--rerun-fails-max-failures': 'use --rerun-max-failures N',
  '--rerun-fails-report': 'use --out json=FILE or --out markdown=FILE, which name the flaky tests',
  '--rerun-fails-run-root-test': 'the last rerun always runs the whole top-level test',
  '--watch-chdir': 'start gotestlog run --watch in the module, or in a go.work workspace',
  '--watch-clear': 'use gotestlog run --watch, which keeps earlier runs on the screen',
};

const GOTESTSUM_FORMATS: Record<string, string> = {
  dots: 'the default shows progress on a terminal',
  'dots-v2': 'the default shows progress on a terminal',
  pkgname: 'leave --format out',
  'pkgname-and-test-fails': 'leave --format out',
  testname: 'use --show-tests',
  testdox: 'use --show-tests',
  'github-actions': 'use --format github',
  'standard-quiet': 'leave --format out',
  'standard-verbose': 'use --format text',
};

function lookUp(table: Record<string, string>, name: string): string | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

export function gotestsumFormatHint(name: string): string | undefined {
  const answer = lookUp(GOTESTSUM_FORMATS, name);
  return answer && `${name} is a format of gotestsum; here, ${answer}`;
}

/** The message for a flag that is not ours. */
export function unknownFlagMessage(flag: string, ourFlags: readonly string[]): string {
  const long = flag.replace(/^-+/, '--');
  const answer = lookUp(GOTESTSUM_FLAGS, long);
  if (answer) return `${flag} is a flag of gotestsum; here, ${answer}`;
  if (ourFlags.includes(long)) return `unknown option ${flag}; did you mean ${long}?`;
  if (goFlagKind(flag)) return `${flag} is a flag of go test; to run tests, use "gotestlog run"`;
  return `unknown option ${flag}`;
}

export function hasGoFiles(folder: string): boolean {
  try {
    return readdirSync(folder).some((name) => /^[^._].*\.go$/.test(name));
  } catch {
    return false;
  }
}

/** For words that were taken as files and could not be read. */
export function operandsHint(operands: readonly string[]): string | undefined {
  const [first = '', second] = operands;
  if (first === 'help') return 'for help, use "gotestlog --help"';
  if (first === 'run' || first === 'exec')
    return `the command comes before the options: "gotestlog ${first} [options]"`;
  if (first === 'watch') return 'to run tests on every save, use "gotestlog run --watch"';
  if (first === 'tool' && second === 'slowest') return 'for the slowest tests, use "gotestlog --slowest N FILE"';
  const commandWords = first === 'test' ? 1 : first === 'go' && second === 'test' ? 2 : 0;
  const isForGo = (word: string): boolean =>
    word.includes('...') || hasGoFiles(word) || (word.startsWith('-') && goFlagKind(word) !== undefined);
  if (commandWords === 0 && !operands.some(isForGo)) return undefined;
  return `to run tests, use "${['gotestlog run', ...operands.slice(commandWords)].join(' ')}"`;
}
