//! What another program's account of a test run states. `read/dialects` has the programs.

use super::{Gap, Status};

/// What the program's last line says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Passed,
    Failed,
    /// It never came.
    Missing,
}

/// `stated` is the program's word on the package, and `has_red_test` beats it. With `None`, the package never ends.
pub fn of_package(stated: Option<Status>, has_red_test: bool, ending: Ending) -> Option<Status> {
    match stated {
        Some(Status::Incomplete) => None,
        None if ending == Ending::Missing => None,
        _ if has_red_test => Some(Status::Fail),
        // A run that was finished would have named it among the failures.
        None => Some(Status::Pass),
        stated => stated,
    }
}

/// The gap that a run leaves if no package accounts for its ending.
pub fn of_ending(ending: Ending, has_red_package: bool) -> Option<Gap> {
    match ending {
        Ending::Failed if !has_red_package => Some(Gap::CommandFailed),
        Ending::Missing if !has_red_package => Some(Gap::PrinterUnfinished),
        _ => None,
    }
}

/// What gotestsum has shown by its last `DONE` line.
pub struct GotestsumEvidence {
    /// As that line counts them, over all runs.
    pub failures: u64,
    pub listed_failures: u64,
    /// The go command wrote more than warnings to standard error.
    pub has_errors: bool,
    /// Failed tests were run again, and the last such run has results and no failure.
    pub has_clean_rerun: bool,
}

pub fn of_gotestsum(run: &GotestsumEvidence) -> Ending {
    let is_cleared = run.has_clean_rerun && run.listed_failures == run.failures;
    if run.has_errors || (run.failures > 0 && !is_cleared) { Ending::Failed } else { Ending::Passed }
}

/// What one suite of the ginkgo command has shown.
pub struct SuiteEvidence {
    /// From its `SUCCESS!` or `FAIL!`.
    pub totals: Ending,
    /// Go's own lines, a crash or a race say that the test binary failed.
    pub has_failed: bool,
    /// The binary said `PASS`, or ran in parallel, where that is not shown.
    pub has_exited: bool,
    /// The command went on to something else.
    pub is_followed: bool,
}

pub fn of_suite(suite: &SuiteEvidence) -> Option<Status> {
    match suite.totals {
        _ if suite.has_failed => Some(Status::Fail),
        Ending::Failed => Some(Status::Fail),
        Ending::Missing => suite.is_followed.then_some(Status::Fail),
        Ending::Passed => (suite.has_exited || suite.is_followed).then_some(Status::Pass),
    }
}
