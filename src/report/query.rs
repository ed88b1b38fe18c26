//! Finds tests in a finished report, so that a viewer need not copy a million of them to show a few.

use super::model::Report;
use super::model::package::Package;
use super::model::test::Test;
use crate::verdict::Status;
use serde::{Deserialize, Serialize};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Query {
    /// The position of one package in the report.
    pub package: Option<usize>,
    /// One test's full name.
    pub name: Option<String>,
    /// Only the direct subtests of this test; the empty name for top-level tests.
    pub parent: Option<String>,
    pub statuses: Option<Vec<Status>>,
    pub flaky: Option<bool>,
    /// Looked for in names, messages and kept output, ignoring ASCII case.
    pub text: String,
    pub slowest: bool,
    pub offset: usize,
    pub limit: Option<usize>,
}

#[derive(Serialize)]
pub struct Found {
    pub total: usize,
    /// How many match in each package, by position.
    pub totals: Vec<usize>,
    pub tests: Vec<FoundTest>,
}

#[derive(Serialize)]
pub struct FoundTest {
    pub package: usize,
    pub test: Test,
}

/// Which tests to list.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Listing {
    #[default]
    All,
    /// The failed, incomplete and flaky ones.
    Failed,
    None,
}

impl Listing {
    pub fn includes(self, test: &Test) -> bool {
        self == Self::All || (self == Self::Failed && (test.status.is_red() || test.flaky))
    }

    /// A copy of the package with only these tests. The counts stay those of all.
    pub fn of(self, package: &mut Package) -> Package {
        if self == Self::All {
            return package.clone();
        }
        let all = std::mem::take(&mut package.tests);
        let tests = all.notable().iter().filter(|test| self.includes(test)).cloned().collect();
        let copy = Package { tests, ..package.clone() };
        package.tests = all;
        copy
    }
}

impl Query {
    pub fn run(&self, report: &Report) -> Found {
        let mut totals = vec![0; report.packages.len()];
        let mut tests = Vec::new();
        let end = self.offset.saturating_add(self.limit.unwrap_or(usize::MAX));
        let mut skipped = 0;
        for (position, package) in report.packages.iter().enumerate() {
            if self.package.is_some_and(|wanted| wanted != position) {
                continue;
            }
            let package_matches = self.is_in(&package.name);
            self.each_candidate(package, &mut |test| {
                if !self.matches(test, package_matches) {
                    return;
                }
                totals[position] += 1;
                if !self.slowest && skipped < self.offset {
                    skipped += 1;
                } else if if self.slowest { test.elapsed() > 0.0 } else { skipped + tests.len() < end } {
                    tests.push(FoundTest { package: position, test: test.clone() });
                }
            });
        }
        if self.slowest {
            tests.sort_by(|a, b| b.test.elapsed().total_cmp(&a.test.elapsed()));
            tests.truncate(end);
            tests.drain(..self.offset.min(tests.len()));
        }
        Found { total: totals.iter().sum(), totals, tests }
    }

    fn each_candidate(&self, package: &Package, visit: &mut dyn FnMut(&Test)) {
        if self.flaky == Some(true) || self.statuses.as_ref().is_some_and(|wanted| !wanted.contains(&Status::Pass)) {
            return package.tests.notable().iter().for_each(visit);
        }
        let mut tests = package.tests.cursor();
        while let Some(test) = tests.advance() {
            visit(test);
        }
    }

    fn matches(&self, test: &Test, package_matches: bool) -> bool {
        let has_text = || {
            self.is_in(&test.name)
                || test.attempts.iter().any(|attempt| {
                    self.is_in(&attempt.output) || attempt.messages.iter().any(|message| self.is_in(&message.text))
                })
        };
        self.name.as_deref().is_none_or(|name| *name == *test.name)
            && self.parent.as_deref().is_none_or(|parent| parent == test.parent().unwrap_or_default())
            && self.statuses.as_ref().is_none_or(|statuses| statuses.contains(&test.status))
            && self.flaky.is_none_or(|flaky| flaky == test.flaky)
            && (package_matches || has_text())
    }

    fn is_in(&self, haystack: &str) -> bool {
        let (needle, haystack) = (self.text.as_bytes(), haystack.as_bytes());
        let Some(first) = needle.first() else { return true };
        memchr::memchr2_iter(first.to_ascii_lowercase(), first.to_ascii_uppercase(), haystack)
            .any(|at| haystack.get(at..at + needle.len()).is_some_and(|found| found.eq_ignore_ascii_case(needle)))
    }
}
