//! Cuts text into numbered lines of valid UTF-8 that end in one `\n`, whatever ended them in the file.

use super::evidence::{Evidence, weigh};
use super::{Line, LineKind};
use crate::scan;
use crate::scan::fields::find;

const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

/// A file with this much text before its first LF may be using lone CRs.
const FIRST_LINE_SAMPLE_BYTES: usize = 64 * 1024;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum LineEnds {
    /// The first line is still being read.
    #[default]
    Undecided,
    /// LF, with any CRs before it. Other CRs are a test's own, as in a progress bar.
    Lf,
    /// CR, until the first LF.
    Cr,
}

#[derive(Default)]
pub struct Splitter {
    longest_line: usize,
    ends: LineEnds,
    /// The unfinished line, or what is left of it since its last piece.
    carried: Vec<u8>,
    in_pieces: bool,
    lines_ended: u32,
    tidied: Vec<u8>,
    pub replaced_bytes: bool,
    pub cut_a_line: bool,
}

impl Splitter {
    pub fn new(longest_line: usize) -> Self {
        // A piece must have room for one character.
        Self { longest_line: longest_line.max(8), ..Self::default() }
    }

    pub fn write(&mut self, mut text: &[u8], take: &mut impl FnMut(&Line)) {
        while !text.is_empty() {
            if self.ends == LineEnds::Lf && self.carried.is_empty() && !self.in_pieces {
                text = self.whole_lines(text, take);
            }
            text = self.carry(text, take);
        }
    }

    pub fn end(&mut self, take: &mut impl FnMut(&Line)) {
        if self.ends == LineEnds::Undecided {
            self.decide(false, take);
        }
        if !self.carried.is_empty() || self.in_pieces {
            self.finish_carried(take);
        }
    }

