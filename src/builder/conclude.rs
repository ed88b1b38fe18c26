//! Turns a run that has ended into a package: gathers its evidence, asks for the verdict, and writes down the reason.

use super::run::Run;
use crate::diagnose::crash::{self, Suspects};
use crate::diagnose::{prints, race};
use crate::go::crash::running_tests;
use crate::go::name;
use crate::go::package_line::{BinaryResult, PackageOutcome, is_usual_ending, killed_notice};
use crate::options::Keep;
use crate::record::{Place, TestNames};
use crate::report::budget::Budget;
use crate::report::merge::UNEXPLAINED_FAILURE;
use crate::report::tally::tally;
use crate::report::{Package, Problem, ProblemKind, Status, Test, TestKind};
use crate::scan::text;
use crate::verdict::package::{self, CrashEvidence, ExitNotice, LastOutput, Reason, RunEvidence};

impl Run {
    pub fn never_built(&self) -> bool {
        !self.failed_build.is_empty() || self.outcome.is_some_and(PackageOutcome::never_built)
    }

    /// Build problems are left to the caller, which knows the builds.
    pub fn conclude(mut self, names: &mut TestNames, budget: &mut Budget) -> (Package, Reason) {
        self.watch.end_race(budget);
        if self.is_measured || self.stated == Some(Status::Pass) {
            self.pass_benchmarks(b"", names, budget);
        }
        self.add_benchmarks(names, budget);
        self.tests.settle_all(names, budget);
        let has_passed = matches!(self.stated, Some(Status::Pass | Status::Skip));
        self.specs.end_run(has_passed, &mut self.tests, names, budget);
        if self.stated == Some(Status::Pass) {
            self.tests.forget_printed_subtests(names);
        }
        let (crash, other_problems) = self.diagnose(names, budget);
        self.specs.add_to(&mut self.package.tests);
        let last_words = self.watch.last_words.quote();
        let (status, reason) = package::of_run(&self.evidence(crash.as_ref(), &last_words, names));
        self.package.status = status;
        let problem = self.problem(reason, crash, last_words);
        let mut package = self.package;
        if let Some(panic) = problem.as_ref().filter(|problem| problem.kind == ProblemKind::Panic) {
            crash::withdraw_guess(package.tests.notable_mut(), panic);
        }
        // In a package that passed, a race or a panic was only output.
        package.problems.extend(other_problems.into_iter().filter(|_| status.is_red()).chain(problem));
        tally(&mut package);
        package.output = budget.settle(&self.output, status.is_red() || budget.keep == Keep::All);
        if status.is_red() {
            prints::explain_silent_tests(&mut package, &self.unowned_prints);
        }
        package.no_tests &= package.tests.is_empty();
        let shows_passes = self.is_verbose
            || package
                .tests
                .iter()
                .any(|test| !test.status.is_red() && test.kind != TestKind::Benchmark && test.framework.is_none());
        let has_run = self.outcome == Some(PackageOutcome::Passed)
            || self.binary_result == Some(BinaryResult::Pass)
            || (!package.tests.is_empty() && (self.binary_result.is_some() || self.outcome.is_some()));
        package.failures_only = has_run && !shows_passes && !package.no_tests;
        (package, reason)
    }

    fn add_benchmarks(&mut self, names: &mut TestNames, budget: &mut Budget) {
        self.package.benchmarks = self.benchmarks.finish();
        if !self.package.benchmarks.is_empty() {
            self.package.benchmark_units = std::mem::take(&mut self.benchmarks.units);
        }
        for benchmark in &self.package.benchmarks {
            let test = names.add(benchmark.name.as_bytes());
            if self.tests.status(test).is_none() {
                self.tests.start(test, names, Place::default(), budget);
                self.tests.end(test, Status::Pass, names, budget);
            }
        }
    }

    /// Gives the package its tests. Returns its crash, and its races and caught panics.
    fn diagnose(&mut self, names: &mut TestNames, budget: &mut Budget) -> (Option<Problem>, Vec<Problem>) {
        let crash = self.watch.take_crash().map(|crash| (crash.capture.text.to_text(), crash));
        if let Some((output, crash)) = &crash {
            budget.spend_output(output.len());
            // Without -v, a timeout's list is all that shows these tests.
            for (name, _) in running_tests(output.as_bytes()).filter(|_| self.stated != Some(Status::Pass)) {
                let test = names.add(name);
                if !self.tests.is_open(test) {
                    self.tests.start(test, names, Place { line: crash.capture.log_line, time: b"" }, budget);
                }
            }
        }
        self.package.tests = self.tests.take_list(names);
        let (Package { name: package, tests, .. }, mut problems) = (&self.package, Vec::new());
        let last_failed = self.tests.last_failed.first().map(|&test| text(names.name(test)));
        let suspects = Suspects { package, tests: tests.notable(), last_failed: last_failed.as_deref() };
        problems.extend(self.watch.races.iter().map(|capture| race::problem(capture, &suspects)));
        if let (Some(last), more @ 1..) = (problems.last_mut(), self.watch.races_left_out) {
            last.message += &format!("\n{more} more races were reported after this one.");
        }
        let fuzz_targets = tests.notable().iter().filter(|test| test.kind == TestKind::Fuzz);
        problems.extend(fuzz_targets.filter_map(|test| crash::logged_panic(test, package)));
        (crash.map(|(output, crash)| crash::problem(&crash, output, &suspects)), problems)
    }

