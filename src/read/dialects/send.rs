//! Sends a dialect's results as records, with the lines that Go would have printed around them.

use super::results::{Facts, Package, Results, Seen, Test};
use crate::go::event::{Action, Event, OutputType, RareFields};
use crate::go::package_line::PackageLine;
use crate::go::{crash, name};
use crate::input::{Line, LineStore};
use crate::json::write_number;
use crate::read::binary::Binary;
use crate::read::go_command::GoCommand;
use crate::read::recorder::Recorder;
use crate::record::{Closing, MarkerRole, Record, RunId, TestId, TestResult};
use crate::scan::HashMap;
use crate::verdict::Status;
use crate::verdict::printed::{self, Ending};

/// How a program's run ended, and the line that says so or our words for its absence.
pub struct RunEnd<'a> {
    pub ending: Ending,
    pub reason: &'a [u8],
    pub line: u32,
}

impl RunEnd<'_> {
    /// Sends the gap that the ending leaves, unless a package accounts for it.
    pub fn send(&self, has_red_package: bool, go: &mut GoCommand, out: &mut Recorder) {
        if let Some(gap) = printed::of_ending(self.ending, has_red_package) {
            out.gap_at(gap, self.reason, self.line);
            go.seen.is_red = true;
        }
    }
}

impl Results {
    pub fn send(self, end: &RunEnd, go: &mut GoCommand, out: &mut Recorder) {
        if self.is_full() {
            out.note("A printer's run was too long to keep whole, so its later tests and output were left out.".into());
        }
        // Each package's reruns come after its first run, and in order.
        let mut packages: Vec<Option<Package>> = self.packages.into_iter().map(Some).collect();
        let mut order: Vec<(u64, usize)> = packages.iter().flatten().map(|package| package.round).zip(0..).collect();
        order.sort_unstable();
        // A package is red if its last run is.
        let mut is_red: HashMap<Box<[u8]>, bool> = HashMap::default();
        for mut package in order.into_iter().filter_map(|(_, position)| packages[position].take()) {
            if package.round > 0 && go.dialects.red_packages.contains_key(&*package.name) {
                package.round = 0;
            }
            let status = printed::of_package(package.stated, package.has_red_test(), end.ending);
            is_red.insert(package.name.as_slice().into(), status.is_none_or(Status::is_red));
            // The red that Go's own lines showed may be the one that a rerun clears.
            go.seen.is_red &= package.round == 0;
            go.job.package_ended();
            package.send(status, go, out);
        }
        let has_red_package = is_red.values().any(|is_red| *is_red);
        end.send(has_red_package || (go.seen.is_red && end.ending == Ending::Failed), go, out);
        go.seen.is_red |= has_red_package;
        go.dialects.red_packages.extend(is_red.into_iter().filter(|(_, is_red)| *is_red).map(|(name, _)| (name, ())));
    }
}

/// One package on its way out.
struct Sending<'a, 'r> {
    run: RunId,
    out: &'a mut Recorder<'r>,
    /// Its `open` has the tests that have started and not ended.
    binary: Binary,
    /// A crash is the last thing that a binary prints, so none of Go's lines about tests may follow one.
    has_crashed: bool,
    last_line: u32,
}

impl Package {
    fn send(mut self, status: Option<Status>, go: &mut GoCommand, out: &mut Recorder) {
        if self.name.is_empty() {
            self.name.clone_from(&out.state.default_package);
        }
        let needs_package_line = !matches!(self.seen, Seen::Verdict);
        let mut binary = match std::mem::take(&mut self.seen) {
            Seen::All => return,
            Seen::Opening(binary) => *binary,
            Seen::Nothing | Seen::Verdict => Binary::default(),
        };
        if self.round > 0 {
            binary.run = Some(self.open_rerun(out));
        }
        let run = binary.run_id(out);
        let mut sending = Sending { run, out, has_crashed: binary.history.shows_crash(), binary, last_line: self.line };
        sending.record(self.line, &Record::Other);
        if self.facts.is_named_by_folder {
            sending.record(self.line, &Record::NamedByFolder(&self.name));
        }
        sending.tests(&self.tests);
        sending.output(None, &self.output);
        let own_line = self.output.iter().filter_map(|line| PackageLine::parse(line.body())).last();
        let mut failed_build = Vec::new();
        if self.facts.never_built || own_line.is_some_and(|parsed| parsed.outcome.never_built()) {
            let import_path = own_line.map_or(&*self.name, |parsed| parsed.package);
            let line = Line { number: self.line, ..Line::default() };
            failed_build = go.builds.blame(import_path, Some(&line), sending.out).unwrap_or(&self.name).to_vec();
        }
        if let Some(status) = status {
            let has_ended_all = self.tests.iter().all(|test| test.status != Status::Incomplete);
            if own_line.is_none() && self.has_red_test() && has_ended_all && !sending.has_crashed {
                sending.package_output(b"FAIL\n", OutputType::Frame);
            }
            if own_line.is_none() && needs_package_line {
                sending.package_line(&self.name, status, self.facts);
            }
            let ended = Record::PackageEnded { status, elapsed: self.facts.seconds, failed_build: &failed_build };
            sending.record(sending.last_line, &ended);
        }
        out.close(run, Closing::Package(&self.name));
    }

