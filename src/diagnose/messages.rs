//! Picks out of a test's output the messages that say why it failed or was skipped.

use super::assertions;
use crate::ansi::without_codes;
use crate::go::log_entry::Entries;
use crate::go::{example, name};
use crate::report::{Message, Status};
use crate::scan::fields::starts_with_any;
use crate::scan::text;

pub const MOST_MESSAGES: usize = 100;

/// How to tell failures from other logging.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pick {
    /// Go has marked the text as errors.
    All,
    /// Those that read like a failure, and the last, which is where `t.Fatal` leaves its own.
    Likely,
    /// Only those that read like a failure: a subtest explains the red already.
    Certain,
    Last,
}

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
    match attempt.status {
        Status::Skip => extract(attempt.output, Pick::Last),
        Status::Fail if name::is_example(attempt.test) => of_example(attempt.output).into_iter().collect(),
        _ if !attempt.errors.is_empty() => all_errors(attempt.errors),
        Status::Fail if !attempt.has_failed_subtest => extract(attempt.output, Pick::Likely),
        Status::Fail | Status::Incomplete if !attempt.marks_errors => extract(attempt.output, Pick::Certain),
        _ => Vec::new(),
    }
}

fn all_errors(errors: &str) -> Vec<Message> {
    let found = extract(errors, Pick::All);
    if found.is_empty() { vec![Message { text: errors.trim().into(), ..Message::default() }] } else { found }
}

fn of_example(output: &str) -> Option<Message> {
    let example::Mismatch { whole, got, want } = example::mismatch(output.as_bytes())?;
    Some(Message { text: text(whole), got: Some(text(got)), want: Some(text(want)), ..Message::default() })
}

fn extract(output: &str, pick: Pick) -> Vec<Message> {
    let mut scratch = Vec::new();
    let mut picked = Vec::new();
    let mut entries = Entries::of(without_codes(output.as_bytes(), &mut scratch)).peekable();
    let mut has_assertion = false;
    while let Some(entry) = entries.next() {
        let mut message = Message { text: entry.text, file: entry.file, line: entry.line, ..Message::default() };
        let is_assertion = assertions::read(&mut message);
        has_assertion |= is_assertion;
        let is_last = entries.peek().is_none();
        let wanted = match pick {
            Pick::All => true,
            Pick::Last => is_last,
            _ => {
                is_assertion
                    || sounds_like_failure(&message.text)
                    || (pick == Pick::Likely && is_last && !has_assertion)
            }
        };
        if wanted && (picked.len() < MOST_MESSAGES || is_last) {
            picked.push(message);
        }
    }
    picked
}

fn sounds_like_failure(message: &str) -> bool {
    let opening = message.as_bytes()[..message.len().min(2048)].to_ascii_lowercase();
    let words = [
        "want",
        "expect",
        "unexpected",
        "mismatch",
        "fail",
        "error:",
        "err:",
        "!=",
        "not equal",
        "wrong",
        "should ",
        "panic",
        "timed out",
        "race detected",
        "incorrect",
        "could not ",
        "cannot ",
        "unable to ",
    ];
    // At the start of a word, so that a name such as TestFailover is not one.
    let starts_word = |at: usize| at == 0 || !opening[at - 1].is_ascii_alphabetic();
    (0..opening.len()).any(|at| (starts_word(at) || opening[at] == b'!') && starts_with_any(&opening[at..], &words))
}