    fn evidence(&self, crash: Option<&Problem>, last_words: &str, names: &TestNames) -> RunEvidence {
        let tests = self.package.tests.notable();
        // A framework may try a spec again, and then passes if that does.
        let was_cleared = |test: &&Test| {
            test.framework.is_some() && test.attempts.last().is_some_and(|last| last.status == Status::Pass)
        };
        let mut attempts = tests.iter().filter(|test| !was_cleared(test)).flat_map(|test| &test.attempts);
        let has_failed_test = attempts.any(|attempt| attempt.status == Status::Fail);
        let follows_example = self.tests.last_failed.last().is_some_and(|&test| name::is_example(names.name(test)));
        let exit = match last_line(last_words) {
            line if killed_notice(line).is_some() => ExitNotice::Killed,
            line if line.starts_with(b"exit status ") => ExitNotice::Status,
            _ => ExitNotice::None,
        };
        RunEvidence {
            stated: self.stated,
            outcome: self.outcome,
            binary_result: self.binary_result,
            never_built: self.never_built(),
            crash: match crash {
                None => CrashEvidence::None,
                Some(crash) if crash.stacks.is_empty() && crash.kind != ProblemKind::Timeout => {
                    CrashEvidence::FirstLine
                }
                Some(_) => CrashEvidence::Certain,
            },
            has_failed_test,
            has_race: !self.watch.races.is_empty(),
            is_pass_overturned: self.is_pass_overturned,
            has_failing_line: self.has_failing_line,
            has_open_test: tests.iter().any(|test| test.is_open()),
            last_output: LastOutput { exit, is_unusual: !is_usual_ending(last_words) && !follows_example },
        }
    }

    /// The reason as the report tells it.
    fn problem(&self, reason: Reason, crash: Option<Problem>, last_words: String) -> Option<Problem> {
        let (package, tests) = (&self.package, self.package.tests.notable());
        let killed = killed_notice(last_line(&last_words)).map(text);
        let mut culprit = crash::running_test(tests, b"");
        let (kind, message, log_line) = match reason {
            Reason::Stated | Reason::BuildFailed => return None,
            Reason::Crashed => {
                let crash = crash?;
                let message = killed.filter(|_| crash.kind == ProblemKind::Killed).unwrap_or(crash.message);
                return Some(Problem { message, ..crash });
            }
            Reason::Killed => (ProblemKind::Killed, killed?, self.watch.last_words.log_line),
            Reason::Exited if last_words.is_empty() => {
                (ProblemKind::Exit, self.silent_exit(culprit.is_some()).into(), self.watch.last_words.log_line)
            }
            Reason::Exited => (ProblemKind::Exit, last_words, self.watch.last_words.log_line),
            Reason::ResultMissing => {
                let mut log_line = package.log_end_line;
                if self.stated.is_some() {
                    culprit = tests.iter().find(|test| test.is_open());
                    log_line = culprit?.attempts.last()?.log_line;
                }
                let message =
                    "The result of this test is missing from the log: lines were lost, or two runs were joined.";
                (ProblemKind::Truncated, message.into(), log_line)
            }
            // This is how the event formats carry a gap.
            Reason::CutShort if package.tests.is_empty() && package.name.is_empty() && !last_words.is_empty() => {
                (ProblemKind::Truncated, last_words, package.log_end_line)
            }
            Reason::CutShort => {
                (ProblemKind::Truncated, "The log ends before this package does.".into(), package.log_end_line)
            }
        };
        let test = culprit.map(|test| test.name.clone()).unwrap_or_default();
        Some(Problem { kind, message, test, log_line, ..Problem::default() })
    }

    fn silent_exit(&self, during_test: bool) -> &'static str {
        match self.binary_result {
            _ if during_test => "The test binary exited during this test without a word.",
            Some(BinaryResult::Pass) => "The tests passed, but the test binary then exited with an error.",
            Some(_) if self.outcome.is_none() => "The run ended with FAIL, but what failed is not in this log.",
            _ => UNEXPLAINED_FAILURE,
        }
    }
}

fn last_line(text: &str) -> &[u8] {
    text.rsplit('\n').next().unwrap_or_default().as_bytes()
}
