//! Events in, a report out.

use super::budget::Budget;
use super::builds::Builds;
use super::kept::Tail;
use super::live::Listing;
use super::model::{Package, Problem, ProblemKind, Report, SCHEMA_VERSION, Status};
use super::packages::Packages;
use super::run::Run;
use super::tally::tally;
use super::values::Pairs;
use crate::event::{Action, Closing, Event, LogSink, RunId, join_names};
use crate::line::verdict::Outcome;
use crate::options::{ReadOptions, describe_size};
use crate::scan::text;

/// How much of an input with no results is shown.
const STRAY_LINES: usize = 40;
const FAILURES_ONLY_NOTE: &str = "Passing tests are not listed where go test ran without -v or -json.";

#[derive(Clone)]
pub struct Builder {
    pub(super) runs: Vec<Option<Box<Run>>>,
    pub(super) packages: Packages,
    pub(super) budget: Budget,
    builds: Builds,
    /// The packages that never built, with whether it was in set-up.
    broken: Vec<(usize, bool)>,
    notes: Vec<String>,
    stray: Tail,
    has_run: bool,
    has_red_run: bool,
    has_unfinished_run: bool,
    /// Whether Go has marked a line as an error, as 1.27 does under `-json`.
    pub(super) marks_errors: bool,
    empty_shards: Vec<Package>,
    log_file: String,
    /// The status of stored reports that were taken in, which nothing may improve on.
    stored_status: Status,
    /// Whether sources stay named even if there is only one.
    always_name_sources: bool,
    /// Whether passing packages forget their tests, when only the verdict is wanted.
    pub verdict_only: bool,
    /// The positions of packages that have changed, and the runs that have ended, once someone asks for them.
    pub(super) changed: Option<Vec<usize>>,
    pub(super) ended_runs: Option<Vec<Package>>,
}

