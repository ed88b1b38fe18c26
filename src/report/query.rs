//! Finds tests in a finished report, so that a viewer need not copy a million of them to show a few.

use super::model::{Report, Status, Test};
use crate::json::record;

#[derive(Default)]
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

pub struct Found<'a> {
    pub total: usize,
    /// How many match in each package, by position.
    pub totals: Vec<usize>,
    pub tests: Vec<FoundTest<'a>>,
}

pub struct FoundTest<'a> {
    pub package: usize,
    pub test: &'a Test,
}

record!(read Query {
    package: "package",
    name: "name",
    parent: "parent",
    statuses: "statuses",
    flaky: "flaky",
    text: "text",
    slowest: "slowest",
    offset: "offset",
    limit: "limit",
});
record!(write Found<'_> { total: "total", totals: "totals", tests: "tests" });
record!(write FoundTest<'_> { package: "package", test: "test" });

impl Query {
    pub fn run<'a>(&self, report: &'a Report) -> Found<'a> {
        let mut totals = vec![0; report.packages.len()];
        let mut tests = Vec::new();
        let limit = self.limit.unwrap_or(usize::MAX);
        let end = self.offset.saturating_add(limit);
        for (position, package) in report.packages.iter().enumerate() {
            if self.package.is_some_and(|wanted| wanted != position) {
                continue;
            }
            let package_matches = self.is_in(&package.name);
            for test in package.tests.iter().filter(|test| self.matches(test, package_matches)) {
                totals[position] += 1;
                if if self.slowest { test.elapsed() > 0.0 } else { tests.len() < end } {
                    tests.push(FoundTest { package: position, test });
                }
            }
        }
        if self.slowest {
            crate::sort::by_key(&mut tests, &|found| -found.test.elapsed());
        }
        tests.truncate(end);
        tests.drain(..self.offset.min(tests.len()));
        Found { total: totals.iter().sum(), totals, tests }
    }

    fn matches(&self, test: &Test, package_matches: bool) -> bool {
        let has_text = || {
            self.is_in(&test.name)
                || test.attempts.iter().any(|attempt| {
                    self.is_in(attempt.output()) || attempt.messages().iter().any(|message| self.is_in(&message.text))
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
