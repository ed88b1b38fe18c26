//! The lines that end a package: the binary's bare `PASS` or `FAIL`, and the go command's line with its name.

use super::text::{contains, find, next_field, parse_integer, parse_number, starts_with_any};
use crate::event::Action;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Passed,
    Failed,
    BuildFailed,
    SetupFailed,
    NoTestFiles,
    /// No test files, under `-cover`.
    CoverageOnly,
}

impl Outcome {
    pub fn action(self) -> Action {
        match self {
            Self::Passed | Self::CoverageOnly => Action::Pass,
            Self::NoTestFiles => Action::Skip,
            Self::Failed | Self::BuildFailed | Self::SetupFailed => Action::Fail,
        }
    }

    /// Whether a test binary ran, and so printed what stands above the line.
    pub fn ran(self) -> bool {
        matches!(self, Self::Passed | Self::Failed)
    }

    pub fn never_built(self) -> bool {
        matches!(self, Self::BuildFailed | Self::SetupFailed)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Verdict<'a> {
    pub outcome: Outcome,
    pub package: &'a [u8],
    pub seconds: Option<f64>,
    /// What follows the package's name.
    pub details: &'a [u8],
}

impl<'a> Verdict<'a> {
    /// Reads a line that has no line end. Its tabs may have become spaces.
    #[inline]
    pub fn parse(line: &'a [u8]) -> Option<Self> {
        match line {
            [b'o', b'k', b' ' | b'\t', rest @ ..] => Self::passed(rest),
            [b'F', b'A', b'I', b'L', gap @ (b' ' | b'\t'), rest @ ..] => Self::failed(rest, *gap == b'\t'),
            [b'?', b' ' | b'\t', rest @ ..] => {
                Self::new(Outcome::NoTestFiles, rest).filter(|verdict| verdict.details == b"[no test files]")
            }
            [.., b't', b's' | b']'] => Self::coverage_only(line),
            _ => None,
        }
    }

    /// Finds a `FAIL` line that follows output with no newline, and where it starts.
    pub fn parse_glued(line: &'a [u8]) -> Option<(usize, Self)> {
        let [.., b'0'..=b'9', b's'] = line else { return None };
        let at = find(line, b"FAIL\t").filter(|&at| !line[..at].trim_ascii().is_empty())?;
        Self::parse(&line[at..]).map(|verdict| (at, verdict))
    }

    pub fn cached(&self) -> bool {
        self.details.starts_with(b"(cached)")
    }

    pub fn has_no_tests(&self) -> bool {
        matches!(self.outcome, Outcome::NoTestFiles | Outcome::CoverageOnly)
            || self.details.ends_with(b"[no tests to run]")
    }

    pub fn coverage(&self) -> Option<f64> {
        coverage(&self.details[find(self.details, b"coverage: ")?..])
    }

    fn new(outcome: Outcome, rest: &'a [u8]) -> Option<Self> {
        let rest = rest.trim_ascii();
        // Only a tab can end a name that holds spaces, as outside a module.
        let (package, details) = match memchr::memchr(b'\t', rest) {
            Some(tab) if rest.starts_with(b"_") => (&rest[..tab], rest[tab..].trim_ascii_start()),
            _ => next_field(rest),
        };
        let seconds = next_field(details).0.strip_suffix(b"s").and_then(parse_number);
        (!package.is_empty()).then_some(Self { outcome, package, seconds, details })
    }

    fn passed(rest: &'a [u8]) -> Option<Self> {
        // "ok 12 0.5s" is some other tool counting.
        let is_named = |verdict: &Self| rest.contains(&b'\t') || parse_integer(verdict.package).is_none();
        Self::new(Outcome::Passed, rest)
            .filter(|verdict| verdict.seconds.is_some() || verdict.cached())
            .filter(is_named)
    }

    fn failed(rest: &'a [u8], after_tab: bool) -> Option<Self> {
        let verdict = Self::new(Outcome::Failed, rest)?;
        match verdict.details {
            b"[build failed]" => Some(Self { outcome: Outcome::BuildFailed, ..verdict }),
            b"[setup failed]" => Some(Self { outcome: Outcome::SetupFailed, ..verdict }),
            _ if verdict.seconds.is_some() => Some(verdict),
            // A log cut inside this line is still red.
            [] | [b'[' | b'0'..=b'9', ..] if after_tab => Some(verdict),
            _ => None,
        }
    }

    fn coverage_only(line: &'a [u8]) -> Option<Self> {
        let verdict = Self::new(Outcome::CoverageOnly, line).filter(|_| line[0].is_ascii_whitespace())?;
        let is_coverage = coverage(verdict.details).is_some() || verdict.details == b"coverage: [no statements]";
        (is_coverage && !verdict.package.ends_with(b":")).then_some(verdict)
    }
}

/// The test binary's own last word.
#[inline]
pub fn bare_verdict(line: &[u8]) -> Option<Action> {
    match line.trim_ascii_end() {
        b"PASS" => Some(Action::Pass),
        b"FAIL" => Some(Action::Fail),
        _ => None,
    }
}

/// The percentage in `coverage: 50.0% of statements`.
pub fn coverage(line: &[u8]) -> Option<f64> {
    let (percent, rest) = next_field(line.strip_prefix(b"coverage: ")?);
    parse_number(percent.strip_suffix(b"%").filter(|_| rest.starts_with(b"of statements"))?)
}

/// Whether the line is the go command saying how a binary ended.
pub fn is_ending(line: &[u8]) -> bool {
    starts_with_any(line, &["exit status ", "signal: ", "*** Test ", "test2json: "])
}

/// The go command's words for a binary that a signal ended. They may follow unfinished output.
pub fn killed_notice(line: &[u8]) -> Option<&[u8]> {
    let notice = &line[find(line, b"*** Test killed").or_else(|| find(line, b"signal: "))?..];
    (notice[0] == b'*' || (notice.len() < 48 && !contains(&notice[8..], b":"))).then_some(notice)
}

/// What a line of Bazel's says about a test target, which is the only package name that it gives.
pub enum BazelLine<'a> {
    Starts(&'a [u8]),
    Ends,
    /// The target failed, or else it never finished.
    Red {
        target: &'a [u8],
        failed: bool,
    },
}

pub fn bazel(line: &[u8]) -> Option<BazelLine<'_>> {
    match line.first()? {
        b'E' => line.strip_prefix(b"Executing tests from ").map(BazelLine::Starts),
        b'=' if line.len() == 80 && line.iter().all(|&byte| byte == b'=') => Some(BazelLine::Ends),
        b'=' => {
            let target = next_field(line.strip_prefix(b"==================== Test output for ")?).0;
            Some(BazelLine::Starts(target.strip_suffix(b":").unwrap_or(target)))
        }
        b'/' if line.starts_with(b"//") => {
            let (target, status) = next_field(line);
            let failed = starts_with_any(status, &["FAILED", "TIMEOUT"]);
            (failed || starts_with_any(status, &["NO STATUS", "INCOMPLETE"]))
                .then_some(BazelLine::Red { target, failed })
        }
        _ => None,
    }
}
