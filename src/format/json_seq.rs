//! `json-seq`: the format of Go's 2016 proposal, as RFC 7464 records. What the input cannot tell is left out.

use super::stream::package_key;
use crate::event::{Action, Event, OutputType};
use crate::json::{write_number, write_string};
use crate::line::bench::{self, Measurement, ResultFinder};
use crate::line::location::LogTracker;
use crate::line::marker::Marker;
use crate::line::name;
use crate::line::text::{indent_width, next_field, parse_integer, without_line_end};
use crate::report::Pairs;
use crate::scan::{HashMap, text};

#[derive(Default)]
pub struct JsonSeq {
    packages: Vec<Package>,
    positions: HashMap<Box<[u8]>, usize>,
}

#[derive(Default)]
struct Package {
    name: Vec<u8>,
    /// The start of a line whose end is in a later event, and its test.
    unfinished: Vec<u8>,
    owner: Vec<u8>,
    log: LogTracker,
    log_indent: usize,
    finder: ResultFinder,
    config: Pairs<String>,
    /// Lines that are configuration if a benchmark follows them, and plain output otherwise.
    undecided: Vec<u8>,
    /// The benchmarks announced, outermost first, with whether each has had a final record.
    benchmarks: Vec<(Vec<u8>, bool)>,
}

/// One record, from its opening to its drop.
struct Record<'a>(&'a mut Vec<u8>);

impl<'a> Record<'a> {
    fn new(out: &'a mut Vec<u8>) -> Self {
        out.extend_from_slice(b"\x1e{");
        Self(out)
    }

    fn about(out: &'a mut Vec<u8>, package: &[u8], test: &[u8], state: &str) -> Self {
        let mut record = Self::new(out);
        if !package.is_empty() {
            record.text("Package", package);
        }
        record.text("Name", test).text("State", state.as_bytes());
        record
    }

    fn key(&mut self, key: &str) -> &mut Vec<u8> {
        if !self.0.ends_with(b"{") {
            self.0.push(b',');
        }
        write_string(self.0, key.as_bytes());
        self.0.push(b':');
        self.0
    }

    fn text(&mut self, key: &str, value: &[u8]) -> &mut Self {
        write_string(self.key(key), value);
        self
    }

    fn number(&mut self, key: &str, value: f64) -> &mut Self {
        write_number(self.key(key), value.round());
        self
    }
}

impl Drop for Record<'_> {
    fn drop(&mut self) {
        self.0.extend_from_slice(b"}\n");
    }
}

impl JsonSeq {
    pub fn event(&mut self, event: &Event, out: &mut Vec<u8>) {
        let next = self.packages.len();
        let position = *self.positions.entry(package_key(event)).or_insert(next);
        if position == next {
            self.packages.push(Package { name: event.package.to_vec(), ..Package::default() });
        }
        self.packages[position].event(event, out);
    }

    pub fn end(&mut self, cover_profile: &str, out: &mut Vec<u8>) {
        self.packages.iter_mut().for_each(|package| package.flush(out));
        write_coverage(cover_profile.as_bytes(), out);
    }
}

impl Package {
    fn event(&mut self, event: &Event, out: &mut Vec<u8>) {
        if event.action.has_output() {
            let is_frame = event.output_type == OutputType::Frame
                || Marker::parse(without_line_end(event.output)).is_some_and(|marker| marker.name() == event.test);
            if event.test != self.owner || is_frame {
                self.finish_line(out);
                (self.owner, self.log) = (event.test.to_vec(), LogTracker::default());
            }
            if !is_frame || event.test.is_empty() {
                self.unfinished.extend_from_slice(event.output);
            }
            if event.output.ends_with(b"\n") || self.unfinished.len() > 1 << 20 {
                self.finish_line(out);
            }
            return;
        }
        let is_benchmark = name::is_benchmark(event.test);
        self.finish_line(out);
        self.decide(is_benchmark, out);
        let state = match event.action {
            _ if event.ends_package() => {
                self.end_benchmarks(b"", event.action == Action::Pass, out);
                return *self = Self { name: std::mem::take(&mut self.name), ..Self::default() };
            }
            Action::Run => "RUN",
            Action::Pass => "PASS",
            Action::Fail => "FAIL",
            Action::Skip => "SKIP",
            _ => return,
        };
        let test = self.plain_name(event.test).to_vec();
        if is_benchmark && event.action == Action::Run {
            self.end_benchmarks(&test, true, out);
            self.benchmarks.push((test.clone(), false));
        } else if let Some(open) = self.benchmarks.iter_mut().find(|open| open.0 == test) {
            open.1 = true;
        } else if is_benchmark {
            Record::about(out, &self.name, &test, "RUN");
        }
        Record::about(out, &self.name, &test, state);
    }

