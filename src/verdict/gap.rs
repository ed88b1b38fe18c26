//! Reasons not to pass that no package shows.

use super::Status;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// The CI system says that it dropped output.
    OutputClipped,
    /// The log ends in the middle of a JSON event.
    EventCutOff,
    /// A package's `fail` event is too damaged to read.
    FailureDamaged,
    /// A step that ran tests was stopped, or failed before it gave any result.
    StepUnfinished,
    /// One of several inputs or jobs has no results.
    NoResults,
    /// Reading stopped at a limit, at damage in an archive, or because the user interrupted it.
    ReadingStopped,
    /// The command exited with an error, and none of its packages is red.
    CommandFailed,
}

impl Gap {
    pub fn status(self) -> Status {
        match self {
            Self::FailureDamaged | Self::CommandFailed => Status::Fail,
            Self::OutputClipped | Self::EventCutOff | Self::StepUnfinished | Self::NoResults | Self::ReadingStopped => {
                Status::Incomplete
            }
        }
    }

    /// Whether it counts only beside some package. Input with no results at all is `Empty`, which is not green either.
    pub fn needs_other_results(self) -> bool {
        matches!(self, Self::StepUnfinished | Self::NoResults)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepEnding {
    /// With exit status 0, or with no word on it.
    Quiet,
    Failed,
    /// It was cancelled, timed out or killed.
    Stopped,
}

/// What one step of a CI job has shown.
pub struct StepEvidence {
    pub ending: StepEnding,
    pub has_results: bool,
    /// Its script runs Go's tests, or the go command's complaint was the last thing in it.
    pub runs_tests: bool,
    /// Its job does not pass as it is.
    pub is_red: bool,
}

#[derive(PartialEq, Eq)]
pub enum StepFinding {
    Nothing,
    /// Something after the tests failed, as a linter might. The reader is told, and the report still passes.
    FailedAfterTests,
    Gap(Gap),
}

pub fn of_step(step: &StepEvidence) -> StepFinding {
    match step.ending {
        StepEnding::Quiet => StepFinding::Nothing,
        _ if step.is_red => StepFinding::Nothing,
        StepEnding::Failed if step.has_results => StepFinding::FailedAfterTests,
        _ if step.has_results || step.runs_tests => StepFinding::Gap(Gap::StepUnfinished),
        _ => StepFinding::Nothing,
    }
}

/// The gap that a command leaves if none of its packages accounts for how it ended. `packages` are their statuses.
pub fn of_command(has_failed: bool, was_interrupted: bool, packages: &[Status]) -> Option<Gap> {
    if was_interrupted && !packages.contains(&Status::Incomplete) {
        Some(Gap::ReadingStopped)
    } else {
        (has_failed && !packages.iter().any(|status| status.is_red())).then_some(Gap::CommandFailed)
    }
}
