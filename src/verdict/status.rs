use serde::{Deserialize, Serialize};

/// How a package, a test or an attempt ended. `incomplete` means that it started and its end is not in the log.
// Only a report is ever `Empty`, and a report is never `Skip`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Pass,
    Fail,
    Skip,
    #[default]
    Incomplete,
    #[cfg_attr(test, schemars(skip))]
    Empty,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Skip => "skip",
            Self::Incomplete => "incomplete",
            Self::Empty => "empty",
        }
    }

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