impl Builder {
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            runs: Vec::new(),
            packages: Packages::default(),
            budget: Budget::new(options),
            builds: Builds::default(),
            broken: Vec::new(),
            notes: Vec::new(),
            stray: Tail::default(),
            has_run: false,
            has_red_run: false,
            has_unfinished_run: false,
            marks_errors: false,
            empty_shards: Vec::new(),
            log_file: String::new(),
            stored_status: Status::Empty,
            always_name_sources: false,
            verdict_only: false,
            changed: None,
            ended_runs: None,
        }
    }

    /// Names the file that line numbers now refer to.
    pub fn name_file(&mut self, name: &str) {
        self.log_file = name.into();
    }

    /// The limit that has been passed, after which events are ignored.
    pub fn complaint(&self) -> Option<String> {
        self.budget.is_spent().then(|| self.budget.complaint())
    }

    /// Since the last call: whether a package has ended red, whether one has been left unfinished, and the last text
    /// outside any package.
    pub fn take_command_outcome(&mut self) -> (bool, bool, String) {
        let stray = self.stray.last_lines(STRAY_LINES);
        (std::mem::take(&mut self.has_red_run), std::mem::take(&mut self.has_unfinished_run), stray)
    }

    /// Ends one of several inputs. If it gave no result, the others must not make the report green.
    pub fn end_shard(&mut self, name: &str) {
        if !std::mem::take(&mut self.has_run) {
            let message = format!("This input holds no Go test results.\n{}", self.stray.last_lines(STRAY_LINES));
            self.empty_shards.push(unfinished(name, message.trim_end().into()));
        } else {
            self.stray.clear();
        }
    }

    /// Takes in a stored report, as if its log had been read.
    pub fn absorb(&mut self, report: Report) {
        self.stored_status =
            self.stored_status.worse(if report.status.is_red() { report.status } else { Status::Empty });
        self.stray.push(report.output.as_bytes());
        report.notes.into_iter().for_each(|note| self.note(note));
        for mut package in report.packages {
            package.source = text(&join_names(self.log_file.as_bytes(), package.source.as_bytes()));
            self.always_name_sources |= self.log_file.is_empty() && !package.source.is_empty();
            if package.status == Status::Empty {
                package.status = Status::Incomplete;
            }
            tally(&mut package);
            self.add(package, false);
        }
    }

    fn add(&mut self, mut package: Package, is_rerun: bool) -> usize {
        self.has_run = true;
        self.has_red_run |= package.status.is_red();
        self.has_unfinished_run |= package.status == Status::Incomplete;
        if self.verdict_only && !package.status.is_red() && !is_rerun {
            self.budget.refund_attempts(package.tests.iter().map(|test| test.attempts.len()).sum());
            package.tests = Vec::new();
        }
        if let Some(runs) = &mut self.ended_runs {
            runs.push(package.listing(Listing::None));
        }
        let position = self.packages.add(package, is_rerun);
        if let Some(changed) = &mut self.changed {
            changed.push(position);
        }
        position
    }

    fn conclude(&mut self, mut run: Box<Run>) {
        // The verdict may be in it.
        run.finish_line(&mut self.budget);
        let (never_built, is_setup) = (run.never_built(), run.outcome == Some(Outcome::SetupFailed));
        let (failed_build, is_rerun) = (std::mem::take(&mut run.failed_build), run.tests.rerun);
        self.marks_errors |= run.tests.marks_errors;
        if never_built {
            run.outcome = Some(Outcome::BuildFailed);
        }
        let mut package = run.conclude(&mut self.budget);
        let never_built = never_built && package.status == Status::Fail;
        if never_built {
            self.builds.explain(&mut package, &failed_build, is_setup, &mut self.budget);
        }
        let position = self.add(package, is_rerun);
        if never_built {
            self.broken.push((position, is_setup));
        }
    }

    /// The report so far. Packages that are still running are incomplete.
    pub fn finish(mut self) -> Report {
        let mut open: Vec<_> =
            self.runs.drain(..).flatten().filter(|run| run.named || !run.tests.list.is_empty()).collect();
        crate::sort::by_key(&mut open, &|run| run.package.log_line.into());
        open.into_iter().for_each(|run| self.conclude(run));
        if let Some(complaint) = self.complaint() {
            self.add(unfinished("", format!("Reading stopped: {complaint}.")), false);
        }
        if !self.packages.list.is_empty() {
            std::mem::take(&mut self.empty_shards).into_iter().for_each(|shard| _ = self.add(shard, false));
        }
        self.packages.tally();
        let mut packages = std::mem::take(&mut self.packages.list);
        let build_notes = self.builds.finish(&mut packages, &self.broken, &mut self.budget);
        if !packages.is_empty() {
            build_notes.into_iter().chain(self.findings(&packages)).for_each(|note| self.note(note));
        }
        if !self.always_name_sources && packages.windows(2).all(|pair| pair[0].source == pair[1].source) {
            packages.iter_mut().for_each(|package| package.source.clear());
        }
        let mut report = Report {
            schema_version: SCHEMA_VERSION,
            status: self.stored_status,
            notes: self.notes,
            ..Report::default()
        };
        for package in &packages {
            report.counts.add(&package.counts);
            report.status =
                report.status.worse(if package.status == Status::Skip { Status::Pass } else { package.status });
        }
        if packages.is_empty() {
            report.output = self.stray.last_lines(STRAY_LINES);
        }
        Report { packages, ..report }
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
            notes.push(format!("Attributes or metrics past {} for one test were left out.", Pairs::<f64>::MOST_KEYS));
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

/// A nameless package that keeps a report from passing.
fn unfinished(source: &str, message: String) -> Package {
    let problem = Problem { kind: ProblemKind::Truncated, message, ..Problem::default() };
    Package { source: source.into(), problems: vec![problem], ..Package::default() }
}

impl LogSink for Builder {
    fn open(&mut self, run: RunId, source: &[u8], package: Option<&[u8]>) {
        if self.runs.len() <= run {
            self.runs.resize_with(run + 1, || None);
        }
        let mut opened = Box::<Run>::default();
        opened.named = package.is_some();
        opened.package.name = text(package.unwrap_or_default());
        opened.package.source = text(source);
        opened.package.log_file.clone_from(&self.log_file);
        self.runs[run] = (!self.budget.is_spent()).then_some(opened);
    }

    #[inline]
    fn event(&mut self, run: RunId, line: u32, event: &Event) {
        if let Some(Some(run)) = self.runs.get_mut(run)
            && !self.budget.is_spent()
        {
            run.event(line, event, &mut self.budget);
        }
    }

    fn close(&mut self, run: RunId, closing: Closing) {
        let Some(mut run) = self.runs.get_mut(run).and_then(Option::take) else { return };
        match closing {
            Closing::Package(name) => {
                if !run.named {
                    run.package.name = text(name);
                }
                self.conclude(run);
            }
            Closing::Stray => {
                run.finish_line(&mut self.budget);
                self.stray.push(run.output.to_text().as_bytes());
                self.budget.settle(&run.output, false);
            }
        }
    }

    fn loose(&mut self, source: &[u8], line: u32, event: &Event) {
        self.stray.push(event.output);
        if matches!(event.action, Action::BuildOutput | Action::BuildFail) && !self.budget.is_spent() {
            self.builds.event(source, line, event, &mut self.budget);
        }
    }

    fn note(&mut self, note: String) {
        if !self.notes.iter().take(100).any(|known| *known == note) {
            self.notes.push(note);
        }
    }
}
