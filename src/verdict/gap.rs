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
    /// Something outside any test says that testing failed, and no red package explains it.
    SignOfFailure,
    /// A program that prints results never got to its last line.
    PrinterUnfinished,
    /// One of several inputs or jobs has no results.
    NoResults,
    /// Reading stopped at a limit, at damage in an archive, or because the user interrupted it.
    ReadingStopped,
    /// The command exited with an error, and none of its packages is red.
    CommandFailed,
    /// A shard is not among those that were merged.
    ShardMissing,
    /// A shard was merged twice, perhaps in place of another.
    ShardDoubled,
    /// A shard is from another split, so some tests may be in none.
    ShardForeign,
}

impl Gap {
    pub fn status(self) -> Status {
        match self {
            Self::FailureDamaged | Self::SignOfFailure | Self::CommandFailed => Status::Fail,
            Self::OutputClipped
            | Self::EventCutOff
            | Self::PrinterUnfinished
            | Self::StepUnfinished
            | Self::NoResults
            | Self::ReadingStopped => Status::Incomplete,
            Self::ShardMissing | Self::ShardDoubled | Self::ShardForeign => Status::Incomplete,
        }
    }

    /// Whether it counts only beside some package. Input with no results at all is `Empty`, which is not green either.
    pub fn needs_other_results(self) -> bool {
        matches!(self, Self::StepUnfinished | Self::SignOfFailure | Self::NoResults)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepEnding {
    /// The log ends first.
    Unseen,
    /// With exit status 0, or with no word on it.
    Quiet,
    Failed,
    /// It was cancelled, timed out or killed.
    Stopped,
}

/// What a command, a step or a job says that it does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    #[default]
    Unknown,
    /// It lints, writes docs, uploads or the like.
    OtherWork,
    Tests,
}

impl Purpose {
    /// This one if it is known, and otherwise `other`.
    pub fn or(self, other: Self) -> Self {
        if self == Self::Unknown { other } else { self }
    }
}

/// The gravest sign of failure outside any test.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SignEvidence {
    None,
    /// The go command complained.
    GoError,
    /// Some runner gave failing totals, hit its time limit, or said that its task for tests failed.
    TestsFailed,
}

/// What one step of a CI job has shown. A log with no steps is one step.
pub struct StepEvidence {
    pub ending: StepEnding,
    pub purpose: Purpose,
    pub job_purpose: Purpose,
    pub has_results: bool,
    /// In this step or an earlier one.
    pub job_has_results: bool,
    pub sign: SignEvidence,
    /// A linter or the like failed after the last results.
    pub other_work_failed: bool,
}

#[derive(PartialEq, Eq)]
pub enum StepFinding {
    Nothing,
    /// The reader is told, and the report may still pass.
    OtherWorkFailed,
    /// A step got over an error of the go command, perhaps by trying again. It counts if no results follow.
    SetUpError,
    /// It counts unless the job has a red package, which explains it.
    Gap(Gap),
}

/// Green needs proof: whatever says that testing failed is believed, unless its step is known to do something else.
pub fn of_step(step: &StepEvidence) -> StepFinding {
    let is_other_work = !step.has_results && step.purpose.or(step.job_purpose) == Purpose::OtherWork;
    // A job for tests that has no results never got to them, whichever step stopped it.
    let should_test = step.purpose == Purpose::Tests
        || (step.job_purpose == Purpose::Tests && (step.purpose == Purpose::Unknown || !step.job_has_results));
    let has_ended_badly = matches!(step.ending, StepEnding::Failed | StepEnding::Stopped);
    let is_set_up = !is_other_work && !step.job_has_results && step.purpose != Purpose::Tests;
    match (step.sign, step.ending) {
        (SignEvidence::GoError, StepEnding::Quiet) if is_set_up => StepFinding::SetUpError,
        (SignEvidence::GoError, _) if !is_other_work && !step.job_has_results => StepFinding::Gap(Gap::NoResults),
        (SignEvidence::GoError | SignEvidence::TestsFailed, _) if !is_other_work => {
            StepFinding::Gap(Gap::SignOfFailure)
        }
        _ if !has_ended_badly => StepFinding::Nothing,
        (_, StepEnding::Stopped) if step.has_results || should_test => StepFinding::Gap(Gap::StepUnfinished),
        _ if !should_test || (step.other_work_failed && step.job_has_results) => StepFinding::OtherWorkFailed,
        _ if step.job_has_results => StepFinding::Gap(Gap::SignOfFailure),
        _ => StepFinding::Gap(Gap::StepUnfinished),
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
