//! testify's `assert` and `require`.
//!
//! ```text
//! Error Trace:  /src/cart/cart_test.go:23
//! Error:        Not equal:
//!               expected: 1200
//!               actual  : 1150
//! Test:         TestTotal
//! ```

use super::{Caller, compare, split};
use crate::report::Message;
use crate::report::paths::base_name;

/// The first releases said `Location:`.
const TRACE_LABELS: [&str; 2] = ["Error Trace:", "Location:"];
const OTHER_LABELS: [&str; 3] = ["Error:", "Test:", "Messages:"];

/// Turns the labelled block into its error.
pub fn read(message: &mut Message) -> bool {
    if !TRACE_LABELS.iter().any(|label| message.text.trim_ascii_start().starts_with(label)) {
        return false;
    }
    let (mut label, mut value_column) = ("", 0);
    let (mut kept, mut trace) = (Vec::new(), Vec::new());
    for line in message.text.lines() {
        // Until 1.2 each line began with a carriage return, to write over Go's own position.
        let line = line.rsplit('\r').next().unwrap_or(line);
        let content = line.trim_ascii_start();
        let column = line.len() - content.len();
        let known = TRACE_LABELS.into_iter().chain(OTHER_LABELS).find(|label| content.starts_with(label));
        let value = match known.filter(|_| label.is_empty() || column < value_column) {
            Some(known) => {
                label = known;
                let value = content[known.len()..].trim_ascii_start();
                value_column = line.len() - value.len();
                value
            }
            None => &line[column.min(value_column)..],
        };
        match label {
            "Error:" | "Messages:" => kept.push(value.trim_ascii_end()),
            "Test:" => {}
            _ => trace.extend(Caller::of_user(value)),
        }
    }
    if kept.is_empty() && trace.is_empty() {
        return false;
    }
    // A log may be cut off before the error.
    let error = if kept.is_empty() { message.text.clone() } else { kept.join("\n").trim_ascii_end().into() };
    compare(message, sides(&error).map(|(got, want)| (got.into(), want.into())));
    message.text = error;
    // Go's own position has passed over the helpers, so it is the better one if it is the user's at all.
    if !trace.iter().any(|caller| caller.line == message.line && base_name(&caller.file) == base_name(&message.file)) {
        trace.into_iter().take(1).for_each(|caller| caller.place(message));
    }
    true
}

fn sides(error: &str) -> Option<(&str, &str)> {
    let after = |labels: &[&str]| {
        error.lines().find_map(|line| labels.iter().find_map(|label| line.trim_ascii_start().strip_prefix(label)))
    };
    let labelled = || after(&["actual  : ", "actual: ", "received: ", "in chain: "]).zip(after(&["expected: "]));
    let first = error.lines().next()?;
    let oldest = || {
        let want = first.strip_prefix("Not equal: ")?.strip_suffix(" (expected)")?;
        Some((after(&["!= "])?.strip_suffix(" (actual)")?, want))
    };
    let length = || {
        let (before, got) = split(first, " item(s), but has ")?;
        Some((got, before.rsplit(' ').next()?))
    };
    let of_type = || split(first.strip_prefix("Object expected to be of type ")?, ", but was ").map(|(a, b)| (b, a));
    labelled().or_else(oldest).or_else(length).or_else(of_type)
}
