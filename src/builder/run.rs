//! One run of one package, as its records come.

use super::benchmarks::Benchmarks;
use super::misplaced::{self, Misplaced};
use super::running_tests::RunningTests;
use super::specs::Specs;
use crate::diagnose::prints;
use crate::diagnose::watch::Watch;
use crate::go::event::OutputType;
use crate::go::package_line::{BinaryResult, PackageFact, PackageOutcome};
use crate::go::{bench, crash, name};
use crate::record::{MarkerRole, Place, Record, TestId, TestNames, TestResult};
use crate::report::budget::Budget;
use crate::report::kept_output::KeptOutput;
use crate::report::{Package, Status};
use crate::scan::fields::without_line_end;
use crate::scan::text;
use crate::time;

#[derive(Clone, Default)]
pub struct Run {
    /// Its tests, benchmarks and output are filled in at the end.
    pub package: Package,
    /// Whether the package's name was known from the start.
    pub is_named: bool,
    pub tests: RunningTests,
    pub benchmarks: Benchmarks,
    pub watch: Watch,
    pub specs: Specs,
    pub output: KeptOutput,
    pub unowned_prints: prints::Unowned,
    misplaced: Misplaced,
    pub stated: Option<Status>,
    pub failed_build: Vec<u8>,
    pub outcome: Option<PackageOutcome>,
    pub binary_result: Option<BinaryResult>,
    pub has_failing_line: bool,
    pub is_pass_overturned: bool,
    /// Whether tests are announced by `=== RUN`.
    pub is_verbose: bool,
    /// The benchmarks that have started, outermost first. Go never says that one has passed.
    open_benchmarks: Vec<TestId>,
    /// Whether the innermost of them has a result.
    pub is_measured: bool,
}

impl Run {
    #[inline(always)]
    pub fn record(&mut self, names: &mut TestNames, place: Place, record: &Record, budget: &mut Budget) {
        if self.package.log_line == 0 {
            (self.package.log_line, self.package.start) = (place.line, time::parse(place.time));
        }
        self.package.log_end_line = place.line;
        match *record {
            Record::TestStarted { test, marker } => {
                self.start(test, names, place, budget);
                if !marker.is_empty() {
                    self.marker(MarkerRole::Start);
                }
            }
            Record::Marker { test, role, marker } => {
                if marker.starts_with(b"--- FAIL") {
                    self.take_unowned_output(test, names, budget);
                }
                self.marker(role);
                if role == MarkerRole::Result {
                    let test = self.owner(test, names, budget);
                    self.tests.resume_namesake(test, names, budget);
                    self.misplaced = Misplaced::beneath(test, marker);
                    if self.tests.is_open(test) {
                        self.tests.timing(test).log_end_line = place.line;
                    }
                }
            }
            Record::TestEnded { test, result, elapsed } => self.end(test, result, elapsed, names, place, budget),
            Record::TestOutput { test, text, kind } => self.test_output(test, text, kind, names, budget),
            _ => self.rare_record(names, place, record, budget),
        }
    }

    #[inline(never)]
    fn rare_record(&mut self, names: &mut TestNames, place: Place, record: &Record, budget: &mut Budget) {
        match *record {
            Record::TestPaused { test, marker } | Record::TestResumed { test, marker } => {
                let test = self.update(test, marker, names, budget);
                self.tests.resume_namesake(test, names, budget);
            }
            Record::Attribute { test, key, value, marker } => {
                let test = self.update(test, marker, names, budget);
                budget.spend_output(key.len() + value.len());
                budget.dropped_pairs |= !self.tests.attempt(test).attributes.set(text(key), text(value));
            }
            Record::Artifacts { test, path, marker } => {
                let test = self.update(test, marker, names, budget);
                budget.spend_output(path.len());
                if !path.is_empty() {
                    self.tests.attempt(test).artifacts = text(path);
                }
            }
            Record::PackageOutput { text, fact, .. } => {
                budget.keep(&mut self.output, text);
                match fact {
                    Some(fact) => self.package_fact(fact, names, budget),
                    None => self.scan_line(None, text, names, budget),
                }
            }
            Record::NamedByFolder(folder) => {
                self.package.invocation.get_or_insert_default().files = vec![format!("./{}", crate::scan::text(folder))]
            }
            Record::PackageStarted { is_rerun } => self.tests.is_rerun = is_rerun,
            Record::PackageEnded { status, elapsed, failed_build } => {
                (self.stated, self.failed_build) = (Some(status), failed_build.to_vec());
                self.package.end = time::parse(place.time);
                if elapsed.is_some() && self.outcome.is_none_or(PackageOutcome::ran) && !self.package.cached {
                    self.package.elapsed = elapsed;
                }
            }
            _ => {}
        }
    }

