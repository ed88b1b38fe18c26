//! Events to JSON, with the field order and escapes of Go's encoder.

use crate::go::event::{Action, Event, OutputType, RareFields};
use crate::scan::{self, append, append_literal};

/// Appends the event as one line of JSON.
#[inline(never)]
pub fn write_event(out: &mut Vec<u8>, event: &Event) {
    let start = out.len();
    if let Some(rare) = event.rare {
        member(out, b",\"ImportPath\":\"", rare.import_path);
    }
    member(out, b",\"Time\":\"", event.time);
    match event.action {
        Action::Output => append_literal(out, b",\"Action\":\"output\""),
        Action::Run => append_literal(out, b",\"Action\":\"run\""),
        Action::Pass => append_literal(out, b",\"Action\":\"pass\""),
        action => member(out, b",\"Action\":\"", action.name().as_bytes()),
    }
    member(out, b",\"Package\":\"", event.package);
    member(out, b",\"Test\":\"", event.test);
    if let Some(seconds) = event.elapsed {
        append_literal(out, b",\"Elapsed\":");
        write_number(out, seconds);
    }
    if let Some(body) = event.output.strip_suffix(b"\n") {
        append_literal(out, b",\"Output\":\"");
        escaped(out, body);
        append_literal(out, b"\\n\"");
    } else if event.action.has_output() || !event.output.is_empty() {
        append_literal(out, b",\"Output\":");
        write_string(out, event.output);
    }
    match event.output_type {
        OutputType::Plain => {}
        OutputType::Frame => append_literal(out, b",\"OutputType\":\"frame\""),
        kind => member(out, b",\"OutputType\":\"", kind.name().as_bytes()),
    }
    if let Some(rare) = event.rare {
        write_rare(out, rare);
    }
    append_literal(out, b"}\n");
    // Every member was written after a comma.
    out[start] = b'{';
}

#[cold]
fn write_rare(out: &mut Vec<u8>, rare: &RareFields) {
    member(out, b",\"FailedBuild\":\"", rare.failed_build);
    member(out, b",\"Key\":\"", rare.key);
    member(out, b",\"Value\":\"", rare.value);
    member(out, b",\"Path\":\"", rare.path);
    member(out, b",\"Source\":\"", rare.source);
    if rare.rerun {
        out.extend_from_slice(b",\"Rerun\":true");
    }
    out.extend_from_slice(rare.extra);
}

#[inline(always)]
fn member<const LENGTH: usize>(out: &mut Vec<u8>, opening: &[u8; LENGTH], value: &[u8]) {
    if !value.is_empty() {
        append_literal(out, opening);
        escaped(out, value);
        append_literal(out, b"\"");
    }
}

/// Appends `text` as a JSON string. Like Go's, it is safe inside an HTML script element.
pub fn write_string(out: &mut Vec<u8>, text: &[u8]) {
    append_literal(out, b"\"");
    escaped(out, text);
    append_literal(out, b"\"");
}

#[inline(never)]
pub(super) fn escaped(out: &mut Vec<u8>, text: &[u8]) {
    if !scan::append_if_plain(out, text) {
        escape_each(out, text);
    }
}

#[inline(never)]
fn escape_each(out: &mut Vec<u8>, mut text: &[u8]) {
    while let Some(at) = scan::special(text) {
        append(out, &text[..at]);
        text = &text[at + escape_first(out, &text[at..])..];
    }
    append(out, text);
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
            append_literal(out, &[b'\\', b'u', b'0', b'0', HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]]);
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
    append_literal(out, &[b'\\', letter]);
    1
}

/// Appends the shortest decimal that reads back as `number`, with no `.0` on whole numbers.
pub fn write_number(out: &mut Vec<u8>, number: f64) {
    if number == 0.0 && number.is_sign_positive() {
        return append_literal(out, b"0");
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
