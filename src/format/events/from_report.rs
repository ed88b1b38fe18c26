//! A stored report back to events, as far as it remembers them.

use crate::diagnose::frameworks::unshown::around_reports;
use crate::format::bench;
use crate::go::event::{Action, Event, EventSink, OutputType, RareFields};
use crate::go::name;
use crate::go::package_line::PackageLine;
use crate::json::write_number;
use crate::report::kept_output::has_cut;
use crate::report::specs;
use crate::report::{Attempt, Package, Pairs, ProblemKind, Report, Status, Test, TestIndex};
use crate::scan::HashMap;
use crate::scan::fields::contains;
use std::borrow::Cow;

pub fn send(report: &Report, sink: &mut dyn EventSink) {
    report
        .output
        .split_inclusive('\n')
        .for_each(|line| sink.event(&Event::output(b"", line.as_bytes(), OutputType::Plain)));
    for package in &report.packages {
        let go_tests = package.tests.notable().iter().filter(|test| test.framework.is_none());
        let has_reruns = go_tests.flat_map(|test| &test.attempts).any(|attempt| attempt.rerun);
        let spec_outputs = specs::outputs_by_parent(package.tests.notable());
        let moves_specs = package.failures_only && spec_outputs.keys().any(|parent| !parent.is_empty());
        PackageEvents { package, sink, rerun: false, spec_outputs, moves_specs }.run(has_reruns);
        if has_reruns {
            PackageEvents { package, sink, rerun: true, spec_outputs: HashMap::default(), moves_specs: false }
                .run(false);
        }
    }
}

struct PackageEvents<'a> {
    package: &'a Package,
    sink: &'a mut dyn EventSink,
    /// Whether this is the pass over the attempts that were reruns.
    rerun: bool,
    /// Specs have no events, and are found again in the output of the test that ran them.
    spec_outputs: HashMap<Box<[u8]>, String>,
    /// Without `-v` their text is in the package's output, where it would not be read back as that test's.
    moves_specs: bool,
}

