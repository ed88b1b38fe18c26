//! Reads a JSON string, borrowing it unless it has escapes.

use crate::scan::{self, append};

/// Reads a string from just inside its quote. Returns where its closing quote is, and whether it had escapes, in
/// which case its text has been appended to `unescaped`.
#[inline(always)]
pub fn read_string(text: &[u8], start: usize, unescaped: &mut Vec<u8>) -> Option<(usize, bool)> {
    let at = start + scan::quote_or_backslash(&text[start..])?;
    if text[at] == b'"' { Some((at, false)) } else { Some((read_escaped(text, start, at, unescaped)?, true)) }
}

#[inline(never)]
fn read_escaped(text: &[u8], mut copied: usize, mut at: usize, unescaped: &mut Vec<u8>) -> Option<usize> {
    loop {
        append(unescaped, &text[copied..at]);
        copied = at + unescape(&text[at..], unescaped)?;
        // Most strings with an escape end in one: the newline.
        at = if text.get(copied) == Some(&b'"') { copied } else { copied + scan::quote_or_backslash(&text[copied..])? };
        if text[at] == b'"' {
            if at > copied {
                append(unescaped, &text[copied..at]);
            }
            return Some(at);
        }
    }
}

/// Appends what the escape at the start of `text` stands for, and returns its length.
#[inline]
fn unescape(text: &[u8], out: &mut Vec<u8>) -> Option<usize> {
    out.push(match *text.get(1)? {
        b'n' => b'\n',
        b't' => b'\t',
        b'r' => b'\r',
        b'b' => 0x08,
        b'f' => 0x0c,
        byte @ (b'"' | b'\\' | b'/') => byte,
        _ => {
            let character = scan::utf16_character(code_unit(text)?, text.get(6..).and_then(code_unit));
            append(out, character.encode_utf8(&mut [0; 4]).as_bytes());
            return Some(6 * character.len_utf16());
        }
    });
    Some(2)
}

fn code_unit(text: &[u8]) -> Option<u16> {
    let digits = text.strip_prefix(b"\\u")?.get(..4)?;
    digits.iter().try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)? as u16))
}
