//! Collects a package's benchmark results with their configuration.

use super::budget::Budget;
use super::model::{Benchmark, Package};
use super::values::Pairs;
use crate::line::bench::{self, ResultFinder};
use crate::scan::{HashMap, text};

#[derive(Clone, Default)]
pub struct Benchmarks {
    finder: ResultFinder,
    config: Pairs<String>,
    config_bytes: usize,
    /// A `procs` of 0 means that the name is as printed, and may still end in `-N`.
    results: Vec<Benchmark>,
    pub units: Vec<String>,
}

impl Benchmarks {
    /// Takes a line of output and tells whether it was a result. `announced` is the benchmark known to be running.
    #[inline(never)]
    pub fn line(&mut self, line: &[u8], in_test: bool, announced: Option<&str>, budget: &mut Budget) -> bool {
        if let Some((printed, measurement)) = self.finder.advance(line) {
            let mut result =
                Benchmark { name: text(printed), iterations: measurement.iterations, ..Benchmark::default() };
            for (unit, value) in measurement.metrics() {
                budget.dropped_pairs |= !result.metrics.set(text(unit), value);
            }
            match (announced, bench::split_procs(printed)) {
                (Some(name), _) if name == result.name => result.procs = 1,
                (Some(name), Some((base, procs))) if name.as_bytes() == base => {
                    (result.name, result.procs) = (name.into(), procs)
                }
                _ => {}
            }
            result.config = self.config.clone();
            budget.spend_attempts(1);
            budget.spend_output(self.config_bytes);
            self.results.push(result);
            return true;
        }
        match bench::configuration(line) {
            Some((key, value)) if (!in_test || bench::is_standard_key(key)) && line.len() < 1024 => {
                self.config.set(text(key), text(value));
                self.config_bytes = self.config.iter().map(|(key, value)| key.len() + value.len() + 24).sum();
            }
            _ if !in_test && bench::is_unit_line(line) && self.units.len() < Pairs::<f64>::MOST_KEYS => {
                self.units.push(text(line))
            }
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

/// Writes a package's results in Go's benchmark format. `config` is what is in force, and is kept up to date.
pub fn write(package: &Package, config: &mut Pairs<String>, out: &mut Vec<u8>) {
    let one_line =
        |text: &str, out: &mut Vec<u8>| out.extend(text.bytes().map(|byte| if byte < b' ' { b' ' } else { byte }));
    for line in &package.benchmark_units {
        one_line(line, out);
        out.push(b'\n');
    }
    for benchmark in &package.benchmarks {
        let mut wanted = benchmark.config.clone();
        if wanted.get("pkg").is_none() && !package.name.is_empty() {
            wanted.set("pkg".into(), package.name.clone());
        }
        // An empty value takes a key out of force.
        let dropped = config.iter().filter(|(key, _)| wanted.get(key).is_none()).map(|(key, _)| (key, ""));
        let changed = wanted
            .iter()
            .filter(|(key, value)| config.get(key) != Some(value))
            .map(|(key, value)| (key, value.as_str()));
        for (key, value) in dropped.chain(changed) {
            one_line(format!("{key}: {value}").trim_end(), out);
            out.push(b'\n');
        }
        *config = wanted;
        one_line(&benchmark.name, out);
        if benchmark.procs > 1 {
            out.extend_from_slice(format!("-{}", benchmark.procs).as_bytes());
        }
        out.extend_from_slice(format!("\t{}", benchmark.iterations).as_bytes());
        for (unit, value) in benchmark.metrics.iter() {
            out.push(b'\t');
            crate::json::write_number(out, *value);
            out.push(b' ');
            one_line(unit, out);
        }
        out.push(b'\n');
    }
}
