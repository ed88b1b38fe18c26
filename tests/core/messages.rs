//! Which logged lines are a test's failures, and what assertion libraries say in them.

use crate::support::{fixture, format, format_with, read, test};
use gotestlog::format::FormatOptions;
use gotestlog::report::paths::base_name;
use gotestlog::report::{Message, Report, Status};

const END: &str = "FAIL\nFAIL\tp\t0.1s\n";

fn recorded(name: &str) -> Report {
    read(fixture(&format!("assertions/{name}.log")))
}

fn messages(report: &Report, name: &str) -> Vec<Message> {
    test(report, name).attempts.remove(0).messages
}

/// The lines of a test's messages, and the sides of the first.
fn outline(report: &Report, name: &str) -> String {
    let messages = messages(report, name);
    assert!(messages.iter().all(|message| base_name(&message.file).ends_with("_test.go")), "{messages:?}");
    let lines: Vec<String> = messages.iter().map(|message| message.line.to_string()).collect();
    let sides = messages[0].got.as_ref().zip(messages[0].want.as_ref());
    lines.join(" ") + &sides.map_or(String::new(), |(got, want)| format!(": {got} | {want}"))
}

/// The texts that are picked from a failed test that logged these lines.
fn picked(lines: &[&str]) -> Vec<String> {
    let logged: String = lines.iter().map(|line| format!("    {line}\n")).collect();
    let report = read(format!("=== RUN   TestA\n{logged}--- FAIL: TestA (0.00s)\n{END}"));
    messages(&report, "TestA").into_iter().map(|message| message.text).collect()
}

