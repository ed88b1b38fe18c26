//! Groups one test's failures by cause, within a budget that all tests share.

use super::model::{HistoryCause, HistoryVariant};
use crate::compare::results::Failure;
use crate::report::Test;

const LONGEST_MESSAGE_BYTES: usize = 2000;
const MOST_CAUSES: usize = 100;
/// Half of it is for variants, so that they cannot crowd out a new cause.
const BUDGET_BYTES: usize = 32 << 20;
/// What a kept message costs besides its text.
const OVERHEAD_BYTES: usize = 64;
const OTHER_CAUSES: &str = "Other causes, whose messages were not kept.";

#[derive(Default)]
pub struct MessageBudget {
    spent_bytes: usize,
    pub has_refused: bool,
}

impl MessageBudget {
    fn take(&mut self, bytes: usize, limit_bytes: usize) -> bool {
        let fits = self.spent_bytes + bytes + OVERHEAD_BYTES <= limit_bytes;
        self.spent_bytes += if fits { bytes + OVERHEAD_BYTES } else { 0 };
        self.has_refused |= !fits;
        fits
    }
}

#[derive(Default)]
pub struct Causes {
    /// Each with the hash of its key. The one for all that did not fit has none.
    groups: Vec<(Option<u32>, HistoryCause)>,
}

impl Causes {
    pub fn add(&mut self, run: u32, failure: &Failure, budget: &mut MessageBudget) {
        let (mut key, message) = (Some(crate::scan::hash(failure.key().as_bytes())), message_of(failure));
        let position = |key| self.groups.iter().position(|(known, _)| *known == key);
        if position(key).is_none() && !(self.groups.len() < MOST_CAUSES && budget.take(message.len(), BUDGET_BYTES)) {
            key = None;
        }
        let position = position(key).unwrap_or(self.groups.len());
        if position == self.groups.len() {
            let message = if key.is_some() { message.clone() } else { OTHER_CAUSES.into() };
            self.groups.push((key, HistoryCause { message, ..HistoryCause::default() }));
        }
        let cause = &mut self.groups[position].1;
        cause.runs.push(run);
        if message != cause.message && budget.take(message.len(), BUDGET_BYTES / 2) {
            cause.variants.push(HistoryVariant { run, message: message.as_str().into() });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    pub fn commonest_first(&self) -> Vec<HistoryCause> {
        let order =
            crate::compare::order_by(self.groups.iter().map(|(_, cause)| u64::MAX - cause.runs.len() as u64).collect());
        order.into_iter().map(|position| self.groups[position].1.clone()).collect()
    }
}

fn message_of(failure: &Failure) -> String {
    let mut message = String::new();
    let mut add = |file: &str, line: u32, text: &str| {
        if message.len() < LONGEST_MESSAGE_BYTES {
            message += &if file.is_empty() { String::new() } else { format!("{file}:{line}: ") };
            message += text[..text.floor_char_boundary(LONGEST_MESSAGE_BYTES + 4)].trim();
            message.push('\n');
        }
    };
    failure.problem.inspect(|problem| add(&problem.file, problem.line, &problem.message));
    let attempt = failure.test.and_then(Test::telling_attempt);
    for said in attempt.iter().flat_map(|attempt| &attempt.messages) {
        add(&said.file, said.line, &said.text);
    }
    match attempt.filter(|attempt| failure.problem.is_none() && attempt.messages.is_empty()) {
        Some(_) if failure.is_inherited() => add("", 0, "A subtest failed."),
        Some(attempt) if attempt.output.trim().is_empty() => add("", 0, "The test failed without a message."),
        Some(attempt) => add("", 0, &attempt.output),
        None => {}
    }
    message.pop();
    if message.len() > LONGEST_MESSAGE_BYTES {
        message.truncate(message.floor_char_boundary(LONGEST_MESSAGE_BYTES));
        message.push('…');
    }
    message
}
