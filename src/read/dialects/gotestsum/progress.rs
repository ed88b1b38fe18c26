//! What gotestsum prints while the tests first run.

use super::LONGEST_HELD_BYTES;
use super::lines::{Layout, Printed, TestLine};
use crate::ansi::without_codes;
use crate::go::build;
use crate::go::event::Action;
use crate::go::marker::{Marker, MarkerKind};
use crate::go::package_line::{BinaryResult, PackageOutcome};
use crate::input::{Line, LineStore};
use crate::read::dialects::Reply;
use crate::read::dialects::earlier::EarlierPackages;
use crate::read::dialects::fields::{ends_group, is_path};
use crate::read::dialects::results::{Owner, Results, Seen};
use crate::read::go_command::GoCommand;
use crate::read::recorder::Recorder;
use crate::read::text_line::{Shape, TextLine};
use crate::verdict::Status;
use crate::verdict::stated::LastWord;

#[derive(Default)]
pub struct Progress {
    pub names: Names,
    /// The lines since gotestsum's last own one. A failure's output stands above the line that names it.
    recent: LineStore,
    /// Earlier such lines that nothing laid claim to.
    pub unclaimed: LineStore,
    below: Below,
    /// In the testdox format, the package's name and a colon.
    pub heading: Vec<u8>,
}

/// How the progress lines name packages. The summary's names are relative to the module.
#[derive(Default)]
pub enum Names {
    /// There are no such lines, unless they are Go's own.
    #[default]
    Unknown,
    Relative,
    Full(EarlierPackages),
}

/// What the lines below a test's line are.
#[derive(Clone, Copy, Default)]
enum Below {
    #[default]
    Unknown,
    /// Its output, up to gotestsum's next line.
    Output(Owner),
    /// Its output, whatever that looks like, up to the end of the group.
    Group(Owner),
}

impl Progress {
    pub fn is_in_group(&self) -> bool {
        matches!(self.below, Below::Group(_))
    }

    /// gotestsum shows no binary's `PASS` among its own lines, so these came from a test that ran without `-v`.
    pub fn was_printed_by_test(&self, text: &TextLine, results: &Results) -> bool {
        let has_read_tests = || results.packages.iter().any(|package| matches!(package.seen, Seen::Opening(_)));
        matches!(text.shape, Shape::BinaryResult(BinaryResult::Pass))
            && matches!(self.below, Below::Unknown)
            && self.recent.is_empty()
            && !has_read_tests()
    }

    pub fn other(&mut self, line: &Line, text: &TextLine, results: &mut Results, go: &GoCommand) -> Reply {
        let is_build_output =
            build::header(text.body).is_some() || (go.builds.is_reading() && build::is_tool_output(text.body));
        match (self.below, text.shape) {
            (Below::Group(_), _) if ends_group(text.body) => self.below = Below::Unknown,
            (Below::Group(owner), _) => results.add_output(owner, line),
            // The go command is speaking, so gotestsum was stopped.
            (_, Shape::PackageLine(parsed)) if parsed.outcome == PackageOutcome::Passed && !self.is_in_failure() => {
                return Reply::Over;
            }
            (_, Shape::PackageLine(parsed)) if parsed.outcome == PackageOutcome::CoverageOnly => {}
            // Before Go 1.24 this line is no event, and gotestsum passes it on.
            (_, Shape::PackageLine(parsed)) if parsed.outcome.never_built() && !self.is_in_failure() => {
                return Reply::Declined;
            }
            (Below::Output(owner), _) => results.add_output(owner, line),
            _ if is_build_output && self.recent.is_empty() => return Reply::Declined,
            _ if self.recent.weight() + self.unclaimed.weight() > LONGEST_HELD_BYTES => return Reply::Over,
            _ if text.body.trim_ascii().is_empty() && self.recent.is_empty() => {}
            _ if matches!(self.names, Names::Full(_)) && text.body.ends_with(b":") => self.heading = text.body.into(),
            _ => self.recent.push(line),
        }
        Reply::Taken
    }

