//! One test binary's text: its markers become events, and keep track of which tests are open.

mod judge;
mod output;

use self::judge::{Step, Taken};
use super::doubt::Question;
use super::facts::Facts;
use super::open_tests::OpenTests;
use super::out::Out;
use super::view::{Shape, View};
use crate::event::{Action, Event, OutputType, RunId};
use crate::input::Line;
use crate::line::location::LogTracker;
use crate::line::marker::{Marker, MarkerKind};
use crate::line::name;
use crate::line::results::ResultStack;
use crate::scan::{self, assign};

/// Whether to take a line at its word even though a test may have printed it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    Ask,
    Believe,
}

#[derive(Default)]
pub struct Block {
    pub run: Option<RunId>,
    pub open: OpenTests,
    results: ResultStack,
    /// The level of the outermost result; above 0 only in an excerpt.
    base_level: usize,
    owner: Vec<u8>,
    /// The top-level test last seen open, to save a lookup.
    open_root: Vec<u8>,
    /// Whether indentation has stopped saying whose the output is, as in a stack trace.
    owner_fixed: bool,
    log: LogTracker,
    got_lines_left: u32,
    in_error: bool,
    framed: bool,
    benchmarking: bool,
    pub facts: Facts,
}

impl Block {
    /// Takes over a JSON package from where its events stopped being trustworthy.
    pub fn resuming(run: RunId, open: OpenTests, results: ResultStack, owner: &[u8], whole: bool) -> Self {
        let facts = Facts::verbose(!whole);
        Self { run: Some(run), open, results, owner: owner.to_vec(), facts, ..Self::default() }
    }

    /// Whether the next line can only be output.
    #[inline(always)]
    pub fn is_quoting(&self, view: &View) -> bool {
        self.got_lines_left > 0 || (self.framed && !view.framed && !matches!(view.shape, Shape::Verdict(_)))
    }

    /// Whether a marker or verdict in the middle of this line is part of a logged message.
    pub fn is_logged(&self, view: &View) -> bool {
        let mut log = self.log;
        log.advance(view.body)
    }

    /// Acts on a marker line, unless it raises a question that only later lines can answer.
    #[inline(never)]
    pub fn marker(
        &mut self,
        marker: &Marker,
        view: &View,
        line: &Line,
        trust: Trust,
        out: &mut Out,
    ) -> Option<Question> {
        let after_text = view.glued_at > 0 || (marker.indent > 0 && !marker.exact && self.results.is_empty());
        let step = if (after_text || marker.indent > 0 && self.results.is_empty()) && self.is_logged(view) {
            Step::Output
        } else if let MarkerKind::Result(action) = marker.kind {
            self.judge_result(action, marker, after_text, trust)
        } else {
            self.judge_update(marker, view, trust)
        };
        match step {
            Step::Ask(question) => return Some(question),
            Step::Output => {
                self.facts.imitated = true;
                self.output(view.body, line, out);
            }
            Step::Take(taken) => {
                let line = &self.split_off_glued(view, line, out);
                // A binary frames all its lines or none.
                self.framed = view.framed && (self.framed || !self.facts.has_tests);
                self.take(taken, marker, line, out);
            }
        }
        None
    }

    #[inline]
    fn take(&mut self, taken: Taken, marker: &Marker, line: &Line, out: &mut Out) {
        (self.owner_fixed, self.in_error, self.log) = (false, false, LogTracker::default());
        (self.facts.has_tests, self.facts.imitated, self.facts.crash_opened) = (true, false, false);
        match taken {
            Taken::Result { action, depth, level } => self.result(action, depth, level, marker, line, out),
            // The test printed a result for itself, and this is the real one.
            Taken::Correction(action) => {
                self.release(1, line, out);
                self.results.release(0, |_| {});
                self.open.start(marker.name(), false);
                self.result(action, 0, 0, marker, line, out);
            }
            _ => self.update(taken, marker, line, out),
        }
    }

    fn update(&mut self, taken: Taken, marker: &Marker, line: &Line, out: &mut Out) {
        let test = marker.name();
        self.release(0, line, out);
        (self.facts.verbose, self.facts.bare) = (true, None);
        match taken {
            Taken::TopLevel => {
                self.open.abandon_running();
                self.open.start(test, true);
                assign(&mut self.open_root, test);
            }
            Taken::Subtest => self.open.start(test, false),
            Taken::Orphan => self.adopt(test, marker.kind != MarkerKind::Update(Action::Run), line, out),
            _ => {}
        }
        assign(&mut self.owner, test);
        let MarkerKind::Update(action) = marker.kind else { return };
        if matches!(action, Action::Pause | Action::Cont) {
            self.open.set_running(test, action == Action::Cont);
        }
        let fields = marker.fields();
        let (run, frame) = (self.run_id(out), Event::output(test, line.text, OutputType::Frame));
        // A paused test should not seem to print.
        if action == Action::Pause {
            out.event(run, line, &frame);
        }
        out.event(run, line, &Event { rare: fields.as_ref(), ..Event::new(action, test) });
        if action != Action::Pause {
            out.event(run, line, &frame);
        }
    }

