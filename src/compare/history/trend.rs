//! What a test's results and times add up to: flaky, broken or slower.

use super::model::letter::{ABSENT, BOTH, FAILED, NOT_FAILED, PASSED, SKIPPED};
use super::model::{HistorySlowdown, HistoryTest};
use crate::compare::results::rounded;

/// Breaking a test and fixing it are two changes.
const FLAKY_CHANGES: usize = 3;
/// A flaky test fails once or twice in a row by chance.
const FLAKY_BROKEN_RUNS: usize = 3;
/// How many runs at each end of a history are compared.
const WINDOW_RUNS: usize = 5;
const SLOWER_FACTOR: f32 = 1.5;
const SLOWER_SECONDS: f32 = 0.25;

/// Fills in what follows from `test.results`.
pub fn sum_up(test: &mut HistoryTest) {
    let (mut changes, mut has_last_failed) = (0, None);
    let (mut streak_start, mut streak_runs) = (0, 0);
    for (run, letter) in test.results.bytes().enumerate() {
        match letter {
            FAILED if streak_runs == 0 => (streak_start, streak_runs) = (run as u32, 1),
            FAILED => streak_runs += 1,
            PASSED | NOT_FAILED | BOTH | SKIPPED | ABSENT => streak_runs = 0,
            _ => {}
        }
        if matches!(letter, PASSED | NOT_FAILED | FAILED | BOTH) {
            let has_failed = matches!(letter, FAILED | BOTH);
            changes += usize::from(has_last_failed.replace(has_failed) == Some(!has_failed));
            test.runs += 1;
            test.failures += u32::from(has_failed);
            test.flaky |= letter == BOTH || changes >= FLAKY_CHANGES;
        }
    }
    test.broken_since = (streak_runs >= if test.flaky { FLAKY_BROKEN_RUNS } else { 1 }).then_some(streak_start);
}

/// Lower for a test that should be read sooner.
pub fn rank(test: &HistoryTest) -> u64 {
    let by_failure_rate = u32::MAX - (f64::from(test.failures) / f64::from(test.runs.max(1)) * 1e9) as u32;
    let (class, within) = match (test.broken_since, test.slower) {
        _ if test.flaky => (0, by_failure_rate),
        (Some(run), _) => (1, u32::MAX - run),
        _ if test.failures > 0 => (2, by_failure_rate),
        (_, Some(slower)) => (3, u32::MAX - ((slower.after - slower.before) * 1000.0) as u32),
        _ => (4, 0),
    };
    // By class, then with inherited tests last, then by the order within the class.
    (class * 2 + u64::from(test.inherited)) << 32 | u64::from(within)
}

/// A test's seconds in the first and the last runs that it passed.
#[derive(Default)]
pub struct Times(Vec<f32>);

impl Times {
    pub fn push(&mut self, seconds: f32) {
        if self.0.len() == 2 * WINDOW_RUNS {
            self.0.remove(WINDOW_RUNS);
        }
        self.0.push(seconds);
    }

    /// Medians are compared, leaning against a slowdown, so that one slow machine makes none.
    pub fn slowdown(&self) -> Option<HistorySlowdown> {
        let (first, last) = Some(self.0.split_at(self.0.len() / 2)).filter(|_| self.0.len() >= 3)?;
        let (before, after) = (nth_lowest(first, first.len() / 2), nth_lowest(last, (last.len() - 1) / 2));
        (after >= before * SLOWER_FACTOR && after - before >= SLOWER_SECONDS)
            .then(|| HistorySlowdown { before: rounded(before), after: rounded(after) })
    }
}

fn nth_lowest(times: &[f32], n: usize) -> f32 {
    let is_high_enough = |time: &f32| times.iter().filter(|other| *other <= time).count() > n;
    times.iter().copied().filter(is_high_enough).fold(f32::INFINITY, f32::min)
}
