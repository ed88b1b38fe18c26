//! One step of a CI job, as far as it tells whether all of Go's results are in the log.

use super::recorder::Recorder;
use crate::ansi::without_codes;
use crate::input::{Line, LineKind, runs_go_test};
use crate::scan::text;
use crate::verdict::gap::{self, StepEnding, StepEvidence, StepFinding};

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
    pub fn end(&mut self, line: &Line, is_red: bool, out: &mut Recorder) {
        let mut scratch = Vec::new();
        let words = without_codes(line.body(), &mut scratch);
        let words = words.strip_prefix(b"##[error]").unwrap_or(words);
        let step = std::mem::take(self);
        let ending = match line.kind {
            LineKind::StepFailed => StepEnding::Failed,
            LineKind::StepStopped => StepEnding::Stopped,
            _ => StepEnding::Quiet,
        };
        // The line may be the first of the next step's script.
        self.runs_go_test = ending == StepEnding::Quiet && runs_go_test(words);
        let runs_tests = step.runs_go_test || runs_go_test(words) || !step.go_error.is_empty();
        match gap::of_step(&StepEvidence { ending, has_results: step.has_results, runs_tests, is_red }) {
            StepFinding::Nothing => {}
            StepFinding::FailedAfterTests => {
                out.note(format!("The Go tests passed, but their step did not: {}", text(words)))
            }
            StepFinding::Gap(gap) => {
                out.gap_at(gap, [&step.go_error, words].join(&b'\n').trim_ascii_start(), line.number)
            }
        }
    }
}
