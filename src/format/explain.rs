//! A cause as lines that any format for people can dress.

use super::causes::Cause;
use super::words;
use crate::diagnose::other_output;
use crate::report::{Frame, Message, ProblemKind, Stack, Status};

const MOST_FRAMES: usize = 8;
const MOST_NAMES: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Position,
    Message,
    /// Context: stacks and other output.
    Detail,
}

impl Cause<'_> {
    /// The explanation, in pieces that may each have several lines. `context_lines` bounds each piece of other output.
    pub fn explain(&self, context_lines: usize) -> Vec<(Tone, String)> {
        let mut pieces = Vec::new();
        let mut add = |tone, text: String| pieces.extend((!text.is_empty()).then_some((tone, text)));
        let (messages, output) = self.attempt().map_or((&[][..], ""), |attempt| (&attempt.messages, &attempt.output));
        // With the race or the panic itself at hand, the testing package's remark on it adds nothing.
        for message in messages.iter().filter(|message| message.file != "testing.go" || self.problems.is_empty()) {
            add(Tone::Position, words::position(&message.file, message.line, 0));
            add(Tone::Message, message.text.clone());
        }
        for problem in &self.problems {
            add(Tone::Position, words::position(&problem.file, problem.line, problem.column));
            add(Tone::Message, problem.message.clone());
            problem.stacks.iter().take(2).for_each(|stack| add(Tone::Detail, folded(stack)));
        }
        if messages.is_empty() && self.problems.is_empty() {
            add(Tone::Message, self.headline().into());
        }
        add(Tone::Detail, excerpt("Other output", &self.unshown(output, messages), context_lines));
        // In text, a parent's own error cannot be told from its logging.
        for parent in &self.parents {
            let lines = self.unshown(parent.telling_attempt().map_or("", |attempt| &attempt.output), &[]);
            add(Tone::Detail, excerpt(&format!("Output of {}", parent.name), &lines, context_lines));
        }
        add(Tone::Detail, excerpt("Output of the package", &self.package_lines(messages), context_lines));
        add(Tone::Detail, self.repeats());
        add(Tone::Detail, self.victim_names());
        pieces
    }

    /// The package's own output, where it may hold the reason: without `-v`, or when a paste begins inside a test.
    fn package_lines(&self, messages: &[Message]) -> Vec<&str> {
        let is_vague = |kind| matches!(kind, ProblemKind::Exit | ProblemKind::Truncated);
        if !self.is_first || !self.problems.iter().all(|problem| is_vague(problem.kind)) {
            return Vec::new();
        }
        let lines = other_output::of_package(self.package, &self.problems);
        let opens_in_a_test = self.package.output.lines().next().is_some_and(|line| line.starts_with("    "));
        if opens_in_a_test || (messages.is_empty() && self.problems.is_empty()) { lines } else { Vec::new() }
    }

    fn unshown<'a>(&self, output: &'a str, messages: &[Message]) -> Vec<&'a str> {
        other_output::unshown(output, messages, &self.problems, self.package)
    }

    fn repeats(&self) -> String {
        let attempts = self.test.map_or(&[][..], |test| &test.attempts);
        let failed = attempts.iter().filter(|attempt| attempt.status == Status::Fail).count();
        match attempts.len() {
            0 | 1 => String::new(),
            // The attempts that passed are not in the log.
            _ if self.package.failures_only => format!("Failed {}.", words::counted(failed, "time")),
            all => format!("Failed in {failed} of {all} attempts."),
        }
    }

    fn victim_names(&self) -> String {
        if self.victims.is_empty() {
            return String::new();
        }
        let is_build = self.problems.iter().any(|problem| problem.kind.is_build());
        let more = self.victims.len().saturating_sub(MOST_NAMES);
        let names = self.victims[..self.victims.len() - more].join(", ");
        let ending = if more > 0 { format!(" and {more} more") } else { String::new() };
        format!("{}: {names}{ending}", if is_build { "Also broke" } else { "Also unfinished" })
    }
}

/// The first and last lines under a title. An unmarked error is as likely to come early as late.
fn excerpt(title: &str, lines: &[&str], most_lines: usize) -> String {
    if lines.len() <= most_lines + 1 {
        return if lines.is_empty() { String::new() } else { format!("{title}:\n{}", lines.join("\n")) };
    }
    let (head, left_out) = (most_lines / 2, lines.len() - most_lines);
    format!(
        "{title}:\n{}\n… {left_out} more lines …\n{}",
        lines[..head].join("\n"),
        lines[head + left_out..].join("\n")
    )
}

/// A stack with the user's frames, and the others counted.
fn folded(stack: &Stack) -> String {
    let has_user_frame = stack.frames.iter().any(|frame| frame.user);
    let is_shown = |frame: &Frame| frame.user || !has_user_frame;
    let mut text = format!("{}:", stack.title);
    let (mut shown, mut hidden) = (0, 0);
    for frame in stack.frames.iter().map(Some).chain([None]) {
        if frame.is_some_and(|frame| !is_shown(frame) || shown == MOST_FRAMES) {
            hidden += 1;
            continue;
        }
        if hidden > 0 {
            let noun = if shown == MOST_FRAMES { "more frame" } else { "runtime or library frame" };
            text += &format!("\n  … {}", words::counted(std::mem::take(&mut hidden), noun));
        }
        if let Some(frame) = frame {
            let opening = if frame.function.starts_with("created by ") && frame.function.contains('/') {
                "created by "
            } else {
                ""
            };
            let function = frame.function.rsplit('/').next().unwrap_or_default();
            text += &format!("\n  {opening}{function}  {}:{}", frame.file, frame.line);
            shown += 1;
        }
    }
    text
}
