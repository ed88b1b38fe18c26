//! The go command's text: one block for each package, with build output and other talk in between.

use super::block::{Block, Trust};
use super::builds::Builds;
use super::doubt::Question;
use super::out::Out;
use super::step::Step;
use super::view::{Shape, View};
use crate::event::{Action, Closing, Event, OutputType, RareFields};
use crate::input::{Line, LineKind, runs_go_test};
use crate::line::trace::Trace;
use crate::line::verdict::{BazelLine, Outcome, Verdict, bazel};
use crate::line::{build, text::starts_with_any};

/// What ends a block that has no verdict of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boundary {
    /// More of Go's output.
    Output,
    Step,
    Log,
}

pub struct TextReader {
    pub block: Block,
    pub builds: Builds,
    /// The package whose output this is, when it comes from JSON events.
    within: Option<Vec<u8>>,
    /// The Bazel target last announced; empty once its output is over.
    target: Option<Vec<u8>>,
    /// Whether the go command is speaking, so that each package ends in a line with its name.
    pub has_verdicts: bool,
    /// Whether anything has failed, which explains the go command's last `FAIL`.
    pub has_failure: bool,
    /// Whether a package's JSON events have begun and not ended.
    pub has_open_events: bool,
    pub step: Step,
    last_line: u32,
}

impl Default for TextReader {
    fn default() -> Self {
        let mut block = Block::default();
        block.facts.may_lack_start = true;
        Self {
            block,
            builds: Builds::default(),
            within: None,
            target: None,
            has_verdicts: false,
            has_failure: false,
            has_open_events: false,
            step: Step::default(),
            last_line: 0,
        }
    }
}

impl TextReader {
    pub fn within(package: &[u8], block: Block) -> Self {
        Self { block, within: Some(package.to_vec()), ..Self::default() }
    }

    /// Reads a line, unless it raises a question that only later lines can answer.
    #[inline]
    pub fn line(&mut self, line: &Line, view: &View, trust: Trust, out: &mut Out) -> Option<Question> {
        self.last_line = line.number;
        if line.kind != LineKind::Text {
            self.signal(line, out);
        } else if self.block.is_quoting(view) {
            self.block.output(view.body, line, out);
        } else if !(self.builds.is_reading() && self.build_line(line, view, out)) {
            match &view.shape {
                Shape::Marker(marker) => {
                    if self.block.facts.died_outside_tests() && !self.has_verdicts && self.within.is_none() {
                        self.end_block(Boundary::Output, out);
                    }
                    return self.block.marker(marker, view, line, trust, out);
                }
                Shape::Bare(action) => self.block.bare(*action, view, line, out),
                Shape::Verdict(verdict) => return self.verdict(verdict, view, line, trust, out),
                Shape::Other => self.other(view.body, line, out),
            }
        }
        None
    }

    fn other(&mut self, body: &[u8], line: &Line, out: &mut Out) {
        let running = self.block.open.any_running();
        if self.within.is_some() || body.first() == Some(&b' ') {
        } else if build::header(body).is_some() {
            self.builds.header.push(line);
            if !running {
                return;
            }
        } else if let Some(bazel_line) = bazel(body) {
            if self.bazel(&bazel_line, line, out) {
                return;
            }
        } else if !running
            && starts_with_any(body, &["go: downloading ", "go: finding ", "go: extracting ", "go: found "])
        {
            return out.stray(line);
        }
        self.block.output(body, line, out);
    }

    /// Takes the line after a build header or in a section, and tells whether that used it up.
    #[cold]
    fn build_line(&mut self, line: &Line, view: &View, out: &mut Out) -> bool {
        let running = self.block.open.any_running();
        if matches!(view.shape, Shape::Other) && self.builds.line(view.body, line, running, out) {
            return !running;
        }
        self.end_build_section(out);
        false
    }

