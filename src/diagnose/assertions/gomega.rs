//! Gomega, with or without Ginkgo. The test's own description, or how long `Eventually` waited, may come first.
//!
//! ```text
//! Expected
//!     <int>: 1150
//! to equal
//!     <int>: 1200
//! ```

use super::{compare, split};
use crate::report::Message;

/// The matchers whose second value is what the first should have been.
const EQUALITIES: [&str; 10] = [
    "to equal",
    "to be ==",
    "to be equivalent to",
    "to be identical to",
    "to be comparable to",
    "to consist of",
    "to have exact elements with",
    "to match JSON of",
    "to match YAML of",
    "to match XML of",
];

const OPENINGS: [&str; 6] = [
    "Expected",
    "Unexpected error",
    "The function passed to ",
    "The matcher passed to ",
    "Value for field ",
    "Timed out",
];

pub fn read(message: &mut Message) -> bool {
    let lines: Vec<&str> = message.text.lines().collect();
    let opens =
        |pair: &[&str]| OPENINGS.iter().any(|opening| pair[0].starts_with(opening)) && untyped(pair[1]).is_some();
    let is_polled = lines.first().is_some_and(|first| {
        ["Timed out after ", "Failed after "].iter().any(|opening| first.starts_with(opening)) && first.ends_with("s.")
    });
    let start = lines.windows(2).position(opens);
    compare(message, start.and_then(|start| sides(&lines[start..])));
    start.is_some() || is_polled
}

fn sides(lines: &[&str]) -> Option<(String, String)> {
    let (got, rest) = value(lines.strip_prefix(&["Expected"])?);
    // A bar after the matcher points at the first difference in long strings.
    let matcher = rest.first()?.trim_end_matches([' ', '|']);
    let want = match matcher {
        "to be true" | "to be false" | "to be nil" => matcher["to be ".len()..].into(),
        _ if EQUALITIES.contains(&matcher) => value(&rest[1..]).0,
        _ => return None,
    };
    let bare = |value: &str| untyped(value).unwrap_or(value).to_owned();
    // `<int64>: 1` is not `<int>: 1`.
    Some(if bare(&got) == bare(&want) { (got, want) } else { (bare(&got), bare(&want)) })
}

/// The value that `lines` start with, and the lines after it. Only the first line of a string is sure to be indented.
fn value<'a, 'b>(lines: &'a [&'b str]) -> (String, &'a [&'b str]) {
    let is_gomegas =
        |line: &&str| ["to ", "not to ", "the ", "first mismatched"].iter().any(|word| line.starts_with(word));
    let (own, rest) = lines.split_at(lines.iter().position(is_gomegas).unwrap_or(lines.len()));
    let own: Vec<&str> = own.iter().map(|line| line.strip_prefix("    ").unwrap_or(line)).collect();
    (own.join("\n"), rest)
}

/// What follows the type in `<[]int | len:1, cap:1>: [3]`.
fn untyped(value: &str) -> Option<&str> {
    Some(split(value.trim_ascii_start().strip_prefix('<')?, ">:")?.1.trim_ascii_start())
}
