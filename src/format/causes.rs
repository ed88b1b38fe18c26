//! What went wrong in a report, each thing once, as lines that any format for people can dress.

use super::words;
use crate::line::crash;
use crate::line::location::logged;
use crate::line::text::{indent_width, without_colour};
use crate::report::{Attempt, Frame, Package, Problem, ProblemKind, Report, Stack, Status, Test, rerun};
use hashbrown::HashMap;

const MOST_FRAMES: usize = 8;
const MOST_NAMES: usize = 5;

pub struct Cause<'a> {
    pub package: &'a Package,
    /// The red test, if there is one to blame.
    pub test: Option<&'a Test>,
    pub problems: Vec<&'a Problem>,
    /// Other packages that the same build broke, or other tests that the same crash left unfinished.
    pub victims: Vec<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Position,
    Message,
    /// Context: stacks and other output.
    Detail,
}

/// One package's causes. Every red test is among them if `every_test`; otherwise only those that explain something.
pub fn of_package(package: &Package, every_test: bool) -> Vec<Cause<'_>> {
    let cause = |test| Cause { package, test, problems: Vec::new(), victims: Vec::new() };
    let mut causes: Vec<Cause> = Vec::new();
    let mut by_test: HashMap<Box<[u8]>, usize> = HashMap::new();
    let blamed: HashMap<Box<[u8]>, usize> =
        package.problems.iter().map(|problem| (problem.test.as_bytes().into(), 0)).collect();
    let mut unfinished = Vec::new();
    for test in package.tests.iter().filter(|test| test.status.is_red()) {
        let explains = test.is_culprit() && (test.status == Status::Fail || package.problems.is_empty());
        if every_test || explains || blamed.contains_key(test.name.as_bytes()) {
            by_test.insert(test.name.as_bytes().into(), causes.len());
            causes.push(cause(Some(test)));
        } else if test.is_culprit() {
            unfinished.push(&*test.name);
        }
    }
    let mut last = None;
    for problem in &package.problems {
        let joins_build = |at: &usize| {
            problem.kind.is_build()
                && causes[*at]
                    .problems
                    .last()
                    .is_some_and(|known| known.kind == problem.kind && known.import_path == problem.import_path)
        };
        let at = by_test.get(problem.test.as_bytes()).copied().or(last.filter(joins_build)).unwrap_or(causes.len());
        if at == causes.len() {
            causes.push(cause(None));
        }
        causes[at].problems.push(problem);
        last = Some(at);
    }
    if let Some(last) = last {
        causes[last].victims = unfinished;
    }
    if causes.is_empty() && package.status.is_red() {
        causes.push(cause(None));
    }
    causes
}

/// The causes of a whole report. A build error stands once, however many packages it broke.
pub fn of_report(report: &Report) -> Vec<Cause<'_>> {
    let mut causes: Vec<Cause> = Vec::new();
    let mut builds: HashMap<Box<[u8]>, usize> = HashMap::new();
    for cause in report.packages.iter().flat_map(|package| of_package(package, false)) {
        let build = cause.problems.first().filter(|problem| problem.kind.is_build() && !problem.import_path.is_empty());
        let key = build.map(|first| {
            format!("{}\0{}\0{}\0{}", cause.package.source, first.import_path, first.message, cause.problems.len())
        });
        let at = key.map_or(causes.len(), |key| *builds.entry(key.into_bytes().into()).or_insert(causes.len()));
        match causes.get_mut(at) {
            Some(first) => first.victims.push(&cause.package.name),
            None => causes.push(cause),
        }
    }
    causes
}

