//! Which test a line of output belongs to.

use super::history::Verbosity;
use super::{Binary, Marks, Ownership};
use crate::go::event::OutputType;
use crate::go::{bench, crash, example, mark, name};
use crate::input::Line;
use crate::read::recorder::Recorder;
use crate::record::{Record, RunId};
use crate::scan::assign;
use crate::scan::fields::{contains, indent_width};

/// An example's `got:` is given up on after so many lines with no `want:`.
const LONGEST_GOT_LINES: u32 = 10_000;

impl Binary {
    /// Sends a line that is no marker, under the test that it belongs to.
    pub fn output(&mut self, body: &[u8], line: &Line, out: &mut Recorder) {
        let (indent, text) = indent_width(body);
        self.log.advance(body);
        if !self.history.has_tests() {
            self.history.note_outside_tests(body);
        }
        match self.ownership {
            Ownership::ExampleOutput { lines_left } if lines_left == 1 || example::is_want_line(body) => {
                self.ownership = Ownership::Fixed;
            }
            Ownership::ExampleOutput { ref mut lines_left } => *lines_left -= 1,
            _ if indent == 0 && !text.is_empty() => self.unindented(body, line, out),
            Ownership::ByIndentation if !self.results.is_empty() && !text.is_empty() => {
                let depth = (indent / 4).saturating_sub(self.base_level + 1);
                self.end_results(depth + 1, line, out);
                self.owner = self.results.last().map(|result| result.test);
            }
            _ => self.history.note_indented(text),
        }
        let run = self.run_id(out);
        if self.marks == Marks::InError || (line.has_controls && self.marks == Marks::Framed) {
            self.send_marked(run, line, out);
        } else {
            out.output(run, self.owner, line, OutputType::Plain);
        }
    }

    fn unindented(&mut self, body: &[u8], line: &Line, out: &mut Recorder) {
        self.history.note_unindented(body);
        if self.open.any_running() && self.results.is_empty() {
            return;
        }
        let follows_result = self.ownership == Ownership::ByIndentation && !self.results.is_empty();
        if follows_result && example::is_got_line(body) && name::is_example(self.name(self.owner, out)) {
            self.ownership = Ownership::ExampleOutput { lines_left: LONGEST_GOT_LINES };
        } else if name::is_benchmark(body)
            || bench::configuration(body).is_some_and(|(key, _)| bench::is_standard_key(key))
        {
            self.end_results(0, line, out);
            self.benchmark_line(body, line, out);
        } else if self.history.is_verbose() || (crash::opening(body).is_some() && contains(body, b" [recovered")) {
            self.ownership = Ownership::Fixed;
        } else if follows_result {
            // Without -v a result and its log are written together, so this is some later test's.
            self.end_results(0, line, out);
            self.owner = None;
        }
    }

    fn benchmark_line(&mut self, body: &[u8], line: &Line, out: &mut Recorder) {
        if let Some((key, value)) = bench::configuration(body) {
            (self.is_benchmarking, self.owner) = (true, None);
            if key == b"pkg" {
                assign(&mut self.history.package, value);
            }
        } else if body.iter().any(u8::is_ascii_whitespace) {
            if self.is_benchmarking || bench::result(body).is_some() {
                self.history.note_test();
            }
            if !body.starts_with(self.name(self.owner, out)) || !self.history.is_verbose() {
                self.owner = None;
            }
        } else if self.is_benchmarking && body != self.name(self.owner, out) {
            // Under -v a benchmark is announced by its bare name. So is it under -list, but with no "goos:" before.
            self.history.verbosity = Verbosity::Verbose;
            let run = self.run_id(out);
            let test = out.names_mut(run).add(body);
            self.owner = Some(test);
            out.record(run, line, &Record::TestStarted { test, marker: b"" });
        }
    }

    /// Sends a line that may hold the error and escape marks of `-test.v=test2json`.
    fn send_marked(&mut self, run: RunId, line: &Line, out: &mut Recorder) {
        let mut kind = if self.marks == Marks::InError { OutputType::ErrorContinue } else { OutputType::Plain };
        let mut text = Vec::with_capacity(line.text.len());
        let mut bytes = line.text.iter().copied().peekable();
        while let Some(byte) = bytes.next() {
            match byte {
                mark::ESCAPE => text.push(bytes.next_if(|&next| mark::is_mark(next)).unwrap_or(byte)),
                mark::ERROR_START => (self.marks, kind) = (Marks::InError, OutputType::Error),
                mark::ERROR_END => self.marks = Marks::Framed,
                _ => text.push(byte),
            }
        }
        out.output(run, self.owner, &line.with_text(&text), kind);
    }
}
