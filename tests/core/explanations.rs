//! What the summary says about a failure, where the log makes that hard.

use crate::support::{check, format, read, stream, verdicts};
use gotestlog::report::ProblemKind;

const END: &str = "FAIL\nFAIL\tp\t0.1s\n";

#[track_caller]
fn summary_has(log: impl AsRef<[u8]>, parts: &[&str]) -> String {
    let summary = format(&read(log), "summary");
    for part in parts {
        assert!(summary.contains(part), "no {part:?} in\n{summary}");
    }
    summary
}

#[test]
fn an_unmarked_error_is_not_hidden_by_the_logging_after_it() {
    let steps: String = (0..40).map(|step| format!("    a_test.go:4: step {step}\n")).collect();
    summary_has(
        format!("--- FAIL: TestA (0.00s)\n    a_test.go:4: sum is 3\n{steps}{END}"),
        &["sum is 3", "20 more lines", "step 39"],
    );
}

#[test]
fn a_parents_own_lines_stand_with_its_first_failed_subtest() {
    let subtests = "    --- FAIL: TestA/a (0.00s)\n    --- FAIL: TestA/b (0.00s)\n";
    let summary = summary_has(
        format!("--- FAIL: TestA (0.00s)\n    a_test.go:3: sum is 3\n{subtests}{END}"),
        &["Output of TestA"],
    );
    assert_eq!(summary.matches("sum is 3").count(), 1);
}

#[test]
fn an_error_before_a_timeout_is_shown() {
    let started =
        "=== RUN   TestQ\n=== PAUSE TestQ\n=== RUN   TestH\n=== PAUSE TestH\n=== CONT  TestH\n=== CONT  TestQ\n";
    let timeout =
        "panic: test timed out after 1s\n\trunning tests:\n\t\tTestH (1s)\n\t\tTestQ (1s)\n\ngoroutine 1 [running]:\n";
    summary_has(
        format!("{started}    a_test.go:3: got 1, want 2\n{timeout}FAIL\tp\t1s\n"),
        &["got 1, want 2", "TestH (timed out)"],
    );
}

#[test]
fn a_paste_that_begins_inside_a_test_keeps_its_message() {
    summary_has(format!("    a_test.go:3: sum is 3\n--- FAIL: TestA (0.00s)\n{END}"), &["sum is 3"]);
    summary_has(format!("    a_test.go:3: sum is 3\n{END}"), &["sum is 3"]);
}

#[test]
fn a_panic_that_the_fuzzer_caught_is_placed_in_the_users_code() {
    let stack = [
        "goroutine 33 [running]:",
        "runtime/debug.Stack()",
        "\t/go/src/runtime/debug/stack.go:26 +0x9b",
        "p.FuzzX.func1(0x0?)",
        "\t/p/a_test.go:3 +0x1d",
    ];
    let stack: String = stack.iter().map(|line| format!("            {line}\n")).collect();
    let log = format!(
        "--- FAIL: FuzzX (0.02s)\n    --- FAIL: FuzzX (0.00s)\n        testing.go:1591: panic: boom\n{stack}{END}"
    );
    let problem = &check(log, "fail: p=fail(FuzzX=fail)").packages[0].problems[0];
    assert_eq!(
        (problem.kind, &*problem.message, &*problem.file, problem.line),
        (ProblemKind::Panic, "panic: boom", "/p/a_test.go", 3)
    );
}

#[test]
fn a_subtests_race_is_shown_once() {
    let race = "==================\nWARNING: DATA RACE\nRead at 0x1 by goroutine 9:\n  p.TestR.func2()\n      /p/a_test.go:3 +0x1\n==================\n";
    let results = "--- FAIL: TestR (0.01s)\n    --- FAIL: TestR/sub (0.01s)\n        testing.go:1: race detected during execution of test\n";
    let summary = summary_has(format!("{race}{results}{END}"), &["FAIL TestR/sub (data race)", "go test -race"]);
    assert_eq!(summary.matches("FAIL TestR").count(), 1);
}

#[test]
fn a_panics_value_may_have_blank_lines() {
    let report = read("panic: one\n\ntwo [recovered]\n\tpanic: one\n\ntwo\n\ngoroutine 1 [running]:\nFAIL\tp\t0.1s\n");
    assert_eq!(report.packages[0].problems[0].message, "panic: one\n\ntwo");
}

#[test]
fn attempts_that_the_log_leaves_out_are_not_counted() {
    summary_has(format!("--- FAIL: TestA (0.00s)\n--- FAIL: TestA (0.00s)\n{END}"), &["Failed 2 times."]);
}

#[test]
fn a_benchmark_is_not_counted_again_for_its_parts() {
    let log = format!(
        "goos: linux\n--- FAIL: BenchmarkA/x\n    a_test.go:5: bad\nBenchmarkA/y-2 \t10\t2 ns/op\n--- FAIL: BenchmarkA\n{END}"
    );
    assert_eq!(read(&log).counts.failed, 1);
    let stored = format(&read(&log), "json");
    assert_eq!(read(stream(stored, "events")).counts, read(&log).counts);
}

#[test]
fn a_stored_report_gives_back_its_kinds_and_verdicts() {
    let stored = format(&read("# p [p.test]\n./a_test.go:1:2: undefined: x\nFAIL\tp [build failed]\n"), "json");
    assert_eq!(read(stream(stored, "events")).packages[0].problems[0].kind, ProblemKind::Build);
    let results = "BenchmarkA   \t10\t2 ns/op\nBenchmarkA-2 \t10\t2 ns/op\n".repeat(2);
    let parts = format!(
        "BenchmarkB\nBenchmarkB/a\n{}BenchmarkB/b\n{}",
        results.replace('A', "B/a"),
        results.replace('A', "B/b")
    );
    let report = read(format!("goos: linux\nBenchmarkA\n{results}{parts}PASS\nok  \tp\t0.1s\n"));
    assert_eq!(verdicts(&read(stream(format(&report, "json"), "text"))), verdicts(&report));
}
