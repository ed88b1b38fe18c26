//! What `t.Log`, `t.Error` and their kin print: an indented position, the text, and further lines indented deeper.
//!
//! ```text
//!     cart_test.go:12: totals differ:
//!         got 1150, want 1200
//! ```

use super::name;
use super::position::{Located, located};
use crate::scan::fields::{find, indent_width};
use crate::scan::text;
use std::ops::Range;

/// What one call printed.
pub struct Entry {
    pub text: String,
    pub file: String,
    pub line: u32,
    /// Which lines of the output it takes, from 0.
    pub span: Range<usize>,
}

/// The first line of what `t.Log` and its kin print, with its indentation.
pub fn logged(line: &[u8]) -> Option<(usize, Located<'_>)> {
    let (indent, body) = indent_width(line);
    if indent == 0 { None } else { located(body).map(|located| (indent, located)) }
}

/// What `t.Log` and its kin printed, one call at a time. `output` must have no colours.
pub fn entries(output: &[u8]) -> Vec<Entry> {
    let found = entries_opened_by(output, indented_opening);
    // A paste may have lost its indentation. Where it has not, such lines are those of the `log` package.
    if found.is_empty() { entries_opened_by(output, unindented_opening) } else { found }
}

type Opening = fn(&[u8]) -> Option<(usize, Located<'_>)>;

fn indented_opening(line: &[u8]) -> Option<(usize, Located<'_>)> {
    // Under -v, Go 1.14 put the test's name first: `    TestTotal: cart_test.go:12: got 1150`.
    let after_name = || {
        let (indent, body) = indent_width(line);
        let at = find(body, b": ").filter(|&at| indent > 0 && name::is_test_function(name::root(&body[..at])))?;
        Some((indent, located(&body[at + 2..]).filter(|_| !body[..at].contains(&b' '))?))
    };
    // The message may follow output that had no newline.
    logged(line).or_else(after_name).or_else(|| logged(&line[find(line, b"    ")?..]))
}

fn unindented_opening(line: &[u8]) -> Option<(usize, Located<'_>)> {
    located(line).filter(|found| found.file.ends_with(b"_test.go") && found.column.is_none()).map(|found| (0, found))
}

fn entries_opened_by(output: &[u8], opening: Opening) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut lines = output.split(|&byte| byte == b'\n').enumerate().peekable();
    while let Some((start, line)) = lines.next() {
        let Some((indent, first)) = opening(line) else { continue };
        // With no indentation to go by, only a first line that is plainly unfinished has more.
        let is_open = indent == 0 && matches!(first.text.trim_ascii_end(), [] | [.., b':']);
        let continues = |(_, line): &(usize, &[u8])| {
            let (width, content) = indent_width(line);
            width > indent || content.is_empty() || (is_open && opening(line).is_none())
        };
        let (mut body, mut end) = (first.text.to_vec(), start + 1);
        while let Some((_, line)) = lines.next_if(continues) {
            body.push(b'\n');
            body.extend_from_slice(without_margin(line, indent));
            end += 1;
        }
        let body = body.strip_prefix(b"\n").unwrap_or(&body).trim_ascii_end();
        entries.push(Entry { text: text(body), file: text(first.file), line: first.line, span: start..end });
    }
    entries
}

/// A further line of an entry, without the one level more that Go indents it by.
fn without_margin(mut line: &[u8], indent: usize) -> &[u8] {
    let (unit, count): (&[u8], _) = if line.starts_with(b"\t") { (b"\t", indent / 4 + 1) } else { (b" ", indent + 4) };
    for _ in 0..count {
        let Some(rest) = line.strip_prefix(unit) else { break };
        line = rest;
    }
    line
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
