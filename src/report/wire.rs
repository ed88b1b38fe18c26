//! The report's JSON, as `report.schema.json` describes it. Whatever follows from the attempts is written, and
//! worked out again when a report is read.

use super::model::{
    Attempt, Benchmark, Counts, Details, Frame, Message, Package, Problem, ProblemKind, Report, Stack, Status, Test,
    TestKind,
};
use crate::json::{Cursor, Fault, FromJson, Output, ToJson, named, read_record, record, write_record};
use crate::line::name;

named!(Status { Pass: "pass", Fail: "fail", Skip: "skip", Incomplete: "incomplete", Empty: "empty" });
named!(TestKind { Test: "test", Example: "example", Fuzz: "fuzz", Benchmark: "benchmark" });
named!(ProblemKind {
    Build: "build",
    Vet: "vet",
    Setup: "setup",
    Panic: "panic",
    Fatal: "fatal",
    Timeout: "timeout",
    Race: "race",
    Killed: "killed",
    Exit: "exit",
    Truncated: "truncated",
});

record!(Report {
    schema_version: "schemaVersion",
    status: "status",
    counts: "counts",
    packages: "packages",
    notes: "notes",
    output: "output?",
});
record!(Counts {
    total: "total",
    passed: "passed",
    failed: "failed",
    skipped: "skipped",
    incomplete: "incomplete",
    flaky: "flaky",
});
record!(Package {
    name: "name",
    source: "source?",
    status: "status",
    elapsed: "elapsed?",
    cached: "cached",
    coverage: "coverage?",
    counts: "counts",
    no_tests: "noTests?",
    failures_only: "failuresOnly?",
    shuffle_seed: "shuffleSeed?",
    start: "start?",
    end: "end?",
    log_file: "logFile?",
    log_line: "logLine?",
    log_end_line: "logEndLine?",
    output: "output",
    problems: "problems",
    tests: "tests",
    benchmarks: "benchmarks",
    benchmark_units: "benchmarkUnits?",
});
record!(Message { text: "text", file: "file?", line: "line?", got: "got?", want: "want?" });
record!(Problem {
    kind: "kind",
    message: "message",
    test: "test?",
    file: "file?",
    line: "line?",
    column: "column?",
    import_path: "importPath?",
    log_line: "logLine?",
    output: "output?",
    stacks: "stacks?",
});
record!(Stack { title: "title", frames: "frames" });
record!(Frame { function: "function", file: "file", line: "line", user: "user" });
record!(Benchmark { name: "name", procs: "procs", iterations: "iterations", metrics: "metrics", config: "config" });

const ATTEMPT_MEMBERS: &str =
    "status elapsed? rerun? start? end? logLine? logEndLine? output messages attributes? artifacts? ";

impl ToJson for Attempt {
    fn write(&self, out: &mut dyn Output) {
        let Self { status, elapsed, rerun, start, end, log_line, log_end_line, details } = self;
        let none = Details::default();
        let Details { output, messages, attributes, artifacts } = details.as_deref().unwrap_or(&none);
        let values: [&dyn ToJson; 11] =
            [status, elapsed, rerun, start, end, log_line, log_end_line, output, messages, attributes, artifacts];
        write_record(out, ATTEMPT_MEMBERS, &values);
    }
}

impl FromJson for Attempt {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        let Self { status, elapsed, rerun, start, end, log_line, log_end_line, .. } = self;
        let mut details = Details::default();
        let Details { output, messages, attributes, artifacts } = &mut details;
        let mut values: [&mut dyn FromJson; 11] =
            [status, elapsed, rerun, start, end, log_line, log_end_line, output, messages, attributes, artifacts];
        read_record(cursor, ATTEMPT_MEMBERS, &mut values)?;
        self.details = (details != Details::default()).then(|| details.into());
        Ok(())
    }
}

impl ToJson for Test {
    fn write(&self, out: &mut dyn Output) {
        let Self { name, status, flaky, inherited, attempts, .. } = self;
        let (parent, attempts) = (self.parent().unwrap_or_default(), attempts.as_slice());
        let names = "name parent? kind status flaky inherited? attempts ";
        write_record(out, names, &[name, &parent, &self.kind(), status, flaky, inherited, &attempts]);
    }
}

impl FromJson for Test {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        let (mut parent, mut attempts) = (String::new(), Vec::<Attempt>::new());
        read_record(cursor, "name parent attempts ", &mut [&mut self.name, &mut parent, &mut attempts])?;
        if name::is_under(self.name.as_bytes(), parent.as_bytes()) {
            self.parent_length = parent.len() as u32;
        }
        attempts.into_iter().for_each(|attempt| self.attempts.push(attempt));
        Ok(())
    }
}
