//! Makes records of the testing package's own lines, and keeps track of which tests are open.

use super::history::{Beginning, SinceMarker, Verbosity};
use super::roles::Role;
use super::{Binary, Marks, Ownership, PendingResult};
use crate::go::event::{Action, OutputType};
use crate::go::log_entry::LogTracker;
use crate::go::marker::{Marker, MarkerKind};
use crate::go::name;
use crate::go::package_line::BinaryResult;
use crate::input::Line;
use crate::read::ambiguity::{Question, Trust};
use crate::read::recorder::Recorder;
use crate::read::text_line::TextLine;
use crate::record::{MarkerRole, Record, RunId, TestId, TestResult};
use crate::scan;
use crate::verdict::stated::LastWord;

impl Binary {
    /// Acts on a line that looks like a marker, unless it raises a question that only later lines can answer.
    pub fn marker(
        &mut self,
        marker: &Marker,
        text: &TextLine,
        line: &Line,
        trust: Trust,
        out: &mut Recorder,
    ) -> Option<Question> {
        let role = match self.role_of(marker, text, trust, out) {
            Role::Ambiguous(question) => return Some(question),
            Role::Output => {
                self.imitation(text, line, out);
                return None;
            }
            role => role,
        };
        let line = &self.split_off_glued(text, line, out);
        // A binary frames all its lines or none.
        let is_framed = text.framed && (self.marks != Marks::Absent || !self.history.has_tests());
        self.marks = if is_framed { Marks::Framed } else { Marks::Absent };
        (self.ownership, self.log) = (Ownership::ByIndentation, LogTracker::default());
        self.history.since_marker = SinceMarker::default();
        match role {
            Role::Result { depth, level } => self.result(depth, level, marker, line, out),
            Role::Correction => {
                self.end_results(1, line, out);
                // Takes back the printed result, so that the test is open again for this one.
                self.results.pop().into_iter().for_each(|printed| self.open.start(printed.test, false));
                self.result(0, 0, marker, line, out);
            }
            _ => self.update(role, marker, line, out),
        }
        None
    }

    fn imitation(&mut self, text: &TextLine, line: &Line, out: &mut Recorder) {
        self.history.since_marker.has_imitation = true;
        self.output(text.body, line, out);
    }

    fn update(&mut self, role: Role, marker: &Marker, line: &Line, out: &mut Recorder) {
        self.end_results(0, line, out);
        (self.history.verbosity, self.history.last_word, self.owner) = (Verbosity::Verbose, LastWord::None, None);
        if marker.name().is_empty() {
            return;
        }
        let run = self.run_id(out);
        let test = match role {
            Role::Orphan => self.open_orphan(marker, line, out),
            Role::Update => out.names_mut(run).find_or_add(marker.name()),
            _ => self.start(run, marker.name(), role == Role::StartOfTopLevel, out),
        };
        self.owner = Some(test);
        let MarkerKind::Update(action) = marker.kind else { return };
        if matches!(action, Action::Pause | Action::Cont) {
            self.open.set_running(test, marker.name(), action == Action::Cont);
        }
        let record = match (action, marker.fields()) {
            (Action::Run, _) => Record::TestStarted { test, marker: line.text },
            (Action::Pause, _) => Record::TestPaused { test, marker: line.text },
            (Action::Attr, Some(fields)) => {
                Record::Attribute { test, key: fields.key, value: fields.value, marker: line.text }
            }
            (Action::Artifacts, Some(fields)) => Record::Artifacts { test, path: fields.path, marker: line.text },
            _ => Record::TestResumed { test, marker: line.text },
        };
        out.record(run, line, &record);
    }

    #[inline(always)]
    pub(super) fn start(&mut self, run: RunId, name: &[u8], is_top_level: bool, out: &mut Recorder) -> TestId {
        if is_top_level && self.open.is_empty() {
            out.forget_unneeded_names(run);
        }
        let test = out.names_mut(run).add(name);
        if is_top_level {
            self.open.abandon_running();
            self.open_root = Some(test);
        }
        self.open.start(test, is_top_level);
        test
    }

    /// Opens a test whose start was cut from the log, and its top-level test.
    fn open_orphan(&mut self, marker: &Marker, line: &Line, out: &mut Recorder) -> TestId {
        (self.history.beginning, self.history.has_orphan) = (Beginning::Cut, true);
        let (run, root_name) = (self.run_id(out), name::root(marker.name()));
        let (root, test) = (out.names_mut(run).add(root_name), out.names_mut(run).add(marker.name()));
        if root != test && !self.open.contains(root) {
            self.open.start(root, true);
            out.record(run, line, &Record::TestStarted { test: root, marker: b"" });
        }
        self.open.start(test, root == test);
        if marker.kind != MarkerKind::Update(Action::Run) {
            out.record(run, line, &Record::TestStarted { test, marker: b"" });
        }
        test
    }

    fn result(&mut self, depth: usize, level: usize, marker: &Marker, line: &Line, out: &mut Recorder) {
        let MarkerKind::Result(action) = marker.kind else { return };
        let Some(result) = TestResult::of(action) else { return };
        let run = self.run_id(out);
        self.end_results(depth, line, out);
        let test = out.names_mut(run).find_or_add(marker.name());
        let was_open = self.open.end(test);
        if !was_open && !name::is_benchmark(marker.name()) {
            // Only -v shows a passing test, so its start has been cut.
            if self.history.beginning == Beginning::MayBeCut && result != TestResult::Fail && depth == 0 {
                self.history.beginning = Beginning::Cut;
            }
            out.record(run, line, &Record::TestStarted { test, marker: b"" });
        }
        self.history.note_test();
        self.history.has_failed |= result == TestResult::Fail;
        self.results.push(PendingResult { test, result, elapsed: marker.seconds_in_any_version() });
        self.owner = Some(test);
        out.record(run, line, &Record::Marker { test, role: MarkerRole::Result, marker: line.text });
        if depth > 0 {
            return;
        }
        (self.base_level, self.history.last_word) = (level, LastWord::None);
        self.open_root = self.open_root.filter(|&root| root != test);
        // In text made from JSON, a subtest's result stands alone and its parent goes on.
        if was_open
            && scan::slash(marker.name()).is_some()
            && let Some(parent) = name::ancestors(marker.name()).find_map(|parent| self.find_open(parent, out))
        {
            self.end_results(0, line, out);
            self.owner = Some(parent);
        }
    }

    /// Acts on a bare `PASS` or `FAIL`.
    pub fn binary_result(&mut self, result: BinaryResult, text: &TextLine, line: &Line, out: &mut Recorder) {
        // After a failure the binary cannot pass, so this is part of what the failed example wanted.
        let is_wanted_by_example = result == BinaryResult::Pass
            && self.history.has_failed
            && self.ownership != Ownership::ByIndentation
            && name::is_example(self.name(self.owner, out));
        if (self.open.any_running() || is_wanted_by_example) && !text.framed {
            return self.imitation(text, line, out);
        }
        self.history.last_word = match (result, self.history.last_word) {
            (BinaryResult::Fail, _) => LastWord::Fail,
            (BinaryResult::Pass, LastWord::PassOverturned) => LastWord::PassOverturned,
            (BinaryResult::Pass, _) => LastWord::Pass,
        };
        self.history.has_failed |= result == BinaryResult::Fail;
        self.marks = Marks::Absent;
        let line = &self.split_off_glued(text, line, out);
        self.package_output(line, OutputType::Frame, out);
    }
}