    /// Only a `start` event can tell both the report and the event formats that a run is a rerun.
    fn open_rerun(&self, out: &mut Recorder) -> RunId {
        let (run, rare) = (out.open(Some(&self.name)), RareFields { rerun: true, ..RareFields::default() });
        out.event(run, self.line, &Event { rare: Some(&rare), ..Event::new(Action::Start, b"") });
        run
    }
}

impl Sending<'_, '_> {
    fn record(&mut self, number: u32, record: &Record) {
        self.last_line = self.last_line.max(number);
        self.out.record(self.run, &Line { number, ..Line::default() }, record);
    }

    /// Most programs list a test after its subtests, but it must start before them.
    fn tests(&mut self, tests: &[Test]) {
        let is_read = |test: &Test| {
            self.out.names(self.run).find(&test.name).is_some_and(|test| !self.binary.open.contains(test))
        };
        let tests: Vec<&Test> = tests.iter().filter(|test| !is_read(test)).collect();
        let last_positions: HashMap<&[u8], usize> = tests.iter().map(|test| &*test.name).zip(0..).collect();
        for (position, test) in tests.iter().enumerate() {
            let is_to_come = |ancestor: &&[u8]| last_positions.get(ancestor).is_some_and(|&last| last > position);
            let ancestors: Vec<&[u8]> = name::ancestors(&test.name).filter(is_to_come).collect();
            for ancestor in ancestors.into_iter().rev() {
                self.start(ancestor, test.line);
            }
            self.test(test);
        }
    }

    fn start(&mut self, name: &[u8], line: u32) -> TestId {
        let test = self.out.names_mut(self.run).add(name);
        if !self.binary.open.contains(test) {
            self.binary.open.start(test, false);
            self.record(line, &Record::TestStarted { test, marker: b"" });
        }
        test
    }

    fn test(&mut self, printed: &Test) {
        let test = self.start(&printed.name, printed.line);
        let (result, word) = match printed.status {
            Status::Pass => (TestResult::Pass, "PASS"),
            Status::Fail => (TestResult::Fail, "FAIL"),
            Status::Skip => (TestResult::Skip, "SKIP"),
            Status::Incomplete | Status::Empty => return self.output(Some(test), &printed.output),
        };
        if !self.has_crashed {
            let seconds = number(printed.seconds.unwrap_or(0.0));
            let marker = &[b"--- ", word.as_bytes(), b": ", &printed.name, b" (", &seconds, b"s)\n"].concat();
            self.record(printed.line, &Record::Marker { test, role: MarkerRole::Result, marker });
        }
        let had_crashed = self.has_crashed;
        self.output(Some(test), &printed.output);
        // A test that passes may print a crash that it expected.
        self.has_crashed &= had_crashed || result == TestResult::Fail;
        self.binary.open.end(test);
        self.record(printed.line, &Record::TestEnded { test, result, elapsed: printed.seconds });
    }

    /// Programs put blank lines between their entries, which are no part of the output.
    fn output(&mut self, owner: Option<TestId>, lines: &LineStore) {
        let is_blank = |index: &usize| lines.get(*index).is_some_and(|line| line.text.trim_ascii().is_empty());
        let end = (0..lines.len()).rfind(|index| !is_blank(index)).map_or(0, |last| last + 1);
        for line in (0..end).skip_while(is_blank).filter_map(|index| lines.get(index)) {
            self.has_crashed |= crash::opening(line.body()).is_some();
            self.last_line = self.last_line.max(line.number);
            self.out.output(self.run, owner, &line, OutputType::Plain);
        }
    }

    fn package_output(&mut self, text: &[u8], kind: OutputType) {
        self.record(self.last_line, &Record::PackageOutput { text, kind, fact: None });
    }

    fn package_line(&mut self, name: &[u8], status: Status, facts: Facts) {
        let (opening, details): (&[u8], Vec<u8>) = match (status, facts.seconds) {
            _ if name.is_empty() && !facts.never_built => return,
            (Status::Skip, _) => (b"?   \t", b"\t[no test files]".into()),
            (Status::Fail, _) if facts.never_built => (b"FAIL\t", b" [build failed]".into()),
            (Status::Fail, None) => (b"FAIL\t", Vec::new()),
            (Status::Fail, Some(seconds)) => (b"FAIL\t", [b"\t", &*number(seconds), b"s"].concat()),
            _ if facts.is_cached => (b"ok  \t", b"\t(cached)".into()),
            (_, seconds) => (b"ok  \t", [b"\t", &*number(seconds.unwrap_or(0.0)), b"s"].concat()),
        };
        if let Some(percent) = facts.coverage {
            self.package_output(&[b"coverage: ", &*number(percent), b"% of statements\n"].concat(), OutputType::Plain);
        }
        let kind = if status == Status::Fail { OutputType::Frame } else { OutputType::Plain };
        let remark: &[u8] = if facts.has_no_tests && status == Status::Pass { b" [no tests to run]" } else { b"" };
        self.package_output(&[opening, name, &details, remark, b"\n"].concat(), kind);
    }
}

fn number(value: f64) -> Vec<u8> {
    let mut digits = Vec::new();
    write_number(&mut digits, value);
    digits
}
