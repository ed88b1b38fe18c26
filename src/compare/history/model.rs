//! A history, as its JSON has it. `history.schema.json` and the TypeScript types are generated from these types.

use crate::report::Status;
use serde::Serialize;

pub const SCHEMA_VERSION: u32 = 1;

/// How each test fared over a series of runs. Later releases may add fields without changing `schemaVersion`.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct History {
    /// Tells this JSON from a report's.
    #[cfg_attr(test, schemars(extend("const" = "history")))]
    pub kind: &'static str,
    #[cfg_attr(test, schemars(extend("const" = SCHEMA_VERSION)))]
    pub schema_version: u32,
    /// Oldest first. Everywhere else a run is a position in this list, from 0.
    pub runs: Vec<HistoryRun>,
    /// The flaky ones by failure rate, then the broken, those that ever failed, the slower, and the rest.
    pub tests: Vec<HistoryTest>,
    /// The packages that ever failed outside any test, as by a build error. Their `name` is empty.
    pub packages: Vec<HistoryTest>,
    /// What was skipped or left out, in sentences for people.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct HistoryRun {
    /// Usually that of its file.
    pub name: String,
    #[cfg_attr(test, schemars(with = "String", extend("enum" = ["pass", "fail", "incomplete"])))]
    pub status: Status,
    /// Milliseconds since 1970, where the log has times.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<f64>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct HistoryTest {
    pub package: String,
    pub name: String,
    /// In how many runs it passed or failed.
    pub runs: u32,
    /// In how many runs it failed at least once.
    pub failures: u32,
    /// It passed and failed in one run, or changed between the two three times or more.
    pub flaky: bool,
    /// A letter for each run: `P` passed, `F` failed, `B` both, `S` skipped, `-` not in the run, `?` the log cannot
    /// tell, and `p` not among the failures of a log that lists no passes, which counts as passed.
    pub results: String,
    /// Its subtests account for all that is wrong with it, so a list for people can leave it out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub inherited: bool,
    /// The run from which it has only failed. A flaky test needs three such runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub broken_since: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slower: Option<HistorySlowdown>,
    /// The commonest first. Each run with an `F` or a `B` is in exactly one.
    pub causes: Vec<HistoryCause>,
}

/// Typical seconds in its first passing runs, and in its last.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct HistorySlowdown {
    pub before: f64,
    pub after: f64,
}

/// Failures of one test that say the same, but for addresses, times and the like.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct HistoryCause {
    /// What the first of them said. A line starts with its file and line number where the log has them.
    pub message: String,
    pub runs: Vec<u32>,
    /// Those of its runs in which the words were not exactly `message`.
    pub variants: Vec<HistoryVariant>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct HistoryVariant {
    pub run: u32,
    pub message: String,
}

/// The letters of `results`.
pub mod letter {
    pub const PASSED: u8 = b'P';
    pub const NOT_FAILED: u8 = b'p';
    pub const FAILED: u8 = b'F';
    pub const BOTH: u8 = b'B';
    pub const SKIPPED: u8 = b'S';
    pub const ABSENT: u8 = b'-';
    pub const UNKNOWN: u8 = b'?';
}

#[test]
fn the_history_schema_matches_the_model() {
    crate::report::schema::check::<History>("history");
}
