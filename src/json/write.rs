//! Events to JSON, with the field order and escapes of Go's encoder.

use crate::event::{Action, Event, OutputType, RareFields};
use crate::scan::{self, append};

/// Appends the event as one line of JSON.
#[inline]
pub fn write_event(out: &mut Vec<u8>, event: &Event) {
    let start = out.len();
    if let Some(rare) = event.rare {
        member(out, b",\"ImportPath\":\"", rare.import_path);
    }
    member(out, b",\"Time\":\"", event.time);
    match event.action {
        Action::Output => append(out, b",\"Action\":\"output\""),
        action => member(out, b",\"Action\":\"", action.name().as_bytes()),
    }
    member(out, b",\"Package\":\"", event.package);
    member(out, b",\"Test\":\"", event.test);
    if let Some(seconds) = event.elapsed {
        append(out, b",\"Elapsed\":");
        write_number(out, seconds);
    }
    if event.action.has_output() || !event.output.is_empty() {
        append(out, b",\"Output\":\"");
        string_tail(out, event.output);
    }
    match event.output_type {
        OutputType::Plain => {}
        OutputType::Frame => append(out, b",\"OutputType\":\"frame\""),
        kind => member(out, b",\"OutputType\":\"", kind.name().as_bytes()),
    }
    if let Some(rare) = event.rare {
        write_rare(out, rare);
    }
    out.extend_from_slice(b"}\n");
    // Every member was written after a comma.
    out[start] = b'{';
}

#[cold]
fn write_rare(out: &mut Vec<u8>, rare: &RareFields) {
    let members: [(&[u8], &[u8]); 5] = [
        (b",\"FailedBuild\":\"", rare.failed_build),
        (b",\"Key\":\"", rare.key),
        (b",\"Value\":\"", rare.value),
        (b",\"Path\":\"", rare.path),
        (b",\"Source\":\"", rare.source),
    ];
    members.iter().for_each(|(opening, value)| member(out, opening, value));
    if rare.rerun {
        out.extend_from_slice(b",\"Rerun\":true");
    }
    out.extend_from_slice(rare.extra);
}

#[inline(always)]
fn member(out: &mut Vec<u8>, opening: &[u8], value: &[u8]) {
    if !value.is_empty() {
        append(out, opening);
        string_tail(out, value);
    }
}

/// Appends `text` as a JSON string. Like Go's, it is safe inside an HTML script element.
pub fn write_string(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    string_tail(out, text);
}

/// Appends the escaped text and the closing quote.
fn string_tail(out: &mut Vec<u8>, mut text: &[u8]) {
    while let Some(at) = scan::special(text) {
        append(out, &text[..at]);
        if text[at] == b'\n' && at + 1 == text.len() {
            return out.extend_from_slice(b"\\n\"");
        }
        text = &text[at + escape_first(out, &text[at..])..];
    }
    append(out, text);
    out.push(b'"');
}

/// Appends the first character of `text`, and returns how many bytes it had.
fn escape_first(out: &mut Vec<u8>, text: &[u8]) -> usize {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    let letter = match text[0] {
        byte @ (b'"' | b'\\') => byte,
        b'\n' => b'n',
        b'\r' => b'r',
        b'\t' => b't',
        0x08 => b'b',
        0x0c => b'f',
        byte @ ..0x80 => {
            out.extend_from_slice(&[b'\\', b'u', b'0', b'0', HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]]);
            return 1;
        }
        lead => {
            let character = text.get(..lead.leading_ones() as usize).and_then(|bytes| str::from_utf8(bytes).ok());
            let written = match character {
                Some("\u{2028}") => "\\u2028",
                Some("\u{2029}") => "\\u2029",
                Some(character) => character,
                None => "\u{fffd}",
            };
            append(out, written.as_bytes());
            return character.map_or(1, str::len);
        }
    };
    out.extend_from_slice(&[b'\\', letter]);
    1
}

/// Appends the shortest decimal that reads back as `number`, with no `.0` on whole numbers.
pub fn write_number(out: &mut Vec<u8>, number: f64) {
    if number == 0.0 && number.is_sign_positive() {
        return out.push(b'0');
    }
    let millionths = (number * 1e6 + 0.5) as u64;
    if number <= 0.0 || millionths >= 1_000_000_000_000_000 || millionths as f64 / 1e6 != number {
        return write_unusual_number(out, number);
    }
    let mut digits = [b'0'; 16];
    let (mut rest, mut first) = (millionths, digits.len());
    while rest > 0 {
        first -= 1;
        digits[first] += (rest % 10) as u8;
        rest /= 10;
    }
    let (whole, fraction) = digits.split_at(10);
    append(out, &whole[first.min(9)..]);
    if let Some(last) = fraction.iter().rposition(|&digit| digit != b'0') {
        out.push(b'.');
        append(out, &fraction[..=last]);
    }
}

#[cold]
fn write_unusual_number(out: &mut Vec<u8>, number: f64) {
    append(out, number.to_string().as_bytes());
}
