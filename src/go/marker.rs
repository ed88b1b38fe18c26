//! The lines with which the testing package announces a test (`=== RUN`) and its result (`--- PASS:`).

use crate::go::event::{Action, RareFields};
use crate::scan;
use crate::scan::fields::{indent_width, parse_number, split_word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkerKind {
    /// An `===` line that makes an event.
    Update(Action),
    /// `=== NAME`, which only says whose output follows.
    Name,
    /// A `---` line.
    Result(Action),
}

#[derive(Clone, Copy, Debug)]
pub struct Marker<'a> {
    pub kind: MarkerKind,
    /// Columns before the marker.
    pub indent: usize,
    /// Whether the spacing is just what Go prints; a paste may have changed it.
    pub exact: bool,
    /// What follows the keyword, trimmed.
    pub rest: &'a [u8],
    /// How much of `rest` is the test's name.
    name_length: usize,
}

impl<'a> Marker<'a> {
    /// Reads a line that has no line end.
    pub fn parse(line: &'a [u8]) -> Option<Self> {
        let (indent, body) = indent_width(line);
        let (opening, body) = body.split_first_chunk::<4>()?;
        let (kind, rest, exact) = match opening {
            b"=== " => update(body).map(|(kind, rest, exact)| (kind, rest, exact && indent == 0))?,
            b"--- " => {
                let (action, rest) = result(body)?;
                let only_spaces = line.len() - body.len() - 4 == indent;
                (MarkerKind::Result(action), rest, only_spaces && indent % 4 == 0)
            }
            _ => return None,
        };
        let rest = trim(rest);
        let name_length = match kind {
            MarkerKind::Result(_) => before_bracket(rest),
            MarkerKind::Update(Action::Attr | Action::Artifacts) => split_word(rest).0.len(),
            _ => rest.len(),
        };
        Some(Self { kind, indent, exact, rest, name_length })
    }

    /// Finds a marker that follows output with no newline, and where it starts.
    pub fn parse_glued(line: &'a [u8]) -> Option<(usize, Self)> {
        // Names hold no spaces, so the marker is among the last words: `--- PASS: name (0.00s)`.
        let mut end = line.len();
        for _ in 0..5 {
            end = memchr::memrchr(b' ', &line[..end])?;
            if line[..end].ends_with(b"===") || line[..end].ends_with(b"---") {
                return Self::parse(&line[end - 3..]).map(|marker| (end - 3, marker));
            }
        }
        None
    }

    /// The test that the line is about.
    pub fn name(&self) -> &'a [u8] {
        &self.rest[..self.name_length]
    }

    /// The seconds in the brackets after a result's name.
    pub fn seconds(&self) -> Option<f64> {
        match &self.rest[self.name_length..] {
            b" (0.00s)" => Some(0.0),
            [b' ', b'(', seconds @ .., b's', b')'] => parse_number(seconds),
            _ => None,
        }
    }

    /// The same, also from the `(0.01 seconds)` of Go 1.3 and earlier, which Go's converter does not read.
    pub fn seconds_in_any_version(&self) -> Option<f64> {
        let early = || parse_number(self.rest[self.name_length..].strip_prefix(b" (")?.strip_suffix(b" seconds)")?);
        self.seconds().or_else(early)
    }

    /// The key and value of `=== ATTR`, or the path of `=== ARTIFACTS`.
    pub fn fields(&self) -> Option<RareFields<'a>> {
        match self.kind {
            MarkerKind::Update(Action::Attr) => {
                let (key, value) = split_word(split_word(self.rest).1);
                Some(RareFields { key, value, ..Default::default() })
            }
            MarkerKind::Update(Action::Artifacts) => {
                Some(RareFields { path: split_word(self.rest).1, ..Default::default() })
            }
            _ => None,
        }
    }
}

fn update(body: &[u8]) -> Option<(MarkerKind, &[u8], bool)> {
    if let Some(rest) = body.strip_prefix(b"RUN   ") {
        return Some((MarkerKind::Update(Action::Run), rest, true));
    }
    let (keyword, rest) = split_word(body);
    let kind = match keyword {
        b"RUN" => MarkerKind::Update(Action::Run),
        b"PAUSE" => MarkerKind::Update(Action::Pause),
        b"CONT" => MarkerKind::Update(Action::Cont),
        b"NAME" => MarkerKind::Name,
        b"ATTR" => MarkerKind::Update(Action::Attr),
        b"ARTIFACTS" => MarkerKind::Update(Action::Artifacts),
        b"PASS" => MarkerKind::Update(Action::Pass),
        b"FAIL" => MarkerKind::Update(Action::Fail),
        b"SKIP" => MarkerKind::Update(Action::Skip),
        _ => return None,
    };
    // Keywords are padded to five columns and a space. A nameless `=== NAME` may have lost its padding.
    let padding = body.get(keyword.len()..keyword.len().max(5) + 1);
    let exact = padding.is_some_and(|padding| padding.iter().all(|&byte| byte == b' ')) || body == b"NAME";
    Some((kind, rest, exact))
}

fn result(body: &[u8]) -> Option<(Action, &[u8])> {
    match body.split_first_chunk::<6>()? {
        (b"PASS: ", rest) => Some((Action::Pass, rest)),
        (b"FAIL: ", rest) => Some((Action::Fail, rest)),
        (b"SKIP: ", rest) => Some((Action::Skip, rest)),
        (b"BENCH:", [b' ', rest @ ..]) => Some((Action::Bench, rest)),
        _ => None,
    }
}

/// Where ` (` first stands, or else the end.
fn before_bracket(text: &[u8]) -> usize {
    let mut from = 0;
    while let Some(at) = scan::space(&text[from..]).map(|at| from + at) {
        if text.get(at + 1) == Some(&b'(') {
            return at;
        }
        from = at + 1;
    }
    text.len()
}

/// Trims Unicode white space, whatever invalid bytes lie between.
fn trim(text: &[u8]) -> &[u8] {
    if text.first().is_some_and(u8::is_ascii_graphic) && text.last().is_some_and(u8::is_ascii_graphic) {
        return text;
    }
    trim_unusual(text)
}

#[cold]
fn trim_unusual(text: &[u8]) -> &[u8] {
    let leading = text.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len() - chunk.valid().trim_start().len());
    let text = &text[leading..];
    let last = text.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty());
    &text[..text.len() - last.map_or(0, |chunk| chunk.valid().len() - chunk.valid().trim_end().len())]
}

/// The name in a line, with its line end, that is `=== RUN` just as Go writes it.
#[inline(always)]
pub fn plain_start(line: &[u8]) -> Option<&[u8]> {
    const OPENING: &[u8; 10] = b"=== RUN   ";
    let name = line.get(OPENING.len()..line.len().checked_sub(1)?).filter(|_| scan::starts_with(line, OPENING))?;
    matches!(name, [b'A'..=b'Z', .., last] if last.is_ascii_graphic() && *last != b'=').then_some(name)
}

/// The depth and the name in a line, with its line end, that is `--- PASS:` for a test that took no time.
#[inline(always)]
pub fn plain_pass(line: &[u8]) -> Option<(usize, &[u8])> {
    const OPENING: &[u8; 10] = b"--- PASS: ";
    const ENDING: &[u8; 9] = b" (0.00s)\n";
    let (mut depth, (mut rest, ending)) = (0, line.split_last_chunk::<9>()?);
    while scan::starts_with(rest, b"    ") {
        (depth, rest) = (depth + 1, &rest[4..]);
    }
    (scan::starts_with(rest, OPENING) && scan::starts_with(ending, ENDING)).then(|| (depth, &rest[OPENING.len()..]))
}
