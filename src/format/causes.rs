//! What went wrong in a report, each thing once.

use super::words;
use crate::diagnose::cause_key;
use crate::go::name;
use crate::report::{Attempt, Package, Problem, ProblemKind, Report, Status, Test};
use crate::rerun::command::{Target, command};
use crate::rerun::shell::Shell;
use crate::rerun::specs::Focus;
use crate::scan::HashMap;

const MOST_DISTINCT_ATTEMPTS: usize = 10;

pub struct Cause<'a> {
    pub package: &'a Package,
    /// The red test, if there is one to blame.
    pub test: Option<&'a Test>,
    pub problems: Vec<&'a Problem>,
    /// Other packages that the same build broke, or other tests that the same crash left unfinished.
    pub victims: Vec<&'a str>,
    /// The parents that are red only through their subtests, if this is the first of those.
    pub parents: Vec<&'a Test>,
    /// Whether it is its package's first, and so the place for the package's own output.
    pub is_first: bool,
    /// The later failures in the report that have this cause.
    pub alike: Vec<Cause<'a>>,
}

/// One package's causes. Every red test is among them if `every_test`; otherwise only those that explain something.
pub fn of_package(package: &Package, every_test: bool) -> Vec<Cause<'_>> {
    let cause = |test| Cause::new(package, test);
    let mut causes: Vec<Cause> = Vec::new();
    let mut by_test: HashMap<Box<[u8]>, usize> = HashMap::default();
    let blamed: HashMap<Box<[u8]>, usize> =
        package.problems.iter().map(|problem| (problem.test.as_bytes().into(), 0)).collect();
    let (mut unfinished, mut parents): (_, Vec<&Test>) = (Vec::new(), Vec::new());
    for test in package.tests.notable().iter().filter(|test| test.status.is_red()) {
        let explains = test.is_culprit() && (test.status == Status::Fail || package.problems.is_empty());
        // What a test reported before the crash is a failure of its own.
        let has_messages = test.telling_attempt().is_some_and(|attempt| !attempt.messages.is_empty());
        if every_test || explains || has_messages || blamed.contains_key(test.name.as_bytes()) {
            by_test.insert(test.name.as_bytes().into(), causes.len());
            parents.retain(|parent| name::is_under(test.name.as_bytes(), parent.name.as_bytes()));
            causes.push(Cause { parents: std::mem::take(&mut parents), ..cause(Some(test)) });
        } else if test.is_culprit() {
            unfinished.push(&*test.name);
        } else {
            parents.push(test);
        }
    }
    let mut last = None;
    for problem in &package.problems {
        let joins_build = |at: &usize| {
            problem.kind.is_build()
                && causes[*at]
                    .problems
                    .last()
                    .is_some_and(|known| known.kind == problem.kind && known.import_path == problem.import_path)
        };
        let at = by_test.get(problem.test.as_bytes()).copied().or(last.filter(joins_build)).unwrap_or(causes.len());
        if at == causes.len() {
            causes.push(cause(None));
        }
        causes[at].problems.push(problem);
        last = Some(at);
    }
    if let Some(last) = last {
        causes[last].victims = unfinished;
    }
    if causes.is_empty() && package.status.is_red() {
        causes.push(cause(None));
    }
    causes.iter_mut().take(1).for_each(|first| first.is_first = true);
    causes
}

/// The causes of a whole report. A build error stands once, however many packages it broke, and so do
/// failures that are alike.
pub fn of_report(report: &Report) -> Vec<Cause<'_>> {
    let mut causes: Vec<Cause> = Vec::new();
    let mut builds: HashMap<Box<[u8]>, usize> = HashMap::default();
    for cause in report.packages.iter().flat_map(|package| of_package(package, false)) {
        let build = cause.problems.first().filter(|problem| problem.kind.is_build() && !problem.import_path.is_empty());
        let key = build.map(|first| {
            format!("{}\0{}\0{}\0{}", cause.package.source, first.import_path, first.message, cause.problems.len())
        });
        let at = key.map_or(causes.len(), |key| *builds.entry(key.into_bytes().into()).or_insert(causes.len()));
        match causes.get_mut(at) {
            Some(first) => first.victims.push(&cause.package.name),
            None => causes.push(cause),
        }
    }
    let causes = super::alike::joined(causes);
    if report.baseline.is_some() { super::baseline::put_new_first(causes) } else { causes }
}

impl<'a> Cause<'a> {
    pub fn new(package: &'a Package, test: Option<&'a Test>) -> Self {
        Self {
            package,
            test,
            problems: Vec::new(),
            victims: Vec::new(),
            parents: Vec::new(),
            is_first: false,
            alike: Vec::new(),
        }
    }

