//! Reports in, oldest first; how each test fared over them out. No report is kept.

mod causes;
mod model;
mod package_history;
mod trend;

pub use model::{History, HistoryCause, HistoryRun, HistoryTest, letter};

use self::causes::MessageBudget;
use self::package_history::{PackageHistory, letter_of};
use super::order_by;
use super::results::{PackagesByName, Results, Unlisted};
use crate::report::{Report, Status};
use crate::scan::HashMap;

/// Tests times runs. Subtests with random names would make that grow with the square of the input.
const MOST_CELLS: u64 = 50_000_000;

#[derive(Default)]
pub struct HistoryBuilder {
    runs: Vec<HistoryRun>,
    /// For each run, the letter of the tests in a package that it lacks.
    missing: Vec<u8>,
    packages: Vec<PackageHistory>,
    positions: HashMap<Box<[u8]>, usize>,
    budget: MessageBudget,
    has_forgotten: bool,
    notes: Vec<String>,
}

impl HistoryBuilder {
    /// Adds the newest run. One with no results is skipped, which gives false.
    pub fn add(&mut self, name: &str, report: &Report) -> bool {
        if report.status == Status::Empty {
            self.skip(name, "it holds no Go test results");
            return false;
        }
        let run = self.runs.len();
        let start = report.packages.iter().filter_map(|package| package.start).reduce(f64::min);
        self.runs.push(HistoryRun { name: name.into(), status: report.status, start });
        self.missing.push(letter_of(Unlisted::outside_packages(report)));
        let by_name = PackagesByName::of(report);
        for group in &by_name.groups {
            let name = &report.packages[group[0]].name;
            let position = *self.positions.entry(name.as_bytes().into()).or_insert(self.packages.len());
            if position == self.packages.len() {
                self.packages.push(PackageHistory::new(name));
            }
            let results = Results::of(&by_name.get(report, name), Unlisted::Unknown);
            self.packages[position].add(run, &results, &mut self.budget);
        }
        let tests: usize = self.packages.iter().map(PackageHistory::test_count).sum();
        if tests as u64 * self.runs.len() as u64 > MOST_CELLS {
            self.packages.iter_mut().for_each(|package| self.has_forgotten |= package.forget_old_passes(run));
        }
        true
    }

    /// Records that an input is not among the runs.
    pub fn skip(&mut self, name: &str, reason: &str) {
        self.notes.push(format!("Skipped {name}: {reason}."));
    }

    /// The history of the runs so far.
    pub fn history(&self) -> History {
        let mut tests = Vec::with_capacity(self.packages.iter().map(PackageHistory::test_count).sum());
        self.packages.iter().for_each(|package| package.append_tests(&self.missing, &mut tests));
        let packages = self.packages.iter().filter_map(|package| package.own_failures(&self.missing)).collect();
        let limits = [
            (self.budget.has_refused, "There were too many different messages to keep them all."),
            (self.has_forgotten, "To save memory, tests that never failed were forgotten when a run lacked them."),
        ];
        let mut notes = self.notes.clone();
        notes.extend(limits.into_iter().filter(|(is_met, _)| *is_met).map(|(_, note)| note.into()));
        History {
            kind: "history",
            schema_version: model::SCHEMA_VERSION,
            runs: self.runs.clone(),
            tests: ranked(tests),
            packages: ranked(packages),
            notes,
        }
    }
}

fn ranked(mut tests: Vec<HistoryTest>) -> Vec<HistoryTest> {
    let order = order_by(tests.iter().map(trend::rank).collect());
    order.into_iter().map(|position| std::mem::take(&mut tests[position])).collect()
}
