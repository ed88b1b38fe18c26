//! go-cmp's diffs. Which side is which only the test's own heading says.
//!
//! ```text
//! Load() mismatch (-want +got):
//!   user{
//! -     Name: "ann",
//! +     Name: "bob",
//!   }
//! ```

use super::{compare, names_want};
use crate::report::Message;

pub fn read(message: &mut Message) -> bool {
    let said = &message.text;
    let Some((removed, added, diff)) = heading(said) else { return is_bare_diff(said) };
    let sides = sides(diff);
    let is_diff = sides.is_some();
    let sides = sides.filter(|_| names_want(removed) != names_want(added));
    compare(message, sides.map(|(minus, plus)| if names_want(removed) { (plus, minus) } else { (minus, plus) }));
    is_diff
}

/// The two names in `-want +got` or `-got, +want`, and the diff after them.
fn heading(said: &str) -> Option<(&str, &str, &str)> {
    let mut rest = said;
    // The heading may come after a line or two of the test's own.
    for _ in 0..3 {
        let (line, next) = rest.split_once('\n')?;
        let words = || line.split([' ', ',', '(', ')', ':', '/', '[', ']']).filter(|word| !word.is_empty());
        let named = |sign| words().find_map(|word| word.strip_prefix(sign).filter(|name| is_side(name)));
        if let Some((removed, added)) = named('-').zip(named('+')) {
            // The diff may start on the heading's line.
            let start =
                line.rfind(':').filter(|_| line.ends_with(['{', '('])).and_then(|at| rest[at + 1..].strip_prefix(' '));
            return Some((removed, added, start.unwrap_or(next)));
        }
        rest = next;
    }
    None
}

fn is_side(name: &str) -> bool {
    name.len() > 2 && name.bytes().all(|byte| byte.is_ascii_alphabetic())
}

/// go-cmp puts a space or a no-break space after each sign, at random, so that nobody relies on its output.
fn after_sign(line: &str) -> Option<(char, &str)> {
    let mut characters = line.chars();
    let sign = characters.next().filter(|sign| matches!(sign, '-' | '+' | ' ' | '\u{a0}'))?;
    Some((sign, characters.as_str().strip_prefix([' ', '\u{a0}'])?))
}

/// A diff with no heading has a changed line that is indented with a tab, inside brackets that close on its last line.
fn is_bare_diff(said: &str) -> bool {
    let is_change =
        |line| after_sign(line).is_some_and(|(sign, rest)| matches!(sign, '-' | '+') && rest.starts_with('\t'));
    said.ends_with(['}', ')']) && said.lines().any(is_change)
}

/// The value without the added lines, and without the removed ones. `None` if no line is changed.
pub fn sides(diff: &str) -> Option<(String, String)> {
    let (mut removed, mut added) = (Vec::new(), Vec::new());
    for (sign, line) in diff.lines().filter_map(after_sign) {
        removed.extend((sign != '+').then_some(line));
        added.extend((sign != '-').then_some(line));
    }
    (removed != added).then(|| (removed.join("\n"), added.join("\n")))
}
