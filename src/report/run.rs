//! One run of one package, as its events come.

use super::benchmarks::Benchmarks;
use super::budget::Budget;
use super::kept::Kept;
use super::model::{Package, Status};
use super::test_list::TestList;
use super::watch::Watch;
use crate::event::{Action, Event, OutputType};
use crate::line::marker::{Marker, MarkerKind};
use crate::line::text::{without_colour, without_line_end};
use crate::line::verdict::{self, Outcome, Verdict};
use crate::line::{bench, name};
use crate::scan::text;
use crate::{scan, time};

/// Pieces of a longer line are read apart.
const LONGEST_REJOINED_BYTES: usize = 64 * 1024;

#[derive(Clone, Default)]
pub struct Run {
    /// Its tests, benchmarks and output are filled in at the end.
    pub package: Package,
    pub tests: TestList,
    pub benchmarks: Benchmarks,
    pub watch: Watch,
    pub output: Kept,
    /// Whether the package's name was known from the start.
    pub named: bool,
    /// The package's last event.
    pub result: Option<Action>,
    pub failed_build: Vec<u8>,
    pub outcome: Option<Outcome>,
    pub bare: Option<Action>,
    pub verbose: bool,
    /// The benchmarks that have started, outermost first. Go never says that one has passed.
    pub open_benchmarks: Vec<usize>,
    /// Whether the innermost of them has a result.
    pub measured: bool,
    labels_frames: bool,
    unfinished: Unfinished,
}

/// The start of a line whose end is in a later event.
#[derive(Clone, Default)]
struct Unfinished {
    text: Vec<u8>,
    test: Vec<u8>,
    kind: OutputType,
}

impl Run {
    #[inline]
    pub fn event(&mut self, line: u32, event: &Event, budget: &mut Budget) {
        if self.package.log_line == 0 {
            (self.package.log_line, self.package.start) = (line, time::parse(event.time).into());
        }
        self.package.log_end_line = line;
        if event.action == Action::Output {
            return self.output_event(line, event, budget);
        }
        self.finish_line(budget);
        match event.action {
            Action::Start => self.tests.rerun = event.rare().rerun,
            _ if event.ends_package() => self.package_result(event),
            _ if event.test.is_empty() => {}
            Action::Run => self.start(line, event, budget),
            Action::Pass | Action::Fail | Action::Skip | Action::Bench => self.test_result(line, event, budget),
            Action::Attr | Action::Artifacts => self.annotate(line, event, budget),
            Action::Pause | Action::Cont => drop(self.owner(event.test, line, budget)),
            _ => {}
        }
    }

    fn package_result(&mut self, event: &Event) {
        self.result = Some(event.action);
        self.failed_build = event.rare().failed_build.to_vec();
        self.package.end = time::parse(event.time).into();
        if event.elapsed.is_some() && self.outcome.is_none_or(Outcome::ran) && !self.package.cached {
            self.package.elapsed = event.elapsed.into();
        }
    }

    fn start(&mut self, line: u32, event: &Event, budget: &mut Budget) {
        if !self.open_benchmarks.is_empty() {
            self.pass_benchmarks(event.test, budget);
        }
        let position = self.tests.start(event.test, line, event.time, budget);
        if name::is_benchmark(event.test) {
            self.open_benchmarks.push(position);
            self.measured = false;
        }
    }

    /// Passes the open benchmarks that `next` is not a part of.
    pub fn pass_benchmarks(&mut self, next: &[u8], budget: &mut Budget) {
        while let Some(position) =
            self.open_benchmarks.pop_if(|open| !name::is_under(next, self.tests.list[*open].name.as_bytes()))
        {
            if self.tests.is_open(position) {
                self.tests.end(position, Status::Pass, budget);
            }
        }
    }

    fn test_result(&mut self, line: u32, event: &Event, budget: &mut Budget) {
        let test = self.true_name(event.test);
        let position = match self.tests.find(test) {
            Some(position) if self.tests.is_open(position) => position,
            Some(_) if event.action == Action::Bench => return,
            _ => self.tests.start(test, line, b"", budget),
        };
        if event.action == Action::Bench && self.open_benchmarks.contains(&position) {
            return;
        }
        let attempt = self.tests.attempt(position);
        attempt.elapsed = event.elapsed.into();
        attempt.log_end_line = attempt.log_end_line.max(attempt.log_line);
        if !event.time.is_empty() {
            attempt.end = time::parse(event.time).into();
        }
        let status = match event.action {
            Action::Fail => Status::Fail,
            Action::Skip => Status::Skip,
            _ => Status::Pass,
        };
        self.tests.end(position, status, budget);
    }

    fn annotate(&mut self, line: u32, event: &Event, budget: &mut Budget) {
        let (position, fields) = (self.owner(event.test, line, budget), event.rare());
        let attempt = self.tests.attempt(position);
        budget.spend_output(fields.key.len() + fields.value.len() + fields.path.len());
        if event.action == Action::Attr {
            budget.dropped_pairs |= !attempt.details_mut().attributes.set(text(fields.key), text(fields.value));
        } else if !fields.path.is_empty() {
            attempt.details_mut().artifacts = text(fields.path).into();
        }
    }

