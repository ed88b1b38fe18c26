//! One source as a CI job: its steps, what they say that they do, and the signs of failure outside any test.

mod purpose;
mod signs;
mod totals;

use self::signs::Sign;
use super::recorder::Recorder;
use crate::ansi::without_codes;
use crate::go::build;
use crate::go::package_line::{BinaryResult, binary_result};
use crate::input::{Line, LineKind};
use crate::scan::fields::without_line_end;
use crate::scan::text;
use crate::verdict::Gap;
use crate::verdict::gap::{self, Purpose, SignEvidence, StepEnding, StepEvidence, StepFinding};

/// So many lines of one step are quoted as the reason.
const MOST_QUOTED_LINES: usize = 10;

#[derive(Default)]
pub struct Job {
    pub step: Step,
    has_results: bool,
    /// From the wrapper; it lasts through the groups within the step.
    step_name: Purpose,
    /// That of a step which may be about to start.
    next_title: Purpose,
    /// The strongest purpose that a step has ended on without a word on how. GitLab tells only at the job's end.
    unsettled: Purpose,
    /// They count unless a red package explains them, which only the end of the file can tell.
    pub findings: Vec<Finding>,
    /// An error in setting up, which counts only if no results follow.
    set_up_error: Option<Finding>,
}

#[derive(Default)]
pub struct Step {
    pub has_results: bool,
    command: Purpose,
    /// Whether there have been results since a shell last showed a command.
    command_has_results: bool,
    signs: Vec<SignLine>,
    /// How many of the signs came before the text being read, which may yet turn out to be a passing package's.
    settled_signs: usize,
    /// A linter or the like has failed, and no tests have run since.
    other_work_failed: bool,
    follows_build_header: bool,
    /// How a command ended after the last results, where the CI system may have no line of its own for that.
    told_ending: Option<(StepEnding, SignLine)>,
}

impl Step {
    fn add_sign(&mut self, sign: Sign, body: &[u8], number: u32) {
        if self.signs.len() < MOST_QUOTED_LINES {
            self.signs.push(SignLine { sign, text: body.to_vec(), number });
        }
    }
}

struct SignLine {
    sign: Sign,
    text: Vec<u8>,
    number: u32,
}

pub struct Finding {
    pub gap: Gap,
    pub text: Vec<u8>,
    pub line: u32,
}

impl Job {
    /// Takes a line that no running test printed, without colours.
    pub fn line(&mut self, body: &[u8], number: u32) {
        let step = &mut self.step;
        match signs::of_line(body) {
            Some(Sign::Command(purpose)) => self.start_command(purpose),
            Some(sign @ Sign::Ended(ending)) => {
                let lacks_results = step.command == Purpose::Tests && !step.command_has_results;
                if ending == StepEnding::Stopped || lacks_results {
                    step.told_ending.get_or_insert((ending, SignLine { sign, text: body.to_vec(), number }));
                }
            }
            Some(Sign::OtherWorkFailed) => step.other_work_failed = true,
            Some(sign) => step.add_sign(sign, body, number),
            None => {}
        }
    }

    /// A shell stops at a command that fails, so one that gave its results and was followed by another did not.
    fn start_command(&mut self, purpose: Purpose) {
        let has_succeeded = std::mem::take(&mut self.step.command_has_results);
        self.step.command = if has_succeeded { purpose } else { purpose.or(self.step.command) };
        self.keep_signs();
    }

    /// Takes a line that `go tool test2json` has put into a package's output, although it may be from anywhere.
    pub fn converted_line(&mut self, output: &[u8], number: u32) {
        let mut scratch = Vec::new();
        let body = without_codes(without_line_end(output), &mut scratch);
        if binary_result(body) == Some(BinaryResult::Pass) {
            self.drop_printed_signs();
        } else if build::header(body).is_some() {
            self.step.follows_build_header = true;
        } else if std::mem::take(&mut self.step.follows_build_header)
            && build::diagnostic(body).is_some_and(|found| build::is_error(&found))
        {
            self.step.add_sign(Sign::GoError, body, number);
        } else {
            self.line(body, number);
        }
    }

    /// The text so far was no test binary's, so its signs stand.
    pub fn keep_signs(&mut self) {
        self.step.settled_signs = self.step.signs.len();
    }

    /// The text since `keep_signs` was printed by a binary that passed.
    pub fn drop_printed_signs(&mut self) {
        self.step.signs.truncate(self.step.settled_signs);
    }

    pub fn package_ended(&mut self) {
        self.keep_signs();
        (self.step.has_results, self.step.command_has_results, self.step.other_work_failed) = (true, true, false);
        (self.step.told_ending, self.set_up_error) = (None, None);
    }

    /// Takes one of the CI system's lines that does not end a step.
    pub fn describe_step(&mut self, line: &Line) {
        let mut scratch = Vec::new();
        let words = without_codes(line.body(), &mut scratch);
        match line.kind {
            LineKind::StepTitle => {
                self.next_title = purpose::of_command(words.strip_prefix(b"##[group]Run ").unwrap_or(words))
            }
            LineKind::Aside if purpose::of_command(words) == Purpose::Tests => self.start_command(Purpose::Tests),
            _ => self.step.command = self.step.command.max(purpose::of_command(words)),
        }
    }

