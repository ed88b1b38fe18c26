//! Makes a problem of a data race.

use super::crash::{Suspects, is_within, with_stacks};
use super::watch::Capture;
use crate::go::name;
use crate::go::stack::{self, first_user_frame, test_on};
use crate::report::paths::base_name;
use crate::report::{Problem, ProblemKind, Stack, Test};
use crate::scan::fields::find;
use crate::scan::text;

pub fn problem(race: &Capture, suspects: &Suspects) -> Problem {
    let output = race.text.to_text();
    let stacks = stack::parse(output.as_bytes(), suspects.package.as_bytes());
    let sides: Vec<String> = stacks.iter().take(2).map(describe_access).collect();
    let message = format!("DATA RACE: {}", sides.join(" and "));
    let root = stacks.iter().find_map(test_on).unwrap_or_default();
    let owner = Some(&race.owner).filter(|owner| !owner.is_empty() && is_within(owner, root));
    // Without -v, the race stands before the results of the tests that it failed.
    let is_failed_by_it = |test: &&Test| {
        name::root(test.name.as_bytes()) == root
            && test.attempts.iter().any(|attempt| attempt.log_line > race.log_line && attempt.has_race_remark())
    };
    let blamed = owner.or_else(|| suspects.tests.iter().find(is_failed_by_it).map(|test| &test.name));
    let (test, log_line) = (blamed.cloned().unwrap_or_else(|| text(root)), race.log_line);
    with_stacks(Problem { kind: ProblemKind::Race, message, test, output, log_line, ..Problem::default() }, stacks)
}

/// `previous write at cart.go:12`
fn describe_access(stack: &Stack) -> String {
    let title = stack.title.as_bytes();
    let access = text(&title[..find(title, b" at ").unwrap_or(title.len())].to_ascii_lowercase());
    match first_user_frame(stack).or(stack.frames.first()) {
        Some(frame) => format!("{access} at {}:{}", base_name(&frame.file), frame.line),
        None => access,
    }
}
