//! Prefixes that are in no table.

use crate::support::{check, fixture, output, read, verdicts};
use fastrand::Rng;
use gotestlog::report::Report;

/// `N` stands for a number that grows from line to line, `P` for the same padded on its left, and `Q` on its right.
/// `T` after a colon is the seconds of a clock.
const SEEN: &[&str] = &[
    "shop> ",
    "       > ",
    "[test] ",
    "remote: ",
    "api:test: ",
    "2026/01/02 03:04:N ",
    "[Ps] ",
    "[CI/test]   | ",
    "+test | ",
    "Step #1 - \"test\": ",
    "[unit : run] ",
    "[test:LN:Ns] ",
    "Q: [4.Ns] | ",
    "Jan 02 03:04:N host sh[412]: ",
    "2026-01-02 03:04:05,N INFO ",
    "\x1b[36m[test]\x1b[0m ",
    "\x1b[2mtest │ \x1b[0m",
    "N\t",
    "Q ",
    "out|",
];

fn prefixed(template: &str, log: &str) -> String {
    let expand = |count: usize| {
        let number = count * count + 7;
        template.char_indices().map(move |(at, character)| match character {
            'N' if !template[..at].ends_with('I') => number.to_string(),
            'T' if template[..at].ends_with(':') => format!("{:02}", count % 60),
            'P' => format!("{number:>3}"),
            'Q' => format!("{number:<4}"),
            _ => character.into(),
        })
    };
    log.lines().enumerate().map(|(count, line)| format!("{}{line}\n", expand(count).collect::<String>())).collect()
}

fn generated(random: &mut Rng) -> String {
    let fields = ["build", "web-api", "job_7", "N", "P", "N.5s", "12:00:T", "pod/x", "a1b2c3"];
    let frames = [("[", "]"), ("(", ")"), ("<", ">"), ("", ":"), ("", " |"), ("", ""), ("@", " »"), ("{", "}")];
    let field = |random: &mut Rng| {
        let (opening, closing) = frames[random.usize(..frames.len())];
        format!(
            "{opening}{}{closing}{}",
            fields[random.usize(..fields.len())],
            [" ", " ", "  ", "\t"][random.usize(..4)]
        )
    };
    (0..random.usize(1..4)).map(|_| field(random)).collect()
}

fn substance(report: &Report) -> String {
    let mut text = verdicts(report);
    for package in &report.packages {
        text.extend(
            package.problems.iter().map(|problem| format!("{} {}:{}", problem.message, problem.file, problem.line)),
        );
        text.extend(package.tests.iter().map(|test| test.attempts[0].output.replace("\x1b[0m", "")));
    }
    text
}

#[test]
fn a_log_reads_the_same_behind_any_prefix() {
    let random = &mut Rng::with_seed(12);
    let templates: Vec<String> =
        SEEN.iter().map(|seen| seen.to_string()).chain((0..200).map(|_| generated(random))).collect();
    for name in ["wrappers/clean.log", "logs/race-go1.27-plain.log", "logs/race-go1.27-json.log"] {
        let log = String::from_utf8(fixture(name)).unwrap();
        let expected = substance(&read(&log));
        let is_misread = |template: &&String| {
            let log = prefixed(template, &log);
            [prefixed("2026-03-04T05:06:07.1234567Z ", &log), log].iter().any(|log| substance(&read(log)) != expected)
        };
        assert_eq!(templates.iter().filter(is_misread).collect::<Vec<_>>(), [""; 0], "{name}");
    }
}

#[test]
fn tasks_that_interleave_are_read_apart() {
    let log = "api:test: === RUN   TestA\nweb:test: === RUN   TestB\napi:test: --- FAIL: TestA (0.00s)\nweb:test: --- PASS: TestB (0.00s)\nweb:test: PASS\nweb:test: ok  \tw\t0.1s\napi:test: FAIL\napi:test: FAIL\ta\t0.1s\n";
    check(log, "fail: w@web=pass(TestB=pass) a=fail(TestA=fail)");
}

#[test]
fn a_prefix_may_cover_only_part_of_a_log() {
    let failure = prefixed("[e2e] ", "--- FAIL: TestB (0.00s)\nFAIL\nFAIL\tb\t0.1s");
    check(format!("ok  \ta\t0.1s\n{failure}"), "fail: a=pass() b=fail(TestB=fail)");
    let later = "=== RUN   TestA\n[e2e] ready\n--- PASS: TestA (0.00s)\nPASS\nok  \ta\t0.1s\n";
    let report = check(format!("{failure}{later}"), "fail: b=fail(TestB=fail) a=pass(TestA=pass)");
    assert_eq!(output(&report, "TestA"), "[e2e] ready\n");
}

#[test]
fn a_prefixed_run_that_a_test_prints_is_its_output() {
    let printed = prefixed("[child] ", "=== RUN   TestInner\n--- FAIL: TestInner (0.00s)\nFAIL\nFAIL\tinner\t0.1s");
    let report = check(
        format!("=== RUN   TestA\n{printed}--- PASS: TestA (0.00s)\nPASS\nok  \ta\t0.1s\n"),
        "pass: a=pass(TestA=pass)",
    );
    assert_eq!(output(&report, "TestA"), printed);
    check(format!("{printed}PASS\nok  \ta\t0.1s\n"), "pass: a=pass()");
    check(format!("{printed}--- FAIL: TestA (0.00s)\nFAIL\nFAIL\ta\t0.1s\n"), "fail: a=fail(TestA=fail)");
}
