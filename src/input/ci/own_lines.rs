//! The lines that a CI system, a shell or a paste adds around Go's output.

use super::step_endings;
use crate::ansi::without_codes;
use crate::input::LineKind;
use crate::input::evidence::{Evidence, weigh};
use crate::scan;
use crate::scan::fields::{contains, find, starts_with_any};

/// A byte order mark, also as it looks after a trip through code page 437 or 1252.
pub fn strip_bom(text: &[u8]) -> &[u8] {
    if text.first().is_none_or(u8::is_ascii) { text } else { strip_any_bom(text) }
}

fn strip_any_bom(text: &[u8]) -> &[u8] {
    ["\u{feff}", "∩╗┐", "ï»¿"].iter().find_map(|mark| text.strip_prefix(mark.as_bytes())).unwrap_or(text)
}

/// Whose line it is.
pub enum Origin<'a> {
    /// A program's, without any marks that were glued to it.
    Output(&'a [u8]),
    Signal(LineKind),
    Dropped,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Inside {
    #[default]
    Nothing,
    /// Just after `##[group]Run title`, with the title's hash. A script may open such a group itself.
    RunGroup(u64),
    /// The group in which GitHub echoes a step's script.
    ScriptEcho,
    /// The rest of that group, with the step's inputs and environment.
    StepSettings,
    /// What PowerShell adds after the first line on stderr, for at most so many more lines.
    ErrorRecord(u8),
}

/// Classifies the lines of one source.
#[derive(Default)]
pub struct OwnLines {
    inside: Inside,
    in_fence: bool,
}

impl OwnLines {
    /// Whether the line is output by its first byte alone.
    pub fn is_plain(&self, text: &[u8]) -> bool {
        self.inside == Inside::Nothing && matches!(text.first(), Some(b'=' | b'-' | b' ' | b'{'))
    }

    /// `in_package`: a test may be printing, so only unmistakable lines are the job's.
    pub fn classify<'a>(&mut self, text: &'a [u8], wrapped: bool, in_package: bool) -> Origin<'a> {
        if self.is_plain(text) {
            return Origin::Output(text);
        }
        if let Some(origin) = self.continue_inside(text) {
            return origin;
        }
        if let Some(origin) = folding_mark(text) {
            return origin;
        }
        if text.starts_with(b"```") && (self.in_fence || !in_package) {
            self.in_fence = !self.in_fence;
            return Origin::Signal(LineKind::Aside);
        }
        if text.starts_with(b"[Pipeline] ") && (wrapped || !in_package || text[11..].starts_with(b"}")) {
            return Origin::Signal(LineKind::Aside);
        }
        if text.starts_with(b"[output clipped") {
            return Origin::Signal(LineKind::Clipped);
        }
        if in_package && !wrapped {
            return Origin::Output(text);
        }
        if let Some(command) = text.strip_prefix(b"##[") {
            return self.workflow_command(command).unwrap_or(Origin::Output(text));
        }
        if wrapped && starts_with_any(text, &["Post job cleanup.", "~~~ Running ", "~~~ Uploading "]) {
            return Origin::Signal(LineKind::StepEnd);
        }
        if wrapped && text.starts_with(b"^^^ +++") {
            return Origin::Signal(LineKind::Aside);
        }
        if in_package { Origin::Output(text) } else { self.shell_line(text) }
    }

    /// Classifies a line that goes on with something that the job has begun to say.
    fn continue_inside<'a>(&mut self, text: &'a [u8]) -> Option<Origin<'a>> {
        let (dropped, step_end) = (Some(Origin::Dropped), Some(Origin::Signal(LineKind::StepEnd)));
        let starts_settings = starts_with_any(text, &["with:", "env:", "shell: "]);
        let origin;
        (origin, self.inside) = match self.inside {
            Inside::Nothing => return None,
            Inside::RunGroup(title) if title == title_hash(text) => (step_end, Inside::ScriptEcho),
            Inside::RunGroup(_) if text.starts_with(b"\x1b[36;1m") => (step_end, Inside::ScriptEcho),
            Inside::RunGroup(_) if starts_settings => (step_end, Inside::StepSettings),
            Inside::RunGroup(_) => (None, Inside::Nothing),
            _ if weigh(text) >= Evidence::Faint && !text.starts_with(b"\x1b[36") => (None, Inside::Nothing),
            Inside::ScriptEcho | Inside::StepSettings if text.starts_with(b"##[endgroup]") => {
                (dropped, Inside::Nothing)
            }
            Inside::ScriptEcho if !starts_settings => (Some(Origin::Signal(LineKind::Script)), Inside::ScriptEcho),
            Inside::ScriptEcho | Inside::StepSettings => (dropped, Inside::StepSettings),
            Inside::ErrorRecord(0) => (dropped.filter(|_| text.trim_ascii().is_empty()), Inside::Nothing),
            Inside::ErrorRecord(_) if contains(text, b"NativeCommandError") => (dropped, Inside::ErrorRecord(0)),
            Inside::ErrorRecord(left) => (dropped, Inside::ErrorRecord(left - 1)),
        };
        origin
    }

    /// GitHub's and Azure's `##[name]text`.
    fn workflow_command<'a>(&mut self, command: &'a [u8]) -> Option<Origin<'a>> {
        let (name, text) = command.split_at(memchr::memchr(b']', command)?);
        let text = &text[1..];
        Some(match name {
            b"group" if text.starts_with(b"Run ") => {
                self.inside = Inside::RunGroup(title_hash(&text[4..]));
                Origin::Signal(LineKind::StepTitle)
            }
            b"section" => Origin::Signal(LineKind::StepEnd),
            b"error" if step_endings::is_runners_error(text) => Origin::Signal(step_endings::of_step(text)),
            b"error" | b"warning" | b"notice" => Origin::Output(text),
            b"group" if weigh(text) >= Evidence::Indented => Origin::Output(text),
            b"group" | b"endgroup" => Origin::Signal(LineKind::Group),
            b"debug" | b"command" => Origin::Dropped,
            _ => return None,
        })
    }

    fn shell_line<'a>(&mut self, text: &'a [u8]) -> Origin<'a> {
        if let Some(first_error) = text.strip_prefix(b"go : ").or(text.strip_prefix(b"go.exe : ")) {
            self.inside = Inside::ErrorRecord(10);
            return Origin::Output(first_error);
        }
        let signal = if is_command_echo(text) { Some(LineKind::Aside) } else { step_endings::notice(text) };
        signal.map_or(Origin::Output(text), Origin::Signal)
    }
}

