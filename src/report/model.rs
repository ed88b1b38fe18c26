//! The report. `wire.rs` has its JSON.

use super::values::{Number, Pairs};
use crate::line::name;
use smallvec::SmallVec;

pub const SCHEMA_VERSION: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    pub schema_version: u32,
    pub status: Status,
    pub counts: Counts,
    pub packages: Vec<Package>,
    pub notes: Vec<String>,
    /// The end of the input, when it held no results.
    pub output: String,
}

/// Only a report is ever `Empty`, and a report is never `Skip`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    Pass,
    Fail,
    Skip,
    #[default]
    Incomplete,
    Empty,
}

impl Status {
    pub fn is_red(self) -> bool {
        matches!(self, Self::Fail | Self::Incomplete)
    }

    /// The status of two runs taken together: nothing erases a failure.
    pub fn worse(self, other: Self) -> Self {
        let rank = |status| match status {
            Self::Empty => 0,
            Self::Skip => 1,
            Self::Pass => 2,
            Self::Incomplete => 3,
            Self::Fail => 4,
        };
        if rank(other) > rank(self) { other } else { self }
    }
}

/// Tests and subtests. One that is red or flaky only through its subtests is not counted again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub total: u32,
    pub passed: u32,
    pub failed: u32,
    pub skipped: u32,
    pub incomplete: u32,
    pub flaky: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Package {
    pub name: String,
    pub source: String,
    pub status: Status,
    pub elapsed: Number,
    pub cached: bool,
    /// Percent of statements.
    pub coverage: Number,
    pub counts: Counts,
    pub no_tests: bool,
    /// It ran without `-v`, so its passing tests are not known.
    pub failures_only: bool,
    pub shuffle_seed: String,
    pub start: Number,
    pub end: Number,
    /// The file that the line numbers refer to, when several were read.
    pub log_file: String,
    pub log_line: u32,
    pub log_end_line: u32,
    pub output: String,
    pub problems: Vec<Problem>,
    pub tests: Vec<Test>,
    pub benchmarks: Vec<Benchmark>,
    /// The `Unit` lines of the benchmark format.
    pub benchmark_units: Vec<String>,
}

/// There can be millions of these, hence the boxes and the inline first attempt.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Test {
    pub name: Box<str>,
    /// The parent's name is this many bytes of `name`; 0 for a top-level test.
    pub parent_length: u32,
    pub status: Status,
    pub flaky: bool,
    /// It is red or flaky only because a subtest is.
    pub inherited: bool,
    pub attempts: SmallVec<[Attempt; 1]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestKind {
    Test,
    Example,
    Fuzz,
    Benchmark,
}

impl Test {
    pub fn parent(&self) -> Option<&str> {
        self.name.get(..self.parent_length as usize).filter(|parent| !parent.is_empty())
    }

    pub fn kind(&self) -> TestKind {
        match self.name.as_bytes() {
            test if name::is_benchmark(test) => TestKind::Benchmark,
            test if name::is_example(test) => TestKind::Example,
            test if name::is_fuzz(test) => TestKind::Fuzz,
            _ => TestKind::Test,
        }
    }

    /// Whether it is red by its own doing.
    pub fn is_culprit(&self) -> bool {
        self.status.is_red() && !self.inherited
    }

    /// The attempt that explains the test best: its first failure, or else its last attempt.
    pub fn telling_attempt(&self) -> Option<&Attempt> {
        if let [only] = self.attempts.as_slice() {
            return Some(only);
        }
        let with = |status| self.attempts.iter().find(|attempt| attempt.status == status);
        with(Status::Fail).or_else(|| with(Status::Incomplete)).or(self.attempts.last())
    }

    /// Seconds, of the slowest attempt.
    pub fn elapsed(&self) -> f64 {
        self.attempts.iter().filter_map(|attempt| attempt.elapsed.get()).fold(0.0, f64::max)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attempt {
    pub status: Status,
    pub elapsed: Number,
    /// It was made by `gotestlog run --rerun`.
    pub rerun: bool,
    pub start: Number,
    pub end: Number,
    pub log_line: u32,
    pub log_end_line: u32,
    /// Most attempts have none, and a large report pays for every fresh page of memory that it touches.
    pub details: Option<Box<Details>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Details {
    pub output: Box<str>,
    pub messages: Box<[Message]>,
    pub attributes: Pairs<String>,
    pub artifacts: Box<str>,
}

impl Attempt {
    pub fn details_mut(&mut self) -> &mut Details {
        self.details.get_or_insert_default()
    }

    pub fn output(&self) -> &str {
        self.details.as_ref().map_or("", |details| &details.output)
    }

    pub fn messages(&self) -> &[Message] {
        self.details.as_ref().map_or(&[], |details| &details.messages)
    }

    /// Whether the testing package failed it for a race.
    pub fn has_race_remark(&self) -> bool {
        self.messages().iter().any(|message| message.text.starts_with("race detected during"))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Message {
    pub text: String,
    pub file: String,
    pub line: u32,
    pub got: Option<String>,
    pub want: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProblemKind {
    Build,
    Vet,
    Setup,
    Panic,
    Fatal,
    Timeout,
    Race,
    Killed,
    #[default]
    Exit,
    Truncated,
}

impl ProblemKind {
    pub fn is_build(self) -> bool {
        matches!(self, Self::Build | Self::Vet | Self::Setup)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub message: String,
    pub test: String,
    pub file: String,
    pub line: u32,
    pub column: u32,
    /// The package whose build failed, which may be a dependency.
    pub import_path: String,
    pub log_line: u32,
    /// The text as printed.
    pub output: String,
    /// For a crash the goroutine to blame; for a race both accesses, then where their goroutines began.
    pub stacks: Vec<Stack>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stack {
    pub title: String,
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    pub function: String,
    pub file: String,
    pub line: u32,
    /// It is in the user's own code, not in Go's or a dependency's.
    pub user: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Benchmark {
    pub name: String,
    pub procs: u32,
    pub iterations: u64,
    pub metrics: Pairs<f64>,
    pub config: Pairs<String>,
}
