//! Turns a run that has ended into a package: its status and, if it is red, the reason.

use super::blame;
use super::budget::Budget;
use super::model::{Package, Problem, ProblemKind, Status};
use super::run::Run;
use super::tally::tally;
use crate::event::Action;
use crate::line::name;
use crate::line::text::contains;
use crate::line::verdict::{Outcome, killed_notice};
use crate::options::Keep;

/// How much of a binary's last output is quoted as the reason for its exit.
const LAST_WORDS_LINES: usize = 12;

const MISSING_RESULT: &str =
    "The result of this test is missing from the log: lines were lost, or two runs were joined.";

impl Run {
    pub fn never_built(&self) -> bool {
        !self.failed_build.is_empty() || self.outcome.is_some_and(Outcome::never_built)
    }

    /// The last line must have been finished. Build problems are left to the caller, which knows the builds.
    pub fn conclude(mut self, budget: &mut Budget) -> Package {
        self.watch.end_race(budget);
        if self.measured || self.result == Some(Action::Pass) {
            self.pass_benchmarks(b"", budget);
        }
        self.add_benchmarks(budget);
        self.tests.settle_all(budget);
        self.package.status = match self.result {
            Some(Action::Pass) => self.check_pass(),
            Some(Action::Skip) => Status::Skip,
            _ => self.explain_red(budget),
        };
        let mut package = self.package;
        package.tests = self.tests.list;
        package.tests.shrink_to_fit();
        tally(&mut package);
        let wanted = package.status.is_red() || budget.keep == Keep::All;
        package.output = budget.settle(&self.output, wanted);
        package.no_tests &= package.tests.is_empty();
        let shows_passes = self.verbose
            || package.tests.iter().any(|test| !test.status.is_red() && !name::is_benchmark(test.name.as_bytes()));
        let has_run = self.outcome == Some(Outcome::Passed)
            || self.bare == Some(Action::Pass)
            || (!package.tests.is_empty() && (self.bare.is_some() || self.outcome.is_some()));
        package.failures_only = has_run && !shows_passes && !package.no_tests;
        package
    }

    fn add_benchmarks(&mut self, budget: &mut Budget) {
        self.package.benchmarks = self.benchmarks.finish();
        if !self.package.benchmarks.is_empty() {
            self.package.benchmark_units = std::mem::take(&mut self.benchmarks.units);
        }
        for benchmark in &self.package.benchmarks {
            if self.tests.position(benchmark.name.as_bytes()).is_none() {
                let position = self.tests.start(benchmark.name.as_bytes(), 0, b"", budget);
                self.tests.end(position, Status::Pass, budget);
            }
        }
    }

    /// The last line decides, unless the log cannot be that of one whole run.
    fn check_pass(&mut self) -> Status {
        if !(0..self.tests.list.len()).any(|position| self.tests.is_open(position)) {
            return Status::Pass;
        }
        // A real subtest ends before its parent does; this one was only printed.
        self.tests.remove(|tests, position| {
            let test = &tests.list[position];
            let root = tests.position(name::root(test.name.as_bytes()));
            tests.is_open(position) && test.attempts.len() == 1 && root.is_some_and(|root| !tests.is_open(root))
        });
        let lost = (0..self.tests.list.len()).find(|&position| self.tests.is_open(position));
        let Some(lost) = lost.filter(|_| self.bare.is_some()) else { return Status::Pass };
        let (test, log_line) = (self.tests.list[lost].name.to_string(), self.tests.attempt(lost).log_line);
        self.package.problems.push(Problem {
            kind: ProblemKind::Truncated,
            message: MISSING_RESULT.into(),
            test,
            log_line,
            ..Problem::default()
        });
        Status::Incomplete
    }

