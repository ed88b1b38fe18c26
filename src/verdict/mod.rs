//! The only place that decides pass, fail, incomplete or empty. Readers and the builder gather evidence and ask here.
//!
//! | Question                                              | Answered by                             |
//! |-------------------------------------------------------|-----------------------------------------|
//! | Did a test pass, given all its attempts?              | [`test::of_attempts`]                   |
//! | What does text state about a package?                 | [`stated`]                              |
//! | And what does another printer, such as gotestsum?     | [`printed`]                             |
//! | Given that and all else in its run, did it pass? Why? | [`package::of_run`]                     |
//! | And given several runs of it?                         | [`package::of_runs`]                    |
//! | Is something missing that no package shows?           | [`Gap`], [`gap::of_step`]               |
//! | Do these shards make up one run?                      | [`shards::gaps`]                        |
//! | Did the whole report pass?                            | [`of_report`]                           |
//!
//! Where evidence conflicts, red wins: a false green is the worst mistake, and a lost failure the next.

pub mod gap;
pub mod package;
pub mod printed;
pub mod shards;
pub mod stated;
mod status;
pub mod test;

pub use gap::Gap;
pub use status::Status;

/// The worst of the packages, the gaps, and the stored reports that were taken in. With none of them it is `Empty`.
pub fn of_report(packages: impl Iterator<Item = Status>, gaps: &[Gap], stored_reports: &[Status]) -> Status {
    // A package without tests passes. A stored report's own green counts for nothing; only its packages do.
    let packages = packages.map(|status| if status == Status::Skip { Status::Pass } else { status });
    let stored_reports = stored_reports.iter().copied().filter(|status| status.is_red());
    packages.chain(gaps.iter().map(|gap| gap.status())).chain(stored_reports).fold(Status::Empty, Status::worse)
}