#[test]
fn libraries_give_the_users_line_and_both_sides() {
    for (log, name, expected) in [
        ("testify", "TestEqual", r#"23: "WHY-testify-1" | "tea""#),
        ("testify", "TestNoError", "33"),
        ("testify", "TestThroughHelper", "46"),
        ("testify", "TestCartSuite/TestNested/too_long", "76: 1 | 0"),
        ("testify", "TestCartSuite/TestPanics", "81"),
        ("testify", "TestMockUnexpectedCall", "107: (string=WHY-testify-12) | (string=ann)"),
        ("gomock", "TestWrongArgument", "24 23: WHY-gomock-2 (string) | tea (string)"),
        ("gomock", "TestMissingCall", "29"),
        ("quicktest", "TestEquals", r#"15: "WHY-quicktest-1" | "page""#),
        ("quicktest", "TestIsNil", "27"),
        ("gotesttools", "TestEqual", "16: WHY-gotesttools-1 | running"),
        ("gotesttools", "TestDeepEqual", "21"),
        ("gomega", "TestEqual", "15: WHY-gomega-1 | ready"),
        ("gomega", "TestSucceed", "20"),
        ("gocmp", "TestBareDiff", "33"),
        ("goleak", "TestLeaks", "17"),
    ] {
        assert_eq!(outline(&recorded(log), name), expected, "{log} {name}");
    }
}

#[test]
fn rarer_forms_read_the_same_with_and_without_gos_marks() {
    let items = "more.item{\n\tPrice: 1,\n} | more.item{\n\tPrice: 2,\n}";
    for report in ["more", "more.json"].map(recorded) {
        for (name, expected) in [
            ("TestTestifyErrorIs", r#"23: "closed" | "EOF""#),
            ("TestTestifyCollect", "27 26: 2 | 3"),
            ("TestShelf/TestNil", "35"),
            ("TestMockPartly", "49 49"),
            ("TestGomegaTypes", "52: <int64>: 1 | <int>: 1"),
            ("TestGomegaEventually", "55: [1] | [2]"),
            ("TestGomegaLongString", r#"60: "...aaaaaxaaaaa..." | "...aaaaayaaaaa...""#),
            ("TestGomegaNegated", "63"),
            ("TestGomegaError", "65"),
            ("TestCmpReversed", &format!("68: {items}")),
            ("TestCmpSameLine", &format!("72: {items}")),
            ("TestQuicktestLength", "75: int(1) | int(2)"),
            ("TestToolsReversed", "79: 1 | 2"),
            ("TestToolsDeep", &format!("84: {items}")),
            ("TestLeakDeferred", "95 94"),
        ] {
            assert_eq!(outline(&report, name), expected, "{name}");
        }
    }
    assert_eq!(outline(&recorded("more.json"), "TestToolsAfterError"), "88 89");
}

#[test]
fn early_testify_wrote_over_gos_position() {
    let blank = "\r                          \r";
    let oldest = format!(
        "{blank}\tLocation:\tcart_test.go:12\n\t\t\r\tError:\t\tNot equal: 2 (expected)\n\t\t\t        != 1 (actual)"
    );
    let later = format!(
        "{blank}\tError Trace:\tcart_test.go:12\n\t\t\r\tError:      \tNot equal: \n\t\t\r\t            \texpected: 2\n\t\t\r\t            \treceived: 1"
    );
    for block in [oldest, later] {
        let report = read(format!("--- FAIL: TestA (0.00s)\n\tassertions.go:239: {block}\n{END}"));
        assert_eq!(outline(&report, "TestA"), "12: 1 | 2", "{block:?}");
    }
}

#[test]
fn a_passing_test_that_logs_a_librarys_words_has_no_message() {
    for name in ["testify", "gomock", "quicktest", "gotesttools", "gomega", "gocmp", "goleak"] {
        let log = String::from_utf8(fixture(&format!("assertions/{name}.log"))).unwrap();
        let logged: String = log
            .lines()
            .filter(|line| line.starts_with(' ') && !line.contains("--- FAIL"))
            .flat_map(|line| [line, "\n"])
            .collect();
        let report = read(format!("=== RUN   TestA\n{logged}--- PASS: TestA (0.00s)\nPASS\nok  \tp\t0.1s\n"));
        assert_eq!((report.status, messages(&report, "TestA")), (Status::Pass, vec![]), "{name}");
    }
}

#[test]
fn what_follows_from_an_earlier_line_or_from_the_runtime_is_a_cleanup() {
    assert_eq!(picked(&["a_test.go:8: two jars", "a_test.go:7: could not stop the container"]), ["two jars"]);
    assert_eq!(picked(&["a_test.go:8: giving up", "panic.go:694: error count 0"])[0], "giving up");
    // But a helper may be declared first, and a loop goes back.
    assert_eq!(picked(&["a_test.go:40: starting", "a_test.go:7: two jars"]), ["two jars"]);
    assert_eq!(picked(&["a_test.go:40: port 80", "a_test.go:7: dial: refused"]), ["port 80", "dial: refused"]);
    assert_eq!(picked(&["a_test.go:7: bad a", "a_test.go:9: bad b", "a_test.go:7: bad c"]).len(), 3);
}

#[test]
fn a_loggers_errors_give_way_to_the_tests_own() {
    let logs = ["logger.go:146: 12:00:01\tINFO\tlistening", "logger.go:146: 12:00:02\tERROR\tcache miss"];
    assert_eq!(picked(&[logs[0], logs[1], "a_test.go:9: two jars"]), ["two jars"]);
    assert_eq!(picked(&[logs[0], logs[1], logs[0]]), ["12:00:02\tERROR\tcache miss"]);
}

#[test]
fn backspaces_do_not_erase_gos_position() {
    let logged = |said| format!("sink.go:56: {}| cart | {said} |", "\x08".repeat(6));
    assert_eq!(picked(&[&logged("DONE"), &logged("ERROR"), &logged("END")]), ["| cart | ERROR |"]);
}

#[test]
fn junit_says_how_to_see_what_it_cut() {
    let report = failures(&[format!("a_test.go:3: want {}", "x".repeat(20_000))]);
    let junit = |bytes| format_with(&report, "junit", &FormatOptions { max_bytes: Some(bytes), ..Default::default() });
    assert!(junit(8000).contains("--junit-max-size 0") && !junit(0).contains("--junit-max-size"));
}

#[test]
fn plain_tests_have_no_logging_among_their_messages() {
    let report = recorded("plain");
    let culprits = report.packages[0].tests.notable().iter().filter(|test| test.is_culprit());
    let texts: Vec<&str> = culprits.flat_map(|test| &test.attempts[0].messages).map(|message| &*message.text).collect();
    assert_eq!(texts.len(), 13);
    assert!(texts.iter().all(|text| text.contains("WHY-plain-") && !text.contains("NOISE")), "{texts:?}");
    // What was not picked is still shown.
    for shown in ["summary", "junit", "markdown"].map(|name| format(&report, name)) {
        assert!(shown.contains("container stopped") && shown.contains("server listening"), "{shown}");
    }
}

#[test]
fn entries_are_found_in_old_and_in_pasted_logs() {
    for line in ["    TestA: a_test.go:12: two jars", "a_test.go:12: two jars", "    a_test.go:12:\u{a0}two jars"] {
        let report = read(format!("=== RUN   TestA\n{line}\n--- FAIL: TestA (0.00s)\n{END}"));
        assert_eq!((outline(&report, "TestA"), &*messages(&report, "TestA")[0].text), ("12".into(), "two jars"));
    }
}

#[test]
fn early_json_gives_lines_to_the_wrong_test() {
    let event = |action: &str, test: &str, output: &str| {
        serde_json::json!({ "Action": action, "Package": "p", "Test": test, "Output": output }).to_string() + "\n"
    };
    let events = [
        event("run", "TestA", ""),
        event("run", "TestA/b", ""),
        event("output", "TestA", "--- FAIL: TestA (0.00s)\n"),
        event("output", "TestA/b", "    --- PASS: TestA/b (0.00s)\n"),
        event("output", "TestA/b", "        a_test.go:9: the subtest's\n"),
        event("output", "TestA/b", "    a_test.go:14: two jars\n"),
        event("output", "TestA/b", "        of jam\n"),
        event("pass", "TestA/b", ""),
        event("fail", "TestA", ""),
        event("fail", "", ""),
    ];
    let report = read(events.concat());
    assert_eq!(messages(&report, "TestA")[0].text, "two jars\nof jam");
    assert_eq!(test(&report, "TestA/b").attempts[0].output, "        a_test.go:9: the subtest's\n");
    let events = [
        event("output", "", "BenchmarkA\n"),
        event("output", "", "    a_test.go:5: two jars\n"),
        event("output", "BenchmarkA", "--- FAIL: BenchmarkA\n"),
        event("output", "BenchmarkA", "BenchmarkB\n"),
        event("output", "BenchmarkA", "    a_test.go:9: want a disk\n"),
        event("fail", "BenchmarkA", ""),
        event("fail", "", ""),
    ];
    assert_eq!(outline(&read(events.concat()), "BenchmarkA"), "5");
}

fn failures(texts: &[String]) -> Report {
    let tests = texts.iter().enumerate().map(|(at, text)| format!("--- FAIL: Test{at}x (0.00s)\n    {text}\n"));
    read(tests.collect::<String>() + END)
}

#[test]
fn one_cause_is_shown_once_with_all_its_tests() {
    let refused =
        |at| format!("a_test.go:{at}: unexpected error: dial tcp 127.0.0.1:{}: connection refused", 5000 + at);
    let report = failures(&(1..=40).map(refused).collect::<Vec<_>>());
    for (name, times) in [("summary", 1), ("markdown", 1), ("github", 2)] {
        let shown = format(&report, name);
        assert_eq!(shown.matches("connection refused").count(), times, "{shown}");
        assert!((0..40).all(|at| shown.contains(&format!("Test{at}x"))), "{shown}");
        assert!(shown.contains("Test39x  a_test.go:40  with 127.0.0.1:5040"), "{shown}");
    }
    assert_eq!(format(&report, "junit").matches("<failure").count(), 40);
}

#[test]
fn other_values_and_bare_complaints_at_other_lines_are_other_causes() {
    for (texts, causes) in [
        (["a_test.go:3: got 1, want 2", "a_test.go:3: got 3, want 2"], 2),
        (["a_test.go:3: Should be true", "a_test.go:9: Should be true"], 2),
        (["a_test.go:3: got 1, want 2", "a_test.go:3: got 1, want 2"], 1),
        (["", ""], 2),
    ] {
        let summary = format(&failures(&texts.map(String::from)), "summary");
        assert_eq!(summary.matches("\nFAIL Test").count(), causes, "{summary}");
    }
}

#[test]
fn a_failure_that_joins_another_keeps_its_own_lines() {
    let both =
        |own: &str| format!("a_test.go:2: starting up\n    a_test.go:3: adding {own}\n    a_test.go:4: dial: refused");
    let summary = format(&failures(&[both("tea"), both("jam")]), "summary");
    let counts = ["dial: refused", "starting up", "adding tea", "adding jam"].map(|part| summary.matches(part).count());
    assert_eq!(counts, [1; 4], "{summary}");
}

#[test]
fn attempts_that_failed_differently_show_each_message() {
    let attempt = |text| format!("=== RUN   TestA\n    a_test.go:3: {text}\n--- FAIL: TestA (0.00s)\n");
    let log = ["got 1, want 2", "got 1, want 2", "dial: refused"].map(attempt).concat() + END;
    let summary = format(&read(log), "summary");
    assert_eq!(summary.matches("got 1, want 2").count(), 1);
    assert!(summary.contains("Attempt 3 failed differently:\n  │ a_test.go:3\n  │ dial: refused"), "{summary}");
}

#[test]
fn a_long_diff_loses_its_unchanged_lines_first() {
    let line =
        |at| if at == 150 { "        - \told,\n        + \tnew,\n".into() } else { format!("          \t{at},\n") };
    let diff: String = (0..300).map(line).collect();
    let summary = format(&failures(&[format!("a_test.go:3: (-want +got):\n{diff}          }}")]), "summary");
    assert!(summary.contains("149,\n  │ - \told,\n  │ + \tnew,") && !summary.contains("148,"), "{summary}");
}
