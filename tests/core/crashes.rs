use crate::support::{check, fixture, read};
use gotestlog::options::ReadOptions;
use gotestlog::report::{Problem, ProblemKind, Report};
use gotestlog::session::Session;

const STACK: &str = "\ngoroutine 7 [running]:\nstrings.Repeat(0x1)\n\t/go/src/strings/strings.go:9 +0x1\ngithub.com/x/dep.Do()\n\t/home/ci/go/pkg/mod/github.com/x/dep@v1.0.0/do.go:5\nshop/cart.(*Cart).Add(...)\n\t/src/cart/cart.go:12\nshop/cart.TestA.func1()\n\t/src/cart/cart_test.go:30 +0x2\n";

fn problem<'a>(report: &'a Report, package: &str) -> &'a Problem {
    let package = report.packages.iter().find(|known| known.name.ends_with(package)).unwrap();
    let [problem] = package.problems.as_slice() else { panic!("{} has problems {:?}", package.name, package.problems) };
    problem
}

#[test]
fn every_mode_blames_the_same_test_and_line() {
    for mode in ["1.27-json", "1.27-verbose", "1.27-plain", "1.19-json"] {
        let report = read(fixture(&format!("logs/all-go{mode}.log")));
        for (package, kind, test, line) in [
            ("/panics", ProblemKind::Panic, "TestPanic/nilmap", 13),
            ("/gopanic", ProblemKind::Panic, "TestWorker", 11),
            ("/initpanic", ProblemKind::Panic, "", 7),
            ("/hangs", ProblemKind::Timeout, "TestHang/forever", 11),
            ("/leaky", ProblemKind::Exit, "", 0),
            ("/broken", ProblemKind::Build, "", 4),
            ("/needsbroken", ProblemKind::Build, "", 4),
            ("/vetted", ProblemKind::Vet, "", 7),
        ] {
            let found = problem(&report, package);
            assert_eq!((found.kind, &*found.test, found.line), (kind, test, line), "{mode} {package}");
        }
        let explained_by_tests = ["/basic", "/examples", "/glued", "/noisy", "/parallel"];
        for package in
            report.packages.iter().filter(|package| explained_by_tests.iter().any(|name| package.name.ends_with(name)))
        {
            assert_eq!(package.problems, [], "{mode} {}", package.name);
        }
    }
}

#[test]
fn a_race_has_both_sides() {
    for mode in ["json", "plain"] {
        let report = read(fixture(&format!("logs/race-go1.27-{mode}.log")));
        let race = problem(&report, "/racy");
        let mut lines: Vec<u32> = race.stacks[..2].iter().map(|stack| stack.frames[0].line).collect();
        lines.sort_unstable();
        assert_eq!((race.kind, &*race.test, lines), (ProblemKind::Race, "TestRace", vec![11, 12]));
    }
}

#[test]
fn the_location_is_the_first_frame_of_the_users_own() {
    let report = read(format!("=== RUN   TestA\n...panic: boom\n{STACK}FAIL\tshop/cart\t0.1s\n"));
    let found = problem(&report, "cart");
    assert_eq!(
        (&*found.message, &*found.file, found.line, &*found.test),
        ("panic: boom", "/src/cart/cart.go", 12, "TestA")
    );
}

#[test]
fn a_crash_on_a_passed_test_survives_the_dropping_of_output() {
    let log = format!(
        "=== RUN   TestA\n--- PASS: TestA (0.00s)\n{}fatal error: concurrent map writes\n{STACK}FAIL\tshop/cart\t0.1s\n",
        "chatter\n".repeat(999)
    );
    let report = Session::report_of(log.as_bytes(), ReadOptions { max_output_bytes: 64, ..ReadOptions::default() });
    let found = problem(&report, "cart");
    assert_eq!((found.kind, &*found.test, found.line), (ProblemKind::Fatal, "TestA", 12));
}

#[test]
fn a_printed_panic_is_no_crash() {
    let log = format!("=== RUN   TestA\npanic: caught\n{STACK}--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tp\t0.1s\n");
    assert_eq!(check(log, "fail: p=fail(TestA=fail)").packages[0].problems, []);
}

#[test]
fn a_kill_is_found_even_when_glued() {
    for (ending, message) in [
        ("...signal: killed", "signal: killed"),
        ("*** Test killed: ran too long (1m0s).", "*** Test killed: ran too long (1m0s)."),
    ] {
        let report = check(format!("=== RUN   TestA\n{ending}\nFAIL\tp\t0.1s\n"), "fail: p=fail(TestA=incomplete)");
        let found = problem(&report, "p");
        assert_eq!((found.kind, &*found.message, &*found.test), (ProblemKind::Killed, message, "TestA"));
    }
}

#[test]
fn an_exit_after_a_failure_is_a_problem_of_its_own() {
    let report = read("--- FAIL: TestA (0.00s)\n    a_test.go:1: no\ncannot open config\nFAIL\tp\t0.1s\n");
    assert_eq!(problem(&report, "p").message, "cannot open config");
}
