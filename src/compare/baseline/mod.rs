//! Sets a report against an earlier one. Nothing here changes a status.

mod differences;

use super::results::{Failure, PackagesByName, Results, Unlisted};
use crate::diagnose::cause_key;
use crate::record::TestNames;
use crate::report::{BaselineStatus, Comparison, Package, Problem, ProblemKind, Report, SinceBaseline, Status, Test};

/// Gives each test of `report` its status in `baseline`, each failure its `since_baseline`, and the report its lists.
pub fn compare(report: &mut Report, baseline: &Report) {
    let mut comparison = Comparison { status: baseline.status, ..Comparison::default() };
    let (packages, earlier_packages) = (PackagesByName::of(report), PackagesByName::of(baseline));
    let if_none = Unlisted::outside_packages(baseline);
    for group in &packages.groups {
        let name = report.packages[group[0]].name.clone();
        let earlier = earlier_packages.get(baseline, &name);
        // A log that was cut short does not name its last package, which may be any.
        let all_jobs = Results::of(&earlier, if name.is_empty() { Unlisted::Unknown } else { if_none });
        differences::of_package(&packages.get(report, &name), &earlier, &all_jobs, &mut comparison);
        for &position in group {
            let package = &mut report.packages[position];
            let same_job = earlier.iter().find(|known| earlier.len() > 1 && known.source == package.source);
            let same_job = same_job.map(|known| Results::of(&[known], if_none));
            mark(package, &Earlier { same_job: same_job.as_ref().unwrap_or(&all_jobs), all_jobs: &all_jobs });
        }
    }
    if Unlisted::outside_packages(report) == Unlisted::Absent {
        for group in &earlier_packages.groups {
            let package = &baseline.packages[group[0]];
            if !package.no_tests && !package.name.is_empty() && packages.get(report, &package.name).is_empty() {
                differences::push(&mut comparison.gone, &package.name, b"", None);
            }
        }
    }
    differences::put_losses_first(&mut comparison);
    report.baseline = Some(comparison);
}

/// One package in the baseline. In a matrix, a job is set against the job of its own name.
struct Earlier<'a> {
    same_job: &'a Results<'a>,
    all_jobs: &'a Results<'a>,
}

impl Earlier<'_> {
    /// A test that the same job lacks may have moved from another.
    fn about(&self, name: &str) -> &Results<'_> {
        let has_moved = self.same_job.unlisted == Unlisted::Absent && self.same_job.get(name.as_bytes()).is_none();
        if has_moved { self.all_jobs } else { self.same_job }
    }

    fn status(&self, test: &Test) -> BaselineStatus {
        let results = self.about(&test.name);
        match results.get(test.name.as_bytes()).map(|result| result.status) {
            Some(Status::Pass) => BaselineStatus::Pass,
            Some(Status::Fail) => BaselineStatus::Fail,
            Some(Status::Skip) => BaselineStatus::Skip,
            Some(Status::Incomplete | Status::Empty) => BaselineStatus::Incomplete,
            None if results.if_unlisted(Some(test)) == Unlisted::Absent => BaselineStatus::Absent,
            None => BaselineStatus::Unknown,
        }
    }

    fn since_test(&self, name: &str, failure: &Failure) -> Option<SinceBaseline> {
        let results = self.about(name);
        let Some(result) = results.get(name.as_bytes()) else {
            return (results.if_unlisted(failure.test) != Unlisted::Unknown).then_some(SinceBaseline::New);
        };
        let key = failure.key();
        match result.failures.iter().filter(|earlier| !earlier.is_inherited()).map(|earlier| earlier.key() == key).max()
        {
            Some(true) => Some(SinceBaseline::Same),
            Some(false) => Some(SinceBaseline::Changed),
            None => (result.status != Status::Incomplete).then_some(SinceBaseline::New),
        }
    }

    /// `keys` are those of the package's earlier failures outside any test.
    fn since_package(&self, problem: &Problem, keys: &TestNames) -> Option<SinceBaseline> {
        let results = self.same_job;
        let was_built = problem.kind.is_build() && results.iter().next().is_some();
        if keys.find(cause_key::of_problem(problem).as_bytes()).is_some() {
            Some(SinceBaseline::Same)
        } else if results.unlisted != Unlisted::Unknown || was_built {
            Some(SinceBaseline::New)
        } else {
            (!keys.is_empty()).then_some(SinceBaseline::Changed)
        }
    }
}

fn mark(package: &mut Package, earlier: &Earlier) {
    package.tests.set_baseline(&mut |test| earlier.status(test));
    let now = Results::of_failures(package);
    let of_test = |name: &str| {
        let failure = now.get(name.as_bytes())?.failures.first().filter(|failure| !failure.is_inherited())?;
        earlier.since_test(name, failure)
    };
    let mut keys = TestNames::default();
    for failure in &earlier.same_job.failures {
        keys.add(failure.key().as_bytes());
    }
    let of_problem = |problem: &Problem| match problem.kind {
        ProblemKind::Truncated => None,
        _ if problem.test.is_empty() => earlier.since_package(problem, &keys),
        _ => of_test(&problem.test),
    };
    let tests: Vec<_> = package.tests.notable().iter().map(|test| of_test(&test.name)).collect();
    let problems: Vec<_> = package.problems.iter().map(of_problem).collect();
    package.tests.notable_mut().iter_mut().zip(tests).for_each(|(test, since)| test.since_baseline = since);
    package.problems.iter_mut().zip(problems).for_each(|(problem, since)| problem.since_baseline = since);
}
