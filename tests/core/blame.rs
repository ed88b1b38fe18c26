use crate::support::{format, read, test};
use gotestlog::report::{Problem, Status};

const RUNNER: &str = "testing.tRunner(0x1)\n\t/usr/local/go/src/testing/testing.go:1446 +0x1\ntesting.(*T).Run.gowrap1()\n\t/usr/local/go/src/testing/testing.go:1493 +0x1\n";

/// A goroutine from `function file:line` pairs, innermost first.
fn goroutine(state: &str, frames: &[&str]) -> String {
    let frame = |frame: &&str| match frame.split_once(' ').unwrap() {
        (function, position) if function.contains('/') || position.starts_with('/') || position.starts_with('_') => {
            format!("{function}(0x1)\n\t{position} +0x1\n")
        }
        (function, position) => format!("{function}(0x1)\n\t/usr/local/go/src/{position} +0x1\n"),
    };
    format!("\ngoroutine 7 [{state}]:\n{}", frames.iter().map(frame).collect::<String>())
}

fn problem(output: &str, package: &str) -> Problem {
    read(format!("{output}FAIL\t{package}\t0.1s\n")).packages.remove(0).problems.remove(0)
}

fn timeout(list: &str, goroutines: &[&str]) -> (String, u32) {
    let found = problem(&format!("panic: test timed out after 1m0s\n{list}{}", goroutines.concat()), "x.org/cart");
    (found.test, found.line)
}

#[test]
fn a_timeout_blames_the_test_that_is_at_work() {
    let parked = ["runtime.gopark runtime/proc.go:1", "testing.(*T).Parallel testing/testing.go:2"];
    let parked = goroutine("chan receive", &[parked[0], parked[1], "x.org/cart.TestParked /src/a_test.go:18"]) + RUNNER;
    let main = ["testing.tRunner.func1 testing/testing.go:3", "testing.tRunner testing/testing.go:4"];
    let main = goroutine("chan receive", &[main[0], main[1], "x.org/cart.TestMain /src/a_test.go:23"]);
    let leaked = goroutine("select", &["x.org/cart.TestEarlier.func1 /src/a_test.go:9"]);
    let stuck =
        goroutine("sleep", &["time.Sleep runtime/time.go:1", "x.org/cart.TestDrain /src/a_test.go:80"]) + RUNNER;
    for order in [[&*main, &leaked, &parked, &stuck], [&*stuck, &parked, &leaked, &main]] {
        assert_eq!(timeout("", &order), ("TestDrain".into(), 80));
    }
    let other = goroutine("sleep", &["x.org/cart.TestBrief.func1 /src/a_test.go:50"]) + RUNNER;
    let list = "running tests:\n\tTestBrief (1m0s)\n\tTestBrief/last (2s)\n\tTestDrain (58s)\n";
    assert_eq!(timeout(list, &[&other, &stuck]), ("TestDrain".into(), 80), "the one that has run longest");
}

#[test]
fn a_timeout_in_a_suite_points_at_the_spec() {
    let library = "github.com/onsi/ginkgo/v2/internal.(*Suite).runNode";
    let file = "/go/pkg/mod/github.com/onsi/ginkgo/v2@v2.22.0/internal/suite.go:9";
    let suite = goroutine("select", &[&format!("{library} {file}"), "x.org/cart.TestCart /src/a_test.go:12"]) + RUNNER;
    let spec = goroutine("sleep", &["x.org/cart.init.func1.2 /src/a_test.go:31", &format!("{library}.func3 {file}")]);
    assert_eq!(timeout("running tests:\n\tTestCart (1m0s)\n", &[&suite, &spec]), ("TestCart".into(), 31));
}

