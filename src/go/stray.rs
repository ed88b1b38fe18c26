//! What a line outside any test binary's output may give away: a run that stopped, or a failure in a damaged log.

use super::build;
use super::log_entry::logged;
use crate::scan::fields::{contains, starts_with_any};

/// What it means if nothing follows a line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum LastLine {
    #[default]
    Harmless,
    /// A test binary had started, or the go command was stopped.
    StoppedRun,
    /// The go command gave up before it ran anything.
    GoError,
}

/// `None` if the line only goes on from the one before.
pub fn as_last_line(line: &[u8]) -> Option<LastLine> {
    let line = line.trim_ascii_end();
    if is_stop(line) || is_start(line) || is_cut_short(line) {
        Some(LastLine::StoppedRun)
    } else if line.first().is_none_or(u8::is_ascii_whitespace) || line.starts_with(b"make") {
        None
    } else {
        Some(if is_go_error(line) { LastLine::GoError } else { LastLine::Harmless })
    }
}

/// How shells and make say that a signal ended a command.
fn is_stop(line: &[u8]) -> bool {
    let endings = ["Killed", "Terminated", "Interrupt", "Error 130", "Error 137", "Error 143"];
    matches!(line, b"Killed" | b"Terminated" | b"^C")
        || starts_with_any(line, &["signal: ", "^Csignal: ", "Killed: ", "Terminated: "])
        || (line.starts_with(b"make") && endings.iter().any(|ending| line.ends_with(ending.as_bytes())))
        || (contains(line, b" Killed  ") && contains(line, b"go test"))
}

/// What a binary prints before its first result.
fn is_start(line: &[u8]) -> bool {
    starts_with_any(line, &["-test.shuffle ", "goos: ", "goarch: ", "pkg: ", "cpu: ", "fuzz: elapsed: "])
        || logged(line).is_some_and(|(_, found)| found.file.ends_with(b"_test.go"))
}

/// The first part of one of Go's lines.
fn is_cut_short(line: &[u8]) -> bool {
    let begins = |whole: &&str| line.len() > 4 && whole.as_bytes().starts_with(line);
    matches!(line, b"ok" | b"?" | b"FAI")
        || starts_with_any(line, &["ok  \t", "?   \t", "ok    ", "?     "])
        || ["=== RUN", "--- PASS:", "--- FAIL:", "--- SKIP:"].iter().any(begins)
}

pub fn is_download_notice(line: &[u8]) -> bool {
    starts_with_any(line, &["go: downloading ", "go: finding ", "go: extracting ", "go: found "])
}

fn is_go_error(line: &[u8]) -> bool {
    let remarks = [
        "added ",
        "creating ",
        "downgraded ",
        "no module dependencies",
        "removed ",
        "to add ",
        "upgraded ",
        "warning:",
    ];
    match line.strip_prefix(b"go: ") {
        Some(rest) => !starts_with_any(rest, &remarks) && !contains(rest, b"switching to"),
        None => build::diagnostic(line).is_some_and(|found| found.file.ends_with(b".go") && found.column.is_some()),
    }
}

/// Whether the line was a failure's before something indented or wrapped it.
pub fn hints_at_failure(line: &[u8]) -> bool {
    starts_with_any(line.trim_ascii_start(), &["--- FAIL: Test", "FAIL\t", "FAIL   "])
}
