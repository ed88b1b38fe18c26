//! The go command's text: each test binary's output and then its package line, with build output in between.

use super::ambiguity::{Question, Trust};
use super::binary::{Beginning, Binary};
use super::build_sections::BuildSections;
use super::dialects::Dialects;
use super::job::{Finding, Job};
use super::recorder::Recorder;
use super::text_line::{Shape, TextLine};
use crate::go::build;
use crate::go::event::OutputType;
use crate::go::package_line::{PackageLine, PackageOutcome};
use crate::go::stray;
use crate::input::{Line, LineKind};
use crate::record::{Closing, Record};
use crate::verdict::stated::{self, Boundary, LastWord, SourceEvidence};
use crate::verdict::{Gap, Status};

pub struct GoCommand {
    pub binary: Binary,
    pub builds: BuildSections,
    pub job: Job,
    pub dialects: Dialects,
    pub seen: SourceEvidence,
    /// The package whose output this is, when it comes from JSON events.
    within: Option<Vec<u8>>,
    /// The Bazel target whose output this is, or empty.
    pub target: Vec<u8>,
    last_line: u32,
}

impl Default for GoCommand {
    fn default() -> Self {
        Self {
            binary: Binary::new(Beginning::MayBeCut),
            builds: BuildSections::default(),
            job: Job::default(),
            dialects: Dialects::default(),
            seen: SourceEvidence::default(),
            within: None,
            target: Vec::new(),
            last_line: 0,
        }
    }
}

impl GoCommand {
    pub fn within(package: &[u8], binary: Binary) -> Self {
        Self { binary, within: Some(package.to_vec()), ..Self::default() }
    }

    /// Tells whether the line was one of the commonest, and has been read.
    #[inline(always)]
    pub fn shortcut(&mut self, line: &Line, out: &mut Recorder) -> bool {
        self.last_line = line.number;
        !self.builds.is_reading() && !self.dialects.is_open() && self.binary.shortcut(line, out)
    }

    /// Reads a line, unless it raises a question that only later lines can answer.
    pub fn line(&mut self, line: &Line, text: &TextLine, trust: Trust, out: &mut Recorder) -> Option<Question> {
        self.last_line = line.number;
        if self.may_be_in_dialect() && self.within.is_none() && self.dialect_line(line, text, out) {
            return None;
        }
        if line.kind != LineKind::Text {
            self.signal(line, out);
        } else if self.binary.is_quoting(text) {
            self.binary.output(text.body, line, out);
        } else if !(self.builds.is_reading() && self.build_line(line, text, out)) {
            match &text.shape {
                Shape::Marker(marker) => {
                    if self.binary.history.died_outside_tests() && !self.seen.has_package_lines && self.within.is_none()
                    {
                        self.end_binary(Boundary::Output, out);
                    }
                    let had_tests = self.binary.history.has_tests();
                    let question = self.binary.marker(marker, text, line, trust, out);
                    // TestMain may have printed what came before, but more likely an earlier command did.
                    if !had_tests && self.binary.history.is_verbose() {
                        self.job.keep_signs();
                    }
                    return question;
                }
                Shape::BinaryResult(result) => {
                    self.binary.binary_result(*result, text, line, out);
                    if self.binary.history.last_word == LastWord::Pass {
                        self.job.drop_printed_signs();
                    }
                }
                Shape::PackageLine(parsed) => return self.package_line(parsed, text, line, trust, out),
                Shape::Other => self.other(text.body, line, out),
            }
        }
        None
    }

    fn other(&mut self, body: &[u8], line: &Line, out: &mut Recorder) {
        let running = self.binary.open.any_running();
        if self.within.is_some() || body.first() == Some(&b' ') {
            // Neither a JSON package's output nor an indented line is a build header or a download notice.
        } else if build::header(body).is_some() {
            self.builds.header.push(line);
            if !running {
                return;
            }
        } else if !running && stray::is_download_notice(body) {
            return out.stray(line);
        }
        self.look_for_sign(body, line);
        self.binary.output(body, line, out);
    }

