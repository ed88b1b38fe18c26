//! What a builder can tell while it is still reading, at a cost that follows the change and not the report.

use super::builder::Builder;
use super::model::{Counts, Package, Status, Test};
use super::run::Run;
use super::tally::judge;
use crate::json::record;

pub struct Change {
    /// With only the tests that have changed.
    pub package: Package,
    pub finished: bool,
}

record!(write Change { package: "package", finished: "finished" });

/// Which tests to list.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Listing {
    #[default]
    All,
    /// The failed, incomplete and flaky ones.
    Failed,
    None,
}

impl Listing {
    fn includes(self, test: &Test) -> bool {
        self == Self::All || (self == Self::Failed && (test.status.is_red() || test.flaky))
    }
}

impl Package {
    /// A copy with only some of the tests. The counts stay those of all.
    pub fn listing(&mut self, listing: Listing) -> Self {
        let all = std::mem::take(&mut self.tests);
        let copy = Self { tests: all.iter().filter(|test| listing.includes(test)).cloned().collect(), ..self.clone() };
        self.tests = all;
        copy
    }
}

/// The state of a run, for a line of progress.
#[derive(Default)]
pub struct Progress<'a> {
    pub packages: usize,
    pub counts: Counts,
    /// Package and name of some innermost tests that have started and not ended.
    pub running: Vec<(&'a str, &'a str)>,
}

impl Builder {
    /// The runs that have ended since the last call, without their tests. The first call starts the record.
    pub fn take_ended_runs(&mut self) -> Vec<Package> {
        self.ended_runs.replace(Vec::new()).unwrap_or_default()
    }

    /// What has changed since the last call. A text log's package appears only when its last line names it.
    pub fn changes(&mut self, listing: Listing) -> Vec<Change> {
        self.packages.tally();
        let mut ended = self.changed.replace(Vec::new()).unwrap_or_else(|| (0..self.packages.list.len()).collect());
        ended.dedup();
        let finished = ended
            .into_iter()
            .map(|position| Change { package: self.packages.list[position].listing(listing), finished: true });
        let running = self.runs.iter_mut().flatten().filter(|run| run.named).filter_map(|run| run.changes(listing));
        finished.chain(running).collect()
    }

    pub fn progress(&self, most_running: usize) -> Progress<'_> {
        let mut progress = Progress { packages: self.packages.list.len(), ..Progress::default() };
        self.packages.list.iter().for_each(|package| progress.counts.add(&package.counts));
        for run in self.runs.iter().flatten() {
            let mut inner: &str = "";
            for test in run.tests.list.iter().rev() {
                match test.attempts.last().map(|attempt| attempt.status) {
                    Some(Status::Pass) => progress.counts.passed += 1,
                    Some(Status::Fail) => progress.counts.failed += 1,
                    Some(Status::Skip) => progress.counts.skipped += 1,
                    _ if progress.running.len() < most_running
                        && !crate::line::name::is_under(inner.as_bytes(), test.name.as_bytes()) =>
                    {
                        inner = &test.name;
                        progress.running.push((&run.package.name, inner));
                    }
                    _ => {}
                }
            }
        }
        progress
    }
}

impl Run {
    fn changes(&mut self, listing: Listing) -> Option<Change> {
        let first_time = self.tests.changed.is_none();
        let mut changed =
            self.tests.changed.replace(Vec::new()).unwrap_or_else(|| (0..self.tests.list.len()).collect());
        if changed.is_empty() && !first_time {
            return None;
        }
        crate::sort::by_key(&mut changed, &|position| *position as f64);
        changed.dedup();
        let mut package = self.package.clone();
        for position in changed {
            judge(&mut self.tests.list[position]);
            let test = &self.tests.list[position];
            if listing == Listing::All || (listing.includes(test) && test.status != Status::Incomplete) {
                package.tests.push(test.clone());
            }
        }
        Some(Change { package, finished: false })
    }
}