    fn plain_name<'a>(&self, test: &'a [u8]) -> &'a [u8] {
        let is_announced = self.benchmarks.last().is_some_and(|open| open.0 == test);
        bench::split_procs(test).filter(|_| name::is_benchmark(test) && !is_announced).map_or(test, |(base, _)| base)
    }

    /// Ends the benchmarks that `next` is no part of. One with sub-benchmarks has no result of its own.
    fn end_benchmarks(&mut self, next: &[u8], passed: bool, out: &mut Vec<u8>) {
        while let Some((test, ended)) = self.benchmarks.pop_if(|open| !name::is_under(next, &open.0)) {
            if passed && !ended {
                Record::about(out, &self.name, &test, "PASS");
            }
        }
    }

    fn flush(&mut self, out: &mut Vec<u8>) {
        self.finish_line(out);
        self.decide(false, out);
    }

    fn finish_line(&mut self, out: &mut Vec<u8>) {
        let line = std::mem::take(&mut self.unfinished);
        let body = without_line_end(&line);
        let in_test = !self.owner.is_empty() && !name::is_benchmark(&self.owner);
        if line.is_empty() {
        } else if bench::configuration(body).is_some_and(|(key, _)| !in_test || bench::is_standard_key(key))
            && self.undecided.len() < 1 << 16
        {
            self.undecided.extend_from_slice(&line);
        } else {
            self.decide(name::is_benchmark(body) || self.undecided.starts_with(b"goos: "), out);
            self.line(&line, out);
        }
    }

    fn line(&mut self, line: &[u8], out: &mut Vec<u8>) {
        let body = without_line_end(line);
        let mut finder = std::mem::take(&mut self.finder);
        if let Some((printed, measurement)) = finder.advance(body) {
            self.result(printed, &measurement, out);
        } else if !self.owner.is_empty() && self.log.advance(body) {
            let (indent, _) = indent_width(body);
            self.log_indent = if crate::line::location::logged(body).is_some() { indent } else { self.log_indent };
            let margin = body.iter().take(self.log_indent).take_while(|byte| byte.is_ascii_whitespace()).count();
            Record::about(out, &self.name, self.plain_name(&self.owner), "RUN").text("Log", &body[margin..]);
        } else if body != self.owner || body.is_empty() {
            if crate::line::verdict::bare_verdict(body).is_some() && self.owner.is_empty() {
                self.end_benchmarks(b"", true, out);
            }
            Record::new(out).text("Stdout", line);
        }
        self.finder = finder;
    }

    fn decide(&mut self, is_configuration: bool, out: &mut Vec<u8>) {
        let lines = std::mem::take(&mut self.undecided);
        if lines.is_empty() {
        } else if is_configuration {
            for (key, value) in lines.split(|&byte| byte == b'\n').filter_map(bench::configuration) {
                self.config.set(text(key), text(value));
            }
            let mut record = Record::new(out);
            record.key("Configuration").push(b'{');
            self.config.iter().for_each(|(key, value)| _ = record.text(key, value.as_bytes()));
            record.0.push(b'}');
        } else {
            Record::new(out).text("Stdout", &lines);
        }
    }

    fn result(&mut self, printed: &[u8], measurement: &Measurement, out: &mut Vec<u8>) {
        let test = self.plain_name(printed);
        let procs = bench::split_procs(printed).filter(|_| test != printed).map_or(1, |(_, procs)| procs);
        let announced = self.benchmarks.last_mut().filter(|open| open.0 == test);
        let has_started = announced.is_some_and(|open| !std::mem::replace(&mut open.1, true));
        if !has_started {
            Record::about(out, &self.name, test, "RUN").number("Procs", procs.into());
        }
        let mut record = Record::about(out, &self.name, test, "PASS");
        // It was announced before its result showed GOMAXPROCS.
        if has_started {
            record.number("Procs", procs.into());
        }
        let iterations = measurement.iterations as f64;
        let metric = |unit: &[u8]| measurement.metrics().find(|metric| metric.0 == unit).map(|metric| metric.1);
        let fields = [
            ("N", Some(iterations)),
            ("T", metric(b"ns/op").map(|nanoseconds| nanoseconds * iterations)),
            ("Bytes", metric(b"MB/s").zip(metric(b"ns/op")).map(|(rate, nanoseconds)| rate * nanoseconds / 1000.0)),
            ("MemAllocs", metric(b"allocs/op").map(|count| count * iterations)),
            ("MemBytes", metric(b"B/op").map(|bytes| bytes * iterations)),
        ];
        record.key("Benchmark").push(b'{');
        for (key, value) in fields {
            value.filter(|value| value.is_finite()).map(|value| record.number(key, value));
        }
        record.0.push(b'}');
    }
}

/// Sums a profile's `file:range statements count` lines. With `-coverpkg`, one block comes once for each binary.
fn write_coverage(profile: &[u8], out: &mut Vec<u8>) {
    let mut lines = profile.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let Some(mode) = lines.next().and_then(|line| line.strip_prefix(b"mode: ")) else { return };
    let mut covered: HashMap<Box<[u8]>, usize> = HashMap::default();
    let (mut total, mut active, mut packages) = (0.0, 0.0, Vec::new());
    for line in lines {
        let Some(colon) = memchr::memrchr(b':', line) else { continue };
        let (range, numbers) = next_field(&line[colon..]);
        let (statements, count) = next_field(numbers);
        let Some((statements, count)) = parse_integer(statements).zip(parse_integer(count)) else { continue };
        let package = &line[..memchr::memrchr(b'/', &line[..colon]).unwrap_or(0)];
        if covered.insert(package.into(), 0).is_none() {
            packages.push(package);
        }
        let block = &line[..colon + range.len()];
        let before = covered.get(block).copied();
        total += if before.is_none() { statements as f64 } else { 0.0 };
        active += if count > 0 && before != Some(1) { statements as f64 } else { 0.0 };
        covered.insert(block.into(), usize::from(count > 0 || before == Some(1)));
    }
    let mut record = Record::new(out);
    record.text("CoverageMode", mode).number("TotalStatements", total).number("ActiveStatements", active);
    let list = record.key("CoveredPackages");
    list.push(b'[');
    for (position, package) in packages.into_iter().enumerate() {
        list.extend((position > 0).then_some(b','));
        write_string(list, package);
    }
    list.push(b']');
}
