//! Small logs for the tests that compare runs.

/// A package's `-v` output. Each word of `tests` is `NAME=RESULT`, where a result is `pass`, `skip`, seconds, or
/// `fail:MESSAGE` with `_` for a space.
pub fn verbose(package: &str, tests: &str) -> String {
    // A subtest's result comes after its parent's, so results wait for the next top-level test.
    let (mut log, mut results, mut total) = (String::new(), String::new(), 0.0);
    for (name, result) in tests.split_whitespace().map(|test| test.split_once('=').unwrap()) {
        let is_subtest = name.contains('/');
        if !is_subtest {
            log += &std::mem::take(&mut results);
        }
        log += &format!("=== RUN   {name}\n");
        let (word, message) = result.split_once(':').unwrap_or((result, ""));
        if !message.is_empty() {
            log += &format!("    a_test.go:7: {}\n", message.replace('_', " "));
        }
        let seconds: f64 = word.parse().unwrap_or(0.0);
        let word = if word.parse::<f64>().is_ok() { "PASS".into() } else { word.to_uppercase() };
        results += &format!("{}--- {word}: {name} ({seconds:.2}s)\n", if is_subtest { "    " } else { "" });
        total += if is_subtest { 0.0 } else { seconds };
    }
    let ending = if tests.contains("=fail") { "FAIL\nFAIL" } else { "PASS\nok  " };
    format!("{log}{results}{ending}\t{package}\t{total:.3}s\n")
}

/// The same without `-v`.
pub fn plain(package: &str, failed: &str) -> String {
    let failure = |name| format!("--- FAIL: {name} (0.00s)\n    a_test.go:7: wrong\n");
    let failures: String = failed.split_whitespace().map(failure).collect();
    format!("{failures}{}\t{package}\t0.010s\n", if failed.is_empty() { "ok  " } else { "FAIL\nFAIL" })
}

pub fn build_failure(package: &str, error: &str) -> String {
    format!("# {package}\n./a.go:3:1: {error}\nFAIL\t{package} [build failed]\n")
}

/// One log of several jobs, as `gh run view --log` prints it.
pub fn jobs(logs: &[(&str, String)]) -> String {
    let lines = logs.iter().flat_map(|(job, log)| log.lines().map(move |line| (job, line)));
    lines.map(|(job, line)| format!("{job}\tTest\t2026-03-04T05:06:07.0000000Z {line}\n")).collect()
}

/// A gocheck suite in the Go test `Test`. Its method is listed only if it fails.
pub fn suite(has_failed: bool) -> String {
    let failure = format!(
        "\n{}\nFAIL: a_test.go:9: S.TestSum\n\na_test.go:10:\n    c.Fail()\n... Error: wrong\n\nOOPS: 0 passed, 1 FAILED\n",
        "-".repeat(70)
    );
    let (result, output) = if has_failed { ("Test=fail", &*failure) } else { ("Test=pass", "OK: 1 passed\n") };
    verbose("p", result).replacen('\n', &format!("\n{output}"), 1)
}
