//! Logs whose last verdict is green although the run was not.

use crate::support::{check, output, read, test};
use gotestlog::report::{ProblemKind, Status};

const OK: &str = "ok  \ta\t0.1s\n";
const OK_EVENTS: &str = "{\"Action\":\"start\",\"Package\":\"a\"}\n{\"Action\":\"pass\",\"Package\":\"a\"}\n";
const PASSING: &str = "=== RUN   TestA\n--- PASS: TestA (0.00s)\nPASS\n";
const COMPILE_ERROR: &str = "# b\nb/b.go:2:13: undefined: x\n";
const STEP: &str = "##[group]Run go test ./...\n\x1b[36;1mgo test ./...\x1b[0m\n##[endgroup]\n";

fn job(name: &str, log: &str) -> String {
    let columns = if name.is_empty() { String::new() } else { format!("{name}\tTest\t") };
    log.lines().map(|line| format!("{columns}2026-03-04T05:06:07.1234567Z {line}\n")).collect()
}

#[test]
fn a_compile_error_fails_its_package_without_a_verdict() {
    for rest in [OK, OK_EVENTS, &format!("{OK}FAIL\n")] {
        let report = check(format!("{COMPILE_ERROR}{rest}"), "fail: a=pass() b=fail()");
        assert_eq!(report.packages[1].problems[0].message, "undefined: x");
    }
    check(format!("{COMPILE_ERROR}?   \tb\t[no test files]\n{OK}"), "fail: b=fail() a=pass()");
}

#[test]
fn remarks_warnings_and_printed_errors_fail_nothing() {
    let remarks = "# a\n./a.go:3:6: can inline f\n./a.go:4:2: devirtualizing r.Read\n";
    for before in [remarks, "# a\n./a.go:3:1: warning: unused\n", &format!("{COMPILE_ERROR}PASS\n")] {
        check(format!("{before}{OK}"), "pass: a=pass()");
    }
}

#[test]
fn a_binary_may_fail_after_its_pass() {
    let frames = "  m.TestMain()\n      /m/a_test.go:5 +0x3c\n";
    let race = format!(
        "==================\nWARNING: DATA RACE\nRead at 0x1 by main goroutine:\n{frames}==================\nFound 1 data race(s)\n"
    );
    let report = check(format!("{PASSING}{race}"), "fail: =fail(TestA=pass)");
    assert_eq!(report.packages[0].problems.iter().map(|problem| problem.kind).collect::<Vec<_>>(), [ProblemKind::Race]);
    check(format!("{PASSING}goleak: Errors on successful test run: found 1\n"), "fail: =fail(TestA=pass)");
    let panic = "panic: boom\n\ngoroutine 1 [running]:\nm.TestMain()\n\t/m/a_test.go:5 +0x3c\n";
    for first in [format!("{PASSING}{panic}"), format!("{PASSING}{race}"), panic.into()] {
        assert_eq!(read(format!("{first}{PASSING}")).status, Status::Fail, "{first}");
    }
}

#[test]
fn a_stopped_step_is_incomplete_whatever_passed_before() {
    let endings = [
        "##[error]The operation was canceled.",
        "##[error]Process completed with exit code 143.",
        "##[error]The action 'Test' has timed out after 5 minutes.",
        "\x1b[90m# Received cancellation signal, interrupting\x1b[0m",
        "^^^ +++\n\x1b[31m🚨 Error: The command exited with status -1\x1b[0m",
        "section_end:1:step_script\r\x1b[0K\n\x1b[31;1mERROR: Job failed: execution took longer than 1h0m0s seconds",
        "\x1b[33;1mJob's log exceeded limit of 4194304 bytes.",
        "Sending interrupt signal to process",
    ];
    for (results, ending) in endings.iter().flat_map(|ending| [(OK, ending), (OK_EVENTS, ending)]) {
        check(job("", &format!("{STEP}{results}{ending}\n")), "incomplete: a=pass() =incomplete()");
    }
    check("#9 0.1 ok  \ta\t0.1s\n#9 CANCELED\n", "incomplete: a=pass() =incomplete()");
    check("t-1 | ok  \ta\t0.1s\nt-1 exited with code 137\n", "incomplete: a=pass() =incomplete()");
}

#[test]
fn other_steps_and_commands_may_fail_by_themselves() {
    let upload = "##[group]Run upload\nupload\n##[endgroup]\n##[error]The operation was canceled.\n";
    check(job("", &format!("{STEP}{OK}{upload}")), "pass: a=pass()");
    check("t-1 | ok  \ta\t0.1s\ndb-1 | ready\nt-1 exited with code 0\ndb-1 exited with code 137\n", "pass: a=pass()");
}