    #[inline(always)]
    fn marker(&mut self, role: MarkerRole) {
        self.is_verbose |= role == MarkerRole::Start;
        self.misplaced = Misplaced::Nothing;
        self.watch.marker(role);
    }

    /// A failed test that never started in the log has its prints, or as a benchmark its log, before its result.
    fn take_unowned_output(&mut self, test: TestId, names: &mut TestNames, budget: &mut Budget) {
        let is_benchmark = name::is_benchmark(names.name(test));
        if self.is_verbose || (is_benchmark && self.tests.is_open(self.without_procs(test, names))) {
            return;
        }
        let recent = self.watch.last_words.last_lines(usize::MAX);
        if let Some(log) = misplaced::after_announcement(names.name(test), &recent) {
            let test = self.owner(test, names, budget);
            self.tests.output(test, format!("{log}\n").as_bytes(), OutputType::Plain, budget);
        } else if !recent.is_empty() && !is_benchmark {
            let lines = self.watch.last_words.last_lines(prints::MOST_LINES);
            budget.spend_output(lines.len());
            self.unowned_prints.entry(names.name(test).into()).or_insert(lines);
        }
    }

    fn update(&mut self, test: TestId, marker: &[u8], names: &mut TestNames, budget: &mut Budget) -> TestId {
        if !marker.is_empty() {
            self.marker(MarkerRole::Update);
        }
        self.owner(test, names, budget)
    }

    #[inline(always)]
    fn start(&mut self, test: TestId, names: &TestNames, place: Place, budget: &mut Budget) {
        if !self.open_benchmarks.is_empty() {
            self.pass_benchmarks(names.name(test), names, budget);
        }
        self.tests.start(test, names, place, budget);
        if name::is_benchmark(names.name(test)) {
            self.open_benchmarks.push(test);
            self.is_measured = false;
        }
    }

    /// Passes the open benchmarks that `next` is not a part of.
    pub fn pass_benchmarks(&mut self, next: &[u8], names: &TestNames, budget: &mut Budget) {
        while let Some(test) = self.open_benchmarks.pop_if(|open| !name::is_under(next, names.name(*open))) {
            if self.tests.is_open(test) {
                self.tests.end(test, Status::Pass, names, budget);
            }
        }
    }

    #[inline(always)]
    fn end(
        &mut self,
        test: TestId,
        result: TestResult,
        elapsed: Option<f64>,
        names: &mut TestNames,
        place: Place,
        budget: &mut Budget,
    ) {
        let test = self.without_procs(test, names);
        match self.tests.status(test) {
            Some(Status::Incomplete) => {}
            Some(_) if result == TestResult::Bench => return,
            _ => self.tests.start(test, names, Place { time: b"", ..place }, budget),
        }
        let status = match result {
            // `--- BENCH:` only heads a log. An announced benchmark is ended by `pass_benchmarks`.
            TestResult::Bench if self.open_benchmarks.contains(&test) => return,
            TestResult::Pass | TestResult::Bench => Status::Pass,
            TestResult::Fail => Status::Fail,
            TestResult::Skip => Status::Skip,
        };
        let timing = self.tests.timing(test);
        (timing.elapsed, timing.log_end_line) = (elapsed, timing.log_end_line.max(timing.log_line));
        if !place.time.is_empty() {
            timing.end = time::parse(place.time);
        }
        self.specs.end_test(test, status, &mut self.tests, names, budget);
    }

