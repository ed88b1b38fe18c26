//! What the formats for people say about a baseline.

use super::causes::Cause;
use super::markdown::{Page, code};
use super::summary::{BOLD, DIM};
use super::{Writer, words};
use crate::report::{Comparison, Difference, Report, SinceBaseline};

const MOST_LINES: usize = 20;

impl Cause<'_> {
    /// Of several build errors, one that is new counts.
    pub fn since_baseline(&self) -> Option<SinceBaseline> {
        let of_problems = self.problems.iter().filter_map(|problem| problem.since_baseline);
        of_problems.chain(self.test.and_then(|test| test.since_baseline)).min()
    }

    /// Lower for a failure that is more likely the change's doing. Without a baseline all are equal.
    pub fn baseline_rank(&self) -> u8 {
        match self.since_baseline() {
            Some(SinceBaseline::New) => 0,
            Some(SinceBaseline::Changed) => 1,
            None => 2,
            Some(SinceBaseline::Same) => 3,
        }
    }

    /// What follows the failure's title: ` (new)`, or nothing.
    pub fn baseline_remark(&self) -> &'static str {
        match self.since_baseline() {
            Some(SinceBaseline::New) => " (new)",
            Some(SinceBaseline::Changed) => " (failed in the baseline with another cause)",
            Some(SinceBaseline::Same) => " (already failed in the baseline with the same cause)",
            None => "",
        }
    }
}

pub fn put_new_first(causes: Vec<Cause>) -> Vec<Cause> {
    let mut by_rank = [const { Vec::new() }; 4];
    causes.into_iter().for_each(|cause| by_rank[usize::from(cause.baseline_rank())].push(cause));
    by_rank.into_iter().flatten().collect()
}

struct List<'a> {
    title: &'static str,
    /// What the totals call its entries.
    word: &'static str,
    entries: &'a [Difference],
    figure: fn(f64) -> String,
}

fn lists(report: &Report) -> Vec<List<'_>> {
    let Some(Comparison { fixed, gone, skipped, slower, coverage, .. }) = &report.baseline else { return Vec::new() };
    let list = |title, word, entries| List { title, word, entries, figure: words::duration };
    let percent = |percent| format!("{}%", words::number(percent));
    let all = [
        list("Fixed", "fixed", fixed),
        list("Gone, or not run", "gone", gone),
        list("Newly skipped", "newly skipped", skipped),
        list("Slower", "slower", slower),
        List { figure: percent, ..list("Coverage changes", "with changed coverage", coverage) },
    ];
    all.into_iter().filter(|list| !list.entries.is_empty()).collect()
}

impl List<'_> {
    /// `TestAdd in example.com/cart: 1s → 3s`. `quote` makes a name safe.
    fn line(&self, position: usize, quote: &dyn Fn(&str) -> String) -> String {
        let Difference { package, name, before, after } = &self.entries[position];
        let subject = if name.is_empty() { "package".into() } else { format!("{} in", quote(name)) };
        let figures = before.zip(*after).map(|(before, after)| (self.figure)(before) + " → " + &(self.figure)(after));
        let package = quote(if package.is_empty() { "(unnamed package)" } else { package });
        format!("{subject} {package}{}", figures.map_or(String::new(), |figures| format!(": {figures}")))
    }
}

/// `Against the baseline: 1 new failure, 2 already failing, 1 fixed`
fn totals(report: &Report) -> Option<String> {
    report.baseline.as_ref()?;
    let mut by_rank = [0; 4];
    for package in &report.packages {
        let causes = super::causes::of_package(package, false);
        causes.iter().for_each(|cause| by_rank[usize::from(cause.baseline_rank())] += 1);
    }
    let [new, changed, unknown, same] = by_rank;
    let mut parts = Vec::new();
    if new > 0 || unknown == 0 {
        parts.push(if new == 0 { "no new failures".into() } else { words::counted(new, "new failure") });
    }
    let failures =
        [(changed, "with another cause"), (unknown, "that may or may not be new"), (same, "already failing")];
    let lists = lists(report);
    for (count, word) in failures.into_iter().chain(lists.iter().map(|list| (list.entries.len(), list.word))) {
        let more = if count == Comparison::LONGEST_LIST { " or more" } else { "" };
        parts.extend((count > 0).then(|| format!("{count}{more} {word}")));
    }
    Some(format!("Against the baseline: {}", parts.join(", ")))
}

pub fn summary_lists(report: &Report, out: &mut Writer) {
    for list in lists(report) {
        out.put("\n");
        out.paint(BOLD, list.title);
        out.put("\n");
        for position in 0..list.entries.len().min(MOST_LINES) {
            out.put("  • ");
            out.paint("", &list.line(position, &|name| super::safe::one_line(name, 300)));
            out.put("\n");
        }
        if list.entries.len() > MOST_LINES {
            out.paint(DIM, &format!("  and {} more", list.entries.len() - MOST_LINES));
            out.put("\n");
        }
    }
}

pub fn summary_totals(report: &Report, out: &mut Writer) {
    totals(report).inspect(|totals| out.put(&format!("{totals}\n")));
}

pub fn markdown_totals(report: &Report) -> String {
    totals(report).map_or(String::new(), |totals| format!("\n{totals}\n"))
}

pub fn markdown_lists(report: &Report, page: &mut Page) {
    for list in lists(report) {
        let line = |position| format!("- {}\n", list.line(position, &code));
        page.section(&format!("\n### {}\n\n", list.title), "difference", 30, list.entries.len(), &line);
    }
}
