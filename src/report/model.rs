//! The report, as `report.schema.json` describes it. Stored reports are read back into these types.

use super::values::{Number, Pairs, is_default};
use crate::line::name;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

pub const SCHEMA_VERSION: u32 = 1;

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    pub schema_version: u32,
    pub status: Status,
    #[serde(skip_deserializing)]
    pub counts: Counts,
    pub packages: Vec<Package>,
    #[serde(default)]
    pub notes: Vec<String>,
    /// The end of the input, when it held no results.
    #[serde(default, skip_serializing_if = "is_default")]
    pub output: String,
}

/// Only a report is ever `Empty`, and a report is never `Skip`.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Counts {
    pub total: u32,
    pub passed: u32,
    pub failed: u32,
    pub skipped: u32,
    pub incomplete: u32,
    pub flaky: u32,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Package {
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub source: String,
    pub status: Status,
    #[serde(skip_serializing_if = "is_default")]
    pub elapsed: Number,
    pub cached: bool,
    /// Percent of statements.
    #[serde(skip_serializing_if = "is_default")]
    pub coverage: Number,
    #[serde(skip_deserializing)]
    pub counts: Counts,
    #[serde(skip_serializing_if = "is_default")]
    pub no_tests: bool,
    /// It ran without `-v`, so its passing tests are not known.
    #[serde(skip_serializing_if = "is_default")]
    pub failures_only: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub shuffle_seed: String,
    #[serde(skip_serializing_if = "is_default")]
    pub start: Number,
    #[serde(skip_serializing_if = "is_default")]
    pub end: Number,
    /// The file that the line numbers refer to, when several were read.
    #[serde(skip_serializing_if = "is_default")]
    pub log_file: String,
    #[serde(skip_serializing_if = "is_default")]
    pub log_line: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub log_end_line: u32,
    pub output: String,
    pub problems: Vec<Problem>,
    pub tests: Vec<Test>,
    pub benchmarks: Vec<Benchmark>,
    /// The `Unit` lines of the benchmark format.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub benchmark_units: Vec<String>,
}

/// There can be millions of these, hence the boxes and the inline first attempt.
#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(from = "StoredTest")]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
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
        let with = |status| self.attempts.iter().find(|attempt| attempt.status == status);
        with(Status::Fail).or_else(|| with(Status::Incomplete)).or(self.attempts.last())
    }

    /// Seconds, of the slowest attempt.
    pub fn elapsed(&self) -> f64 {
        self.attempts.iter().filter_map(|attempt| attempt.elapsed.get()).fold(0.0, f64::max)
    }
}

/// What is stored of a test and not worked out again from its attempts.
#[derive(Deserialize)]
struct StoredTest {
    name: Box<str>,
    #[serde(default)]
    parent: Option<String>,
    attempts: Vec<Attempt>,
}

impl From<StoredTest> for Test {
    fn from(stored: StoredTest) -> Self {
        let parent = stored.parent.filter(|parent| name::is_under(stored.name.as_bytes(), parent.as_bytes()));
        let parent_length = parent.map_or(0, |parent| parent.len() as u32);
        Self { name: stored.name, parent_length, attempts: stored.attempts.into_iter().collect(), ..Self::default() }
    }
}

#[derive(Serialize)]
struct WrittenTest<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<&'a str>,
    kind: TestKind,
    status: Status,
    flaky: bool,
    #[serde(skip_serializing_if = "is_default")]
    inherited: bool,
    attempts: &'a [Attempt],
}

impl Serialize for Test {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { ref name, status, flaky, inherited, ref attempts, .. } = *self;
        WrittenTest { name, parent: self.parent(), kind: self.kind(), status, flaky, inherited, attempts }
            .serialize(serializer)
    }
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Attempt {
    pub status: Status,
    #[serde(skip_serializing_if = "is_default")]
    pub elapsed: Number,
    /// It was made by `gotestlog run --rerun`.
    #[serde(skip_serializing_if = "is_default")]
    pub rerun: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub start: Number,
    #[serde(skip_serializing_if = "is_default")]
    pub end: Number,
    #[serde(skip_serializing_if = "is_default")]
    pub log_line: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub log_end_line: u32,
    pub output: Box<str>,
    pub messages: Box<[Message]>,
    #[serde(skip_serializing_if = "Pairs::is_empty")]
    pub attributes: Pairs<String>,
    #[serde(skip_serializing_if = "str::is_empty")]
    pub artifacts: Box<str>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Message {
    pub text: String,
    #[serde(skip_serializing_if = "is_default")]
    pub file: String,
    #[serde(skip_serializing_if = "is_default")]
    pub line: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub got: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub want: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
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

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Problem {
    pub kind: ProblemKind,
    pub message: String,
    #[serde(skip_serializing_if = "is_default")]
    pub test: String,
    #[serde(skip_serializing_if = "is_default")]
    pub file: String,
    #[serde(skip_serializing_if = "is_default")]
    pub line: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub column: u32,
    /// The package whose build failed, which may be a dependency.
    #[serde(skip_serializing_if = "is_default")]
    pub import_path: String,
    #[serde(skip_serializing_if = "is_default")]
    pub log_line: u32,
    /// The text as printed.
    #[serde(skip_serializing_if = "is_default")]
    pub output: String,
    /// For a crash the goroutine to blame; for a race both accesses, then where their goroutines began.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stacks: Vec<Stack>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Stack {
    pub title: String,
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Frame {
    pub function: String,
    pub file: String,
    pub line: u32,
    /// It is in the user's own code, not in Go's or a dependency's.
    pub user: bool,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Benchmark {
    pub name: String,
    pub procs: u32,
    pub iterations: u64,
    pub metrics: Pairs<f64>,
    pub config: Pairs<String>,
}
