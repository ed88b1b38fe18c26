//! Picks out of a test's output the messages that say why it failed or was skipped.

use super::model::Message;
use crate::line::location::logged;
use crate::line::text::{find, indent_width, starts_with_any, without_colour};
use crate::scan::text;

const MOST_MESSAGES: usize = 100;

/// How to tell failures from other logging.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pick {
    /// Go has marked the text as errors.
    All,
    /// Those that read like a failure, and the last, which is where `t.Fatal` leaves its own.
    Likely,
    /// Only those that read like a failure: a subtest explains the red already.
    Certain,
    Last,
}

pub fn extract(output: &str, pick: Pick) -> Box<[Message]> {
    let mut scratch = Vec::new();
    let mut picked = Vec::new();
    let mut entries = Entries { rest: without_colour(output.as_bytes(), &mut scratch) }.peekable();
    let mut has_assertion = false;
    while let Some(mut message) = entries.next() {
        let is_assertion = read_testify(&mut message);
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
    picked.into()
}

/// A failed example's `got:` and `want:`.
pub fn example(output: &str) -> Option<Message> {
    let bytes = output.as_bytes();
    let start = if bytes.starts_with(b"got:\n") { 0 } else { find(bytes, b"\ngot:\n")? + 1 };
    let report = &bytes[start..];
    let middle = find(report, b"\nwant:\n").or_else(|| find(report, b"\nwant (unordered):\n"))?;
    let want = &report[middle + 1..];
    let want = &want[find(want, b"\n")? + 1..];
    let (got, want) = (text(report.get(5..middle).unwrap_or_default().trim_ascii_end()), text(want.trim_ascii_end()));
    Some(Message { text: text(report.trim_ascii_end()), got: Some(got), want: Some(want), ..Message::default() })
}

/// What `t.Log` and its kin printed, one call at a time.
struct Entries<'a> {
    rest: &'a [u8],
}

impl<'a> Entries<'a> {
    fn line(&self) -> (&'a [u8], &'a [u8]) {
        crate::scan::newline(self.rest).map_or((self.rest, &[]), |at| (&self.rest[..at], &self.rest[at + 1..]))
    }
}

impl Iterator for Entries<'_> {
    type Item = Message;

    fn next(&mut self) -> Option<Message> {
        let (indent, first) = loop {
            if self.rest.is_empty() {
                return None;
            }
            let line;
            (line, self.rest) = self.line();
            // The message may follow output that had no newline.
            if let Some(found) = logged(line).or_else(|| logged(&line[find(line, b"    ")?..])) {
                break found;
            }
        };
        let mut body = first.text.to_vec();
        while !self.rest.is_empty() {
            let (line, rest) = self.line();
            let (width, content) = indent_width(line);
            if width <= indent && !content.is_empty() {
                break;
            }
            let margin = if line.first() == Some(&b'\t') { (indent + 4) / 4 } else { indent + 4 };
            let margin =
                line.iter().take(margin).take_while(|byte| **byte == line[0] && byte.is_ascii_whitespace()).count();
            body.push(b'\n');
            body.extend_from_slice(&line[margin..]);
            self.rest = rest;
        }
        let body = body.strip_prefix(b"\n").unwrap_or(&body).trim_ascii_end();
        Some(Message { text: text(body), file: text(first.file), line: first.line, ..Message::default() })
    }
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

/// Turns testify's labelled block into its error, and tells whether the message was one.
fn read_testify(message: &mut Message) -> bool {
    if !message.text.as_bytes().trim_ascii_start().starts_with(b"Error Trace:") {
        return false;
    }
    let (mut label, mut kept): (&[u8], Vec<u8>) = (b"", Vec::new());
    let mut value_column = 0;
    for line in message.text.as_bytes().split(|&byte| byte == b'\n') {
        let content = line.trim_ascii_start();
        let column = line.len() - content.len();
        let known = ["Error Trace:", "Error:", "Test:", "Messages:"]
            .into_iter()
            .find(|label| content.starts_with(label.as_bytes()));
        let value = match known.filter(|_| label.is_empty() || column < value_column) {
            Some(known) => {
                label = known.as_bytes();
                let value = content[known.len()..].trim_ascii_start();
                value_column = line.len() - value.len();
                value
            }
            None => &line[column.min(value_column)..],
        };
        if label == b"Error:" || label == b"Messages:" {
            if let Some(want) = value.strip_prefix(b"expected: ") {
                message.want.get_or_insert_with(|| text(want));
            } else if let Some(got) = value.strip_prefix(b"actual  : ") {
                message.got.get_or_insert_with(|| text(got));
            }
            kept.extend_from_slice(value.trim_ascii_end());
            kept.push(b'\n');
        }
    }
    message.text = text(kept.trim_ascii_end());
    true
}