fn title_hash(title: &[u8]) -> u64 {
    scan::widen(scan::hash(title.trim_ascii()))
}

/// Whether the line is a shell showing the `go test` command that it is about to run.
fn is_command_echo(text: &[u8]) -> bool {
    let mut scratch = Vec::new();
    let text = without_codes(&text[..text.len().min(256)], &mut scratch);
    find(text, b"go test")
        .is_some_and(|at| matches!(text[..at], [] | [.., b'$' | b'+' | b'>' | b'%', b' '] | [b'R', b'u', b'n', b' ']))
}

/// GitLab's and Travis's `mark\rESC[0K`, which share a line with text.
fn folding_mark(mut text: &[u8]) -> Option<Origin<'_>> {
    let (length, mut ends_step) = (text.len(), false);
    loop {
        let mark = text.strip_prefix(b"\x1b[0K").unwrap_or(text);
        if !starts_with_any(mark, &["section_start:", "section_end:", "travis_fold:", "travis_time:"]) {
            break;
        }
        ends_step |= mark.starts_with(b"section_") && contains(&mark[..mark.len().min(48)], b"_script");
        let end = memchr::memchr2(b'\r', b'\n', mark).unwrap_or(mark.len());
        text = mark[end..].strip_prefix(b"\r").unwrap_or(&mark[end..]);
        text = text.strip_prefix(b"\x1b[0K").unwrap_or(text);
    }
    if text.len() == length {
        return None;
    }
    Some(match weigh(text) {
        Evidence::None if ends_step => Origin::Signal(LineKind::StepEnd),
        Evidence::None if is_command_echo(text) => Origin::Signal(LineKind::Aside),
        Evidence::None if text.trim_ascii().is_empty() => Origin::Dropped,
        _ => Origin::Output(text),
    })
}
