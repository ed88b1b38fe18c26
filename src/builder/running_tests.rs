//! The tests of one run, by id, as their records come.

use crate::diagnose::messages::{self, AttemptOutput};
use crate::go::event::OutputType;
use crate::go::name;
use crate::options::Keep;
use crate::record::{Place, TestId, TestNames};
use crate::report::budget::Budget;
use crate::report::kept_output::KeptOutput;
use crate::report::{Attempt, Status, Test, TestKind, TestList, Timing};
use crate::scan::{self, text};

/// One test. One that passes once in silence never needs `details`, and so costs no allocation.
#[derive(Clone, Default)]
struct Slot {
    /// Of its latest attempt. `None` for a name that was seen but never started.
    status: Option<Status>,
    timing: Timing,
    /// Its parent's name is this many bytes of its own.
    parent_length: u32,
    details: Option<Box<Details>>,
}

#[derive(Clone, Default)]
struct Details {
    earlier: Vec<Attempt>,
    /// The latest attempt, but for its status and timing.
    latest: Attempt,
    pending: Option<Pending>,
}

/// The output of the latest attempt, until it is known whether to keep it.
#[derive(Clone, Default)]
struct Pending {
    output: KeptOutput,
    /// The lines that Go marked as errors.
    errors: KeptOutput,
    has_failed_subtest: bool,
}

#[derive(Clone, Default)]
pub struct RunningTests {
    slots: Vec<Slot>,
    /// The parent last found, which the next subtest mostly shares.
    last_parent: Option<TestId>,
    pub is_rerun: bool,
    /// Whether Go marks errors in this run.
    pub marks_errors: bool,
    /// The tests that have changed, once someone has asked to be told.
    pub changed: Option<Vec<TestId>>,
    /// The last test to fail, after those of its subtests that failed just before it, innermost first.
    pub last_failed: Vec<TestId>,
}

