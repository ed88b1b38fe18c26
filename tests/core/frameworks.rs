//! The logs in `fixtures/frameworks` were recorded from `fixtures/framework-suites`.

use crate::support::{check, fixture, fixtures, format, read, sorted_verdicts, stream, test, verdicts};
use gotestlog::options::ReadOptions;
use gotestlog::report::{Report, SpecCounts, Status};
use gotestlog::session::Session;

const RULE: &str = "------------------------------";

fn recorded(name: &str) -> Report {
    read(fixture(&format!("frameworks/{name}.log")))
}

/// Each test that is red by its own doing, with the line and the start of its first message.
fn failures(report: &Report) -> Vec<(String, u32, String)> {
    let tests = report.packages.iter().flat_map(|package| package.tests.notable()).filter(|test| test.is_culprit());
    tests
        .map(|test| {
            let message = &test.attempts[0].messages[0];
            // Where labels stand in a name depends on the verbosity.
            let name = ["[books]", "[books, fast]", "[fast]"]
                .iter()
                .fold(test.name.clone(), |name, labels| name.replace(&format!(" {labels}"), ""));
            (name, message.line, message.text.lines().next().unwrap().into())
        })
        .collect()
}

#[track_caller]
fn assert_failures(report: &Report, expected: &[(&str, u32, &str)]) {
    let found = failures(report);
    assert_eq!(found.iter().map(|(name, line, text)| (&**name, *line, &**text)).collect::<Vec<_>>(), expected);
    assert!(report.packages.iter().all(|package| package.problems.is_empty()));
}

fn failed_spec(name: &str) -> String {
    format!(
        "{RULE}\n• [FAILED] [0.001 seconds]\nCart [It] {name}\n/src/cart_test.go:20\n\n  [FAILED] no\n  In [It] at: /src/cart_test.go:22 @ 01/02/26 03:04:05.678\n{RULE}\n"
    )
}

fn suite(body: &str, ending: &str) -> String {
    format!(
        "Running Suite: Cart Suite - /src\n====\nWill run 2 of 2 specs\n{body}\nRan 2 of 2 Specs in 0.1 seconds\n{ending}\n"
    )
}

fn in_failed_test(output: &str) -> String {
    format!("=== RUN   TestCart\n{output}--- FAIL: TestCart (0.01s)\nFAIL\nFAIL\tp\t0.1s\n")
}

#[test]
fn ginkgo_2_gives_the_same_specs_in_every_mode() {
    for mode in ["plain", "json", "v", "vv", "github"] {
        println!("{mode}");
        let report = recorded(&format!("ginkgo2-{mode}"));
        assert_failures(
            &report,
            &[
                ("TestShelf/Shelf knows the title", 35, "Expected"),
                ("TestShelf/Shelf holds a/b (c+d) 'e' [Slow]", 39, "Expected"),
                (
                    "TestShelf/Shelf survives a fall",
                    44,
                    "panic: runtime error: invalid memory address or nil pointer dereference",
                ),
                ("TestShelf/Shelf is dusted in time", 47, "A node timeout occurred"),
                ("TestShelf/Shelf when locked refuses a loan", 58, "the key is lost"),
                ("TestShelf/Shelf labels long", 62, "Expected"),
            ],
        );
        assert_eq!((report.counts.failed, report.counts.flaky), (6, 1));
        let counts = SpecCounts { passed: 4, failed: 6, skipped: 0, pending: 1 };
        assert_eq!(test(&report, "TestShelf").attempts[0].specs.as_deref(), Some(&counts));
    }
}

#[test]
fn a_spec_has_gomegas_sides_and_what_it_printed() {
    let spec = test(&recorded("ginkgo2-json"), "TestShelf/Shelf knows the title [books, fast]");
    let message = &spec.attempts[0].messages[0];
    assert!(message.got.as_ref().unwrap().contains("Persuasion") && message.want.as_ref().unwrap().contains("Emma"));
    assert!(spec.attempts[0].output.contains("the lamp is on"));
    assert_eq!(spec.focus, r"^Shelf - Suite \(v2\) Shelf knows the title( \[books, fast\])?$");
}

