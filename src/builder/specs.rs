//! Gives what a framework has said to the Go test that ran it, and makes tests of its specs.

use super::running_tests::RunningTests;
use crate::diagnose::frameworks::{Findings, FrameworkWatch, Spec};
use crate::record::{TestId, TestNames};
use crate::report::budget::Budget;
use crate::report::kept_output::KeptOutput;
use crate::report::{Attempt, Message, Status, Test, TestIndex, TestList};
use crate::scan::fields::contains;
use crate::scan::{self, HashMap, text};

#[derive(Clone, Default)]
pub struct Specs {
    watch: FrameworkWatch,
    /// The test in whose output the text that is being read began. Without `-v` there is none.
    owner: Option<TestId>,
    /// Findings whose test has not ended yet.
    waiting: Vec<(Option<TestId>, Findings)>,
    tests: Vec<Test>,
    index: TestIndex,
}

impl Specs {
    /// Takes a line of output. `owner` is the open test that printed it.
    pub fn line(&mut self, owner: Option<TestId>, line: &[u8], log_line: u32, budget: &mut Budget) {
        if !self.watch.is_reading() {
            self.owner = owner;
        }
        if let Some(findings) = self.watch.line(line, log_line) {
            self.wait(findings, budget);
        }
    }

    fn wait(&mut self, findings: Findings, budget: &mut Budget) {
        if findings.has_failure() || !findings.specs.is_empty() || (findings.counts.is_some() && self.owner.is_some()) {
            budget.spend_attempts(1);
            self.waiting.push((self.owner, findings));
        }
    }

    /// Ends a test, with all that a framework has said in it.
    pub fn end_test(
        &mut self,
        test: TestId,
        status: Status,
        tests: &mut RunningTests,
        names: &TestNames,
        budget: &mut Budget,
    ) {
        if !self.watch.is_reading() && self.waiting.is_empty() {
            return tests.end(test, status, names, budget);
        }
        // Without -v, a test prints straight to the log, and its result is the next.
        let takes_unowned = status == Status::Fail && scan::slash(names.name(test)).is_none();
        if self.owner.map_or(takes_unowned, |owner| owner == test) {
            self.end_text(budget);
        }
        let is_its = |(owner, findings): &&(Option<TestId>, Findings)| {
            owner.map_or_else(|| takes_unowned && findings.has_failure(), |owner| owner == test)
        };
        let own = self.waiting.split_off(self.waiting.len() - self.waiting.iter().rev().take_while(is_its).count());
        if own.iter().any(|(_, findings)| findings.has_failure()) {
            tests.note_failed_part(test);
        }
        tests.end(test, status, names, budget);
        for (_, findings) in own {
            self.give(findings, Some(test), status.is_red(), tests, names, budget);
        }
    }

    fn end_text(&mut self, budget: &mut Budget) {
        if let Some(findings) = self.watch.end() {
            self.wait(findings, budget);
        }
    }

    /// Ends the run. What is still waiting belongs to a test that never ended, or to none that the log names.
    pub fn end_run(&mut self, has_passed: bool, tests: &mut RunningTests, names: &TestNames, budget: &mut Budget) {
        self.end_text(budget);
        for (owner, findings) in std::mem::take(&mut self.waiting) {
            let is_red = !has_passed && owner.is_none_or(|owner| tests.status(owner).is_some_and(Status::is_red));
            self.give(findings, owner, is_red, tests, names, budget);
        }
    }

    /// Failures count only where Go says that something failed. Otherwise a test has merely printed them.
    fn give(
        &mut self,
        findings: Findings,
        owner: Option<TestId>,
        is_red: bool,
        tests: &mut RunningTests,
        names: &TestNames,
        budget: &mut Budget,
    ) {
        budget.refund_attempts(1);
        if let Some(attempt) = owner.map(|owner| tests.attempt(owner)) {
            attempt.specs = findings.counts.map(Box::new).or(attempt.specs.take());
            if is_red && findings.has_failure() {
                budget.spend_output(findings.messages.iter().map(|message| message.text.len()).sum());
                if !findings.specs.is_empty() || attempt.messages.iter().all(|message| message.file.is_empty()) {
                    attempt.messages.retain(|message| !is_frameworks_text(message, &findings.specs));
                }
                attempt.messages.extend(findings.messages);
            }
        }
        let parent = owner.map(|owner| text(names.name(owner))).unwrap_or_default();
        let mut uses: HashMap<Box<[u8]>, usize> = HashMap::default();
        for spec in findings.specs.into_iter().filter(|spec| is_red || spec.is_flaky) {
            let mut name = if parent.is_empty() { spec.name.clone() } else { format!("{parent}/{}", spec.name) };
            // Specs may share a name. They are numbered as Go numbers subtests.
            let used = uses.entry(name.as_bytes().into()).or_insert(0);
            let number = *used + usize::from(tests.find(name.as_bytes(), names).is_some());
            *used += 1;
            if number > 0 {
                name += &format!("#{number:02}");
            }
            let position = self.index.find_or_insert(&self.tests, name.as_bytes());
            if position == self.tests.len() {
                let (parent, focus) = (parent.clone(), spec.focus.clone());
                self.tests.push(Test { name, parent, framework: spec.framework, focus, ..Test::default() });
            }
            self.tests[position].attempts.extend(attempts(spec, tests.is_rerun, budget));
        }
    }

    /// Puts each spec after the test that ran it.
    pub fn add_to(&mut self, list: &mut TestList) {
        if !self.tests.is_empty() {
            list.insert_specs(std::mem::take(&mut self.tests));
        }
    }
}

/// Whether what was taken for a message of the Go test is only a piece of the framework's report.
fn is_frameworks_text(message: &Message, specs: &[Spec]) -> bool {
    let position = format!("{}:{}:", message.file, message.line);
    message.file.is_empty() || specs.iter().any(|spec| contains(spec.output.as_bytes(), position.as_bytes()))
}

fn attempts(spec: Spec, is_rerun: bool, budget: &mut Budget) -> Vec<Attempt> {
    let blank = Attempt { log_line: spec.log_line, log_end_line: spec.log_end_line, ..Attempt::default() };
    let failed = |messages| Attempt { status: Status::Fail, messages, ..blank.clone() };
    let mut attempts: Vec<Attempt> = spec.failures.into_iter().map(failed).collect();
    attempts.extend(spec.is_flaky.then(|| Attempt { status: Status::Pass, ..blank.clone() }));
    for (position, attempt) in attempts.iter_mut().enumerate() {
        attempt.rerun = is_rerun || position > 0;
        budget.spend_output(attempt.messages.iter().map(|message| message.text.len()).sum());
    }
    budget.spend_attempts(attempts.len());
    // Ginkgo 2 reports all attempts as one.
    if let Some(first) = attempts.first_mut() {
        let mut output = KeptOutput::default();
        budget.keep(&mut output, spec.output.as_bytes());
        (first.output, first.elapsed) = (budget.settle(&output, true), spec.elapsed);
    }
    attempts
}