    fn look_for_sign(&mut self, body: &[u8], line: &Line) {
        let history = &self.binary.history;
        if self.within.is_none() && (!history.has_tests() || history.last_word != LastWord::None) {
            self.job.line(body, line.number);
        }
    }

    /// Takes the line after a build header or in a section, and tells whether that used it up.
    fn build_line(&mut self, line: &Line, text: &TextLine, out: &mut Recorder) -> bool {
        let running = self.binary.open.any_running();
        if matches!(text.shape, Shape::Other) && self.builds.line(text.body, line, running, out) {
            self.look_for_sign(text.body, line);
            return !running;
        }
        self.end_build_section(out);
        false
    }

    pub fn end_build_section(&mut self, out: &mut Recorder) {
        self.builds.end_section();
        let header = std::mem::take(&mut self.builds.header);
        if let Some(line) = header.get(0).filter(|_| !self.binary.open.any_running()) {
            self.binary.output(line.body(), &line, out);
        }
    }

    fn signal(&mut self, line: &Line, out: &mut Recorder) {
        if line.kind == LineKind::Group {
            return;
        }
        // A test may open a group with such a title itself.
        if matches!(line.kind, LineKind::StepTitle | LineKind::Script) {
            return self.job.describe_step(line);
        }
        self.end_build_section(out);
        match line.kind {
            kind if kind.ends_step() => {
                self.end_binary(Boundary::Step, out);
                self.builds.settle(self.job.does_other_work(out));
                self.job.end_step(line, out);
            }
            LineKind::Aside => {
                self.binary.disown(line, out);
                self.drop_stray(Boundary::Step, out);
                self.job.describe_step(line);
            }
            LineKind::Clipped => {
                self.end_binary(Boundary::Output, out);
                out.gap(Gap::OutputClipped, line);
            }
            // A printed line, or a piece of a long one. The blank body keeps its text from meaning anything.
            _ => self.binary.output(b" ", line, out),
        }
    }

    fn package_line(
        &mut self,
        parsed: &PackageLine,
        text: &TextLine,
        line: &Line,
        trust: Trust,
        out: &mut Recorder,
    ) -> Option<Question> {
        let (history, running) = (&self.binary.history, self.binary.open.any_running());
        let is_foreign = self.within.as_deref().is_some_and(|package| package != parsed.package);
        if is_foreign || (text.body[0].is_ascii_whitespace() && (running || self.binary.is_logged(text))) {
            self.binary.output(text.body, line, out);
            return None;
        }
        if running && trust == Trust::Ask {
            if parsed.outcome != PackageOutcome::Failed || history.since_marker.has_imitation {
                return Some(Question::NestedRun);
            } else if !history.has_exit_notice && !history.shows_crash() {
                return Some(Question::AbruptFailure);
            }
        }
        let line = &self.binary.split_off_glued(text, line, out);
        let kind = if parsed.outcome.is_failure() { OutputType::Frame } else { OutputType::Plain };
        if self.within.is_some() {
            self.binary.package_output(line, kind, out);
        } else {
            self.end_package(parsed, line, kind, out);
        }
        None
    }

