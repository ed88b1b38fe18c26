use crate::support::{check, events, output, read, test, verdicts};
use gotestlog::options::ReadOptions;
use gotestlog::report::{Counts, ProblemKind, Status};
use gotestlog::session::Session;

const PASSING: &str = "=== RUN   TestA\n--- PASS: TestA (0.00s)\nPASS\n";

#[test]
fn input_without_results_is_empty_and_shown() {
    let report = check("go: downloading x v1\ngo: x@v1: 404 Not Found\n", "empty:");
    assert_eq!(report.output, "go: downloading x v1\ngo: x@v1: 404 Not Found");
    check("", "empty:");
    check("# p\np/a.go:1:2: undefined: x\n", "empty:");
    check("ok 1 0.5s\nFAIL src/cart.test.js\n", "empty:");
}

#[test]
fn a_binary_by_itself_is_judged_by_its_bare_verdict() {
    check(PASSING, "pass: =pass(TestA=pass)");
    check("--- FAIL: TestA (0.00s)\nFAIL\n", "fail: =fail(TestA=fail)");
    check(format!("{PASSING}exit status 3\n"), "fail: =fail(TestA=pass)");
    let options = ReadOptions { package: "given".into(), ..ReadOptions::default() };
    assert_eq!(verdicts(&Session::report_of(PASSING.as_bytes(), options)), "pass: given=pass(TestA=pass)");
}

#[test]
fn a_log_that_stops_early_is_never_green() {
    check("ok  \ta\t0.1s\n=== RUN   TestA\n", "incomplete: a=pass() =incomplete(TestA=incomplete)");
    check(format!("ok  \ta\t0.1s\n{PASSING}"), "incomplete: a=pass() =incomplete(TestA=pass)");
    check("ok  \ta\t0.1s\nFAIL\tb", "fail: a=pass() b=fail()");
    check("ok  \ta\t0.1s\nFAIL\n", "fail: a=pass() =fail()");
    check("ok  \ta\t0.1s\npanic: boom\n", "incomplete: a=pass() =incomplete()");
    check("ok  \ta\t0.1s\n# b\nb/b.go:1:2: undefined: x\n", "fail: a=pass() b=fail()");
    check("--- FAIL: TestA (0.00s)\n[...]\nok  \tb\t0.1s\n", "fail: =fail(TestA=fail) b=pass()");
}

#[test]
fn a_cut_run_is_not_passed_by_the_next_one() {
    check(
        format!("=== RUN   TestLost\n{PASSING}ok  \tb\t0.1s\n"),
        "incomplete: b=incomplete(TestLost=incomplete TestA=pass)",
    );
}

#[test]
fn the_last_line_decides() {
    let leak = check(format!("{PASSING}2 goroutines leaked\nFAIL\tp\t0.1s\n"), "fail: p=fail(TestA=pass)");
    assert_eq!(leak.packages[0].problems[0].message, "2 goroutines leaked");
    let swallowed =
        check("=== RUN   TestA\n--- FAIL: TestA (0.00s)\nFAIL\nok  \tp\t0.1s\n", "pass: p=pass(TestA=fail)");
    assert!(swallowed.notes[0].contains("Exit"));
}

#[test]
fn an_excerpt_shows_its_failures() {
    check(
        "    a_test.go:3: no\n--- FAIL: TestA (0.00s)\n=== RUN   TestB\n--- PASS: TestB (0.00s)\n",
        "fail: =fail(TestA=fail TestB=pass)",
    );
    check(
        "        --- FAIL: TestA/b/c (0.00s)\n    --- FAIL: TestA/d (0.00s)\nFAIL\tp\t1s\n",
        "fail: p=fail(TestA/b/c=fail TestA/d=fail)",
    );
    check(
        "=== CONT  TestA\n--- FAIL: TestB (0.00s)\n--- PASS: TestA (0.00s)\nFAIL\tp\t1s\n",
        "fail: p=fail(TestA=pass TestB=fail)",
    );
    check(
        "=== RUN   TestA/y\n--- FAIL: TestA (0.00s)\n    --- FAIL: TestA/x (0.00s)\n    --- PASS: TestA/y (0.00s)\n",
        "fail: =fail(TestA=fail TestA/y=pass TestA/x=fail)",
    );
}

