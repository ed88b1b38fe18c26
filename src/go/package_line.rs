//! The lines that end a package: the binary's bare `PASS` or `FAIL`, and the go command's line with its name.

use crate::scan::fields::{contains, find, next_field, parse_integer, parse_number, starts_with_any};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PackageOutcome {
    Passed,
    Failed,
    BuildFailed,
    SetupFailed,
    NoTestFiles,
    /// No test files, under `-cover`.
    CoverageOnly,
}

impl PackageOutcome {
    pub fn is_failure(self) -> bool {
        self == Self::Failed || self.never_built()
    }

    /// Whether a test binary ran, and so printed what stands above the line.
    pub fn ran(self) -> bool {
        matches!(self, Self::Passed | Self::Failed)
    }

    pub fn never_built(self) -> bool {
        matches!(self, Self::BuildFailed | Self::SetupFailed)
    }
}

/// `ok  \texample.com/cart\t0.01s`, and its kin that start with `FAIL` or `?`.
#[derive(Clone, Copy, Debug)]
pub struct PackageLine<'a> {
    pub outcome: PackageOutcome,
    pub package: &'a [u8],
    pub seconds: Option<f64>,
    /// What follows the package's name.
    pub details: &'a [u8],
}

impl<'a> PackageLine<'a> {
    /// Reads a line that has no line end. Its tabs may have become spaces.
    pub fn parse(line: &'a [u8]) -> Option<Self> {
        match line {
            [b'o', b'k', b' ' | b'\t', rest @ ..] => Self::passed(rest),
            [b'F', b'A', b'I', b'L', gap @ (b' ' | b'\t'), rest @ ..] => Self::failed(rest, *gap == b'\t'),
            [b'?', b' ' | b'\t', rest @ ..] => {
                Self::new(PackageOutcome::NoTestFiles, rest).filter(|parsed| parsed.details == b"[no test files]")
            }
            [.., b't', b's' | b']'] => Self::coverage_only(line),
            _ => None,
        }
    }

    /// Finds a `FAIL` line that follows output with no newline, and where it starts.
    pub fn parse_glued(line: &'a [u8]) -> Option<(usize, Self)> {
        let [.., b'0'..=b'9', b's'] = line else { return None };
        let at = find(line, b"FAIL\t").filter(|&at| !line[..at].trim_ascii().is_empty())?;
        Self::parse(&line[at..]).map(|parsed| (at, parsed))
    }

    pub fn cached(&self) -> bool {
        self.details.starts_with(b"(cached)")
    }

    pub fn has_no_tests(&self) -> bool {
        matches!(self.outcome, PackageOutcome::NoTestFiles | PackageOutcome::CoverageOnly)
            || self.details.ends_with(b"[no tests to run]")
    }

    pub fn coverage(&self) -> Option<f64> {
        coverage(&self.details[find(self.details, b"coverage: ")?..])
    }

    fn new(outcome: PackageOutcome, rest: &'a [u8]) -> Option<Self> {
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
        let is_named = |parsed: &Self| rest.contains(&b'\t') || parse_integer(parsed.package).is_none();
        Self::new(PackageOutcome::Passed, rest)
            .filter(|parsed| parsed.seconds.is_some() || parsed.cached())
            .filter(is_named)
    }

    fn failed(rest: &'a [u8], after_tab: bool) -> Option<Self> {
        let parsed = Self::new(PackageOutcome::Failed, rest)?;
        match parsed.details {
            b"[build failed]" => Some(Self { outcome: PackageOutcome::BuildFailed, ..parsed }),
            b"[setup failed]" => Some(Self { outcome: PackageOutcome::SetupFailed, ..parsed }),
            _ if parsed.seconds.is_some() => Some(parsed),
            // A log cut inside this line is still red.
            [] | [b'[' | b'0'..=b'9', ..] if after_tab => Some(parsed),
            _ => None,
        }
    }

    fn coverage_only(line: &'a [u8]) -> Option<Self> {
        let parsed = Self::new(PackageOutcome::CoverageOnly, line).filter(|_| line[0].is_ascii_whitespace())?;
        let is_coverage = coverage(parsed.details).is_some() || parsed.details == b"coverage: [no statements]";
        (is_coverage && !parsed.package.ends_with(b":")).then_some(parsed)
    }
}

/// The test binary's own last word: a bare `PASS` or `FAIL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryResult {
    Pass,
    Fail,
}

pub fn binary_result(line: &[u8]) -> Option<BinaryResult> {
    match line.trim_ascii_end() {
        b"PASS" => Some(BinaryResult::Pass),
        b"FAIL" => Some(BinaryResult::Fail),
        _ => None,
    }
}

/// The percentage in `coverage: 50.0% of statements`.
pub fn coverage(line: &[u8]) -> Option<f64> {
    let (percent, rest) = next_field(line.strip_prefix(b"coverage: ")?);
    parse_number(percent.strip_suffix(b"%").filter(|_| rest.starts_with(b"of statements"))?)
}

/// Whether the line is the go command saying how a binary ended.
pub fn is_exit_notice(line: &[u8]) -> bool {
    starts_with_any(line, &["exit status ", "signal: ", "*** Test ", "test2json: "])
}

/// The go command's words for a binary that a signal ended. They may follow unfinished output.
pub fn killed_notice(line: &[u8]) -> Option<&[u8]> {
    let notice = &line[find(line, b"*** Test killed").or_else(|| find(line, b"signal: "))?..];
    (notice[0] == b'*' || (notice.len() < 48 && !contains(&notice[8..], b":"))).then_some(notice)
}

/// What a line of a package's own output says about the package.
#[derive(Clone, Copy, Debug)]
pub enum PackageFact<'a> {
    Line(PackageLine<'a>),
    BinaryResult(BinaryResult),
    /// Percent of statements.
    Coverage(f64),
    ShuffleSeed(&'a [u8]),
    NoTestsToRun,
}

impl<'a> PackageFact<'a> {
    pub fn parse(line: &'a [u8]) -> Option<Self> {
        (PackageLine::parse(line).map(Self::Line))
            .or_else(|| binary_result(line).map(Self::BinaryResult))
            .or_else(|| coverage(line).map(Self::Coverage))
            .or_else(|| line.strip_prefix(b"-test.shuffle ").map(|seed| Self::ShuffleSeed(seed.trim_ascii())))
            .or_else(|| (line == b"testing: warning: no tests to run").then_some(Self::NoTestsToRun))
    }
}

/// Whether `TestMain` printed something after the tests, which may be a failure that only the whole run causes.
pub fn has_output_after_fail(output: &str) -> bool {
    let mut is_after = false;
    output.lines().any(|line| {
        let is_gos = line.is_empty() || line == "exit status 1" || line.starts_with("coverage: ");
        let was_after = is_after && !line.starts_with("FAIL\t");
        is_after = was_after || line == "FAIL";
        was_after && !is_gos && line != "FAIL"
    })
}

/// Whether a failed binary's last output is no more than Go itself prints. Its `FAIL` may be glued to other output.
pub fn is_usual_ending(output: &str) -> bool {
    let ends_ginkgo_suite = output.trim_end().rsplit('\n').next().is_some_and(|last| last.starts_with("FAIL! -- "));
    ends_ginkgo_suite
        || matches!(output.trim(), "" | "exit status 1")
        || output.ends_with("FAIL")
        || output.contains(" data race(s)")
}
