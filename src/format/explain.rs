//! A cause as lines that any format for people can dress.

use super::causes::Cause;
use super::words;
use crate::diagnose::frameworks::unshown::{around_reports, in_spec};
use crate::diagnose::{cause_key, other_output};
use crate::report::{Code, Frame, Message, ProblemKind, Stack, Status};
use crate::scan::HashMap;

const MOST_FRAMES: usize = 8;
const MOST_NAMES: usize = 5;
const MOST_EXCERPTS: usize = 3;
/// Of the other output of a later attempt, or of a later failure with the same cause.
const FEW_LINES: usize = 6;
const LONG_DIFF_LINES: usize = 120;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Position,
    Message,
    /// The lines of the source at a failure.
    Code,
    /// Context: stacks and other output.
    Detail,
}

impl Cause<'_> {
    /// The explanation, in pieces that may each have several lines. `context_lines` bounds each piece of other output.
    pub fn explain(&self, context_lines: usize) -> Vec<(Tone, String)> {
        let mut pieces = Vec::new();
        let mut add = |tone, text: String| pieces.extend((!text.is_empty()).then_some((tone, text)));
        let (messages, output) = self.attempt().map_or((&[][..], ""), |attempt| (&attempt.messages, &attempt.output));
        self.message_pieces(messages, &mut add);
        for (index, problem) in self.problems.iter().enumerate() {
            add(Tone::Position, words::position(&problem.file, problem.line, problem.column));
            add(Tone::Message, problem.message.clone());
            add(Tone::Code, numbered(problem.code.as_deref().filter(|_| index < MOST_EXCERPTS), problem.line));
            problem.stacks.iter().take(2).for_each(|stack| add(Tone::Detail, folded(stack)));
        }
        if messages.is_empty() && self.problems.is_empty() {
            add(Tone::Message, self.headline().into());
        }
        add(Tone::Detail, excerpt("Other output", &self.unshown(output, messages), context_lines));
        add(Tone::Detail, self.parent_output(context_lines));
        add(Tone::Detail, excerpt("Output of the package", &self.package_lines(messages), context_lines));
        add(Tone::Detail, self.repeats());
        for (number, attempt) in self.distinct_attempts().into_iter().skip(1) {
            add(Tone::Detail, format!("Attempt {number} failed differently:"));
            self.message_pieces(&attempt.messages, &mut add);
            add(Tone::Detail, excerpt("Other output", &self.unshown(&attempt.output, &attempt.messages), FEW_LINES));
        }
        add(Tone::Detail, self.victim_names());
        self.alike_pieces(&mut add);
        pieces
    }

    fn message_pieces(&self, messages: &[Message], add: &mut dyn FnMut(Tone, String)) {
        // With the race or the panic itself at hand, the testing package's remark on it adds nothing.
        let shown: Vec<_> =
            messages.iter().filter(|message| message.file != "testing.go" || self.problems.is_empty()).collect();
        let mut excerpts = 0;
        for (index, message) in shown.iter().enumerate() {
            add(Tone::Position, words::position(&message.file, message.line, 0));
            add(Tone::Message, without_unchanged_lines(&message.text));
            // A loop's failures share their code, which stands after the last of them.
            if excerpts < MOST_EXCERPTS && shown.get(index + 1).is_none_or(|next| next.code != message.code) {
                excerpts += usize::from(message.code.is_some());
                add(Tone::Code, numbered(message.code.as_deref(), message.line));
            }
        }
    }

    /// In text, a parent's own error cannot be told from its logging.
    fn parent_output(&self, context_lines: usize) -> String {
        let each = self.parents.iter().map(|parent| {
            let lines = self.unshown(parent.telling_attempt().map_or("", |attempt| &attempt.output), &[]);
            excerpt(&format!("Output of {}", parent.name), &lines, context_lines)
        });
        each.filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
    }

    /// The other failures with this cause. Their messages may be a wrong guess, so each keeps the lines that are its own.
    fn alike_pieces(&self, add: &mut dyn FnMut(Tone, String)) {
        if self.alike.is_empty() {
            return;
        }
        add(Tone::Position, format!("{} with the same cause:", words::counted(self.alike.len(), "more failure")));
        let mut seen: HashMap<Box<[u8]>, usize> = HashMap::default();
        for (index, cause) in std::iter::once(self).chain(&self.alike).enumerate() {
            let mut lines =
                cause.attempt().map_or(Vec::new(), |attempt| cause.unshown(&attempt.output, &attempt.messages));
            let parents = cause.parents.iter().filter_map(|parent| parent.telling_attempt());
            lines.extend(parents.flat_map(|attempt| cause.unshown(&attempt.output, &[])));
            lines.retain(|line| *seen.entry(cause_key::of_line(line).into_bytes().into()).or_insert(index) == index);
            if index > 0 {
                add(Tone::Message, format!("  {}", cause.difference_from(self)));
                let own: Vec<String> =
                    abridged(&lines, FEW_LINES).lines().map(|line| format!("      {}", line.trim_start())).collect();
                add(Tone::Detail, own.join("\n"));
            }
        }
    }

    /// The package's own output, where it may hold the reason: without `-v` it has the tests' prints, and a paste may
    /// begin inside a test.
    pub fn package_lines(&self, messages: &[Message]) -> Vec<&str> {
        let is_vague = |kind| matches!(kind, ProblemKind::Exit | ProblemKind::Truncated);
        if !self.is_first || !self.problems.iter().all(|problem| is_vague(problem.kind)) {
            return Vec::new();
        }
        let mut lines = around_reports(other_output::of_package(self.package, &self.problems));
        lines.retain(|line| !messages.iter().any(|message| message.text == *line));
        let holds_prints = self.package.failures_only && self.test.is_some() && self.problems.is_empty();
        let opens_in_a_test = self.package.output.lines().next().is_some_and(|line| line.starts_with("    "));
        if opens_in_a_test || holds_prints || (messages.is_empty() && self.problems.is_empty()) {
            lines
        } else {
            Vec::new()
        }
    }

    fn unshown<'a>(&self, output: &'a str, messages: &[Message]) -> Vec<&'a str> {
        match self.test.and_then(|test| test.framework).filter(|_| !messages.is_empty()) {
            Some(framework) => in_spec(output, framework, messages),
            None => around_reports(other_output::unshown(output, messages, &self.problems, self.package)),
        }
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

