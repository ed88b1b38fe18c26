use super::is_default;
use crate::verdict::Status;
use serde::{Deserialize, Serialize};

/// What differs from the baseline, other than failures: those have `sinceBaseline`. A list stops at 10,000 entries.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Comparison {
    /// That of the baseline's own report.
    #[cfg_attr(test, schemars(with = "String", extend("enum" = ["pass", "fail", "incomplete", "empty"])))]
    pub status: Status,
    /// What failed there and does not now.
    pub fixed: Vec<Difference>,
    /// What ran there and did not now. The tests of a package that is gone are not listed, nor the subtests of a test.
    pub gone: Vec<Difference>,
    /// What ran there and is skipped now.
    pub skipped: Vec<Difference>,
    /// Tests that take twice as long and half a second more, in seconds, with the largest loss first.
    pub slower: Vec<Difference>,
    /// Packages whose coverage has changed, in percent, with the largest loss first.
    pub coverage: Vec<Difference>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Difference {
    pub package: String,
    /// The test, unless it is about the whole package.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub before: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub after: Option<f64>,
}

/// A test's status in the baseline. It is `unknown` where that log cannot tell, as without `-v` or after a crash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum BaselineStatus {
    Pass,
    Fail,
    Skip,
    Incomplete,
    Absent,
    Unknown,
}

/// A failure is `new` if the baseline shows that it did not happen there. If it did, its cause has `changed` or is
/// the `same`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum SinceBaseline {
    New,
    Changed,
    Same,
}

impl Comparison {
    pub const LONGEST_LIST: usize = 10_000;

    pub fn lists_mut(&mut self) -> [&mut Vec<Difference>; 5] {
        [&mut self.fixed, &mut self.gone, &mut self.skipped, &mut self.slower, &mut self.coverage]
    }

    /// Takes in that of another part of the run.
    pub fn append(&mut self, mut other: Self) {
        for (list, more) in self.lists_mut().into_iter().zip(other.lists_mut()) {
            list.append(more);
            list.truncate(Self::LONGEST_LIST);
        }
    }
}
