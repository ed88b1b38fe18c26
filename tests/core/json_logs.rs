use crate::support::{check, events, fixture, output, read};
use gotestlog::convert::Converter;
use gotestlog::go::event::Event;
use gotestlog::json::write_event;
use gotestlog::scan::fields::parse_number;
use serde_json::{Value, json};

fn parsed(log: &[u8]) -> Vec<Value> {
    String::from_utf8_lossy(log).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// What Go makes of text without frame marks, as under `-json -v`.
fn unframed(text: &str, passed: bool) -> Vec<u8> {
    let (mut converter, mut out) = (Converter::new("p"), Vec::new());
    let mut take = |event: &Event| write_event(&mut out, event);
    converter.write(text.as_bytes(), &mut take);
    converter.end(Some(passed), None, &mut take);
    out
}

fn lines(events: &[Value]) -> String {
    events.iter().map(|event| format!("{event}\n")).collect()
}

#[test]
fn sound_json_passes_through() {
    for name in ["all", "race", "bench"] {
        let log = fixture(&format!("logs/{name}-go1.27-json.log"));
        assert_eq!(events(&log), parsed(&log), "{name}");
    }
}

#[test]
fn unknown_fields_and_actions_are_passed_on() {
    let log = [
        json!({"Action": "start", "Package": "p", "Next": {"a": [1, "é\n", null]}}),
        json!({"Action": "teleport", "Package": "p", "Test": "TestA"}),
        json!({"Action": "output", "Package": "p", "Output": "😀", "OutputType": "whisper"}),
        json!({"Action": "pass", "Package": "p", "Elapsed": 1.0270000000000001}),
    ];
    assert_eq!(events(lines(&log)), log);
}

#[test]
fn numbers_read_exactly() {
    let random = &mut fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let number = random.u32(..5000) as f64 + random.u32(..1000) as f64 * 1e6 / 1e9;
        assert_eq!(parse_number(number.to_string().as_bytes()), Some(number));
    }
    for bad in ["", "-", ".5", "1.", "1e", "1e999", "0x1", "1 "] {
        assert_eq!(parse_number(bad.as_bytes()), None, "{bad}");
    }
}

#[test]
fn events_without_output_are_believed() {
    let event = |action: &str, test: &str| json!({"Action": action, "Package": "p", "Test": test});
    let log = [
        event("run", "TestA"),
        event("run", "TestB"),
        event("fail", "TestB"),
        event("pass", "TestA"),
        event("fail", "TestC"),
        event("fail", ""),
    ];
    check(lines(&log), "fail: p=fail(TestA=pass TestB=fail TestC=fail)");
}

#[test]
fn unframed_json_is_repaired_from_its_output() {
    let glued = "=== RUN   TestA\n...--- FAIL: TestA (0.00s)\n=== RUN   TestB\n> === RUN   TestB/c\nx--- PASS: TestB (0.00s)\n    --- PASS: TestB/c (0.00s)\nFAIL\nFAIL\tp\t0.1s\n";
    check(unframed(glued, false), "fail: p=fail(TestA=fail TestB=pass TestB/c=pass)");
    for printed in [
        "--- FAIL: TestGhost (0.00s)\nmore\n",
        "=== RUN   TestGhost\n--- FAIL: TestGhost (0.00s)\nFAIL\nFAIL\tghost\t0.1s\n",
    ] {
        let text = format!("=== RUN   TestA\n{printed}--- PASS: TestA (0.00s)\nPASS\nok  \tp\t0.1s\n");
        assert_eq!(output(&check(unframed(&text, true), "pass: p=pass(TestA=pass)"), "TestA"), printed);
    }
    let example = read(unframed(
        "=== RUN   Example\n--- FAIL: Example (0.00s)\ngot:\nPASS\nwant:\nx\nFAIL\nFAIL\tp\t0.1s\n",
        false,
    ));
    assert_eq!(output(&example, "Example"), "got:\nPASS\nwant:\nx\n");
}

