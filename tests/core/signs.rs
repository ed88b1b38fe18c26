//! Signs that testing failed which no package shows, and the same lines where they mean nothing.

use crate::support::{check, read, stream};
use gotestlog::report::Status;

const OK: &str = "ok  \ta\t0.1s\n";
const OK_EVENTS: &str = "{\"Time\":\"2026-03-04T05:06:07Z\",\"Action\":\"start\",\"Package\":\"a\"}\n{\"Action\":\"pass\",\"Package\":\"a\"}\n";
const FAILED: &str = "##[error]Process completed with exit code 1.\n";

const SIGNS: &[&str] = &[
    "go: no such tool \"covdata\"",
    "go: updates to go.mod needed; to update it:",
    "go: download go1.99 for linux/amd64: toolchain not available",
    "usage: go test [build/test flags] [packages] [build/test flags & test binary flags]",
    "cart/cart.go:4:2: no required module provides package example.com/x; to add it:",
    "./ci.sh: line 3: go: command not found",
    "/bin/sh: 1: go: not found",
    "go: creating work dir: mkdir /tmp/go-build1: no space left on device",
    "12 passed, 1 failed",
    "Tests: 1 failed, 3 passed, 4 total",
    "Tests run: 9, Failures: 1, Errors: 0, Skipped: 0",
    "passed=9 failed=2 skipped=0",
    "5 scenarios (4 passed, 1 failed)",
    "2 of 9 tests failed",
    "Some tests have failed!",
    "Failed tests:",
    "  ✘ TestTotal (12ms)",
    "not ok 3 - adds them up",
    "Test \"go_test:example.com/cart\" ran over 20m0s limit (20m0.0007s); saw output:",
    "runner: tests timed out after 600s",
    "make: *** [Makefile:20: test] Error 1",
    "gmake[2]: *** [build/rules.mk:7: integration] Error 2",
    "make: [Makefile:3: unittests] Error 1 (ignored)",
    "make: *** No rule to make target 'test-e2e'.  Stop.",
    "task: Failed to run task \"test:unit\": exit status 1",
    "error: Recipe `test` failed on line 4 with exit code 1",
    "Error: running \"go -C api test ./...\" failed with exit code 1",
    "The command \"./hack/run-tests.sh\" exited with 2.",
    "> Task :goTest FAILED",
    "Tests failed after 0.4s",
    "Tests: 1 failed, 2 expected failures, 12 passed",
    "Passed 0 Failed 12",
    "12 passed, 1 error",
    "  2 failing",
    "[api] go: updates to go.mod needed; to update it:",
    "The command '/bin/sh -c go test ./...' returned a non-zero code: 1",
];

const HARMLESS: &[&str] = &[
    "go: downloading example.com/x v1.0.0",
    "go: example.com/x@v1 requires go >= 1.25; switching to go1.25.1",
    "go: module example.com/x is deprecated: use y",
    "go: warning: \"./...\" matched no packages",
    "go: 1.24.x",
    "go: /usr/local/go/bin/go",
    "12 passed, 0 failed",
    "Tests run: 9, Failures: 0, Errors: 0, Skipped: 3",
    "Passed: 9 Failed: 0",
    "0 tests failed",
    "No tests failed.",
    "test database: attempt 2 failed, retrying",
    "Timed out waiting for the test database, trying again",
    "go test ./... || (echo \"tests failed\"; exit 1)",
    "go test -timeout 10m -failfast ./...",
    "make: *** [test/Makefile:9: lint] Error 1",
    "make: Leaving directory '/src/test'",
    "task: Failed to run task \"docs\": exit status 1",
    "cart/cart.go:3:1: File is not properly formatted (gofmt)",
    "cpu: 4 cores",
    "go: creating new go.mod: module example.com/x",
    "✓ dist/index.js  1.2s",
    "go: version go1.24.1 linux/amd64",
    "go: example.com/x@v1.2.3: retracted by module author: a mistake",
    "HEAD is now at 1a2b3c4 Explain why tests failed",
    "1a2b3c4 Repair 2 failing tests",
    "CI_COMMIT_TITLE=Repair 2 failing tests",
    " * [new branch]      fix-test-failed -> origin/fix-test-failed",
    "Connection test failed, waiting for postgres",
    "++ grep -c '--- FAIL: Test' out.txt",
    "Passed 12 Failed 0 Skipped 1",
    "12 passed, 2 expected failures, 0 errors",
    "make: [Makefile:5: test-clean] Error 1 (ignored)",
    "./ci.sh: line 9: 4211 Killed                  ./server",
];

fn job(name: &str, step: &str, log: &str) -> String {
    log.lines().map(|line| format!("{name}\t{step}\t2026-03-04T05:06:07.1234567Z {line}\n")).collect()
}

