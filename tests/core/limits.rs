use crate::support::{keep_all, output, read, stream_with, verdicts};
use gotestlog::options::ReadOptions;
use gotestlog::report::{Report, Status};
use gotestlog::session::Session;

fn failing(output: &str) -> String {
    format!("=== RUN   TestA\n{output}--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tp\t0.1s\n")
}

fn read_with(log: &str, options: ReadOptions) -> Report {
    Session::report_of(log.as_bytes(), options)
}

#[test]
fn a_long_line_goes_on_in_pieces_as_output() {
    let line = format!("{}\n", "é世".repeat(500));
    let report = read_with(&failing(&line), ReadOptions { max_line_bytes: 100, ..keep_all() });
    assert_eq!((verdicts(&report), output(&report, "TestA")), ("fail: p=fail(TestA=fail)".into(), line));
    assert!(report.notes[0].contains("--max-line"));
}

#[test]
fn long_output_keeps_its_head_and_tail() {
    let lines: String = (0..1000).map(|number| format!("line {number:03}\n")).collect();
    let report = read_with(&failing(&lines), ReadOptions { max_output_bytes: 36, ..keep_all() });
    assert_eq!(
        output(&report, "TestA"),
        "line 000\nline 001\n[... gotestlog left out 8964 bytes ...]\nline 998\nline 999\n"
    );
    assert!(report.notes[0].contains("--max-output"));
}

#[test]
fn text_held_too_long_goes_out_without_its_package() {
    let (events, notes) =
        stream_with(failing(&"chatter\n".repeat(50)), "events", ReadOptions { max_held_bytes: 100, ..keep_all() });
    assert_eq!(events.matches("chatter").count(), 50);
    assert!(notes[0].contains("--max-held") && !events.lines().nth(5).unwrap().contains("Package"));
    assert_eq!(read(events).status, Status::Fail);
}

#[test]
fn a_report_past_its_limit_names_the_option_and_keeps_what_it_read() {
    let log = failing("12345678\n")
        + &"=== RUN   TestB\n12345678\n--- PASS: TestB (0.00s)\n".repeat(50)
        + "PASS\nok  \tq\t0.1s\n";
    for (options, option) in [
        (ReadOptions { max_attempts: 9, ..keep_all() }, "--max-attempts"),
        (ReadOptions { max_total_output_bytes: 99, ..keep_all() }, "--max-total-output"),
    ] {
        let report = read_with(&log, options);
        assert!(verdicts(&report).starts_with("fail: p=fail(TestA=fail) q=incomplete("));
        assert!(report.packages[2].problems[0].message.contains(option));
    }
}

#[test]
fn dropped_output_does_not_count() {
    let log = "=== RUN   TestB\n12345678\n--- PASS: TestB (0.00s)\n".repeat(50) + "PASS\n";
    assert_eq!(
        read_with(&log, ReadOptions { max_total_output_bytes: 99, ..ReadOptions::default() }).status,
        Status::Pass
    );
}

/// `npm run bench` shows that these take linear time.
#[test]
fn extreme_shapes_are_read_rightly() {
    let each = |line: &dyn Fn(usize) -> String| (0..30_000).map(line).collect::<String>();
    let open =
        read(each(&|n| format!("=== RUN   Test{n}\n")) + &each(&|n| format!("--- PASS: Test{n} (0.00s)\n")) + "PASS\n");
    assert_eq!((open.status, open.counts.passed), (Status::Pass, 30_000));
    assert_eq!(read(each(&|n| format!("s{n} | ok  \tp\t0.1s\n"))).packages.len(), 30_000);
    let built =
        read(each(&|n| format!("# p{n}\np{n}/a.go:1:1: e{n}\n")) + &each(&|n| format!("FAIL\tp{n} [build failed]\n")));
    assert_eq!(built.packages[777].problems[0].message, "e777");
    let name = |depth: usize| format!("TestA{}", "/a".repeat(depth));
    let starts: String = (0..1000).map(|depth| format!("=== RUN   {}\n", name(depth))).collect();
    let ends: String =
        (0..1000).map(|depth| format!("{}--- FAIL: {} (0.00s)\n", "    ".repeat(depth), name(depth))).collect();
    let deep = read(starts + &ends + "FAIL\n");
    assert_eq!((deep.counts.failed, deep.packages[0].tests.to_vec()[999].parent()), (1, Some(&*name(998))));
}
