//! What a line outside any test binary's output may give away: a run that stopped, or a failure in a damaged log.

use super::build;
use super::log_entry::logged;
use super::position::Located;
use crate::scan::fields::{contains, split_word, starts_with_any};

/// What it means if nothing follows a line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum LastLine {
    #[default]
    Harmless,
    /// A test binary had started, or the go command was stopped.
    StoppedRun,
}

/// `None` if the line only goes on from the one before.
pub fn as_last_line(line: &[u8]) -> Option<LastLine> {
    let line = line.trim_ascii_end();
    if is_stop(line) || is_start(line) || is_cut_short(line) {
        Some(LastLine::StoppedRun)
    } else if line.first().is_none_or(u8::is_ascii_whitespace)
        || starts_with_any(line, &["make", "goarch: ", "pkg: ", "cpu: "])
    {
        None
    } else {
        Some(LastLine::Harmless)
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
    starts_with_any(line, &["-test.shuffle ", "goos: ", "fuzz: elapsed: "])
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

/// Whether the line is an error or the usage text of the go command, and not one of its notices.
pub fn is_go_error(line: &[u8]) -> bool {
    const NOTICES: &str = "accepting added converting copying downgraded downloading dropping extracting finding found \
        ignoring not removed switching to toolchain trying unlinkat upgraded using version warning: writing";
    const WITHOUT_PREFIX: [&str; 8] = [
        "usage: go ",
        "go test: ",
        "no Go files in ",
        "no required module provides package ",
        "can't load package: ",
        "malformed import path ",
        "found packages ",
        "pattern ./",
    ];
    const OF_A_FILE: [&str; 4] =
        ["no required module provides", "cannot find package", "missing go.sum entry", "is not in "];
    let Some(rest) = line.strip_prefix(b"go: ") else {
        let is_about_import = |found: Located| OF_A_FILE.iter().any(|phrase| contains(found.text, phrase.as_bytes()));
        return starts_with_any(line, &WITHOUT_PREFIX)
            || line.ends_with(b" go: command not found")
            || line.ends_with(b": go: not found")
            || build::diagnostic(line).is_some_and(|found| found.file.ends_with(b".go") && is_about_import(found));
    };
    let (first, more) = split_word(rest);
    // A job may print `go: 1.24` or `go: /usr/bin/go` among its settings.
    let is_setting = more.is_empty()
        || first == b"go"
        || matches!(first, [b'0'..=b'9' | b'[', ..])
        || (first.starts_with(b"/") && !contains(rest, b":"));
    let is_notice = NOTICES.split(' ').any(|notice| notice.as_bytes() == first)
        || starts_with_any(
            rest,
            &[
                "creating new ",
                "no module dependencies",
                "no dependencies",
                "failed to trim cache",
                "failed to remove work",
            ],
        )
        || ["switching to", " is deprecated", " is a no-op", ": retracted by "]
            .iter()
            .any(|phrase| contains(rest, phrase.as_bytes()));
    !is_setting && !is_notice
}

/// Whether the line was a failure's before something indented or wrapped it.
pub fn hints_at_failure(line: &[u8]) -> bool {
    starts_with_any(line.trim_ascii_start(), &["--- FAIL: Test", "FAIL\t", "FAIL   "])
}
