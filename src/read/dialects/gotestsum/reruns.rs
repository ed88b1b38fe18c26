//! `--rerun-fails`. The summary lists the failures of every rerun, so a test that it stops listing has passed.

use super::lines::Printed;
use crate::read::dialects::results::Results;
use crate::read::text_line::{Shape, TextLine};
use crate::scan::HashMap;
use crate::verdict::Status;

/// What the last rerun has shown.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reruns {
    #[default]
    None,
    Clean,
    /// A package failed, or no test ran.
    Red,
}

impl Reruns {
    pub fn start(&mut self, has_tests: bool) {
        *self = if has_tests { Self::Clean } else { Self::Red };
    }

    /// A package that fails outside its tests in a rerun shows only here.
    pub fn line(&mut self, printed: Option<Printed>, text: &TextLine) {
        if matches!(printed, Some(Printed::Package { status: Status::Fail, .. }))
            || matches!(text.shape, Shape::PackageLine(parsed) if parsed.outcome.is_failure())
        {
            *self = Self::Red;
        }
    }

    pub fn is_last_clean(self) -> bool {
        self == Self::Clean
    }

    /// Passes each test that failed in one run and is not listed for the next. `last` is the number of the last rerun.
    pub fn add_passes(self, last: u64, line: u32, results: &mut Results) {
        for position in (0..results.packages.len()).filter(|_| self != Self::None) {
            let package = &results.packages[position];
            let failed = package.tests.iter().filter(|test| test.status == Status::Fail);
            let failed: Vec<Vec<u8>> = failed.map(|test| test.name.clone()).collect();
            if package.round >= last || failed.is_empty() {
                continue;
            }
            let next = results.package(&package.name.clone(), package.round + 1, line);
            let tests = &results.packages[next].tests;
            let mut listed: HashMap<Box<[u8]>, ()> =
                tests.iter().map(|test| (test.name.as_slice().into(), ())).collect();
            for name in failed {
                if listed.insert(name.as_slice().into(), ()).is_none() {
                    results.add_test(next, &name, Status::Pass, None, line);
                }
            }
        }
    }
}
