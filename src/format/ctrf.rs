//! `ctrf`: the Common Test Report Format, version 0.2.0.

use super::cases::{self, Case};
use super::safe::{head_and_tail, printable};
use super::{Writer, words};
use crate::report::{Attempt, Package, Report, Status, Test};
use serde::Serialize;

const LONGEST_TEXT_BYTES: usize = 1 << 20;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct CtrfTest<'a> {
    name: &'a str,
    status: &'static str,
    /// Milliseconds.
    duration: u64,
    suite: [&'a str; 1],
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    raw_status: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file_path: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    retries: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    retry_attempts: Vec<EarlierAttempt>,
    #[serde(skip_serializing_if = "Option::is_none")]
    flaky: Option<bool>,
}

#[derive(Serialize)]
struct EarlierAttempt {
    /// From 1.
    attempt: usize,
    status: &'static str,
    duration: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<String>,
}

#[derive(Default, Serialize)]
struct Summary {
    tests: u64,
    passed: u64,
    failed: u64,
    skipped: u64,
    pending: u64,
    other: u64,
    flaky: u64,
    start: u64,
    stop: u64,
    extra: Extra,
}

#[derive(Default, Serialize)]
struct Extra {
    /// The report's own count, which includes tests that failed in the end.
    flaky: u32,
}

/// The tests are written one to a line as they come, so that a million of them are never in memory together.
pub fn write(report: &Report, out: &mut Writer) {
    let stand_in = cases::stand_in(report);
    let mut summary = Summary { extra: Extra { flaky: report.counts.flaky }, ..Summary::default() };
    out.put(r#"{"reportFormat":"CTRF","specVersion":"0.2.0","generatedBy":"gotestlog","results":{"tool":{"name":"go test"},"tests":["#);
    for package in report.packages.iter().chain(&stand_in) {
        let suite = words::package_label(package);
        cases::each(package, |case| {
            out.put(if summary.tests == 0 { "\n" } else { ",\n" });
            // A test that never finished is "failed", since no reader shows "other" as red.
            let (status, count) = match case {
                Case::Red(..) => ("failed", &mut summary.failed),
                Case::Green(Test { status: Status::Skip, .. }) => ("skipped", &mut summary.skipped),
                Case::Green(_) => ("passed", &mut summary.passed),
            };
            *count += 1;
            summary.tests += 1;
            let test = CtrfTest { status, suite: [&suite], ..describe(case, out) };
            summary.flaky += u64::from(test.flaky == Some(true));
            out.json(&test);
            true
        });
    }
    let times = || report.packages.iter().flat_map(|package: &Package| [package.start, package.end]).flatten();
    summary.start = times().reduce(f64::min).unwrap_or(0.0) as u64;
    summary.stop = times().reduce(f64::max).unwrap_or(0.0) as u64;
    out.put("\n],\"summary\":");
    out.json(&summary);
    out.put("}}\n");
}

fn describe<'a>(case: &Case<'a>, out: &mut Writer) -> CtrfTest<'a> {
    let (name, test) = match *case {
        Case::Green(test) => (&*test.name, Some(test)),
        Case::Red(name, cause) => (name, cause.test),
    };
    let duration = milliseconds(test.map(Test::elapsed));
    let mut described = CtrfTest { name, duration, ..CtrfTest::default() };
    if let Case::Red(_, cause) = case {
        described.message = Some(readable(cause.headline()));
        described.trace = Some(readable(&cases::full_text(cause)));
        let fallback = if test.is_some_and(|test| test.status == Status::Fail) { "fail" } else { "incomplete" };
        described.raw_status = Some(cause.problems.first().map_or(fallback, |problem| problem.kind.name()));
        if let Some((package, file, line, _)) = cause.test_position() {
            described.file_path = Some(out.resolve(package, file).unwrap_or_else(|| file.into()));
            described.line = Some(line);
        }
    } else {
        let message = test.and_then(Test::telling_attempt).and_then(|attempt| attempt.messages.first());
        described.message = message.map(|message| readable(&message.text));
    }
    if let Some(test) = test.filter(|test| test.attempts.len() > 1) {
        let earlier = attempts_before_last_retry(test);
        described.flaky = Some(test.status == Status::Pass && earlier.iter().any(|attempt| attempt.status.is_red()));
        if !earlier.is_empty() {
            described.duration = milliseconds(test.attempts.last().and_then(|attempt| attempt.elapsed));
            described.retries = Some(earlier.len());
            described.retry_attempts = earlier.into_iter().zip(1..).map(describe_earlier).collect();
        }
    }
    described
}

/// Empty if the test was not retried. The runs that `-count` or `-cpu` ask for are no retries: the worst of them
/// stands for all as the first attempt.
fn attempts_before_last_retry(test: &Test) -> Vec<&Attempt> {
    let Some(first_retry) = test.attempts.iter().skip(1).position(|attempt| attempt.rerun) else { return Vec::new() };
    let (planned, retries) = test.attempts.split_at(first_retry + 1);
    let first = planned.iter().find(|attempt| attempt.status.is_red()).or(planned.last());
    first.into_iter().chain(&retries[..retries.len() - 1]).collect()
}

fn describe_earlier((attempt, number): (&Attempt, usize)) -> EarlierAttempt {
    let status = match attempt.status {
        Status::Pass => "passed",
        Status::Skip => "skipped",
        _ => "failed",
    };
    EarlierAttempt {
        attempt: number,
        status,
        duration: milliseconds(attempt.elapsed),
        message: attempt.messages.first().map(|message| readable(&message.text)),
        trace: (attempt.status.is_red() && !attempt.output.is_empty()).then(|| readable(&attempt.output)),
    }
}

fn readable(text: &str) -> String {
    head_and_tail(&printable(text, false), LONGEST_TEXT_BYTES)
}

fn milliseconds(seconds: Option<f64>) -> u64 {
    (seconds.unwrap_or(0.0) * 1000.0).round() as u64
}
