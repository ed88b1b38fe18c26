//! Records in, a report out.

mod benchmarks;
mod build_logs;
mod conclude;
mod gaps;
pub mod live;
mod misplaced;
pub mod notices;
mod run;
mod running_tests;
mod shards;
mod specs;

use self::build_logs::BuildLogs;
use self::live::Watchers;
use self::notices::{Level, Notices};
use self::run::Run;
use self::shards::Shards;
use crate::diagnose::build_errors::MOST_DIAGNOSTICS;
use crate::diagnose::messages::MOST_MESSAGES;
use crate::error::Error;
use crate::go::package_line::PackageOutcome;
use crate::input::join_names;
use crate::options::{ReadOptions, describe_size};
use crate::record::{Closing, LooseRecord, Place, Record, RecordSink, RunId, TestNames};
use crate::report::budget::Budget;
use crate::report::kept_output::Tail;
use crate::report::merge::Packages;
use crate::report::tally::tally;
use crate::report::{Comparison, Invocation, Package, Pairs, Report, SCHEMA_VERSION, Status};
use crate::rerun::plan::{self, Rerun, Round};
use crate::scan::text;
use crate::verdict::package::Reason;
use crate::verdict::{self, Gap};

/// How much of an input with no results is shown.
const STRAY_LINES: usize = 40;
const FAILURES_ONLY_NOTE: &str = "Passing tests are not listed where go test ran without -v or -json.";

/// How much of a report is wanted.
#[derive(Clone, Copy, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Detail {
    /// Passing packages only count their tests.
    Verdict,
    Full,
}

#[derive(Clone)]
pub struct Builder {
    detail: Detail,
    /// By `RunId`.
    runs: Vec<Option<Box<Run>>>,
    packages: Packages,
    budget: Budget,
    builds: BuildLogs,
    /// The packages that never built, with whether it was in set-up.
    broken: Vec<(usize, bool)>,
    gaps: Vec<Gap>,
    /// The inputs that had no results, by name, each with its last lines.
    empty_inputs: Vec<(String, String)>,
    /// The statuses of the stored reports that were taken in.
    stored_statuses: Vec<Status>,
    /// Their comparisons with a baseline, joined.
    baseline: Option<Comparison>,
    shards: Shards,
    /// Each status that a package has had since the last command ended.
    command_statuses: Vec<Status>,
    input_has_results: bool,
    /// The same for the file last named, which may be one of many in an archive.
    file_has_results: bool,
    /// The last text outside any package.
    stray: Tail,
    log_file: String,
    /// Whether Go has marked a line as an error, as 1.27 does under `-json`.
    marks_errors: bool,
    /// Whether sources stay named even if there is only one.
    always_names_sources: bool,
    watchers: Watchers,
    pub notices: Notices,
    /// How the go command was called, for the packages that start from now on.
    pub invocation: Option<Box<Invocation>>,
}

impl Builder {
    pub fn new(options: &ReadOptions, detail: Detail) -> Self {
        Self {
            detail,
            runs: Vec::new(),
            packages: Packages::default(),
            budget: Budget::new(options),
            builds: BuildLogs::default(),
            broken: Vec::new(),
            gaps: Vec::new(),
            empty_inputs: Vec::new(),
            stored_statuses: Vec::new(),
            baseline: None,
            shards: Shards::default(),
            command_statuses: Vec::new(),
            input_has_results: false,
            file_has_results: false,
            stray: Tail::default(),
            log_file: String::new(),
            marks_errors: false,
            always_names_sources: false,
            watchers: Watchers::default(),
            notices: Notices::default(),
            invocation: None,
        }
    }

    /// Names the file that line numbers now refer to.
    pub fn name_file(&mut self, name: &str) {
        self.log_file = name.into();
        self.file_has_results = false;
        if !self.packages.list.is_empty() {
            self.stray.clear();
        }
    }

    /// Fails once a limit has been passed, after which records are ignored.
    pub fn check_limits(&self) -> Result<(), Error> {
        self.budget.check()
    }

    /// Ends a command's output. Returns the statuses of its packages, and the last text outside any package.
    pub fn end_command(&mut self) -> (Vec<Status>, String) {
        (std::mem::take(&mut self.command_statuses), self.stray.last_lines(STRAY_LINES))
    }

    /// Ends one of several inputs. If it gave no result, the others must not make the report green.
    pub fn end_input(&mut self, name: &str) {
        if std::mem::take(&mut self.input_has_results) {
            self.stray.clear();
        } else {
            self.empty_inputs.push((name.into(), self.stray.last_lines(STRAY_LINES)));
        }
    }

    /// The same for a file in an archive. The archive itself then needs no results, so one empty file is one gap.
    pub fn end_packed_input(&mut self) {
        self.input_has_results = self.file_has_results;
        self.end_input(&self.log_file.clone());
        self.input_has_results = true;
    }

