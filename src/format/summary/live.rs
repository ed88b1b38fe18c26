//! The lines that the command prints while tests are still running.

use super::{BOLD, DIM, YELLOW, package_line};
use crate::format::causes::Cause;
use crate::format::safe::one_line;
use crate::format::{Writer, words};
use crate::report::{Notice, Package, Progress, Status, Test};

/// A failure's whole text comes in the summary.
const LONGEST_HEADLINE_BYTES: usize = 140;

/// With `tells_causes`, a package's problem gets a line of its own, as a failed test does.
pub fn notice(notice: &Notice, tells_causes: bool, out: &mut Writer) {
    match notice {
        Notice::TestEnded { package, test } => {
            test_ended(&Package { name: package.clone(), ..Package::default() }, test, out)
        }
        Notice::PackageEnded { package, .. } if package.is_without_tests() => {}
        Notice::PackageEnded { package, is_rerun } => {
            if let Some(problem) = package.problems.first().filter(|_| tells_causes && package.status == Status::Fail) {
                failure(&Cause { problems: vec![problem], ..Cause::new(package, None) }, true, out);
            }
            package_line(package, *is_rerun, out);
        }
        Notice::Slow { package, test, seconds } => {
            out.paint(YELLOW, "… ");
            subject(if test.is_empty() { "Code outside any test" } else { test }, "", package, out);
            out.put(&format!(" has been running for {}\n", words::duration(*seconds)));
        }
    }
    out.offer();
}

fn test_ended(package: &Package, test: &Test, out: &mut Writer) {
    let message = test.telling_attempt().and_then(|attempt| attempt.messages.first());
    if test.is_culprit() {
        return failure(&Cause::new(package, Some(test)), message.is_some(), out);
    }
    out.mark(test.status);
    subject(&test.name, "", &package.name, out);
    out.put("  ");
    match message.filter(|_| test.status == Status::Skip) {
        Some(reason) => out.paint(DIM, &headline(&reason.text)),
        None => out.paint(DIM, &words::duration(test.elapsed())),
    }
    out.put("\n");
}

fn failure(cause: &Cause, has_message: bool, out: &mut Writer) {
    out.mark(Status::Fail);
    subject(&cause.title(), BOLD, &cause.package.name, out);
    if has_message {
        let position = cause.position().map(|(_, file, line, column)| words::position(file, line, column) + ": ");
        out.put("  ");
        out.paint("", &headline(&(position.unwrap_or_default() + cause.headline())));
    }
    out.put("\n");
}

/// A text log names a package only at its end.
fn subject(name: &str, style: &str, package: &str, out: &mut Writer) {
    out.name(style, name);
    if !package.is_empty() {
        out.paint(DIM, " in ");
        out.name("", package);
    }
}

fn headline(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().take(LONGEST_HEADLINE_BYTES).collect();
    one_line(&words.join(" "), LONGEST_HEADLINE_BYTES)
}

/// One line on a run in progress.
pub fn progress_line(progress: &Progress) -> String {
    let mut parts = vec![words::counted(progress.packages, "package")];
    parts.extend(words::counts(&progress.counts));
    let running: Vec<String> = progress.running.iter().map(|test| one_line(test, 60)).collect();
    parts.extend((!running.is_empty()).then(|| format!("running {}", running.join(", "))));
    parts.join(", ")
}
