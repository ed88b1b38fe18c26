//! Tests print other test runs. When a line may be such an imitation, the lines after it decide.

use super::open_tests::OpenTests;
use super::view::{Shape, View};
use crate::event::Action;
use crate::input::{Line, LineStore};
use crate::line::marker::{Marker, MarkerKind};
use crate::line::name;
use crate::line::verdict::Outcome;

/// How far to look ahead before taking the line at its word.
const LONGEST_DOUBT_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// A top-level test starts while another runs: printed, if that other shows life again.
    NestedRun,
    /// A package ends while a test runs: likewise.
    Verdict,
    /// The same, but it looks just like a test that called `os.Exit`.
    AbruptFailure,
    /// A test fails that was never announced: printed, if the binary goes on to pass.
    LoneFailure,
    /// A JSON event stands among text: printed, if text ends the package.
    JsonEvent,
}

#[derive(Clone, Copy)]
pub enum Answer {
    /// The first line means what it says.
    Real,
    /// So many lines, from the first, are a test's output.
    Printed(usize),
}

pub struct Doubt {
    question: Question,
    pub lines: LineStore,
    /// The top-level tests that the held lines have started.
    inner: OpenTests,
    inner_started: bool,
    inner_failed: bool,
    /// The held lines have ended a run of their own.
    inner_ended: bool,
    outer_failed: bool,
    passed: bool,
    /// The first line that shows the outer test alive.
    alive_at: Option<usize>,
}

impl Doubt {
    pub fn new(question: Question, outer_failed: bool) -> Self {
        Self {
            question,
            lines: LineStore::default(),
            inner: OpenTests::default(),
            inner_started: false,
            inner_failed: false,
            inner_ended: false,
            outer_failed,
            passed: false,
            alive_at: None,
        }
    }

    /// Holds one more line. `ends_json_package`: the line is the last event of a JSON package.
    pub fn weigh(&mut self, line: &Line, view: &View, outer: &OpenTests, ends_json_package: bool) -> Option<Answer> {
        let index = self.lines.len();
        self.lines.push(line);
        if line.kind.ends_step() || self.lines.weight() > LONGEST_DOUBT_BYTES {
            return Some(self.without_more());
        }
        match (self.question, view.shape) {
            (Question::JsonEvent, _) if ends_json_package => Some(Answer::Real),
            (Question::JsonEvent, Shape::Verdict(verdict)) if !verdict.outcome.ran() => None,
            // Had a passing binary's output been shown, its PASS would have come first.
            (Question::JsonEvent, Shape::Verdict(verdict)) if verdict.outcome == Outcome::Passed => Some(Answer::Real),
            (Question::JsonEvent, Shape::Verdict(_) | Shape::Bare(_) | Shape::Marker(_)) => {
                Some(Answer::Printed(index))
            }
            (Question::LoneFailure, Shape::Bare(Action::Pass)) => {
                self.alive_at = Some(index);
                None
            }
            (Question::LoneFailure, Shape::Verdict(verdict)) if verdict.outcome == Outcome::Passed => {
                Some(if self.alive_at.is_some() { Answer::Printed(1) } else { Answer::Real })
            }
            (Question::LoneFailure, Shape::Bare(_) | Shape::Verdict(_)) => Some(Answer::Real),
            (Question::JsonEvent | Question::LoneFailure, _) | (_, Shape::Other) => None,
            (_, Shape::Marker(marker)) => self.marker(index, &marker, outer),
            (_, Shape::Bare(action)) => self.run_ended(index, action, false),
            (_, Shape::Verdict(verdict)) => self.run_ended(index, verdict.outcome.action(), true),
        }
    }

    /// The answer when no more lines can be had.
    pub fn without_more(&self) -> Answer {
        match self.alive_at {
            Some(index) if self.question == Question::NestedRun && self.passed => Answer::Printed(index),
            _ => Answer::Real,
        }
    }

    fn marker(&mut self, index: usize, marker: &Marker, outer: &OpenTests) -> Option<Answer> {
        let (test, failed) = (marker.name(), marker.kind == MarkerKind::Result(Action::Fail));
        let root = name::root(test);
        if marker.indent > 0 {
            return None;
        }
        if marker.kind == MarkerKind::Update(Action::Run) && root == test {
            if self.alive_at.is_none() {
                self.inner.start(test, true);
                self.inner_started = true;
            }
            return None;
        }
        let is_result = matches!(marker.kind, MarkerKind::Result(_));
        if self.inner.contains(root) {
            if is_result && root == test {
                self.inner.end(test);
                self.inner_failed |= failed;
                // It outlived the outer test's sign of life, so both are real: early Go ran them with no PAUSE.
                return self.alive_at.map(|_| Answer::Real);
            }
            return None;
        }
        self.outer_failed |= failed && (self.alive_at.is_some() || outer.contains(root));
        if self.alive_at.is_some() || !outer.contains(root) {
            return None;
        }
        // A failure is written off only once something else can explain a red package.
        let is_settled = self.inner_ended || !self.inner_failed || self.outer_failed;
        if self.inner.is_empty() && is_settled {
            return Some(Answer::Printed(index));
        }
        if !self.inner_ended {
            self.alive_at = Some(index);
        }
        None
    }

    fn run_ended(&mut self, index: usize, action: Action, is_verdict: bool) -> Option<Answer> {
        if let Some(alive_at) = self.alive_at {
            self.passed = action != Action::Fail;
            let is_settled = self.passed || !self.inner_failed || self.outer_failed;
            return Some(if is_settled { Answer::Printed(alive_at) } else { Answer::Real });
        }
        if is_verdict && self.question == Question::AbruptFailure && index > 0 && self.inner_started {
            return Some(Answer::Real);
        }
        if is_verdict || !self.inner.any_running() {
            self.inner = OpenTests::default();
            self.inner_ended = true;
        }
        None
    }
}
