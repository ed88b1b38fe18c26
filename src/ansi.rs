//! Terminal control sequences: the one scanner behind recognising coloured lines and making text safe to show.

const ESCAPE: u8 = 0x1b;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SequenceKind {
    /// `ESC[31m`
    Colour,
    /// `ESC[0K`
    Erase,
    /// Another whole code that tools wrap text in, such as `ESC[?25l` or the `ESC(B` of `tput sgr0`.
    Setting,
    /// A string for the terminal, such as a title, or a sequence that is damaged or unfinished.
    Other,
}

/// The kind and the length of the sequence that `text` starts with, if its first byte is ESC.
pub fn sequence(text: &[u8]) -> Option<(SequenceKind, usize)> {
    Some(match text.strip_prefix(&[ESCAPE])? {
        [b'(', b'B', ..] => (SequenceKind::Setting, 3),
        [b'[', rest @ ..] => {
            let (parameters, rest) = rest.split_at(rest.iter().take_while(|byte| (0x20..0x40).contains(*byte)).count());
            let is_numeric = parameters.iter().all(|byte| matches!(byte, b'0'..=b';'));
            let kind = match rest.first() {
                Some(b'm') if is_numeric => SequenceKind::Colour,
                Some(b'K') if is_numeric => SequenceKind::Erase,
                Some(last) if last.is_ascii_alphabetic() && parameters.iter().all(|&byte| byte >= b'0') => {
                    SequenceKind::Setting
                }
                _ => SequenceKind::Other,
            };
            (kind, 2 + parameters.len() + usize::from(rest.first().is_some_and(u8::is_ascii_graphic)))
        }
        // One that is never closed ends with its line.
        [b']' | b'P' | b'_' | b'^' | b'X', rest @ ..] => {
            let length = memchr::memchr3(0x07, ESCAPE, b'\n', rest).map(|at| at + usize::from(rest[at] == 0x07));
            (SequenceKind::Other, 2 + length.unwrap_or(rest.len()))
        }
        [b' '..=b'~', ..] => (SequenceKind::Other, 2),
        _ => (SequenceKind::Other, 1),
    })
}

/// The length of the colour or erase code that `text` starts with.
pub fn colour_code_length(text: &[u8]) -> Option<usize> {
    sequence(text).filter(|(kind, _)| matches!(kind, SequenceKind::Colour | SequenceKind::Erase)).map(|found| found.1)
}

/// The line without colours and other whole codes. `scratch` holds the result if there were any.
pub fn without_codes<'a>(line: &'a [u8], scratch: &'a mut Vec<u8>) -> &'a [u8] {
    scratch.clear();
    let mut rest = line;
    while let Some(at) = memchr::memchr(ESCAPE, rest) {
        let length = sequence(&rest[at..]).filter(|(kind, _)| *kind != SequenceKind::Other).map(|found| found.1);
        scratch.extend_from_slice(&rest[..at + usize::from(length.is_none())]);
        rest = &rest[at + length.unwrap_or(1)..];
    }
    if rest.len() == line.len() {
        return line;
    }
    scratch.extend_from_slice(rest);
    scratch
}
