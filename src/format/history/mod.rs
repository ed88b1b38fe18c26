//! A history to bytes. The formats for people list the same sections, in the same words.

mod markdown;
mod summary;

use super::{FormatOptions, Host, Writer, words};
use crate::compare::history::{History, HistoryCause, HistoryTest, letter};

/// How many of the latest runs a strip of results shows.
const STRIP_RUNS: usize = 60;
const MOST_CAUSES: usize = 3;
const LEGEND: &str = "✓ passed  ✗ failed  ± both  · did not fail (no -v)  s skipped  - absent  ? unknown";

#[derive(Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum HistoryFormat {
    Summary,
    Markdown,
    Json,
}

pub fn write_history(history: &History, format: HistoryFormat, options: &FormatOptions, host: &mut dyn Host) {
    let out = &mut Writer::new(options, host);
    match format {
        HistoryFormat::Summary => summary::write(history, out),
        HistoryFormat::Markdown => markdown::write(history, out),
        HistoryFormat::Json => {
            out.json(history);
            out.put("\n");
        }
    }
    out.flush();
}

/// A test stands in the first of these that fits it, and also under `Slower` if it is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Flaky,
    Broken,
    FailedEarlier,
    Slower,
}

impl Section {
    const ALL: [Self; 4] = [Self::Flaky, Self::Broken, Self::FailedEarlier, Self::Slower];

    fn title(self) -> &'static str {
        match self {
            Self::Flaky => "Flaky",
            Self::Broken => "Broken",
            Self::FailedEarlier => "Failed earlier",
            Self::Slower => "Getting slower",
        }
    }

    fn tests(self, history: &History) -> Vec<&HistoryTest> {
        let belongs = |test: &&HistoryTest| match self {
            _ if test.inherited => false,
            Self::Flaky => test.flaky,
            Self::Broken => !test.flaky && test.broken_since.is_some(),
            Self::FailedEarlier => !test.flaky && test.broken_since.is_none() && test.failures > 0,
            Self::Slower => test.slower.is_some(),
        };
        history.tests.iter().chain(&history.packages).filter(belongs).collect()
    }

    /// `failed in 3 of 12 runs (25%)`. `quote` makes the name of a run safe.
    fn finding(self, test: &HistoryTest, history: &History, quote: &dyn Fn(&str) -> String) -> String {
        if let Some(slower) = test.slower.filter(|_| self == Self::Slower) {
            return format!("from {} to {}", words::duration(slower.before), words::duration(slower.after));
        }
        let percent = (f64::from(test.failures) / f64::from(test.runs) * 1000.0).round() / 10.0;
        let runs = words::counted(test.runs as usize, "run");
        let rate = format!("failed in {} of {runs} ({}%)", test.failures, words::number(percent));
        let Some(run) = test.broken_since.map(|run| run as usize) else { return rate };
        let since = format!("failing since run {} ({})", run + 1, quote(&history.runs[run].name));
        if self == Self::Broken { since } else { format!("{rate}, {since}") }
    }

    /// What went wrong before a test broke does not explain why it is broken.
    fn causes(self, test: &HistoryTest) -> Vec<&HistoryCause> {
        let is_shown = |cause: &&HistoryCause| match self {
            Self::Broken => cause.runs.last().copied() >= test.broken_since,
            _ => self != Self::Slower,
        };
        test.causes.iter().filter(is_shown).collect()
    }
}

fn test_name(test: &HistoryTest) -> &str {
    if test.name.is_empty() { "(outside any test)" } else { &test.name }
}

fn package_name(test: &HistoryTest) -> &str {
    if test.package.is_empty() { "(unnamed package)" } else { &test.package }
}

/// The latest results as marks, oldest first.
fn strip(test: &HistoryTest) -> String {
    let hidden = test.results.len().saturating_sub(STRIP_RUNS);
    let marks = test.results.bytes().skip(hidden).map(|result| match result {
        letter::PASSED => '✓',
        letter::FAILED => '✗',
        letter::BOTH => '±',
        letter::NOT_FAILED => '·',
        letter::SKIPPED => 's',
        other => char::from(other),
    });
    (hidden > 0).then_some('…').into_iter().chain(marks).collect()
}

/// `12 runs of 340 tests: 2 flaky, 1 broken`
fn totals(history: &History) -> String {
    let count = |section: Section| section.tests(history).len();
    let (runs, tests) = (words::counted(history.runs.len(), "run"), words::counted(history.tests.len(), "test"));
    let (flaky, broken, slower) = (count(Section::Flaky), count(Section::Broken), count(Section::Slower));
    format!("{runs} of {tests}: {flaky} flaky, {broken} broken, {slower} getting slower")
}

/// A message with single spaces, so that more of it fits a line.
fn squeezed(message: &str) -> String {
    message.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}
