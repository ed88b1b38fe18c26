//! The last words of any test runner: counts of failures, or a sentence that says that tests failed.

use crate::scan::fields::split_digits;

pub fn is_test_noun(word: &str) -> bool {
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
pub fn has_failures(line: &str, words: &[&str]) -> bool {
    let is_about_tests = |word: &&str| is_test_noun(word) || matches!(*word, "passed" | "passing" | "pass" | "total");
    if !words.iter().any(is_about_tests) && !matches!(words, [_, "failing"]) {
        return false;
    }
    let counts_passes = words.iter().any(|word| matches!(*word, "passed" | "failures"));
    let is_fail_word = |word: &str| is_fail_word(word) || (counts_passes && matches!(word, "error" | "errors"));
    let is_count = |word: &str| matches!(split_digits(word.as_bytes()), ([b'1'..=b'9', ..], []));
    let fields: Vec<&str> =
        line.split([' ', '\t', ',', ';', '|', '(', ')', '/', '=']).filter(|field| !field.is_empty()).collect();
    let is_number = |field: Option<&&str>| {
        field.is_some_and(|field| field.trim_end_matches('.').bytes().all(|byte| byte.is_ascii_digit()))
    };
    // Counts stand before their words throughout a line, or after them.
    let counts_follow = line.contains("ed=")
        || line.contains("es=")
        || (fields.first().is_some_and(is_about_tests) && is_number(fields.get(1)) && is_number(fields.last()))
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
pub fn says_tests_failed(line: &str) -> bool {
    const SHORT_WORDS: usize = 12;
    const DENIALS: [&str; 9] = ["0", "no", "none", "without", "retry", "rerun", "rerunning", "retrying", "waiting"];
    // Only spaces part words, so a branch named `fix/tests-failed` says nothing.
    let words = line.split_whitespace().map(|word| word.trim_matches(|edge: char| !edge.is_ascii_alphanumeric()));
    let words: Vec<&str> = words.filter(|word| !matches!(*word, "" | "run" | "have" | "has" | "execution")).collect();
    let is_denied = words.iter().any(|word| DENIALS.contains(word));
    let says_so =
        |pair: &[&str]| pair[0].rsplit(['-', '_', ':']).next().is_some_and(is_test_noun) && pair[1] == "failed";
    let is_heading = matches!(words[..], ["failed" | "failing" | "fail", noun] if is_test_noun(noun));
    words.len() <= SHORT_WORDS && !is_denied && (is_heading || words.windows(2).any(says_so))
}
