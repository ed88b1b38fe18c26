//! `summary`: a line for each package, then each failure once, then the totals.

mod benchmarks;
pub mod live;

use super::causes::{self, Cause};
use super::explain::Tone;
use super::safe::{one_line, printable, shortened, without_runner_commands};
use super::{Writer, baseline, words};
use crate::report::query::Query;
use crate::report::{Package, Report, Status};

const CONTEXT_LINES: usize = 20;
const LONGEST_LINE_BYTES: usize = 1000;
const LONGEST_NAME_BYTES: usize = 300;
const MOST_PIECE_LINES: usize = 120;

pub(super) const BOLD: &str = "1";
pub(super) const DIM: &str = "2";
pub(super) const RED: &str = "1;31";
pub(super) const GREEN: &str = "32";
pub(super) const YELLOW: &str = "33";
const CYAN: &str = "36";

impl Writer<'_> {
    /// `text` must be printable already.
    pub(super) fn paint(&mut self, style: &str, text: &str) {
        let text = without_runner_commands(text);
        if self.options.color && !style.is_empty() && !text.is_empty() {
            self.put(&format!("\x1b[{style}m{text}\x1b[0m"));
        } else {
            self.put(&text);
        }
    }

    pub(super) fn name(&mut self, style: &str, name: &str) {
        self.paint(style, &one_line(name, LONGEST_NAME_BYTES));
    }

    /// Log text behind a gutter, so that no line of it can start a workflow command.
    fn quote(&mut self, style: &str, text: &str) {
        let text = printable(text, self.options.color);
        let count = text.lines().count();
        for (index, line) in text.lines().enumerate() {
            if index == MOST_PIECE_LINES / 2 && count > MOST_PIECE_LINES {
                self.paint(DIM, &format!("  │ {}\n", words::cut(count - MOST_PIECE_LINES)));
            }
            if index < MOST_PIECE_LINES / 2 || index + MOST_PIECE_LINES / 2 >= count {
                self.paint(DIM, "  │ ");
                // The cut may fall inside a colour code.
                let line = if line.len() > LONGEST_LINE_BYTES {
                    shortened(&printable(line, false), LONGEST_LINE_BYTES)
                } else {
                    line.into()
                };
                self.paint(style, &line);
                self.put("\n");
            }
        }
    }

    fn mark(&mut self, status: Status) {
        let (style, mark) = match status {
            Status::Pass => (GREEN, "✓"),
            Status::Fail => (RED, "✗"),
            Status::Skip => (DIM, "-"),
            Status::Incomplete | Status::Empty => (YELLOW, "?"),
        };
        self.paint(style, mark);
        self.put(" ");
    }
}

pub fn write(report: &Report, out: &mut Writer) {
    packages(report, out);
    extras(report, out);
    for cause in causes::of_report(report) {
        out.put("\n");
        failure(&cause, out);
    }
    ending(report, out);
}

pub fn packages(report: &Report, out: &mut Writer) {
    if !out.options.packages_shown {
        let with_tests = report.packages.iter().filter(|package| !package.is_without_tests());
        with_tests.for_each(|package| package_line(package, false, out));
    }
}

fn packages_without_tests(report: &Report, out: &mut Writer) {
    match report.packages.iter().filter(|package| package.is_without_tests()).collect::<Vec<_>>()[..] {
        [] => {}
        [only] => package_line(only, false, out),
        ref all => {
            out.mark(Status::Skip);
            out.paint(DIM, &format!("{} packages with no tests", all.len()));
            out.put("\n");
        }
    }
}

fn package_line(package: &Package, is_rerun: bool, out: &mut Writer) {
    let mut facts: Vec<String> =
        package.problems.first().map(|problem| words::problem_title(problem).into()).into_iter().collect();
    facts.extend(is_rerun.then(|| "rerun".into()));
    facts.extend(words::counts(&package.counts));
    facts.extend(package.no_tests.then(|| "no tests".into()));
    facts.extend(package.cached.then(|| "cached".into()).or(package.elapsed.map(words::duration)));
    // A rerun covers only a few tests.
    facts.extend(package.coverage.filter(|_| !is_rerun).map(|percent| format!("{}% covered", words::number(percent))));
    out.mark(package.status);
    out.name(if package.status.is_red() { BOLD } else { "" }, &words::package_label(package));
    if !facts.is_empty() {
        out.paint(DIM, &format!("  {}", facts.join(", ")));
    }
    out.put("\n");
    out.offer();
}

