//! Works out what follows from the attempts: each test's status, and the counts.

use super::index::TestIndex;
use super::model::Counts;
use super::model::package::Package;
use super::model::test::Test;
use crate::verdict::test::AttemptResult;
use crate::verdict::{self, Status};

pub fn tally(package: &mut Package) {
    let plain_passes = package.tests.plain_passes() as u32;
    let tests = package.tests.notable_mut();
    tests.iter_mut().for_each(sum_up_attempts);
    if tests.iter().any(|test| test.status.is_red() || test.flaky) {
        mark_inherited(tests);
    }
    package.counts = Counts { total: plain_passes, passed: plain_passes, ..Counts::default() };
    tests.iter().for_each(|test| package.counts.count(test));
}

pub fn status_of(test: &Test) -> Status {
    verdict::test::of_attempts(
        test.attempts.iter().map(|attempt| AttemptResult { status: attempt.status, is_rerun: attempt.rerun }),
    )
}

pub fn sum_up_attempts(test: &mut Test) {
    let has = |status| test.attempts.iter().any(|attempt| attempt.status == status);
    (test.status, test.flaky, test.inherited) = (status_of(test), has(Status::Pass) && has(Status::Fail), false);
}

fn mark_inherited(tests: &mut [Test]) {
    let index = TestIndex::of(tests);
    for child in 0..tests.len() {
        let Test { status, flaky, .. } = tests[child];
        let parent = tests[child].parent().filter(|_| status.is_red() || flaky);
        let Some(parent) = parent.and_then(|parent| index.find(tests, parent.as_bytes())) else { continue };
        let parent = &mut tests[parent];
        let has_own_failure =
            parent.attempts.iter().any(|attempt| attempt.status == Status::Fail && !attempt.messages.is_empty());
        parent.inherited |= match parent.status {
            Status::Fail => status == Status::Fail && !has_own_failure,
            Status::Incomplete => status == Status::Incomplete,
            _ => parent.flaky && flaky && !has_own_failure,
        };
    }
}

impl Counts {
    fn count(&mut self, test: &Test) {
        self.flaky += u32::from(test.flaky && !test.inherited);
        *match test.status {
            status if status.is_red() && test.inherited => return,
            Status::Pass => &mut self.passed,
            Status::Fail => &mut self.failed,
            Status::Skip => &mut self.skipped,
            Status::Incomplete | Status::Empty => &mut self.incomplete,
        } += 1;
        self.total += 1;
    }

    pub fn add(&mut self, other: &Self) {
        self.total += other.total;
        self.passed += other.passed;
        self.failed += other.failed;
        self.skipped += other.skipped;
        self.incomplete += other.incomplete;
        self.flaky += other.flaky;
    }
}
