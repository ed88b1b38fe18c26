//! The phrases that the formats for people share.

use crate::json::write_number;
use crate::report::{Counts, Package, Problem, ProblemKind, Report, Status};
use crate::scan::text;

pub fn number(value: f64) -> String {
    let mut digits = Vec::new();
    write_number(&mut digits, value);
    text(&digits)
}

pub fn duration(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match seconds {
        60.0.. => format!("{}m{:02}s", whole / 60, whole % 60),
        1.0.. => format!("{}s", number((seconds * 100.0).round() / 100.0)),
        _ => format!("{}ms", (seconds * 1000.0).round() as u64),
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What stands for the lines that a format leaves out.
pub fn cut(lines: usize) -> String {
    format!("… {} (--format text has them all) …", counted(lines, "more line"))
}

pub fn package_name(package: &Package) -> &str {
    if package.name.is_empty() { "(unnamed package)" } else { &package.name }
}

/// The package with its source, where it has one.
pub fn package_label(package: &Package) -> String {
    if package.source.is_empty() {
        package_name(package).into()
    } else {
        format!("{} [{}]", package_name(package), package.source)
    }
}

pub fn verdict(status: Status) -> &'static str {
    match status {
        Status::Pass => "PASS",
        Status::Fail => "FAIL",
        Status::Skip => "SKIP",
        Status::Incomplete => "INCOMPLETE",
        Status::Empty => "NO RESULTS",
    }
}

pub fn problem_title(problem: &Problem) -> &'static str {
    match problem.kind {
        ProblemKind::Build => "build failed",
        ProblemKind::Vet => "vet failed",
        ProblemKind::Setup => "setup failed",
        ProblemKind::Panic => "panic",
        ProblemKind::Fatal => "fatal error",
        ProblemKind::Timeout => "timed out",
        ProblemKind::Race => "data race",
        ProblemKind::Killed => "killed",
        ProblemKind::Exit => "exited with an error",
        ProblemKind::Truncated => "cut short",
    }
}

/// `cart.go:12:3`, or as much of it as is known.
pub fn position(file: &str, line: u32, column: u32) -> String {
    [line, column]
        .iter()
        .filter(|number| **number > 0 && !file.is_empty())
        .fold(file.into(), |text, number| format!("{text}:{number}"))
}

/// `2 failed`, `30 passed` and so on, without the zeros.
pub fn counts(counts: &Counts) -> Vec<String> {
    let all = [
        (counts.failed, "failed"),
        (counts.incomplete, "incomplete"),
        (counts.flaky, "flaky"),
        (counts.passed, "passed"),
        (counts.skipped, "skipped"),
    ];
    all.iter().filter(|(count, _)| *count > 0).map(|(count, word)| format!("{count} {word}")).collect()
}

/// `2 failed, 30 passed; 1 of 4 packages failed`
pub fn totals(report: &Report) -> String {
    let with = |status| report.packages.iter().filter(|package| package.status == status).count();
    let all = counted(report.packages.len(), "package");
    let packages = match (with(Status::Fail), with(Status::Incomplete)) {
        (0, 0) => all,
        (0, incomplete) => format!("{incomplete} of {all} incomplete"),
        (failed, 0) => format!("{failed} of {all} failed"),
        (failed, incomplete) => format!("{failed} of {all} failed, {incomplete} incomplete"),
    };
    let packages = match &report.shards[..] {
        [shard] => format!("{packages} in shard {}/{}", shard.index, shard.count),
        _ => packages,
    };
    let tests = counts(&report.counts).join(", ");
    if tests.is_empty() { packages } else { format!("{tests}; {packages}") }
}

pub const NO_RESULTS: &str = "The input holds no Go test results.";
