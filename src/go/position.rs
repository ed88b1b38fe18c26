//! The `file.go:12:` that starts a logged message or a compiler's complaint.

use crate::scan::fields::{parse_integer, split_digits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Located<'a> {
    pub file: &'a [u8],
    pub line: u32,
    pub column: Option<u32>,
    pub text: &'a [u8],
}

fn number(text: &[u8]) -> Option<(u32, &[u8])> {
    let (digits, rest) = split_digits(text);
    Some((parse_integer(digits)?.try_into().ok()?, rest))
}

/// Reads `file.ext:line[:column]: text`.
pub fn located(line: &[u8]) -> Option<Located<'_>> {
    // The first colon may belong to a Windows drive.
    let colon = 2 + memchr::memchr(b':', line.get(2..)?)?;
    let file = &line[..colon];
    let (line_number, rest) = number(&line[colon + 1..])?;
    let rest = rest.strip_prefix(b":")?;
    let (column, rest) = match number(rest) {
        Some((column, [b':', rest @ ..])) => (Some(column), rest),
        _ => (None, rest),
    };
    let extension = &file[memchr::memrchr(b'.', file)? + 1..];
    let is_absolute = file[0] == b'/' || file[1] == b':';
    let is_file = extension.first().is_some_and(u8::is_ascii_alphabetic) && (is_absolute || !file.contains(&b' '));
    match rest {
        // Text copied from a web page may have a no-break space.
        [b' ', text @ ..] | [0xc2, 0xa0, text @ ..] | text @ [] if is_file => {
            Some(Located { file, line: line_number, column, text })
        }
        _ => None,
    }
}

/// Reads a stack frame's `file.go:12 +0x1d`.
pub fn frame_position(line: &[u8]) -> Option<(&[u8], u32)> {
    let line = line.trim_ascii();
    memchr::memchr_iter(b':', line).find_map(|colon| match number(&line[colon + 1..])? {
        (number, [] | [b' ', ..]) => Some((&line[..colon], number)),
        _ => None,
    })
}
