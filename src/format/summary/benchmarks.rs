//! A package's benchmark results as a table, one row for each result line of Go's.
//!
//! ```text
//! Benchmarks in example.com/cart
//!                      iterations  ns/op  B/op
//!   BenchmarkTotal-8      4815162  234.2    48
//! ```

use super::{BOLD, DIM, LONGEST_NAME_BYTES};
use crate::format::safe::one_line;
use crate::format::{Writer, words};
use crate::report::{Benchmark, Package};

/// Metrics in further units follow their row, each with its unit.
const MOST_UNIT_COLUMNS: usize = 6;
/// A longer cell pushes its own row aside, and no other.
const WIDEST_COLUMN: usize = 72;

pub fn table(package: &Package, out: &mut Writer) {
    let mut units: Vec<&str> = Vec::new();
    for (unit, _) in package.benchmarks.iter().flat_map(|benchmark| benchmark.metrics.iter()) {
        if units.len() < MOST_UNIT_COLUMNS && !units.contains(&unit) {
            units.push(unit);
        }
    }
    let headings: Vec<String> =
        ["", "iterations"].iter().chain(&units).map(|heading| one_line(heading, WIDEST_COLUMN)).collect();
    let mut widths: Vec<usize> = headings.iter().map(|heading| heading.chars().count()).collect();
    for benchmark in &package.benchmarks {
        for (width, cell) in widths.iter_mut().zip(cells(benchmark, &units)) {
            *width = cell.chars().count().min(WIDEST_COLUMN).max(*width);
        }
    }
    out.put("\nBenchmarks in ");
    out.name(BOLD, &words::package_label(package));
    out.put("\n");
    row(DIM, &headings, &widths, out);
    for benchmark in &package.benchmarks {
        row("", &cells(benchmark, &units), &widths, out);
    }
}

fn cells(benchmark: &Benchmark, units: &[&str]) -> Vec<String> {
    let name = match benchmark.procs {
        0 | 1 => benchmark.name.clone(),
        procs => format!("{}-{procs}", benchmark.name),
    };
    let in_columns =
        units.iter().map(|unit| benchmark.metrics.get(unit).map_or("-".into(), |value| words::number(*value)));
    let others = benchmark.metrics.iter().filter(|(unit, _)| !units.contains(unit));
    let others = others.map(|(unit, value)| format!("{} {}", words::number(*value), one_line(unit, WIDEST_COLUMN)));
    // A name from a stored report could be `::error::`, which a CI runner would obey at the start of a line.
    let name = one_line(&name, LONGEST_NAME_BYTES)
        .trim_start_matches(|first: char| first == ':' || first.is_whitespace())
        .into();
    [name, benchmark.iterations.to_string()].into_iter().chain(in_columns).chain(others).collect()
}

fn row(style: &str, cells: &[String], widths: &[usize], out: &mut Writer) {
    let mut line = String::new();
    for (column, cell) in cells.iter().enumerate() {
        let width = widths.get(column).copied().unwrap_or(0);
        line += &if column == 0 { format!("  {cell:<width$}") } else { format!("  {cell:>width$}") };
    }
    out.paint(style, &line);
    out.put("\n");
    out.offer();
}
