use super::code::Code;
use super::comparison::{BaselineStatus, SinceBaseline};
use super::is_default;
use crate::go::name;
use crate::report::pairs::Pairs;
use crate::verdict::Status;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Test {
    /// In full, such as `TestAdd/empty_cart`. Unique in its package.
    pub name: String,
    /// The longest prefix of the name that really ran.
    #[serde(skip_serializing_if = "is_default")]
    pub parent: String,
    pub kind: TestKind,
    /// Set on a framework's own test, which Go does not know of. It is `ginkgo` or `gocheck` today.
    #[serde(skip_serializing_if = "is_default", deserialize_with = "known_framework")]
    #[cfg_attr(test, schemars(with = "Option<String>"))]
    pub framework: Option<Framework>,
    /// The regular expression that selects it, for `-ginkgo.focus` or `-check.f`. A `BeforeSuite` has none.
    #[serde(skip_serializing_if = "is_default")]
    pub focus: String,
    /// The worst of its attempts. Only a passing attempt that is marked `rerun` clears a failure.
    pub status: Status,
    /// It both passed and failed.
    pub flaky: bool,
    /// It is red or flaky only because a subtest is.
    #[serde(skip_serializing_if = "is_default")]
    pub inherited: bool,
    /// Present if the run was set against a baseline.
    #[serde(skip_serializing_if = "is_default")]
    pub baseline: Option<BaselineStatus>,
    /// For a test that failed by its own doing. Left out if there is no baseline, or it cannot tell.
    #[serde(skip_serializing_if = "is_default")]
    pub since_baseline: Option<SinceBaseline>,
    /// One for each time that it ran.
    pub attempts: Vec<Attempt>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, schemars(inline))]
pub enum TestKind {
    #[default]
    Test,
    Example,
    Fuzz,
    Benchmark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Framework {
    Ginkgo,
    Gocheck,
}

impl Framework {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "ginkgo" => Some(Self::Ginkgo),
            "gocheck" => Some(Self::Gocheck),
            _ => None,
        }
    }
}

/// A later release may know more frameworks, and its reports must still open.
fn known_framework<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Option<Framework>, D::Error> {
    Ok(Framework::named(&String::deserialize(deserializer)?))
}

/// A framework's own count of its tests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct SpecCounts {
    pub passed: u32,
    pub failed: u32,
    /// Also those that a filter or an earlier failure kept from running.
    pub skipped: u32,
    pub pending: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Attempt {
    pub status: Status,
    /// Seconds.
    #[serde(skip_serializing_if = "is_default")]
    pub elapsed: Option<f64>,
    /// It is a retry after a failure, by `gotestlog run --rerun`, another runner or a framework.
    #[serde(skip_serializing_if = "is_default")]
    pub rerun: bool,
    /// Milliseconds since 1970, where the log has times. A parallel test waits for part of this span.
    #[serde(skip_serializing_if = "is_default")]
    pub start: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub end: Option<f64>,
    /// The lines of its start and of its result in the log, from 1.
    #[serde(skip_serializing_if = "is_default")]
    pub log_line: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub log_end_line: u32,
    /// What it printed and logged, with colours. Empty for passed and skipped attempts unless `keep` is `all`.
    pub output: String,
    /// Why it failed or was skipped.
    pub messages: Vec<Message>,
    /// For a test that ran a Ginkgo or gocheck suite.
    #[serde(skip_serializing_if = "is_default")]
    pub specs: Option<Box<SpecCounts>>,
    /// From `t.Attr`.
    #[serde(skip_serializing_if = "is_default")]
    pub attributes: Pairs<String>,
    /// The folder from `t.ArtifactDir`.
    #[serde(skip_serializing_if = "is_default")]
    pub artifacts: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Message {
    pub text: String,
    /// Usually a base name, as Go printed it, but it may be a path. `sourcePaths` finds it in a repository.
    #[serde(skip_serializing_if = "is_default")]
    pub file: String,
    #[serde(skip_serializing_if = "is_default")]
    pub line: u32,
    /// The code there, if the report was made with the checkout at hand.
    #[serde(skip_serializing_if = "is_default")]
    pub code: Option<Box<Code>>,
    /// The two sides of an example's or an assertion library's comparison.
    #[serde(skip_serializing_if = "is_default")]
    pub got: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub want: Option<String>,
}

impl TestKind {
    pub fn of(test: &[u8]) -> Self {
        match test {
            [b'T', ..] => Self::Test,
            _ if name::is_benchmark(test) => Self::Benchmark,
            _ if name::is_example(test) => Self::Example,
            _ if name::is_fuzz(test) => Self::Fuzz,
            _ => Self::Test,
        }
    }
}

impl Test {
    pub fn parent(&self) -> Option<&str> {
        Some(&*self.parent).filter(|parent| !parent.is_empty())
    }

    /// Whether it is red by its own doing.
    pub fn is_culprit(&self) -> bool {
        self.status.is_red() && !self.inherited
    }

    /// Whether its last attempt started and never ended.
    pub fn is_open(&self) -> bool {
        self.attempts.last().is_some_and(|attempt| attempt.status == Status::Incomplete)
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
        self.attempts.iter().filter_map(|attempt| attempt.elapsed).fold(0.0, f64::max)
    }
}

impl Attempt {
    /// Whether the testing package failed it for a race.
    pub fn has_race_remark(&self) -> bool {
        self.messages.iter().any(|message| crate::go::crash::is_race_remark(&message.text))
    }
}
