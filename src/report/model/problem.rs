use super::code::Code;
use super::comparison::SinceBaseline;
use super::is_default;
use crate::go::stack::Stack;
use serde::{Deserialize, Serialize};

/// A reason for a red package other than a failed test.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Problem {
    pub kind: ProblemKind,
    pub message: String,
    /// The test to blame. Without `-v` it may be missing from `tests`.
    #[serde(skip_serializing_if = "is_default")]
    pub test: String,
    /// For a crash or a race, the first stack frame in the user's own code.
    #[serde(skip_serializing_if = "is_default")]
    pub file: String,
    #[serde(skip_serializing_if = "is_default")]
    pub line: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub column: u32,
    /// The code there, if the report was made with the checkout at hand.
    #[serde(skip_serializing_if = "is_default")]
    pub code: Option<Box<Code>>,
    /// The package whose build failed, which may be a dependency. `file` belongs to it.
    #[serde(skip_serializing_if = "is_default")]
    pub import_path: String,
    #[serde(skip_serializing_if = "is_default")]
    pub log_line: u32,
    /// A crash or a race as it was printed.
    #[serde(skip_serializing_if = "is_default")]
    pub output: String,
    /// For a crash, the goroutine to blame. For a race, both accesses, then where their goroutines began.
    #[serde(skip_serializing_if = "is_default")]
    pub stacks: Vec<Stack>,
    /// Left out if there is no baseline, or it cannot tell.
    #[serde(skip_serializing_if = "is_default")]
    pub since_baseline: Option<SinceBaseline>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, schemars(inline))]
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

    pub fn name(self) -> &'static str {
        match self {
            Self::Build => "build",
            Self::Vet => "vet",
            Self::Setup => "setup",
            Self::Panic => "panic",
            Self::Fatal => "fatal",
            Self::Timeout => "timeout",
            Self::Race => "race",
            Self::Killed => "killed",
            Self::Exit => "exit",
            Self::Truncated => "truncated",
        }
    }
}
