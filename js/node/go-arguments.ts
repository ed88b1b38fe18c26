// The command line of `go test`: as the user gave it, and as a rerun needs it.

/** The flags of go test and go build that take their value from the next argument. */
const WITH_VALUE = new Set(
  `C asmflags bench benchtime blockprofile blockprofilerate buildmode compiler count covermode coverpkg coverprofile
  cpu cpuprofile exec fuzz fuzzminimizetime fuzztime gccgoflags gcflags installsuffix ldflags list memprofile
  memprofilerate mod modfile mutexprofile mutexprofilefraction o outputdir overlay p parallel pgo pkgdir run shuffle
  skip tags timeout toolexec trace vet`.split(/\s+/),
);
const SWITCHES = new Set(
  `a artifacts asan benchmem buildvcs c cover failfast fullpath json linkshared modcacherw msan n race short trimpath v
  work x`.split(/\s+/),
);
/** A rerun chooses its own tests, and must not overwrite what the whole run has written. */
const NOT_FOR_RERUNS = new Set(
  'bench blockprofile count coverprofile cpuprofile fuzz memprofile mutexprofile o run trace'.split(' '),
);

function flagName(argument: string): string | undefined {
  return /^--?(?:test\.)?([^-=][^=]*)/.exec(argument)?.[1];
}

/** Puts `flags` first, or after -C, which go wants before all else. */
function command(flags: string[], args: readonly string[]): string[] {
  const [first = ''] = args;
  const at = flagName(first) === 'C' ? (first.includes('=') ? 1 : 2) : 0;
  return ['test', ...args.slice(0, at), '-json', ...flags, ...args.slice(at)];
}

export function firstRun(args: readonly string[]): string[] {
  return command([], args);
}

/** With -failfast a failure keeps later tests from running, so passing it alone would prove too little. */
export function stopsAtFirstFailure(args: readonly string[], goflags = ''): boolean {
  const last = [...goflags.split(/\s+/), ...args].findLast((argument) => flagName(argument) === 'failfast');
  return last !== undefined && !/=(0|f|false)$/i.test(last);
}

/** The arguments that run one package again, uncached: the tests of `pattern`, or else those of the first run. */
export function rerun(args: readonly string[], packageName: string, pattern: string | undefined): string[] {
  const kept: string[] = [];
  // Go takes the first unbroken list of words as packages. A flag that it does not know ends the search.
  let packages: 'before' | 'within' | 'after' = 'before';
  for (let at = 0; at < args.length; at++) {
    const argument = args[at] as string;
    const name = flagName(argument);
    if (argument === '--') {
      kept.push(...args.slice(at));
      break;
    }
    if (name === undefined) {
      if (packages === 'after' || packageName === 'command-line-arguments') kept.push(argument);
      else if (packages === 'before') kept.push(packageName);
      if (packages === 'before') packages = 'within';
      continue;
    }
    // After -args, only the testing package's own flags mean what they seem to.
    const isGos = !kept.some((earlier) => flagName(earlier) === 'args') || /^--?test\./.test(argument);
    if (packages === 'within' || !(WITH_VALUE.has(name) || SWITCHES.has(name))) packages = 'after';
    const words = args.slice(at, at + (isGos && WITH_VALUE.has(name) && !argument.includes('=') ? 2 : 1));
    at += words.length - 1;
    if (!isGos || !NOT_FOR_RERUNS.has(name) || (name === 'run' && pattern === undefined)) kept.push(...words);
  }
  return command(['-count=1', ...(pattern === undefined ? [] : [`-run=${pattern}`])], kept);
}