#[test]
fn a_synctest_deadlock_shows_the_blocked_goroutine() {
    let recovery = "testing.tRunner.func1.2 testing/testing.go:1";
    let outer = goroutine("running", &[recovery, "x.org/cart.TestWait /src/a_test.go:23"]) + RUNNER;
    let blocked = goroutine("chan receive (durable), synctest bubble 3", &["x.org/cart.wait /src/cart.go:20"]);
    let opening = "--- FAIL: TestWait (0.00s)\npanic: deadlock: all goroutines in bubble are blocked [recovered]\n";
    let found = problem(&format!("{opening}{outer}{blocked}"), "x.org/cart");
    assert_eq!((&*found.test, found.line), ("TestWait", 20));
    let found = problem(&format!("--- FAIL: TestWait (0.00s)\npanic: boom\n{outer}{blocked}"), "x.org/cart");
    assert_eq!(found.line, 23, "any other panic is where it happened");
}

#[test]
fn the_users_frames_are_told_without_a_list_of_packages() {
    for (frame, test_file, is_users) in [
        ("uuid.MustParse uuid/uuid.go:1", "/src/store/a_test.go", false),
        ("database/sql.Open /usr/local/go/src/database/sql/sql.go:1", "/src/store/a_test.go", false),
        ("database/store/rows.Next /src/store/rows/rows.go:1", "/src/store/a_test.go", true),
        ("x.org/util.Do /home/ann@vega.org/job@2/util/do.go:1", "/src/store/a_test.go", true),
        ("x.org/util.Do /builds/shop@v1.2.3/util/do.go:1", "/builds/shop@v1.2.3/store/a_test.go", true),
        ("x.org/dep.Do /go/pkg/mod/x.org/dep@v1.2.3/do.go:1", "/go/store/a_test.go", false),
        ("x.org/dep.Do /src/vendor/x.org/dep/do.go:1", "/src/a_test.go", false),
        ("x.org/dep.Do /src/vendor/x.org/dep/do.go:1", "/src/very/a_test.go", false),
        ("x.org/util.Do /home/vendor/shop/util/do.go:1", "/home/vendor/shop/store/a_test.go", true),
        ("database/store._Cfunc_check _cgo_gotypes.go:1", "/src/store/a_test.go", false),
    ] {
        let stack = goroutine("running", &[frame, &format!("database/store.TestA {test_file}:2")]) + RUNNER;
        assert_eq!(problem(&format!("panic: boom\n{stack}"), "database/store").line == 1, is_users, "{frame}");
    }
    let trimmed = "panic: boom\n\ngoroutine 7 [running]:\nuuid.Parse()\n\tuuid/uuid.go:1\nshop/util.Do()\n\tshop/util/do.go:2\ntesting.tRunner()\n\ttesting/testing.go:3\n";
    assert_eq!(problem(trimmed, "shop/cart").line, 2, "under -trimpath");
}

#[test]
fn an_unexpected_call_of_a_mock_is_placed_at_the_call() {
    let mock = "github.com/stretchr/testify/mock.(*Mock).Called /go/pkg/mod/testify@v1.10.0/mock/mock.go:1";
    let stack =
        goroutine("running", &[mock, "x.org/p.(*mailer).Send /src/a_test.go:12", "x.org/p.TestA /src/a_test.go:18"]);
    for opening in ["panic: ", "panic:"] {
        let found = problem(&format!("{opening}\n\tassert: mock: unexpected\n{stack}"), "x.org/p");
        assert_eq!((&*found.message, found.line), ("panic: assert: mock: unexpected", 18));
    }
}

#[test]
fn a_cause_above_a_crash_is_kept() {
    let stack = goroutine("syscall", &["x.org/p.TestA /src/a_test.go:3"]);
    for (above, opening, is_cause) in [
        ("p.test: a.go:3: check: Assertion `n > 0' failed.", "SIGABRT: abort", true),
        ("terminate called after throwing an instance of 'E'\n  what():  no file", "SIGABRT: abort", true),
        ("runtime: goroutine stack exceeds 1000000000-byte limit", "fatal error: stack overflow", true),
        ("    a_test.go:2: starting", "SIGABRT: abort", false),
        ("starting", "fatal error: concurrent map writes", false),
    ] {
        let found = problem(&format!("=== RUN   TestA\nchatter\n{above}\n{opening}\n{stack}"), "x.org/p");
        assert_eq!(found.message, if is_cause { format!("{opening}\n{above}") } else { opening.into() });
    }
}

