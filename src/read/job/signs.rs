//! What a line outside any test says about failure, whichever program printed it.
//!
//! No list of test runners can be whole, so these rules go by what runners have in common: they speak of tests and of
//! failing, in a few usual ways.

use super::purpose;
use super::totals::{self, is_test_noun};
use crate::go::{build, name, stray};
use crate::scan::fields::{contains, find, split_digits, split_word, starts_with_any};
use crate::verdict::gap::{Purpose, StepEnding};

/// Totals and notices are short. Longer lines are data.
const LONGEST_LINE_BYTES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// An error or usage text of the go command.
    GoError,
    /// `3 passed, 1 failed`, `Test Suite Failed`, a time limit, or `make: *** [Makefile:3: test] Error 1`.
    TestsFailed,
    /// A linter's finding, or `make: *** [Makefile:9: lint] Error 1`.
    OtherWorkFailed,
    /// A shell shows the command that it is about to run.
    Command(Purpose),
    /// Some command failed, was killed or ran out of time. Whether that was a test's depends on what was running.
    Ended(StepEnding),
}

/// `line` has no colours and no line end.
pub fn of_line(line: &[u8]) -> Option<Sign> {
    if let Some(command) = shown_command(line) {
        return Some(Sign::Command(purpose::of_command(command)));
    }
    if stray::is_go_error(line) || after_label(line).is_some_and(stray::is_go_error) {
        return Some(Sign::GoError);
    }
    if build::is_lint_finding(line) {
        return Some(Sign::OtherWorkFailed);
    }
    if line.len() > LONGEST_LINE_BYTES {
        return None;
    }
    if tells_of_stop(line) {
        return Some(Sign::Ended(StepEnding::Stopped));
    }
    if !may_tell_of_failure(line) || quotes_commit(line) {
        return None;
    }
    if let Some(target) = failed_make_target(line) {
        return Some(of_failed_work(purpose::of_name(target), line));
    }
    let lower = crate::scan::text(line).to_ascii_lowercase().replace("expected failure", "xfail");
    let words: Vec<&str> = purpose::words(&lower).collect();
    // make shows a recipe before it runs it, with what it would say on a failure.
    if words.iter().any(|word| matches!(*word, "echo" | "printf" | "if" | "unless" | "expected")) {
        return None;
    }
    if totals::has_failures(&lower, &words)
        || totals::says_tests_failed(&lower)
        || names_failed_test(line)
        || hit_time_limit(&lower, &words)
    {
        return Some(Sign::TestsFailed);
    }
    failed_task(&lower, &words).map(|purpose| of_failed_work(purpose, line))
}

fn of_failed_work(purpose: Purpose, line: &[u8]) -> Sign {
    let was_signalled = [" 124", " 130", " 137", " 143"].iter().any(|status| line.ends_with(status.as_bytes()));
    match purpose {
        Purpose::Tests => Sign::TestsFailed,
        Purpose::OtherWork => Sign::OtherWorkFailed,
        Purpose::Unknown if was_signalled => Sign::Ended(StepEnding::Stopped),
        Purpose::Unknown => Sign::Ended(StepEnding::Failed),
    }
}

/// What follows a prompt or the marks of `set -x`.
fn shown_command(line: &[u8]) -> Option<&[u8]> {
    let marks = line.iter().take_while(|&&byte| byte == b'+').count().max(usize::from(line.starts_with(b"$")));
    line[marks..].strip_prefix(b" ").filter(|_| marks > 0)
}

/// What follows `[api] `. A task that prints only an error shows none of Go's results, so its prefix is still there.
fn after_label(line: &[u8]) -> Option<&[u8]> {
    let rest = &line[find(line, b" go: ")? + 1..];
    matches!(line[..line.len() - rest.len()].trim_ascii_end(), [.., b']' | b'|' | b'>']).then_some(rest)
}

/// A commit's title may speak of failing tests.
fn quotes_commit(line: &[u8]) -> bool {
    let (first, _) = split_word(line);
    let is_hash = first.len() >= 7 && first.iter().all(u8::is_ascii_hexdigit) && !first.iter().all(u8::is_ascii_digit);
    is_hash
        || contains(first, b"COMMIT_")
        || starts_with_any(line, &["HEAD is now at ", "Commit message: ", "Previous HEAD position"])
}

