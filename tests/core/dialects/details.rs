//! What each printer's lines give, beyond the verdict.

use super::{FAILING, PASSING, logs};
use crate::support::{check, fixture, format, format_with, output, read, test, verdicts};
use gotestlog::format::FormatOptions;
use gotestlog::report::{ProblemKind, Report, Status};

const TOTAL: &str = "    cart_test.go:4: got 1150, want 1200\n";

fn log(name: &str) -> String {
    String::from_utf8(fixture(&format!("dialects/{name}.log"))).unwrap()
}

fn problems(report: &Report) -> Vec<(&str, ProblemKind)> {
    let packages = report.packages.iter();
    packages.flat_map(|package| package.problems.iter().map(|problem| (&*package.name, problem.kind))).collect()
}

#[test]
fn a_failure_counts_once_and_keeps_its_message() {
    let is_once = |name: &String| !name.contains("rerun") && !name.contains("ginkgo");
    let with_total: Vec<_> =
        logs("fail").into_iter().filter(|(name, log)| is_once(name) && log.contains("got 1150")).collect();
    assert!(with_total.len() > 12);
    for (name, log) in with_total {
        let report = read(log);
        let carts: Vec<_> = report.packages.iter().filter(|package| package.name.contains("cart")).collect();
        assert_eq!((carts.len(), carts[0].problems.len()), (1, 0), "{name}");
        let [attempt] = &test(&report, "TestTotal").attempts[..] else { panic!("{name}") };
        let messages: Vec<_> =
            attempt.messages.iter().map(|message| (&*message.file, message.line, &*message.text)).collect();
        assert_eq!(messages, [("cart_test.go", 4, "got 1150, want 1200")], "{name}");
    }
}

#[test]
fn gotestsum_gives_subtests_their_parents_and_packages_their_facts() {
    let report = check(
        "PASS a.b/c.TestA/v1.TestX/y (0.00s)\nPASS a.b/c.TestA/v1.TestX (0.00s)\nPASS a.b/c.TestA (0.25s)\nPASS a.b/c (cached) (coverage: 50.0% of statements)\nPASS TestRoot (0.00s)\nPASS .\n\nDONE 4 tests in 1.000s\n",
        "pass: a.b/c=pass(TestA=pass TestA/v1.TestX=pass TestA/v1.TestX/y=pass) .=pass(TestRoot=pass)",
    );
    assert_eq!(test(&report, "TestA/v1.TestX/y").parent, "TestA/v1.TestX");
    assert_eq!(test(&report, "TestA").elapsed(), 0.25);
    assert_eq!((report.packages[0].cached, report.packages[0].coverage), (true, Some(50.0)));
    let covered =
        "PASS a.TestA (0.00s)\n\tm/b\t\tcoverage: 0.0% of statements\nEMPTY b\nPASS a\n\nDONE 1 tests in 0.100s\n";
    check(covered, "pass: a=pass(TestA=pass) b=skip()");
    assert_eq!(read("✓  a (1m2.5s)\n\nDONE 1 tests in 63.000s\n").packages[0].elapsed, Some(62.5));
}

#[test]
fn gotestsum_has_six_sets_of_icons() {
    for icons in [
        "✓ ✖ ∅",
        "✅ ❌ ➖",
        "PASS FAIL SKIP",
        "\u{eba4} \u{ea87} \u{eabd}",
        "\u{f49e} \u{f52f} \u{f517}",
        "\u{f01f5} \u{f01f8} \u{f01f6}",
    ] {
        let [pass, fail, skip] = icons.split(' ').collect::<Vec<_>>()[..] else { unreachable!() };
        let log = format!(
            "\x1b[32m{pass}\x1b[0m  a (4ms)\n{fail}  b (1.2s) (-test.shuffle 7)\n{skip}  c\n\nDONE 2 tests, 1 failure in 1.300s\n"
        );
        check(log, "fail: a=pass() b=fail() c=skip()");
    }
}

#[test]
fn gotestsum_may_open_with_a_failure() {
    let log = log("gotestsum-testname.fail");
    let report = check(
        &log[log.find("=== RUN   TestItems/").unwrap()..],
        "fail: cart=fail(TestItems=fail TestItems/v1.2_many=fail TestTotal=fail) pay=pass(TestRefund=skip)",
    );
    assert_eq!(problems(&report), []);
    let failure = format!("=== RUN   TestTotal\n{TOTAL}--- FAIL: TestTotal (0.00s)\n");
    let summary =
        format!("\n=== Failed\n=== FAIL: cart TestTotal (0.00s)\n{TOTAL}\nDONE 1 tests, 1 failure in 0.100s\n");
    for progress in ["✖  cart (4ms)\n", "FAIL cart.TestTotal (0.00s)\nFAIL cart\n"] {
        assert_eq!(
            output(&check(format!("{failure}{progress}{summary}"), "fail: cart=fail(TestTotal=fail)"), "TestTotal"),
            TOTAL
        );
    }
}

