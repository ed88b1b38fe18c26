//! The two lines that fill nearly all of a verbose log, read without the general machinery:
//!
//! ```text
//! === RUN   TestAdd/empty
//!     --- PASS: TestAdd/empty (0.00s)
//! ```
//!
//! A line is taken here only where `roles` would surely give it the same role. Colours rule the shortcut out, so a test
//! that colours every line of its logs compares the two ways.

use super::history::SinceMarker;
use super::{Binary, Marks, Ownership, PendingResult};
use crate::go::log_entry::LogTracker;
use crate::go::marker::{plain_pass, plain_start};
use crate::go::name;
use crate::input::Line;
use crate::read::recorder::Recorder;
use crate::record::{MarkerRole, Record, RunId, TestResult};
use crate::scan;
use crate::verdict::stated::LastWord;

impl Binary {
    /// Tells whether it has read the line, which must be text with no control characters.
    #[inline(always)]
    pub fn shortcut(&mut self, line: &Line, out: &mut Recorder) -> bool {
        let is_steady = self.history.is_verbose()
            && self.history.last_word == LastWord::None
            && self.marks == Marks::Absent
            && !matches!(self.ownership, Ownership::ExampleOutput { .. });
        let Some(run) = self.run.filter(|_| is_steady) else { return false };
        let is_taken =
            if line.text[0] == b'=' { self.plain_start(run, line, out) } else { self.plain_pass(run, line, out) };
        if is_taken {
            (self.ownership, self.log) = (Ownership::ByIndentation, LogTracker::default());
            self.history.since_marker = SinceMarker::default();
        }
        is_taken
    }

    #[inline(always)]
    fn plain_start(&mut self, run: RunId, line: &Line, out: &mut Recorder) -> bool {
        let Some(name) = plain_start(line.text) else { return false };
        let is_top_level = match self.open_root {
            Some(root) if name::is_under(name, out.names(run).name(root)) => false,
            _ if !self.open.any_running() && name[0] == b'T' && scan::slash(name).is_none() => true,
            _ => return false,
        };
        self.end_results(0, line, out);
        let test = self.start(run, name, is_top_level, out);
        self.owner = Some(test);
        out.record(run, line, &Record::TestStarted { test, marker: line.text });
        true
    }

    #[inline(always)]
    fn plain_pass(&mut self, run: RunId, line: &Line, out: &mut Recorder) -> bool {
        let Some((depth, name)) = plain_pass(line.text).filter(|_| self.base_level == 0) else { return false };
        let names = out.names(run);
        let Some(test) = names.find(name).filter(|&test| self.open.contains(test)) else { return false };
        let is_in_place = match depth.checked_sub(1) {
            None => self.open_root == Some(test),
            Some(above) => self.results.get(above).is_some_and(|parent| name::is_under(name, names.name(parent.test))),
        };
        if is_in_place {
            self.end_results(depth, line, out);
            self.open.end(test);
            self.results.push(PendingResult { test, result: TestResult::Pass, elapsed: Some(0.0) });
            (self.owner, self.open_root) = (Some(test), self.open_root.filter(|_| depth > 0));
            out.record(run, line, &Record::Marker { test, role: MarkerRole::Result, marker: line.text });
        }
        is_in_place
    }
}