    /// Takes in a stored report, as if its log had been read.
    pub fn absorb(&mut self, mut report: Report) {
        // Shards are parts of one run, and which file held which is of no interest.
        let file_name = if self.absorb_shards(&mut report) { String::new() } else { self.log_file.clone() };
        if !self.stored_statuses.contains(&report.status) {
            self.stored_statuses.push(report.status);
        }
        self.stray.push(report.output.as_bytes());
        match (&mut self.baseline, report.baseline) {
            (Some(known), Some(more)) => known.append(more),
            (known, more) => *known = known.take().or(more),
        }
        for mut package in report.packages {
            if self.budget.is_spent() {
                break;
            }
            self.budget.spend_package(&package);
            package.source = text(&join_names(file_name.as_bytes(), package.source.as_bytes()));
            self.always_names_sources |= self.log_file.is_empty() && !package.source.is_empty();
            if package.status == Status::Empty {
                package.status = Status::Incomplete;
            }
            tally(&mut package);
            self.add(package, false);
        }
    }

    /// The go commands that run again each package in which nothing is wrong but failed tests.
    pub fn rerun_plan(&mut self, round: &Round) -> Vec<Rerun<'_>> {
        self.packages.tally();
        self.packages.list.iter().flat_map(|package| plan::of_package(package, round, self.marks_errors)).collect()
    }

    /// How many tests of the packages that have ended are failing.
    pub fn failed_tests(&mut self) -> u32 {
        self.packages.tally();
        self.packages.list.iter().map(|package| package.counts.failed).sum()
    }

    /// Returns the package's position.
    fn add(&mut self, mut package: Package, is_rerun: bool) -> usize {
        (self.input_has_results, self.file_has_results) = (true, true);
        if !self.command_statuses.contains(&package.status) {
            self.command_statuses.push(package.status);
        }
        if self.detail == Detail::Verdict && !package.status.is_red() && !is_rerun {
            let tests = std::mem::take(&mut package.tests);
            let notable_attempts: usize = tests.notable().iter().map(|test| test.attempts.len()).sum();
            self.budget.refund_attempts(tests.plain_passes() + notable_attempts);
        }
        self.notices.package_ended(&mut package, is_rerun);
        let position = self.packages.add(package, is_rerun);
        self.watchers.package_changed(position);
        position
    }

    fn add_gap(&mut self, gap: Gap, entry: Package) {
        self.gaps.push(gap);
        self.add(entry, false);
    }

    fn conclude(&mut self, run: Box<Run>, names: &mut TestNames) {
        let is_setup = run.outcome == Some(PackageOutcome::SetupFailed);
        let (failed_build, is_rerun) = (run.failed_build.clone(), run.tests.is_rerun);
        self.marks_errors |= run.tests.marks_errors;
        let (mut package, reason) = run.conclude(names, &mut self.budget);
        if reason == Reason::BuildFailed {
            self.builds.explain(&mut package, &failed_build, is_setup, &mut self.budget);
        }
        let position = self.add(package, is_rerun);
        if reason == Reason::BuildFailed {
            self.broken.push((position, is_setup));
        }
    }

    /// The report so far. Packages that are still running are incomplete; `names` has their tests' names by `RunId`.
    pub fn finish(mut self, names: &[&TestNames], notes: &[String]) -> Report {
        let mut open: Vec<usize> = (0..self.runs.len()).collect();
        open.sort_by_key(|&id| self.runs[id].as_ref().map(|run| run.package.log_line));
        for id in open {
            if let Some(run) = self.runs[id].take().filter(|run| run.is_named || run.tests.ids().next().is_some()) {
                self.conclude(run, &mut names[id].clone());
            }
        }
        self.add_last_gaps();
        let shards = self.finish_shards();
        self.packages.tally();
        let mut packages = std::mem::take(&mut self.packages.list);
        let build_notes = self.builds.finish(&mut packages, &self.broken, &mut self.budget);
        let statuses = packages.iter().map(|package| package.status).chain(self.shards.idle_status());
        let status = verdict::of_report(statuses, &self.gaps, &self.stored_statuses);
        let mut report = Report { schema_version: SCHEMA_VERSION, status, notes: notes.to_vec(), ..Report::default() };
        if packages.is_empty() {
            report.output = self.stray.last_lines(STRAY_LINES);
        } else {
            for note in build_notes.into_iter().chain(self.findings(&packages)) {
                if !report.notes.contains(&note) {
                    report.notes.push(note);
                }
            }
        }
        if !self.always_names_sources && packages.windows(2).all(|pair| pair[0].source == pair[1].source) {
            packages.iter_mut().for_each(|package| package.source.clear());
        }
        packages.iter().for_each(|package| report.counts.add(&package.counts));
        Report { packages, shards, baseline: self.baseline, ..report }
    }

    fn add_last_gaps(&mut self) {
        if let Err(limit) = self.check_limits() {
            self.add_gap(
                Gap::ReadingStopped,
                gaps::entry(Gap::ReadingStopped, "", format!("Reading stopped: {limit}.")),
            );
        }
        for (gap, source, message) in self.gaps_between_inputs() {
            self.add_gap(gap, gaps::entry(gap, &source, message));
        }
    }

    /// The gaps that show only when all inputs are in, each with its source and its message.
    pub fn gaps_between_inputs(&self) -> Vec<(Gap, String, String)> {
        let mut found = Vec::new();
        for (name, last_lines) in self.empty_inputs.iter().filter(|_| !self.packages.list.is_empty()) {
            let message = format!("This input holds no Go test results.\n{last_lines}");
            found.push((Gap::NoResults, name.clone(), message.trim_end().into()));
        }
        for (gap, message) in self.shard_gaps().unwrap_or_default() {
            // A merged report that is read again has these already.
            let mut unnamed = self.packages.list.iter().filter(|package| package.name.is_empty());
            if !unnamed.any(|package| package.problems.iter().any(|problem| problem.message == message)) {
                found.push((gap, String::new(), message));
            }
        }
        found
    }

    fn findings(&self, packages: &[Package]) -> Vec<String> {
        let mut notes = Vec::new();
        if packages.iter().any(|package| package.failures_only) {
            notes.push(FAILURES_ONLY_NOTE.into());
        }
        if self.budget.cut_output {
            let limit = describe_size(self.budget.longest_output as u64);
            notes.push(format!("Output past {limit} for one test or package was cut from the middle; raise --max-output (maxOutputBytes)."));
        }
        if self.budget.dropped_pairs {
            notes.push(Pairs::<f64>::limit_note());
        }
        if packages.iter().any(has_full_list) {
            notes.push(format!(
                "Messages or build errors past {MOST_MESSAGES} are left out of a list; the output has them."
            ));
        }
        let odd = packages
            .iter()
            .find(|package| !package.status.is_red() && package.counts.failed + package.counts.incomplete > 0);
        notes.extend(odd.map(|package| {
            format!(
                "Go passed {} although some of its tests did not pass; look for a call of Exit with 0.",
                package.name
            )
        }));
        notes
    }
}

