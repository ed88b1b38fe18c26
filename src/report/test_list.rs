//! The tests of one package run, as their events come.

use super::budget::Budget;
use super::index::TestIndex;
use super::kept::Kept;
use super::messages::{self, Pick};
use super::model::{Attempt, Message, Status, Test};
use crate::event::OutputType;
use crate::line::name;
use crate::options::Keep;
use crate::scan;
use crate::scan::{HashMap, text};
use smallvec::SmallVec;

/// The output of a test's last attempt, until it is known whether to keep it.
#[derive(Clone, Default)]
struct Pending {
    output: Kept,
    /// The lines that Go marked as errors.
    errors: Kept,
    has_failed_child: bool,
}

#[derive(Clone, Default)]
pub struct TestList {
    pub list: Vec<Test>,
    index: TestIndex,
    pending: HashMap<usize, Pending>,
    /// The position last asked for, and the last parent found; most events repeat one of them.
    last: usize,
    last_parent: usize,
    pub rerun: bool,
    /// Whether Go marks errors in this run.
    pub marks_errors: bool,
    /// The positions that have changed, once someone has asked to be told.
    pub changed: Option<Vec<usize>>,
    /// The last test to fail, after those of its subtests that failed just before it, innermost first.
    pub last_failed: Vec<usize>,
}

impl TestList {
    #[inline]
    pub fn find(&mut self, name: &[u8]) -> Option<usize> {
        // Results come in the order of their tests.
        if !self.is_at(self.last, name) {
            self.last = if self.is_at(self.last + 1, name) { self.last + 1 } else { self.position(name)? };
        }
        Some(self.last)
    }

    #[inline(always)]
    fn is_at(&self, position: usize, name: &[u8]) -> bool {
        position < self.list.len() && scan::equal(self.list[position].name.as_bytes(), name)
    }

    pub fn position(&self, name: &[u8]) -> Option<usize> {
        self.index.find(&self.list, name)
    }

    #[inline(always)]
    pub fn attempt(&mut self, position: usize) -> &mut Attempt {
        if self.changed.is_some() {
            self.note_change(position);
        }
        let attempts = &mut self.list[position].attempts;
        let last = attempts.len() - 1;
        &mut attempts[last]
    }

    #[inline(never)]
    fn note_change(&mut self, position: usize) {
        if let Some(changed) = self.changed.as_mut().filter(|changed| changed.last() != Some(&position)) {
            changed.push(position);
        }
    }

    #[inline(always)]
    pub fn is_open(&self, position: usize) -> bool {
        self.list[position].attempts.last().is_some_and(|attempt| attempt.status == Status::Incomplete)
    }

    /// Starts an attempt, and returns its test's position.
    pub fn start(&mut self, name: &[u8], log_line: u32, time: &[u8], budget: &mut Budget) -> usize {
        budget.spend_attempts(1);
        self.last = self.index.find_or_insert(&self.list, name);
        if self.last < self.list.len() {
            self.settle(self.last, budget);
            self.list[self.last].attempts.push(Attempt::default());
        } else {
            self.add_test(name);
        }
        let rerun = self.rerun;
        let attempt = self.attempt(self.last);
        (attempt.rerun, attempt.log_line) = (rerun, log_line);
        if !time.is_empty() {
            attempt.start = crate::time::parse(time).into();
        }
        self.last
    }

    #[inline(always)]
    fn add_test(&mut self, name: &[u8]) {
        let parent_length = self.parent_length(name);
        if self.list.len() == self.list.capacity() {
            // Each move copies the list, and room that stays unused is given back untouched.
            self.list.reserve_exact(self.list.len().saturating_mul(7).clamp(8, self.list.len().max(1 << 16)));
        }
        if name::is_benchmark(name) {
            self.adopt_earlier_children(name);
        }
        let attempts = SmallVec::from_const([Attempt::default()]);
        self.list.push(Test { name: text(name).into(), parent_length, attempts, ..Test::default() });
    }

    /// Without `-v`, a benchmark's failure comes after those of its parts.
    #[cold]
    fn adopt_earlier_children(&mut self, name: &[u8]) {
        for child in self.list.iter_mut().rev().take_while(|test| name::is_under(test.name.as_bytes(), name)) {
            child.parent_length = child.parent_length.max(name.len() as u32);
        }
    }