#[test]
fn gotestsum_crashes_are_diagnosed_as_in_plain_text() {
    for format in ["pkgname", "testname", "standard-quiet"] {
        let report = read(log(&format!("gotestsum-{format}-crashes.fail")));
        let kinds: Vec<_> = problems(&report).into_iter().map(|(_, kind)| kind).collect();
        assert_eq!(kinds, [ProblemKind::Build, ProblemKind::Panic, ProblemKind::Timeout], "{format}");
    }
    let errors = log("gotestsum-errors.fail");
    for log in [
        &errors,
        &errors[errors.find("✓").unwrap()..],
        &errors[errors.find("=== Errors").unwrap()..],
        &log("gotestsum-go1.21-errors.fail"),
    ] {
        let report = read(log);
        let found: Vec<_> = report
            .packages
            .iter()
            .flat_map(|package| &package.problems)
            .map(|problem| (&*problem.file, &*problem.message))
            .collect();
        assert_eq!(found, [("tax/tax.go", "undefined: Totl")], "{log}");
    }
}

#[test]
fn gotestsum_totals_beat_its_progress() {
    for done in ["DONE 2 tests, 1 failure in 0.100s", "=== Errors\ngo: no Go files\n\nDONE 2 tests, 1 error in 0.100s"]
    {
        assert_eq!(read(format!("✓  pay (4ms)\n\n{done}\n")).status, Status::Fail, "{done}");
    }
    assert_eq!(read("DONE 0 tests in 0.100s\n").status, Status::Empty);
}

#[test]
fn only_a_whole_rerun_clears_a_failure() {
    let rerun = log("gotestsum-pkgname-rerun.pass");
    assert!(test(&read(&rerun), "TestRetry/once").flaky);
    let failed_outside_tests = rerun.replace("✓  flaky", "✖  flaky");
    let ran_nothing = rerun.replace("2 runs, 8 tests", "2 runs, 6 tests");
    let lost_an_entry = rerun.replace("8 tests, 1 skipped, 2 failures", "8 tests, 1 skipped, 3 failures");
    let was_another_command = rerun.replace("2 runs, ", "");
    let failed_later =
        format!("{}make: *** [Makefile:3: test] Error 1\n", log("gotestsum-standard-verbose-rerun.pass"));
    let after_a_failure = |format: &str| {
        let rerun = log(&format!("gotestsum-{format}-rerun.pass"));
        rerun[..rerun.find("DONE").unwrap()].to_string()
            + if format == "testname" { "DONE 6 tests in 0.100s\n" } else { "" }
            + &rerun
    };
    assert_eq!(["testname", "standard-verbose"].map(|format| read(after_a_failure(format)).status), [Status::Fail; 2]);
    for log in [failed_outside_tests, ran_nothing, lost_an_entry, was_another_command, failed_later] {
        assert_eq!(read(&log).status, Status::Fail, "{log}");
    }
}

#[test]
fn lines_between_gotestsums_are_not_lost() {
    check(
        format!("✓  pay (4ms)\n{FAILING}\nDONE 1 tests in 0.100s\n"),
        "fail: pay=pass() example.com/shop/cart=fail(TestTotal=fail)",
    );
    let hidden_summary = "✖  tax (4ms)\n\nDONE 1 tests, 1 failure in 0.100s\n";
    check(format!("{hidden_summary}{FAILING}"), "fail: tax=fail() example.com/shop/cart=fail(TestTotal=fail)");
}

#[test]
fn a_summary_after_gos_events_adds_nothing() {
    let summary =
        format!("\n=== Failed\n=== FAIL: cart TestTotal (0.00s)\n{TOTAL}\nDONE 1 tests, 1 failure in 0.100s\n");
    check(crate::support::stream(FAILING, "events") + &summary, "fail: example.com/shop/cart=fail(TestTotal=fail)");
}

#[test]
fn scripts_and_quiet_tests_may_print_like_lines() {
    let lines = "✓  built\n✖  optional\n📦 Building\n📦 dist/app.tar\nFAIL open\n=== Errors\n✓ lint  done\n✓ compiled  1.2s\n ✓ pull (0.50s)\n- name  12ms\n//TODO: FAILED\n";
    check(format!("{lines}{PASSING}{lines}"), "pass: example.com/till=pass(TestCharge=pass)");
    check("✖  cart (4ms)\nPASS\nok  \tp\t0.1s\n", "pass: p=pass()");
}

#[test]
fn ginkgo_suites_are_packages() {
    let report = read(log("ginkgo-suites.fail"));
    let statuses: Vec<_> =
        report.packages.iter().map(|package| format!("{}={}", package.name, package.status.name())).collect();
    assert_eq!(
        statuses,
        ["Bill Suite=pass", "Cart Suite=fail", "example.com/shop/g/tax=fail", "Crash Suite=fail", "Pay Suite=pass"]
    );
    assert!(
        problems(&report)
            .ends_with(&[("example.com/shop/g/tax", ProblemKind::Build), ("Crash Suite", ProblemKind::Panic)])
    );
    let plain = log("ginkgo-plain.pass");
    check(&plain, "pass: /src/shop/g/pay=pass()");
    check(&plain[..plain.find("PASS").unwrap()], "incomplete: /src/shop/g/pay=incomplete()");
    assert_eq!(read(plain.replace("Suite Passed", "Suite Failed")).status, Status::Fail);
    assert_eq!(read(format!("# p\np/a.go:1:2: undefined: x\n{plain}")).status, Status::Fail);
    check(plain.replace("••", &format!("•\n{}•", log("gotestsum-pkgname.fail"))), "pass: /src/shop/g/pay=pass()");
    let cut = &plain[..plain.find("Ran 2").unwrap()];
    check(format!("{cut}ok  \tp\t0.1s\n"), "incomplete: /src/shop/g/pay=incomplete() p=pass()");
    // Under go test, Go's package line ends the suite.
    check(format!("{}ok  \tpay\t0.1s\n", &plain[..plain.find("\nGinkgo ran").unwrap()]), "pass: pay=pass()");
}