#[test]
fn a_retried_spec_has_the_failure_that_ginkgo_printed() {
    let spec = test(&recorded("ginkgo2-vv"), "TestShelf/Shelf [books] opens at the second try");
    assert_eq!((spec.status, spec.flaky, spec.attempts[0].messages[0].line), (Status::Pass, true, 54));
    let report = recorded("ginkgo1-retries");
    let spec = test(&report, "TestCrate/Crate opens at the second try");
    assert_eq!((spec.status, spec.flaky, report.counts.failed), (Status::Pass, true, 5));
    assert_eq!(test(&report, "TestCrate/Crate has a label").attempts.len(), 2);
}

#[test]
fn a_suite_that_passes_after_retries_is_green_and_flaky() {
    let flaky = format!(
        "{RULE}\n↺ [FLAKEY TEST - TOOK 3 ATTEMPTS TO PASS] [0.001 seconds]\nCart adds\n/src/a_test.go:3\n{RULE}\n"
    );
    let output = suite(&flaky, "SUCCESS! -- 2 Passed | 0 Failed | 1 Flaked | 0 Pending | 0 Skipped");
    let log = format!("=== RUN   TestCart\n{output}--- PASS: TestCart (0.01s)\nPASS\nok  \tp\t0.1s\n");
    let report = check(&log, "pass: p=pass(TestCart=pass TestCart/Cart adds=fail,fail,pass)");
    assert_eq!((report.counts.failed, report.counts.flaky), (0, 1));
    let without_output = Session::report_of(log.as_bytes(), ReadOptions::default());
    assert_eq!(verdicts(&read(format(&without_output, "events"))), verdicts(&report));
}

#[test]
fn ginkgo_1_gives_the_same_specs_in_every_mode() {
    for mode in ["plain", "succinct"] {
        assert_failures(
            &recorded(&format!("ginkgo1-{mode}")),
            &[
                ("TestCrate/Crate has a label", 22, "Expected"),
                ("TestCrate/Crate survives a fall", 27, "panic: assignment to entry in nil map"),
                ("TestCrate/Crate arrives in time", 30, "Timed out"),
                ("TestCrate/Crate opens at the second try", 36, "Expected"),
                ("TestCrate/Crate when nailed shut stays shut", 40, "no hammer"),
                ("TestCrate/Crate weighs a lot (20+)", 44, "Expected"),
            ],
        );
    }
}

#[test]
fn ginkgo_before_2_5_nests_names_and_labels_no_message() {
    let block = format!(
        "{RULE}\n• [FAILED] [1.5 seconds]\nCart\n/src/cart_test.go:10\n  when full [BeforeEach]\n  /src/cart_test.go:12\n    refuses more\n    /src/cart_test.go:20\n\n  Begin Captured GinkgoWriter Output >>\n    filling\n  << End Captured GinkgoWriter Output\n\n  no room\n  at all\n  In [BeforeEach] at: /src/cart_test.go:14\n{RULE}\n"
    );
    let report = read(in_failed_test(&block));
    assert_failures(&report, &[("TestCart/Cart when full refuses more", 14, "no room")]);
}

#[test]
fn a_node_of_the_suite_is_a_test_that_no_focus_selects() {
    let report = recorded("setup-plain");
    assert_failures(&report, &[("TestDepot/[BeforeSuite]", 11, "the depot is closed")]);
    assert!(format(&report, "summary").contains("go test -run '^TestDepot$' example.com/suites/setup\n"));
    let first = format!(
        "Failure [0.1 seconds]\n[BeforeSuite] BeforeSuite \n/src/a_test.go:3\n\n  closed\n\n  /src/a_test.go:4\n{RULE}\n"
    );
    assert_failures(&read(in_failed_test(&first.repeat(3))), &[("TestCart/[BeforeSuite]", 4, "closed")]);
}

#[test]
fn a_position_in_a_library_gives_way_to_the_specs_own() {
    let block = failed_spec("adds").replace("/src/cart_test.go:22", "/go/pkg/mod/x.org/mock@v1.2.0/call.go:97");
    assert_failures(&read(in_failed_test(&block)), &[("TestCart/Cart adds", 20, "no")]);
}

