//! Terminal control sequences: the one scanner behind recognising coloured lines and making text safe to show.

use std::borrow::Cow;

const ESCAPE: u8 = 0x1b;
const BACKSPACE: u8 = 0x08;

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

/// Output as people should read it: with its colours whole, and without what its backspaces erase.
pub fn repaired(output: String) -> String {
    if memchr::memchr2(b'[', BACKSPACE, output.as_bytes()).is_none() {
        return output;
    }
    let mut bytes = Vec::with_capacity(output.len());
    output.split_inclusive('\n').for_each(|line| bytes.extend_from_slice(&with_escapes_restored(line.as_bytes())));
    let mut repaired = String::with_capacity(bytes.len());
    for (position, piece) in String::from_utf8_lossy(&bytes).split(char::from(BACKSPACE)).enumerate() {
        if position > 0 && !repaired.ends_with('\n') && !ends_in_position(&repaired) {
            repaired.pop();
        }
        repaired += piece;
    }
    repaired
}

/// Some loggers backspace over the `sink.go:56: ` that Go puts first. It stays, since it is what marks a logged line.
fn ends_in_position(text: &str) -> bool {
    let Some(rest) = text.strip_suffix(": ") else { return false };
    let digits = rest.bytes().rev().take(10).take_while(u8::is_ascii_digit).count();
    rest[..rest.len() - digits].ends_with(".go:")
}

/// Go 1.27's `-json` drops the ESC of each code that a test prints, and leaves `[1mSTEP:[0m`. This puts it back.
pub fn with_escapes_restored(line: &[u8]) -> Cow<'_, [u8]> {
    let codes = || memchr::memchr_iter(b'[', line).filter_map(|at| Some((at, remnant(line, at)?)));
    if !codes().any(|(_, is_certain)| is_certain) || line.contains(&ESCAPE) {
        return Cow::Borrowed(line);
    }
    let (mut restored, mut copied) = (Vec::with_capacity(line.len() + 8), 0);
    for (at, _) in codes() {
        restored.extend_from_slice(&line[copied..at]);
        restored.push(ESCAPE);
        copied = at;
    }
    restored.extend_from_slice(&line[copied..]);
    Cow::Owned(restored)
}

/// Whether what is left of a colour code may start at the bracket, and if so, whether nothing else looks like it.
fn remnant(line: &[u8], bracket: usize) -> Option<bool> {
    let rest = &line[bracket + 1..];
    let (parameters, rest) = rest.split_at(rest.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b';')).count());
    let rest = rest.strip_prefix(b"m").filter(|_| parameters.first().is_some_and(u8::is_ascii_digit))?;
    // A test of colours prints them quoted, as `\x1b[31m`.
    let spellings = ["\\x1b", "\\x1B", "001b", "001B", "\\033", "\\e", "^[", "ESC", "␛", "\u{fffd}"];
    if spellings.iter().any(|escape| line[..bracket].ends_with(escape.as_bytes())) {
        return None;
    }
    // `rate(errors[5m])` and `[30m0s 1h0m0s]` close their bracket, and `[30m, 1h)` goes on with a comma.
    let is_closed = rest.starts_with(b",") || memchr::memchr2(b'[', b']', rest).is_some_and(|at| rest[at] == b']');
    match parameters {
        _ if parameters.contains(&b';') => Some(true),
        [b'0'] | [b'3', b'9'] => Some(!is_closed),
        _ if is_closed => None,
        [b'3' | b'9', b'0'..=b'7'] => Some(true),
        _ => (parameters.len() <= 3).then_some(false),
    }
}