    /// The usual way: lines straight from the caller's chunk. Returns what it could not take.
    fn whole_lines<'a>(&mut self, text: &'a [u8], take: &mut impl FnMut(&Line)) -> &'a [u8] {
        let mut rest = text;
        while let Some(control) = scan::control_or_non_ascii(rest) {
            let plain = rest[control] == b'\n';
            let Some(length) = (if plain { Some(control) } else { scan::newline(rest) }) else { break };
            if length >= self.longest_line {
                while !self.carry(&rest[..=length], take).is_empty() {}
            } else if plain && rest[0] != 0 {
                // A line that starts with NUL may be appended UTF-16, so it is left to `tidy` below.
                self.lines_ended = self.lines_ended.saturating_add(1);
                take(&Line { text: &rest[..=length], number: self.lines_ended, ..Line::default() });
            } else {
                self.tidy(&rest[..length], LineKind::Text, true, take);
            }
            rest = &rest[length + 1..];
        }
        rest
    }

    /// Takes text up to the next line end into `carried`, and returns the rest.
    fn carry<'a>(&mut self, text: &'a [u8], take: &mut dyn FnMut(&Line)) -> &'a [u8] {
        if self.ends == LineEnds::Undecided {
            let window = &text[..text.len().min(FIRST_LINE_SAMPLE_BYTES - self.carried.len())];
            let length = scan::newline(window).unwrap_or(window.len());
            self.carried.extend_from_slice(&text[..length]);
            if length < window.len() || self.carried.len() == FIRST_LINE_SAMPLE_BYTES {
                self.decide(length < window.len(), take);
            }
            return &text[length..];
        }
        let end = if self.ends == LineEnds::Cr { memchr::memchr2(b'\n', b'\r', text) } else { scan::newline(text) };
        let mut body = &text[..end.unwrap_or(text.len())];
        while self.carried.len() + body.len() > self.longest_line {
            let (fits, rest) = body.split_at(self.longest_line - self.carried.len());
            self.carried.extend_from_slice(fits);
            body = rest;
            self.send_piece(take);
        }
        self.carried.extend_from_slice(body);
        let Some(end) = end else { return &[] };
        let ends_cr_line = self.ends == LineEnds::Cr && text[end] == b'\n' && self.carried.is_empty();
        if !ends_cr_line {
            self.finish_carried(take);
        }
        if text[end] == b'\n' {
            self.ends = LineEnds::Lf;
        }
        &text[end + 1..]
    }

    fn decide(&mut self, at_newline: bool, take: &mut dyn FnMut(&Line)) {
        let first = std::mem::take(&mut self.carried);
        let parts = || first.trim_ascii_end().split(|&byte| byte == b'\r');
        let holds_go_lines = || parts().filter(|part| weigh(part) == Evidence::Strong).count() > 1;
        self.ends = if parts().count() > 1 && (!at_newline || holds_go_lines()) { LineEnds::Cr } else { LineEnds::Lf };
        let mut rest = first.as_slice();
        while !rest.is_empty() {
            rest = self.carry(rest, take);
        }
    }

    fn send_piece(&mut self, take: &mut dyn FnMut(&Line)) {
        let mut carried = std::mem::take(&mut self.carried);
        let length = scan::whole_characters(&carried);
        let kind = if self.in_pieces { LineKind::LaterPiece } else { LineKind::FirstPiece };
        self.tidy(&carried[..length], kind, false, take);
        carried.drain(..length);
        self.carried = carried;
        self.in_pieces = true;
        self.cut_a_line = true;
    }

    fn finish_carried(&mut self, take: &mut dyn FnMut(&Line)) {
        let mut carried = std::mem::take(&mut self.carried);
        let kind = if std::mem::take(&mut self.in_pieces) { LineKind::LaterPiece } else { LineKind::Text };
        self.tidy(&carried, kind, true, take);
        carried.clear();
        self.carried = carried;
    }

    fn tidy(&mut self, body: &[u8], kind: LineKind, ends_line: bool, take: &mut dyn FnMut(&Line)) {
        let narrowed: Vec<u8>;
        let mut body = body;
        if is_appended_utf16(body) {
            narrowed = body.iter().copied().filter(|&byte| !matches!(byte, 0 | 0xfe | 0xff)).collect();
            body = &narrowed;
        }
        while ends_line && let [rest @ .., b'\r'] = body {
            body = rest;
        }
        self.tidied.clear();
        if scan::non_ascii(body).is_none() {
            scan::append(&mut self.tidied, body);
        } else {
            scan::append_repaired(&mut self.tidied, body);
            self.replaced_bytes |= self.tidied.len() > body.len();
            restore_spaces(&mut self.tidied);
        }
        let has_controls = scan::control(body).is_some();
        let number = self.lines_ended.saturating_add(1);
        if ends_line {
            self.tidied.push(b'\n');
            self.lines_ended = number;
        }
        take(&Line { text: &self.tidied, time: b"", number, kind, has_controls });
    }
}

/// PowerShell's `>>` adds UTF-16 to a file that began as 8-bit text. Its ASCII, at least, can be saved.
fn is_appended_utf16(line: &[u8]) -> bool {
    let line = line.strip_prefix(b"\xff\xfe").or(line.strip_prefix(b"\0")).unwrap_or(line);
    matches!(line, [1..0x80, 0, 1..0x80, 0, 1..0x80, 0, ..] | [b'\r', 0]) && line.ends_with(b"\0")
}

/// Text copied from a web page has no-break spaces. In Go's own lines and in indentation they were spaces.
fn restore_spaces(line: &mut Vec<u8>) {
    let (mut spaced, mut rest) = (Vec::new(), line.as_slice());
    while let Some(at) = find(rest, NO_BREAK_SPACE) {
        spaced.extend_from_slice(&rest[..at]);
        spaced.push(b' ');
        rest = &rest[at + NO_BREAK_SPACE.len()..];
    }
    if !spaced.is_empty() && !line.starts_with(b"{") {
        spaced.extend_from_slice(rest);
        if weigh(&spaced) > Evidence::None || line.trim_ascii_start().starts_with(NO_BREAK_SPACE) {
            *line = spaced;
        }
    }
}
