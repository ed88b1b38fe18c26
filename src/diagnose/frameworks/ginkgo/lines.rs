//! The single lines that give Ginkgo's text its structure. All are without colours.

use crate::diagnose::frameworks::text::count_of;
use crate::report::SpecCounts;
use crate::scan::fields::{contains, find, parse_number, split_digits, starts_with_any};
use crate::scan::{as_text, text};

/// How Ginkgo 2 labels a failure, in a header and before the message.
pub const FAILURE_LABELS: [&str; 5] = ["[FAILED]", "[PANICKED]", "[TIMEDOUT]", "[INTERRUPTED]", "[ABORTED]"];
const BULLET: &[u8] = "•".as_bytes();
const MOST_ATTEMPTS: u32 = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    One,
    Two,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Failed,
    Flaky {
        failures: usize,
    },
    /// Passed, skipped or pending.
    Other,
}

/// The first line of a spec's block.
#[derive(Clone, Copy)]
pub struct Header {
    pub outcome: Outcome,
    pub version: Version,
    pub seconds: Option<f64>,
}

impl Header {
    /// `• [FAILED] [0.001 seconds]`, or Ginkgo 1's `•! Panic in Spec Setup (BeforeEach) [0.001 seconds]`.
    ///
    /// The bullet is not asked for: Windows has `+`, and logs often garble it.
    pub fn parse(line: &[u8]) -> Option<Self> {
        let other = Self { outcome: Outcome::Other, version: Version::Two, seconds: None };
        // An indented one is part of a message, or of another suite's output that a spec has printed.
        let line = Some(line.trim_ascii_end()).filter(|line| line.ends_with(b"]") && !line[0].is_ascii_whitespace())?;
        if line == b"P [PENDING]" || line == b"S [SKIPPED]" || line.ends_with(b" [MEASUREMENT]") {
            return Some(other);
        }
        let timed = line.strip_suffix(b" seconds]")?;
        let bracket = memchr::memrchr(b'[', timed)?;
        let (title, time) = (timed[..bracket].trim_ascii_end(), &timed[bracket + 1..]);
        let seconds = Some(parse_number(time.strip_prefix(b"SLOW TEST:").unwrap_or(time))?);
        let until = |ending: &[u8]| &title[..find(title, ending).unwrap_or(title.len())];
        let ends_with_any = |text: &[u8], ends: &[&str]| ends.iter().any(|end| text.ends_with(end.as_bytes()));
        let (outcome, version) = if ends_with_any(until(b" DURING REPETITION"), &FAILURE_LABELS) {
            (Outcome::Failed, Version::Two)
        } else if ends_with_any(until(b" in S"), &["Failure", "Panic", "Timeout"]) {
            (Outcome::Failed, Version::One)
        } else if let attempts @ 2.. = count_of(" ATTEMPTS TO PASS]", title) {
            (Outcome::Flaky { failures: attempts.min(MOST_ATTEMPTS) as usize - 1 }, Version::Two)
        } else if starts_with_any(title, &["•", "+", "S [SKIPP"]) || title.ends_with(b"] PASSED") {
            (Outcome::Other, Version::Two)
        } else {
            return None;
        };
        Some(Self { outcome, version, seconds })
    }
}

pub fn is_delimiter(line: &[u8]) -> bool {
    line.trim_ascii_end() == [b'-'; 30]
}

/// From `Running Suite: Cart Suite - /src/shop`, or the succinct `[1700000000] Cart Suite - 3/3 specs`.
pub fn suite_description(line: &[u8]) -> Option<String> {
    if let Some(rest) = line.strip_prefix(b"Running Suite: ") {
        let is_folder =
            |at: &usize| matches!(rest[*at..], [b' ', b'-', b' ', b'/', ..] | [b' ', b'-', b' ', _, b':', ..]);
        return Some(text(&rest[..(0..rest.len()).find(is_folder).unwrap_or(rest.len())]));
    }
    let (seed, rest) = split_digits(line.strip_prefix(b"[")?);
    let rest = rest.strip_prefix(b"] ").filter(|_| !seed.is_empty())?;
    let counted = &rest[..find(rest, b" specs")?];
    Some(as_text(counted).rsplit_once(" - ")?.0.into())
}

/// If the line shows that all earlier output is over and done with, what follows on it.
///
/// A spec with nothing to report prints one character and no newline, so the next one's output may be on its line.
pub fn after_progress(line: &[u8]) -> Option<&[u8]> {
    if starts_with_any(line, &["Will run ", "Running in parallel across "]) || line.ends_with(BULLET) {
        return Some(b"");
    }
    let (mut rest, mut after_bullet) = (line, None);
    loop {
        match (rest, rest.strip_prefix(BULLET)) {
            (_, Some(more)) => (rest, after_bullet) = (more, Some(more)),
            ([b'S' | b'P' | b'+', more @ ..], _) => rest = more,
            ([], _) if !line.is_empty() => return Some(b""),
            _ => return after_bullet,
        }
    }
}

/// The number in `Summarizing 6 Failures:`.
pub fn summary_length(line: &[u8]) -> Option<usize> {
    Some(count_of(" Failure", line.strip_prefix(b"Summarizing ")?) as usize).filter(|&length| length > 0)
}

/// The spec's name in `[FAIL] Cart [It] adds them up`.
pub fn summary_entry(line: &str) -> Option<(Version, &str)> {
    match line.trim_ascii().split_once(' ')? {
        ("[Fail]" | "[Panic!]" | "[Timeout...]", name) => Some((Version::One, name)),
        ("[FAIL]" | "[PANICKED!]" | "[TIMEDOUT]" | "[INTERRUPTED]" | "[ABORTED]", name) => Some((Version::Two, name)),
        _ => None,
    }
}

/// `Ran 8 of 10 Specs in 0.039 seconds`
pub fn is_total(line: &[u8]) -> bool {
    line.starts_with(b"Ran ") && contains(line, b" Specs in ")
}

pub enum Ending {
    Passed(Option<SpecCounts>),
    /// With Ginkgo's own reason, if it has one.
    Failed(SpecCounts, String),
}

/// `FAIL! - Interrupted by User -- 2 Passed | 6 Failed | 1 Pending | 1 Skipped`
pub fn ending(line: &[u8]) -> Option<Ending> {
    let counts = || SpecCounts {
        passed: count_of(" Passed", line),
        failed: count_of(" Failed", line),
        skipped: count_of(" Skipped", line),
        pending: count_of(" Pending", line),
    };
    match line.first()? {
        b'S' if line.starts_with(b"SUCCESS! -") => Some(Ending::Passed(Some(counts()))),
        b'F' if line.starts_with(b"FAIL! -") => {
            let reason = &line[..find(line, b" -- ").unwrap_or(line.len())];
            Some(Ending::Failed(counts(), text(reason.strip_prefix(b"FAIL! - ").unwrap_or_default())))
        }
        // The succinct form has no counts, and stands at the end of the line of bullets.
        _ => {
            let before = memchr::memchr_iter(b'!', line).find_map(|at| line[..at].strip_suffix(b" SUCCESS"))?;
            let is_progress = after_progress(before).is_some() || suite_description(before).is_some();
            (before.is_empty() || is_progress).then_some(Ending::Passed(None))
        }
    }
}

/// `Timeline >>`, `<< Timeline`, and the marks of `--github-output`.
pub fn is_section_mark(line: &str) -> bool {
    line.starts_with("<< ") || line.ends_with(" >>") || line.starts_with("::group::") || line == "::endgroup::"
}
