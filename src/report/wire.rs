//! The report's JSON, as `report.schema.json` describes it. Whatever follows from the attempts is written, and
//! worked out again when a report is read.

use super::model::{
    Attempt, Benchmark, Counts, Frame, Message, Package, Problem, ProblemKind, Report, Stack, Status, Test, TestKind,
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
record!(Attempt {
    status: "status",
    elapsed: "elapsed?",
    rerun: "rerun?",
    start: "start?",
    end: "end?",
    log_line: "logLine?",
    log_end_line: "logEndLine?",
    output: "output",
    messages: "messages",
    attributes: "attributes?",
    artifacts: "artifacts?",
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
