//! Whether a line that looks like a marker is the testing package's own.

use super::{Block, Trust};
use crate::event::Action;
use crate::line::marker::{Marker, MarkerKind};
use crate::line::name;
use crate::read::doubt::Question;
use crate::read::view::View;

/// What to do with a line that looks like a marker.
pub enum Step {
    Take(Taken),
    Output,
    Ask(Question),
}

#[derive(Clone, Copy)]
pub enum Taken {
    TopLevel,
    Subtest,
    /// A line about a test whose start is not in the log.
    Orphan,
    /// Any other `===` line.
    Update,
    Result {
        action: Action,
        depth: usize,
        level: usize,
    },
    Correction(Action),
}

impl Block {
    #[inline]
    pub(super) fn judge_update(&self, marker: &Marker, view: &View, trust: Trust) -> Step {
        let test = marker.name();
        if marker.indent > 0 && marker.indent.is_multiple_of(4) && view.body[0] == b' ' {
            return Step::Output;
        }
        if marker.kind != MarkerKind::Update(Action::Run) {
            let known = self.open.contains(test) || (test.is_empty() && marker.kind == MarkerKind::Name);
            let may_be_cut = self.facts.lacks_start || (self.facts.may_lack_start && !self.open.any_running());
            return match marker.kind {
                MarkerKind::Update(action) if action.is_result() => Step::Output,
                _ if known || name::is_benchmark(test) => Step::Take(Taken::Update),
                _ if may_be_cut && name::is_test_function(name::root(test)) => Step::Take(Taken::Orphan),
                _ => Step::Output,
            };
        }
        if name::is_under(test, &self.open_root) && !self.open_root.is_empty() {
            return Step::Take(Taken::Subtest);
        }
        let root = name::root(test);
        match (root.len() < test.len(), self.open.any_running()) {
            _ if test.is_empty() => Step::Output,
            (true, _) if self.open.contains(root) => Step::Take(Taken::Subtest),
            (_, false) if name::is_benchmark(test) => Step::Take(Taken::Update),
            (true, running) if !running || self.facts.lacks_start => Step::Take(Taken::Orphan),
            (true, _) => Step::Output,
            (false, true) if view.glued_at > 0 => Step::Output,
            // Go starts no top-level test while another runs.
            (false, true) if trust == Trust::Ask => Step::Ask(Question::NestedRun),
            (false, _) => Step::Take(Taken::TopLevel),
        }
    }

    #[inline]
    pub(super) fn judge_result(&self, action: Action, marker: &Marker, after_text: bool, trust: Trust) -> Step {
        let test = marker.name();
        let level = if after_text { 0 } else { marker.indent / 4 };
        let take = |depth| Step::Take(Taken::Result { action, depth, level });
        if level > self.base_level && !self.results.is_empty() {
            let depth = level - self.base_level;
            let is_child = self.results.name(depth - 1).is_some_and(|parent| name::is_under(test, parent));
            return if is_child { take(depth) } else { Step::Output };
        }
        if level > 0 {
            let starts_excerpt = self.facts.may_lack_start && !self.facts.verbose && test.contains(&b'/');
            return if starts_excerpt { take(0) } else { Step::Output };
        }
        if self.open.contains(test) || (name::is_benchmark(test) && !self.open.any_running()) {
            return take(0);
        }
        if self.facts.verbose && self.results.name(0) == Some(test) {
            return Step::Take(Taken::Correction(action));
        }
        let plausible = marker.seconds().is_some() || name::is_test_function(name::root(test));
        match action {
            _ if !plausible || (self.facts.verbose && !self.facts.lacks_start) => Step::Output,
            Action::Fail if !self.facts.failed && !self.facts.verbose && trust == Trust::Ask => {
                Step::Ask(Question::LoneFailure)
            }
            _ => take(0),
        }
    }
}
