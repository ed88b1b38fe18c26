//! One package's tests over the runs so far, at a byte for each test and run.

use super::causes::{Causes, MessageBudget};
use super::model::{HistoryTest, letter};
use super::trend::{self, Times};
use crate::compare::results::{Failure, Results, Unlisted};
use crate::record::{TestId, TestNames};
use crate::report::Status;
use crate::scan::text;

/// Stands for a run that did not list the test, until the package's `unlisted` letter takes its place.
const NOT_LISTED: u8 = 0;

#[derive(Default)]
struct Row {
    parent: Option<TestId>,
    /// It stops at the last run that listed the test.
    letters: Vec<u8>,
    times: Times,
    causes: Causes,
    has_own_failure: bool,
    /// It is a framework's own test, which is listed only when it fails.
    is_spec: bool,
}

impl Row {
    /// `letter` counts only if there are no failures.
    fn add(&mut self, run: usize, mut letter: u8, failures: &[Failure], budget: &mut MessageBudget) {
        if let Some(failure) = failures.iter().find(|failure| !failure.is_inherited()).or(failures.first()) {
            // To pass in one job and fail in another is not flaky, since the jobs may differ.
            let is_flaky = failures.iter().any(|failure| failure.test.is_some_and(|test| test.flaky));
            letter = if is_flaky { letter::BOTH } else { letter::FAILED };
            self.has_own_failure |= !failure.is_inherited();
            self.causes.add(run as u32, failure, budget);
        }
        self.letters.resize(run, NOT_LISTED);
        self.letters.push(letter);
    }
}

#[derive(Default)]
pub struct PackageHistory {
    pub name: String,
    names: TestNames,
    /// By `TestId`.
    rows: Vec<Row>,
    /// What happened outside any test.
    own: Row,
    /// The letter of unlisted tests in each run. It stops at the last run that had the package.
    unlisted: Vec<u8>,
}

pub fn letter_of(unlisted: Unlisted) -> u8 {
    match unlisted {
        Unlisted::Absent => letter::ABSENT,
        Unlisted::NotFailed => letter::NOT_FAILED,
        Unlisted::Unknown => letter::UNKNOWN,
    }
}

impl PackageHistory {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub fn test_count(&self) -> usize {
        self.rows.len()
    }

    pub fn add(&mut self, run: usize, results: &Results, budget: &mut MessageBudget) {
        self.unlisted.resize(run, NOT_LISTED);
        self.unlisted.push(letter_of(results.unlisted));
        let own = if results.unlisted == Unlisted::Unknown { letter::UNKNOWN } else { letter::PASSED };
        self.own.add(run, own, &results.failures, budget);
        for (name, result) in results.iter() {
            let index = self.names.find_or_add(name).index();
            if index == self.rows.len() {
                let parent = result.parent.and_then(|parent| self.names.find(results.name(parent)));
                let is_spec =
                    result.failures.iter().any(|failure| failure.test.is_some_and(|test| test.framework.is_some()));
                self.rows.push(Row { parent, is_spec, ..Row::default() });
            }
            let row = &mut self.rows[index];
            let letter = match result.status {
                Status::Pass => letter::PASSED,
                Status::Skip => letter::SKIPPED,
                _ => letter::UNKNOWN,
            };
            row.add(run, letter, &result.failures, budget);
            if let Some(seconds) = result.seconds.filter(|_| row.letters[run] == letter::PASSED) {
                row.times.push(seconds);
            }
        }
    }

    /// Forgets the tests that never failed and that `run` did not list. Tells whether there were any.
    pub fn forget_old_passes(&mut self, run: usize) -> bool {
        let is_old = |row: &Row| row.letters.len() <= run && row.causes.is_empty();
        if !self.rows.iter().any(is_old) {
            return false;
        }
        let names = std::mem::take(&mut self.names);
        for (index, row) in std::mem::take(&mut self.rows).into_iter().enumerate().filter(|(_, row)| !is_old(row)) {
            self.names.add(names.name(TestId::at(index)));
            self.rows.push(Row { parent: row.parent.and_then(|parent| self.names.find(names.name(parent))), ..row });
        }
        true
    }

    /// The package by itself, if it ever failed outside a test. `missing` has each run's letter for a package it lacks.
    pub fn own_failures(&self, missing: &[u8]) -> Option<HistoryTest> {
        (!self.own.causes.is_empty()).then(|| self.describe(&self.own, b"", missing))
    }

    pub fn append_tests(&self, missing: &[u8], all: &mut Vec<HistoryTest>) {
        let (unlisted, first) = (filled(&self.unlisted, missing), all.len());
        for (index, row) in self.rows.iter().enumerate() {
            let of_spec =
                row.parent.filter(|_| row.is_spec).map(|suite| spec_letters(&self.rows[suite.index()], &unlisted));
            all.push(self.describe(row, self.names.name(TestId::at(index)), of_spec.as_ref().unwrap_or(&unlisted)));
        }
        let tests = &mut all[first..];
        // For each test, whether a subtest is flaky, and whether one is slower.
        let mut below = vec![(false, false); tests.len()];
        for (index, row) in self.rows.iter().enumerate().rev() {
            let (test, (has_flaky, has_slower)) = (&mut tests[index], below[index]);
            // A parent whose subtests take turns to fail is flaky although none of them is.
            let is_explained = (has_flaky || !test.flaky) && (has_slower || test.slower.is_none());
            test.inherited = is_explained && !row.has_own_failure && (test.failures > 0 || test.slower.is_some());
            if let Some(parent) = row.parent {
                below[parent.index()].0 |= test.flaky || has_flaky;
                below[parent.index()].1 |= test.slower.is_some() || has_slower;
            }
        }
    }

    fn describe(&self, row: &Row, name: &[u8], unlisted: &[u8]) -> HistoryTest {
        let mut test = HistoryTest {
            package: self.name.clone(),
            name: text(name),
            results: text(&filled(&row.letters, unlisted)),
            slower: row.times.slowdown(),
            causes: row.causes.commonest_first(),
            ..HistoryTest::default()
        };
        trend::sum_up(&mut test);
        test
    }
}

/// `letters`, with those of `otherwise` where it has none.
fn filled(letters: &[u8], otherwise: &[u8]) -> Vec<u8> {
    let mut all = otherwise.to_vec();
    all.iter_mut().zip(letters).filter(|(_, letter)| **letter != NOT_LISTED).for_each(|(to, letter)| *to = *letter);
    all
}

/// A spec that is not listed has not failed, wherever its suite ran.
fn spec_letters(suite: &Row, unlisted: &[u8]) -> Vec<u8> {
    let mut letters = unlisted.to_vec();
    for (of_spec, of_suite) in letters.iter_mut().zip(&suite.letters) {
        if *of_spec == letter::ABSENT && matches!(*of_suite, letter::PASSED | letter::FAILED | letter::BOTH) {
            *of_spec = letter::NOT_FAILED;
        }
    }
    letters
}