#[test]
fn a_cause_above_usage_text_or_a_stack_is_kept() {
    let usage = format!("Usage of /tmp/p.test:\n{}", "  -test.flag int\n    \tdoes a thing (default 5)\n".repeat(400));
    let stack = goroutine("running", &["x.org/p.work /src/a.go:3"; 300]);
    for listing in [usage, stack] {
        let message = problem(&format!("no such shard\n{listing}exit status 2\n"), "p").message;
        assert!(message.starts_with("no such shard\n") && message.ends_with("\n…\nexit status 2"), "{message}");
        let message = problem(&format!("a warning\n{listing}cannot open the config\n"), "p").message;
        assert!(message.ends_with("cannot open the config"), "{message}");
    }
}

#[test]
fn the_go_commands_own_fail_does_not_hide_the_last_words() {
    let output = |text| format!("{{\"Action\":\"output\",\"Package\":\"p\",\"Output\":\"{text}\\n\"}}\n");
    let log = ["PASS", "goleak: found unexpected goroutines", "FAIL\\tp\\t0.1s", "FAIL"].map(output).concat();
    let report = read(log + "{\"Action\":\"fail\",\"Package\":\"p\"}\n");
    assert_eq!(report.packages[0].problems[0].message, "goleak: found unexpected goroutines");
}

#[test]
fn a_fuzz_worker_that_dies_is_the_cause() {
    let died = "fuzzing process hung or terminated unexpectedly: exit status 2";
    let rest = "    Failing input written to testdata/fuzz/FuzzA/01\n    To re-run:\n    go test -run=FuzzA/01\nFAIL\nFAIL\tp\t0.1s\n";
    let report = read(format!("--- FAIL: FuzzA (0.08s)\n    {died}\n{rest}"));
    assert!(test(&report, "FuzzA").attempts[0].messages[0].text.starts_with(died));
}

#[test]
fn colour_remnants_and_backspaces_are_not_shown() {
    for (printed, shown) in [
        ("[1mSTEP:[0m open [38;5;243m@ 12:00[0m", "STEP: open @ 12:00"),
        ("  [91mExpected", "Expected"),
        ("[[32mINFO[0m] up", "[INFO] up"),
        ("10%\x08\x08\x0899%", "99%"),
        ("rate(errors[30m]) in [1m, 30m) or [30m0s 0m]", "rate(errors[30m]) in [1m, 30m) or [30m0s 0m]"),
        (r#"got "\x1b[31mred\x1b[0m""#, r#"got "\x1b[31mred\x1b[0m""#),
    ] {
        let report = read(format!("=== RUN   TestA\n{printed}\n--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tp\t0.1s\n"));
        assert_eq!(report.status, Status::Fail);
        for name in ["summary", "markdown"] {
            let text = format(&report, name);
            assert!(text.lines().any(|line| line.trim_start_matches([' ', '│']) == shown), "{text}");
        }
    }
}

#[test]
fn a_panic_explains_a_test_that_only_logged() {
    let stack = goroutine("running", &["testing.tRunner.func1.2 testing/testing.go:1", "p.TestA /src/a_test.go:9"]);
    for (logged, messages) in [("sending mail", 0), ("got 1, want 2", 1)] {
        let report =
            read(format!("--- FAIL: TestA (0.00s)\n    a_test.go:8: {logged}\npanic: boom\n{stack}FAIL\tp\t0.1s\n"));
        assert_eq!(test(&report, "TestA").attempts[0].messages.len(), messages);
        assert!(format(&report, "summary").contains(logged));
    }
}
