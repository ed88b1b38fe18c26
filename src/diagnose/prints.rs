//! Makes a message of what a test printed, when it failed without logging anything.
//!
//! Without `-v`, prints have no owner, and stand before the result of the top-level test:
//!
//! ```text
//! the golden file is stale
//! --- FAIL: TestGolden (0.00s)
//! ```

use super::other_output;
use crate::ansi::without_codes;
use crate::go::name;
use crate::report::{Message, Package, Status, Test};
use crate::scan::{HashMap, text};

/// How many of the last lines make the message. The formats show the others as output.
pub const MOST_LINES: usize = 5;

/// By top-level test, the lines that stood before its first failure.
pub type Unowned = HashMap<Box<[u8]>, String>;

pub fn explain_silent_tests(package: &mut Package, unowned: &Unowned) {
    let is_silent = |test: &Test| {
        test.is_culprit()
            && test
                .telling_attempt()
                .is_some_and(|attempt| attempt.status == Status::Fail && attempt.messages.is_empty())
            && !package.problems.iter().any(|problem| problem.test == test.name)
    };
    let tests = package.tests.notable().iter().enumerate();
    let found: Vec<(usize, String)> =
        tests.filter(|(_, test)| is_silent(test)).map(|(at, test)| (at, last_prints(test, package, unowned))).collect();
    for (at, text) in found.into_iter().filter(|(_, text)| !text.is_empty()) {
        let mut attempts = package.tests.notable_mut()[at].attempts.iter_mut();
        if let Some(attempt) = attempts.find(|attempt| attempt.status == Status::Fail) {
            attempt.messages.push(Message { text, ..Message::default() });
        }
    }
}

fn last_prints(test: &Test, package: &Package, unowned: &Unowned) -> String {
    let own = test.telling_attempt().map_or("", |attempt| attempt.output.trim());
    let output = unowned.get(name::root(test.name.as_bytes())).filter(|_| own.is_empty()).map_or(own, |lines| lines);
    let lines = other_output::unshown(output, &[], &[], package);
    let last = lines[lines.len().saturating_sub(MOST_LINES)..].join("\n");
    text(without_codes(last.trim().as_bytes(), &mut Vec::new()))
}