impl RunningTests {
    /// Those that have started.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = TestId> {
        (0..self.slots.len()).map(TestId::at).filter(|&test| self.status(test).is_some())
    }

    /// The status of the test's latest attempt, if it has one.
    #[inline(always)]
    pub fn status(&self, test: TestId) -> Option<Status> {
        self.slots.get(test.index())?.status
    }

    #[inline(always)]
    pub fn is_open(&self, test: TestId) -> bool {
        self.status(test) == Some(Status::Incomplete)
    }

    /// The test of this name, if it has started.
    pub fn find(&self, name: &[u8], names: &TestNames) -> Option<TestId> {
        names.find(name).filter(|&test| self.status(test).is_some())
    }

    #[inline(always)]
    pub fn timing(&mut self, test: TestId) -> &mut Timing {
        &mut self.change(test).timing
    }

    /// The latest attempt, for anything but its status and timing.
    pub fn attempt(&mut self, test: TestId) -> &mut Attempt {
        &mut self.change(test).details.get_or_insert_default().latest
    }

    #[inline(always)]
    fn change(&mut self, test: TestId) -> &mut Slot {
        if let Some(changed) = self.changed.as_mut().filter(|changed| changed.last() != Some(&test)) {
            changed.push(test);
        }
        &mut self.slots[test.index()]
    }

    fn pending(&mut self, test: TestId) -> &mut Pending {
        self.slots[test.index()].details.get_or_insert_default().pending.get_or_insert_default()
    }

    /// Starts an attempt.
    pub fn start(&mut self, test: TestId, names: &TestNames, place: Place, budget: &mut Budget) {
        budget.spend_attempts(1);
        while self.slots.len() <= test.index() {
            if self.slots.len() == self.slots.capacity() {
                // Most packages are small, and doubling from 4 would copy their tests many times.
                self.slots.reserve(self.slots.len().saturating_mul(3).clamp(8, 1024));
            }
            self.slots.push(Slot::default());
        }
        if self.status(test).is_some() {
            self.shelve_attempt(test, names, budget);
        } else {
            self.link_to_parent(test, names);
        }
        let start = if place.time.is_empty() { None } else { crate::time::parse(place.time) };
        let slot = self.change(test);
        (slot.status, slot.timing) =
            (Some(Status::Incomplete), Timing { start, log_line: place.line, ..Timing::default() });
    }

    #[inline(never)]
    fn shelve_attempt(&mut self, test: TestId, names: &TestNames, budget: &mut Budget) {
        self.settle(test, names, budget);
        let slot = &mut self.slots[test.index()];
        let latest = std::mem::take(&mut slot.details.get_or_insert_default().latest);
        let attempt = slot.completed(latest, self.is_rerun);
        slot.details.get_or_insert_default().earlier.push(attempt);
    }

    /// Goes back to an earlier attempt that is still open, if the latest has ended. Two tests of one name, from `p` and
    /// `p_test`, can be running in parallel.
    #[inline(always)]
    pub fn resume_namesake(&mut self, test: TestId, names: &TestNames, budget: &mut Budget) {
        if self.slots[test.index()].details.is_some() && !self.is_open(test) {
            self.reopen_earlier(test, names, budget);
        }
    }

    fn reopen_earlier(&mut self, test: TestId, names: &TestNames, budget: &mut Budget) {
        let Some(details) = &mut self.slots[test.index()].details else { return };
        let Some(attempt) = details.earlier.pop_if(|attempt| attempt.status == Status::Incomplete) else { return };
        self.shelve_attempt(test, names, budget);
        let timing = Timing { start: attempt.start, log_line: attempt.log_line, ..Timing::default() };
        let slot = self.change(test);
        (slot.status, slot.timing) = (Some(Status::Incomplete), timing);
        // It was settled as unfinished. Its output waits again for how it really ends.
        self.output(test, attempt.output.as_bytes(), OutputType::Plain, budget);
        *self.attempt(test) = Attempt { output: String::new(), messages: Vec::new(), ..attempt };
    }

    fn link_to_parent(&mut self, test: TestId, names: &TestNames) {
        let name = names.name(test);
        if name::is_benchmark(name) {
            // Without -v, a benchmark's failure comes after those of its parts.
            let earlier = self.slots.iter_mut().enumerate().rev().filter(|(_, slot)| slot.status.is_some());
            for (_, part) in earlier.take_while(|(index, _)| name::is_under(names.name(TestId::at(*index)), name)) {
                part.parent_length = part.parent_length.max(name.len() as u32);
            }
        }
        let is_parent = |parent: &TestId| {
            let parent = names.name(*parent);
            name::is_under(name, parent) && scan::slash(&name[parent.len() + 1..]).is_none()
        };
        let parent = self.last_parent.filter(is_parent);
        if parent.is_none() && scan::slash(name).is_none() {
            self.last_parent = Some(test);
            return;
        }
        if let Some(parent) = parent.or_else(|| name::ancestors(name).find_map(|ancestor| self.find(ancestor, names))) {
            self.slots[test.index()].parent_length = names.name(parent).len() as u32;
            self.last_parent = Some(parent);
        }
    }

    pub fn output(&mut self, test: TestId, line: &[u8], kind: OutputType, budget: &mut Budget) {
        budget.keep(&mut self.pending(test).output, line);
        if matches!(kind, OutputType::Error | OutputType::ErrorContinue) {
            self.marks_errors = true;
            budget.keep(&mut self.pending(test).errors, line);
        }
    }

    #[inline(always)]
    pub fn end(&mut self, test: TestId, status: Status, names: &TestNames, budget: &mut Budget) {
        let slot = self.change(test);
        slot.status = Some(status);
        let has_details = slot.details.is_some();
        if status == Status::Fail {
            self.note_failure(test, names);
        }
        if has_details {
            self.settle(test, names, budget);
        }
    }

    #[inline(never)]
    fn note_failure(&mut self, test: TestId, names: &TestNames) {
        let name = names.name(test);
        if !self.last_failed.last().is_some_and(|&last| name::is_under(names.name(last), name)) {
            self.last_failed.clear();
        }
        self.last_failed.push(test);
        let parent = &name[..self.slots[test.index()].parent_length as usize];
        if let Some(parent) = names.find(parent).filter(|&parent| self.is_open(parent)) {
            self.note_failed_part(parent);
        }
    }

    /// A subtest or a spec has failed, which explains the test's own failure.
    pub fn note_failed_part(&mut self, test: TestId) {
        self.pending(test).has_failed_subtest = true;
    }

    /// Moves the pending output into the latest attempt, or drops it.
    #[inline(never)]
    fn settle(&mut self, test: TestId, names: &TestNames, budget: &mut Budget) {
        let Slot { status: Some(status), details: Some(details), .. } = &mut self.slots[test.index()] else { return };
        let Some(pending) = details.pending.take() else { return };
        let (status, attempt) = (*status, &mut details.latest);
        let kept = budget.settle(&pending.output, status.is_red() || budget.keep == Keep::All);
        let errors = budget.settle(&pending.errors, status.is_red());
        if attempt.messages.is_empty() {
            let output = if status == Status::Skip { &pending.output.to_text() } else { &kept };
            attempt.messages = messages::of_attempt(&AttemptOutput {
                test: names.name(test),
                status,
                output,
                errors: &errors,
                marks_errors: self.marks_errors,
                has_failed_subtest: pending.has_failed_subtest,
            });
            budget.spend_output(attempt.messages.iter().map(|message| message.text.len()).sum());
        }
        attempt.output += &kept;
        let is_blank = details.earlier.is_empty() && details.latest == Attempt::default();
        self.change(test).details.take_if(|_| is_blank);
    }

    pub fn settle_all(&mut self, names: &TestNames, budget: &mut Budget) {
        for index in 0..self.slots.len() {
            if self.slots[index].details.is_some() {
                self.settle(TestId::at(index), names, budget);
            }
        }
    }

    /// A real subtest ends before its parent does, so one that is still open then was only printed.
    pub fn forget_printed_subtests(&mut self, names: &TestNames) {
        for index in 0..self.slots.len() {
            let (test, slot) = (TestId::at(index), &self.slots[index]);
            if self.is_open(test)
                && slot.details.as_ref().is_none_or(|details| details.earlier.is_empty())
                && self.find(name::root(names.name(test)), names).is_some_and(|root| !self.is_open(root))
            {
                self.slots[index] = Slot::default();
            }
        }
    }

    /// The test as it is so far. Its own status is still to be worked out.
    pub fn snapshot(&self, test: TestId, names: &TestNames) -> Test {
        let slot = &self.slots[test.index()];
        let details = slot.details.as_ref();
        let copy = details.map(|details| Details {
            earlier: details.earlier.clone(),
            latest: details.latest.clone(),
            pending: None,
        });
        slot.to_test(names.name(test), copy.unwrap_or_default(), self.is_rerun)
    }

    /// The test with only its latest attempt. Its own status is still to be worked out.
    pub fn latest(&self, test: TestId, names: &TestNames) -> Test {
        let slot = &self.slots[test.index()];
        let latest = slot.details.as_ref().map(|details| details.latest.clone()).unwrap_or_default();
        slot.to_test(names.name(test), Details { latest, ..Details::default() }, self.is_rerun)
    }

    pub fn take_list(&mut self, names: &TestNames) -> TestList {
        let mut list = TestList::default();
        list.reserve_plain_passes(self.slots.len());
        for (index, slot) in self.slots.iter_mut().enumerate() {
            let name = names.name(TestId::at(index));
            match (slot.status, slot.details.take()) {
                (None, _) => {}
                (Some(Status::Pass), None) if !self.is_rerun => {
                    list.push_plain_pass(&scan::as_text(name), slot.parent_length as usize, slot.timing);
                }
                (_, details) => list.push_notable(slot.to_test(name, *details.unwrap_or_default(), self.is_rerun)),
            }
        }
        list.shrink_to_fit();
        list
    }
}

impl Slot {
    fn completed(&self, mut attempt: Attempt, is_rerun: bool) -> Attempt {
        self.timing.set_on(&mut attempt);
        Attempt { status: self.status.unwrap_or_default(), rerun: is_rerun, ..attempt }
    }

    fn to_test(&self, name: &[u8], details: Details, is_rerun: bool) -> Test {
        let mut attempts = details.earlier;
        attempts.reserve_exact(1);
        attempts.push(self.completed(details.latest, is_rerun));
        let parent = text(&name[..self.parent_length as usize]);
        Test { name: text(name), parent, kind: TestKind::of(name), attempts, ..Test::default() }
    }
}
