//! A log gives one verdict, whether it is read as text or as the JSON that Go makes of it; and passing runs pass.

use crate::support::{check, fixture, output, read, soup, verdicts};
use fastrand::Rng;
use gotestlog::convert::Converter;
use gotestlog::go::event::Event;
use gotestlog::json::write_event;
use gotestlog::report::Status;

const PASSING: &str = "=== RUN   TestA\n--- PASS: TestA (0.00s)\nPASS\n";
const OK: &str = "ok  \tp\t0.1s\n";

/// What `go tool test2json -p PACKAGE` gives for a binary that exits with 0.
fn converted(package: &str, text: &str) -> Vec<u8> {
    let (mut converter, mut json) = (Converter::new(package), Vec::new());
    let mut take = |event: &Event| write_event(&mut json, event);
    converter.write(text.as_bytes(), &mut take);
    converter.end(Some(true), None, &mut take);
    json
}

#[test]
fn a_race_a_panic_a_leak_or_a_failure_beats_a_last_pass_event() {
    let frames = "m.TestMain()\n\t/m/a_test.go:5 +0x3c\n";
    let race = format!(
        "==================\nWARNING: DATA RACE\nRead at 0x1 by main goroutine:\n  {frames}==================\n"
    );
    let panic = format!("panic: boom\n\ngoroutine 1 [running]:\n{frames}");
    for trouble in [&*race, &panic, "goleak: Errors on successful test run: found 1\n", "FAIL\n", "FAIL\tp\t0.1s\n"] {
        for package in ["", "p"] {
            assert_eq!(read(converted(package, &format!("{PASSING}{trouble}"))).status, Status::Fail, "{trouble}");
        }
    }
    for printed in [race, panic] {
        let text = format!("=== RUN   TestA\n{printed}--- PASS: TestA (0.00s)\nPASS\n");
        check(converted("p", &text), "pass: p=pass(TestA=pass)");
    }
    check(converted("p", "=== RUN   TestA\n--- FAIL: TestA (0.00s)\nPASS\n"), "fail: p=fail(TestA=fail)");
}

#[test]
fn two_parallel_tests_may_have_one_name() {
    let start = "=== RUN   TestSame\n=== PAUSE TestSame\n".repeat(2);
    let ending = |second: &str| {
        format!(
            "=== CONT  TestSame\n--- PASS: TestSame (0.00s)\n=== CONT  TestSame\n    a_test.go:3: second\n--- {second}: TestSame (0.00s)\n{second}\n"
        )
    };
    let (passing, failing) =
        (format!("{start}{}{OK}", ending("PASS")), format!("{start}{}FAIL\tp\t0.1s\n", ending("FAIL")));
    check(converted("p", &passing), "pass: p=pass(TestSame=pass,pass)");
    check(passing, "pass: p=pass(TestSame=pass,pass)");
    let report = check(failing, "fail: p=fail(TestSame=pass,fail)");
    assert_eq!(report.packages[0].tests.notable()[0].attempts[1].messages[0].text, "second");
}

#[test]
fn a_scripts_banner_starts_no_test() {
    check(format!("=== RUN 1 ===\n{OK}=== RUN 1: PASS (exit 0) ===\n=== RUN all\n"), "pass: p=pass()");
    check(format!("{OK}=== RUN TestOld\n"), "incomplete: p=pass() =incomplete(TestOld=incomplete)");
}

#[test]
fn early_gos_result_may_follow_output() {
    check(format!("=== RUN TestA\nloading--- PASS: TestA (0.01 seconds)\nPASS\n{OK}"), "pass: p=pass(TestA=pass)");
}

#[test]
fn what_go_loses_or_misnames_in_json_is_put_right() {
    let json =
        String::from_utf8(converted("p", &format!("=== RUN   TestB\n--- PASS: TestB (0.00s)\n{PASSING}{OK}"))).unwrap();
    let lost = json.replace("{\"Action\":\"pass\",\"Package\":\"p\",\"Test\":\"TestB\"}\n", "");
    assert_ne!(lost, json);
    check(lost, "pass: p=pass(TestB=pass TestA=pass)");
    check(converted("p", &format!("--- SKIP: no server\n{OK}")), "pass: p=pass(no server=skip)");
    let glued = converted("p", "set-up=== RUN   TestA\n    a_test.go:3: wrong\n--- FAIL: TestA (0.00s)\nFAIL\n");
    // Go 1.19 has no start event.
    let glued = glued.splitn(2, |&byte| byte == b'\n').last().unwrap();
    assert_eq!(output(&read(glued), "TestA"), "    a_test.go:3: wrong\n");
}

#[test]
fn a_test_may_print_anything_first() {
    let failure = "\n--- FAIL: TestA (0.00s)\n    a_test.go:2: differs\nFAIL\nFAIL\tp\t0.1s\n";
    let badge = b"{\"schemaVersion\":1,\"label\":\"coverage\"}";
    for first in [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], b"GIF89a", b"\xff\xfeh\0i\0", b"\xfe\xff\0h\0", badge] {
        check([first, failure.as_bytes()].concat(), "fail: p=fail(TestA=fail)");
        check([first, b"\nPASS\n", OK.as_bytes()].concat(), "pass: p=pass()");
    }
}

/// Lines with colours do not take the reader's shortcut.
#[test]
fn colouring_every_line_changes_no_result() {
    let soups = (0..300).map(|seed| {
        soup(
            &mut Rng::with_seed(seed),
            &[
                b"\n=== RUN   TestA\n",
                b"\n=== RUN   TestA/b\n",
                b"\n--- PASS: TestA (0.00s)\n",
                b"\n    --- PASS: TestA/b (0.00s)\n",
            ],
        )
    });
    for log in soups.chain([fixture("logs/all-go1.27-verbose.log")]) {
        let log = String::from_utf8_lossy(&log).replace('\r', "");
        let coloured: String = log.lines().map(|line| format!("{line}\x1b[0m\n")).collect();
        assert_eq!(verdicts(&read(coloured)), verdicts(&read(&log)), "{log}");
    }
}
