//! One test binary's text, as a state machine. `markers` acts on the testing package's lines, and `output` on the rest.

mod history;
mod markers;
mod output;
mod roles;
mod shortcut;

pub use history::Beginning;

use self::history::{History, Verbosity};
use super::open_tests::OpenTests;
use super::recorder::Recorder;
use super::text_line::{Shape, TextLine};
use crate::go::event::OutputType;
use crate::go::log_entry::LogTracker;
use crate::input::Line;
use crate::record::{Record, RunId, TestId, TestResult};
use crate::verdict::stated::{BinaryEvidence, LastWord};

#[derive(Default)]
pub struct Binary {
    /// Opened with the first record.
    pub run: Option<RunId>,
    pub open: OpenTests,
    pub history: History,
    /// Results whose output may still follow beneath them, outermost first.
    results: Vec<PendingResult>,
    /// The indentation level of the outermost result; above 0 only in an excerpt.
    base_level: usize,
    /// Whose the next output is, unless indentation says otherwise.
    owner: Option<TestId>,
    ownership: Ownership,
    /// The top-level test last seen open, to save a lookup.
    open_root: Option<TestId>,
    log: LogTracker,
    marks: Marks,
    /// A benchmark's `goos:` has been printed.
    is_benchmarking: bool,
}

#[derive(Clone, Copy)]
pub struct PendingResult {
    pub test: TestId,
    pub result: TestResult,
    pub elapsed: Option<f64>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Ownership {
    /// Beneath a result, indentation tells whose a line is.
    #[default]
    ByIndentation,
    /// Indentation has stopped meaning that, as in a stack trace.
    Fixed,
    /// Between a failed example's `got:` and `want:`, where any line is its output.
    ExampleOutput { lines_left: u32 },
}

/// The control bytes of `-test.v=test2json`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Marks {
    #[default]
    Absent,
    /// Only a line with a frame mark is the testing package's.
    Framed,
    /// The same, and an error has started and not ended.
    InError,
}

impl Binary {
    pub fn new(beginning: Beginning) -> Self {
        let mut binary = Self::default();
        binary.history.beginning = beginning;
        binary
    }

    /// Takes over a JSON package from where its events stopped being sound.
    pub fn resuming(
        run: RunId,
        open: OpenTests,
        results: Vec<PendingResult>,
        owner: Option<TestId>,
        beginning: Beginning,
    ) -> Self {
        let mut binary = Self { run: Some(run), open, results, owner, ..Self::new(beginning) };
        binary.history.verbosity = Verbosity::Verbose;
        binary
    }

    pub fn evidence(&self) -> BinaryEvidence {
        let history = &self.history;
        BinaryEvidence {
            has_tests: history.has_tests(),
            has_failed: history.has_failed,
            has_crashed: history.has_crashed(),
            last_word: history.last_word,
            has_exit_notice: history.has_exit_notice,
            is_imitating: history.since_marker.has_imitation && self.open.any_running(),
            may_lack_results: history.has_orphan && !self.open.is_empty() && history.last_word == LastWord::None,
            last_line: history.stray.last_line,
            hints_at_failure: history.stray.hints_at_failure,
        }
    }

    /// Whether the line can only be output, whatever it looks like.
    pub fn is_quoting(&self, text: &TextLine) -> bool {
        matches!(self.ownership, Ownership::ExampleOutput { .. })
            || (self.marks != Marks::Absent && !text.framed && !matches!(text.shape, Shape::PackageLine(_)))
    }

    /// Whether a marker or a package line in the middle of this line is part of a logged message.
    pub fn is_logged(&self, text: &TextLine) -> bool {
        let mut log = self.log;
        log.advance(text.body)
    }

    /// The id of the open test of this name.
    pub fn find_open(&self, name: &[u8], out: &Recorder) -> Option<TestId> {
        out.names(self.run?).find(name).filter(|&test| self.open.contains(test))
    }

    fn name<'a>(&self, test: Option<TestId>, out: &'a Recorder) -> &'a [u8] {
        self.run.zip(test).map_or(b"", |(run, test)| out.names(run).name(test))
    }

    /// Ends all that is pending, and sends a line of the package's own.
    pub fn package_output(&mut self, line: &Line, kind: OutputType, out: &mut Recorder) {
        self.end_results(0, line, out);
        self.owner = None;
        let run = self.run_id(out);
        out.output(run, None, line, kind);
    }

    /// Sends the output before a glued marker or package line, and returns the rest without its frame mark.
    pub fn split_off_glued<'a>(&mut self, text: &TextLine, line: &Line<'a>, out: &mut Recorder) -> Line<'a> {
        line.with_text(if text.glued_at == 0 {
            &line.text[usize::from(text.framed)..]
        } else {
            self.send_before(text, line, out)
        })
    }

    fn send_before<'a>(&mut self, text: &TextLine, line: &Line<'a>, out: &mut Recorder) -> &'a [u8] {
        // The body has lost its colours, so its positions may not be the line's.
        let opening = &text.body[text.glued_at..][..4];
        let at = (0..line.text.len()).rfind(|&at| line.text[at..].starts_with(opening) && at >= text.glued_at);
        let (before, rest) = line.text.split_at(if line.has_controls { at.unwrap_or(0) } else { text.glued_at });
        self.output(&text.body[..text.glued_at], &line.with_text(before), out);
        rest
    }

    /// What follows is the job's own output, or may be.
    pub fn disown(&mut self, line: &Line, out: &mut Recorder) {
        self.end_results(0, line, out);
        self.owner = None;
        if matches!(self.ownership, Ownership::ExampleOutput { .. }) {
            self.ownership = Ownership::Fixed;
        }
    }

    /// Ends the tests of the results at `depth` and below, innermost first.
    #[inline(always)]
    pub fn end_results(&mut self, depth: usize, line: &Line, out: &mut Recorder) {
        while self.results.len() > depth
            && let Some((run, PendingResult { test, result, elapsed })) = self.run.zip(self.results.pop())
        {
            out.record(run, line, &Record::TestEnded { test, result, elapsed });
        }
    }

    pub fn run_id(&mut self, out: &mut Recorder) -> RunId {
        *self.run.get_or_insert_with(|| out.open(None))
    }
}
