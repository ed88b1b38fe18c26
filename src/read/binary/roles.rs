//! What a line that looks like a marker is: the testing package's own, or something that a test printed.

use super::Binary;
use super::history::Beginning;
use crate::go::event::Action;
use crate::go::marker::{Marker, MarkerKind};
use crate::go::name;
use crate::read::ambiguity::{Question, Trust};
use crate::read::recorder::Recorder;
use crate::read::text_line::TextLine;
use crate::record::TestId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Output,
    /// Only later lines can tell.
    Ambiguous(Question),
    StartOfTopLevel,
    StartOfSubtest,
    /// A line about a test whose start, or whose top-level test's start, is not in the log.
    Orphan,
    /// Any other `===` line.
    Update,
    /// `depth` counts the results above it that it is nested in; `level` is its indentation.
    Result {
        depth: usize,
        level: usize,
    },
    /// The test printed a result for itself, and this is the real one.
    Correction,
}

impl Binary {
    pub(super) fn role_of(&self, marker: &Marker, text: &TextLine, trust: Trust, out: &Recorder) -> Role {
        let is_indented_alone = marker.indent > 0 && self.results.is_empty();
        let follows_output = text.glued_at > 0 || (is_indented_alone && !marker.exact);
        match marker.kind {
            _ if (follows_output || is_indented_alone) && self.is_logged(text) => Role::Output,
            MarkerKind::Result(action) => self.role_of_result(action, marker, follows_output, trust, out),
            // Go indents no `===` line, but indents what a test logs by four spaces.
            _ if marker.indent > 0 && marker.indent.is_multiple_of(4) && text.body[0] == b' ' => Role::Output,
            MarkerKind::Update(Action::Run) if is_banner(marker) => Role::Output,
            MarkerKind::Update(Action::Run) => self.role_of_start(marker.name(), text, trust, out),
            MarkerKind::Update(action) if action.is_result() => Role::Output,
            _ => self.role_of_update(marker, out),
        }
    }

    fn role_of_start(&self, test: &[u8], text: &TextLine, trust: Trust, out: &Recorder) -> Role {
        if self.is_under(test, self.open_root, out) {
            return Role::StartOfSubtest;
        }
        let root = name::root(test);
        let is_subtest = root.len() < test.len();
        match (is_subtest, self.open.any_running()) {
            _ if root.is_empty() => Role::Output,
            (true, _) if self.find_open(root, out).is_some() => Role::StartOfSubtest,
            (_, false) if name::is_benchmark(test) => Role::Update,
            (true, running) if !running || self.history.beginning == Beginning::Cut => Role::Orphan,
            (true, _) => Role::Output,
            (false, true) if text.glued_at > 0 => Role::Output,
            // Go starts no top-level test while another runs.
            (false, true) if trust == Trust::Ask => Role::Ambiguous(Question::NestedRun),
            (false, _) => Role::StartOfTopLevel,
        }
    }

    fn role_of_update(&self, marker: &Marker, out: &Recorder) -> Role {
        let test = marker.name();
        let is_known = self.find_open(test, out).is_some() || (test.is_empty() && marker.kind == MarkerKind::Name);
        let may_lack_start = match self.history.beginning {
            Beginning::Present => false,
            Beginning::MayBeCut => !self.open.any_running(),
            Beginning::Cut => true,
        };
        if is_known || name::is_benchmark(test) {
            Role::Update
        } else if may_lack_start && name::is_test_function(name::root(test)) {
            Role::Orphan
        } else {
            Role::Output
        }
    }

    fn role_of_result(
        &self,
        action: Action,
        marker: &Marker,
        follows_output: bool,
        trust: Trust,
        out: &Recorder,
    ) -> Role {
        let (test, history) = (marker.name(), &self.history);
        let level = if follows_output { 0 } else { marker.indent / 4 };
        let result_at = |depth: usize| self.results.get(depth).map(|result| result.test);
        if level > self.base_level && !self.results.is_empty() {
            let depth = level - self.base_level;
            return if self.is_under(test, result_at(depth - 1), out) {
                Role::Result { depth, level }
            } else {
                Role::Output
            };
        }
        let outermost = Role::Result { depth: 0, level };
        if level > 0 {
            let starts_excerpt =
                history.beginning != Beginning::Present && !history.is_verbose() && test.contains(&b'/');
            return if starts_excerpt { outermost } else { Role::Output };
        }
        if self.find_open(test, out).is_some() || (name::is_benchmark(test) && !self.open.any_running()) {
            return outermost;
        }
        if history.is_verbose() && !self.results.is_empty() && self.name(result_at(0), out) == test {
            return Role::Correction;
        }
        let is_plausible = marker.seconds_in_any_version().is_some() || name::is_test_function(name::root(test));
        match action {
            _ if !is_plausible || (history.is_verbose() && history.beginning != Beginning::Cut) => Role::Output,
            Action::Fail if !history.has_failed && !history.is_verbose() && trust == Trust::Ask => {
                Role::Ambiguous(Question::LoneFailure)
            }
            _ => outermost,
        }
    }

    fn is_under(&self, test: &[u8], ancestor: Option<TestId>, out: &Recorder) -> bool {
        ancestor.is_some() && name::is_under(test, self.name(ancestor, out))
    }
}

/// A script's `=== RUN 1 ===`.
fn is_banner(marker: &Marker) -> bool {
    marker.name().ends_with(b" ===") || (!marker.exact && !name::is_test_function(name::root(marker.name())))
}
