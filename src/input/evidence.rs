//! How surely a line is Go's own. A prefix counts as a wrapper only when such a line stands behind it.

use crate::ansi::without_codes;
use crate::go::marker::{Marker, MarkerKind};
use crate::go::package_line::{PackageLine, PackageOutcome, binary_result};
use crate::go::{build, crash, looks_like_event, mark};
use crate::scan::fields::starts_with_any;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    None,
    /// Go prints such lines, but so do other programs.
    Faint,
    /// Go's, behind a prefix that is in no table, and that a test may have printed.
    Prefixed,
    /// Go's, but indented, so it cannot show where the left margin is.
    Indented,
    Strong,
}

pub fn weigh(line: &[u8]) -> Evidence {
    let mut scratch = Vec::new();
    let line = without_codes(line.trim_ascii_end(), &mut scratch);
    let line = line.strip_prefix(&[mark::FRAME]).unwrap_or(line);
    if let Some(marker) = Marker::parse(line) {
        return match (marker.indent, marker.kind) {
            (0, _) => Evidence::Strong,
            (indent, MarkerKind::Result(_)) if indent % 4 == 0 && marker.name().contains(&b'/') => Evidence::Indented,
            _ => Evidence::None,
        };
    }
    match PackageLine::parse(line) {
        Some(verdict) if verdict.outcome == PackageOutcome::CoverageOnly => Evidence::Indented,
        Some(_) => Evidence::Strong,
        None if looks_like_event(line) => Evidence::Strong,
        None if is_faint(line) => Evidence::Faint,
        None => Evidence::None,
    }
}

fn is_faint(line: &[u8]) -> bool {
    binary_result(line).is_some()
        || crash::is_goroutine_header(line)
        || starts_with_any(line, &["go: ", "goos: "])
        || build::diagnostic(line).is_some_and(|diagnostic| diagnostic.column.is_some())
}

/// Whether the line ends what a test binary has printed before it, where tests are not announced.
pub fn follows_test_output(line: &[u8]) -> bool {
    let mut scratch = Vec::new();
    let line = without_codes(line.trim_ascii_end(), &mut scratch);
    binary_result(line).is_some()
        || Marker::parse(line).is_some_and(|marker| marker.indent == 0 && matches!(marker.kind, MarkerKind::Result(_)))
        || PackageLine::parse(line).is_some_and(|parsed| parsed.outcome == PackageOutcome::Failed)
}

/// Whether the line is a bare `PASS` or `FAIL`, or a package line.
pub fn ends_run(line: &[u8]) -> bool {
    let mut scratch = Vec::new();
    let line = without_codes(line.trim_ascii_end(), &mut scratch);
    binary_result(line).is_some() || PackageLine::parse(line).is_some()
}

/// Whether the line shows that what came before it was not printed by the test binary whose lines come next.
pub fn starts_another_command(line: &[u8]) -> bool {
    starts_with_any(
        line,
        &["##[section]", "##[group]Run ", "+ go ", "$ go ", "go test ", "testing: warning: no tests", "goos: "],
    )
}
