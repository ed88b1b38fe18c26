//! Collects a package's benchmark results with their configuration.

use crate::go::bench::{self, ResultFinder};
use crate::report::budget::Budget;
use crate::report::{Benchmark, Pairs};
use crate::scan::{HashMap, text};

#[derive(Clone, Default)]
pub struct Benchmarks {
    finder: ResultFinder,
    config: Pairs<String>,
    config_bytes: usize,
    /// Whether `config` was too full for a key. Any output can look like one, so that matters only to a result.
    has_dropped_lines: bool,
    /// A `procs` of 0 means that the name is as printed, and may still end in `-N`.
    results: Vec<Benchmark>,
    pub units: Vec<String>,
}

impl Benchmarks {
    /// Takes a line of output and tells whether it was a result. `announced` is the benchmark known to be running.
    pub fn line(&mut self, line: &[u8], in_test: bool, announced: Option<&[u8]>, budget: &mut Budget) -> bool {
        if let Some((printed, measurement)) = self.finder.advance(line) {
            let mut result =
                Benchmark { name: text(printed), iterations: measurement.iterations, ..Benchmark::default() };
            for (unit, value) in measurement.metrics() {
                budget.dropped_pairs |= !result.metrics.set(text(unit), value);
            }
            match (announced, bench::split_procs(printed)) {
                (Some(name), _) if name == printed => result.procs = 1,
                (Some(name), Some((base, procs))) if name == base => (result.name, result.procs) = (text(name), procs),
                _ => {}
            }
            result.config = self.config.clone();
            budget.dropped_pairs |= self.has_dropped_lines;
            budget.spend_attempts(1);
            budget.spend_output(self.config_bytes);
            self.results.push(result);
            return true;
        }
        match bench::configuration(line) {
            Some((key, value)) if (!in_test || bench::is_standard_key(key)) && line.len() < 1024 => {
                self.has_dropped_lines |= !self.config.set(text(key), text(value));
                self.config_bytes = self.config.iter().map(|(key, value)| key.len() + value.len() + 24).sum();
            }
            _ if !in_test && bench::is_unit_line(line) => match self.units.len() {
                ..Pairs::<f64>::MOST_KEYS => self.units.push(text(line)),
                _ => budget.dropped_pairs = true,
            },
            _ => {}
        }
        false
    }

    /// The name behind one that may carry `-N`, if it is that of the last result line.
    pub fn name_of<'a>(&self, printed: &'a [u8]) -> &'a [u8] {
        bench::split_procs(printed).filter(|_| self.finder.label() == printed).map_or(printed, |(name, _)| name)
    }

    /// Without `-v`, `Sizes/10-20` may be a whole name at GOMAXPROCS=1. The other results decide.
    pub fn finish(&mut self) -> Vec<Benchmark> {
        let mut results = std::mem::take(&mut self.results);
        let printed: HashMap<Box<[u8]>, usize> =
            results.iter().map(|result| (result.name.as_bytes().into(), 0)).collect();
        let has_single =
            results.iter().any(|result| result.procs == 0 && bench::split_procs(result.name.as_bytes()).is_none());
        for result in results.iter_mut().filter(|result| result.procs == 0) {
            let split = bench::split_procs(result.name.as_bytes());
            let split = split.filter(|(name, _)| !has_single || !name.contains(&b'/') || printed.contains_key(*name));
            let (length, procs) = split.map_or((result.name.len(), 1), |(name, procs)| (name.len(), procs));
            result.name.truncate(length);
            result.procs = procs;
        }
        results
    }
}
