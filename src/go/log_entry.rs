//! What `t.Log`, `t.Error` and their kin print: an indented position, the text, and further lines indented deeper.
//!
//! ```text
//!     cart_test.go:12: totals differ:
//!         got 1150, want 1200
//! ```

use super::position::{Located, located};
use crate::scan::fields::{find, indent_width};
use crate::scan::text;

/// What one call printed.
pub struct Entry {
    pub text: String,
    pub file: String,
    pub line: u32,
}

/// The first line of what `t.Log` and its kin print, with its indentation.
pub fn logged(line: &[u8]) -> Option<(usize, Located<'_>)> {
    let (indent, body) = indent_width(line);
    if indent == 0 { None } else { located(body).map(|located| (indent, located)) }
}

/// What `t.Log` and its kin printed, one call at a time.
pub struct Entries<'a> {
    rest: &'a [u8],
}

impl<'a> Entries<'a> {
    /// `output` must have no colours.
    pub fn of(output: &'a [u8]) -> Self {
        Self { rest: output }
    }

    fn line(&self) -> (&'a [u8], &'a [u8]) {
        crate::scan::newline(self.rest).map_or((self.rest, &[]), |at| (&self.rest[..at], &self.rest[at + 1..]))
    }
}

impl Iterator for Entries<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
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
        Some(Entry { text: text(body), file: text(first.file), line: first.line })
    }
}

/// Follows which lines belong to a logged message, whose text is never the testing package's own.
#[derive(Clone, Copy, Default)]
pub struct LogTracker {
    /// The indentation of the message's first line; 0 outside one.
    indent: usize,
}

impl LogTracker {
    /// Takes the next line of output and tells whether it is logged text.
    pub fn advance(&mut self, line: &[u8]) -> bool {
        if !self.continues(line) {
            self.indent = logged(line).map_or(0, |(indent, _)| indent);
        }
        self.indent > 0
    }

    pub fn continues(&self, line: &[u8]) -> bool {
        let (indent, body) = indent_width(line);
        self.indent > 0 && (indent > self.indent || body.is_empty())
    }
}
