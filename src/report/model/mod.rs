//! The report, as its JSON has it.
//!
//! `report.schema.json` and the TypeScript types are generated from these types and their doc comments; see
//! `docs/development.md`. A field may be added, but none changed or removed, and no enum may gain a value.

pub mod code;
pub mod comparison;
pub mod package;
pub mod problem;
pub mod test;

use crate::verdict::Status;
use crate::verdict::shards::Shard;
use package::Package;
use serde::{Deserialize, Serialize};

pub const SCHEMA_VERSION: u32 = 1;

/// An optional field is left out while it has its default.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// What a log says about a run. Later releases may add fields without changing `schemaVersion`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Report {
    #[cfg_attr(test, schemars(extend("const" = SCHEMA_VERSION)))]
    pub schema_version: u32,
    /// `empty` means that the input held no Go test results. Only `pass` is green.
    #[cfg_attr(test, schemars(with = "String", extend("enum" = ["pass", "fail", "incomplete", "empty"])))]
    pub status: Status,
    pub counts: Counts,
    pub packages: Vec<Package>,
    /// What was noticed while reading, in sentences for people.
    pub notes: Vec<String>,
    /// The end of the input, when it held no results.
    #[serde(skip_serializing_if = "is_default")]
    pub output: String,
    /// The shard that `gotestlog run --shard` ran. A merged report lists its shards only if they are not one whole run.
    #[serde(skip_serializing_if = "is_default")]
    pub shards: Vec<Shard>,
    /// Present if the run was set against a baseline.
    #[serde(skip_serializing_if = "is_default")]
    pub baseline: Option<comparison::Comparison>,
}

/// Tests and subtests. A parent that is red or flaky only through its subtests is not counted again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Counts {
    /// The sum of the next four.
    pub total: u32,
    pub passed: u32,
    pub failed: u32,
    pub skipped: u32,
    pub incomplete: u32,
    /// Those that both passed and failed. They are also in `passed` or `failed`.
    pub flaky: u32,
}

/// The state of a run, for a line of progress. It is no part of a report's JSON.
#[derive(Default)]
pub struct Progress {
    pub packages: usize,
    pub counts: Counts,
    /// Some of the innermost tests that have started and not ended.
    pub running: Vec<String>,
}

/// News for someone who waits for a run. It is no part of a report's JSON.
#[derive(Clone)]
pub enum Notice {
    /// The test has only the attempt that has ended. `package` is empty until the log names it.
    TestEnded { package: String, test: test::Test },
    /// The package is without its tests.
    PackageEnded { package: Box<Package>, is_rerun: bool },
    /// `test` is empty if the time has passed outside any test.
    Slow { package: String, test: String, seconds: f64 },
}