#[test]
fn a_job_that_failed_before_any_verdict_is_not_lost() {
    let failed = "##[error]Process completed with exit code 1.\n";
    let download = "go: x@v1: reading x/@v/v1.zip: 404 Not Found\n\tserver response: gone\n";
    for log in [format!("{STEP}{failed}"), format!("{download}{failed}"), download.into(), COMPILE_ERROR.into()] {
        check(job("one", &log) + &job("two", OK), "incomplete: a@two=pass() @one=incomplete()");
        check(job("one", &log), "empty:");
    }
    let report = read(job("one", &format!("{download}{failed}")) + &job("two", OK));
    assert!(report.packages[1].problems[0].message.starts_with("go: x@v1: reading"));
    check(job("one", "go: downloading x v1\ngo: added x v1\n") + &job("two", OK), "pass: a=pass()");
}

#[test]
fn a_log_that_is_visibly_cut_is_incomplete() {
    let last_lines = [
        "ok  \tb",
        "FAIL    example.com/b",
        "=== RUN",
        "--- FA",
        "    b_test.go:3: got 1",
        "Killed",
        "signal: interrupt",
        "Terminated\nmake: *** [Makefile:3: test] Error 143",
        "-test.shuffle 12",
        "goos: linux\ngoarch: amd64",
        "fuzz: elapsed: 3s, execs: 100 (33/sec)",
    ];
    for line in last_lines {
        check(format!("{OK}{line}"), "incomplete: a=pass() =incomplete()");
    }
    for harmless in ["---\nThanks!", "goos: linux\ngeomean  1.2n", "make: Leaving directory", "ok then"] {
        check(format!("{OK}{harmless}\n"), "pass: a=pass()");
    }
    check("Executing tests from //a:t\nPASS\n//b:t   NO STATUS\n", "incomplete: //a:t=pass() //b:t=incomplete()");
}

#[test]
fn a_failure_shows_through_terminal_codes_and_damage() {
    for line in [
        "\x1b[31mFAIL\x1b(B\x1b[m\tb\t0.1s",
        "\rFAIL\tb\t0.1s",
        "\x1b[2K\x1b[1GFAIL\tb\t0.1s",
        "9%\rFAIL\tb [build failed]",
    ] {
        check(format!("{OK}{line}\n"), "fail: a=pass() b=fail()");
    }
    for damaged in ["  --- FAIL: TestA (0.00s)\n  FAIL\tb\t0.1s\n", "FAIL    example.com/wra\npped 0.1s\n"] {
        assert!(read(format!("{OK}{damaged}{OK}")).status.is_red(), "{damaged}");
    }
}

#[test]
fn a_group_of_the_users_own_hides_nothing() {
    let log = format!("##[group]Run the tests\n{COMPILE_ERROR}FAIL\tb [build failed]\n##[endgroup]\n");
    assert_eq!(check(job("", &log), "fail: b=fail()").packages[0].problems[0].line, 2);
    let log = format!("=== RUN   TestA\n##[group]Run it\nhello\n##[endgroup]\n--- PASS: TestA (0.00s)\nPASS\n{OK}");
    assert_eq!(output(&check(job("", &log), "pass: a=pass(TestA=pass)"), "TestA"), "hello\n");
}

#[test]
fn json_that_a_test_printed_first_does_not_take_over_the_log() {
    let failure = "--- FAIL: TestA (0.00s)\n    a_test.go:3: got {1, want [2]\nFAIL\nFAIL\tb\t0.1s\n";
    let openings = [
        "{\n  \"Time\": \"noon\",\n  \"User\": 1\n}\n",
        "{\n  \"Time\": \"no\n",
        "{\"Time\":\"2026-03-04T05:06:07Z\",\"Action\":\"login\"}\n",
        "{\"schemaVersion\":2,\"layers\":[]}\n",
        "{\"Action\":\"start\"}\n",
    ];
    for opening in openings {
        let report = check(format!("{opening}{failure}"), "fail: b=fail(TestA=fail)");
        assert_eq!(test(&report, "TestA").attempts[0].messages[0].text, "got {1, want [2]", "{opening}");
        check(format!("{opening}PASS\n{OK}"), "pass: a=pass()");
    }
}

#[test]
fn an_ok_forgives_open_tests_only_if_no_lines_were_lost() {
    check("=== RUN   TestA\nok  \tp\t0.1s\n", "pass: p=pass(TestA=incomplete)");
    check("=== CONT  TestB\nok  \tp\t0.1s\n", "incomplete: p=incomplete(TestB=incomplete)");
    check("=== CONT  TestB\n--- PASS: TestB (0.00s)\nok  \tp\t0.1s\n", "pass: p=pass(TestB=pass)");
}

#[test]
fn a_spec_that_passed_on_a_retry_needs_no_ok_line() {
    let failure = "• Failure [0.000 seconds]\nCart\n/src/cart_test.go:4\n  adds [It]\n  /src/cart_test.go:6\n";
    let passed = read(format!("{failure}SUCCESS! -- 2 Passed | 0 Failed | 1 Flaked | 0 Pending | 0 Skipped\nPASS\n"));
    assert_eq!((passed.status, passed.counts.flaky), (Status::Pass, 1));
    let failed = read(format!("{failure}FAIL! -- 1 Passed | 1 Failed | 0 Pending | 0 Skipped\nFAIL\n"));
    assert_eq!((failed.status, failed.counts.failed), (Status::Fail, 1));
}
