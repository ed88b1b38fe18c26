//! gotestsum: progress in one of its formats, any reruns, a summary of what was skipped and what failed, and `DONE`.

mod errors;
mod lines;
mod progress;
mod reruns;
mod summary;

use self::lines::{Layout, Printed, Totals};
use self::progress::Progress;
use self::reruns::Reruns;
use self::summary::Summary;
use super::results::{Results, Seen};
use super::send::RunEnd;
use super::{Dialect, Reply};
use crate::input::{Line, LineStore};
use crate::read::binary::Binary;
use crate::read::go_command::GoCommand;
use crate::read::recorder::Recorder;
use crate::read::text_line::TextLine;
use crate::verdict::Status;
use crate::verdict::printed::{self, Ending, GotestsumEvidence};
use crate::verdict::stated::Boundary;

/// No more is held of lines that may turn out not to be gotestsum's.
const LONGEST_HELD_BYTES: usize = 32 << 20;

pub fn opens(line: &[u8]) -> bool {
    // A heading alone could be any script's, and an entry follows it anyway.
    !matches!(lines::parse(line), None | Some(Printed::Heading | Printed::Package { is_certain: false, .. }))
}

/// Whether the line names a test that Go's reader has just seen fail. The parent of that test seems to be running:
///
/// ```text
/// === RUN   TestItems/many
/// --- FAIL: TestItems/many (0.00s)
/// FAIL cart.TestItems/many (0.00s)
/// ```
pub fn follows_failure(line: &[u8], binary: &Binary, out: &Recorder) -> bool {
    let Some(run) = binary.run.filter(|_| line.starts_with(b"FAIL ")) else { return false };
    matches!(lines::parse(line), Some(Printed::Test(found, Layout::Bare)) if out.names(run).find(found.test).is_some())
}

#[derive(Default)]
pub struct Gotestsum {
    phase: Phase,
    results: Results,
    progress: Progress,
    summary: Summary,
    reruns: Reruns,
    /// The last `DONE` line.
    done: Option<(Totals, Vec<u8>)>,
}

#[derive(Default)]
enum Phase {
    #[default]
    Start,
    Progress,
    Summary,
    /// After a `DONE` that counts failures and lists none. The next `DONE` tells whether the lines held were reruns.
    MaybeReruns(LineStore),
    /// The lines were what a test or a script printed.
    Printed,
}

impl Dialect for Gotestsum {
    fn line(&mut self, line: &Line, text: &TextLine, go: &mut GoCommand, out: &mut Recorder) -> Reply {
        if matches!(self.phase, Phase::Start) {
            self.progress.heading = std::mem::take(&mut go.dialects.last_heading);
            // testdox puts a package's name above ` ✓ Adds up (0.00s)`. Without one, the line is some script's.
            if self.progress.heading.is_empty() && matches!(lines::parse(text.body), Some(Printed::Sentence(_))) {
                self.phase = Phase::Printed;
                return Reply::Over;
            }
            go.drop_stray(Boundary::Output, out);
            self.phase = Phase::Progress;
        }
        let printed = lines::parse(text.body).filter(|_| !self.progress.is_in_group());
        match (&mut self.phase, printed) {
            (Phase::MaybeReruns(held), Some(Printed::Done(totals))) if totals.reruns > 0 => {
                let held = std::mem::take(held);
                self.read_rerun(&held, totals, go);
                self.done(totals, text.body)
            }
            (Phase::MaybeReruns(_), Some(Printed::Done(_))) => Reply::Over,
            (Phase::MaybeReruns(held), _) if held.weight() > LONGEST_HELD_BYTES => Reply::Over,
            (Phase::MaybeReruns(held), _) => {
                held.push(line);
                Reply::Taken
            }
            (_, Some(Printed::Done(totals))) => self.done(totals, text.body),
            (Phase::Summary, printed)
            | (_, printed @ Some(Printed::Heading | Printed::Entry(_) | Printed::ErrorsHeading)) => {
                self.phase = Phase::Summary;
                self.summary.line(printed, line, &mut self.progress, &mut self.results, go);
                Reply::Taken
            }
            (_, Some(printed)) => {
                self.progress.result(printed, line, &mut self.results, go, out);
                Reply::Taken
            }
            (_, None) if self.progress.was_printed_by_test(text, &self.results) => {
                self.phase = Phase::Printed;
                Reply::Over
            }
            (_, None) => self.progress.other(line, text, &mut self.results, go),
        }
    }