    /// Whether the current step says that it lints or the like, so that what looks like a compile error is a finding.
    pub fn does_other_work(&self, out: &Recorder) -> bool {
        self.step.other_work_failed || self.purpose().or(job_purpose(&out.source)) == Purpose::OtherWork
    }

    fn purpose(&self) -> Purpose {
        self.next_title.or(self.step.command).or(self.step_name)
    }

    /// Ends the step at `line`, and starts the next.
    pub fn end_step(&mut self, line: &Line, out: &mut Recorder) {
        let mut scratch = Vec::new();
        let words = without_codes(line.body(), &mut scratch);
        let words = words.strip_prefix(b"##[error]").unwrap_or(words);
        let title =
            if line.kind == LineKind::StepEnd { std::mem::take(&mut self.next_title) } else { Purpose::Unknown };
        // BuildKit quotes the command that failed.
        let quoted = || words.split(|&byte| byte == b'"').nth(1).map_or(Purpose::Unknown, purpose::of_command);
        let (ending, purpose) = match line.kind {
            LineKind::StepFailed => (StepEnding::Failed, quoted().or(self.purpose())),
            LineKind::StepStopped => (StepEnding::Stopped, quoted().or(self.purpose())),
            LineKind::JobFailed => (StepEnding::Failed, self.unsettled.max(self.purpose())),
            _ => (StepEnding::Quiet, self.purpose()),
        };
        self.unsettled = if self.step.other_work_failed { Purpose::OtherWork } else { self.unsettled.max(purpose) };
        self.settle_step(ending, purpose, words, line.number, out);
        self.next_title = Purpose::Unknown;
        match line.kind {
            LineKind::StepName => self.step_name = purpose::of_name(words),
            // The line is the first of the next step's script, or Azure's name for that step.
            LineKind::StepEnd => match words.strip_prefix(b"##[section]Starting: ") {
                Some(name) => self.step_name = purpose::of_name(name),
                None if words.starts_with(b"##[") || words.starts_with(b"section_") => {}
                None => self.step.command = title.max(purpose::of_command(words)),
            },
            _ => {}
        }
    }

    pub fn end(&mut self, out: &mut Recorder) {
        self.settle_step(StepEnding::Unseen, self.purpose(), b"", 0, out);
        self.findings.extend(self.set_up_error.take());
    }

    fn settle_step(
        &mut self,
        ending: StepEnding,
        purpose: Purpose,
        last_words: &[u8],
        number: u32,
        out: &mut Recorder,
    ) {
        let step = std::mem::take(&mut self.step);
        self.has_results |= step.has_results;
        // A shell's `Killed` or make's `Error 1` stands in where the CI system does not tell how the step ended.
        let (ending, last_words, number) = match (ending, &step.told_ending) {
            (StepEnding::Unseen, Some((told, line)))
            | (StepEnding::Quiet, Some((told @ StepEnding::Stopped, line))) => (*told, &*line.text, line.number),
            _ => (ending, last_words, number),
        };
        let evidence = StepEvidence {
            ending,
            purpose,
            job_purpose: job_purpose(&out.source),
            has_results: step.has_results,
            job_has_results: self.has_results,
            other_work_failed: step.other_work_failed,
            sign: match step.signs.iter().map(|line| line.sign).max_by_key(|&sign| sign == Sign::TestsFailed) {
                None => SignEvidence::None,
                Some(Sign::TestsFailed) => SignEvidence::TestsFailed,
                Some(_) => SignEvidence::GoError,
            },
        };
        let finding = |gap| {
            let ending = Some(last_words).filter(|_| matches!(ending, StepEnding::Failed | StepEnding::Stopped));
            let lines: Vec<&[u8]> = step.signs.iter().map(|line| &*line.text).chain(ending).collect();
            Finding { gap, text: lines.join(&b'\n'), line: step.signs.first().map_or(number, |first| first.number) }
        };
        match gap::of_step(&evidence) {
            StepFinding::Nothing => {}
            // A job that is being stopped says so several times.
            StepFinding::OtherWorkFailed if !self.findings.is_empty() => {}
            StepFinding::OtherWorkFailed => {
                let place =
                    if out.source.is_empty() { "A step".into() } else { format!("A step of {}", text(&out.source)) };
                out.note(format!("{place} failed, but not in its tests: {}", text(last_words)));
            }
            StepFinding::SetUpError => self.set_up_error = Some(finding(Gap::NoResults)),
            StepFinding::Gap(gap) => self.findings.push(finding(gap)),
        }
    }
}

/// By the innermost part of a source's name that says anything. The name of a log file says nothing of its jobs.
fn job_purpose(source: &[u8]) -> Purpose {
    let is_file = |part: &&str| {
        part.rsplit_once('.').is_some_and(|(_, ending)| ending.bytes().all(|byte| byte.is_ascii_alphabetic()))
    };
    let source = text(source);
    let parts = source.rsplit(" / ").filter(|part| !is_file(part) && !part.contains('/'));
    parts.map(|part| purpose::of_name(part.as_bytes())).fold(Purpose::Unknown, Purpose::or)
}