    pub fn end_build_section(&mut self, out: &mut Out) {
        self.builds.end_section();
        let header = std::mem::take(&mut self.builds.header);
        if let Some(line) = header.get(0).filter(|_| !self.block.open.any_running()) {
            self.block.output(line.body(), &line, out);
        }
    }

    #[cold]
    fn signal(&mut self, line: &Line, out: &mut Out) {
        self.end_build_section(out);
        match line.kind {
            kind if kind.ends_step() => {
                self.end_block(Boundary::Step, out);
                self.step.end(line, self.has_failure || self.has_open_events, out);
            }
            LineKind::Aside => {
                self.block.disown(line, out);
                self.drop_stray(Boundary::Step, out);
                self.step.runs_go_test |= runs_go_test(line.text);
            }
            LineKind::Clipped => {
                self.end_block(Boundary::Output, out);
                out.short_package(b"", line, None);
            }
            _ => self.block.output(b" ", line, out),
        }
    }

    /// Tells whether the line was Bazel's.
    fn bazel(&mut self, bazel_line: &BazelLine, line: &Line, out: &mut Out) -> bool {
        let in_target = self.target.as_ref().is_some_and(|target| !target.is_empty());
        match *bazel_line {
            BazelLine::Starts(target) if target.starts_with(b"//") || target.starts_with(b"@") => {
                self.end_block(Boundary::Output, out);
                self.target = Some(target.to_vec());
            }
            BazelLine::Ends if in_target && !self.block.open.any_running() => {
                self.end_block(Boundary::Output, out);
                self.target = Some(Vec::new());
            }
            BazelLine::Red { target, failed } if self.target.is_some() => {
                self.end_block(Boundary::Output, out);
                out.short_package(target, line, failed.then_some(Action::Fail));
            }
            _ => return false,
        }
        true
    }

    fn verdict(
        &mut self,
        verdict: &Verdict,
        view: &View,
        line: &Line,
        trust: Trust,
        out: &mut Out,
    ) -> Option<Question> {
        let (facts, running) = (&self.block.facts, self.block.open.any_running());
        let is_foreign = self.within.as_deref().is_some_and(|package| package != verdict.package);
        if is_foreign || (view.body[0].is_ascii_whitespace() && (running || self.block.is_logged(view))) {
            self.block.output(view.body, line, out);
            return None;
        }
        if running && trust == Trust::Ask {
            let has_died = facts.ended || facts.shows_crash();
            match verdict.outcome {
                Outcome::Failed if !facts.imitated && has_died => {}
                Outcome::Failed if !facts.imitated => return Some(Question::AbruptFailure),
                _ => return Some(Question::Verdict),
            }
        }
        let line = &self.block.split_off_glued(view, line, out);
        let kind = if verdict.outcome.action() == Action::Fail { OutputType::Frame } else { OutputType::Plain };
        if self.within.is_some() {
            self.block.package_output(line, kind, out);
        } else {
            self.end_package(verdict, line, kind, out);
        }
        None
    }

    fn end_package(&mut self, verdict: &Verdict, line: &Line, kind: OutputType, out: &mut Out) {
        let never_built = verdict.outcome.never_built();
        let failed_build = if never_built { self.builds.blame(verdict.package, Some(line), out) } else { None };
        let failed_build = failed_build.map(<[u8]>::to_vec).unwrap_or_default();
        let facts = &self.block.facts;
        let owns_block = match verdict.outcome {
            Outcome::Failed => true,
            // A passing binary always says PASS, and go shows its output whole or not at all.
            Outcome::Passed => facts.bare.is_some() || (facts.has_tests && !facts.failed && !facts.has_crashed()),
            // With no section to blame, the text above is the only reason there is.
            _ => never_built && failed_build.is_empty() && !facts.has_tests && facts.bare.is_none(),
        };
        let mut own = Block::default();
        if owns_block {
            std::mem::swap(&mut own, &mut self.block);
        } else if verdict.outcome.ran() || !facts.has_tests {
            self.end_block(Boundary::Output, out);
        }
        own.package_output(line, kind, out);
        let (run, action) = (own.run_id(out), verdict.outcome.action());
        let rare = RareFields { failed_build: &failed_build, ..RareFields::default() };
        let (elapsed, rare) = (Some(verdict.seconds.unwrap_or(0.0)), (!failed_build.is_empty()).then_some(&rare));
        // A test that never ended, and printed Go's lines, may have printed this one too.
        if !(action == Action::Pass && own.facts.imitated && own.open.any_running()) {
            out.event(run, line, &Event { elapsed, rare, ..Event::new(action, b"") });
        }
        out.close(run, Closing::Package(verdict.package));
        (self.has_verdicts, self.step.has_results) = (true, true);
        self.has_failure |= action == Action::Fail;
        self.builds.judge(own.facts.bare == Some(Action::Pass) && !own.facts.has_tests);
    }