fn script(command: &str) -> String {
    format!(
        "##[group]Run {command}\n\x1b[36;1m{command}\x1b[0m\nshell: /usr/bin/bash -e {{0}}\nenv:\n  MODE: test\n##[endgroup]\n"
    )
}

#[test]
fn a_sign_beside_green_tests_is_the_reason_that_they_do_not_pass() {
    let verbose = format!("=== RUN   TestA\n--- PASS: TestA (0.00s)\nPASS\n{OK}");
    for (sign, green) in SIGNS.iter().flat_map(|sign| [OK, OK_EVENTS, &verbose].map(|green| (sign, green))) {
        for log in [format!("{green}{sign}\n"), format!("{sign}\n{green}"), job("a", "", green) + &job("b", "", sign)] {
            let report = read(&log);
            assert!(report.status.is_red(), "{log}");
            let mut problems = report.packages.iter().flat_map(|package| &package.problems);
            assert!(problems.any(|problem| problem.message.contains(sign.trim())), "{log}");
        }
    }
}

#[test]
fn a_passing_test_may_print_any_sign() {
    for sign in SIGNS {
        check(
            format!("=== RUN   TestA\n{sign}\n--- PASS: TestA (0.00s)\n{sign}\nPASS\n{sign}\n{OK}"),
            "pass: a=pass(TestA=pass)",
        );
        check(format!("{sign}\nPASS\n{OK}"), "pass: a=pass()");
        let output = serde_json::json!({ "Action": "output", "Package": "a", "Output": format!("{sign}\n") });
        check(OK_EVENTS.replacen('\n', &format!("\n{output}\n"), 1), "pass: a=pass()");
    }
}

#[test]
fn notices_and_good_totals_are_no_signs() {
    for line in HARMLESS {
        assert_eq!(read(format!("{line}\n{OK}{line}\n")).status, Status::Pass, "{line}");
    }
}

#[test]
fn a_red_package_explains_a_sign() {
    let failure = "--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tb\t0.1s\n";
    check(format!("{failure}make: *** [Makefile:2: test] Error 1\n"), "fail: b=fail(TestA=fail)");
    let inside: String = failure.lines().map(|line| format!("#9 0.1 {line}\n")).collect();
    check(format!("{inside}make: *** [Makefile:2: test] Error 1\n"), "fail: b=fail(TestA=fail)");
}

#[test]
fn a_failed_step_that_says_it_tests_does_not_pass() {
    let commands = [
        "go test ./...",
        "CGO_ENABLED=1 go -C api test",
        "task test:unit",
        "gotestlog run",
        "make lint test",
        "./hack/e2e.sh",
        "./hack/e2e-release.sh",
        "out=$(go test ./cart)",
        "make test-report",
    ];
    for command in commands {
        let step = script(command);
        check(job("one", "x", &format!("{step}{OK}{FAILED}")), "fail: a=pass() =fail()");
        check(
            job("one", "x", OK) + &job("two", "x", &format!("{step}{FAILED}")),
            "incomplete: a@one=pass() @two=incomplete()",
        );
        check(job("one", "x", &format!("{step}{OK}")), "pass: a=pass()");
    }
    for (name, step) in [
        ("unit-tests", "UNKNOWN STEP"),
        ("linux", "Run the tests with a coverage report"),
        ("test (1.24, release)", "Set up Go"),
    ] {
        assert!(read(job("one", "x", OK) + &job(name, step, FAILED)).status.is_red(), "{name}");
    }
    let gitlab =
        format!("$ make test\n{OK}section_end:1:step_script\r\x1b[0K\n$ ./clean.sh\nERROR: Job failed: exit code 1\n");
    check(gitlab, "fail: a=pass() =fail()");
    check(format!("tests-1 | {OK}tests-1 exited with code 1\n"), "fail: a=pass() =fail()");
    check(
        format!(
            "+ go test ./...\n{OK}+ rm -rf build\n+ make e2e\n+ docker rm db\nERROR: script returned exit code 2\n"
        ),
        "fail: a=pass() =fail()",
    );
}

#[test]
fn other_work_may_fail_beside_green_tests_and_is_named() {
    let findings = "# b\nb/b.go:3:2: unreachable code\ngo: example.com/tool@v9: 404 Not Found\n";
    let commands = [
        "golangci-lint run ./test/...",
        "go vet ./tests",
        "make docs",
        "git diff --exit-code",
        "go vet $(go list ./... | grep -v test)",
        "test -z \"$(gofmt -l .)\"",
        "go install gotest.tools/gotestsum@latest",
    ];
    for command in commands {
        let failing = format!("{}{findings}{FAILED}", script(command));
        let report = check(job("unit", "x", OK) + &job("checks (ubuntu-latest)", "x", &failing), "pass: a=pass()");
        assert!(report.notes.iter().any(|note| note.contains("checks (ubuntu-latest) failed")), "{command}");
        check(job("test", "x", &format!("{}{OK}{failing}", script("go test"))), "pass: a=pass()");
    }
    check(job("test", "Test", OK) + &job("test", "Upload test results", FAILED), "pass: a=pass()");
    let linted = format!("{}{OK}a.go:1:1: bad name (revive)\n{FAILED}", script("go test ./... && golangci-lint run"));
    check(job("one", "x", &linted), "pass: a=pass()");
    check(format!("$ go test ./...\n{OK}$ make docs\nERROR: Job failed: exit code 1\n"), "pass: a=pass()");
    check(format!("{OK}# b\nb/b.go:3:2: unreachable code\nmake: *** [Makefile:5: vet] Error 1\n"), "pass: a=pass()");
}

