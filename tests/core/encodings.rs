use crate::support::{check, keep_all, output, read, read_chunks, test, verdicts};
use gotestlog::session::Session;

const LOG: &str = "=== RUN   TestA\n    a_test.go:1: größe 上 😀\n--- FAIL: TestA (0.00s)\nFAIL\nFAIL\tp\t0.1s\n";

fn utf16(text: &str, big_endian: bool) -> Vec<u8> {
    text.encode_utf16().flat_map(|unit| if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() }).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_packages() {
    for line_end in ["\n", "\r\n", "\r\r\n", "\r"] {
        for bom in ["", "\u{feff}"] {
            let text = format!("{bom}{}", LOG.replace('\n', line_end));
            for bytes in [
                text.clone().into_bytes(),
                utf16(&text, false),
                utf16(&text, true),
                [utf16(&text, false), vec![0]].concat(),
            ] {
                let report = read(&bytes);
                assert_eq!(verdicts(&report), "fail: p=fail(TestA=fail)", "{line_end:?} {bom:?}");
                assert_eq!(output(&report, "TestA"), "    a_test.go:1: größe 上 😀\n");
                assert_eq!(read_chunks(&bytes.chunks(1).collect::<Vec<_>>(), keep_all()), report);
            }
        }
    }
}

#[test]
fn text_appended_in_the_other_encoding_is_not_lost() {
    let passing = "ok  \tq\t0.1s\r\n";
    check([utf16(&format!("\u{feff}{passing}"), false), LOG.into()].concat(), "fail: q=pass() p=fail(TestA=fail)");
    check(
        [passing.into(), utf16(&format!("\u{feff}{}", LOG.replace('\n', "\r\n")), false)].concat(),
        "fail: q=pass() p=fail(TestA=fail)",
    );
}

#[test]
fn legacy_bytes_are_replaced_with_a_note() {
    let report = read(b"=== RUN   TestA\ngr\xf6\xdfe\n--- PASS: TestA (0.00s)\nPASS\n");
    assert_eq!(
        (verdicts(&report), output(&report, "TestA")),
        ("pass: =pass(TestA=pass)".into(), "gr\u{fffd}\u{fffd}e\n".into())
    );
    assert!(report.notes[0].contains("UTF-8"));
}

#[test]
fn a_progress_bar_keeps_its_carriage_returns() {
    assert_eq!(read("10%\r50%\n--- FAIL: TestA (0.00s)\nFAIL\n").packages[0].output, "10%\r50%\nFAIL\n");
}

#[test]
fn a_file_that_is_not_text_is_named() {
    for (bytes, what) in [(&b"\x89PNG\r\n\x1a\n"[..], "PNG image"), (b"\x7fELF\x02\x01", "executable")] {
        let mut session = Session::new(keep_all(), None, &[]);
        assert!(session.write(bytes).and(session.end_file()).unwrap_err().to_string().contains(what));
    }
}

#[test]
fn no_break_spaces_hide_no_line_of_gos() {
    let pasted = LOG.replace("    ", "\u{a0} \u{a0} ").replace("RUN   ", "RUN \u{a0} ").replace('\t', "\u{a0} ");
    assert_eq!(test(&check(pasted, "fail: p=fail(TestA=fail)"), "TestA").attempts[0].messages[0].line, 1);
    assert_eq!(output(&read("=== RUN   TestA\n5\u{a0}km\n"), "TestA"), "5\u{a0}km\n");
}
