//! Keeps text from a log text, wherever it is put.

use crate::ansi::{self, SequenceKind};
use crate::scan;

/// `text` with no control sequence but, if `colour`, colours. Other controls are spelled out, as in `\x00`.
pub fn printable(text: &str, colour: bool) -> String {
    let mut out = String::with_capacity(text.len());
    let (mut rest, mut is_coloured) = (text, false);
    while let Some(character) = rest.chars().next() {
        let mut length = character.len_utf8();
        match character {
            '\x1b' => {
                let kind;
                (kind, length) = ansi::sequence(rest.as_bytes()).unwrap_or((SequenceKind::Other, 1));
                if colour && kind == SequenceKind::Colour {
                    out += &rest[..length];
                    is_coloured = true;
                }
            }
            '\r' if rest[1..].starts_with('\n') => {}
            '\r' | '\n' => out.push('\n'),
            '\t' => out.push('\t'),
            _ if character.is_control() => out += &format!("\\x{:02x}", u32::from(character)),
            // Not characters in XML; line ends to some; and the marks that make text run backwards.
            '\u{fffe}' | '\u{ffff}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                out += &format!("\\u{:04x}", u32::from(character))
            }
            _ => out.push(character),
        }
        rest = &rest[length..];
    }
    if is_coloured { out + "\x1b[0m" } else { out }
}

/// `text` on one line, without colours, and with at most about `longest` bytes.
pub fn one_line(text: &str, longest: usize) -> String {
    shortened(&printable(text, false), longest)
        .chars()
        .map(|character| if character < ' ' { ' ' } else { character })
        .collect()
}

pub fn shortened(text: &str, longest: usize) -> String {
    if text.len() <= longest { text.into() } else { format!("{}…", &text[..text.floor_char_boundary(longest)]) }
}

/// `text` within about `longest` bytes, by leaving out its middle.
pub fn head_and_tail(text: &str, longest: usize) -> String {
    if text.len() <= longest {
        return text.into();
    }
    let (head, tail) = (text.floor_char_boundary(longest / 2), text.ceil_char_boundary(text.len() - longest / 2));
    format!("{}\n[... {} bytes left out ...]\n{}", &text[..head], tail - head, &text[tail..])
}

/// Appends `text` as XML character data, or as an attribute's value.
pub fn xml(out: &mut Vec<u8>, text: &str, in_attribute: bool) {
    if !scan::append_if_plain(out, text.as_bytes()) {
        escape_xml(out, text, in_attribute);
    }
}

fn escape_xml(out: &mut Vec<u8>, text: &str, in_attribute: bool) {
    for byte in printable(text, false).bytes() {
        match byte {
            b'&' => out.extend_from_slice(b"&amp;"),
            b'<' => out.extend_from_slice(b"&lt;"),
            b'>' => out.extend_from_slice(b"&gt;"),
            b'"' if in_attribute => out.extend_from_slice(b"&quot;"),
            b'\n' if in_attribute => out.extend_from_slice(b"&#10;"),
            b'\t' if in_attribute => out.extend_from_slice(b"&#9;"),
            _ => out.push(byte),
        }
    }
}

/// GitHub's runner obeys `##[command]` anywhere in a line, and Azure's `##vso[command]`.
pub fn without_runner_commands(line: &str) -> String {
    let mut out = String::with_capacity(line.len());
    for character in line.chars() {
        if character == '[' && (out.ends_with("##") || out.ends_with("##vso") || out.ends_with("##teamcity")) {
            out.push(' ');
        }
        out.push(character);
    }
    out
}
