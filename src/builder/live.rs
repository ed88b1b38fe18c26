//! What a builder can tell while it is still reading, at a cost that follows the change and not the report.

use super::Builder;
use super::run::Run;
use crate::go::name;
use crate::record::TestNames;
use crate::report::query::Listing;
use crate::report::tally::sum_up_attempts;
use crate::report::{Notice, Package, Progress, Status};
use crate::scan::text;
use serde::Serialize;

#[derive(Serialize)]
pub struct Change {
    /// With only the tests that have changed.
    pub package: Package,
    pub finished: bool,
}

/// What has happened since it was last asked for. Nothing is noted until someone has asked once.
#[derive(Clone, Default)]
pub struct Watchers {
    changed_packages: Option<Vec<usize>>,
}

impl Watchers {
    pub fn package_changed(&mut self, position: usize) {
        self.changed_packages.iter_mut().for_each(|changed| changed.push(position));
    }
}

impl Builder {
    /// Tells the time, in seconds from any start, and gives notices of what has run for `slow_after` seconds or more.
    pub fn slow_notices(&mut self, now: f64, slow_after: f64, names: &[&TestNames]) -> Vec<Notice> {
        self.notices.tick(now, slow_after, &self.runs, names)
    }

    /// What has changed since the last call. A text log's package appears only when its last line names it.
    pub fn changes(&mut self, listing: Listing, names: &[&TestNames]) -> Vec<Change> {
        self.packages.tally();
        let ended = self.watchers.changed_packages.replace(Vec::new());
        let mut ended = ended.unwrap_or_else(|| (0..self.packages.list.len()).collect());
        ended.dedup();
        let finished =
            ended.into_iter().map(|at| Change { package: listing.of(&mut self.packages.list[at]), finished: true });
        let running = self.runs.iter_mut().zip(names).filter_map(|(run, names)| run.as_mut()?.changes(listing, names));
        finished.chain(running).collect()
    }

    pub fn progress(&self, most_running: usize, names: &[&TestNames]) -> Progress {
        let mut progress = Progress { packages: self.packages.list.len(), ..Progress::default() };
        self.packages.list.iter().for_each(|package| progress.counts.add(&package.counts));
        for (run, names) in self.runs.iter().zip(names).filter_map(|(run, names)| Some((run.as_ref()?, names))) {
            let mut inner: &[u8] = b"";
            for test in run.tests.ids().rev() {
                match run.tests.status(test) {
                    Some(Status::Pass) => progress.counts.passed += 1,
                    Some(Status::Fail) => progress.counts.failed += 1,
                    Some(Status::Skip) => progress.counts.skipped += 1,
                    _ if progress.running.len() < most_running && !name::is_under(inner, names.name(test)) => {
                        inner = names.name(test);
                        progress.running.push(text(inner));
                    }
                    _ => {}
                }
            }
        }
        progress
    }
}

impl Run {
    fn changes(&mut self, listing: Listing, names: &TestNames) -> Option<Change> {
        if !self.is_named {
            return None;
        }
        let mut changed = match self.tests.changed.replace(Vec::new()) {
            Some(changed) if changed.is_empty() => return None,
            Some(changed) => changed,
            None => self.tests.ids().collect(),
        };
        changed.sort_unstable();
        changed.dedup();
        let mut package = self.package.clone();
        for test in changed {
            let mut test = self.tests.snapshot(test, names);
            sum_up_attempts(&mut test);
            if listing == Listing::All || (listing.includes(&test) && test.status != Status::Incomplete) {
                package.tests.push_notable(test);
            }
        }
        Some(Change { package, finished: false })
    }
}
