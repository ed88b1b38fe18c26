use crate::invariants;
use crate::support::{fixtures, format, keep_all, random_chunks, read, read_chunks, sorted_verdicts, soup, stream};
use fastrand::Rng;
use gotestlog::report::{Status, Test};

const LOG_PIECES: &[&[u8]] = &[
    b"2026-03-04T05:06:07.1234567Z ",
    b"\nweb-1 | ",
    b"\n#9 0.5 ",
    b"------\n",
    b"> ",
    b"```",
    b"##[error]",
    b"##[group]Run ",
    b"\n# p\n",
    b"p/a.go:1:2: bad",
    b" [build failed]",
    b"panic: x\n",
    b"\ngoroutine 1 [running]:\n",
    b"WARNING: DATA RACE\n",
    b"got:\n",
    b"want:\n",
    b"goos: linux\n",
    b"=== NAME  ",
    b"\x16",
    b"\x1b[31m",
    b"\xff",
    b"\r",
    b"\0",
    b"{\"schemaVersion\":1,",
    b"\n{\"Action\":\"run\",\"Package\":\"p\",\"Test\":\"TestA\"}\n",
    b"\n{\"Action\":\"pass\",\"Package\":\"p\"}\n",
    b"\n{\"Action\":\"output\",\"Package\":\"p\",\"Test\":\"TestA\",\"Output\":\"",
    b"\\n\"}\n",
];

const FRAMEWORK_PIECES: &[&str] = &[
    "\nRunning Suite: Cart - /src\n",
    "\n• [FAILED] [0.1 seconds]\n",
    "\n•! Panic [0.1 seconds]\n",
    "\n↺ [FLAKEY TEST - TOOK 2 ATTEMPTS TO PASS] [0.1 seconds]\n",
    "Cart [It] adds [slow]\n/src/a_test.go:1\n\n",
    "[BeforeSuite] \n/src/a_test.go:2\n",
    "  [FAILED] no\n",
    "  In [It] at: /src/a_test.go:3\n",
    "\n------------------------------\n",
    "\nSummarizing 2 Failures:\n  [FAIL] ",
    "\nFAIL! -- 1 Passed | 1 Failed | 1 Flaked\n",
    "\nSUCCESS! -- 1 Passed\n",
    "\nFAIL: a_test.go:4: Bank.TestPay\n\n",
    "\nSTART: a_test.go:4: Bank.SetUpTest\n",
    "a_test.go:5:\n    c.Fail()\n",
    "... Panic: é",
    "... obtained int = 1\n",
    "\nOOPS: 0 passed, 1 FAILED\n",
    "\nFailures:\n\n  * /src/a_test.go \n  Line 6:",
    "[38;5;9m",
    "\x08",
];

fn all_logs() -> Vec<(String, Vec<u8>)> {
    [fixtures("logs"), fixtures("wrappers"), fixtures("dialects"), fixtures("frameworks"), fixtures("fuzz")].concat()
}

#[test]
fn chunking_never_changes_a_report() {
    let random = &mut Rng::with_seed(7);
    for (name, log) in all_logs() {
        for _ in 0..4 {
            assert_eq!(read_chunks(&random_chunks(&log, random), keep_all()), read(&log), "{name}");
        }
    }
}

#[test]
fn a_passing_log_cut_before_its_verdict_never_passes() {
    let body = "=== RUN   TestA\nPASS\nok  \tinner\t0.1s\n--- PASS: TestA (0.00s)\n=== RUN   TestB\n=== PAUSE TestB\n=== RUN   TestC\n=== RUN   TestC/d\n--- PASS: TestC (0.00s)\n    --- SKIP: TestC/d (0.00s)\n=== CONT  TestB\n--- PASS: TestB (0.00s)\nPAS";
    for end in 0..=body.len() {
        assert_ne!(read(&body[..end]).status, Status::Pass, "cut at {end}");
    }
    assert_eq!(read(format!("{body}S\nok  \tp\t0.1s\n")).status, Status::Pass);
}

#[test]
fn a_log_and_what_is_made_of_it_give_the_same_verdicts() {
    for (name, log) in [fixtures("logs"), fixtures("wrappers"), fixtures("frameworks")].concat() {
        let report = read(&log);
        let json = format(&report, "json");
        assert_eq!(read(&json), report, "{name}");
        let made = [stream(&log, "events"), stream(&log, "text"), stream(&json, "events"), stream(&json, "text")];
        for (position, text) in made.iter().enumerate() {
            // Go's JSON misses a test whose line is longer than 4096 bytes, and its text then shows it.
            let mut found = read(text);
            let is_known = |test: &Test| test.name.len() < 4096 || !name.contains("json");
            found
                .packages
                .iter_mut()
                .for_each(|package| package.tests = package.tests.to_vec().into_iter().filter(is_known).collect());
            assert_eq!(sorted_verdicts(found), sorted_verdicts(report.clone()), "{name}, way {position}");
        }
    }
}

#[test]
fn the_invariants_hold_for_any_mix_of_printers() {
    let logs = fixtures("dialects");
    for seed in 0..400 {
        let (random, mut log) = (&mut Rng::with_seed(seed), Vec::new());
        for _ in 0..random.usize(1..8) {
            let lines: Vec<&[u8]> = logs[random.usize(..logs.len())].1.split_inclusive(|&byte| byte == b'\n').collect();
            log.extend(lines.iter().skip(random.usize(..lines.len())).take(random.usize(1..20)).copied().flatten());
        }
        // Shown only if the test fails.
        println!("seed {seed}");
        invariants::reader(&log);
    }
}

#[test]
fn the_invariants_hold_for_any_text_of_a_framework() {
    for seed in 0..120 {
        let random = &mut Rng::with_seed(seed);
        let text: String = (0..30).map(|_| FRAMEWORK_PIECES[random.usize(..FRAMEWORK_PIECES.len())]).collect();
        println!("seed {seed}");
        for (start, result) in [("", "FAIL"), ("=== RUN   TestA\n", "FAIL"), ("=== RUN   TestA\n", "PASS")] {
            let verdict = if result == "PASS" { "ok  " } else { result };
            let log = format!("{start}{text}\n--- {result}: TestA (0.00s)\n{result}\n{verdict}\tp\t0.1s\n");
            invariants::reader(log.as_bytes());
            invariants::stored_report(log.as_bytes());
            assert_eq!(read(&log).counts.failed == 0, result == "PASS");
        }
    }
}

#[test]
fn the_invariants_hold_for_any_bytes() {
    let soups = (0..1500).map(|seed| (format!("seed {seed}"), soup(&mut Rng::with_seed(seed), LOG_PIECES)));
    for (name, log) in soups.chain(all_logs()) {
        // Shown only if the test fails.
        println!("{name}");
        invariants::converter(&log);
        invariants::reader(&log);
        invariants::stored_report(&log);
    }
}
