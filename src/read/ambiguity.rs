//! Tests print other test runs. When a line may be such an imitation, the lines after it decide.
//!
//! A test of a test tool, or one that runs itself in a subprocess, prints lines that look just like Go's:
//!
//! ```text
//! === RUN   TestOuter
//! === RUN   TestInner              <- Go starts no top-level test while another runs. Is this real?
//! --- FAIL: TestInner (0.00s)
//! FAIL    example.com/inner  0.1s
//! --- PASS: TestOuter (0.10s)      <- TestOuter speaks again, so all of that was its output.
//! ```
//!
//! Believing those lines would be a false red. But the same opening is real when a binary was killed and the next one
//! began, and calling that output would lose a failure:
//!
//! ```text
//! === RUN   TestOuter
//! === RUN   TestNext               <- Real: TestOuter never speaks again.
//! --- FAIL: TestNext (0.00s)
//! ```
//!
//! So such a line raises a [`Question`], and `lookahead` holds it and what follows until an [`Ambiguity`] has an
//! [`Answer`]. With no answer by the end of the step, of the log, or of 4 MiB, the line means what it says.
//! `docs/reading-logs.md` lists the cases that cannot be told apart.

use super::open_tests::NamedOpenTests;
use super::text_line::Shape;
use crate::go::event::Action;
use crate::go::marker::{Marker, MarkerKind};
use crate::go::name;
use crate::go::package_line::{BinaryResult, PackageOutcome};

/// Whether to take a line at its word even though a test may have printed it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    Ask,
    Believe,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// A top-level test starts, or a package ends, while a test runs. It was printed if that test speaks again.
    NestedRun,
    /// A package fails while a test runs that has imitated nothing, just as when a test calls `os.Exit`. It is the same
    /// question, but a whole package after it shows that the go command went on.
    AbruptFailure,
    /// Without `-v`, a test fails. It was printed if the binary goes on to pass:
    ///
    /// ```text
    /// --- FAIL: TestInner (0.00s)
    /// PASS
    /// ok      example.com/outer  0.1s
    /// ```
    LoneFailure,
    /// A JSON event stands among text. It was printed if text, and not an event, ends the package.
    JsonEvent,
}

#[derive(Clone, Copy)]
pub enum Answer {
    /// The first line means what it says.
    Real,
    /// So many lines, from the first, are a test's output.
    Printed(usize),
}

/// One of the held lines.
pub struct HeldLine<'a> {
    /// 0 for the line that raised the question.
    pub index: usize,
    pub shape: Shape<'a>,
    /// It is the last event of a JSON package.
    pub ends_json_package: bool,
}

/// An open question, with what the held lines have shown.
pub enum Ambiguity {
    Nested(Nested),
    LoneFailure,
    /// The binary has said `PASS` after it.
    LoneFailureThenPass,
    JsonEvent,
}

/// The *outer* tests were open when the question arose. The *inner* ones were started by held lines.
pub struct Nested {
    question: Question,
    inner: NamedOpenTests,
    has_started_inner: bool,
    /// The held lines have ended a run of their own.
    has_ended_inner: bool,
    failures: Failures,
    /// The first held line about an outer test, if inner tests were still open or unexplained then.
    outer_spoke_at: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Failures {
    None,
    /// If these are called output, nothing would be left to explain a red package.
    OnlyInner,
    Outer,
}

impl Ambiguity {
    pub fn new(question: Question, outer_has_failed: bool) -> Self {
        match question {
            Question::LoneFailure => Self::LoneFailure,
            Question::JsonEvent => Self::JsonEvent,
            Question::NestedRun | Question::AbruptFailure => Self::Nested(Nested {
                question,
                inner: NamedOpenTests::default(),
                has_started_inner: false,
                has_ended_inner: false,
                failures: if outer_has_failed { Failures::Outer } else { Failures::None },
                outer_spoke_at: None,
            }),
        }
    }