#[test]
fn a_job_that_is_stopped_after_green_tests_is_incomplete() {
    let stops = [
        "Killed",
        "./hack/test.sh: line 12:  4211 Killed                  \"${GO}\" test ./...",
        "Build timed out (after 10 minutes). Marking the build as aborted.",
        "Finished: ABORTED",
        "Process exited with code 137",
        "{\"component\":\"entrypoint\",\"level\":\"error\",\"msg\":\"Process did not finish before 2h0m0s timeout\"}",
    ];
    for stop in stops {
        check(format!("{OK}{stop}\n+ docker compose down\ndone\n"), "incomplete: a=pass() =incomplete()");
        check(format!("=== RUN   TestA\n{stop}\n--- PASS: TestA (0.00s)\nPASS\n{OK}"), "pass: a=pass(TestA=pass)");
        check(format!("{stop}\nPASS\n{OK}"), "pass: a=pass()");
    }
    for stop in ["The action has timed out.", "Final attempt failed. Timeout of 600000ms hit"] {
        check(job("one", "x", &format!("{OK}##[error]{stop}\n")), "incomplete: a=pass() =incomplete()");
    }
}

#[test]
fn a_test_command_that_fails_without_results_does_not_pass() {
    for ending in ["make: *** [Makefile:9: check] Error 1", "Build step 'Execute shell' marked build as failure"] {
        check(format!("{OK}go test -json ./b > b.json\n{ending}\n"), "fail: a=pass() =fail()");
        check(format!("go test ./...\n{OK}./package.sh\n{ending}\n"), "pass: a=pass()");
    }
}

#[test]
fn circleci_tells_a_failed_step_from_a_stopped_one() {
    let report = check(format!("{OK}+ make docs\nExited with code exit status 1\n"), "pass: a=pass()");
    assert!(report.notes.iter().any(|note| note.contains("failed, but not in its tests")));
    check(format!("{OK}Exited with code exit status 137\n"), "incomplete: a=pass() =incomplete()");
}

#[test]
fn a_download_error_counts_only_if_the_job_never_gets_to_its_tests() {
    let set_up =
        script("go mod download || go mod download") + "go: example.com/b@v1.2.3: i/o timeout\n" + &script("true");
    check(job("one", "x", &format!("{set_up}{OK}")), "pass: a=pass()");
    check(job("one", "x", OK) + &job("two", "x", &set_up), "incomplete: a@one=pass() @two=incomplete()");
}

#[test]
fn a_later_commands_pass_does_not_claim_what_came_before_it() {
    let prefixed = "[b] --- FAIL: TestB (0.00s)\n[b] FAIL\n[b] FAIL\tb\t0.1s\n";
    for failure in [prefixed, "12 passed, 1 failed\n"] {
        assert_eq!(read(format!("{failure}+ go test\nPASS\n{OK}")).status, Status::Fail, "{failure}");
        check(format!("+ go test\n{failure}PASS\n{OK}"), "pass: a=pass()");
    }
}

#[test]
fn a_failure_that_a_rerun_cleared_explains_no_sign() {
    let run = |start: &str, action: &str| {
        format!(
            "{{\"Action\":\"start\",\"Package\":\"a\"{start}}}\n{{\"Action\":\"run\",\"Package\":\"a\",\"Test\":\"TestA\"}}\n\
             {{\"Action\":\"{action}\",\"Package\":\"a\",\"Test\":\"TestA\"}}\n{{\"Action\":\"{action}\",\"Package\":\"a\"}}\n"
        )
    };
    let cleared = run("", "fail") + &run(",\"Rerun\":true", "pass");
    assert_eq!(read(&cleared).status, Status::Pass);
    assert_eq!(read(cleared + "make: *** [Makefile:3: test] Error 1\n").status, Status::Fail);
}

#[test]
fn a_gap_survives_as_text() {
    for ending in ["##[error]The operation was canceled.\n", FAILED] {
        let log = job("test", "x", &format!("{OK}{ending}"));
        assert!(read(stream(log, "text")).status.is_red(), "{ending}");
    }
    check(stream(job("test", "x", OK), "text"), "pass: a=pass()");
}