#[test]
fn bazel_clears_a_flaky_target_and_names_one_that_timed_out() {
    check(log("bazel-flaky.pass"), "pass: //cart:cart_test=pass(TestTotal=fail,pass) //pay:pay_test=pass()");
    let rule = "=".repeat(80);
    let log = format!(
        "==================== Test output for //a:t:\n=== RUN   TestA\n{rule}\n//a:t  TIMEOUT in 9s\n//b:t  NO STATUS\n\nExecuted 1 out of 2 tests: 1 fails locally and 1 was skipped.\n"
    );
    check(log, "fail: //a:t=fail(TestA=incomplete) //b:t=incomplete()");
}

#[test]
fn richgo_reads_as_the_text_that_it_was_made_of() {
    let richgo = log("richgo.pass");
    let report = check(
        &richgo,
        "pass: example.com/shop/pay=pass(TestCharge=pass TestCharge/card=pass TestRefund=skip) example.com/shop/docs=skip()",
    );
    assert_eq!(report.packages[0].coverage, Some(50.0));
    assert_eq!(read(&richgo[..richgo.find("COVER").unwrap()]).status, Status::Incomplete);
    let report = read(log("richgo.fail"));
    assert_eq!(
        problems(&report),
        [("example.com/shop/crash", ProblemKind::Panic), ("example.com/shop/tax", ProblemKind::Build)]
    );
}

#[test]
fn gotestfmt_shows_a_failure_outside_tests_only_by_colour() {
    check("\x1b[0;31m📦 example.com/a\x1b[0m\n  ✅ TestA (0s)\n\n", "fail: example.com/a=fail(TestA=pass)");
}

#[test]
fn tparse_adds_nothing_to_gos_own_lines() {
    check(
        format!("{FAILING}{}", log("tparse.fail")),
        "fail: example.com/shop/cart=fail(TestTotal=fail) example.com/shop/tax=fail() example.com/shop/pay=pass()",
    );
}

#[test]
fn our_own_output_reads_back_with_its_packages_and_failures() {
    let outline = |report: &Report| {
        let mut packages: Vec<_> = report
            .packages
            .iter()
            .filter(|package| !package.is_without_tests())
            .map(|package| (package.name.clone(), package.status.name()))
            .collect();
        packages.sort();
        (report.status, packages)
    };
    for (name, log) in crate::support::fixtures("logs") {
        let report = read(log);
        for (format, color) in [("summary", false), ("summary", true), ("github", false)] {
            let again = read(format_with(
                &report,
                format,
                &FormatOptions { color, show_passed: color, ..FormatOptions::default() },
            ));
            assert_eq!(outline(&again), outline(&report), "{name} as {format}");
            assert_eq!(again.counts.failed > 0, report.counts.failed > 0, "{name} as {format}");
        }
    }
    assert_eq!(verdicts(&read(format!("{FAILING}{}", format(&read(FAILING), "summary")))), verdicts(&read(FAILING)));
    let rerun = "✗ TestA in p/q  a_test.go:1: no\n✗ p/q  1 failed, 4ms\n✓ p/q  rerun, 1 passed, 4ms\n\nFLAKY TestA in p/q\n\nPASS: 1 flaky; 1 package\n";
    check(rerun, "pass: p/q=pass()");
    check("FAIL TestA in p/q [linux] (failed in the baseline with another cause)\n", "fail: p/q=fail(TestA=fail)");
}

#[test]
fn a_rerun_command_needs_no_import_path() {
    let summary = |name| format(&read(log(name)), "summary");
    assert!(summary("gotestsum-pkgname.fail").contains("$ go test -run '^TestTotal$' ./cart\n"));
    assert!(summary("gotestsum-standard-quiet.fail").contains("$ go test -run '^TestTotal$' example.com/"));
    assert!(summary("ginkgo-suites.fail").contains("$ ginkgo -r '--focus=^Cart Suite Cart adds up$'\n"));
    let plain = format(&read("--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tshop/cart\t0.1s\n"), "summary");
    assert!(plain.contains("$ go test -run '^TestA$' shop/cart\n"));
}

#[test]
fn failed_specs_explain_their_suites_exit() {
    assert_eq!(problems(&read(log("ginkgo-parallel.fail"))), [("Crash Suite", ProblemKind::Exit)]);
}
