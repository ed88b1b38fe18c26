/** A piece of a log: bytes, or text. A chunk may end anywhere, even inside a character. */
export type Input = Uint8Array | string;

/** What kind of text an output event holds. Absent for ordinary output. */
export type OutputType = 'frame' | 'error' | 'error-continue';

/** The fields that any event may have. */
export interface EventFields {
  /** When it happened, in RFC 3339. */
  Time?: string;
  /** The import path of the package under test. */
  Package?: string;
  /** The test's full name. Absent for events about the package as a whole. */
  Test?: string;
  /** The CI job, container or file that the event came from. An addition to Go's fields. */
  Source?: string;
}

/** The test binary is about to run. */
export interface StartEvent extends EventFields {
  Action: 'start';
  /** Set when `gotestlog run --rerun` runs the package's failed tests again. An addition to Go's fields. */
  Rerun?: true;
}

/** A test starts, waits for its turn to run in parallel, or goes on. */
export interface ProgressEvent extends EventFields {
  Action: 'run' | 'pause' | 'cont';
}

/** A test or, with no `Test`, a package has ended. `bench` is a benchmark that logged and did not fail. */
export interface ResultEvent extends EventFields {
  Action: 'pass' | 'fail' | 'skip' | 'bench';
  /** Seconds. */
  Elapsed?: number;
  /** The `ImportPath` of the build that failed, on a package that therefore never ran. */
  FailedBuild?: string;
}

/** Text that was printed: a line, or part of one. */
export interface OutputEvent extends EventFields {
  Action: 'output';
  Output: string;
  OutputType?: OutputType;
}

/** A test called `t.Attr`. */
export interface AttrEvent extends EventFields {
  Action: 'attr';
  Key?: string;
  Value?: string;
}

/** A test has a folder of artifacts. */
export interface ArtifactsEvent extends EventFields {
  Action: 'artifacts';
  Path?: string;
}

/** Text from the compiler, the linker or vet. */
export interface BuildOutputEvent extends EventFields {
  Action: 'build-output';
  ImportPath: string;
  Output: string;
}

/** A build has failed. */
export interface BuildFailEvent extends EventFields {
  Action: 'build-fail';
  ImportPath: string;
}

/**
 * One event of `go test -json`, with Go's field names. Narrow it on `Action`.
 * Actions and fields that a later Go adds to a JSON log are passed on as they are.
 */
export type TestEvent =
  | StartEvent
  | ProgressEvent
  | ResultEvent
  | OutputEvent
  | AttrEvent
  | ArtifactsEvent
  | BuildOutputEvent
  | BuildFailEvent;