/// A shell says that a test command was killed, or a CI system that it gave up on the job.
fn tells_of_stop(line: &[u8]) -> bool {
    let killed_command = || find(line, b" Killed  ").map(|at| purpose::of_command(&line[at + 8..]));
    matches!(line, b"Killed" | b"TIMEOUT" | b"Finished: ABORTED")
        || line.starts_with(b"Build timed out")
        || (line.starts_with(b"{") && contains(line, b"Process did not finish before "))
        || killed_command() == Some(Purpose::Tests)
}

/// Spares nearly all lines the work of the rules.
fn may_tell_of_failure(line: &[u8]) -> bool {
    const STEMS: [&[u8]; 9] =
        [b"fail", b"error", b"exit", b"time", b"limit", b"too long", b"not ok", b"no rule", b"non-zero"];
    let has_stem_at = |at: usize| {
        let starts = |stem: &&[u8]| line[at..].get(..stem.len()).is_some_and(|found| found.eq_ignore_ascii_case(stem));
        matches!(line[at] | 0x20, b'f' | b'e' | b't' | b'l' | b'n') && STEMS.iter().any(starts)
    };
    !line.is_ascii() || (0..line.len()).any(has_stem_at)
}

/// The target in `make[1]: *** [Makefile:20: test] Error 1` or `make: *** No rule to make target 'test'.`
fn failed_make_target(line: &[u8]) -> Option<&[u8]> {
    let rest = &line[find(line, b": ")? + 2..];
    let rest = rest.strip_prefix(b"*** ").or(line.ends_with(b"(ignored)").then_some(rest))?;
    let Some(bracketed) = rest.strip_prefix(b"[") else { return rest.strip_prefix(b"No rule to make target ") };
    let place = &bracketed[..memchr::memrchr(b']', bracketed)?];
    // The makefile's own path may lie in a folder named test.
    place.rsplit(|&byte| byte == b' ').next()
}

/// `✗ TestTotal`, `[FAIL] cart.TestTotal`, TAP's `not ok 3`, or Go's own `--- FAIL:` inside something else.
fn names_failed_test(line: &[u8]) -> bool {
    let opening = line.trim_ascii_start();
    let is_marked = starts_with_any(opening, &["FAIL", "[FAIL", "✗", "✖", "✘", "❌", "×"])
        || line.ends_with(b" FAILED")
        || line.ends_with(b" FAIL");
    let mut names = line.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_');
    (is_marked && names.any(|word| word.len() > 5 && word.starts_with(b"Test") && name::is_test_function(word)))
        || contains(line, b"--- FAIL: Test")
        || (opening.starts_with(b"not ok ") && !contains(line, b"# TODO"))
}

/// `Test "go_test:cart" ran over 20m0s limit`
fn hit_time_limit(line: &str, words: &[&str]) -> bool {
    const PHRASES: [&str; 7] = [
        "timed out",
        "ran over",
        "ran too long",
        "time limit",
        "timeout exceeded",
        "timeout reached",
        "exceeded timeout",
    ];
    // "Timed out waiting for the test database" is about something else.
    let Some(at) = PHRASES.iter().filter_map(|phrase| line.find(phrase)).min() else { return false };
    let words_before = purpose::words(&line[..at]).count();
    words.iter().take(words_before).any(|word| is_test_noun(word) || *word == "ginkgo")
}

/// What a task runner says has failed:
///
/// ```text
/// task: Failed to run task "test:unit": exit status 1
/// error: Recipe `test` failed on line 4 with exit code 1
/// Error: running "go test ./..." failed with exit code 1
/// ```
fn failed_task(line: &str, words: &[&str]) -> Option<Purpose> {
    const RUNNER_WORDS: [&str; 11] =
        ["task", "recipe", "target", "job", "step", "stage", "command", "script", "process", "running", "run"];
    let has_exit_code = words.windows(2).any(|pair| {
        matches!(pair[0], "code" | "status" | "with")
            && matches!(split_digits(pair[1].as_bytes()), ([b'1'..=b'9', ..], []))
    });
    let has_failed = (has_exit_code && (line.contains("exit") || line.contains("non-zero")))
        || words.last() == Some(&"failed")
        || line.ends_with("marked build as failure");
    if !has_failed || !words.iter().any(|word| RUNNER_WORDS.contains(word)) {
        return None;
    }
    let quoted = line.split(['"', '`', '\'']).nth(1);
    Some(quoted.map_or_else(|| purpose::of_name(line.as_bytes()), |command| purpose::of_command(command.as_bytes())))
}
