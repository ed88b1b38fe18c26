//! The finished packages of a report. Runs of one package in one source are merged, each adding its attempts.

use super::index::TestIndex;
use super::model::package::Package;
use super::specs;
use super::tally::{status_of, tally};
use crate::scan::HashMap;
use crate::verdict;

pub const UNEXPLAINED_FAILURE: &str = "The package failed, but the log does not say why.";

#[derive(Clone, Default)]
pub struct Packages {
    pub list: Vec<Package>,
    positions: HashMap<Box<[u8]>, usize>,
    /// For packages that have been merged into, and so need their counts made again.
    merged: HashMap<usize, TestIndex>,
}

impl Packages {
    /// Returns the package's position. `is_rerun`: it ran only the tests that had failed.
    pub fn add(&mut self, package: Package, is_rerun: bool) -> usize {
        let key = [package.source.as_bytes(), package.name.as_bytes()].join(&0).into();
        let next = self.list.len();
        let position = *self.positions.entry(key).or_insert(next);
        if position == next {
            self.list.push(package);
        } else {
            let known = &mut self.list[position];
            known.tests.unpack();
            let index = self.merged.entry(position).or_insert_with(|| TestIndex::of(known.tests.notable()));
            merge(known, index, package, is_rerun);
        }
        position
    }

    /// Brings the counts of merged packages up to date.
    pub fn tally(&mut self) {
        for (position, _) in self.merged.drain() {
            tally(&mut self.list[position]);
        }
    }
}

fn merge(known: &mut Package, index: &mut TestIndex, more: Package, is_rerun: bool) {
    let same_file = known.log_file == more.log_file;
    // gotestsum's standard-quiet format gives a package's verdict first, and its failed tests only in the summary.
    if same_file && known.tests.is_empty() && more.status.is_red() && !more.tests.is_empty() && !is_rerun {
        known.problems.retain(|problem| problem.message != UNEXPLAINED_FAILURE);
    }
    if is_rerun && more.tests.iter().any(|test| specs::has_suite(known.tests.notable(), index, &test.name)) {
        specs::pass_in_rerun(known.tests.notable_mut(), &more);
    }
    for mut test in more.tests.to_vec() {
        if !same_file {
            test.attempts.iter_mut().for_each(|attempt| (attempt.log_line, attempt.log_end_line) = (0, 0));
        }
        let position = index.find_or_insert(known.tests.notable(), test.name.as_bytes());
        match known.tests.notable_mut().get_mut(position) {
            Some(earlier) => earlier.attempts.extend(test.attempts),
            None => known.tests.push_notable(test),
        }
    }
    known.problems.extend(more.problems);
    known.benchmarks.extend(more.benchmarks);
    known.status = verdict::package::of_runs(known.status, more.status, is_rerun, || {
        known.problems.is_empty() && known.tests.notable().iter().all(|test| !status_of(test).is_red())
    });
    known.output += &more.output;
    // Rounded, so that 0.1 and 0.2 make 0.3.
    known.elapsed = combine(known.elapsed, more.elapsed, |a, b| ((a + b) * 1e6).round() / 1e6);
    known.start = combine(known.start, more.start, f64::min);
    known.end = combine(known.end, more.end, f64::max);
    known.log_end_line = if same_file { known.log_end_line.max(more.log_end_line) } else { known.log_end_line };
    known.cached &= more.cached;
    known.no_tests &= more.no_tests;
    known.failures_only |= more.failures_only;
    // A rerun covers only a few tests.
    if !is_rerun {
        known.coverage = combine(known.coverage, more.coverage, f64::max);
    }
    if known.shuffle_seed.is_empty() {
        known.shuffle_seed = more.shuffle_seed;
    }
    if known.benchmark_units.is_empty() {
        known.benchmark_units = more.benchmark_units;
    }
}

/// `both` of the two numbers, or whichever one is known.
fn combine(first: Option<f64>, second: Option<f64>, both: fn(f64, f64) -> f64) -> Option<f64> {
    first.zip(second).map(|(a, b)| both(a, b)).or(first).or(second).filter(|number| number.is_finite())
}
