use crate::support::{check, events, fixture, fixtures, keep_all, output, read, verdicts};
use gotestlog::options::{ReadOptions, WrapperPolicy};
use gotestlog::report::{Report, Status};
use gotestlog::session::Session;

const TIME: &str = "2026-03-04T05:06:07.1234567Z";

fn prefixed(prefix: &str, log: &str) -> String {
    log.lines().map(|line| format!("{prefix}{line}\n")).collect()
}

fn clean() -> String {
    String::from_utf8(fixture("wrappers/clean.log")).unwrap()
}

/// What a wrapper must not change. A paste has spaces for tabs.
fn substance(report: &Report) -> String {
    let mut text = verdicts(report);
    for package in &report.packages {
        text.extend(
            package.problems.iter().map(|problem| {
                format!("{} {} {}:{}", problem.kind.name(), problem.message, problem.file, problem.line)
            }),
        );
        text += &package.output;
        text.extend(package.tests.iter().map(|test| test.attempts[0].output.clone()));
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Each fixture is `clean.log` as some system delivers it.
#[test]
fn every_wrapped_fixture_reads_like_the_clean_log() {
    let expected = read(clean());
    assert_eq!(expected.packages.len(), 3);
    for (name, log) in fixtures("wrappers") {
        let report = read(&log);
        assert_eq!(substance(&report), substance(&expected), "{name}");
        assert_eq!(output(&report, "TestAdd/empty"), output(&expected, "TestAdd/empty"), "{name}");
    }
}

#[test]
fn wrappers_stack() {
    let layers = [&format!("{TIME} "), "web-1  | ", "#9 0.52 ", "[2026-03-04T05:06:07.123Z] ", "> "];
    for (outer, inner) in layers.iter().flat_map(|outer| layers[..4].iter().map(move |inner| (outer, inner))) {
        assert_eq!(
            substance(&read(prefixed(outer, &prefixed(inner, &clean())))),
            substance(&read(clean())),
            "{outer}{inner}"
        );
    }
}

#[test]
fn go_may_start_after_megabytes_of_other_output() {
    let build = "Compiling the front end, which takes a while\n".repeat(150_000);
    assert_eq!(verdicts(&read(prefixed(&format!("{TIME} "), &(build + &clean())))), verdicts(&read(clean())));
}

#[test]
fn a_later_step_may_bring_another_wrapper() {
    let log = format!("ok  \ta\t0.1s\n{}ok  \tc\t0.1s\n", prefixed("#7 1.5 ", "FAIL\tb\t0.1s"));
    check(prefixed(&format!("{TIME} "), &log), "fail: a=pass() b@#7=fail() c=pass()");
}

#[test]
fn what_tests_print_is_no_wrapper() {
    let chatter = format!("{TIME} started\ndb-1 | ready\n#1 0.5 step\n12:00:01 tick\n> quoted\n").repeat(2000);
    let imitation = prefixed("db-1 | ", &clean())
        + &prefixed(&format!("{TIME} "), &clean()).replace("=== RUN", "RUN").replace("---", "-");
    let report = check(
        format!("=== RUN   TestA\n{chatter}--- PASS: TestA (0.00s)\nPASS\nok  \tp\t0.1s\n"),
        "pass: p=pass(TestA=pass)",
    );
    assert_eq!((output(&report, "TestA"), &report.notes), (chatter.clone(), &vec![]));
    check(
        format!("=== RUN   TestA\n{imitation}--- PASS: TestA (0.00s)\nPASS\nok  \tp\t0.1s\n"),
        "pass: p=pass(TestA=pass)",
    );
    let plain = check(format!("{chatter}--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tp\t0.1s\n"), "fail: p=fail(TestA=fail)");
    assert!(plain.packages[0].output.starts_with(&chatter));
}

#[test]
fn interleaved_jobs_are_read_apart() {
    let mut log = String::new();
    for line in ["=== RUN   TestA", "--- WORD: TestA (0.00s)", "WORD", "VERDICT\tp\t0.1s"] {
        for job in 1..=3 {
            let (word, verdict) = if job == 2 { ("FAIL", "FAIL") } else { ("PASS", "ok  ") };
            log += &format!("go ({job})\tTest\t{TIME} {}\n", line.replace("WORD", word).replace("VERDICT", verdict));
        }
    }
    check(log, "fail: p@go (1)=pass(TestA=pass) p@go (2)=fail(TestA=fail) p@go (3)=pass(TestA=pass)");
}

#[test]
fn the_wrappers_time_becomes_the_events() {
    assert_eq!(events(format!("{TIME} ok  \tp\t0.1s\n"))[2]["Time"], TIME);
    assert_eq!(events("\x1b_bk;t=1772600767123\x07ok  \tp\t0.1s\n")[2]["Time"], "2026-03-04T05:06:07.123Z");
    assert_eq!(read("2026-03-04T06:06:07.123+01:00 ok  \tp\t0.1s\n").packages[0].end, Some(1_772_600_767_123.0));
}

#[test]
fn a_cancelled_step_ends_its_test_and_lends_it_no_output() {
    let log = "=== RUN   TestA\nwaiting\n##[error]The operation was canceled.\nPost job cleanup.\n[command]git version\nok  \tq\t0.1s\n";
    let report = check(prefixed(&format!("{TIME} "), log), "incomplete: =incomplete(TestA=incomplete) q=pass()");
    assert_eq!(output(&report, "TestA"), "waiting\n");
}

#[test]
fn clipped_output_is_incomplete() {
    check(
        "#9 0.1 ok  \ta\t0.1s\n#9 0.2 [output clipped, log limit 2MiB reached]\n#9 DONE 9s\n",
        "incomplete: a=pass() =incomplete()",
    );
}

#[test]
fn a_paste_may_lose_its_first_prefix() {
    for prefix in ["    ", &format!("{TIME} ")] {
        let log = prefixed(prefix, "=== RUN   TestA\n--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tp\t0.1s");
        check(&log[prefix.len()..], "fail: p=fail(TestA=fail)");
    }
}

#[test]
fn wrappers_can_be_turned_off() {
    let options = ReadOptions { wrapper: WrapperPolicy::None, ..keep_all() };
    assert_eq!(Session::report_of(format!("{TIME} ok  \tp\t0.1s\n").as_bytes(), options).status, Status::Empty);
}
