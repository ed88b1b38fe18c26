//! The status of a test.

use super::Status;

#[derive(Clone, Copy)]
pub struct AttemptResult {
    pub status: Status,
    /// It was made by `gotestlog run --rerun`.
    pub is_rerun: bool,
}

/// The worst of the attempts, unless reruns have cleared the failures.
pub fn of_attempts(attempts: impl DoubleEndedIterator<Item = AttemptResult> + Clone) -> Status {
    let reruns = attempts.clone().filter(|attempt| attempt.is_rerun).count();
    let first_run = attempts.clone().count() - reruns;
    let passes =
        attempts.clone().rev().take_while(|attempt| attempt.is_rerun && attempt.status == Status::Pass).count();
    // Under -count or -cpu each run makes several attempts, and all those of the last must pass.
    let is_cleared = passes > 0 && passes >= reruns.min(first_run);
    let statuses = attempts.map(|attempt| attempt.status);
    if reruns + first_run == 0 {
        Status::Incomplete
    } else if is_cleared && statuses.clone().all(|status| status != Status::Incomplete) {
        Status::Pass
    } else {
        statuses.fold(Status::Skip, Status::worse)
    }
}
