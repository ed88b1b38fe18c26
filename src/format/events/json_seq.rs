//! `json-seq`: the format of Go's 2016 proposal, as RFC 7464 records. What the input cannot tell is left out.

use crate::go::bench::{self, Measurement, ResultFinder};
use crate::go::event::{Action, Event, OutputType};
use crate::go::log_entry::{LogTracker, logged};
use crate::go::marker::Marker;
use crate::go::{cover_profile, name};
use crate::json;
use crate::report::Pairs;
use crate::scan::fields::{indent_width, without_line_end};
use crate::scan::{HashMap, text};
use serde::Serialize;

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

/// The proposal's one type of record. Whatever is not known is left out.
#[derive(Default, Serialize)]
#[serde(rename_all = "PascalCase")]
struct Entry<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    package: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    procs: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stdout: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    configuration: Option<&'a Pairs<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    benchmark: Option<Pairs<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coverage_mode: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    total_statements: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    active_statements: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    covered_packages: Option<Vec<&'a str>>,
}

impl<'a> Entry<'a> {
    fn about(package: &[u8], test: &[u8], state: &'a str) -> Self {
        let package = (!package.is_empty()).then(|| text(package));
        Self { package, name: Some(text(test)), state: Some(state), ..Self::default() }
    }

    fn stdout(lines: &[u8]) -> Self {
        Self { stdout: Some(text(lines)), ..Self::default() }
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.push(0x1e);
        json::append(out, self);
        out.push(b'\n');
    }
}

impl JsonSeq {
    pub fn event(&mut self, event: &Event, out: &mut Vec<u8>) {
        let next = self.packages.len();
        let position = *self.positions.entry(event.package_key()).or_insert(next);
        if position == next {
            self.packages.push(Package { name: event.package.to_vec(), ..Package::default() });
        }
        self.packages[position].event(event, out);
    }

    pub fn end(&mut self, profile: &str, out: &mut Vec<u8>) {
        self.packages.iter_mut().for_each(|package| package.flush(out));
        if let Some(totals) = cover_profile::totals(profile) {
            let entry = Entry {
                coverage_mode: Some(totals.mode),
                total_statements: Some(totals.statements),
                active_statements: Some(totals.covered_statements),
                covered_packages: Some(totals.packages),
                ..Entry::default()
            };
            entry.write(out);
        }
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
            Entry::about(&self.name, &test, "RUN").write(out);
        }
        Entry::about(&self.name, &test, state).write(out);
    }

    fn plain_name<'a>(&self, test: &'a [u8]) -> &'a [u8] {
        let is_announced = self.benchmarks.last().is_some_and(|open| open.0 == test);
        bench::split_procs(test).filter(|_| name::is_benchmark(test) && !is_announced).map_or(test, |(base, _)| base)
    }

    /// Ends the benchmarks that `next` is no part of. One with sub-benchmarks has no result of its own.
    fn end_benchmarks(&mut self, next: &[u8], passed: bool, out: &mut Vec<u8>) {
        while let Some((test, ended)) = self.benchmarks.pop_if(|open| !name::is_under(next, &open.0)) {
            if passed && !ended {
                Entry::about(&self.name, &test, "PASS").write(out);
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
            self.log_indent = if logged(body).is_some() { indent } else { self.log_indent };
            let margin = body.iter().take(self.log_indent).take_while(|byte| byte.is_ascii_whitespace()).count();
            Entry { log: Some(text(&body[margin..])), ..Entry::about(&self.name, self.plain_name(&self.owner), "RUN") }
                .write(out);
        } else if body != self.owner || body.is_empty() {
            if crate::go::package_line::binary_result(body).is_some() && self.owner.is_empty() {
                self.end_benchmarks(b"", true, out);
            }
            Entry::stdout(line).write(out);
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
            Entry { configuration: Some(&self.config), ..Entry::default() }.write(out);
        } else {
            Entry::stdout(&lines).write(out);
        }
    }

    fn result(&mut self, printed: &[u8], measurement: &Measurement, out: &mut Vec<u8>) {
        let test = self.plain_name(printed);
        let procs = bench::split_procs(printed).filter(|_| test != printed).map_or(1, |(_, procs)| procs);
        let announced = self.benchmarks.last_mut().filter(|open| open.0 == test);
        let has_started = announced.is_some_and(|open| !std::mem::replace(&mut open.1, true));
        if !has_started {
            Entry { procs: Some(procs), ..Entry::about(&self.name, test, "RUN") }.write(out);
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
        let mut benchmark = Pairs::default();
        for (key, value) in fields {
            value.filter(|value| value.is_finite()).map(|value| benchmark.set(key.into(), value.round()));
        }
        // One that had started was announced before its result showed GOMAXPROCS.
        let procs = has_started.then_some(procs);
        Entry { procs, benchmark: Some(benchmark), ..Entry::about(&self.name, test, "PASS") }.write(out);
    }
}
