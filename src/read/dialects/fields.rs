//! Pieces of lines that several programs share.

use crate::scan::fields::{parse_integer, parse_number, split_word, starts_with_any};
use crate::verdict::Status;

/// The seconds in a duration as Go writes it: `12ms`, `1.5s`, `2m3.1s`.
pub fn duration(mut text: &[u8]) -> Option<f64> {
    const UNITS: [(&str, f64); 6] = [("ns", 1.0), ("µs", 1e3), ("ms", 1e6), ("s", 1e9), ("m", 6e10), ("h", 3.6e12)];
    let mut nanoseconds = 0.0;
    loop {
        let (number, rest) = text.split_at(text.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'.'))?);
        let (unit, scale) = UNITS.iter().find(|(unit, _)| rest.starts_with(unit.as_bytes()))?;
        nanoseconds += parse_number(number)? * scale;
        text = &rest[unit.len()..];
        if text.is_empty() {
            return Some(nanoseconds.round() / 1e9).filter(|seconds| seconds.is_finite());
        }
    }
}

/// The number and the words of `3 failures`.
pub fn count(text: &[u8]) -> Option<(u64, &[u8])> {
    let (number, words) = split_word(text.trim_ascii());
    Some((parse_integer(number)?, words))
}

/// Splits `text (inside)` into those two.
pub fn last_bracket(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let text = text.strip_suffix(b")")?;
    let at = memchr::memrchr(b'(', text)?;
    Some((text[..at].strip_suffix(b" ")?, &text[at + 1..]))
}

/// Whether the word could be an import path, or part of one.
pub fn is_path(word: &[u8]) -> bool {
    !word.is_empty() && word.iter().all(|byte| byte.is_ascii_alphanumeric() || b"./-_~+".contains(byte))
}

/// The status for which a line's first mark stands, and what follows the mark.
pub fn marked<'a>(line: &'a [u8], marks: &[(&str, Status)]) -> Option<(Status, &'a [u8])> {
    let first = line.first()?;
    let mut candidates = marks.iter().filter(|(mark, _)| mark.as_bytes().first() == Some(first));
    candidates.find_map(|(mark, status)| Some((*status, line.strip_prefix(mark.as_bytes())?)))
}

/// The title of a group in GitHub's log, as a program writes it or as GitHub stores it.
pub fn group_title(line: &[u8]) -> Option<&[u8]> {
    line.strip_prefix(b"::group::").or(line.strip_prefix(b"##[group]"))
}

pub fn ends_group(line: &[u8]) -> bool {
    starts_with_any(line, &["::endgroup::", "##[endgroup]"])
}
