//! Works out what follows from the attempts: each test's status, and the counts.

use super::index::TestIndex;
use super::model::{Attempt, Counts, Package, Status, Test};

pub fn tally(package: &mut Package) {
    let mut troubled = false;
    for test in &mut package.tests {
        judge(test);
        troubled |= test.status.is_red() || test.flaky;
    }
    if troubled {
        mark_inherited(&mut package.tests);
    }
    package.counts = Counts::default();
    for test in &package.tests {
        package.counts.count(test);
    }
}

pub fn judge(test: &mut Test) {
    test.inherited = false;
    if let [only] = test.attempts.as_slice() {
        (test.status, test.flaky) = (Status::Skip.worse(only.status), false);
        return;
    }
    let has = |status| test.attempts.iter().any(|attempt| attempt.status == status);
    test.flaky = has(Status::Pass) && has(Status::Fail);
    test.status = match test.attempts.as_slice() {
        [] => Status::Incomplete,
        attempts if !has(Status::Incomplete) && is_cleared(attempts) => Status::Pass,
        attempts => attempts.iter().fold(Status::Skip, |status, attempt| status.worse(attempt.status)),
    };
}

/// Only a rerun that was asked for can clear a failure. Under `-count` or `-cpu` each run makes several attempts, and
/// all those of the last must pass.
fn is_cleared(attempts: &[Attempt]) -> bool {
    let reruns = attempts.iter().filter(|attempt| attempt.rerun).count();
    let passes = attempts.iter().rev().take_while(|attempt| attempt.rerun && attempt.status == Status::Pass).count();
    passes > 0 && passes >= reruns.min(attempts.len() - reruns)
}

fn mark_inherited(tests: &mut [Test]) {
    let index = TestIndex::of(tests);
    for child in 0..tests.len() {
        let Test { status, flaky, .. } = tests[child];
        let parent = tests[child].parent().filter(|_| status.is_red() || flaky);
        let Some(parent) = parent.and_then(|parent| index.find(tests, parent.as_bytes())) else { continue };
        let parent = &mut tests[parent];
        let has_own_failure =
            parent.attempts.iter().any(|attempt| attempt.status == Status::Fail && !attempt.messages().is_empty());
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
