// The flags that `go test` knows.

const WITH_VALUE = new Set(
  `C asmflags bench benchtime blockprofile blockprofilerate buildmode compiler count covermode coverpkg coverprofile
  cpu cpuprofile debug-actiongraph debug-runtime-trace debug-trace exec fuzz fuzzminimizetime fuzztime gccgoflags gcflags
  installsuffix ldflags list memprofile memprofilerate mod modfile mutexprofile mutexprofilefraction o outputdir overlay
  p parallel pgo pkgdir run shuffle skip tags timeout toolexec trace vet`.split(/\s+/),
);
const SWITCHES = new Set(
  `a artifacts asan benchmem buildvcs c cover failfast fullpath json linkshared modcacherw msan n race short trimpath v
  work x`.split(/\s+/),
);

/** `run` for each of `-run`, `--run=X` and `-test.run`. */
export function flagName(argument: string): string | undefined {
  return /^--?(?:test\.)?([^-=][^=]*)/.exec(argument)?.[1];
}

/** What a flag of Go's takes: a value, nothing, or the rest of the command line. */
export function goFlagKind(argument: string): 'value' | 'switch' | 'rest' | undefined {
  const name = flagName(argument) ?? '';
  if (name === 'args') return 'rest';
  return WITH_VALUE.has(name) ? 'value' : SWITCHES.has(name) ? 'switch' : undefined;
}
