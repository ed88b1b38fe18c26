//! The lists of a comparison: what is fixed, gone, skipped, slower, or covered differently.

use crate::compare::order_by;
use crate::compare::results::{Results, TestResult, Unlisted, rounded};
use crate::record::TestNames;
use crate::report::{Comparison, Difference, Package, Status};
use crate::scan::text;

/// One run is set against one, so it takes a large change to stand out from the noise.
const SLOWER_FACTOR: f32 = 2.0;
const SLOWER_SECONDS: f32 = 0.5;

pub fn push(list: &mut Vec<Difference>, package: &str, test: &[u8], figures: Option<(f64, f64)>) {
    if list.len() < Comparison::LONGEST_LIST {
        let (before, after) = figures.unzip();
        list.push(Difference { package: package.into(), name: text(test), before, after });
    }
}

/// `packages` and `earlier` are the jobs that ran one import path, and `before` has the results of the latter.
pub fn of_package(packages: &[&Package], earlier: &[&Package], before: &Results, comparison: &mut Comparison) {
    if earlier.is_empty() {
        return;
    }
    let (package, now) = (&packages[0].name, &Results::of(packages, Unlisted::Unknown));
    if !before.failures.is_empty() && now.failures.is_empty() && now.unlisted != Unlisted::Unknown {
        push(&mut comparison.fixed, package, b"", None);
    }
    for (name, was) in before.iter() {
        let own_failure = was.failures.iter().find(|failure| was.status.is_red() && !failure.is_inherited());
        // A parent that is gone, is skipped or has failed accounts for what its subtests did not do.
        let parent_status = was.parent.map(|parent| now.get(before.name(parent)).map(|result| result.status));
        let list = match (now.get(name), now.if_unlisted(was.failures.first().and_then(|failure| failure.test))) {
            (Some(is), _) if is.status == Status::Skip && was.status != Status::Skip => &mut comparison.skipped,
            (Some(is), _) if own_failure.is_some() && has_passed(is) => &mut comparison.fixed,
            (None, Unlisted::NotFailed) if own_failure.is_some() && !has_own_failure(now, before, was) => {
                &mut comparison.fixed
            }
            (None, Unlisted::Absent) if matches!(parent_status, None | Some(Some(Status::Pass))) => {
                &mut comparison.gone
            }
            _ => continue,
        };
        push(list, package, name, None);
    }
    slower_tests(package, before, now, &mut comparison.slower);
    if let (Some(before), Some(after)) = (coverage(earlier), coverage(packages))
        && before != after
    {
        push(&mut comparison.coverage, package, b"", Some((before, after)));
    }
}

fn has_passed(test: &TestResult) -> bool {
    test.status == Status::Pass && test.failures.is_empty()
}

/// Whether the parent of `subtest` now fails by itself, perhaps before it gets to that subtest.
fn has_own_failure(now: &Results, before: &Results, subtest: &TestResult) -> bool {
    let parent = subtest.parent.and_then(|parent| now.get(before.name(parent)));
    parent.is_some_and(|parent| parent.failures.iter().any(|failure| !failure.is_inherited()))
}

/// The figure of a package that crashed, or of which a part ran, says nothing about the change.
fn coverage(packages: &[&Package]) -> Option<f64> {
    let whole = packages.iter().filter(|package| package.problems.is_empty() && !package.partial);
    whole.filter_map(|package| package.coverage).reduce(f64::max)
}

/// A parent is left out where a subtest is listed.
fn slower_tests(package: &str, before: &Results, now: &Results, list: &mut Vec<Difference>) {
    let (mut slower, mut parents) = (Vec::new(), TestNames::default());
    for (name, is) in now.iter().filter(|(_, is)| has_passed(is) && is.seconds >= Some(SLOWER_SECONDS)) {
        let was = before.get(name).filter(|was| has_passed(was)).and_then(|was| was.seconds);
        if let Some((was, seconds)) = was.zip(is.seconds)
            && seconds >= was * SLOWER_FACTOR
            && seconds - was >= SLOWER_SECONDS
        {
            is.parent.inspect(|&parent| _ = parents.add(now.name(parent)));
            slower.push((name, (rounded(was), rounded(seconds))));
        }
    }
    for (name, figures) in slower.into_iter().filter(|(name, _)| parents.find(name).is_none()) {
        push(list, package, name, Some(figures));
    }
}

pub fn put_losses_first(comparison: &mut Comparison) {
    for (list, sign) in [(&mut comparison.slower, -1.0), (&mut comparison.coverage, 1.0)] {
        let gain = |entry: &Difference| sign * (entry.after.unwrap_or(0.0) - entry.before.unwrap_or(0.0));
        let order = order_by(list.iter().map(|entry| (gain(entry) * 1000.0 + 1e12) as u64).collect());
        *list = order.into_iter().map(|position| std::mem::take(&mut list[position])).collect();
    }
}