/// What stands between the packages and the failures: benchmarks, the lists that come on request, and flaky tests.
pub fn extras(report: &Report, out: &mut Writer) {
    packages_without_tests(report, out);
    for package in report.packages.iter().filter(|package| !package.benchmarks.is_empty()) {
        benchmarks::table(package, out);
    }
    let show_passed = out.options.show_passed;
    for package in
        report.packages.iter().filter(|package| show_passed && package.counts.passed + package.counts.skipped > 0)
    {
        out.put("\nPassed or skipped in ");
        out.name(BOLD, &words::package_label(package));
        out.put("\n");
        for test in package.tests.iter().filter(|test| !test.status.is_red()) {
            let reason = test
                .telling_attempt()
                .and_then(|attempt| attempt.messages.first())
                .filter(|_| test.status == Status::Skip);
            test_line(
                test.status,
                &test.name,
                &reason.map_or_else(|| words::duration(test.elapsed()), |reason| reason.text.clone()),
                out,
            );
        }
    }
    let slowest = Query { slowest: true, limit: out.options.slowest, ..Query::default() };
    for (index, found) in out.options.slowest.iter().flat_map(|_| slowest.run(report).tests).enumerate() {
        out.paint(BOLD, if index == 0 { "\nSlowest tests\n" } else { "" });
        let detail = format!(
            "{}  {}",
            words::duration(found.test.elapsed()),
            words::package_label(&report.packages[found.package])
        );
        test_line(found.test.status, &found.test.name, &detail, out);
    }
    let flaky_packages = report.packages.iter().filter(|package| package.counts.flaky > 0);
    let flaky = flaky_packages.flat_map(|package| package.tests.notable().iter().map(move |test| (package, test)));
    for (package, test) in flaky.filter(|(_, test)| test.flaky && !test.inherited && !test.status.is_red()) {
        out.put("\n");
        failure(&Cause::new(package, Some(test)), out);
    }
}

fn test_line(status: Status, name: &str, detail: &str, out: &mut Writer) {
    out.put("  ");
    out.mark(status);
    out.name("", name);
    out.put("  ");
    out.name(DIM, detail);
    out.put("\n");
    out.offer();
}

pub fn failure(cause: &Cause, out: &mut Writer) {
    match cause.test.map_or(cause.package.status, |test| test.status) {
        Status::Pass => out.paint(YELLOW, "FLAKY "),
        Status::Incomplete
            if cause.package.status != Status::Fail
                || cause.problems.iter().all(|problem| problem.kind == crate::report::ProblemKind::Truncated) =>
        {
            out.paint(YELLOW, "INCOMPLETE ")
        }
        _ => out.paint(RED, "FAIL "),
    }
    let is_cleared = cause.test.is_some_and(|test| test.status == Status::Pass);
    out.name(BOLD, &if is_cleared { cause.test_name().into() } else { cause.title() });
    out.paint(DIM, " in ");
    out.name("", &words::package_label(cause.package));
    out.paint(if cause.baseline_rank() == 0 { RED } else { DIM }, cause.baseline_remark());
    out.put("\n");
    for (tone, text) in cause.explain(CONTEXT_LINES) {
        out.quote(
            match tone {
                Tone::Position => CYAN,
                Tone::Message | Tone::Code => "",
                Tone::Detail => DIM,
            },
            &text,
        );
    }
    if !cause.package.name.is_empty() || !cause.test_name().is_empty() {
        out.paint(DIM, "  $ ");
        out.paint("", &printable(&cause.rerun_command(out.options.shell), false));
        out.put("\n");
    }
    out.offer();
}

pub fn ending(report: &Report, out: &mut Writer) {
    baseline::summary_lists(report, out);
    if report.status == Status::Empty {
        out.put(words::NO_RESULTS);
        out.put(if report.output.is_empty() { "\n" } else { " It ends with:\n" });
        out.quote("", &report.output);
    } else {
        out.put("\n");
    }
    for note in &report.notes {
        let (first, rest) = note.split_once('\n').unwrap_or((note, ""));
        out.paint(DIM, &format!("Note: {}", one_line(first, LONGEST_LINE_BYTES)));
        out.put("\n");
        out.quote(DIM, rest);
    }
    if report.status != Status::Empty {
        baseline::summary_totals(report, out);
        out.paint(
            match report.status {
                Status::Pass => GREEN,
                Status::Fail => RED,
                _ => YELLOW,
            },
            words::verdict(report.status),
        );
        out.put(&format!(": {}\n", words::totals(report)));
    }
}
