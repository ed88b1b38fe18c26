//! Makes a problem of a crash or a race: what happened, in which test, and where in the user's code.

use super::budget::Budget;
use super::model::{Message, Problem, ProblemKind, Stack, Test};
use super::stacks::{self, first_user_frame, has_function, test_on};
use super::test_list::TestList;
use super::watch::{Capture, Crash};
use crate::line::crash::{CrashKind, is_goroutine_header};
use crate::line::name;
use crate::line::text::{find, next_field};
use crate::scan::text;

const LONGEST_MESSAGE_LINES: usize = 20;

pub fn crash(crash: &Crash, package: &str, tests: &mut TestList, budget: &mut Budget) -> Problem {
    let output = crash.capture.text.to_text();
    budget.spend_output(output.len());
    let mut stacks = stacks::parse(output.as_bytes(), package.as_bytes());
    let listed = add_listed_tests(output.as_bytes(), crash.capture.log_line, tests, budget);
    let message = message(output.as_bytes());
    // When the runtime stops a stuck program, the goroutine that it prints first is not the stuck one.
    let is_stuck = matches!(crash.kind, CrashKind::Timeout | CrashKind::Quit) || message.ends_with("deadlock!");
    let listed_root = listed.map(|position| name::root(tests.list[position].name.as_bytes()));
    let stack = if is_stuck {
        stuck_stack(&stacks, listed_root)
    } else {
        stacks.iter().position(|stack| !stack.frames.is_empty())
    };
    let stack = stack.map(|position| stacks.swap_remove(position));
    let test = match &stack {
        _ if listed.is_some() => name_at(tests, listed),
        // The testing package recovers, reports the test and its parents as failed, and panics again.
        Some(stack) if has_function(stack, "testing.tRunner.func1") || has_function(stack, "testing.fRunner.func1") => {
            let root = test_on(stack);
            let failed = tests
                .last_failed
                .first()
                .copied()
                .filter(|&last| root.is_none_or(|root| name::root(tests.list[last].name.as_bytes()) == root));
            failed.map_or_else(|| text(root.unwrap_or_default()), |position| name_at(tests, Some(position)))
        }
        _ => test_by_stack(stack.as_ref(), &crash.capture, tests),
    };
    let kind = match crash.kind {
        CrashKind::Panic => ProblemKind::Panic,
        CrashKind::Timeout => ProblemKind::Timeout,
        CrashKind::Fatal => ProblemKind::Fatal,
        CrashKind::Quit => ProblemKind::Killed,
    };
    located(
        Problem { kind, message, test, output, ..Problem::default() },
        stack.into_iter().collect(),
        crash.capture.log_line,
    )
}

/// A panic that the fuzzing engine caught, and that reaches the log as a message of the testing package.
pub fn logged_panic(test: &Test, package: &str) -> Option<Problem> {
    let attempt = test.attempts.last()?;
    let is_panic = |message: &&Message| message.file == "testing.go" && message.text.starts_with("panic: ");
    let output = attempt.messages().iter().find(is_panic)?.text.clone();
    let stacks = stacks::parse(output.as_bytes(), package.as_bytes());
    let (message, test) = (message(output.as_bytes()), test.name.to_string());
    let problem = Problem { kind: ProblemKind::Panic, message, test, output, ..Problem::default() };
    Some(located(problem, stacks, attempt.log_line))
}

pub fn race(race: &Capture, package: &str, tests: &TestList) -> Problem {
    let output = race.text.to_text();
    let stacks = stacks::parse(output.as_bytes(), package.as_bytes());
    let sides: Vec<String> = stacks.iter().take(2).map(describe_access).collect();
    let message = format!("DATA RACE: {}", sides.join(" and "));
    let root = stacks.iter().find_map(test_on).unwrap_or_default();
    let owner = race.owner.filter(|&owner| root.is_empty() || name::root(tests.list[owner].name.as_bytes()) == root);
    // Without -v, the race stands before the results of the tests that it failed.
    let is_failed_by_it = |test: &Test| {
        name::root(test.name.as_bytes()) == root
            && test.attempts.iter().any(|attempt| attempt.log_line > race.log_line && attempt.has_race_remark())
    };
    let owner = owner.or_else(|| tests.list.iter().position(is_failed_by_it));
    let test = if owner.is_some() { name_at(tests, owner) } else { text(root) };
    located(Problem { kind: ProblemKind::Race, message, test, output, ..Problem::default() }, stacks, race.log_line)
}