    fn end_package(&mut self, parsed: &PackageLine, line: &Line, kind: OutputType, out: &mut Recorder) {
        let blamed =
            if parsed.outcome.never_built() { self.builds.blame(parsed.package, Some(line), out) } else { None };
        let failed_build = &blamed.map(<[u8]>::to_vec).unwrap_or_default();
        // The text above is this package's, or else the line stands alone, as `?  pkg  [no test files]` does.
        let mut own = Binary::default();
        if stated::is_output_of(parsed.outcome, &self.binary.evidence(), !failed_build.is_empty()) {
            std::mem::swap(&mut own, &mut self.binary);
        } else if parsed.outcome.ran() || !self.binary.history.has_tests() {
            self.end_binary(Boundary::Output, out);
        }
        own.package_output(line, kind, out);
        let (run, evidence) = (own.run_id(out), own.evidence());
        if let Some(status) = stated::by_package_line(parsed.outcome, &evidence) {
            out.record(
                run,
                line,
                &Record::PackageEnded { status, elapsed: Some(parsed.seconds.unwrap_or(0.0)), failed_build },
            );
        }
        out.close(run, Closing::Package(parsed.package));
        self.dialects.earlier.add(parsed.package, parsed.outcome.is_failure(), evidence.has_tests);
        self.seen.has_package_lines = true;
        if evidence.last_word != LastWord::None {
            self.job.drop_printed_signs();
        }
        self.job.package_ended();
        self.seen.is_red |= parsed.outcome.is_failure();
        // Without -v, a passing test may have printed what looked like a compile error.
        let said_pass = matches!(evidence.last_word, LastWord::Pass | LastWord::PassOverturned);
        self.builds.settle(said_pass && !evidence.has_tests);
    }

    /// Lets go of text that has shown no sign of being a test binary's.
    pub fn drop_stray(&mut self, boundary: Boundary, out: &mut Recorder) {
        let history = &self.binary.history;
        if self.binary.run.is_some()
            && !history.has_tests()
            && !history.since_marker.has_crash_opening
            && !history.has_crashed()
        {
            self.end_binary(boundary, out);
        }
    }

    /// Ends the text being read, with no package line to name it or to say how it ended.
    pub fn end_binary(&mut self, boundary: Boundary, out: &mut Recorder) {
        let line = Line { number: self.last_line, ..Line::default() };
        self.binary.end_results(0, &line, out);
        let Some(run) = self.binary.run else {
            self.binary = Binary::new(self.binary.history.beginning);
            return;
        };
        let mut evidence = self.binary.evidence();
        let history = std::mem::take(&mut self.binary).history;
        // At the very end, a crash needs no test's frame to show whose it is.
        evidence.has_crashed |= boundary == Boundary::Log
            && (history.shows_crash() || (history.since_marker.has_crash_opening && self.seen.has_package_lines));
        let has_build_error = evidence.last_word == LastWord::Fail && self.builds.first_error().is_some();
        let source = SourceEvidence { has_build_error, step_has_results: self.job.step.has_results, ..self.seen };
        if !stated::is_package(&evidence, &source, boundary) {
            self.job.keep_signs();
            self.binary = Binary::new(history.beginning);
            return out.close(run, Closing::Stray);
        }
        let status = stated::by_last_word(&evidence, &source);
        if let Some(status) = status {
            out.record(run, &line, &Record::PackageEnded { status, elapsed: None, failed_build: b"" });
        }
        self.seen.is_red |= status != Some(Status::Pass);
        self.job.package_ended();
        let names = [&self.target, &history.package, &out.state.default_package];
        let name = names.into_iter().find(|name| !name.is_empty()).cloned().unwrap_or_default();
        if let Some(status) = status {
            self.dialects.earlier.add(&name, status == Status::Fail, evidence.has_tests);
        }
        out.close(run, Closing::Package(&name));
    }

    /// `has_events`: the source has had JSON events.
    pub fn end(&mut self, has_events: bool, out: &mut Recorder) {
        self.end_dialect(self.last_line, out);
        self.end_build_section(out);
        self.end_binary(Boundary::Log, out);
        self.builds.settle(self.job.does_other_work(out));
        let has_results = self.seen.has_package_lines || has_events || self.job.step.has_results;
        self.job.end(out);
        match self.builds.first_error() {
            Some(_) if self.seen.is_red => {}
            Some(_) if has_results => {
                self.builds.fail_unblamed(&Line { number: self.last_line, ..Line::default() }, out);
                self.seen.is_red = true;
            }
            Some(error) => {
                self.job.findings.insert(0, Finding { gap: Gap::NoResults, text: error.to_vec(), line: self.last_line })
            }
            None => {}
        }
    }
}