    #[inline(always)]
    fn parent_length(&mut self, name: &[u8]) -> u32 {
        if scan::slash(name).is_none() {
            return 0;
        }
        let is_child = |parent: &Test| {
            name::is_under(name, parent.name.as_bytes()) && scan::slash(&name[parent.name.len() + 1..]).is_none()
        };
        if !self.list.get(self.last_parent).is_some_and(is_child) {
            let Some(parent) = self.index.parent(&self.list, name) else { return 0 };
            self.last_parent = parent;
        }
        self.list[self.last_parent].name.len() as u32
    }

    #[inline]
    pub fn output(&mut self, position: usize, line: &[u8], kind: OutputType, budget: &mut Budget) {
        let pending = self.pending.entry(position).or_default();
        budget.keep(&mut pending.output, line);
        if matches!(kind, OutputType::Error | OutputType::ErrorContinue) {
            self.marks_errors = true;
            budget.keep(&mut pending.errors, line);
        }
    }

    #[inline(always)]
    pub fn end(&mut self, position: usize, status: Status, budget: &mut Budget) {
        self.attempt(position).status = status;
        if status == Status::Fail {
            self.note_failure(position);
        }
        if !self.pending.is_empty() {
            self.settle(position, budget);
        }
    }

    #[cold]
    fn note_failure(&mut self, position: usize) {
        let name = self.list[position].name.as_bytes();
        if !self.last_failed.last().is_some_and(|&last| name::is_under(self.list[last].name.as_bytes(), name)) {
            self.last_failed.clear();
        }
        self.last_failed.push(position);
        if let Some(parent) = self.list[position].parent().and_then(|parent| self.position(parent.as_bytes()))
            && self.is_open(parent)
        {
            self.pending.entry(parent).or_default().has_failed_child = true;
        }
    }

    /// Moves the pending output into the test's last attempt, or drops it.
    fn settle(&mut self, position: usize, budget: &mut Budget) {
        let Some(pending) = self.pending.remove(&position) else { return };
        let (is_example, marks_errors) = (name::is_example(self.list[position].name.as_bytes()), self.marks_errors);
        let attempt = self.attempt(position);
        let wanted = attempt.status.is_red() || budget.keep == Keep::All;
        let output = if attempt.status == Status::Skip { pending.output.to_text() } else { String::new() };
        let kept = budget.settle(&pending.output, wanted);
        let errors = budget.settle(&pending.errors, attempt.status.is_red());
        if attempt.messages().is_empty() {
            let messages = match attempt.status {
                Status::Skip => messages::extract(&output, Pick::Last),
                Status::Fail if is_example => messages::example(&kept).into_iter().collect(),
                _ if !errors.is_empty() => all_errors(&errors),
                Status::Fail if !pending.has_failed_child => messages::extract(&kept, Pick::Likely),
                Status::Fail | Status::Incomplete if !marks_errors => messages::extract(&kept, Pick::Certain),
                _ => Box::default(),
            };
            if !messages.is_empty() {
                budget.spend_output(messages.iter().map(|message| message.text.len()).sum());
                attempt.details_mut().messages = messages;
            }
        }
        if !kept.is_empty() {
            let output = &mut attempt.details_mut().output;
            *output = if output.is_empty() { kept.into() } else { [&**output, &kept].concat().into() };
        }
    }

    pub fn settle_all(&mut self, budget: &mut Budget) {
        for position in self.pending.keys().copied().collect::<Vec<_>>() {
            self.settle(position, budget);
        }
    }

    /// Removes the tests for which `unwanted` holds.
    pub fn remove(&mut self, unwanted: impl Fn(&Self, usize) -> bool) {
        let kept: Vec<bool> = (0..self.list.len()).map(|position| !unwanted(self, position)).collect();
        let mut kept = kept.into_iter();
        self.list.retain(|_| kept.next() == Some(true));
        self.index = TestIndex::of(&self.list);
    }
}

fn all_errors(errors: &str) -> Box<[Message]> {
    let found = messages::extract(errors, Pick::All);
    if found.is_empty() { [Message { text: errors.trim().into(), ..Message::default() }].into() } else { found }
}