    /// Lets go of text that has shown no sign of being a test binary's.
    #[inline]
    pub fn drop_stray(&mut self, boundary: Boundary, out: &mut Out) {
        let facts = &self.block.facts;
        if self.block.run.is_some() && !facts.has_tests && !facts.crash_opened && !facts.has_crashed() {
            self.end_block(boundary, out);
        }
    }

    /// Ends the block with no line from the go command to name it or judge it.
    fn end_block(&mut self, boundary: Boundary, out: &mut Out) {
        let line = Line { number: self.last_line, ..Line::default() };
        self.block.release(0, &line, out);
        let facts = &self.block.facts;
        let crashed = facts.has_crashed()
            || (boundary == Boundary::Log && (facts.shows_crash() || (facts.crash_opened && self.has_verdicts)));
        let block = std::mem::take(&mut self.block);
        let (facts, Some(run)) = (&block.facts, block.run) else {
            self.block.facts.may_lack_start = block.facts.may_lack_start;
            return;
        };
        let is_package = match facts.bare {
            _ if facts.has_tests || crashed => true,
            // The go command's last line. It matters only if what failed is not in the log.
            Some(Action::Fail) => !(self.has_failure || self.has_verdicts && self.builds.first_error().is_some()),
            Some(_) => !self.has_verdicts,
            None => {
                let has_stopped = boundary != Boundary::Output && facts.trace == Trace::StoppedRun;
                !self.has_failure
                    && !self.has_open_events
                    && (facts.hints_at_failure || (has_stopped && self.step.has_results))
            }
        };
        if !is_package {
            self.step.go_error = if facts.trace == Trace::GoError { facts.trace_line.clone() } else { Vec::new() };
            self.block.facts.may_lack_start = facts.may_lack_start;
            return out.close(run, Closing::Stray);
        }
        let action = match facts.bare {
            Some(Action::Pass) if facts.failed || facts.ended || facts.pass_overturned => Some(Action::Fail),
            Some(Action::Pass) if self.has_verdicts || crashed => None,
            bare => bare,
        };
        if let Some(action) = action {
            out.event(run, &line, &Event::new(action, b""));
        }
        self.has_failure |= action != Some(Action::Pass);
        self.step.has_results = true;
        let names = [self.target.as_deref().unwrap_or_default(), &facts.package, &out.shared.default_package];
        let name = names.into_iter().find(|name| !name.is_empty()).unwrap_or_default().to_vec();
        out.close(run, Closing::Package(&name));
    }

    /// `has_events`: the source has had JSON events.
    pub fn end(&mut self, has_events: bool, out: &mut Out) {
        self.end_build_section(out);
        self.end_block(Boundary::Log, out);
        if self.has_failure {
            return;
        }
        let has_results = self.has_verdicts || has_events || self.step.has_results;
        if has_results {
            self.builds.fail_unblamed(&Line { number: self.last_line, ..Line::default() }, out);
        } else if let Some(error) =
            self.builds.first_error().or(Some(&self.step.go_error)).filter(|error| !error.is_empty())
        {
            out.missing_results(error, self.last_line);
        }
    }
}