impl PackageEvents<'_> {
    fn run(&mut self, reruns_follow: bool) {
        let package = self.package;
        let build = package.problems.iter().find(|problem| problem.kind.is_build());
        let import_path = build
            .map_or("", |problem| if problem.import_path.is_empty() { &package.name } else { &problem.import_path });
        // Only the header remembers that it was the test variant, which tells a compile error from vet's.
        let header = package.output.lines().next().and_then(|line| line.strip_prefix("# "));
        let failed_build = header.filter(|header| header.split(' ').next() == Some(import_path)).unwrap_or(import_path);
        let is_package_line = |line: &&str| PackageLine::parse(line.trim_end().as_bytes()).is_some();
        if build.is_some() {
            let rare = RareFields {
                import_path: failed_build.as_bytes(),
                source: package.source.as_bytes(),
                ..RareFields::default()
            };
            for line in package.output.split_inclusive('\n').filter(|line| !is_package_line(line)) {
                self.sink.event(&Event {
                    action: Action::BuildOutput,
                    output: line.as_bytes(),
                    rare: Some(&rare),
                    ..Event::default()
                });
            }
            self.sink.event(&Event { rare: Some(&rare), ..Event::new(Action::BuildFail, b"") });
        }
        self.send(Event::new(Action::Start, b""), RareFields { rerun: self.rerun, ..RareFields::default() });
        self.tests();
        if build.is_none() && !self.rerun {
            let output = self.with_specs(b"", &package.output);
            self.package_text(output.split_inclusive('\n').filter(|line| !is_package_line(line)));
        }
        let action = match package.status {
            Status::Pass if !reruns_follow => Action::Pass,
            Status::Skip => Action::Skip,
            Status::Incomplete => return,
            _ => Action::Fail,
        };
        if !package.name.is_empty() {
            let line = package_line(package, action, build.map(|problem| problem.kind));
            self.send(Event::output(b"", &line, OutputType::Plain), RareFields::default());
        }
        let elapsed = package.elapsed.filter(|_| !self.rerun);
        self.send(
            Event { elapsed, ..Event::new(action, b"") },
            RareFields { failed_build: failed_build.as_bytes(), ..RareFields::default() },
        );
    }

    /// Each round of attempts in turn, with every test ending after its subtests and the unfinished ones last.
    fn tests(&mut self) {
        let mut tests = self.package.tests.to_vec();
        tests.retain(|test| test.framework.is_none());
        let mut attempts: Vec<(usize, &Test, &Attempt)> = Vec::new();
        for test in &tests {
            attempts.extend(
                test.attempts
                    .iter()
                    .filter(|attempt| attempt.rerun == self.rerun)
                    .enumerate()
                    .map(|(round, attempt)| (round, test, attempt)),
            );
        }
        let index = TestIndex::of(&tests);
        attempts.sort_by_cached_key(|(round, test, _)| {
            let root = index.find(&tests, name::root(test.name.as_bytes())).unwrap_or(0);
            let is_last = tests[root].attempts.get(*round).is_some_and(|attempt| attempt.status == Status::Incomplete);
            (*round, is_last, root)
        });
        for family in
            attempts.chunk_by(|a, b| a.0 == b.0 && name::root(a.1.name.as_bytes()) == name::root(b.1.name.as_bytes()))
        {
            let mut open: Vec<(&Test, &Attempt)> = Vec::new();
            for &(_, test, attempt) in family {
                // A benchmark that is still open when its sibling starts counts as passed.
                let name = test.name.as_bytes();
                let is_over = |last: &Test| name::is_benchmark(name) && !name::is_under(name, last.name.as_bytes());
                while let Some((last, attempt)) = open.pop_if(|(last, _)| is_over(last)) {
                    self.end(last, attempt);
                }
                self.start(test, attempt);
                open.push((test, attempt));
            }
            open.iter().rev().for_each(|(test, attempt)| self.end(test, attempt));
            if let [(_, root, Attempt { status: Status::Incomplete, .. }), ..] = family {
                self.frame(Action::Pause, "=== PAUSE ", root, b"");
            }
        }
    }

    fn start(&mut self, test: &Test, attempt: &Attempt) {
        let name = test.name.as_bytes();
        self.frame(Action::Run, "=== RUN   ", test, b"");
        for (key, value) in attempt.attributes.iter() {
            self.send(
                Event::new(Action::Attr, name),
                RareFields { key: key.as_bytes(), value: value.as_bytes(), ..RareFields::default() },
            );
        }
        if !attempt.artifacts.is_empty() {
            self.send(
                Event::new(Action::Artifacts, name),
                RareFields { path: attempt.artifacts.as_bytes(), ..RareFields::default() },
            );
        }
        if !name::is_example(name) {
            let output = self.with_specs(name, &attempt.output);
            self.output(name, &output);
        }
    }

    /// The output, with its specs' own in place of a framework's text that may lack some of them.
    fn with_specs<'a>(&mut self, test: &[u8], output: &'a str) -> Cow<'a, str> {
        match self.spec_outputs.remove(test) {
            specs if self.moves_specs && (specs.is_some() || test.is_empty()) => {
                let others = around_reports(output.lines().collect()).into_iter().flat_map(|line| [line, "\n"]);
                Cow::Owned(specs.unwrap_or_default() + &others.collect::<String>())
            }
            Some(specs) if output.is_empty() || has_cut(output) => {
                Cow::Owned(specs + output.split_inclusive('\n').next_back().unwrap_or_default())
            }
            _ => Cow::Borrowed(output),
        }
    }

    fn end(&mut self, test: &Test, attempt: &Attempt) {
        let (action, opening) = match attempt.status {
            Status::Pass => (Action::Pass, "--- PASS: "),
            Status::Fail => (Action::Fail, "--- FAIL: "),
            Status::Skip => (Action::Skip, "--- SKIP: "),
            _ => return,
        };
        let mut seconds = b" (".to_vec();
        write_number(&mut seconds, attempt.elapsed.unwrap_or(0.0));
        seconds.extend_from_slice(b"s)");
        self.frame(action, opening, test, &seconds);
        if name::is_example(test.name.as_bytes()) {
            self.output(test.name.as_bytes(), &attempt.output);
        }
        self.send(
            Event { elapsed: attempt.elapsed, ..Event::new(action, test.name.as_bytes()) },
            RareFields::default(),
        );
    }

    /// Sends a line of the testing package's, with its event unless that is a result.
    fn frame(&mut self, action: Action, opening: &str, test: &Test, ending: &[u8]) {
        let name = test.name.as_bytes();
        if !action.is_result() {
            self.send(Event::new(action, name), RareFields::default());
        }
        self.send(
            Event::output(name, &[opening.as_bytes(), name, ending, b"\n"].concat(), OutputType::Frame),
            RareFields::default(),
        );
    }

    /// The package's own output, and what a report that drops output still knows.
    fn package_text<'a>(&mut self, lines: impl Iterator<Item = &'a str>) {
        let package = self.package;
        if !contains(package.output.as_bytes(), b"ns/op")
            && package.tests.notable().iter().all(|test| {
                !name::is_benchmark(test.name.as_bytes())
                    || test.attempts.iter().all(|attempt| attempt.output.is_empty())
            })
        {
            let mut text = Vec::new();
            bench::write(package, &mut Pairs::default(), &mut text);
            self.output(b"", &crate::scan::text(&text));
        }
        lines.for_each(|line| self.output(b"", line));
        for problem in &package.problems {
            let opening = problem.output.lines().next().unwrap_or_default().as_bytes();
            let is_crash = !problem.output.is_empty() && problem.kind != ProblemKind::Race;
            if is_crash && !contains(package.output.as_bytes(), opening) {
                self.output(b"", &problem.output);
            }
        }
    }

    fn output(&mut self, test: &[u8], text: &str) {
        for line in text.split_inclusive('\n') {
            self.send(Event::output(test, line.as_bytes(), OutputType::Plain), RareFields::default());
        }
    }

    fn send(&mut self, event: Event, rare: RareFields) {
        let rare = RareFields { source: self.package.source.as_bytes(), ..rare };
        self.sink.event(&Event {
            package: self.package.name.as_bytes(),
            rare: (rare != RareFields::default()).then_some(&rare),
            ..event
        });
    }
}

/// The go command's line for a package.
pub fn package_line(package: &Package, action: Action, build: Option<ProblemKind>) -> Vec<u8> {
    let opening: &[u8] = match action {
        Action::Pass => b"ok  \t",
        Action::Skip => b"?   \t",
        _ => b"FAIL\t",
    };
    let mut line = [opening, package.name.as_bytes()].concat();
    match build {
        Some(ProblemKind::Setup) => line.extend_from_slice(b" [setup failed]"),
        Some(_) => line.extend_from_slice(b" [build failed]"),
        None if action == Action::Skip => line.extend_from_slice(b"\t[no test files]"),
        None if package.cached => line.extend_from_slice(b"\t(cached)"),
        None => {
            line.push(b'\t');
            write_number(&mut line, package.elapsed.unwrap_or(0.0));
            line.push(b's');
        }
    }
    if let Some(percent) = package.coverage.filter(|_| action == Action::Pass) {
        line.extend_from_slice(b"\tcoverage: ");
        write_number(&mut line, percent);
        line.extend_from_slice(b"% of statements");
    }
    if package.no_tests && action == Action::Pass {
        line.extend_from_slice(b" [no tests to run]");
    }
    line.push(b'\n');
    line
}
