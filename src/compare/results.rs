//! What one run says about the tests of one import path, whichever jobs ran them, and about those that it does not list.

use crate::diagnose::cause_key;
use crate::record::{TestId, TestNames};
use crate::report::{Package, Problem, ProblemKind, Report, Status, Test};
use crate::scan::HashMap;

/// What it means that a run does not list a test. Of several jobs, the one that tells least counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unlisted {
    /// All tests are listed, so it did not run.
    Absent,
    /// Only failures are listed.
    NotFailed,
    /// The package did not build, crashed or was cut short.
    Unknown,
}

impl Unlisted {
    fn in_package(package: &Package) -> Self {
        let has_stopped = package.problems.iter().any(|problem| problem.kind != ProblemKind::Race);
        match package.status {
            _ if has_stopped || package.partial => Self::Unknown,
            Status::Incomplete | Status::Empty => Self::Unknown,
            _ if package.failures_only => Self::NotFailed,
            _ => Self::Absent,
        }
    }

    /// For the tests of a package that the report lacks.
    pub fn outside_packages(report: &Report) -> Self {
        let hides_others = |package: &Package| {
            package.name.is_empty() || package.problems.iter().any(|problem| problem.kind == ProblemKind::Truncated)
        };
        let is_whole =
            matches!(report.status, Status::Pass | Status::Fail) && !report.packages.iter().any(hides_others);
        if is_whole && report.shards.is_empty() { Self::Absent } else { Self::Unknown }
    }
}

/// The positions of a report's packages by import path, in order of first appearance.
#[derive(Default)]
pub struct PackagesByName {
    pub groups: Vec<Vec<usize>>,
    positions: HashMap<Box<[u8]>, usize>,
}

impl PackagesByName {
    pub fn of(report: &Report) -> Self {
        let mut all = Self::default();
        for (position, package) in report.packages.iter().enumerate() {
            let group = *all.positions.entry(package.name.as_bytes().into()).or_insert(all.groups.len());
            match all.groups.get_mut(group) {
                Some(group) => group.push(position),
                None => all.groups.push(vec![position]),
            }
        }
        all
    }

    /// `report` must be the one that this was made of.
    pub fn get<'a>(&self, report: &'a Report, name: &str) -> Vec<&'a Package> {
        let group = self.positions.get(name.as_bytes()).map_or(&[][..], |&group| &self.groups[group]);
        group.iter().map(|&position| &report.packages[position]).collect()
    }
}

/// A failed test, a problem, or a test and the problem that blames it.
#[derive(Clone, Copy)]
pub struct Failure<'a> {
    pub package: &'a Package,
    pub test: Option<&'a Test>,
    pub problem: Option<&'a Problem>,
}

impl Failure<'_> {
    pub fn is_inherited(&self) -> bool {
        self.problem.is_none() && self.test.is_some_and(|test| test.inherited)
    }

    /// Equal for failures with one cause. A crash comes first, since without `-v` it is all that a log has.
    pub fn key(&self) -> String {
        match (self.problem, self.test.and_then(Test::telling_attempt)) {
            (Some(problem), _) => cause_key::of_problem(problem),
            (None, Some(attempt)) if !self.is_inherited() => cause_key::of_attempt(attempt),
            _ => "subtest".into(),
        }
    }
}

pub struct TestResult<'a> {
    /// The worst among the jobs.
    pub status: Status,
    /// Of the slowest job that really ran it.
    pub seconds: Option<f32>,
    pub parent: Option<TestId>,
    /// One for each job in which it failed at least once.
    pub failures: Vec<Failure<'a>>,
}

pub struct Results<'a> {
    names: TestNames,
    /// By `TestId`.
    tests: Vec<TestResult<'a>>,
    /// The problems that blame no test.
    pub failures: Vec<Failure<'a>>,
    pub unlisted: Unlisted,
}

impl<'a> Results<'a> {
    /// `if_none` holds for every test if there are no packages.
    pub fn of(packages: &[&'a Package], if_none: Unlisted) -> Self {
        let unlisted = packages.iter().map(|package| Unlisted::in_package(package)).max();
        let mut results = Self::new(unlisted.unwrap_or(if_none));
        for package in packages {
            results.add_statuses(package);
            results.add_failures(package);
        }
        results
    }

    /// With no other tests, which saves going through the passes.
    pub fn of_failures(package: &'a Package) -> Self {
        let mut results = Self::new(Unlisted::Unknown);
        results.add_failures(package);
        results
    }

    fn new(unlisted: Unlisted) -> Self {
        Self { names: TestNames::default(), tests: Vec::new(), failures: Vec::new(), unlisted }
    }

    /// What it means that `test`, of another run, is not listed. A framework's own tests are listed only if they fail.
    pub fn if_unlisted(&self, test: Option<&Test>) -> Unlisted {
        let suite = test.filter(|test| test.framework.is_some()).and_then(|spec| self.get(spec.parent.as_bytes()));
        match suite.map(|suite| suite.status) {
            Some(Status::Pass | Status::Fail) => self.unlisted.max(Unlisted::NotFailed),
            _ => self.unlisted,
        }
    }

    pub fn get(&self, name: &[u8]) -> Option<&TestResult<'a>> {
        Some(&self.tests[self.names.find(name)?.index()])
    }

    pub fn name(&self, test: TestId) -> &[u8] {
        self.names.name(test)
    }

    /// Parents come before their subtests.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &TestResult<'a>)> {
        self.tests.iter().enumerate().map(|(index, test)| (self.name(TestId::at(index)), test))
    }

    fn entry(&mut self, name: &str, status: Status) -> &mut TestResult<'a> {
        let index = self.names.add(name.as_bytes()).index();
        if index == self.tests.len() {
            self.tests.push(TestResult { status, seconds: None, parent: None, failures: Vec::new() });
        }
        &mut self.tests[index]
    }

    fn add_statuses(&mut self, package: &Package) {
        let mut tests = package.tests.cursor();
        while let Some(test) = tests.advance() {
            let parent = test.parent().and_then(|parent| self.names.find(parent.as_bytes()));
            let entry = self.entry(&test.name, test.status);
            (entry.status, entry.parent) = (entry.status.worse(test.status), parent.or(entry.parent));
            if !package.cached && test.attempts.iter().any(|attempt| attempt.elapsed.is_some()) {
                entry.seconds = Some(entry.seconds.unwrap_or(0.0).max(test.elapsed() as f32));
            }
        }
    }

    fn add_failures(&mut self, package: &'a Package) {
        // A log that was cut short says nothing against the test that was running.
        for problem in package.problems.iter().filter(|problem| problem.kind != ProblemKind::Truncated) {
            let failure = Failure { package, test: None, problem: Some(problem) };
            if problem.test.is_empty() {
                self.failures.push(failure);
                continue;
            }
            let failures = &mut self.entry(&problem.test, Status::Fail).failures;
            if failures.last().is_none_or(|last| !std::ptr::eq(last.package, package)) {
                failures.push(failure);
            }
        }
        for test in package.tests.notable().iter().filter(|test| test.status.is_red() || test.flaky) {
            let failures = &mut self.entry(&test.name, test.status).failures;
            match failures.last_mut().filter(|last| std::ptr::eq(last.package, package)) {
                Some(blamed) => blamed.test = Some(test),
                None if test.status == Status::Incomplete => {}
                None => failures.push(Failure { package, test: Some(test), problem: None }),
            }
        }
    }
}

/// Seconds as they were before they were narrowed, to the millisecond.
pub fn rounded(seconds: f32) -> f64 {
    (f64::from(seconds) * 1000.0).round() / 1000.0
}
