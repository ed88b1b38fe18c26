//! GoConvey lists a story's failed assertions and panics when the story ends. They are messages of the Go test.
//!
//! ```text
//! Failures:
//!
//!   * /src/shop/cart_test.go
//!   Line 18:
//!   Expected: '1200'
//!   Actual:   '1150'
//!   (Should be equal)
//! ```

use super::text::{Position, dedented, message};
use super::{Findings, Line, Reading};
use crate::go::crash::is_goroutine_header;
use crate::report::Message;
use crate::scan::text;

const MOST_MESSAGES: usize = 100;
const LONGEST_MESSAGE_LINES: usize = 200;

pub fn opens(line: &[u8]) -> bool {
    line == b"Failures:" || line == b"Errors:"
}

#[derive(Clone, Default)]
pub struct Reader {
    messages: Vec<Message>,
    /// The lines of an entry, from its `*` until its stack.
    entry: Vec<String>,
}

impl Reader {
    pub fn line(&mut self, line: &Line) -> Reading {
        let content = line.plain.trim_ascii();
        if content.starts_with(b"* ") && content.ends_with(b".go") {
            self.end_entry();
            self.entry.push(text(&content[2..]));
        } else if opens(line.plain) || is_goroutine_header(content) {
            self.end_entry();
        } else if line.plain.first().is_some_and(|first| !first.is_ascii_whitespace()) {
            return Reading::Ended;
        } else if (1..LONGEST_MESSAGE_LINES).contains(&self.entry.len()) {
            self.entry.push(text(line.plain));
        }
        Reading::Continues
    }

    pub fn end(mut self) -> Findings {
        self.end_entry();
        Findings { messages: self.messages, ..Findings::default() }
    }

    fn end_entry(&mut self) {
        let entry = std::mem::take(&mut self.entry);
        if self.messages.len() < MOST_MESSAGES {
            self.messages.extend(read_entry(&entry.iter().map(String::as_str).collect::<Vec<_>>()));
        }
    }
}

fn read_entry(lines: &[&str]) -> Option<Message> {
    let [file, heading, rest @ ..] = lines else { return None };
    let (number, panic) = heading.trim_ascii().strip_prefix("Line ")?.split_once(':')?;
    let position = Some(Position { file, line: number.parse().ok()? });
    if let Some(value) = panic.strip_prefix(" - ") {
        return Some(message(format!("panic: {value}\n{}", dedented(rest)).trim_ascii_end().into(), position));
    }
    let side = |label| rest.iter().find_map(|line| line.trim_ascii().strip_prefix(label)).map(unquoted);
    let (got, want) = side("Actual:").zip(side("Expected:")).unzip();
    Some(Message { got, want, ..message(dedented(rest), position) })
}

fn unquoted(value: &str) -> String {
    let value = value.trim_ascii();
    value.strip_prefix('\'').and_then(|value| value.strip_suffix('\'')).unwrap_or(value).into()
}
