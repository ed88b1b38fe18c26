//! A report as the flat test cases that CI systems read, in which a red run always has a red case.

use super::causes::{self, Cause};
use super::words;
use crate::report::{Message, Package, Problem, ProblemKind, Report, Status, Test};
use crate::scan::fields::contains;

pub enum Case<'a> {
    /// A test that passed, in the end, or was skipped.
    Green(&'a Test),
    /// A red test, or something red outside any test, under a name of its own.
    Red(&'a str, &'a Cause<'a>),
}

pub fn is_all_green(package: &Package) -> bool {
    !package.status.is_red() && package.counts.failed + package.counts.incomplete == 0
}

/// Visits a package's cases in the order of its tests, with those outside any test last, until `visit` says false.
/// Tells whether it never did.
pub fn each(package: &Package, mut visit: impl FnMut(&Case) -> bool) -> bool {
    let mut red = if is_all_green(package) { Vec::new() } else { causes::of_package(package, true) }.into_iter();
    let mut tests = package.tests.cursor();
    while let Some(test) = tests.advance() {
        // The causes start with one for each red test, in the order of the tests.
        let cause = if test.status.is_red() { red.next() } else { None };
        if !visit(&cause.as_ref().map_or(Case::Green(test), |cause| Case::Red(&test.name, cause))) {
            return false;
        }
    }
    red.enumerate().all(|(index, cause)| {
        // No test's name holds a space, so these cannot clash with one.
        let number = if index > 0 { format!(" {}", index + 1) } else { String::new() };
        visit(&Case::Red(&format!("[package {}{number}]", cause.kind().unwrap_or_default()), &cause))
    })
}

/// A package to stand in for a report that is not green although none of its packages is red.
pub fn stand_in(report: &Report) -> Option<Package> {
    let message = match report.status {
        Status::Pass | Status::Skip => return None,
        _ if report.packages.iter().any(|package| package.status.is_red()) => return None,
        Status::Empty => format!("{}\n{}", words::NO_RESULTS, report.output),
        _ => "The run did not pass.".into(),
    };
    let problem = Problem { kind: ProblemKind::Exit, message, ..Problem::default() };
    Some(Package { name: "go test".into(), status: Status::Fail, problems: vec![problem], ..Package::default() })
}

/// A case's name. Systems that merge cases of one name must not merge those of two sources.
pub fn unique_name(name: &str, package: &Package) -> String {
    if package.source.is_empty() { name.into() } else { format!("{name} [{}]", package.source) }
}

/// All that is known about a red case: its problems, then its output.
pub fn full_text(cause: &Cause) -> String {
    let output = cause.attempt().map_or("", |attempt| &attempt.output);
    let mut text = String::new();
    for problem in &cause.problems {
        let position = words::position(&problem.file, problem.line, problem.column);
        let separator = if position.is_empty() { "" } else { ": " };
        let is_in_output = problem.output.is_empty() || contains(output.as_bytes(), problem.output.as_bytes());
        text +=
            &format!("{position}{separator}{}\n{}", problem.message, if is_in_output { "" } else { &problem.output });
    }
    text += output;
    let messages = cause.attempt().map_or(&[][..], |attempt| &attempt.messages);
    // Without -v, what a test or its framework prints is outside the test.
    for message in messages.iter().filter(|message| output.is_empty() || is_missing_from(output, message)) {
        let position = words::position(&message.file, message.line, 0);
        text += &format!("{position}{}{}\n", if position.is_empty() { "" } else { ": " }, message.text);
    }
    let prints = if cause.test.is_some() { cause.package_lines(messages) } else { Vec::new() };
    if !prints.is_empty() {
        text = format!(
            "{}\nOutput of the package:\n{}\n",
            if text.is_empty() { cause.headline() } else { &text },
            prints.join("\n")
        );
    }
    if text.is_empty() { cause.headline().into() } else { text }
}

fn is_missing_from(output: &str, message: &Message) -> bool {
    let first_line = message.text.lines().next().unwrap_or_default();
    !contains(output.as_bytes(), first_line.as_bytes())
}