fn excerpt(title: &str, lines: &[&str], most_lines: usize) -> String {
    if lines.is_empty() { String::new() } else { format!("{title}:\n{}", abridged(lines, most_lines)) }
}

/// The first and last lines. An unmarked error is as likely to come early as late.
fn abridged(lines: &[&str], most_lines: usize) -> String {
    if lines.len() <= most_lines + 1 {
        return lines.join("\n");
    }
    let (head, left_out) = (most_lines / 2, lines.len() - most_lines);
    format!("{}\n{}\n{}", lines[..head].join("\n"), words::cut(left_out), lines[head + left_out..].join("\n"))
}

/// A long diff without the lines that are not beside a change, so that a later cut takes fewer of the changes.
fn without_unchanged_lines(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let is_change = |line: &&str| line.starts_with(['-', '+']);
    if lines.len() <= LONG_DIFF_LINES || !['-', '+'].iter().all(|sign| lines.iter().any(|line| line.starts_with(*sign)))
    {
        return text.into();
    }
    let mut kept = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        let is_context = at > 0 && line.starts_with([' ', '\u{a0}']);
        if !is_context || lines[at - 1..lines.len().min(at + 2)].iter().any(is_change) {
            kept.push(*line);
        } else if kept.last() != Some(&"  …") {
            kept.push("  …");
        }
    }
    kept.join("\n")
}

/// ```text
///   16 |     total := Total(cart)
/// > 17 |     t.Errorf("Total() = %d", total)
/// ```
fn numbered(code: Option<&Code>, own: u32) -> String {
    let Some(code) = code else { return String::new() };
    let tabs = |line: &String| line.bytes().take_while(|&byte| byte == b'\t').count();
    let margin = code.lines.iter().map(tabs).min().unwrap_or(0);
    let numbers = u64::from(code.first_line)..;
    let width = (numbers.start + code.lines.len() as u64).saturating_sub(1).to_string().len();
    let lines = numbers.zip(&code.lines).map(|(number, line)| {
        let mark = if number == u64::from(own) { '>' } else { ' ' };
        format!("{mark} {number:width$} | {}{}", "    ".repeat(tabs(line) - margin), &line[tabs(line)..])
    });
    lines.collect::<Vec<_>>().join("\n")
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
