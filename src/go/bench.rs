//! Go's benchmark format: `name iterations (value unit)+`, with `key: value` configuration around it.

use super::name::is_benchmark;
use crate::scan::fields::{next_field, parse_integer, parse_number};

#[derive(Clone, Copy, Debug)]
pub struct Measurement<'a> {
    pub iterations: u64,
    metrics: &'a [u8],
}

impl<'a> Measurement<'a> {
    fn parse(text: &'a [u8]) -> Option<Self> {
        let (iterations, metrics) = next_field(text);
        let measurement = Self { iterations: parse_integer(iterations)?, metrics };
        let mut rest = metrics;
        while !rest.is_empty() {
            let (value, after) = next_field(rest);
            let (unit, after) = next_field(after);
            let is_value = parse_number(value).is_some() || matches!(value, b"NaN" | b"+Inf" | b"-Inf");
            rest = (is_value && !unit.is_empty()).then_some(after)?;
        }
        (!metrics.is_empty()).then_some(measurement)
    }

    /// Each unit with its value. JSON has no place for values that are not finite.
    pub fn metrics(&self) -> impl Iterator<Item = (&'a [u8], f64)> + use<'a> {
        let mut fields = self.metrics.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty());
        std::iter::from_fn(move || Some((fields.next()?, fields.next()?)))
            .filter_map(|(value, unit)| Some((unit, parse_number(value)?)))
    }
}

/// A result that stands whole on one line, with the name as printed.
pub fn result(line: &[u8]) -> Option<(&[u8], Measurement<'_>)> {
    if !is_benchmark(line) {
        return None;
    }
    let (name, rest) = next_field(line);
    Some((name, Measurement::parse(rest)?))
}

/// Finds results in a package's lines, including those that a benchmark split by printing.
#[derive(Clone, Default)]
pub struct ResultFinder {
    /// The last name printed at the start of a result.
    label: Vec<u8>,
    awaits_numbers: bool,
}

impl ResultFinder {
    pub fn advance<'a>(&'a mut self, line: &'a [u8]) -> Option<(&'a [u8], Measurement<'a>)> {
        if is_benchmark(line) {
            let (name, rest) = next_field(line);
            let measurement = Measurement::parse(rest);
            if measurement.is_some() || matches!(line[name.len()..], [b'\t', ..] | [b' ', b' ' | b'\t', ..]) {
                crate::scan::assign(&mut self.label, name);
                self.awaits_numbers = measurement.is_none();
                return Some((&self.label, measurement.or_else(|| self.numbers(rest))?));
            }
        }
        let measurement = if self.awaits_numbers { self.numbers(line) } else { None }?;
        self.awaits_numbers = false;
        Some((&self.label, measurement))
    }

    pub fn label(&self) -> &[u8] {
        &self.label
    }

    /// The second half of a result, which may follow output with no newline.
    fn numbers<'a>(&self, line: &'a [u8]) -> Option<Measurement<'a>> {
        let before_tab = &line[..memchr::memchr(b'\t', line).unwrap_or(0)];
        let start = before_tab.iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |at| at + 1);
        Measurement::parse(&line[start..]).filter(|found| found.metrics().any(|(unit, _)| unit.contains(&b'/')))
    }
}

/// Splits the `-N` that Go appends for GOMAXPROCS above 1.
pub fn split_procs(printed: &[u8]) -> Option<(&[u8], u32)> {
    let dash = memchr::memrchr(b'-', printed)?;
    let procs = parse_integer(&printed[dash + 1..])?.try_into().ok()?;
    (procs > 1).then_some((&printed[..dash], procs))
}

/// Reads `key: value`.
pub fn configuration(line: &[u8]) -> Option<(&[u8], &[u8])> {
    line.first().filter(|byte| byte.is_ascii_lowercase())?;
    let end = line.iter().position(|byte| *byte == b':' || byte.is_ascii_whitespace() || byte.is_ascii_uppercase())?;
    let (key, [b':', b' ' | b'\t', value @ ..]) = line.split_at(end) else { return None };
    let is_message = matches!(key, b"panic" | b"coverage" | b"signal" | b"testing" | b"fuzz" | b"go" | b"runtime");
    (!is_message).then_some((key, value.trim_ascii()))
}

/// Whether the testing package itself prints this configuration key.
pub fn is_standard_key(key: &[u8]) -> bool {
    matches!(key, b"goos" | b"goarch" | b"pkg" | b"cpu")
}

/// `Unit ns/op better=lower`
pub fn is_unit_line(line: &[u8]) -> bool {
    line.strip_prefix(b"Unit ").is_some_and(|rest| next_field(next_field(rest).1).0.contains(&b'='))
}
