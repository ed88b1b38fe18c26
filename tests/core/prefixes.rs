//! What the viewer asks after reading: which files were logs, and the parts of their lines.

use crate::support::{fixture, fixtures, format, keep_all, read};
use gotestlog::builder::Detail;
use gotestlog::input::LogFile;
use gotestlog::input::decode::Decoder;
use gotestlog::session::Session;

const PASSING: &str = "=== RUN   TestA\n--- PASS: TestA (0.00s)\nPASS\nok  \tp\t0.1s\n";

fn log_files(files: &[(&str, &[u8])]) -> Vec<LogFile> {
    let mut session = Session::new(keep_all(), Some(Detail::Full), &[]);
    for (name, bytes) in files {
        session.name_file(name);
        let _ = (session.write(bytes), session.end_file());
    }
    session.log_files
}

/// The prefix, text and source of each line, with `¦` between them.
fn parts(log: &str) -> Vec<String> {
    let files = log_files(&[("", log.as_bytes())]);
    let lines = files[0].take_apart(1, log.as_bytes());
    lines
        .map(|line| [&line.prefix, line.text.trim_ascii_end(), line.source].map(String::from_utf8_lossy).join("¦"))
        .collect()
}

/// A wrapper that the unwrapper removes and `take_apart` does not would show in the viewer.
#[test]
fn the_lines_that_a_report_points_at_come_out_bare() {
    for (name, log) in fixtures("wrappers") {
        let files = log_files(&[("", &log)]);
        let decoded = Decoder::default().decode(&log, true).to_vec();
        let texts: Vec<_> = files[0].take_apart(1, &decoded).map(|parts| parts.text).collect();
        let report = read(&log);
        let tests = report.packages.iter().flat_map(|package| package.tests.iter());
        let numbers: Vec<_> = tests.map(|test| test.attempts[0].log_end_line).filter(|&number| number > 0).collect();
        assert!(!numbers.is_empty(), "{name}");
        for number in numbers {
            let text = String::from_utf8_lossy(&texts[number as usize - 1]);
            assert!(text.trim_start().starts_with("--- "), "{name}, line {number}: {text}");
        }
    }
}

#[test]
fn stacked_prefixes_give_the_time_and_the_source_even_before_the_first_test() {
    let prefix = "unit\tRun\t2026-03-04T05:06:07.1234567Z db-1  | ";
    let log: String = format!("^[[1mstarting\n{PASSING}").lines().map(|line| format!("{prefix}{line}\n")).collect();
    assert_eq!(
        parts(&log)[..2],
        [format!("{prefix}¦\x1b[1mstarting¦unit / db-1"), format!("{prefix}¦=== RUN   TestA¦unit / db-1")]
    );
    let files = log_files(&[("", log.as_bytes())]);
    assert!(files[0].take_apart(1, log.as_bytes()).all(|parts| parts.time == Some(1_772_600_767_123.0)));
}

#[test]
fn what_a_test_printed_is_no_prefix() {
    let log = PASSING.replace("--- PASS", "2026-03-04T05:06:07Z ready\n--- PASS");
    assert_eq!(parts(&log)[1], "¦2026-03-04T05:06:07Z ready¦");
    assert!(!log_files(&[("", log.as_bytes())])[0].has_prefixes());
}

#[test]
fn a_prefix_comes_off_only_where_it_was_in_use() {
    let stamp = "2026-03-04T05:06:07Z ";
    let stamped: String = PASSING.lines().map(|line| format!("{stamp}{line}\n")).collect();
    let parts = parts(&(PASSING.replace("--- PASS", &format!("{stamp}ready\n--- PASS")) + &stamped));
    assert_eq!(parts[1], format!("¦{stamp}ready¦"));
    assert_eq!(parts[5], format!("{stamp}¦=== RUN   TestA¦"));
}

#[test]
fn only_logs_are_listed() {
    let utf16: Vec<u8> = PASSING.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let stored = format(&read(PASSING), "json");
    let like_a_report = format!("{{\"status\":\"ready\"}}\n{PASSING}");
    let files = log_files(&[
        ("wide", &utf16),
        ("stored", stored.as_bytes()),
        ("first release", &fixture("stored/report-v1.json")),
        ("image", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0"),
        ("empty", b""),
        ("lookalike", like_a_report.as_bytes()),
    ]);
    let found: Vec<_> = files.iter().map(|file| (&*file.name, file.is_utf16)).collect();
    assert_eq!(found, [("wide", true), ("lookalike", false)]);
}