    /// Opens a test whose start was cut from the log, and its top-level test.
    #[cold]
    fn adopt(&mut self, test: &[u8], needs_run_event: bool, line: &Line, out: &mut Out) {
        self.facts.lacks_start = true;
        let (run, root) = (self.run_id(out), name::root(test));
        if root != test && !self.open.contains(root) {
            self.open.start(root, true);
            out.event(run, line, &Event::new(Action::Run, root));
        }
        self.open.start(test, root == test);
        if needs_run_event {
            out.event(run, line, &Event::new(Action::Run, test));
        }
    }

    #[inline(always)]
    fn result(&mut self, action: Action, depth: usize, level: usize, marker: &Marker, line: &Line, out: &mut Out) {
        let test = marker.name();
        let run = self.run_id(out);
        self.release(depth, line, out);
        let was_open = self.open.end(test);
        if !was_open && !name::is_benchmark(test) {
            // Only -v shows a passing test, so its start has been cut.
            self.facts.lacks_start |= self.facts.may_lack_start && action != Action::Fail && depth == 0;
            out.event(run, line, &Event::new(Action::Run, test));
        }
        self.facts.failed |= action == Action::Fail;
        self.results.push(test, action, marker.seconds());
        assign(&mut self.owner, test);
        out.event(run, line, &Event::output(test, line.text, OutputType::Frame));
        if depth > 0 {
            return;
        }
        (self.base_level, self.facts.bare) = (level, None);
        if scan::equal(test, &self.open_root) {
            self.open_root.clear();
        }
        // In text made from JSON, a subtest's result stands alone and its parent goes on.
        if was_open
            && scan::slash(test).is_some()
            && let Some(parent) = name::ancestors(test).find(|parent| self.open.contains(parent))
        {
            self.release(0, line, out);
            assign(&mut self.owner, parent);
        }
    }

    /// Acts on the binary's bare `PASS` or `FAIL`.
    pub fn bare(&mut self, action: Action, view: &View, line: &Line, out: &mut Out) {
        let wanted_by_example =
            action == Action::Pass && self.facts.failed && self.owner_fixed && name::is_example(&self.owner);
        if (self.open.any_running() || wanted_by_example) && !view.framed {
            self.facts.imitated = true;
            return self.output(view.body, line, out);
        }
        self.facts.bare = Some(action);
        self.facts.failed |= action == Action::Fail;
        self.framed = false;
        let line = &self.split_off_glued(view, line, out);
        self.package_output(line, OutputType::Frame, out);
    }

    /// Ends all that is pending, and sends a line of the package's own.
    pub fn package_output(&mut self, line: &Line, kind: OutputType, out: &mut Out) {
        self.release(0, line, out);
        self.owner.clear();
        let run = self.run_id(out);
        out.event(run, line, &Event::output(b"", line.text, kind));
    }

    /// Sends the output before a glued marker or verdict, and returns the rest without its frame mark.
    #[inline(always)]
    pub fn split_off_glued<'a>(&mut self, view: &View, line: &Line<'a>, out: &mut Out) -> Line<'a> {
        line.with_text(if view.glued_at == 0 {
            &line.text[usize::from(view.framed)..]
        } else {
            self.send_before(view, line, out)
        })
    }

    #[cold]
    fn send_before<'a>(&mut self, view: &View, line: &Line<'a>, out: &mut Out) -> &'a [u8] {
        // The body has lost its colours, so its positions may not be the line's.
        let opening = &view.body[view.glued_at..][..4];
        let at = (0..line.text.len()).rfind(|&at| line.text[at..].starts_with(opening) && at >= view.glued_at);
        let (before, rest) = line.text.split_at(if line.has_controls { at.unwrap_or(0) } else { view.glued_at });
        self.output(&view.body[..view.glued_at], &line.with_text(before), out);
        rest
    }

    /// What follows is the job's own talk, or may be.
    pub fn disown(&mut self, line: &Line, out: &mut Out) {
        self.release(0, line, out);
        self.owner.clear();
        self.got_lines_left = 0;
    }

    #[inline(always)]
    pub fn release(&mut self, depth: usize, line: &Line, out: &mut Out) {
        if self.results.len() > depth {
            self.send_results(depth, line, out);
        }
    }

    #[inline(never)]
    fn send_results(&mut self, depth: usize, line: &Line, out: &mut Out) {
        if let Some(run) = self.run {
            self.results.release(depth, |event| out.event(run, line, event));
        }
    }

    #[inline(always)]
    pub fn run_id(&mut self, out: &mut Out) -> RunId {
        *self.run.get_or_insert_with(|| out.open(None))
    }
}
