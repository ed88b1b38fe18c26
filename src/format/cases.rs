//! A report as the flat test cases that CI systems read, in which a red run always has a red case.

use super::causes::{self, Cause};
use super::words;
use crate::line::text::contains;
use crate::report::{Package, Problem, ProblemKind, Report, Status, Test};

pub enum Case<'a> {
    /// A test that passed, in the end, or was skipped.
    Green(&'a Test),
    /// A red test, or something red outside any test, under a name of its own.
    Red(Box<str>, Box<Cause<'a>>),
}

pub fn is_all_green(package: &Package) -> bool {
    !package.status.is_red() && package.counts.failed + package.counts.incomplete == 0
}

/// A package's cases, in the order of its tests, with those outside any test last.
pub fn of_package(package: &Package) -> impl Iterator<Item = Case<'_>> {
    let mut red = if is_all_green(package) { Vec::new() } else { causes::of_package(package, true) }.into_iter();
    let (mut tests, mut outside) = (package.tests.iter(), 0);
    std::iter::from_fn(move || match tests.next() {
        Some(test) if !test.status.is_red() => Some(Case::Green(test)),
        Some(test) => Some(Case::Red(test.name.clone(), red.next()?.into())),
        None => {
            let cause = red.next()?;
            outside += 1;
            // No test's name holds a space, so these cannot clash with one.
            let number = if outside > 1 { format!(" {outside}") } else { String::new() };
            Some(Case::Red(format!("[package {}{number}]", cause.kind().unwrap_or_default()).into(), cause.into()))
        }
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
    let output = cause.attempt().map_or("", |attempt| attempt.output());
    let mut text = String::new();
    for problem in &cause.problems {
        let position = words::position(&problem.file, problem.line, problem.column);
        let separator = if position.is_empty() { "" } else { ": " };
        let is_in_output = problem.output.is_empty() || contains(output.as_bytes(), problem.output.as_bytes());
        text +=
            &format!("{position}{separator}{}\n{}", problem.message, if is_in_output { "" } else { &problem.output });
    }
    text += output;
    if text.is_empty() { cause.headline().into() } else { text }
}
