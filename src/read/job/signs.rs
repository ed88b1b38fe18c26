//! What a line outside any test says about failure, whichever program printed it.
//!
//! No list of test runners can be whole, so these rules go by what runners have in common: they speak of tests and of
//! failing, in a few usual ways.

use super::purpose;
use crate::go::{build, name, stray};
use crate::scan::fields::{contains, find, split_digits, starts_with_any};
use crate::verdict::gap::Purpose;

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
}

/// `line` has no colours and no line end.
pub fn of_line(line: &[u8]) -> Option<Sign> {
    if let Some(command) = line.strip_prefix(b"$ ").or(line.strip_prefix(b"+ ")) {
        return Some(Sign::Command(purpose::of_command(command)));
    }
    if stray::is_go_error(line) {
        return Some(Sign::GoError);
    }
    if build::is_lint_finding(line) {
        return Some(Sign::OtherWorkFailed);
    }
    let quotes_commit = starts_with_any(line, &["HEAD is now at ", "Commit message: ", "Previous HEAD position"]);
    if line.len() > LONGEST_LINE_BYTES || quotes_commit || !may_tell_of_failure(line) {
        return None;
    }
    if let Some(target) = failed_make_target(line) {
        return match purpose::of_name(target) {
            Purpose::Tests => Some(Sign::TestsFailed),
            Purpose::OtherWork => Some(Sign::OtherWorkFailed),
            Purpose::Unknown => None,
        };
    }
    let lower = crate::scan::text(line).to_ascii_lowercase();
    let words: Vec<&str> =
        lower.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    // make shows a recipe before it runs it, with what it would say on a failure.
    if words.iter().any(|word| matches!(*word, "echo" | "printf" | "if" | "unless" | "expected")) {
        return None;
    }
    if has_failing_totals(&lower, &words)
        || says_tests_failed(&words)
        || names_failed_test(line)
        || hit_time_limit(&lower, &words)
    {
        return Some(Sign::TestsFailed);
    }
    match failed_task(&lower, &words)? {
        Purpose::Tests => Some(Sign::TestsFailed),
        Purpose::OtherWork => Some(Sign::OtherWorkFailed),
        Purpose::Unknown => None,
    }
}

/// Spares nearly all lines the work of the rules.
fn may_tell_of_failure(line: &[u8]) -> bool {
    const STEMS: [&[u8]; 8] = [b"fail", b"error", b"exit", b"time", b"limit", b"too long", b"not ok", b"no rule"];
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

fn is_test_noun(word: &str) -> bool {
    matches!(
        word.trim_end_matches('s'),
        "test" | "spec" | "suite" | "scenario" | "testcase" | "case" | "example" | "testing"
    )
}

fn is_fail_word(word: &str) -> bool {
    matches!(word, "fail" | "fails" | "failed" | "failing" | "failure" | "failures")
}

/// A count above zero beside a word for failing, in a line about tests or with other counts:
///
/// ```text
/// 12 passed, 1 failed
/// DONE 9 tests, 2 failures in 0.4s
/// Tests run: 9, Failures: 1, Skipped: 0
/// ```
fn has_failing_totals(line: &str, words: &[&str]) -> bool {
    let is_about_tests = |word: &&str| is_test_noun(word) || matches!(*word, "passed" | "passing" | "pass" | "total");
    if !words.iter().any(is_about_tests) {
        return false;
    }
    let is_count = |word: &str| matches!(split_digits(word.as_bytes()), ([b'1'..=b'9', ..], []));
    let fields: Vec<&str> =
        line.split([' ', '\t', ',', ';', '|', '(', ')', '/', '=']).filter(|field| !field.is_empty()).collect();
    let is_number = |field: Option<&&str>| {
        field.is_some_and(|field| field.trim_end_matches('.').bytes().all(|byte| byte.is_ascii_digit()))
    };
    // Counts stand before their words throughout a line, or after them.
    let counts_follow = line.contains("ed=")
        || line.contains("es=")
        || (0..fields.len())
            .any(|at| fields[at].strip_suffix(':').is_some_and(is_fail_word) && is_number(fields.get(at + 1)));
    (0..fields.len()).any(|at| {
        let next = fields.get(at + 1).map(|next| next.trim_end_matches('.'));
        let before = at.checked_sub(1).map(|before| fields[before]);
        match fields[at].trim_end_matches(['.', '!']) {
            word if counts_follow => is_fail_word(word.trim_end_matches(':')) && next.is_some_and(is_count),
            // "attempt 2 failed" and "2 failed to start" count nothing.
            word => {
                let is_numbered =
                    at > 1 && matches!(fields[at - 2], "attempt" | "try" | "retry" | "request" | "connection");
                is_fail_word(word) && before.is_some_and(is_count) && next != Some("to") && !is_numbered
            }
        }
    })
}

/// `Test Suite Failed`, `2 of 9 tests failed` or `Failed tests:`, but not `0 tests failed`.
fn says_tests_failed(words: &[&str]) -> bool {
    const SHORT_WORDS: usize = 12;
    let words: Vec<&str> =
        words.iter().copied().filter(|word| !matches!(*word, "run" | "have" | "has" | "execution")).collect();
    let is_denied = words
        .iter()
        .any(|word| matches!(*word, "0" | "no" | "none" | "without" | "retry" | "rerun" | "rerunning" | "retrying"));
    let says_so = |pair: &[&str]| is_test_noun(pair[0]) && pair[1] == "failed";
    let is_heading = matches!(words[..], ["failed" | "failing" | "fail", noun] if is_test_noun(noun));
    words.len() <= SHORT_WORDS && !is_denied && (is_heading || words.windows(2).any(says_so))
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
    let words_before =
        line[..at].split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).count();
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
    let has_failed = (has_exit_code && line.contains("exit")) || words.last() == Some(&"failed");
    if !has_failed || !words.iter().any(|word| RUNNER_WORDS.contains(word)) {
        return None;
    }
    let quoted = line.split(['"', '`', '\'']).nth(1);
    Some(quoted.map_or_else(|| purpose::of_name(line.as_bytes()), |command| purpose::of_command(command.as_bytes())))
}
