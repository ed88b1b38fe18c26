//! What a test's name says about it.

use crate::scan;

/// Whether `name` is `prefix` followed by nothing or by anything but a lower-case letter, as Go demands.
fn has_role(name: &[u8], prefix: &[u8]) -> bool {
    name.strip_prefix(prefix).is_some_and(|rest| {
        let first = rest[..rest.len().min(4)].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        !first.is_some_and(char::is_lowercase)
    })
}

#[inline(always)]
pub fn is_benchmark(name: &[u8]) -> bool {
    name.first() == Some(&b'B') && has_role(name, b"Benchmark")
}

pub fn is_example(name: &[u8]) -> bool {
    name.first() == Some(&b'E') && has_role(name, b"Example")
}

pub fn is_fuzz(name: &[u8]) -> bool {
    has_role(name, b"Fuzz")
}

/// Whether the testing package would run a function of this name.
pub fn is_test_function(name: &[u8]) -> bool {
    has_role(name, b"Test") || is_fuzz(name) || is_example(name) || is_benchmark(name)
}

/// Whether `name` is a subtest of `ancestor`, at any depth.
#[inline(always)]
pub fn is_under(name: &[u8], ancestor: &[u8]) -> bool {
    name.get(ancestor.len()) == Some(&b'/') && scan::equal(&name[..ancestor.len()], ancestor)
}

/// The names that could be the parent of `name`, longest first.
///
/// Each candidate costs its caller a hash of that length, so only the nearest ones and the root are offered.
pub fn ancestors(name: &[u8]) -> impl Iterator<Item = &[u8]> {
    const NEAREST: usize = 64;
    let mut rest = name;
    (0..=NEAREST).map_while(move |offered| {
        let slash = if offered < NEAREST { memchr::memrchr(b'/', rest) } else { memchr::memchr(b'/', rest) };
        rest = &rest[..slash?];
        Some(rest)
    })
}

/// The top-level test that `name` belongs to.
pub fn root(name: &[u8]) -> &[u8] {
    &name[..scan::slash(name).unwrap_or(name.len())]
}

/// A regular expression for Go that matches this text and no other.
pub fn quote_pattern(text: &str) -> String {
    let mut pattern = String::with_capacity(text.len());
    for character in text.chars() {
        pattern.extend(r"\.+*?()|[]{}^$".contains(character).then_some('\\'));
        pattern.push(character);
    }
    pattern
}
