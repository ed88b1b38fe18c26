//! What is worth telling someone who waits for a run: tests and packages as they end, and tests that take long.

use super::run::Run;
use crate::go::name;
use crate::record::{Record, RunId, TestId, TestNames};
use crate::report::query::Listing;
use crate::report::tally::sum_up_attempts;
use crate::report::{Notice, Package, Status};
use crate::scan::{HashMap, text};
use serde::Deserialize;

/// What gets a notice as it ends. Each level includes those before it.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    #[default]
    Nothing,
    Packages,
    Failures,
    Tests,
}

#[derive(Clone, Default)]
pub struct Notices {
    pub level: Level,
    waiting: Vec<Notice>,
    /// By `RunId`.
    runs: Vec<RunActivity>,
    /// Seconds, as the host last told them.
    now: f64,
    /// Tests that failed by their own doing, and packages that failed without one. Reruns do not count.
    pub failures: usize,
}

#[derive(Clone, Default)]
struct RunActivity {
    /// By `TestId`. A parallel test that waits for its turn is not running.
    running: HashMap<usize, Stopwatch>,
    /// Since the package began or its last test ended.
    outside_tests: Stopwatch,
    /// By `TestId`: the open tests of which a subtest has failed.
    failed_parents: HashMap<usize, ()>,
}

#[derive(Clone, Copy, Default)]
struct Stopwatch {
    started: f64,
    /// The running time that its last notice gave.
    told: f64,
}

impl Stopwatch {
    fn start(now: f64) -> Self {
        Self { started: now, told: 0.0 }
    }

    /// The running time, when it has reached `first` seconds and then each time that it has doubled.
    fn take_due(&mut self, now: f64, first: f64) -> Option<f64> {
        let seconds = (now - self.started).floor();
        (seconds >= first.max(self.told * 2.0)).then(|| {
            self.told = seconds;
            seconds
        })
    }
}

impl Notices {
    pub fn take(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.waiting)
    }

    pub fn run_opened(&mut self, id: RunId) {
        self.runs.resize_with(self.runs.len().max(id + 1), RunActivity::default);
        self.runs[id] = RunActivity { outside_tests: Stopwatch::start(self.now), ..RunActivity::default() };
    }

    /// `run` has taken the record in already.
    pub fn record(&mut self, id: RunId, run: &Run, names: &TestNames, record: &Record) {
        let Some(activity) = self.runs.get_mut(id) else { return };
        match *record {
            Record::TestStarted { test, .. } | Record::TestResumed { test, .. } => {
                activity.running.insert(test.index(), Stopwatch::start(self.now));
            }
            Record::TestPaused { test, .. } => _ = activity.running.remove(&test.index()),
            Record::TestEnded { test, .. } => {
                activity.running.remove(&test.index());
                activity.outside_tests = Stopwatch::start(self.now);
                self.test_ended(id, run, names, test);
            }
            _ => {}
        }
    }

    fn test_ended(&mut self, id: RunId, run: &Run, names: &TestNames, test: TestId) {
        let Some(status) = run.tests.status(test).filter(|&status| status != Status::Incomplete) else { return };
        if status != Status::Fail && self.level < Level::Tests {
            return;
        }
        let failed_parents = &mut self.runs[id].failed_parents;
        let has_failed_subtest = failed_parents.remove(&test.index()).is_some();
        let mut test = run.tests.latest(test, names);
        sum_up_attempts(&mut test);
        if status == Status::Fail {
            failed_parents.extend(names.find(test.parent.as_bytes()).map(|parent| (parent.index(), ())));
            test.inherited = has_failed_subtest && test.attempts.iter().all(|attempt| attempt.messages.is_empty());
            self.failures += usize::from(!test.inherited && !run.tests.is_rerun);
        }
        // Each rerun would tell the same failure again.
        if !(test.inherited || run.tests.is_rerun) || self.level == Level::Tests {
            self.waiting.push(Notice::TestEnded { package: run.package.name.clone(), test });
        }
    }

    pub fn package_ended(&mut self, package: &mut Package, is_rerun: bool) {
        if self.level >= Level::Packages {
            self.failures += usize::from(package.status == Status::Fail && package.counts.failed == 0 && !is_rerun);
            self.waiting.push(Notice::PackageEnded { package: Box::new(Listing::None.of(package)), is_rerun });
        }
    }

    /// Sets the clock, and gives notices of what has been running for `slow_after` seconds or more.
    pub fn tick(&mut self, now: f64, slow_after: f64, runs: &[Option<Box<Run>>], names: &[&TestNames]) -> Vec<Notice> {
        self.now = now;
        let mut notices = Vec::new();
        for ((activity, run), names) in self.runs.iter_mut().zip(runs).zip(names) {
            let Some(run) = run else { continue };
            // Go never says that a benchmark has ended; the builder works it out.
            activity.running.retain(|&test, _| run.tests.is_open(TestId::at(test)));
            let mut due = activity.take_due_tests(now, slow_after, names);
            if activity.running.is_empty() && run.is_named {
                due.extend(activity.outside_tests.take_due(now, slow_after).map(|seconds| (String::new(), seconds)));
            }
            let package = &run.package.name;
            notices.extend(due.into_iter().map(|(test, seconds)| Notice::Slow {
                package: package.clone(),
                test,
                seconds,
            }));
        }
        notices
    }
}

impl RunActivity {
    /// A parent is left out if a subtest of it is slow too.
    fn take_due_tests(&mut self, now: f64, slow_after: f64, names: &TestNames) -> Vec<(String, f64)> {
        let name_of = |test: usize| names.name(TestId::at(test));
        let slow = self.running.iter().filter(|(_, stopwatch)| now - stopwatch.started >= slow_after);
        let explained: HashMap<&[u8], ()> =
            slow.flat_map(|(&test, _)| name::ancestors(name_of(test))).map(|ancestor| (ancestor, ())).collect();
        let unexplained = self.running.iter_mut().filter(|(test, _)| !explained.contains_key(name_of(**test)));
        let mut due: Vec<(String, f64)> = unexplained
            .filter_map(|(&test, stopwatch)| Some((text(name_of(test)), stopwatch.take_due(now, slow_after)?)))
            .collect();
        due.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        due
    }
}