#[test]
fn the_closing_list_names_specs_whose_blocks_are_missing() {
    let list = "\nSummarizing 2 Failures:\n  [FAIL] Cart [It] adds\n  /src/cart_test.go:22\n  [PANICKED!] Cart [It] pays\n  /src/cart_test.go:31\n";
    let report = read(in_failed_test(&(failed_spec("adds") + list)));
    let missing = "Ginkgo lists this spec as failed, but its report is not in the log.";
    assert_failures(&report, &[("TestCart/Cart adds", 22, "no"), ("TestCart/Cart pays", 31, missing)]);
}

#[test]
fn a_suite_that_fails_with_no_failed_spec_gives_its_reason() {
    let reason = "Detected pending specs and --fail-on-pending is set";
    let output = suite("•", &format!("FAIL! - {reason} -- 1 Passed | 0 Failed | 1 Pending | 0 Skipped"));
    assert_failures(&read(in_failed_test(&output)), &[("TestCart", 0, reason)]);
}

#[test]
fn specs_of_one_name_are_numbered() {
    let log = in_failed_test(&failed_spec("adds").repeat(2));
    check(log, "fail: p=fail(TestCart=fail TestCart/Cart adds=fail TestCart/Cart adds#01=fail)");
}

#[test]
fn a_crash_keeps_the_specs_that_failed_before_it() {
    let crash = "panic: boom\n\ngoroutine 9 [running]:\np.work()\n\t/src/cart.go:3\nFAIL\tp\t0.1s\n";
    let report = read(format!("{}{crash}", failed_spec("adds")));
    assert_eq!((verdicts(&report), report.packages[0].problems.len()), ("fail: p=fail(Cart adds=fail)".into(), 1));
}

#[test]
fn gocheck_methods_are_tests() {
    for mode in ["plain", "vv"] {
        let report = recorded(&format!("gocheck-{mode}"));
        assert_failures(
            &report,
            &[
                ("Test/BankSuite.TestBalance", 22, "c.Check(7, Equals, 10)"),
                ("Test/BankSuite.TestVault", 32, "panic: strings: negative Repeat count"),
                ("Test/LoanSuite.SetUpTest", 39, "the ledger is locked"),
                ("Test/LoanSuite.TestRate", 39, "the ledger is locked"),
            ],
        );
        let messages = &test(&report, "Test/BankSuite.TestBalance").attempts[0].messages;
        assert_eq!((messages[0].got.as_deref(), messages[0].want.as_deref()), (Some("7"), Some("10")));
        assert_eq!((messages.len(), messages[1].line), (2, 23), "a helper's failure is placed at its call");
    }
}

#[test]
fn goconvey_failures_are_messages() {
    for mode in ["plain", "json"] {
        let report = recorded(&format!("goconvey-{mode}"));
        assert_failures(&report, &[("TestKettle", 12, "Expected: 'loud'"), ("TestToaster", 17, "panic: no bread")]);
        let [message] = &test(&report, "TestKettle").attempts[0].messages[..] else { panic!("{report:?}") };
        assert_eq!((message.got.as_deref(), message.want.as_deref()), (Some("quiet"), Some("loud")));
        assert!(format(&report, "junit").contains("(Should be equal)"));
    }
}

#[test]
fn a_passing_test_that_prints_a_frameworks_failures_stays_green() {
    for name in ["ginkgo2-plain", "ginkgo1-plain", "gocheck-plain", "goconvey-plain"] {
        let log = String::from_utf8(fixture(&format!("frameworks/{name}.log"))).unwrap();
        let printed = &log[..log.find("--- FAIL").unwrap()];
        for log in [format!("=== RUN   TestA\n{printed}--- PASS: TestA (0.00s)\nPASS\n"), format!("{printed}PASS\n")] {
            let report = read(log + "ok  \tp\t0.1s\n");
            assert_eq!((report.status, report.counts.failed), (Status::Pass, 0), "{name}");
        }
        let beside = format!("=== RUN   TestA\n{printed}--- PASS: TestA (0.00s)\n{}", in_failed_test(""));
        assert_eq!(read(beside).counts.failed, 1, "{name}");
    }
}

