//! Joins the failures that have one cause, such as forty refused connections or one failure in six jobs.

use super::causes::Cause;
use super::words;
use crate::diagnose::{cause_key, wording};
use crate::report::paths::base_name;
use crate::report::{Message, ProblemKind, Report};
use crate::scan::HashMap;
use serde::Serialize;

const MOST_OWN_WORDS: usize = 4;

/// The first cause of each kind, with the others in its `alike`.
pub(super) fn joined(all: Vec<Cause<'_>>) -> Vec<Cause<'_>> {
    let mut causes: Vec<Cause> = Vec::new();
    let mut positions: HashMap<Box<[u8]>, usize> = HashMap::default();
    for cause in all {
        let at = *positions.entry(key(&cause).into_bytes().into()).or_insert(causes.len());
        match causes.get_mut(at) {
            Some(first) => first.alike.push(cause),
            None => causes.push(cause),
        }
    }
    causes
}

fn key(cause: &Cause) -> String {
    let package = &cause.package.name;
    let mut key =
        format!("{}{}\0{}\0", cause.kind().unwrap_or_default(), cause.baseline_remark(), cause.victims.join(" "));
    for problem in &cause.problems {
        key += &format!("{}{}:{}\0", cause_key::of_problem(problem), base_name(&problem.file), problem.line);
    }
    let attempts = cause.distinct_attempts();
    for message in attempts.iter().flat_map(|(_, attempt)| &attempt.messages) {
        key += &cause_key::of_message(message);
        if !says_what_broke(message) {
            key += &format!("{package} {}:{}\0", base_name(&message.file), message.line);
        }
    }
    // Two tests that say nothing, or two packages that are cut short, need not have anything in common.
    let is_vague =
        |kind| matches!(kind, ProblemKind::Exit | ProblemKind::Truncated | ProblemKind::Timeout | ProblemKind::Killed);
    let is_silent = cause.problems.is_empty() && cause.attempt().is_none_or(|attempt| attempt.messages.is_empty());
    if is_silent || cause.problems.iter().any(|problem| is_vague(problem.kind)) {
        key += &format!("{package} {}", cause.test_name());
    }
    key
}

/// `connection refused` is one cause wherever it is said. `Should be true` or `got 1, want 2` is one only at one line.
fn says_what_broke(message: &Message) -> bool {
    let is_generic =
        cause_key::is_comparison(message) || message.text.starts_with("Condition ") || !message.text.contains(' ');
    !is_generic || (message.got.is_none() && wording::quotes_error(&message.text))
}

impl Cause<'_> {
    /// How the list under `first` names this failure: by what it does not share with it.
    pub fn difference_from(&self, first: &Cause) -> String {
        let mut parts = Vec::new();
        let label = words::package_label(self.package);
        parts.push(match self.test_name() {
            "" => label,
            test if std::ptr::eq(self.package, first.package) => test.into(),
            test => format!("{test} in {label}"),
        });
        let place =
            |cause: &Cause| cause.position().map(|(_, file, line, _)| words::position(base_name(file), line, 0));
        parts.extend(place(self).filter(|own| Some(own) != place(first).as_ref()));
        // What the key masks, such as a port, may still matter to the reader.
        let pairs = self.said().zip(first.said()).filter(|(own, other)| own != other);
        let own_words: Vec<&str> = pairs.map(|(own, _)| own).take(MOST_OWN_WORDS).collect();
        parts.extend((!own_words.is_empty()).then(|| format!("with {}", own_words.join(" … "))));
        parts.join("  ")
    }

    fn said(&self) -> impl Iterator<Item = &str> {
        let messages = self.attempt().into_iter().flat_map(|attempt| &attempt.messages).map(|message| &message.text);
        let texts = self.problems.iter().map(|problem| &problem.message).chain(messages);
        texts.flat_map(|text| text.split_whitespace()).map(|word| word.trim_end_matches([':', ',']))
    }
}

/// A cause as `ReportIndex.causes` gives it.
#[derive(Serialize)]
pub struct Listed<'a> {
    message: &'a str,
    failures: Vec<Failure<'a>>,
}

#[derive(Serialize)]
struct Failure<'a> {
    package: usize,
    #[serde(skip_serializing_if = "str::is_empty")]
    test: &'a str,
}

pub fn listed(report: &Report) -> Vec<Listed<'_>> {
    let first = report.packages.as_ptr().addr();
    let position = |cause: &Cause| (std::ptr::from_ref(cause.package).addr() - first) / size_of_val(cause.package);
    let mut listed = Vec::new();
    for cause in super::causes::of_report(report) {
        let mut failures = Vec::new();
        for each in std::iter::once(&cause).chain(&cause.alike) {
            failures.push(Failure { package: position(each), test: each.test_name() });
        }
        listed.push(Listed { message: cause.headline(), failures });
    }
    listed
}
