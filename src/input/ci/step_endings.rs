//! How CI systems say that a step or a job is over, and whether it was left to finish.

use crate::ansi::without_codes;
use crate::input::LineKind;
use crate::scan::fields::{find, parse_integer, split_digits, starts_with_any};

/// What a line that is known to end a step says about it.
pub fn of_step(text: &[u8]) -> LineKind {
    let number =
        ["status", "code"].iter().filter_map(|word| after(text, word.as_bytes())).min_by_key(|rest| rest.len());
    let Some(number) = number.map(|rest| &rest[rest.iter().take_while(|byte| b" :'".contains(byte)).count()..]) else {
        return if text.starts_with(b"DONE") { LineKind::StepEnd } else { LineKind::StepStopped };
    };
    match parse_integer(split_digits(number).0) {
        Some(0) => LineKind::StepEnd,
        // These come from timeout(1) and from signals.
        Some(124 | 129..=159) | None => LineKind::StepStopped,
        Some(_) => LineKind::StepFailed,
    }
}

/// What follows `word` near the end, since a command that is quoted earlier may hold the word too.
fn after<'a>(text: &'a [u8], word: &[u8]) -> Option<&'a [u8]> {
    let ending = &text[text.len().saturating_sub(32)..];
    Some(&ending[find(ending, word)? + word.len()..])
}

/// Whether this is the text of a `##[error]` with which GitHub or Azure ends a step.
pub fn is_runners_error(text: &[u8]) -> bool {
    let openings = [
        "Process completed with",
        "The operation was canceled",
        "The action '",
        "The job ",
        "The runner has received a shutdown",
        "The task has timed out",
        "The action has timed out",
        "The self-hosted runner",
        "The hosted runner",
        "The process '",
        "The Go task failed",
        "Final attempt failed",
        "Script failed with",
        "Bash exited",
        "PowerShell exited",
        "Cmd.exe exited",
    ];
    starts_with_any(text, &openings)
}

/// Reads a line in which a CI system says, in plain words, that output has stopped.
pub fn notice(text: &[u8]) -> Option<LineKind> {
    const STEP_ENDINGS: [&str; 11] = [
        "Error: Process completed with",
        "Error: The operation was canceled",
        "# Received cancellation signal",
        "🚨 Error: The command ",
        "Sending interrupt signal to process",
        "Cancelling nested steps due to",
        "script returned exit code",
        "Exited with code ",
        "No output has been received in the last",
        "The job exceeded the maximum",
        "Too long with no output",
    ];
    let mut scratch = Vec::new();
    let text = without_codes(&text[..text.len().min(256)], &mut scratch).trim_ascii_end();
    // GitLab says this only after it has closed the script's section.
    let is_job_stopped = text.starts_with(b"ERROR: Job failed") && of_step(text) == LineKind::StepStopped;
    if is_job_stopped || starts_with_any(text, &["Job's log exceeded limit", "This step has been truncated"]) {
        return Some(LineKind::Clipped);
    }
    if starts_with_any(text, &["ERROR: Job failed", "ERROR: script returned exit code"]) {
        return Some(LineKind::JobFailed);
    }
    starts_with_any(text, &STEP_ENDINGS).then(|| of_step(text))
}