#[test]
fn a_printed_run_is_output() {
    for printed in [
        "=== RUN   TestInner\n--- FAIL: TestInner (0.00s)\nFAIL\nFAIL\tinner\t0.1s\nFAIL\n",
        "=== RUN   TestInner\n--- FAIL: TestInner (0.00s)\n",
        "=== RUN   TestA\n--- FAIL: TestA (0.00s)\nFAIL\n",
        "=== RUN   TestInner\n",
        "=== RUN   TestInner\npanic: boom\n\ngoroutine 1 [running]:\nexit status 2\n",
        "FAIL\tinner\t0.1s\n",
        "FAIL\tinner [build failed]\n",
        "ok  \tinner\t0.1s\n",
        "# inner\n./x.go:1:2: undefined: y\n",
        "    --- FAIL: TestA (0.00s)\n",
        "child: === RUN   TestInner\n",
    ] {
        let report = check(
            format!("=== RUN   TestA\n{printed}--- PASS: TestA (0.00s)\nPASS\nok  \tp\t0.1s\n"),
            "pass: p=pass(TestA=pass)",
        );
        assert_eq!(output(&report, "TestA"), printed);
    }
    check("--- FAIL: TestGhost (0.00s)\nPASS\nok  \tp\t0.1s\n", "pass: p=pass()");
    check(
        "{\"Action\":\"fail\",\"Package\":\"ghost\",\"Test\":\"TestGhost\"}\nPASS\nok  \tp\t0.1s\n",
        "pass: p=pass()",
    );
}

#[test]
fn a_test_cannot_print_itself_a_pass() {
    check(
        "=== RUN   TestA\n--- PASS: TestA (0.00s)\n--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tp\t0.1s\n",
        "fail: p=fail(TestA=fail)",
    );
}

#[test]
fn an_exit_is_not_hidden_by_a_namesake_in_the_next_package() {
    check(
        format!("=== RUN   TestA\nFAIL\ta\t0.1s\n{PASSING}ok  \tb\t0.1s\n"),
        "fail: a=fail(TestA=incomplete) b=pass(TestA=pass)",
    );
}

#[test]
fn early_go_is_read() {
    let report = check(
        "=== RUN   TestA\n=== RUN   TestB\n--- PASS: TestA (0.00 seconds)\n--- FAIL: TestB (0.00s)\n\tb_test.go:4: no\n\t--- FAIL: TestB/c (0.00s)\nFAIL\nFAIL\tp\t0.1s\n",
        "fail: p=fail(TestA=pass TestB=fail TestB/c=fail)",
    );
    assert_eq!(output(&report, "TestB"), "\tb_test.go:4: no\n");
}

#[test]
fn framed_text_is_trusted() {
    let log = "\x16=== RUN   TestA\n--- FAIL: TestA (0.00s)\n    a_test.go:1: noise\n\x0f    a_test.go:2: real\x0e\n...\x16--- FAIL: TestA (0.00s)\n\x16FAIL\n";
    let report = check(log, "fail: =fail(TestA=fail)");
    let messages = &test(&report, "TestA").attempts[0].messages;
    assert_eq!(messages.iter().map(|message| (&*message.text, message.line)).collect::<Vec<_>>(), [("real", 2)]);
}

#[test]
fn attempts_make_a_test_flaky_and_never_erase_a_failure() {
    let report = check(
        format!("--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tp\t0.1s\n{PASSING}ok  \tp\t0.2s\n"),
        "fail: p=fail(TestA=fail,pass)",
    );
    assert_eq!(report.counts, Counts { total: 1, failed: 1, flaky: 1, ..Counts::default() });
    assert_eq!(report.packages[0].elapsed, Some(0.3));
}

#[test]
fn a_parent_counts_only_for_its_own_failure() {
    let log = |own: &str| {
        format!(
            "--- FAIL: TestA (0.00s)\n    a_test.go:1: {own}\n    --- FAIL: TestA/b/c (0.00s)\nFAIL\nFAIL\tp\t0.1s\n"
        )
    };
    assert_eq!(read(log("starting TestFailover")).counts.failed, 1);
    let report = read(log("got 1, want 2"));
    assert_eq!(report.counts.failed, 2);
    assert_eq!(test(&report, "TestA/b/c").parent(), Some("TestA"));
}

#[test]
fn testify_blocks_become_messages() {
    let log = "--- FAIL: TestA (0.00s)\n    a_test.go:9: connecting\n    a_test.go:12: \n        \tError Trace:\t/src/a_test.go:12\n        \tError:      \tNot equal: \n        \t            \texpected: 2\n        \t            \tactual  : 3\n        \tTest:       \tTestA\n        \tMessages:   \ttotals\n    a_test.go:20: closing\nFAIL\n";
    let report = read(log);
    let [message] = &test(&report, "TestA").attempts[0].messages[..] else { panic!("not one message") };
    assert_eq!(
        (&*message.text, &*message.file, message.line),
        ("Not equal:\nexpected: 2\nactual  : 3\ntotals", "a_test.go", 12)
    );
    assert_eq!((message.want.as_deref(), message.got.as_deref()), (Some("2"), Some("3")));
}

