//! Makes a problem of a crash: what happened, in which test, and where in the user's code.

use super::guess::OwnFailure;
use super::watch::Crash;
use super::{messages, stuck};
use crate::go::crash::{CrashKind, message};
use crate::go::name;
use crate::go::stack::{self, first_user_frame, has_function, test_on};
use crate::report::{Message, Problem, ProblemKind, Stack, Test};
use crate::scan::text;

const RECOVERIES: [&str; 2] = ["testing.tRunner.func1", "testing.fRunner.func1"];

/// The tests that a crash may be blamed on.
pub struct Suspects<'a> {
    pub package: &'a str,
    /// At least all that are red.
    pub tests: &'a [Test],
    /// The innermost of the tests that failed last.
    pub last_failed: Option<&'a str>,
}

pub fn problem(crash: &Crash, output: String, suspects: &Suspects) -> Problem {
    let mut stacks = stack::parse(output.as_bytes(), suspects.package.as_bytes());
    let listed = stuck::listed_test(output.as_bytes());
    let mut message = message(output.as_bytes());
    let is_stuck = matches!(crash.kind, CrashKind::Timeout | CrashKind::Quit) || message.ends_with("deadlock!");
    let stack = if is_stuck {
        stuck::stack(&stacks, listed.map(name::root))
    } else {
        stacks.iter().position(|stack| !stack.frames.is_empty())
    };
    let blocked = stuck::in_bubble(&stacks).filter(|_| message.starts_with("panic: deadlock: "));
    let blocked = blocked.map(|position| stacks[position].clone());
    let stack = stack.map(|position| stacks.swap_remove(position));
    let root = stack.as_ref().and_then(test_on).unwrap_or_default();
    if !crash.cause_above.is_empty() {
        message += &format!("\n{}", crash.cause_above);
    }
    let blamed = match &stack {
        // The testing package recovers, reports the test and its parents as failed, and panics again.
        Some(stack) if !is_stuck && RECOVERIES.iter().any(|function| has_function(stack, function)) => {
            suspects.last_failed.filter(|failed| is_within(failed, root))
        }
        _ => {
            let is_owner =
                |test: &&Test| test.name == crash.capture.owner && test.is_open() && is_within(&test.name, root);
            suspects.tests.iter().find(is_owner).or_else(|| running_test(suspects.tests, root)).map(|test| &*test.name)
        }
    };
    let test = text(listed.or(blamed.map(str::as_bytes)).unwrap_or(root));
    let kind = match crash.kind {
        CrashKind::Panic => ProblemKind::Panic,
        CrashKind::Timeout => ProblemKind::Timeout,
        CrashKind::Fatal => ProblemKind::Fatal,
        CrashKind::Quit => ProblemKind::Killed,
    };
    let problem = Problem { kind, message, test, output, log_line: crash.capture.log_line, ..Problem::default() };
    with_stacks(problem, blocked.or(stack).into_iter().collect())
}

/// A panic that the fuzzing engine caught, and that reaches the log as a message of the testing package.
pub fn logged_panic(test: &Test, package: &str) -> Option<Problem> {
    let attempt = test.attempts.last()?;
    let is_panic = |message: &&Message| message.file == "testing.go" && message.text.starts_with("panic: ");
    let output = attempt.messages.iter().find(is_panic)?.text.clone();
    let stacks = stack::parse(output.as_bytes(), package.as_bytes());
    let (message, test, log_line) = (message(output.as_bytes()), test.name.clone(), attempt.log_line);
    Some(with_stacks(
        Problem { kind: ProblemKind::Panic, message, test, output, log_line, ..Problem::default() },
        stacks,
    ))
}

/// A test that panics has failed whatever it logged, so its last line is no longer taken for the reason.
pub fn withdraw_guess(tests: &mut [Test], panic: &Problem) {
    let blamed = tests.iter_mut().find(|test| test.name == panic.test);
    let Some(attempt) = blamed.and_then(|test| test.attempts.last_mut()) else { return };
    let entries = messages::logged(&attempt.output);
    if attempt.messages == messages::guessed(&entries, OwnFailure::Certain) {
        attempt.messages = messages::guessed(&entries, OwnFailure::Possible);
    }
}

/// Places the problem at the first frame in the user's code.
pub fn with_stacks(mut problem: Problem, stacks: Vec<Stack>) -> Problem {
    if let Some(frame) = stacks.iter().find_map(first_user_frame) {
        (problem.file, problem.line) = (frame.file.clone(), frame.line);
    }
    Problem { stacks, ..problem }
}

/// Whether `test` is the top-level test `root` or one of its subtests. An empty `root` stands for any.
pub fn is_within(test: &str, root: &[u8]) -> bool {
    root.is_empty() || name::root(test.as_bytes()) == root
}

/// The open test within `root` that started last.
pub fn running_test<'a>(tests: &'a [Test], root: &[u8]) -> Option<&'a Test> {
    let open = tests.iter().filter(|test| test.is_open() && is_within(&test.name, root));
    open.max_by_key(|test| test.attempts.last().map(|attempt| attempt.log_line))
}
