//! What follows for a framework's specs from the Go test that ran them, since only failed specs are named in a log.

use super::model::test::{Attempt, Framework, Test};
use super::tally::status_of;
use super::{Package, TestIndex};
use crate::scan::HashMap;
use crate::verdict::Status;

impl Test {
    /// Whether it stands for code around the specs, such as `BeforeSuite`, whose failure keeps them from running.
    pub fn is_fixture(&self) -> bool {
        match self.framework {
            Some(Framework::Ginkgo) => self.focus.is_empty(),
            Some(Framework::Gocheck) => is_gocheck_fixture(&self.name),
            None => false,
        }
    }
}

pub fn is_gocheck_fixture(method: &str) -> bool {
    [".SetUpSuite", ".SetUpTest", ".TearDownTest", ".TearDownSuite"].iter().any(|name| method.ends_with(name))
}

/// Whether the test of this name has run a framework's suite. Its first specs stand right after it.
pub fn has_suite(tests: &[Test], index: &TestIndex, name: &str) -> bool {
    index.find(tests, name.as_bytes()).is_some_and(|at| {
        tests[at].attempts.last().is_some_and(|attempt| attempt.specs.is_some())
            || tests.get(at + 1).is_some_and(|next| next.framework.is_some())
    })
}

/// Gives a passing attempt to each red spec that a rerun has not reported again, if its counts show that the spec ran.
pub fn pass_in_rerun(known: &mut [Test], rerun: &Package) {
    let rerun = rerun.tests.to_vec();
    let index = TestIndex::of(&rerun);
    let is_red_spec = |test: &Test| test.framework.is_some() && status_of(test).is_red();
    let mut red_specs: HashMap<Box<[u8]>, usize> = HashMap::default();
    for spec in known.iter().filter(|test| is_red_spec(test) && !test.is_fixture()) {
        *red_specs.entry(spec.parent.as_bytes().into()).or_insert(0) += 1;
    }
    for spec in known.iter_mut().filter(|test| is_red_spec(test) && index.find(&rerun, test.name.as_bytes()).is_none())
    {
        let Some(parent) = index.find(&rerun, spec.parent.as_bytes()) else { continue };
        let red = red_specs.get(spec.parent.as_bytes()).copied().unwrap_or(0) as u64;
        let has_passed = |attempt: &&Attempt| match (attempt.status, attempt.specs.as_deref()) {
            // A focus that selects nothing passes too.
            (Status::Pass, counts) => counts.is_none_or(|counts| u64::from(counts.passed) >= red),
            (Status::Fail, Some(counts)) => {
                counts.passed > 0 && (counts.skipped == 0 || u64::from(counts.passed) + u64::from(counts.failed) == red)
            }
            _ => false,
        };
        let pass = Attempt { status: Status::Pass, rerun: true, ..Attempt::default() };
        spec.attempts.extend(rerun[parent].attempts.iter().filter(has_passed).map(|_| pass.clone()));
    }
}

/// The text of each Go test's specs, by its name. It stands in where the test's own output was dropped or cut.
pub fn outputs_by_parent(tests: &[Test]) -> HashMap<Box<[u8]>, String> {
    let mut outputs: HashMap<Box<[u8]>, String> = HashMap::default();
    for spec in tests.iter().filter(|test| test.framework.is_some()) {
        *outputs.entry(spec.parent.as_bytes().into()).or_default() += spec.attempts.first().map_or("", |it| &it.output);
    }
    outputs
}