#[test]
fn no_spec_is_lost_where_long_output_is_cut() {
    let passed = format!("Cart counts\n/src/cart_test.go:9\n  STEP: counting\n• [0.001 seconds]\n{RULE}\n").repeat(100);
    let body: String = (0..30).map(|number| failed_spec(&format!("adds {number}")) + &passed).collect();
    let log = in_failed_test(&suite(&body, "FAIL! -- 3000 Passed | 30 Failed | 0 Pending | 0 Skipped"));
    let report = Session::report_of(log.as_bytes(), ReadOptions { max_output_bytes: 4096, ..ReadOptions::default() });
    assert_eq!(report.counts.failed, 30);
    assert!(!test(&report, "TestCart/Cart adds 7").attempts[0].output.contains("counting"));
    for again in [stream(&log, "events"), format(&report, "events"), format(&report, "json")] {
        assert_eq!(sorted_verdicts(read(again)), sorted_verdicts(report.clone()));
    }
}

#[test]
fn every_format_names_a_spec_and_gives_its_message() {
    let report = recorded("ginkgo2-json");
    for name in ["summary", "markdown", "github", "junit", "ctrf", "json"] {
        let text = format(&report, name);
        assert!(text.contains("Shelf when locked refuses a loan") && text.contains("the key is lost"), "{name}");
    }
    assert!(!format(&report, "events").contains(r#""Test":"TestShelf/"#), "events are Go's own");
    let summary = format(&report, "summary");
    assert_eq!(summary.matches("the key is lost").count(), 1, "{summary}");
    assert!(
        summary.contains(
            r"-run '^TestShelf$' example.com/suites/ginkgo2 '-ginkgo.focus=^Shelf - Suite \(v2\) Shelf labels"
        )
    );
}

#[test]
fn a_report_with_an_unknown_framework_opens() {
    let report = recorded("setup-plain");
    assert_eq!(read(format(&report, "json").replace("\"ginkgo\"", "\"later\"")).counts, report.counts);
}

/// The first run's events, and then those of a rerun.
fn with_rerun(first: &str, rerun: &str) -> Report {
    read(
        stream(first, "events")
            + &stream(rerun, "events").replacen(r#""Action":"start""#, r#""Action":"start","Rerun":true"#, 1),
    )
}

#[test]
fn a_rerun_clears_only_the_specs_that_it_ran() {
    let both = failed_spec("adds") + &failed_spec("pays");
    let first = in_failed_test(&suite(&both, "FAIL! -- 5 Passed | 2 Failed | 0 Pending | 0 Skipped"));
    let passing = |passed: u32| {
        let output = suite("", &format!("SUCCESS! -- {passed} Passed | 0 Failed | 0 Pending | 5 Skipped"));
        format!("=== RUN   TestCart\n{output}--- PASS: TestCart (0.01s)\nPASS\nok  \tp\t0.1s\n")
    };
    let cleared = with_rerun(&first, &passing(2));
    assert_eq!((cleared.status, cleared.counts.flaky), (Status::Pass, 2));
    assert_eq!(with_rerun(&first, &passing(0)).status, Status::Fail, "the focus selected nothing");
    let one_again = |counts: &str| verdicts(&with_rerun(&first, &in_failed_test(&suite(&failed_spec("adds"), counts))));
    assert!(
        one_again("FAIL! -- 1 Passed | 1 Failed | 0 Pending | 5 Skipped")
            .ends_with("adds=fail,fail TestCart/Cart pays=fail,pass)")
    );
    assert!(one_again("FAIL! -- 5 Passed | 1 Failed | 0 Pending | 1 Skipped").ends_with("pays=fail)"));
}

#[test]
fn a_stored_reports_events_give_the_same_specs() {
    for (name, log) in fixtures("frameworks") {
        let report = read(log);
        for made in ["events", "text"] {
            assert_eq!(sorted_verdicts(read(format(&report, made))), sorted_verdicts(report.clone()), "{name}, {made}");
        }
    }
}