    /// A benchmark's name without the `-N` that some of its lines have.
    #[inline(always)]
    fn true_name<'a>(&self, test: &'a [u8]) -> &'a [u8] {
        if name::is_benchmark(test) { self.benchmark_name(test) } else { test }
    }

    #[inline(never)]
    fn benchmark_name<'a>(&self, test: &'a [u8]) -> &'a [u8] {
        if self.tests.position(test).is_some() {
            return test;
        }
        let known = bench::split_procs(test).map(|(base, _)| base).filter(|base| self.tests.position(base).is_some());
        known.unwrap_or_else(|| self.benchmarks.name_of(test))
    }

    /// The position of a test, whose start may have been cut from the log.
    #[inline]
    fn owner(&mut self, test: &[u8], line: u32, budget: &mut Budget) -> usize {
        let test = self.true_name(test);
        self.tests.find(test).unwrap_or_else(|| self.tests.start(test, line, b"", budget))
    }

    #[inline(always)]
    fn output_event(&mut self, line: u32, event: &Event, budget: &mut Budget) {
        if !event.test.is_empty() && self.frame(line, event, budget) {
            return;
        }
        let is_whole = event.output.ends_with(b"\n");
        if is_whole && self.unfinished.text.is_empty() {
            return self.line(event.test, event.output, event.output_type, budget);
        }
        if event.test != self.unfinished.test
            || event.output_type == OutputType::Frame
            || event.output_type == OutputType::Error
        {
            self.finish_line(budget);
        }
        if self.unfinished.text.is_empty() {
            scan::assign(&mut self.unfinished.test, event.test);
            self.unfinished.kind = event.output_type;
        }
        self.unfinished.text.extend_from_slice(event.output);
        if is_whole || self.unfinished.text.len() > LONGEST_REJOINED_BYTES {
            self.finish_line(budget);
        }
    }

    /// Takes an event if it is one of the testing package's own lines about a test, which a report leaves out.
    #[inline(always)]
    fn frame(&mut self, line: u32, event: &Event, budget: &mut Budget) -> bool {
        self.labels_frames |= event.output_type == OutputType::Frame;
        if event.output_type != OutputType::Frame && (self.labels_frames || !is_own_marker(event.test, event.output)) {
            return false;
        }
        self.finish_line(budget);
        self.mark_frame(event.test, event.output, line, budget);
        true
    }

    #[inline(always)]
    fn mark_frame(&mut self, test: &[u8], output: &[u8], line: u32, budget: &mut Budget) {
        let is_update = output.starts_with(b"=== ");
        let is_start = is_update && output.get(4) == Some(&b'R');
        self.verbose |= is_start;
        self.watch.frame(is_start || !is_update, !is_update);
        if !is_update {
            let position = self.owner(test, line, budget);
            if self.tests.is_open(position) {
                self.tests.attempt(position).log_end_line = line;
            }
        }
    }

    #[inline(always)]
    pub fn finish_line(&mut self, budget: &mut Budget) {
        if !self.unfinished.text.is_empty() {
            self.take_unfinished(budget);
        }
    }

    #[inline(never)]
    fn take_unfinished(&mut self, budget: &mut Budget) {
        let mut unfinished = std::mem::take(&mut self.unfinished);
        if !self.labels_frames && is_own_marker(&unfinished.test, &unfinished.text) {
            self.mark_frame(&unfinished.test, &unfinished.text, self.package.log_end_line, budget);
        } else {
            self.line(&unfinished.test, &unfinished.text, unfinished.kind, budget);
        }
        unfinished.text.clear();
        self.unfinished = unfinished;
    }

    fn line(&mut self, test: &[u8], text: &[u8], kind: OutputType, budget: &mut Budget) {
        let log_line = self.package.log_end_line;
        let owner = (!test.is_empty()).then(|| self.owner(test, log_line, budget));
        match owner {
            Some(position) => self.tests.output(position, text, kind, budget),
            None => budget.keep(&mut self.output, text),
        }
        // One event of a hand-made log may hold several lines.
        for text in text.split_inclusive(|&byte| byte == b'\n') {
            let body = without_line_end(text);
            if owner.is_none() && self.package_line(body, budget) {
                continue;
            }
            self.watch.line(text, log_line, owner, budget);
            let in_test = owner.is_some_and(|position| self.tests.is_open(position)) && !name::is_benchmark(test);
            if !in_test || body.starts_with(b"goos: ") || (name::is_benchmark(body) && !self.open_benchmarks.is_empty())
            {
                let announced = self.open_benchmarks.last().map(|&position| &*self.tests.list[position].name);
                self.measured |=
                    self.benchmarks.line(body, owner.is_some() && !name::is_benchmark(test), announced, budget);
            }
        }
    }

    /// Reads what the line says about the package, and tells whether that was all there is to it.
    fn package_line(&mut self, body: &[u8], budget: &mut Budget) -> bool {
        let mut scratch = Vec::new();
        let body = without_colour(body, &mut scratch);
        if let Some(verdict) = Verdict::parse(body) {
            self.outcome = Some(verdict.outcome);
            (self.package.cached, self.package.no_tests) = (verdict.cached(), verdict.has_no_tests());
            self.package.elapsed = verdict.seconds.into();
            self.package.coverage = verdict.coverage().or(self.package.coverage.get()).into();
        } else if let Some(action) = verdict::bare_verdict(body) {
            self.bare = Some(action);
            self.watch.frame(true, false);
            self.pass_benchmarks(b"", budget);
        } else if let Some(percent) = verdict::coverage(body) {
            self.package.coverage = Some(percent).into();
        } else if let Some(seed) = body.strip_prefix(b"-test.shuffle ") {
            self.package.shuffle_seed = text(seed.trim_ascii());
        } else if body == b"testing: warning: no tests to run" {
            self.package.no_tests = true;
        } else {
            return false;
        }
        true
    }
}

/// Before Go 1.27 nothing labels a frame.
#[inline]
fn is_own_marker(test: &[u8], output: &[u8]) -> bool {
    Marker::parse(without_line_end(output)).is_some_and(|marker| {
        marker.kind != MarkerKind::Name && marker.indent % 4 == 0 && scan::equal(marker.name(), test)
    })
}