#[test]
fn a_build_error_reaches_every_package_that_it_broke() {
    let error = "# dep\ndep/d.go:3:9: undefined: x\n";
    let verdicts = "FAIL\ta [build failed]\nok  \tb\t0.1s\nFAIL\tc [build failed]\n";
    for log in [format!("{error}{verdicts}"), format!("{verdicts}{error}")] {
        let report = check(log, "fail: a=fail() b=pass() c=fail()");
        for package in [&report.packages[0], &report.packages[2]] {
            let problem = &package.problems[0];
            assert_eq!(
                (problem.kind, &*problem.file, problem.line, problem.column),
                (ProblemKind::Build, "dep/d.go", 3, 9)
            );
        }
    }
    let found = events(format!("{error}{verdicts}"));
    assert_eq!((&found[2]["Action"], &found[5]["FailedBuild"]), (&"build-fail".into(), &"dep".into()));
}

#[test]
fn no_error_is_lost_when_the_broken_dependency_is_a_guess() {
    let report = read("# d1\nd1/a.go:1:1: first\n# d2\nd2/a.go:1:1: second\nFAIL\ta [build failed]\n");
    assert_eq!(
        report.packages[0].problems.iter().map(|problem| &*problem.message).collect::<Vec<_>>(),
        ["second", "first"]
    );
}

#[test]
fn a_build_warning_is_not_red() {
    check("ok  \ta\t0.1s\n# b\nx.c:1:2: warning: unused\nld: warning: old\n", "pass: a=pass()");
}

#[test]
fn a_setup_failure_without_a_header_keeps_its_reason() {
    let report = check("pattern ./x: directory not found\nFAIL\t./x [setup failed]\n", "fail: ./x=fail()");
    let problem = &report.packages[0].problems[0];
    assert_eq!((problem.kind, &*problem.message), (ProblemKind::Setup, "pattern ./x: directory not found"));
}

#[test]
fn benchmarks_are_typed() {
    let log = "goos: linux\ncommit: abc\nUnit hits/op better=higher\nBenchmarkA/10-20 \t 5\t 1.5 ns/op\t 2 hits/op\nBenchmarkB \tnoise\n 7\t 3e+02 ns/op\nPASS\nok  \tp\t1s\n";
    let report = check(log, "pass: p=pass(BenchmarkA/10-20=pass BenchmarkB=pass)");
    let [a, b] = report.packages[0].benchmarks.as_slice() else { panic!("not two results") };
    assert_eq!(
        (a.procs, a.iterations, a.metrics.get("hits/op"), b.metrics.get("ns/op")),
        (1, 5, Some(&2.0), Some(&300.0))
    );
    assert_eq!(a.config.iter().map(|(key, _)| key).collect::<Vec<_>>(), ["goos", "commit"]);
    check("goos: linux\nBenchmarkA-8 \t--- FAIL: BenchmarkA-8\nFAIL\nFAIL\tp\t1s\n", "fail: p=fail(BenchmarkA=fail)");
    check("TestA\nBenchmarkA\nok  \tp\t0.1s\n", "pass: p=pass()");
}

#[test]
fn bazel_names_its_targets() {
    let header = |target: &str| format!("==================== Test output for {target}:\n");
    let rule = "=".repeat(80);
    let log = format!(
        "{}{PASSING}{rule}\n{}--- FAIL: TestB (0.00s)\nFAIL\n{rule}\n//c:t   TIMEOUT in 9s\n",
        header("//a:t"),
        header("//b:t")
    );
    check(log, "fail: //a:t=pass(TestA=pass) //b:t=fail(TestB=fail) //c:t=fail()");
}

#[test]
fn only_a_log_without_v_says_that_passes_are_absent() {
    assert!(read("ok  \tp\t0.1s\n").notes[0].contains("-v"));
    let crashed_early = read(format!("{PASSING}ok  \ta\t0.1s\npanic: init\n\ngoroutine 1 [running]:\nFAIL\tb\t0.1s\n"));
    assert_eq!((crashed_early.status, crashed_early.notes), (Status::Fail, vec![]));
}