/// `previous write at cart.go:12`
fn describe_access(stack: &Stack) -> String {
    let title = stack.title.as_bytes();
    let access = text(&title[..find(title, b" at ").unwrap_or(title.len())].to_ascii_lowercase());
    match first_user_frame(stack).or(stack.frames.first()) {
        Some(frame) => format!("{access} at {}:{}", super::paths::base_name(&frame.file), frame.line),
        None => access,
    }
}

fn located(mut problem: Problem, stacks: Vec<Stack>, log_line: u32) -> Problem {
    if let Some(frame) = stacks.iter().find_map(first_user_frame) {
        (problem.file, problem.line) = (frame.file.clone(), frame.line);
    }
    Problem { stacks, log_line, ..problem }
}

/// The lines before the first stack, without the runtime's remark that it panicked twice.
fn message(output: &[u8]) -> String {
    // A panic's value may hold blank lines, and only a stack shows where it ends.
    let is_open_ended = output.starts_with(b"panic: ") && find(output, b"\ngoroutine ").is_some();
    let lines = output.split(|&byte| byte == b'\n');
    let mut kept: Vec<&[u8]> = Vec::new();
    for line in lines.take_while(|line| (is_open_ended || !line.is_empty()) && !is_goroutine_header(line)) {
        if kept.len() == LONGEST_MESSAGE_LINES {
            kept.push("…".as_bytes());
            break;
        }
        let line = &line[..find(line, b" [recovered").unwrap_or(line.len())];
        if line.trim_ascii() == b"running tests:" || line.starts_with(b"PC=") || crate::line::verdict::is_ending(line) {
            break;
        }
        if kept.first() == Some(&line.trim_ascii_start()) {
            break;
        }
        kept.push(line);
    }
    text(kept.join(&b'\n').trim_ascii_end())
}

/// Adds the tests that a timeout lists, which only `-v` would have shown. Returns the innermost of the first.
fn add_listed_tests(output: &[u8], log_line: u32, tests: &mut TestList, budget: &mut Budget) -> Option<usize> {
    let mut lines = output.split(|&byte| byte == b'\n').skip(1);
    lines.next().filter(|line| line.trim_ascii() == b"running tests:")?;
    let mut culprit: Option<usize> = None;
    for line in lines.take_while(|line| line.ends_with(b"s)")) {
        let test = next_field(line).0;
        let open = tests.position(test).filter(|&position| tests.is_open(position));
        let position = open.unwrap_or_else(|| tests.start(test, log_line, b"", budget));
        if culprit.is_none_or(|culprit| name::is_under(test, tests.list[culprit].name.as_bytes())) {
            culprit = Some(position);
        }
    }
    culprit
}

/// The goroutine of a test that is not just waiting for its subtests or its turn.
fn stuck_stack(stacks: &[Stack], root: Option<&[u8]>) -> Option<usize> {
    let is_waiting =
        |stack: &Stack| has_function(stack, "testing.(*T).Run") || has_function(stack, "testing.(*T).Parallel");
    let score = |stack: &Stack| {
        let test = test_on(stack);
        let is_test = has_function(stack, "testing.tRunner");
        (first_user_frame(stack).is_some(), root.is_some() && test == root, !is_waiting(stack), is_test, test.is_some())
    };
    (0..stacks.len()).rev().max_by_key(|&position| score(&stacks[position]))
}

fn test_by_stack(stack: Option<&Stack>, capture: &Capture, tests: &TestList) -> String {
    let root = stack.and_then(test_on).unwrap_or_default();
    let is_under_root = |position: usize| root.is_empty() || name::root(tests.list[position].name.as_bytes()) == root;
    let owner = capture.owner.filter(|&owner| tests.is_open(owner) && is_under_root(owner));
    match owner.or_else(|| running_test(tests, root)) {
        None => text(root),
        position => name_at(tests, position),
    }
}

/// The open test that started last, under `root` if that is given.
pub fn running_test(tests: &TestList, root: &[u8]) -> Option<usize> {
    let started = |position: &usize| tests.list[*position].attempts.last().map(|attempt| attempt.log_line);
    let is_under_root = |position: usize| root.is_empty() || name::root(tests.list[position].name.as_bytes()) == root;
    (0..tests.list.len()).filter(|&position| tests.is_open(position) && is_under_root(position)).max_by_key(started)
}

pub fn name_at(tests: &TestList, position: Option<usize>) -> String {
    position.map(|position| tests.list[position].name.to_string()).unwrap_or_default()
}
