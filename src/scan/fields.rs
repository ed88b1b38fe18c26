//! Taking a line apart into its indentation, words and numbers.

/// The line without its `\n` or `\r\n`.
pub fn without_line_end(line: &[u8]) -> &[u8] {
    match line {
        [body @ .., b'\r', b'\n'] | [body @ .., b'\n'] => body,
        _ => line,
    }
}

/// The columns of leading white space, and what follows. A tab is one level: early Go indented with them.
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
pub fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    super::search::space(text).map_or((text, &[]), |at| (&text[..at], &text[at + 1..]))
}

/// The first run of bytes that are not white space, and the rest from its next such byte.
pub fn next_field(text: &[u8]) -> (&[u8], &[u8]) {
    let text = text.trim_ascii_start();
    let (field, rest) = text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()));
    (field, rest.trim_ascii_start())
}

/// Splits after the leading ASCII digits.
pub fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}

pub fn parse_integer(text: &[u8]) -> Option<u64> {
    let add = |sum: u64, byte: &u8| sum.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)?.into());
    if text.is_empty() { None } else { text.iter().try_fold(0, add) }
}

/// Reads a finite decimal number as JSON and Go write them, so not `+1`, `.5`, `1.` or `inf`.
pub fn parse_number(text: &[u8]) -> Option<f64> {
    if matches!(text, [b'0']) {
        return Some(0.0);
    }
    let (whole, rest) = split_digits(text.strip_prefix(b"-").unwrap_or(text));
    let lacks_fraction = rest.strip_prefix(b".").is_some_and(|fraction| split_digits(fraction).0.is_empty());
    if whole.is_empty() || lacks_fraction {
        return None;
    }
    str::from_utf8(text).ok()?.parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn find(text: &[u8], needle: &[u8]) -> Option<usize> {
    memchr::memchr_iter(*needle.first()?, text).find(|&at| text[at..].starts_with(needle))
}

pub fn contains(text: &[u8], needle: &[u8]) -> bool {
    find(text, needle).is_some()
}

pub fn starts_with_any(text: &[u8], prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| text.starts_with(prefix.as_bytes()))
}