    fn is_in_output(&self) -> bool {
        matches!(self.phase, Phase::Summary) || self.progress.is_in_group()
    }

    fn end(mut self: Box<Self>, line: &Line, go: &mut GoCommand, out: &mut Recorder) {
        self.progress.release_recent();
        if matches!(self.phase, Phase::Printed) {
            return go.read_again(&self.progress.unclaimed, out);
        }
        // A script may print such a heading too.
        if !self.summary.errors.lines.is_empty() && self.done.as_ref().is_none_or(|(totals, _)| totals.errors == 0) {
            let lines = std::mem::take(&mut self.summary.errors.lines);
            go.read_again(&lines, out);
        }
        if self.done.is_none() && self.results.packages.is_empty() && matches!(self.phase, Phase::Summary) {
            return;
        }
        let (totals, reason) = self.done.take().unzip();
        let ending = totals.map_or(Ending::Missing, |totals| self.conclude(totals, line.number, go));
        self.summary.errors.send(go, out);
        let reason = reason.unwrap_or_else(|| b"The log ends before gotestsum's DONE line.".into());
        let reason = self.summary.errors.before(&reason);
        // gotestsum leaves out the module's path, which starts with a host's name.
        for package in self.results.packages.iter_mut().filter(|package| matches!(package.seen, Seen::Nothing)) {
            let first = package.name.split(|&byte| byte == b'/').next().unwrap_or_default();
            package.facts.is_named_by_folder = !first.is_empty() && !first.contains(&b'.');
        }
        self.results.send(&RunEnd { ending, reason: &reason, line: line.number }, go, out);
        go.dialects.earlier = Default::default();
        // The summary of a failed run repeats whatever matters of these lines.
        if ending != Ending::Failed && self.summary.listed_failures == 0 {
            go.read_again(&self.progress.unclaimed, out);
        }
        if let Phase::MaybeReruns(held) = &self.phase {
            go.read_again(held, out);
        }
    }
}

impl Gotestsum {
    fn done(&mut self, totals: Totals, line: &[u8]) -> Reply {
        self.done = Some((totals, line.into()));
        if totals.failures == 0 || matches!(self.phase, Phase::Summary) {
            return Reply::Last;
        }
        self.phase = Phase::MaybeReruns(LineStore::default());
        Reply::Taken
    }

    /// Takes the lines of one rerun. The summary follows the last.
    fn read_rerun(&mut self, lines: &LineStore, totals: Totals, go: &mut GoCommand) {
        self.reruns.start(totals.tests > self.done.as_ref().map_or(0, |(before, _)| before.tests));
        let mut scratch = Vec::new();
        for line in lines.iter() {
            let text = TextLine::of(&line, &mut scratch);
            let printed = lines::parse(text.body);
            if matches!(printed, Some(Printed::Heading | Printed::Entry(_) | Printed::ErrorsHeading)) {
                self.phase = Phase::Summary;
            }
            match self.phase {
                Phase::Summary => self.summary.line(printed, &line, &mut self.progress, &mut self.results, go),
                _ => self.reruns.line(printed, &text),
            }
        }
    }

    /// Adds what only the totals show.
    fn conclude(&mut self, totals: Totals, line: u32, go: &GoCommand) -> Ending {
        let listed_failures = self.summary.listed_failures;
        if listed_failures == totals.failures {
            self.reruns.add_passes(totals.reruns, line, &mut self.results);
        } else {
            // With failures left out of the summary, no package is known to have passed unless it says so.
            let unsure = self.results.packages.iter_mut().filter(|package| !package.has_red_test());
            unsure.for_each(|package| package.stated = package.stated.or(Some(Status::Incomplete)));
        }
        let ending = printed::of_gotestsum(&GotestsumEvidence {
            failures: totals.failures,
            listed_failures,
            has_errors: totals.errors > 0 && !self.summary.errors.are_warnings(),
            has_clean_rerun: self.reruns.is_last_clean(),
        });
        if ending == Ending::Passed && totals.tests > 0 {
            self.results.add_unnamed_package(line, go);
        }
        ending
    }
}
