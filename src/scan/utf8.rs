//! Bytes that may not be whole or valid UTF-8, to text.

use super::copy::{append, append_if_ascii};
use super::search::non_ascii;
use std::borrow::Cow;

/// The length of `bytes` without a last UTF-8 sequence that more bytes could complete.
pub fn whole_characters(bytes: &[u8]) -> usize {
    let tail = bytes.iter().rev().take(3).position(|byte| byte & 0xc0 != 0x80);
    match tail.map(|back| (back + 1, bytes[bytes.len() - 1 - back].leading_ones() as usize)) {
        Some((present, needed @ 2..=4)) if present < needed => bytes.len() - present,
        _ => bytes.len(),
    }
}

/// Appends `bytes` with each invalid byte as U+FFFD, which is how Go counts them.
#[inline(never)]
pub fn append_repaired(out: &mut Vec<u8>, bytes: &[u8]) {
    for chunk in bytes.utf8_chunks() {
        out.extend_from_slice(chunk.valid().as_bytes());
        chunk.invalid().iter().for_each(|_| out.extend_from_slice("\u{fffd}".as_bytes()));
    }
}

/// Log text as a string. The input layer has replaced invalid bytes already.
#[inline(never)]
pub fn text(bytes: &[u8]) -> String {
    let mut copy = Vec::with_capacity(bytes.len());
    if !append_if_ascii(&mut copy, bytes) {
        append_repaired(&mut copy, bytes);
    }
    // SAFETY: it is ASCII, or has just been repaired.
    unsafe { String::from_utf8_unchecked(copy) }
}

/// The same, with no copy of what is ASCII.
pub fn as_text(bytes: &[u8]) -> Cow<'_, str> {
    // SAFETY: ASCII is UTF-8.
    if non_ascii(bytes).is_none() { unsafe { str::from_utf8_unchecked(bytes) }.into() } else { text(bytes).into() }
}

/// `push_str` for short text.
pub fn append_str(out: &mut String, text: &str) {
    // SAFETY: whole UTF-8 is appended to whole UTF-8.
    append(unsafe { out.as_mut_vec() }, text.as_bytes());
}

/// The character that starts with a UTF-16 code unit, which is U+FFFD for half a surrogate pair.
pub fn utf16_character(first: u16, second: Option<u16>) -> char {
    let code = match (u32::from(first), second.map(u32::from)) {
        (high @ 0xd800..0xdc00, Some(low @ 0xdc00..0xe000)) => 0x1_0000 + ((high - 0xd800) << 10) + (low - 0xdc00),
        (code, _) => code,
    };
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}
