//! Which test a line of output belongs to.

use super::Block;
use crate::event::{Action, Event, OutputType, RunId};
use crate::input::Line;
use crate::line::text::{contains, indent_width};
use crate::line::{bench, crash, mark, name};
use crate::read::out::Out;
use crate::scan::assign;

/// An example's `got:` is given up on after so many lines with no `want:`.
const LONGEST_GOT_LINES: u32 = 10_000;

impl Block {
    /// Sends a line that is no marker, under the test that it belongs to.
    pub fn output(&mut self, body: &[u8], line: &Line, out: &mut Out) {
        let (indent, text) = indent_width(body);
        self.log.advance(body);
        if !self.facts.has_tests {
            self.facts.note_outside_tests(body);
        }
        if self.got_lines_left > 0 {
            self.got_lines_left =
                if matches!(body, b"want:" | b"want (unordered):") { 0 } else { self.got_lines_left - 1 };
        } else if indent == 0 && !text.is_empty() {
            self.note_unindented(body, line, out);
        } else if !self.results.is_empty() && !self.owner_fixed && !text.is_empty() {
            let depth = (indent / 4).saturating_sub(self.base_level + 1);
            self.release(depth + 1, line, out);
            assign(&mut self.owner, self.results.name(self.results.len() - 1).unwrap_or_default());
        } else {
            self.facts.note_indented(text);
        }
        let run = self.run_id(out);
        if line.has_controls || self.in_error {
            self.send_marked(run, line, out);
        } else {
            out.event(run, line, &Event::output(&self.owner, line.text, OutputType::Plain));
        }
    }

    fn note_unindented(&mut self, body: &[u8], line: &Line, out: &mut Out) {
        self.facts.note_unindented(body);
        if self.open.any_running() && self.results.is_empty() {
            return;
        }
        if body == b"got:" && name::is_example(&self.owner) && !self.owner_fixed && !self.results.is_empty() {
            (self.got_lines_left, self.owner_fixed) = (LONGEST_GOT_LINES, true);
        } else if self.starts_benchmark_text(body) {
            self.release(0, line, out);
            self.benchmark_line(body, line, out);
        } else if self.facts.verbose || (crash::opening(body).is_some() && contains(body, b" [recovered")) {
            self.owner_fixed = true;
        } else if !self.owner_fixed && !self.results.is_empty() {
            // Without -v a result and its log are written together, so this is some later test's.
            self.release(0, line, out);
            self.owner.clear();
        }
    }

    fn starts_benchmark_text(&self, body: &[u8]) -> bool {
        name::is_benchmark(body) || bench::configuration(body).is_some_and(|(key, _)| bench::is_standard_key(key))
    }

    fn benchmark_line(&mut self, body: &[u8], line: &Line, out: &mut Out) {
        if let Some((key, value)) = bench::configuration(body) {
            self.benchmarking = true;
            self.owner.clear();
            if key == b"pkg" {
                assign(&mut self.facts.package, value);
            }
        } else if body.iter().any(u8::is_ascii_whitespace) {
            self.facts.has_tests |= self.benchmarking || bench::result(body).is_some();
            if self.owner.is_empty() || !body.starts_with(&self.owner) || !self.facts.verbose {
                self.owner.clear();
            }
        } else if self.benchmarking && body != self.owner {
            // Under -v a benchmark is announced by its bare name. So is it under -list, but with no "goos:" before.
            (self.facts.has_tests, self.facts.verbose) = (true, true);
            assign(&mut self.owner, body);
            let run = self.run_id(out);
            out.event(run, line, &Event::new(Action::Run, body));
        }
    }

    /// Sends a line that may hold the error and escape marks of `-test.v=test2json`.
    #[cold]
    fn send_marked(&mut self, run: RunId, line: &Line, out: &mut Out) {
        let mut kind = if self.in_error { OutputType::ErrorContinue } else { OutputType::Plain };
        let mut text = Vec::with_capacity(line.text.len());
        let mut bytes = line.text.iter().copied().peekable();
        while let Some(byte) = bytes.next() {
            match byte {
                _ if !self.framed => text.push(byte),
                mark::ESCAPE => text.push(bytes.next_if(|&next| mark::is_mark(next)).unwrap_or(byte)),
                mark::ERROR_START => (self.in_error, kind) = (true, OutputType::Error),
                mark::ERROR_END => self.in_error = false,
                _ => text.push(byte),
            }
        }
        out.event(run, line, &Event::output(&self.owner, &text, kind));
    }
}
