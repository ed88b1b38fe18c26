//! One step of a CI job, as far as it tells whether all of Go's results are in the log.

use super::out::Out;
use crate::input::{Line, LineKind, runs_go_test};
use crate::line::text::without_colour;
use crate::scan::text;

#[derive(Default)]
pub struct Step {
    /// Whether its script says that it runs Go's tests.
    pub runs_go_test: bool,
    pub has_results: bool,
    /// The go command's complaint, if that was the last thing printed.
    pub go_error: Vec<u8>,
}

impl Step {
    /// Ends the step at `line`, and starts the next. `is_red`: the log does not pass as it is.
    pub fn end(&mut self, line: &Line, is_red: bool, out: &mut Out) {
        let mut scratch = Vec::new();
        let words = without_colour(line.body(), &mut scratch);
        let words = words.strip_prefix(b"##[error]").unwrap_or(words);
        let names_go_test = runs_go_test(words);
        let step = std::mem::take(self);
        match line.kind {
            // The line may be the first of the next step's script.
            LineKind::StepEnd => self.runs_go_test = names_go_test,
            _ if is_red => {}
            LineKind::StepFailed if step.has_results => {
                out.sink.note(format!("The Go tests passed, but their step did not: {}", text(words)));
            }
            _ if step.has_results || step.runs_go_test || names_go_test || !step.go_error.is_empty() => {
                out.missing_results([&step.go_error, words].join(&b'\n').trim_ascii_start(), line.number);
            }
            _ => {}
        }
    }
}