    fn explain_red(&mut self, budget: &mut Budget) -> Status {
        let crash =
            self.watch.take_crash().map(|crash| blame::crash(&crash, &self.package.name, &mut self.tests, budget));
        let races = std::mem::take(&mut self.watch.races);
        self.package.problems.extend(races.iter().map(|race| blame::race(race, &self.package.name, &self.tests)));
        if let (Some(last), more @ 1..) = (self.package.problems.last_mut(), self.watch.races_left_out) {
            last.message += &format!("\n{more} more races were reported after this one.");
        }
        let fuzz_targets = self.tests.list.iter().filter(|test| name::is_fuzz(test.name.as_bytes()));
        self.package.problems.extend(fuzz_targets.filter_map(|test| blame::logged_panic(test, &self.package.name)));
        let has_failed_test =
            self.tests.list.iter().flat_map(|test| &test.attempts).any(|attempt| attempt.status == Status::Fail);
        let last_words = self.watch.last_words.last_lines(LAST_WORDS_LINES);
        let ending = last_words.as_bytes().rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let killed = killed_notice(ending).map(crate::scan::text);
        let has_crashed = crash.as_ref().is_some_and(|crash| {
            !crash.stacks.is_empty() || crash.kind == ProblemKind::Timeout || self.result.is_some()
        });
        let said_fail =
            self.bare == Some(Action::Fail) || self.outcome.is_some_and(|outcome| outcome.action() == Action::Fail);
        let has_exited = self.result.is_some() || said_fail || ending.starts_with(b"exit status ");
        let failed = has_exited || has_crashed || has_failed_test || !races.is_empty();
        let culprit = blame::running_test(&self.tests, b"");
        let mut problem = Problem {
            test: blame::name_at(&self.tests, culprit),
            log_line: self.watch.last_words_line,
            ..Problem::default()
        };
        // With a bare FAIL, even one glued to other output, the binary ran all its tests and ended as usual.
        let is_abrupt = self.bare != Some(Action::Fail)
            && !matches!(last_words.trim(), "" | "exit status 1")
            && !last_words.ends_with("FAIL")
            && !contains(last_words.as_bytes(), b" data race(s)");
        let is_unexplained = culprit.is_some()
            || (!has_failed_test && races.is_empty())
            || (is_abrupt && self.result.is_some() && !self.follows_example());
        match (crash, killed) {
            _ if self.never_built() => return Status::Fail,
            (Some(mut crash), killed) => {
                if crash.kind == ProblemKind::Killed
                    && let Some(notice) = killed
                {
                    crash.message = notice;
                }
                problem = crash;
            }
            (None, Some(notice)) if has_exited || self.bare.is_none() => {
                (problem.kind, problem.message) = (ProblemKind::Killed, notice)
            }
            _ if !has_exited => {
                problem.kind = ProblemKind::Truncated;
                problem.log_line = self.package.log_end_line;
                let is_own_remark =
                    self.tests.list.is_empty() && self.package.name.is_empty() && !last_words.is_empty();
                problem.message = match self.outcome {
                    _ if is_own_remark => last_words,
                    Some(Outcome::Passed) if culprit.is_some() => MISSING_RESULT.into(),
                    _ => "The log ends before this package does.".into(),
                };
            }
            _ if !is_unexplained => return Status::Fail,
            _ if !last_words.is_empty() => problem.message = last_words,
            _ => problem.message = self.silent_exit(culprit.is_some()).into(),
        }
        self.package.problems.push(problem);
        if failed { Status::Fail } else { Status::Incomplete }
    }

    fn follows_example(&self) -> bool {
        self.tests.last_failed.last().is_some_and(|&last| name::is_example(self.tests.list[last].name.as_bytes()))
    }

    fn silent_exit(&self, during_test: bool) -> &'static str {
        match self.bare {
            _ if during_test => "The test binary exited during this test without a word.",
            Some(Action::Pass) => "The tests passed, but the test binary then exited with an error.",
            Some(_) if self.outcome.is_none() => "The run ended with FAIL, but what failed is not in this log.",
            _ => "The package failed, but the log does not say why.",
        }
    }
}