fn has_full_list(package: &Package) -> bool {
    let mut attempts = package.tests.notable().iter().flat_map(|test| &test.attempts);
    attempts.any(|attempt| attempt.messages.len() >= MOST_MESSAGES)
        || package.problems.iter().filter(|problem| problem.kind.is_build()).count() >= MOST_DIAGNOSTICS
}

impl RecordSink for Builder {
    fn open(&mut self, run: RunId, source: &[u8], package: Option<&[u8]>) {
        if self.runs.len() <= run {
            self.runs.resize_with(run + 1, || None);
        }
        let mut opened = Box::<Run>::default();
        opened.is_named = package.is_some();
        opened.package.name = text(package.unwrap_or_default());
        opened.package.source = text(source);
        opened.package.log_file.clone_from(&self.log_file);
        opened.package.invocation.clone_from(&self.invocation);
        if self.notices.level >= Level::Failures {
            self.notices.run_opened(run);
        }
        self.runs[run] = (!self.budget.is_spent()).then_some(opened);
    }

    fn record(&mut self, id: RunId, names: &mut TestNames, place: Place, record: &Record) {
        if let Some(Some(run)) = self.runs.get_mut(id)
            && !self.budget.is_spent()
        {
            run.record(names, place, record, &mut self.budget);
            if self.notices.level >= Level::Failures {
                self.notices.record(id, run, names, record);
            }
        }
    }

    fn close(&mut self, run: RunId, names: &mut TestNames, closing: Closing) {
        let Some(mut run) = self.runs.get_mut(run).and_then(Option::take) else { return };
        match closing {
            Closing::Package(name) => {
                if !run.is_named {
                    run.package.name = text(name);
                }
                self.conclude(run, names);
            }
            Closing::Stray => {
                self.stray.push(run.output.to_text().as_bytes());
                self.budget.settle(&run.output, false);
            }
        }
    }

    fn loose(&mut self, source: &[u8], place: Place, record: &LooseRecord) {
        if let LooseRecord::Stray(text) | LooseRecord::BuildOutput { text, .. } = record {
            self.stray.push(text);
        }
        match *record {
            _ if self.budget.is_spent() => {}
            LooseRecord::Stray(_) => {}
            LooseRecord::BuildOutput { import_path, text } => {
                self.builds.output(source, import_path, place.line, text, &mut self.budget);
            }
            LooseRecord::BuildFailed { import_path } => self.builds.failure(source, import_path, place.line),
            LooseRecord::Gap { gap, text } => {
                self.budget.spend_output(text.len());
                self.add_gap(
                    gap,
                    Package { log_file: self.log_file.clone(), ..gaps::entry_at(gap, source, place, text) },
                );
            }
        }
    }
}