    pub fn test_name(&self) -> &'a str {
        self.test.map(|test| &*test.name).or(self.problems.first().map(|problem| &*problem.test)).unwrap_or_default()
    }

    /// What kind of failure it is, if more than a failed test.
    pub fn kind(&self) -> Option<&'static str> {
        match (self.problems.first(), self.test) {
            (Some(problem), _) => Some(words::problem_title(problem)),
            (None, Some(test)) if test.status == Status::Incomplete => Some("never finished"),
            (None, Some(test)) => test.flaky.then_some("flaky"),
            (None, None) => Some(if self.package.status == Status::Fail { "failed" } else { "incomplete" }),
        }
    }

    /// `TestAdd (panic)`
    pub fn title(&self) -> String {
        match (self.test_name(), self.kind()) {
            ("", kind) => kind.unwrap_or_default().into(),
            (test, None) => test.into(),
            (test, Some(kind)) => format!("{test} ({kind})"),
        }
    }

    pub fn attempt(&self) -> Option<&'a Attempt> {
        self.test?.telling_attempt()
    }

    /// The attempt that explains the test, then the first to fail in each other way, with their numbers from 1.
    pub fn distinct_attempts(&self) -> Vec<(usize, &'a Attempt)> {
        let attempts = self.test.map_or(&[][..], |test| &test.attempts);
        let mut distinct: Vec<_> = self.attempt().map(|telling| (1, telling)).into_iter().collect();
        let mut keys: Vec<String> = Vec::new();
        for (number, attempt) in
            (1..).zip(attempts).filter(|(_, attempt)| attempts.len() > 1 && attempt.status == Status::Fail)
        {
            let key = cause_key::of_attempt(attempt);
            if !keys.contains(&key) && keys.len() < MOST_DISTINCT_ATTEMPTS {
                distinct.extend((!keys.is_empty() && !key.is_empty()).then_some((number, attempt)));
                keys.push(key);
            }
        }
        distinct
    }

    /// The package that printed the file's name, the file, the line and the column.
    pub fn position(&self) -> Option<(&'a str, &'a str, u32, u32)> {
        self.test_position().or_else(|| self.first_position(|_| true))
    }

    /// The same, but never in the testing package, which logs remarks such as that on a race under its own name.
    pub fn test_position(&self) -> Option<(&'a str, &'a str, u32, u32)> {
        self.first_position(|file| file != "testing.go" && !file.ends_with("testing/testing.go"))
    }

    fn first_position(&self, is_wanted: fn(&str) -> bool) -> Option<(&'a str, &'a str, u32, u32)> {
        let is_wanted = |file: &str| !file.is_empty() && is_wanted(file);
        let of_problem =
            self.problems.iter().find(|problem| is_wanted(&problem.file)).map(|problem| self.problem_position(problem));
        let message = || self.attempt()?.messages.iter().find(|message| is_wanted(&message.file));
        of_problem.or_else(|| message().map(|message| (&*self.package.name, &*message.file, message.line, 0)))
    }

    pub fn problem_position(&self, problem: &'a Problem) -> (&'a str, &'a str, u32, u32) {
        let package = if problem.import_path.is_empty() { &self.package.name } else { &problem.import_path };
        (package, &problem.file, problem.line, problem.column)
    }

    /// The cause in a sentence or so.
    pub fn headline(&self) -> &'a str {
        let message = || self.attempt()?.messages.first().map(|message| &*message.text);
        let found =
            self.problems.first().map(|problem| &*problem.message).or_else(message).filter(|text| !text.is_empty());
        found.unwrap_or(match self.test {
            Some(test) if test.status == Status::Incomplete => "The test started and never finished.",
            Some(test) if test.inherited => "A subtest failed.",
            Some(_) => "The test failed without a message.",
            None => "The package did not pass, and the report does not say why.",
        })
    }

    pub fn rerun_command(&self, shell: Shell) -> String {
        let spec = self.test.filter(|test| test.framework.is_some());
        let (test, focus) = spec.map_or((self.test_name(), None), |spec| (&spec.parent, Focus::of(spec)));
        let race = self.problems.iter().any(|problem| problem.kind == ProblemKind::Race)
            || self.attempt().is_some_and(Attempt::has_race_remark);
        let Package { name, shuffle_seed, invocation, .. } = self.package;
        command(&Target { package: name, test, focus, race, shuffle_seed, invocation: invocation.as_deref() }, shell)
    }
}
