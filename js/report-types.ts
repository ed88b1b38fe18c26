// Written by `npm run generate` from the Rust types. Change those instead.

/** What a log says about a run. Later releases may add fields without changing `schemaVersion`. */
export interface Report {
  schemaVersion: 1;
  /** `empty` means that the input held no Go test results. Only `pass` is green. */
  status: 'pass' | 'fail' | 'incomplete' | 'empty';
  counts: Counts;
  packages: Package[];
  /** What was noticed while reading, in sentences for people. */
  notes: string[];
  /** The end of the input, when it held no results. */
  output?: string;
  /** The shard that `gotestlog run --shard` ran. A merged report lists its shards only if they are not one whole run. */
  shards?: Shard[];
  /** Present if the run was set against a baseline. */
  baseline?: Comparison;
}

/** Tests and subtests. A parent that is red or flaky only through its subtests is not counted again. */
export interface Counts {
  /** The sum of the next four. */
  total: number;
  passed: number;
  failed: number;
  skipped: number;
  incomplete: number;
  /** Those that both passed and failed. They are also in `passed` or `failed`. */
  flaky: number;
}

/** One package in one source. `source` and `name` together identify it. */
export interface Package {
  /** The import path; empty if the log does not give it. */
  name: string;
  /** The CI job, container or file, where the log has several. */
  source?: string;
  status: Status;
  /** Seconds. */
  elapsed?: number;
  cached: boolean;
  /** Percent of statements. */
  coverage?: number;
  counts: Counts;
  /** It has no test files, or none of its tests was selected. */
  noTests?: true;
  /** It ran without `-v`, so its passing tests are not known. */
  failuresOnly?: true;
  /** It is shared among shards, and only some of them are in this report. */
  partial?: true;
  /** The seed of `-shuffle`, as text because it may not fit a number. */
  shuffleSeed?: string;
  /** How to call go, where the package's name is not enough. */
  invocation?: Invocation;
  /** Milliseconds since 1970, where the log has times. */
  start?: number;
  end?: number;
  /** The file that the line numbers of this package refer to, if files were named. */
  logFile?: string;
  /** Its first and last line in the log, from 1. */
  logLine?: number;
  logEndLine?: number;
  /** What it printed outside any test. */
  output: string;
  problems: Problem[];
  /** Flat, in order of first appearance, so a parent comes before its subtests. */
  tests: Test[];
  benchmarks: Benchmark[];
  /** The `Unit` lines of the benchmark format. */
  benchmarkUnits?: string[];
}

/** How a package, a test or an attempt ended. `incomplete` means that it started and its end is not in the log. */
export type Status = 'pass' | 'fail' | 'skip' | 'incomplete';

/** What a command needs besides a package's name to run its tests in the same way. */
export interface Invocation {
  /** Go's flags, those of the `GOFLAGS` variable too, each as one word: `-race`, `-tags=e2e`. */
  flags: string[];
  /** What to name in place of the package: Go files, or its folder where the log gives no import path. */
  files: string[];
  /** What came after the packages for the test binary, as it was typed: `-args`, `-update`. */
  args: string[];
}

/** A reason for a red package other than a failed test. */
export interface Problem {
  kind: 'build' | 'vet' | 'setup' | 'panic' | 'fatal' | 'timeout' | 'race' | 'killed' | 'exit' | 'truncated';
  message: string;
  /** The test to blame. Without `-v` it may be missing from `tests`. */
  test?: string;
  /** For a crash or a race, the first stack frame in the user's own code. */
  file?: string;
  line?: number;
  column?: number;
  /** The code there, if the report was made with the checkout at hand. */
  code?: Code;
  /** The package whose build failed, which may be a dependency. `file` belongs to it. */
  importPath?: string;
  logLine?: number;
  /** A crash or a race as it was printed. */
  output?: string;
  /** For a crash, the goroutine to blame. For a race, both accesses, then where their goroutines began. */
  stacks?: Stack[];
  /** Left out if there is no baseline, or it cannot tell. */
  sinceBaseline?: SinceBaseline;
}

/** A few lines of a Go file, around the `line` of the message or problem that holds them. */
export interface Code {
  /** From the repository's root. */
  path: string;
  /** The number of the first of `lines`, from 1. */
  firstLine: number;
  lines: string[];
}

export interface Stack {
  title: string;
  /** Innermost first. */
  frames: Frame[];
}

