//! Small steps shared by the line recognisers.

use crate::scan;

/// The line without its `\n` or `\r\n`.
#[inline(always)]
pub fn without_line_end(line: &[u8]) -> &[u8] {
    match line {
        [body @ .., b'\r', b'\n'] | [body @ .., b'\n'] => body,
        _ => line,
    }
}

/// The columns of leading white space, and what follows. A tab is one level: early Go indented with them.
#[inline(always)]
pub fn indent_width(mut line: &[u8]) -> (usize, &[u8]) {
    let mut width = 0;
    loop {
        (width, line) = match line {
            [b' ', b' ', b' ', b' ', rest @ ..] | [b'\t', rest @ ..] => (width + 4, rest),
            [b' ', rest @ ..] => (width + 1, rest),
            _ => return (width, line),
        };
    }
}

/// Splits at the first space.
#[inline]
pub fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    scan::space(text).map_or((text, &[]), |at| (&text[..at], &text[at + 1..]))
}

/// The first run of bytes that are not white space, and the rest from its next such byte.
pub fn next_field(text: &[u8]) -> (&[u8], &[u8]) {
    let text = text.trim_ascii_start();
    let (field, rest) = text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()));
    (field, rest.trim_ascii_start())
}

/// Splits after the leading ASCII digits.
#[inline]
pub fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}

pub fn parse_integer(text: &[u8]) -> Option<u64> {
    let add = |sum: u64, byte: &u8| sum.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)?.into());
    if text.is_empty() { None } else { text.iter().try_fold(0, add) }
}

/// Reads a finite decimal number.
#[inline]
pub fn parse_number(text: &[u8]) -> Option<f64> {
    if matches!(text, [b'0']) { Some(0.0) } else { parse_any_number(text) }
}

/// Exact for all that Go prints. The standard parser's tables would add 12 KB to the gzipped wasm.
#[inline(never)]
fn parse_any_number(text: &[u8]) -> Option<f64> {
    fn signed(text: &[u8]) -> (i32, &[u8]) {
        text.strip_prefix(b"-").map_or((1, text), |rest| (-1, rest))
    }
    let (sign, text) = signed(text);
    let (whole, rest) = split_digits(text);
    let (fraction, rest) = match rest.strip_prefix(b".").map(split_digits) {
        Some(([], _)) => return None,
        found => found.unwrap_or((&[], rest)),
    };
    let (exponent_sign, exponent) = match rest {
        [] => (1, &b"0"[..]),
        [b'e' | b'E', b'+', digits @ ..] => (1, digits),
        [b'e' | b'E', digits @ ..] => signed(digits),
        _ => return None,
    };
    let mut exponent = i64::from(exponent_sign) * parse_integer(exponent)?.min(9999) as i64 - fraction.len() as i64;
    let mut digits = 0u64;
    for digit in whole.iter().chain(fraction) {
        if digits < u64::MAX / 10 { digits = digits * 10 + u64::from(digit - b'0') } else { exponent += 1 }
    }
    let scale = 10f64.powi(exponent.abs().min(999) as i32);
    let number = match exponent {
        _ if digits == 0 => 0.0,
        0.. => digits as f64 * scale,
        // Too many digits for a double, so divide as integers and keep a trace of the remainder for rounding.
        -21.. if digits >= 1 << 53 => {
            let shift = u128::from(digits).leading_zeros();
            let (dividend, divisor) = (u128::from(digits) << shift, scale as u128);
            ((dividend / divisor) | u128::from(dividend % divisor != 0)) as f64 / 2f64.powi(shift as i32)
        }
        _ => digits as f64 / scale,
    };
    (!whole.is_empty() && number.is_finite()).then_some(f64::from(sign) * number)
}

#[inline(never)]
pub fn find(text: &[u8], needle: &[u8]) -> Option<usize> {
    memchr::memchr_iter(*needle.first()?, text).find(|&at| text[at..].starts_with(needle))
}

pub fn contains(text: &[u8], needle: &[u8]) -> bool {
    find(text, needle).is_some()
}

#[inline(never)]
pub fn starts_with_any(text: &[u8], prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| text.starts_with(prefix.as_bytes()))
}

/// The line without colours and other terminal codes. `scratch` holds the result if there were any.
pub fn without_colour<'a>(line: &'a [u8], scratch: &'a mut Vec<u8>) -> &'a [u8] {
    scratch.clear();
    let mut rest = line;
    while let Some(at) = memchr::memchr(0x1b, rest) {
        let length = terminal_code_length(&rest[at..]);
        scratch.extend_from_slice(&rest[..at + usize::from(length.is_none())]);
        rest = &rest[at + length.unwrap_or(1)..];
    }
    if rest.len() == line.len() {
        return line;
    }
    scratch.extend_from_slice(rest);
    scratch
}

fn terminal_code_length(text: &[u8]) -> Option<usize> {
    match text {
        // `tput sgr0` starts with this.
        [_, b'(', b'B', ..] => Some(3),
        [_, b'[', rest @ ..] => {
            let end = rest.iter().position(|byte| !matches!(byte, b'0'..=b'?'))?;
            rest[end].is_ascii_alphabetic().then_some(end + 3)
        }
        _ => None,
    }
}

/// The length of the colour (`ESC[...m`) or erase (`ESC[...K`) code that `text` starts with.
pub fn colour_code_length(text: &[u8]) -> Option<usize> {
    let parameters = text.strip_prefix(b"\x1b[")?;
    let end = parameters.iter().position(|byte| !matches!(byte, b'0'..=b';'))?;
    matches!(parameters[end], b'm' | b'K').then_some(end + 3)
}
