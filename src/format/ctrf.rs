//! `ctrf`: the Common Test Report Format, draft 0.0.0.

use super::cases::{self, Case};
use super::safe::{head_and_tail, printable};
use super::{Writer, words};
use crate::json::write_string;
use crate::report::{Package, Report, Status, Test};

const LONGEST_TEXT_BYTES: usize = 1 << 20;

pub fn write(report: &Report, out: &mut Writer) {
    let stand_in = cases::stand_in(report);
    let (mut passed, mut failed, mut skipped) = (0u64, 0u64, 0u64);
    out.put(r#"{"reportFormat":"CTRF","specVersion":"0.0.0","generatedBy":"gotestlog","results":{"tool":{"name":"go test"},"tests":["#);
    for package in report.packages.iter().chain(&stand_in) {
        for case in cases::of_package(package) {
            out.put(if passed + failed + skipped == 0 { "\n" } else { ",\n" });
            // A test that never finished is "failed", since no reader shows "other" as red.
            let (status, count) = match case {
                Case::Red(..) => ("failed", &mut failed),
                Case::Green(Test { status: Status::Skip, .. }) => ("skipped", &mut skipped),
                Case::Green(_) => ("passed", &mut passed),
            };
            *count += 1;
            write_case(package, &case, status, out);
            out.offer();
        }
    }
    let times = || report.packages.iter().flat_map(|package| [package.start.get(), package.end.get()]).flatten();
    let (start, stop) =
        (times().reduce(f64::min).unwrap_or(0.0) as u64, times().reduce(f64::max).unwrap_or(0.0) as u64);
    let (tests, flaky) = (passed + failed + skipped, report.counts.flaky);
    out.put(&format!(
        "\n],\"summary\":{{\"tests\":{tests},\"passed\":{passed},\"failed\":{failed},\"skipped\":{skipped},\"pending\":0,\"other\":0,\"start\":{start},\"stop\":{stop},\"extra\":{{\"flaky\":{flaky}}}}}}}}}\n"
    ));
}

fn member(opening: &str, value: &str, out: &mut Writer) {
    out.put(opening);
    write_string(&mut out.bytes, value.as_bytes());
}

fn write_case(package: &Package, case: &Case, status: &str, out: &mut Writer) {
    let (name, test) = match case {
        Case::Green(test) => (&*test.name, Some(*test)),
        Case::Red(name, cause) => (&**name, cause.test),
    };
    let readable = |text: &str| head_and_tail(&printable(text, false), LONGEST_TEXT_BYTES);
    member("{\"name\":", name, out);
    member(",\"status\":", status, out);
    out.put(&format!(",\"duration\":{}", (test.map_or(0.0, Test::elapsed) * 1000.0).round() as u64));
    member(",\"suite\":[", &words::package_label(package), out);
    out.put("]");
    if let Case::Red(_, cause) = case {
        member(",\"message\":", &readable(cause.headline()), out);
        member(",\"trace\":", &readable(&cases::full_text(cause)), out);
        let fallback = if test.is_some_and(|test| test.status == Status::Fail) { "fail" } else { "incomplete" };
        member(",\"rawStatus\":", cause.problems.first().map_or(fallback, |problem| problem.kind.name()), out);
        if let Some((package, file, line, _)) = cause.position() {
            let path = out.resolve(package, file);
            member(",\"filePath\":", path.as_deref().unwrap_or(file), out);
            out.put(&format!(",\"line\":{line}"));
        }
    } else if let Some(message) = test.and_then(Test::telling_attempt).and_then(|attempt| attempt.messages().first()) {
        member(",\"message\":", &readable(&message.text), out);
    }
    if let Some(test) = test.filter(|test| test.attempts.len() > 1) {
        out.put(&format!(",\"retries\":{},\"flaky\":{}", test.attempts.len() - 1, test.flaky));
    }
    out.put("}");
}
