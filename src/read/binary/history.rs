//! What has been seen of one test binary so far.

use crate::go::crash;
use crate::go::package_line::is_exit_notice;
use crate::go::stack::is_test_position;
use crate::go::stray::{self, LastLine};
use crate::verdict::stated::LastWord;

/// How the binary tells of its tests.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Verbosity {
    /// It has not yet, so this may be no test binary's text at all.
    #[default]
    NoTests,
    /// Result lines create their tests.
    Quiet,
    /// Tests are announced, so only an open one can have a result.
    Verbose,
}

/// Whether the log has the binary's first lines.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Beginning {
    #[default]
    Present,
    /// Nothing came before in this source, so it may be an excerpt.
    MayBeCut,
    Cut,
}

/// The stacks that have been printed.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Stacks {
    #[default]
    None,
    OfSomeProgram,
    OfTests,
}

/// What was printed since the testing package last spoke.
#[derive(Clone, Copy, Default)]
pub struct SinceMarker {
    /// One of the testing package's own lines.
    pub has_imitation: bool,
    pub has_crash_opening: bool,
}

#[derive(Default)]
pub struct History {
    pub verbosity: Verbosity,
    pub beginning: Beginning,
    pub last_word: LastWord,
    pub since_marker: SinceMarker,
    stacks: Stacks,
    pub has_failed: bool,
    /// A test has gone on whose start is not in the log.
    pub has_orphan: bool,
    /// Its last unindented line was the go command saying how it ended.
    pub has_exit_notice: bool,
    /// From a benchmark's `pkg:` line.
    pub package: Vec<u8>,
    pub stray: StrayText,
}

/// What text without tests gives away.
#[derive(Default)]
pub struct StrayText {
    pub last_line: LastLine,
    pub hints_at_failure: bool,
}

impl History {
    pub fn has_tests(&self) -> bool {
        self.verbosity != Verbosity::NoTests
    }

    pub fn is_verbose(&self) -> bool {
        self.verbosity == Verbosity::Verbose
    }

    pub fn note_test(&mut self) {
        if !self.has_tests() {
            self.verbosity = Verbosity::Quiet;
        }
    }

    pub fn note_unindented(&mut self, body: &[u8]) {
        self.since_marker.has_crash_opening |= crash::opening(body).is_some();
        if crash::is_race_opening(body) {
            self.stacks = Stacks::OfTests;
        } else if crash::is_goroutine_header(body) {
            self.stacks = self.stacks.max(Stacks::OfSomeProgram);
        }
        if self.last_word == LastWord::Pass && crash::overturns_pass(body) {
            self.last_word = LastWord::PassOverturned;
        }
        self.has_exit_notice = is_exit_notice(body);
    }

    pub fn note_indented(&mut self, text: &[u8]) {
        if self.stacks == Stacks::OfSomeProgram && is_test_position(text) {
            self.stacks = Stacks::OfTests;
        }
    }

    /// Takes a line of text that may be no test binary's.
    pub fn note_outside_tests(&mut self, body: &[u8]) {
        self.stray.hints_at_failure |= stray::hints_at_failure(body);
        if let Some(meaning) = stray::as_last_line(body) {
            self.stray.last_line = meaning;
        }
    }

    /// Whether some program has printed a crash with its stack.
    pub fn shows_crash(&self) -> bool {
        self.since_marker.has_crash_opening && self.stacks != Stacks::None
    }

    /// Whether that program was a test binary.
    pub fn has_crashed(&self) -> bool {
        self.stacks == Stacks::OfTests && (self.since_marker.has_crash_opening || !self.has_tests())
    }

    /// Whether the binary has died outside its tests, so that a test that starts now is another binary's.
    pub fn died_outside_tests(&self) -> bool {
        let is_outside_tests = || self.last_word != LastWord::None || !self.has_tests();
        self.last_word == LastWord::PassOverturned
            || (self.since_marker.has_crash_opening && is_outside_tests() && self.has_crashed())
    }
}