    /// Takes the next held line. `is_outer` tells whether a name is that of an outer test.
    pub fn consider(&mut self, line: &HeldLine, is_outer: &dyn Fn(&[u8]) -> bool) -> Option<Answer> {
        let outcome = if let Shape::PackageLine(parsed) = line.shape { Some(parsed.outcome) } else { None };
        match (&mut *self, line.shape) {
            (Self::JsonEvent, _) if line.ends_json_package => Some(Answer::Real),
            (_, Shape::Other) => None,
            (Self::JsonEvent, _) => match outcome {
                // Had a passing binary's output been shown, its PASS would have come first.
                Some(PackageOutcome::Passed) => Some(Answer::Real),
                Some(PackageOutcome::Failed) | None => Some(Answer::Printed(line.index)),
                Some(_) => None,
            },
            (Self::Nested(nested), Shape::Marker(marker)) => nested.marker(line.index, &marker, is_outer),
            (Self::Nested(nested), Shape::BinaryResult(result)) => {
                nested.run_ended(result == BinaryResult::Fail, false)
            }
            (Self::Nested(nested), Shape::PackageLine(parsed)) => nested.run_ended(parsed.outcome.is_failure(), true),
            (_, Shape::Marker(_)) => None,
            (_, Shape::BinaryResult(BinaryResult::Pass)) => {
                *self = Self::LoneFailureThenPass;
                None
            }
            (Self::LoneFailureThenPass, _) if outcome == Some(PackageOutcome::Passed) => Some(Answer::Printed(1)),
            _ => Some(Answer::Real),
        }
    }
}

impl Nested {
    fn marker(&mut self, index: usize, marker: &Marker, is_outer: &dyn Fn(&[u8]) -> bool) -> Option<Answer> {
        let (test, is_failure) = (marker.name(), marker.kind == MarkerKind::Result(Action::Fail));
        let root = name::root(test);
        let outer_has_spoken = self.outer_spoke_at.is_some();
        if marker.indent > 0 {
            return None;
        }
        if marker.kind == MarkerKind::Update(Action::Run) && root == test {
            if !outer_has_spoken {
                self.inner.start(test);
                self.has_started_inner = true;
            }
            return None;
        }
        if self.inner.contains(root) {
            if !matches!(marker.kind, MarkerKind::Result(_)) || root != test {
                return None;
            }
            self.inner.end(test);
            if is_failure {
                self.failures = self.failures.max(Failures::OnlyInner);
            }
            // A printed run is over before its printer speaks again. Early Go ran parallel tests with no PAUSE:
            //
            //     === RUN   TestA
            //     === RUN   TestB
            //     --- PASS: TestA (0.00s)
            //     --- PASS: TestB (0.00s)
            return outer_has_spoken.then_some(Answer::Real);
        }
        if is_failure && (outer_has_spoken || is_outer(root)) {
            self.failures = Failures::Outer;
        }
        if outer_has_spoken || !is_outer(root) {
            return None;
        }
        if self.inner.is_empty() && (self.has_ended_inner || self.failures != Failures::OnlyInner) {
            return Some(Answer::Printed(index));
        }
        if !self.has_ended_inner {
            self.outer_spoke_at = Some(index);
        }
        None
    }

    fn run_ended(&mut self, has_failed: bool, is_package_line: bool) -> Option<Answer> {
        if let Some(index) = self.outer_spoke_at {
            let needs_inner_failure = has_failed && self.failures == Failures::OnlyInner;
            return Some(if needs_inner_failure { Answer::Real } else { Answer::Printed(index) });
        }
        if is_package_line && self.question == Question::AbruptFailure && self.has_started_inner {
            return Some(Answer::Real);
        }
        if is_package_line || !self.inner.any_running() {
            (self.inner, self.has_ended_inner) = (NamedOpenTests::default(), true);
        }
        None
    }
}
