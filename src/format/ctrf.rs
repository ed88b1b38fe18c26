//! `ctrf`: the Common Test Report Format, draft 0.0.0.

use super::cases::{self, Case};
use super::safe::{head_and_tail, printable};
use super::{Writer, words};
use crate::report::{Package, Report, Status, Test};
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
    #[serde(skip_serializing_if = "Option::is_none")]
    flaky: Option<bool>,
}

#[derive(Default, Serialize)]
struct Summary {
    tests: u64,
    passed: u64,
    failed: u64,
    skipped: u64,
    pending: u64,
    other: u64,
    start: u64,
    stop: u64,
    extra: Extra,
}

#[derive(Default, Serialize)]
struct Extra {
    flaky: u32,
}

/// The tests are written one to a line as they come, so that a million of them are never in memory together.
pub fn write(report: &Report, out: &mut Writer) {
    let stand_in = cases::stand_in(report);
    let mut summary = Summary { extra: Extra { flaky: report.counts.flaky }, ..Summary::default() };
    out.put(r#"{"reportFormat":"CTRF","specVersion":"0.0.0","generatedBy":"gotestlog","results":{"tool":{"name":"go test"},"tests":["#);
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
    let readable = |text: &str| head_and_tail(&printable(text, false), LONGEST_TEXT_BYTES);
    let duration = (test.map_or(0.0, Test::elapsed) * 1000.0).round() as u64;
    let mut described = CtrfTest { name, duration, ..CtrfTest::default() };
    if let Case::Red(_, cause) = case {
        described.message = Some(readable(cause.headline()));
        described.trace = Some(readable(&cases::full_text(cause)));
        let fallback = if test.is_some_and(|test| test.status == Status::Fail) { "fail" } else { "incomplete" };
        described.raw_status = Some(cause.problems.first().map_or(fallback, |problem| problem.kind.name()));
        if let Some((package, file, line, _)) = cause.position() {
            described.file_path = Some(out.resolve(package, file).unwrap_or_else(|| file.into()));
            described.line = Some(line);
        }
    } else {
        let message = test.and_then(Test::telling_attempt).and_then(|attempt| attempt.messages.first());
        described.message = message.map(|message| readable(&message.text));
    }
    if let Some(test) = test.filter(|test| test.attempts.len() > 1) {
        (described.retries, described.flaky) = (Some(test.attempts.len() - 1), Some(test.flaky));
    }
    described
}
