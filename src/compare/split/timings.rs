//! How long a package and its top-level tests took in an earlier run.

use crate::go::name;
use crate::record::{TestId, TestNames};
use crate::report::Package;
use crate::scan::text;

/// No damaged figure may make a sum overflow.
const LONGEST_SECONDS: f64 = 1e7;

/// Whole milliseconds, so that every machine adds them up alike.
#[derive(Default)]
pub struct PackageTime {
    /// What it takes to run any test at all, as in `TestMain`.
    pub setup_ms: u64,
    pub tests: Vec<(String, u64)>,
}

impl PackageTime {
    /// `jobs` ran one import path, and the slowest counts for each test. `None` if none of them shows a time.
    pub fn of(jobs: &[&Package]) -> Option<Self> {
        let (mut time, mut names) = (None::<Self>, TestNames::default());
        for package in jobs {
            let mut seconds = top_level_seconds(package, &mut names);
            let sum: f64 = seconds.iter().sum();
            let elapsed =
                package.elapsed.filter(|_| !package.cached).or((sum > 0.0 || package.no_tests).then_some(sum));
            let Some(elapsed) = elapsed.filter(|_| !package.problems.iter().any(|problem| problem.kind.is_build()))
            else {
                continue;
            };
            // Parallel tests overlap.
            seconds.iter_mut().filter(|_| sum > elapsed).for_each(|each| *each *= elapsed / sum);
            let time = time.get_or_insert_default();
            time.setup_ms = time.setup_ms.max(milliseconds(elapsed - sum));
            for (index, seconds) in seconds.into_iter().enumerate() {
                if index == time.tests.len() {
                    time.tests.push((text(names.name(TestId::at(index))), 0));
                }
                time.tests[index].1 = time.tests[index].1.max(milliseconds(seconds));
            }
        }
        time
    }

    pub fn total_ms(&self) -> u64 {
        self.setup_ms + self.tests.iter().map(|(_, ms)| ms).sum::<u64>()
    }
}

fn milliseconds(seconds: f64) -> u64 {
    (seconds.clamp(0.0, LONGEST_SECONDS) * 1000.0).round() as u64
}

/// By the ids of `names`. Go leaves parallel subtests out of their parent's time, so a test takes at least their sum.
fn top_level_seconds(package: &Package, names: &mut TestNames) -> Vec<f64> {
    let mut own_and_below = vec![(0.0, 0.0); names.len()];
    let mut tests = package.tests.cursor();
    while let Some(test) = tests.advance() {
        let root = name::root(test.name.as_bytes());
        let index = names.find_or_add(root).index();
        own_and_below.resize(names.len(), (0.0, 0.0));
        let seconds: f64 =
            test.attempts.iter().filter(|attempt| !attempt.rerun).filter_map(|attempt| attempt.elapsed).sum();
        if root.len() == test.name.len() {
            own_and_below[index].0 = seconds;
        } else if root.len() == test.parent.len() {
            own_and_below[index].1 += seconds;
        }
    }
    own_and_below.into_iter().map(|(own, below)| f64::max(own, below)).collect()
}
