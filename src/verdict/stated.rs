//! What text states about a package, as JSON does with its last event. With `None`, the package never ends.

use super::Status;
use crate::go::package_line::PackageOutcome;
use crate::go::stray::LastLine;

/// The last thing that a test binary said about its whole run.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum LastWord {
    #[default]
    None,
    Pass,
    /// `PASS`, and then a race or a leak.
    PassOverturned,
    Fail,
}

/// What one test binary's text has shown.
pub struct BinaryEvidence {
    pub has_tests: bool,
    pub has_failed: bool,
    pub has_crashed: bool,
    pub last_word: LastWord,
    /// The go command has said how it ended, as it does only for a failure.
    pub has_exit_notice: bool,
    /// A test that never ended has printed the testing package's lines, and so may have printed any that followed.
    pub is_imitating: bool,
    /// Tests are open in a log that has lost lines, so a call of `Exit(0)` is not the only way to explain them.
    pub may_lack_results: bool,
    /// Where there are no tests: what the last line means if nothing follows it.
    pub last_line: LastLine,
    /// Where there are no tests: a line was a failure's before something indented it.
    pub hints_at_failure: bool,
}

/// What the source around it has shown.
#[derive(Clone, Copy, Default)]
pub struct SourceEvidence {
    /// The go command is speaking, so each package ends in a line with its name.
    pub has_package_lines: bool,
    /// Something in it is red already.
    pub is_red: bool,
    /// A package's JSON events have begun and not ended.
    pub has_open_package: bool,
    pub has_build_error: bool,
    /// The current step has had a package.
    pub step_has_results: bool,
}

/// What ends text that has no package line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boundary {
    /// More of Go's output.
    Output,
    Step,
    Log,
}

/// Whether the text above a package line is that package's output.
pub fn is_output_of(outcome: PackageOutcome, binary: &BinaryEvidence, has_build_output: bool) -> bool {
    let has_last_word = binary.last_word != LastWord::None;
    match outcome {
        PackageOutcome::Failed => true,
        // A passing binary always says PASS, and go shows its output whole or not at all.
        PackageOutcome::Passed => has_last_word || (binary.has_tests && !binary.has_failed && !binary.has_crashed),
        // With no build output to blame, the text above is the only reason there is.
        _ => outcome.never_built() && !has_build_output && !binary.has_tests && !has_last_word,
    }
}

pub fn by_package_line(outcome: PackageOutcome, binary: &BinaryEvidence) -> Option<Status> {
    match outcome {
        PackageOutcome::Passed | PackageOutcome::CoverageOnly => {
            (!binary.is_imitating && !binary.may_lack_results).then_some(Status::Pass)
        }
        PackageOutcome::NoTestFiles => Some(Status::Skip),
        PackageOutcome::Failed | PackageOutcome::BuildFailed | PackageOutcome::SetupFailed => Some(Status::Fail),
    }
}

/// Whether text with no package line is a package at all, and not the job's own output.
pub fn is_package(binary: &BinaryEvidence, source: &SourceEvidence, boundary: Boundary) -> bool {
    match binary.last_word {
        _ if binary.has_tests || binary.has_crashed => true,
        // The go command's last line. It matters only if what failed is not in the log.
        LastWord::Fail => !(source.is_red || (source.has_package_lines && source.has_build_error)),
        LastWord::Pass | LastWord::PassOverturned => !source.has_package_lines,
        LastWord::None if source.is_red || source.has_open_package => false,
        LastWord::None => {
            let has_stopped = boundary != Boundary::Output && binary.last_line == LastLine::StoppedRun;
            binary.hints_at_failure || (has_stopped && source.step_has_results)
        }
    }
}

/// For a test binary that ran by itself, or whose package line is lost.
pub fn by_last_word(binary: &BinaryEvidence, source: &SourceEvidence) -> Option<Status> {
    match binary.last_word {
        LastWord::None => None,
        LastWord::Fail | LastWord::PassOverturned => Some(Status::Fail),
        LastWord::Pass if binary.has_failed || binary.has_exit_notice => Some(Status::Fail),
        // The go command would have gone on to say `ok`.
        LastWord::Pass if source.has_package_lines || binary.has_crashed => None,
        LastWord::Pass => Some(Status::Pass),
    }
}
