//! The shard that a run is, or the shards that a merged report is made of.

use super::Builder;
use crate::report::{Package, Problem, Report, Shard, Status};
use crate::verdict::{self, Gap};

#[derive(Clone, Default)]
pub struct Shards {
    list: Vec<Shard>,
    /// The packages of which the running shard has only some tests.
    partial: Vec<String>,
    /// The split gave a shard nothing to run.
    has_idle: bool,
    /// Whether even a single shard is taken for a whole run, and so lacks the others.
    expects_all: bool,
    stored_reports: usize,
}

impl Shards {
    /// A shard with nothing to run counts as a package without tests does.
    pub fn idle_status(&self) -> Option<Status> {
        self.has_idle.then_some(Status::Skip)
    }
}

impl Builder {
    /// Says that what is read is the run of one shard.
    pub fn run_shard(&mut self, shard: Shard, partial: Vec<String>, is_idle: bool) {
        self.shards = Shards { list: vec![shard], partial, has_idle: is_idle, ..Shards::default() };
    }

    pub fn expect_all_shards(&mut self) {
        self.shards.expects_all = true;
    }

    /// Takes the shards out of a stored report, and tells whether it had any.
    pub(super) fn absorb_shards(&mut self, report: &mut Report) -> bool {
        if report.shards.is_empty() {
            return false;
        }
        let is_idle = report.packages.is_empty() && report.status == Status::Pass;
        self.shards.has_idle |= is_idle;
        self.input_has_results |= is_idle;
        self.shards.stored_reports += 1;
        self.shards.list.append(&mut report.shards);
        true
    }

    /// A gap for each shard that is wrong, or `None` if no shards are being merged.
    pub(super) fn shard_gaps(&self) -> Option<Vec<(Gap, String)>> {
        let Shards { list, expects_all, stored_reports, .. } = &self.shards;
        (*stored_reports >= if *expects_all { 1 } else { 2 }).then(|| verdict::shards::gaps(list))
    }

    /// Shards that make a whole run leave no trace in its report.
    pub(super) fn finish_shards(&mut self) -> Vec<Shard> {
        let Shards { list, partial, .. } = self.shards.clone();
        let is_partial = |package: &&mut Package| partial.contains(&package.name);
        self.packages.list.iter_mut().filter(is_partial).for_each(|package| package.partial = true);
        let Some(is_whole) = self.shard_gaps().map(|gaps| gaps.is_empty()) else { return list };
        for package in self.packages.list.iter_mut().filter(|package| package.partial) {
            // The parts' percentages cannot be added up.
            (package.partial, package.coverage) = (!is_whole, None);
            drop_repeated_build_errors(&mut package.problems);
        }
        if is_whole { Vec::new() } else { list }
    }
}

/// Each part of a package that does not build has the same list of errors.
fn drop_repeated_build_errors(problems: &mut Vec<Problem>) {
    let Some((first, rest)) = problems.split_first().filter(|(first, _)| first.kind.is_build()) else { return };
    let is_repeat = |problem: &Problem| Problem { log_line: first.log_line, ..problem.clone() } == *first;
    if let Some(position) = rest.iter().position(is_repeat) {
        let mut count = 0;
        problems.retain(|problem| {
            count += 1;
            count <= position + 1 || !problem.kind.is_build()
        });
    }
}
