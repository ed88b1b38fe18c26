//! gotest.tools. It logs its failures with `t.Log`, so Go never marks them as errors.
//!
//! ```text
//! assertion failed: stopped (state string) != running (string)
//! ```

use super::{compare, go_cmp, names_want, split};
use crate::report::Message;

pub const OPENING: &str = "assertion failed:";

pub fn read(message: &mut Message) -> bool {
    let Some(said) = message.text.strip_prefix(OPENING) else { return false };
    let said = said.trim_ascii_start();
    compare(message, of_diff(said).or_else(|| of_error(said)).or_else(|| of_equal(said)));
    true
}

/// The sides are named after the arguments, and `←` or `→` if they are literals.
fn of_diff(said: &str) -> Option<(String, String)> {
    let (left, rest) = split(said.strip_prefix("--- ")?, "\n+++ ")?;
    let (right, diff) = rest.split_once('\n')?;
    // Strings get a unified diff, which has only parts of them.
    if (left == "←" && right == "→") || diff.starts_with("@@") {
        return None;
    }
    let (removed, added) = go_cmp::sides(diff)?;
    Some(if is_reversed(left, right) { (added, removed) } else { (removed, added) })
}

fn of_error(said: &str) -> Option<(String, String)> {
    let (want, got) = split(said.lines().next()?.strip_prefix("expected error \"")?, "\", got ")?;
    Some((got.into(), format!("\"{want}\"")))
}

fn of_equal(said: &str) -> Option<(String, String)> {
    let (left, right) = split(said, ") != ")?;
    // The test's own words may follow.
    let right = split(right, "): ").map(|parts| parts.0).or(right.strip_suffix(')'))?;
    let ((left, left_label), (right, right_label)) = (value_and_label(left)?, value_and_label(right)?);
    let (got, want) = if is_reversed(left_label, right_label) { (right, left) } else { (left, right) };
    Some((got.into(), want.into()))
}

/// Splits `3 (len(items) int`.
fn value_and_label(side: &str) -> Option<(&str, &str)> {
    let at = side.rmatch_indices('(').find(|(at, _)| side[..*at].ends_with(' '))?.0;
    Some((&side[..at - 1], &side[at + 1..]))
}

/// The library's own examples put what the test got first, but it does not insist.
fn is_reversed(left: &str, right: &str) -> bool {
    !names_want(right) && (names_want(left) || right.starts_with("got") || right.starts_with("actual"))
}
