//! Other printers. A fixture in `tests/fixtures/dialects/` is named `PROGRAM[-VARIANT].STATUS.log`.

mod details;
mod properties;

use crate::support::{fixtures, format, read};

/// The fixtures of one status, and our own summary and github output for some of Go's logs.
fn logs(status: &str) -> Vec<(String, String)> {
    let mut logs: Vec<_> = fixtures("dialects")
        .into_iter()
        .filter(|(name, _)| name.ends_with(&format!(".{status}.log")))
        .map(|(name, log)| (name, String::from_utf8(log).unwrap()))
        .collect();
    let report = read(if status == "pass" { PASSING.into() } else { format!("{PASSING}{FAILING}") });
    logs.extend(["summary", "github"].map(|name| (format!("gotestlog-{name}"), format(&report, name))));
    logs
}

const PASSING: &str = "=== RUN   TestCharge\n--- PASS: TestCharge (0.00s)\nPASS\nok  \texample.com/till\t0.004s\n";
const FAILING: &str =
    "--- FAIL: TestTotal (0.00s)\n    cart_test.go:4: got 1150, want 1200\nFAIL\nFAIL\texample.com/shop/cart\t0.012s\n";

/// Puts a line of a job behind a CI system's prefix.
type Wrapper = fn(job: &str, line: &str) -> String;

const TIME: &str = "2026-03-04T05:06:07";

/// The last two keep jobs apart.
const WRAPPERS: [(&str, Wrapper); 9] = [
    ("none", |_, line| format!("{line}\n")),
    ("CRLF", |_, line| format!("{line}\r\n")),
    ("GitHub", |_, line| format!("{TIME}.1234567Z {}\n", as_github_stores(line))),
    ("GitLab", |_, line| format!("{TIME}.123456Z 01O {line}\n")),
    ("Jenkins", |_, line| format!("[{TIME}.123Z] {line}\n")),
    ("BuildKit", |_, line| format!("#9 4.217 {line}\n")),
    ("unlisted", |_, line| format!("api:check: {line}\n")),
    ("compose", |job, line| format!("{job}-1  | {line}\n")),
    ("gh", |job, line| format!("{job}\tCheck\t{TIME}.1234567Z {}\n", as_github_stores(line))),
];

fn as_github_stores(line: &str) -> String {
    let command = line.strip_prefix("::").and_then(|command| command.split_once("::"));
    match command.map(|(name, text)| (name.split(' ').next().unwrap(), text)) {
        Some((name @ ("group" | "endgroup" | "error"), text)) => {
            format!("##[{name}]{}", text.split("%0A").next().unwrap())
        }
        _ => line.into(),
    }
}

fn wrap(wrapper: Wrapper, job: &str, log: &str) -> String {
    log.lines().map(|line| wrapper(job, line)).collect()
}
