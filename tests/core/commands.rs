//! The commands that run tests again: those to paste, and the plans of `--rerun`.

use crate::support::*;
use gotestlog::report::Invocation;
use gotestlog::rerun::command::{Target, command};
use gotestlog::rerun::plan::{self, Round};
use gotestlog::rerun::shell::Shell;

fn target<'a>(package: &'a str, test: &'a str) -> Target<'a> {
    Target { package, test, ..Target::default() }
}

fn invocation(flags: &str, files: &str, args: &str) -> Invocation {
    let words = |text: &str| text.split_whitespace().map(String::from).collect();
    Invocation { flags: words(flags), files: words(files), args: words(args) }
}

#[test]
fn commands_are_quoted_for_posix() {
    let posix = |target| command(&target, Shell::Posix);
    assert_eq!(posix(target("m/p", "TestA/it's_$(x)")), r"go test -run '^TestA$/^it'\''s_\$\(x\)$' m/p");
    assert_eq!(posix(Target { race: true, ..target("-exec=rm;x", "") }), "go test -race './-exec=rm;x'");
    assert_eq!(posix(target("m/p", "BenchmarkA")), "go test -run '^$' -bench '^BenchmarkA$' m/p");
}

#[test]
fn commands_are_quoted_for_cmd_and_powershell_at_once() {
    let windows = |target| command(&target, Shell::Windows);
    assert_eq!(windows(target("m/p", "TestA/a|b&c")), r#"go test -run "^TestA$/^a\|b&c$" m/p"#);
    assert_eq!(
        windows(target("m/p", "TestA/\"$x`%P%”")),
        r#"go test -run "^TestA$/^\x{22}\x{24}x\x{60}\x{25}P\x{25}\x{201d}$" m/p"#
    );
    assert_eq!(Shell::Windows.quote("-tags=a,b.c"), r#""-tags=a,b.c""#);
    assert_eq!(Shell::Windows.quote(r"-C=a b\"), r#""-C=a b\\""#);
    assert_eq!(Shell::Windows.quote("$(x)\"&y\n"), "\"`$(x)\"\"&y\u{fffd}\"");
}

#[test]
fn a_command_keeps_the_flags_that_can_change_a_result() {
    let given = invocation("-C=api -tags=e2e -run=A|B -failfast -coverprofile=c.out -race -json", "", "-args -env x");
    let with = |test, race| command(&Target { race, invocation: Some(&given), ..target("m/p", test) }, Shell::Posix);
    assert_eq!(with("TestA", true), "go test -C=api -tags=e2e -cover -race -run '^TestA$' m/p -args -env x");
    assert_eq!(with("", false), "go test -C=api -tags=e2e '-run=A|B' -cover -race m/p -args -env x");
}

#[test]
fn a_command_names_the_files_that_stood_for_a_package() {
    let given = invocation("", "a.go a_test.go", "");
    let target = Target { invocation: Some(&given), ..target("command-line-arguments", "TestA") };
    assert_eq!(command(&target, Shell::Posix), "go test -run '^TestA$' a.go a_test.go");
}

#[test]
fn a_shuffled_package_runs_whole_in_the_same_order() {
    let log = "-test.shuffle 42\n--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tm/p\t0.1s\n";
    assert!(format(&read(log), "summary").contains("$ go test -shuffle=42 m/p\n"));
}

#[test]
fn the_last_round_runs_whole_tests_but_no_subtest_that_was_left_out() {
    let report = read(
        "--- FAIL: TestA (0.00s)\n    --- FAIL: TestA/x (0.00s)\n    --- PASS: TestA/y (0.00s)\nFAIL\nFAIL\tp\t0.1s\n",
    );
    let runs = |is_last, run: &str| {
        let round = Round { is_last, run: run.into(), ..Round::default() };
        plan::of_package(&report.packages[0], &round, true).into_iter().map(|rerun| rerun.run).collect::<Vec<_>>()
    };
    assert_eq!(runs(false, ""), ["^TestA$/^x$"]);
    assert_eq!(runs(true, "A"), ["^TestA$"]);
    assert_eq!(runs(false, "A/[xy]"), ["^TestA$/^x$"]);
    assert_eq!(runs(true, "A/[xy]"), [""]);
}
