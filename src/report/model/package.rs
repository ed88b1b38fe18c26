use super::problem::Problem;
use super::{Counts, is_default};
use crate::report::pairs::Pairs;
use crate::report::test_list::TestList;
use crate::verdict::Status;
use serde::{Deserialize, Serialize};

/// One package in one source. `source` and `name` together identify it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Package {
    /// The import path; empty if the log does not give it.
    pub name: String,
    /// The CI job, container or file, where the log has several.
    #[serde(skip_serializing_if = "is_default")]
    pub source: String,
    pub status: Status,
    /// Seconds.
    #[serde(skip_serializing_if = "is_default")]
    pub elapsed: Option<f64>,
    pub cached: bool,
    /// Percent of statements.
    #[serde(skip_serializing_if = "is_default")]
    pub coverage: Option<f64>,
    pub counts: Counts,
    /// It has no test files, or none of its tests was selected.
    #[serde(skip_serializing_if = "is_default")]
    pub no_tests: bool,
    /// It ran without `-v`, so its passing tests are not known.
    #[serde(skip_serializing_if = "is_default")]
    pub failures_only: bool,
    /// It is shared among shards, and only some of them are in this report.
    #[serde(skip_serializing_if = "is_default")]
    pub partial: bool,
    /// The seed of `-shuffle`, as text because it may not fit a number.
    #[serde(skip_serializing_if = "is_default")]
    pub shuffle_seed: String,
    /// How to call go, where the package's name is not enough.
    #[serde(skip_serializing_if = "is_default")]
    pub invocation: Option<Box<Invocation>>,
    /// Milliseconds since 1970, where the log has times.
    #[serde(skip_serializing_if = "is_default")]
    pub start: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub end: Option<f64>,
    /// The file that the line numbers of this package refer to, if files were named.
    #[serde(skip_serializing_if = "is_default")]
    pub log_file: String,
    /// Its first and last line in the log, from 1.
    #[serde(skip_serializing_if = "is_default")]
    pub log_line: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub log_end_line: u32,
    /// What it printed outside any test.
    pub output: String,
    pub problems: Vec<Problem>,
    /// Flat, in order of first appearance, so a parent comes before its subtests.
    #[cfg_attr(test, schemars(with = "Vec<super::test::Test>"))]
    pub tests: TestList,
    pub benchmarks: Vec<Benchmark>,
    /// The `Unit` lines of the benchmark format.
    #[serde(skip_serializing_if = "is_default")]
    pub benchmark_units: Vec<String>,
}

impl Package {
    /// Whether there is nothing to say of it but that it has no tests.
    pub fn is_without_tests(&self) -> bool {
        self.no_tests && !self.status.is_red()
    }
}

/// What a command needs besides a package's name to run its tests in the same way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Invocation {
    /// Go's flags, those of the `GOFLAGS` variable too, each as one word: `-race`, `-tags=e2e`.
    pub flags: Vec<String>,
    /// What to name in place of the package: Go files, or its folder where the log gives no import path.
    pub files: Vec<String>,
    /// What came after the packages for the test binary, as it was typed: `-args`, `-update`.
    pub args: Vec<String>,
}

/// One result line. `-count` and `-cpu` give several of one name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Benchmark {
    /// Without the `-N` for GOMAXPROCS.
    pub name: String,
    pub procs: u32,
    pub iterations: u64,
    /// By unit, such as `ns/op`.
    pub metrics: Pairs<f64>,
    /// The `key: value` lines in force, such as `goos`.
    pub config: Pairs<String>,
}
