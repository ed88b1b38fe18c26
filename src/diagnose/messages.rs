//! Picks out of a test's output the messages that say why it failed or was skipped.

use super::assertions;
use super::guess::{self, Known, Logged, OwnFailure};
use crate::ansi::without_codes;
use crate::go::log_entry::{self, Entry};
use crate::go::{crash, example, name};
use crate::report::paths::base_name;
use crate::report::{Message, Status};
use crate::scan::text;

pub const MOST_MESSAGES: usize = 100;

/// An attempt that has ended, or never will.
pub struct AttemptOutput<'a> {
    pub test: &'a [u8],
    pub status: Status,
    pub output: &'a str,
    /// The lines that Go marked as errors.
    pub errors: &'a str,
    /// Whether Go marks errors in this run, as 1.27 does under `-json`.
    pub marks_errors: bool,
    pub has_failed_subtest: bool,
}

pub fn of_attempt(attempt: &AttemptOutput) -> Vec<Message> {
    let guessed = |own_failure| guessed(&logged(attempt.output), own_failure);
    match attempt.status {
        Status::Skip => entries(attempt.output).pop().map(message_of).into_iter().collect(),
        Status::Fail if name::is_example(attempt.test) => of_example(attempt.output).into_iter().collect(),
        _ if !attempt.errors.is_empty() => marked(attempt.errors, attempt.output),
        Status::Fail if !attempt.has_failed_subtest => guessed(OwnFailure::Certain),
        Status::Fail | Status::Incomplete if !attempt.marks_errors => guessed(OwnFailure::Possible),
        Status::Fail | Status::Incomplete => marked("", attempt.output),
        _ => Vec::new(),
    }
}

pub(super) fn entries(output: &str) -> Vec<Entry> {
    log_entry::entries(without_codes(output.as_bytes(), &mut Vec::new()))
}

fn message_of(entry: Entry) -> Message {
    Message { text: entry.text, file: entry.file, line: entry.line, ..Message::default() }
}

pub(super) fn read_entry(entry: Entry) -> Logged {
    let follows_fatal = base_name(&entry.file) == "panic.go" && !entry.text.starts_with("test panicked");
    let mut message = message_of(entry);
    let known = if assertions::read(&mut message) || crash::is_race_remark(&message.text) {
        Known::Failure
    } else if assertions::is_remark(&message) {
        Known::Logging
    } else {
        Known::Nothing
    };
    Logged { message, known, follows_fatal }
}

pub(super) fn logged(output: &str) -> Vec<Logged> {
    entries(output).into_iter().map(read_entry).collect()
}

pub(super) fn guessed(entries: &[Logged], own_failure: OwnFailure) -> Vec<Message> {
    limited(guess::failures(entries, own_failure).into_iter().map(|at| entries[at].message.clone()).collect())
}

/// The first ones and the last, which may be what ended the test.
fn limited(mut messages: Vec<Message>) -> Vec<Message> {
    if messages.len() > MOST_MESSAGES {
        messages.drain(MOST_MESSAGES..messages.len() - 1);
    }
    messages
}

/// What Go marked as errors, and the failures that gotest.tools and testify's mocks report with `t.Log`.
fn marked(errors: &str, output: &str) -> Vec<Message> {
    let marked = logged(errors);
    if marked.is_empty() && !errors.is_empty() {
        return vec![Message { text: errors.trim().into(), ..Message::default() }];
    }
    let mut marked = marked.into_iter().filter(|entry| entry.known != Known::Logging).peekable();
    let mut messages = Vec::new();
    for entry in logged(output) {
        let is_it = |next: &Logged| {
            (next.message.line, &next.message.file) == (entry.message.line, &entry.message.file)
                && entry.message.text.starts_with(&next.message.text)
        };
        match marked.next_if(is_it) {
            Some(error) => messages.push(error.message),
            None if entry.known == Known::Failure && assertions::is_never_marked(&entry.message) => {
                messages.push(entry.message)
            }
            None => {}
        }
    }
    // The output may have been cut.
    messages.extend(marked.map(|entry| entry.message));
    limited(messages)
}

fn of_example(output: &str) -> Option<Message> {
    let example::Mismatch { whole, got, want } = example::mismatch(output.as_bytes())?;
    Some(Message { text: text(whole), got: Some(text(got)), want: Some(text(want)), ..Message::default() })
}
