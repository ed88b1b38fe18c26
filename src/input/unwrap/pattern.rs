//! A prefix that is in no table, worked out from one line in which it stands before Go's own text.
//!
//! ```text
//! Jan 02 03:04:05 host sh[412]: --- FAIL: TestTotal (0.00s)
//! [    9s] api:test | ok      example.com/cart  0.1s
//! ```
//!
//! A prefix is a row of words and marks. Words with digits, dates and log levels may differ from line to line, and so
//! may padding. Where another word differs, the line is from another task, and that word names its source.

use crate::ansi::colour_code_length;
use crate::input::ci::wrappers::Peeled;

pub const LONGEST_PREFIX_BYTES: usize = 200;

/// Words that change within one stream of lines.
const VARYING_WORDS: &str = "jan feb mar apr may jun jul aug sep oct nov dec mon tue wed thu fri sat sun am pm ms s \
    trace debug info notice warn warning error dbg inf wrn err out stdout stderr";

#[derive(Clone, PartialEq, Eq)]
enum Part {
    Word(Box<[u8]>),
    Varying,
    Mark(u8),
}

#[derive(Clone, PartialEq, Eq)]
pub struct Pattern {
    parts: Vec<Part>,
    /// The white space after the last part.
    gap: usize,
    has_tab: bool,
    /// The colour codes after the gap.
    reset: Box<[u8]>,
    /// With the gap.
    width: usize,
    /// Whether its marks alone are enough to know it by, so that its words may differ.
    is_distinctive: bool,
}

/// The next word or mark, and what follows it. `03:04:05`, `4.2s` and `CI/test` are each one word.
fn next_token(mut text: &[u8]) -> Option<(&[u8], &[u8])> {
    while let Some(length) = colour_code_length(text).or(matches!(text.first()?, b' ' | b'\t').then_some(1)) {
        text = &text[length..];
    }
    let is_in_word = |at: usize| match (text[at], text[..at].last(), text.get(at + 1)) {
        (b'.' | b'-' | b'_' | b'/', Some(_), Some(next)) => next.is_ascii_alphanumeric(),
        (b':' | b',' | b'+', Some(last), Some(next)) => last.is_ascii_digit() && next.is_ascii_digit(),
        (byte, ..) => byte.is_ascii_alphanumeric(),
    };
    let length = (0..text.len()).take_while(|&at| is_in_word(at)).count();
    (text[0] != b'\n').then(|| text.split_at(length.max(1)))
}

fn is_word(token: &[u8]) -> bool {
    token[0].is_ascii_alphanumeric()
}

fn is_varying(word: &[u8]) -> bool {
    word.iter().any(u8::is_ascii_digit)
        || VARYING_WORDS.split(' ').any(|known| known.as_bytes().eq_ignore_ascii_case(word))
}

/// Splits off the white space that `text` starts with, and counts it. The colour of a prefix may end inside it.
fn split_gap(mut text: &[u8], longest: usize) -> (usize, &[u8]) {
    let mut gap = 0;
    while gap < longest {
        (gap, text) = match (text, colour_code_length(text)) {
            (_, Some(length)) => (gap, &text[length..]),
            ([b' ' | b'\t', rest @ ..], _) => (gap + 1, rest),
            _ => break,
        };
    }
    (gap, text)
}

impl Pattern {
    /// `prefix` is all that stands before a line that Go starts at its margin.
    pub fn of(prefix: &[u8]) -> Option<Self> {
        let (mut parts, mut rest) = (Vec::new(), prefix);
        while let Some((token, after)) = next_token(rest) {
            parts.push(match token {
                _ if !is_word(token) => Part::Mark(token[0]),
                _ if is_varying(token) => Part::Varying,
                _ => Part::Word(token.into()),
            });
            rest = after;
        }
        let (gap, last) = (split_gap(rest, usize::MAX).0, parts.last()?);
        let marks = parts.iter().filter(|part| matches!(part, Part::Mark(_))).count();
        let is_distinctive = marks > 1 || matches!(last, Part::Mark(b'|' | b'>'));
        let reset = rest[rest.iter().rposition(u8::is_ascii_whitespace).map_or(0, |at| at + 1)..].into();
        // With neither a gap nor a closing mark, it is output that had no newline.
        let is_prefix = gap > 0 || matches!(last, Part::Mark(b'|' | b']' | b'>' | b':' | b')'));
        is_prefix.then_some(Self {
            parts,
            gap,
            has_tab: rest.contains(&b'\t'),
            reset,
            width: prefix.len(),
            is_distinctive,
        })
    }

    pub fn peel<'a>(&self, line: &'a [u8]) -> Option<Peeled<'a>> {
        let (mut rest, mut source) = (line, &line[..0]);
        for (index, part) in self.parts.iter().enumerate() {
            let mut token;
            (token, rest) = next_token(rest)?;
            // `[59s]` may grow into `[1m 2s]`.
            let follows_varying = index > 0 && self.parts[index - 1] == Part::Varying;
            while matches!(part, Part::Mark(_)) && follows_varying && is_word(token) && is_varying(token) {
                (token, rest) = next_token(rest).filter(|(_, rest)| line.len() - rest.len() < LONGEST_PREFIX_BYTES)?;
            }
            match part {
                Part::Mark(mark) if token == [*mark] => {}
                Part::Varying if is_word(token) && is_varying(token) => {}
                Part::Word(word) if **word == *token => {}
                Part::Word(_) if self.is_distinctive && is_word(token) => {
                    source = if source.is_empty() { token } else { source }
                }
                _ => return None,
            }
        }
        // A tab that is no part of the gap is the start of a line of a stack.
        let longest = if self.has_tab { self.gap } else { memchr::memchr(b'\t', rest).unwrap_or(rest.len()) };
        let spaces = split_gap(if self.has_tab { rest } else { &rest[..longest] }, longest).0;
        let is_blank = rest.trim_ascii().is_empty();
        // Go indents by fours, which tells a gap of one length from padding to one column.
        let to_column = self.width.saturating_sub(line.len() - rest.len());
        let fits = |gap: &usize| spaces.checked_sub(*gap).is_some_and(|indent| indent % 4 == 0);
        let gap = [self.gap, to_column].into_iter().find(fits).unwrap_or(self.gap.min(spaces));
        let rest = split_gap(rest, gap).1;
        (spaces > 0 || self.gap == 0 || is_blank).then(|| Peeled {
            rest: rest.strip_prefix(&*self.reset).unwrap_or(rest),
            source,
            ..Peeled::default()
        })
    }
}
