//! The status of a package, and the reason for it.

use super::Status;
use crate::go::package_line::{BinaryResult, PackageOutcome};

/// All that one run of a package has shown.
pub struct RunEvidence {
    /// Its last JSON event, or what its text states (see [`super::stated`]).
    pub stated: Option<Status>,
    /// From the go command's `ok` or `FAIL` line.
    pub outcome: Option<PackageOutcome>,
    pub binary_result: Option<BinaryResult>,
    pub never_built: bool,
    pub crash: CrashEvidence,
    pub has_failed_test: bool,
    pub has_race: bool,
    /// A race or a leak was reported after `PASS`.
    pub is_pass_overturned: bool,
    /// One of the package lines in its output, perhaps not the last, says `FAIL`.
    pub has_failing_line: bool,
    /// A test started and never ended.
    pub has_open_test: bool,
    pub last_output: LastOutput,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CrashEvidence {
    None,
    /// A line such as `panic: ...` with no stack, which a test may have printed.
    FirstLine,
    Certain,
}

/// What the binary printed after the testing package last spoke.
#[derive(Clone, Copy)]
pub struct LastOutput {
    pub exit: ExitNotice,
    /// It is more than a failed run always ends with, so the binary may have exited in the middle of its tests.
    pub is_unusual: bool,
}

/// What the go command said of how the binary ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ExitNotice {
    None,
    /// `exit status 2`
    Status,
    /// `signal: killed`
    Killed,
}

/// Why a package has its status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The log says so, and for a failure its failed tests or races say why.
    Stated,
    BuildFailed,
    Crashed,
    Killed,
    /// The binary exited with an error that no failed test explains.
    Exited,
    /// The package passed, but one of its tests has no result.
    ResultMissing,
    /// The log ends before the package does.
    CutShort,
}

/// A failed build fails its package, even one that got no line of its own or whose tests had passed before.
pub const WITH_FAILED_BUILD: Status = Status::Fail;

pub fn of_run(run: &RunEvidence) -> (Status, Reason) {
    match run.stated {
        Some(Status::Pass | Status::Skip) if contradicts_pass(run) => of_red_run(run),
        Some(Status::Skip) if run.has_failed_test => of_red_run(run),
        // With no bare PASS, the test called Exit(0), and Go's word stands.
        Some(Status::Pass) if run.has_open_test && run.binary_result.is_some() => {
            (Status::Incomplete, Reason::ResultMissing)
        }
        Some(status @ (Status::Pass | Status::Skip)) => (status, Reason::Stated),
        _ if run.never_built => (WITH_FAILED_BUILD, Reason::BuildFailed),
        _ => of_red_run(run),
    }
}

/// A last `pass` event tells only how a process exited, or which of `PASS` and `FAIL` the converter saw last. The go
/// command's `ok` is worth more: with it, whatever else looks like a failure was printed by a test or forgiven by TestMain.
fn contradicts_pass(run: &RunEvidence) -> bool {
    let has_failed = run.has_failed_test
        || run.is_pass_overturned
        || run.crash == CrashEvidence::Certain
        || run.binary_result == Some(BinaryResult::Fail)
        || run.last_output.exit != ExitNotice::None;
    run.has_failing_line || (run.outcome.is_none() && has_failed)
}

fn of_red_run(run: &RunEvidence) -> (Status, Reason) {
    let has_exited = run.stated.is_some()
        || run.binary_result == Some(BinaryResult::Fail)
        || run.outcome == Some(PackageOutcome::Failed)
        || run.last_output.exit == ExitNotice::Status;
    let has_failure = run.has_failed_test || run.has_race;
    let has_failed = has_exited || has_failure || run.crash == CrashEvidence::Certain;
    // After a bare FAIL, the binary ran all its tests and ended as usual.
    let left_early =
        run.stated.is_some() && run.last_output.is_unusual && run.binary_result != Some(BinaryResult::Fail);
    let reason = match run.last_output.exit {
        _ if run.crash != CrashEvidence::None => Reason::Crashed,
        ExitNotice::Killed if has_exited || run.binary_result.is_none() => Reason::Killed,
        _ if !has_exited && run.has_open_test && run.outcome == Some(PackageOutcome::Passed) => Reason::ResultMissing,
        _ if !has_exited => Reason::CutShort,
        _ if run.has_open_test || !has_failure || left_early => Reason::Exited,
        _ => Reason::Stated,
    };
    (if has_failed { Status::Fail } else { Status::Incomplete }, reason)
}

/// The status after one more run. Nothing erases a failure but a rerun that has cleared every red test of a package with
/// no other problem, which `is_all_cleared` tells.
pub fn of_runs(so_far: Status, latest: Status, is_rerun: bool, is_all_cleared: impl FnOnce() -> bool) -> Status {
    if is_rerun && latest == Status::Pass && is_all_cleared() { Status::Pass } else { so_far.worse(latest) }
}