impl<'a> Cause<'a> {
    pub fn test_name(&self) -> &'a str {
        self.test.map(|test| &*test.name).or(self.problems.first().map(|problem| &*problem.test)).unwrap_or_default()
    }

    /// What kind of failure it is, if more than a failed test.
    pub fn kind(&self) -> Option<&'static str> {
        match (self.problems.first(), self.test) {
            (Some(problem), _) => Some(words::problem_title(problem)),
            (None, Some(test)) if test.status == Status::Incomplete => Some("never finished"),
            (None, Some(test)) => test.flaky.then_some("flaky"),
            (None, None) => Some(if self.package.status == Status::Fail { "failed" } else { "incomplete" }),
        }
    }

    /// `TestAdd (panic)`
    pub fn title(&self) -> String {
        match (self.test_name(), self.kind()) {
            ("", kind) => kind.unwrap_or_default().into(),
            (test, None) => test.into(),
            (test, Some(kind)) => format!("{test} ({kind})"),
        }
    }

    pub fn attempt(&self) -> Option<&'a Attempt> {
        self.test?.telling_attempt()
    }

    /// The package that printed the file's name, the file, the line and the column.
    pub fn position(&self) -> Option<(&'a str, &'a str, u32, u32)> {
        let of_problem =
            self.problems.iter().find(|problem| !problem.file.is_empty()).map(|problem| self.problem_position(problem));
        let message = || self.attempt()?.messages.iter().find(|message| !message.file.is_empty());
        of_problem.or_else(|| message().map(|message| (&*self.package.name, &*message.file, message.line, 0)))
    }

    pub fn problem_position(&self, problem: &'a Problem) -> (&'a str, &'a str, u32, u32) {
        let package = if problem.import_path.is_empty() { &self.package.name } else { &problem.import_path };
        (package, &problem.file, problem.line, problem.column)
    }

    /// The cause in a sentence or so.
    pub fn headline(&self) -> &'a str {
        let message = || self.attempt()?.messages.first().map(|message| &*message.text);
        let found =
            self.problems.first().map(|problem| &*problem.message).or_else(message).filter(|text| !text.is_empty());
        found.unwrap_or(match self.test {
            Some(test) if test.status == Status::Incomplete => "The test started and never finished.",
            Some(test) if test.inherited => "A subtest failed.",
            Some(_) => "The test failed without a message.",
            None => "The package did not pass, and the report does not say why.",
        })
    }

    pub fn rerun_command(&self) -> String {
        let test = self.test_name();
        let race = self.problems.iter().any(|problem| problem.kind == ProblemKind::Race);
        rerun::command(&self.package.name, test, race)
    }

    /// The explanation, in pieces that may each have several lines. `context_lines` bounds the test's other output.
    pub fn explain(&self, context_lines: usize) -> Vec<(Tone, String)> {
        let mut pieces = Vec::new();
        let mut add = |tone, text: String| pieces.extend((!text.is_empty()).then_some((tone, text)));
        let messages = self.attempt().map_or(&[][..], |attempt| &attempt.messages);
        // With the race itself at hand, the testing package's remark on it adds nothing.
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
        add(Tone::Detail, self.attempt().map(|attempt| self.context(attempt, context_lines)).unwrap_or_default());
        if let Some(test) = self.test.filter(|test| test.attempts.len() > 1) {
            let failed = test.attempts.iter().filter(|attempt| attempt.status == Status::Fail).count();
            add(Tone::Detail, format!("Failed in {failed} of {} attempts.", test.attempts.len()));
        }
        if !self.victims.is_empty() {
            let is_build = self.problems.iter().any(|problem| problem.kind.is_build());
            let more = self.victims.len().saturating_sub(MOST_NAMES);
            let names = self.victims[..self.victims.len() - more].join(", ");
            let ending = if more > 0 { format!(" and {more} more") } else { String::new() };
            add(Tone::Detail, format!("{}: {names}{ending}", if is_build { "Also broke" } else { "Also unfinished" }));
        }
        pieces
    }

    /// The end of the attempt's output, without what the messages and problems show already.
    fn context(&self, attempt: &Attempt, most_lines: usize) -> String {
        let (mut lines, mut shown_indent, mut in_race) = (Vec::new(), None, false);
        let mut scratch = Vec::new();
        for line in attempt.output.trim_end().lines() {
            let plain = without_colour(line.as_bytes(), &mut scratch);
            let is_example = plain == b"got:" && attempt.messages.iter().any(|message| message.got.is_some());
            if is_example
                || (crash::opening(plain).is_some()
                    && self.package.problems.iter().any(|problem| problem.output.starts_with(line)))
            {
                break;
            }
            let (indent, content) = indent_width(plain);
            shown_indent = shown_indent.filter(|shown| indent > *shown || content.is_empty()).or_else(|| {
                let (indent, found) = logged(plain)?;
                attempt
                    .messages
                    .iter()
                    .any(|message| message.line == found.line && message.file.as_bytes() == found.file)
                    .then_some(indent)
            });
            let is_rule = crash::is_race_rule(plain) && !self.problems.is_empty();
            in_race = (in_race && !is_rule) || (crash::is_race_opening(plain) && !self.problems.is_empty());
            let is_quoted = || self.problems.iter().any(|problem| problem.message.lines().any(|quoted| quoted == line));
            if shown_indent.is_none() && !in_race && !is_rule && !is_quoted() {
                lines.push(line.strip_prefix("    ").unwrap_or(line));
            }
        }
        match lines.len().saturating_sub(most_lines) {
            _ if lines.is_empty() => String::new(),
            0 => format!("Other output:\n{}", lines.join("\n")),
            skipped => format!(
                "Other output, the last {most_lines} of {} lines:\n{}",
                lines.len(),
                lines[skipped..].join("\n")
            ),
        }
    }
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