#[test]
fn framed_json_is_not_second_guessed() {
    let text = "\x16=== RUN   TestA\nchild: --- FAIL: TestA (0.00s)\n\x16--- PASS: TestA (0.00s)\n\x16PASS\n";
    let log = unframed(text, true);
    check(&log, "pass: p=pass(TestA=pass)");
    assert_eq!(events(&log), parsed(&log));
}

#[test]
fn a_cut_json_log_is_never_green() {
    let log = unframed("=== RUN   TestA\n--- PASS: TestA (0.00s)\nPASS\nok  \tp\t0.1s\n", true);
    for end in 0..log.len() - 1 {
        assert_ne!(read(&log[..end]).status.name(), "pass", "cut at {end}");
    }
    check([&log[..], b"{\"Time\":\"2026"].concat(), "incomplete: p=pass(TestA=pass) =incomplete()");
    check([&log[..log.len() - 32], &log].concat(), "incomplete: p=incomplete(TestA=pass,pass)");
}

#[test]
fn a_result_line_counts_when_the_log_ends_before_its_event() {
    let log = unframed("=== RUN   TestA\n--- FAIL: TestA (0.00s)\nFAIL\n", false);
    let kept: Vec<&[u8]> = log.split_inclusive(|&byte| byte == b'\n').take(4).collect();
    check(kept.concat(), "fail: p=fail(TestA=fail)");
}

#[test]
fn events_are_found_beside_other_text() {
    let log = "{\"Action\":\"start\",\"Package\":\"p\"}{\"Action\":\"run\",\"Package\":\"p\",\"Test\":\"TestA\"}\nnoise{\"Action\":\"fail\",\"Package\":\"p\",\"Test\":\"TestA\"}\n\x1b[31m{\"Action\":\"fail\",\"Package\":\"p\"}\x1b[0m\nFAIL\tq [build failed]\n";
    check(log, "fail: p=fail(TestA=fail) q=fail()");
}

#[test]
fn a_failed_build_that_no_package_names_is_red() {
    let log = [
        json!({"Action": "build-output", "ImportPath": "p [p.test]", "Output": "p/a.go:1:2: bad\n"}),
        json!({"Action": "build-fail", "ImportPath": "p [p.test]"}),
    ];
    assert_eq!(check(lines(&log), "fail: p=fail()").packages[0].problems[0].message, "bad");
}

#[test]
fn only_a_marked_rerun_clears_a_failure() {
    let run = |result: &str, rerun: bool| {
        let start = if rerun {
            json!({"Action": "start", "Package": "p", "Rerun": true})
        } else {
            json!({"Action": "start", "Package": "p"})
        };
        lines(&[
            start,
            json!({"Action": result, "Package": "p", "Test": "TestA"}),
            json!({"Action": result, "Package": "p"}),
        ])
    };
    check(run("fail", false) + &run("pass", false), "fail: p=fail(TestA=fail,pass)");
    let cleared = check(run("fail", false) + &run("pass", true), "pass: p=pass(TestA=fail,pass)");
    assert_eq!((cleared.counts.passed, cleared.counts.flaky), (1, 1));
    let twice = [false, true].map(|rerun| run("fail", rerun) + &run("pass", rerun)).concat();
    assert_eq!(check(twice, "fail: p=fail(TestA=fail,pass,fail,pass)").counts.failed, 1);
}

#[test]
fn events_that_jq_has_reshaped_are_read() {
    let log = fixture("logs/race-go1.27-json.log");
    let (all, expected) = (parsed(&log), events(&log));
    let pretty: String = all.iter().map(|event| format!("{event:#}\n")).collect();
    for reshaped in [pretty, format!("{}", json!(all)), format!("\u{feff}{:#}\n", json!(all))] {
        assert_eq!(events(reshaped), expected);
    }
    check("{\"Action\":\"pass\",\"Package\":\"p\",\"Elapsed\":\"0.5\",}\n", "pass: p=pass()");
}