export interface Frame {
  function: string;
  file: string;
  line: number;
  /** It is in the user's own code, not in Go's or a dependency's. */
  user: boolean;
}

/**
 * A failure is `new` if the baseline shows that it did not happen there. If it did, its cause has `changed` or is
 * the `same`.
 */
export type SinceBaseline = 'new' | 'changed' | 'same';

export interface Test {
  /** In full, such as `TestAdd/empty_cart`. Unique in its package. */
  name: string;
  /** The longest prefix of the name that really ran. */
  parent?: string;
  kind: 'test' | 'example' | 'fuzz' | 'benchmark';
  /** Set on a framework's own test, which Go does not know of. It is `ginkgo` or `gocheck` today. */
  framework?: string;
  /** The regular expression that selects it, for `-ginkgo.focus` or `-check.f`. A `BeforeSuite` has none. */
  focus?: string;
  /** The worst of its attempts. Only a passing attempt that is marked `rerun` clears a failure. */
  status: Status;
  /** It both passed and failed. */
  flaky: boolean;
  /** It is red or flaky only because a subtest is. */
  inherited?: true;
  /** Present if the run was set against a baseline. */
  baseline?: BaselineStatus;
  /** For a test that failed by its own doing. Left out if there is no baseline, or it cannot tell. */
  sinceBaseline?: SinceBaseline;
  /** One for each time that it ran. */
  attempts: Attempt[];
}

/** A test's status in the baseline. It is `unknown` where that log cannot tell, as without `-v` or after a crash. */
export type BaselineStatus = 'pass' | 'fail' | 'skip' | 'incomplete' | 'absent' | 'unknown';

export interface Attempt {
  status: Status;
  /** Seconds. */
  elapsed?: number;
  /** It is a retry after a failure, by `gotestlog run --rerun`, another runner or a framework. */
  rerun?: true;
  /** Milliseconds since 1970, where the log has times. A parallel test waits for part of this span. */
  start?: number;
  end?: number;
  /** The lines of its start and of its result in the log, from 1. */
  logLine?: number;
  logEndLine?: number;
  /** What it printed and logged, with colours. Empty for passed and skipped attempts unless `keep` is `all`. */
  output: string;
  /** Why it failed or was skipped. */
  messages: Message[];
  /** For a test that ran a Ginkgo or gocheck suite. */
  specs?: SpecCounts;
  /** From `t.Attr`. */
  attributes?: Record<string, string>;
  /** The folder from `t.ArtifactDir`. */
  artifacts?: string;
}

export interface Message {
  text: string;
  /** Usually a base name, as Go printed it, but it may be a path. `sourcePaths` finds it in a repository. */
  file?: string;
  line?: number;
  /** The code there, if the report was made with the checkout at hand. */
  code?: Code;
  /** The two sides of an example's or an assertion library's comparison. */
  got?: string;
  want?: string;
}

/** A framework's own count of its tests. */
export interface SpecCounts {
  passed: number;
  failed: number;
  /** Also those that a filter or an earlier failure kept from running. */
  skipped: number;
  pending: number;
}

/** One result line. `-count` and `-cpu` give several of one name. */
export interface Benchmark {
  /** Without the `-N` for GOMAXPROCS. */
  name: string;
  procs: number;
  iterations: number;
  /** By unit, such as `ns/op`. */
  metrics: Record<string, number>;
  /** The `key: value` lines in force, such as `goos`. */
  config: Record<string, string>;
}

/** One part of a suite that `gotestlog run --shard` has split. */
export interface Shard {
  /** From 1. */
  index: number;
  count: number;
  /** Equal for shards that agree on which test runs where. */
  split: string;
}

/** What differs from the baseline, other than failures: those have `sinceBaseline`. A list stops at 10,000 entries. */
export interface Comparison {
  /** That of the baseline's own report. */
  status: 'pass' | 'fail' | 'incomplete' | 'empty';
  /** What failed there and does not now. */
  fixed: Difference[];
  /** What ran there and did not now. The tests of a package that is gone are not listed, nor the subtests of a test. */
  gone: Difference[];
  /** What ran there and is skipped now. */
  skipped: Difference[];
  /** Tests that take twice as long and half a second more, in seconds, with the largest loss first. */
  slower: Difference[];
  /** Packages whose coverage has changed, in percent, with the largest loss first. */
  coverage: Difference[];
}

export interface Difference {
  package: string;
  /** The test, unless it is about the whole package. */
  name?: string;
  before?: number;
  after?: number;
}