    /// Some of a benchmark's lines add `-N` to its name. This gives the benchmark itself.
    #[inline(always)]
    fn without_procs(&self, test: TestId, names: &mut TestNames) -> TestId {
        let is_plain = self.tests.status(test).is_some() || !name::is_benchmark(names.name(test));
        if is_plain { test } else { self.benchmark_of(test, names) }
    }

    #[cold]
    fn benchmark_of(&self, test: TestId, names: &mut TestNames) -> TestId {
        let printed = names.name(test).to_vec();
        let known = bench::split_procs(&printed).and_then(|(base, _)| self.tests.find(base, names));
        known.unwrap_or_else(|| names.add(self.benchmarks.name_of(&printed)))
    }

    /// The test that a record is about. It is started if its start was cut from the log.
    #[inline(always)]
    fn owner(&mut self, test: TestId, names: &mut TestNames, budget: &mut Budget) -> TestId {
        let test = self.without_procs(test, names);
        if self.tests.status(test).is_none() {
            self.tests.start(test, names, Place { line: self.package.log_end_line, time: b"" }, budget);
        }
        test
    }

    #[inline(never)]
    fn test_output(&mut self, test: TestId, text: &[u8], kind: OutputType, names: &mut TestNames, budget: &mut Budget) {
        let test = self.owner(test, names, budget);
        let owner = self.misplaced.owner(test, text, names).filter(|&owner| owner == test || self.tests.is_open(owner));
        match owner {
            Some(owner) => self.tests.output(owner, text, kind, budget),
            None => budget.keep(&mut self.output, text),
        }
        let mut rest = text;
        while !rest.is_empty() {
            let line;
            (line, rest) = rest.split_at(crate::scan::newline(rest).map_or(rest.len(), |at| at + 1));
            self.scan_line(owner, line, names, budget);
        }
    }

    /// Looks in a line of output for a crash, a race or a benchmark's result.
    fn scan_line(&mut self, owner: Option<TestId>, line: &[u8], names: &TestNames, budget: &mut Budget) {
        let (test, body) = (owner.map_or(&b""[..], |test| names.name(test)), without_line_end(line));
        self.watch.line(line, self.package.log_end_line, test, budget);
        self.is_pass_overturned |= self.binary_result == Some(BinaryResult::Pass) && crash::overturns_pass(body);
        let in_test = owner.is_some() && !name::is_benchmark(test);
        let is_running = in_test && owner.is_some_and(|test| self.tests.is_open(test));
        self.specs.line(owner.filter(|_| is_running), line, self.package.log_end_line, budget);
        if !is_running || body.starts_with(b"goos: ") || (name::is_benchmark(body) && !self.open_benchmarks.is_empty())
        {
            let announced = self.open_benchmarks.last().map(|&benchmark| names.name(benchmark));
            self.is_measured |= self.benchmarks.line(body, in_test, announced, budget);
        }
    }

    fn package_fact(&mut self, fact: &PackageFact, names: &TestNames, budget: &mut Budget) {
        let package = &mut self.package;
        match *fact {
            PackageFact::Line(line) => {
                self.outcome = Some(line.outcome);
                self.has_failing_line |= line.outcome.is_failure();
                (package.cached, package.no_tests, package.elapsed) =
                    (line.cached(), line.has_no_tests(), line.seconds);
                package.coverage = line.coverage().or(package.coverage);
            }
            // Go 1.27's JSON puts the go command's own FAIL after the package's line.
            PackageFact::BinaryResult(BinaryResult::Fail) if self.outcome == Some(PackageOutcome::Failed) => {}
            PackageFact::BinaryResult(result) => {
                self.binary_result = Some(result);
                // A binary that gets to its `PASS` or `FAIL` has outlived any crash that it printed.
                self.watch.marker(MarkerRole::Start);
                self.pass_benchmarks(b"", names, budget);
            }
            PackageFact::Coverage(percent) => package.coverage = Some(percent),
            PackageFact::ShuffleSeed(seed) => package.shuffle_seed = text(seed),
            PackageFact::NoTestsToRun => package.no_tests = true,
        }
    }
}