    /// Whether a failed test's output may be going on, which can hold another run's lines.
    fn is_in_failure(&self) -> bool {
        self.recent.get(0).is_some_and(|first| first.text.starts_with(b"=== RUN"))
    }

    pub fn result(
        &mut self,
        printed: Printed,
        line: &Line,
        results: &mut Results,
        go: &mut GoCommand,
        out: &mut Recorder,
    ) {
        self.below = Below::Unknown;
        match printed {
            Printed::Test(test, layout) => {
                let package = self.relative(test.package, line, results);
                if test.status == Status::Fail && layout == Layout::Bare {
                    take_over_binary(package, line, results, go, out);
                }
                self.test(package, &test, layout, line, results);
            }
            Printed::Package { name, status, facts, .. } => {
                let package = self.relative(name, line, results);
                results.state(package, status).facts = facts;
                if status == Status::Fail {
                    if facts.seconds.is_some() {
                        take_over_binary(package, line, results, go, out);
                    }
                    std::mem::take(&mut self.recent)
                        .iter()
                        .for_each(|line| results.add_output(Owner::Package(package), &line));
                }
            }
            Printed::Dots(names) => names.into_iter().for_each(|name| _ = self.relative(name, line, results)),
            Printed::Sentence(status) => self.sentence(status, line, results),
            _ => {}
        }
        // In the pkgname-and-test-fails format, other packages may end between a failure and its own package's line.
        if !self.is_in_failure() {
            self.release_recent();
        }
    }

    pub fn release_recent(&mut self) {
        std::mem::take(&mut self.recent).iter().for_each(|line| self.unclaimed.push(&line));
    }

    fn relative(&mut self, name: &[u8], line: &Line, results: &mut Results) -> usize {
        self.names = Names::Relative;
        results.package(name, 0, line.number)
    }

    fn test(&mut self, package: usize, test: &TestLine, layout: Layout, line: &Line, results: &mut Results) {
        let owner = results.add_test(package, test.test, test.status, test.seconds, line.number);
        match layout {
            Layout::Group => self.below = Below::Group(owner),
            Layout::Bare if test.status.is_red() && !self.take_output(test.test, owner, results) => {
                let is_read = matches!(results.packages[package].seen, Seen::Opening(_));
                self.below = if is_read { Below::Unknown } else { Below::Output(owner) };
            }
            _ => {}
        }
    }

    /// Gives a failed test the lines from its `=== RUN` on, and tells whether there is one.
    fn take_output(&mut self, test: &[u8], owner: Owner, results: &mut Results) -> bool {
        let (mut has_started, mut scratch) = (false, Vec::new());
        for line in std::mem::take(&mut self.recent).iter() {
            match Marker::parse(without_codes(line.body(), &mut scratch)).filter(|marker| marker.name() == test) {
                Some(marker) => has_started |= marker.kind == MarkerKind::Update(Action::Run),
                None if has_started => results.add_output(owner, &line),
                None => self.unclaimed.push(&line),
            }
        }
        has_started
    }

    /// A sentence cannot be turned back into its test's name, so only its package is kept.
    fn sentence(&mut self, status: Status, line: &Line, results: &mut Results) {
        if !matches!(self.names, Names::Full(_)) {
            self.names = Names::Full(EarlierPackages::default());
        }
        let Some(name) = self.heading.strip_suffix(b":").filter(|name| is_path(name)) else { return };
        let known = results.packages.len();
        let package = results.package(name, 0, line.number);
        results.state(package, if status.is_red() { Status::Fail } else { Status::Pass });
        if let (Names::Full(names), true) = (&mut self.names, package == known) {
            names.add(name, false, false);
        }
    }
}

/// If the log opens with a failure, Go's reader has begun on it. Those tests are this package's.
fn take_over_binary(package: usize, line: &Line, results: &mut Results, go: &mut GoCommand, out: &mut Recorder) {
    let (history, seen) = (&go.binary.history, &mut results.packages[package].seen);
    if history.has_failed && history.last_word == LastWord::None && matches!(seen, Seen::Nothing) {
        go.binary.end_results(0, line, out);
        *seen = Seen::Opening(Box::new(std::mem::take(&mut go.binary)));
    }
}
