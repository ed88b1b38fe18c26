//! What has been seen of one test binary so far.

use crate::event::Action;
use crate::line::text::contains;
use crate::line::trace::{self, Trace};
use crate::line::{crash, verdict};
use crate::scan::assign;

const LONGEST_TRACE_BYTES: usize = 1000;

#[derive(Default)]
pub struct Facts {
    pub has_tests: bool,
    /// Tests are announced, so only an open one can have a result.
    pub verbose: bool,
    /// Nothing came before in this source, so the block's beginning may be missing.
    pub may_lack_start: bool,
    /// The beginning is known to be missing.
    pub lacks_start: bool,
    pub failed: bool,
    pub bare: Option<Action>,
    /// The running test has printed one of the testing package's lines.
    pub imitated: bool,
    pub crash_opened: bool,
    has_stack: bool,
    has_test_frames: bool,
    /// A race or a leak was reported after its `PASS`.
    pub pass_overturned: bool,
    /// The go command has said how the binary ended.
    pub ended: bool,
    /// From a benchmark's `pkg:` line.
    pub package: Vec<u8>,
    /// While there are no tests: what the last line would mean if nothing followed, and that line.
    pub trace: Trace,
    pub trace_line: Vec<u8>,
    pub hints_at_failure: bool,
}

impl Facts {
    /// For a package whose tests are known to be announced.
    pub fn verbose(lacks_start: bool) -> Self {
        Self { has_tests: true, verbose: true, lacks_start, ..Self::default() }
    }

    pub fn note_unindented(&mut self, body: &[u8]) {
        self.crash_opened |= crash::opening(body).is_some();
        self.has_stack |= crash::is_goroutine_header(body) || crash::is_race_opening(body);
        self.has_test_frames |= crash::is_race_opening(body);
        self.pass_overturned |= self.bare == Some(Action::Pass) && crash::overturns_pass(body);
        self.ended = verdict::is_ending(body);
    }

    #[inline]
    pub fn note_indented(&mut self, text: &[u8]) {
        if self.has_stack && !self.has_test_frames {
            self.has_test_frames = contains(text, b"_test.go:") || contains(text, b"testing/testing.go:");
        }
    }

    /// Takes a line of text that may be no test binary's.
    #[inline(never)]
    pub fn note_outside_tests(&mut self, body: &[u8]) {
        self.hints_at_failure |= trace::hints_at_failure(body);
        if let Some(trace) = trace::of_line(body) {
            self.trace = trace;
            assign(&mut self.trace_line, if body.len() < LONGEST_TRACE_BYTES { body } else { b"" });
        }
    }

    /// Whether some program has printed a crash with its stack.
    pub fn shows_crash(&self) -> bool {
        self.crash_opened && self.has_stack
    }

    /// Whether that program was a test binary.
    pub fn has_crashed(&self) -> bool {
        self.has_stack && self.has_test_frames && (self.crash_opened || !self.has_tests)
    }

    /// Whether the binary has died outside its tests, so that a test that starts now is another binary's.
    #[inline]
    pub fn died_outside_tests(&self) -> bool {
        self.pass_overturned || (self.crash_opened && (self.bare.is_some() || !self.has_tests) && self.has_crashed())
    }
}
