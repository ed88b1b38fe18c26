//! tparse: perhaps a table of passed tests, then each package's failures under a heading, then a table of packages.

use super::fields::duration;
use super::results::{Facts, Owner, Results};
use super::send::RunEnd;
use super::{Dialect, Reply};
use crate::go::event::Action;
use crate::go::marker::MarkerKind;
use crate::go::package_line::PackageOutcome;
use crate::input::Line;
use crate::read::go_command::GoCommand;
use crate::read::recorder::Recorder;
use crate::read::text_line::{Shape, TextLine};
use crate::scan::fields::{contains, parse_number, starts_with_any};
use crate::verdict::Status;
use crate::verdict::printed::Ending;

const LONGEST_ROW_BYTES: usize = 2000;

/// The words of a row, in the basic, plain or Markdown format, without its rules and coloured dots.
fn words(line: &[u8]) -> Vec<&str> {
    let text = str::from_utf8(line).ok().filter(|_| line.len() < LONGEST_ROW_BYTES).unwrap_or_default();
    let is_gap = |character| matches!(character, ' ' | '\t' | '|' | '│' | '┃' | '🟢' | '🟡' | '🔴');
    text.split(is_gap).filter(|word| !word.is_empty()).collect()
}

enum Heading<'a> {
    Packages,
    Tests,
    /// `┃  FAIL  package: example.com/cart  ┃`, or `PANIC` with perhaps a test's name.
    Failures {
        package: &'a str,
        test: Option<&'a str>,
    },
}

fn heading(line: &[u8]) -> Option<Heading<'_>> {
    // Nearly all lines are spared the splitting.
    let is_framed = matches!(line.first()?, 0xe2 | b'|' | b'#')
        || starts_with_any(line.trim_ascii_start(), &["STATUS ", "Status "]);
    let words = if is_framed { words(line) } else { Vec::new() };
    let are = |titles: &[&str]| {
        words.len() == titles.len() && words.iter().zip(titles).all(|(word, title)| word.eq_ignore_ascii_case(title))
    };
    match words[..] {
        ["FAIL" | "PANIC", "package:", package, ref rest @ ..]
        | ["##", "FAIL" | "PANIC", "•", package, ref rest @ ..] => {
            Some(Heading::Failures { package, test: rest.get(1).copied() })
        }
        _ if are(&["status", "elapsed", "package", "cover", "pass", "fail", "skip"]) => Some(Heading::Packages),
        _ => are(&["status", "elapsed", "test", "package"]).then_some(Heading::Tests),
    }
}

fn status(word: &str) -> Option<Status> {
    match word {
        "PASS" => Some(Status::Pass),
        "FAIL" | "PANIC" => Some(Status::Fail),
        "SKIP" | "NOTEST" => Some(Status::Skip),
        _ => None,
    }
}

/// `│ FAIL │ 0.01s │ example.com/cart │ 50.0% │ 3 │ 1 │ 0 │`
fn package_row(line: &[u8]) -> Option<(&str, Status, Facts)> {
    let [word, time, name, ref cells @ .., _, _, _] = words(line)[..] else { return None };
    let (seconds, is_cached) = (duration(time.as_bytes()), time == "(cached)");
    let coverage = cells.first().and_then(|cell| parse_number(cell.strip_suffix('%')?.as_bytes()));
    let facts = Facts { seconds, is_cached, coverage, ..Facts::default() };
    (seconds.is_some() || is_cached).then_some((name, status(word)?, facts))
}

/// Behind its first rule, a row can pass for one of Go's package lines.
pub fn is_row(line: &[u8]) -> bool {
    starts_with_any(line, &["│ ", "| "]) && package_row(line).is_some()
}

pub fn opens(line: &[u8]) -> bool {
    heading(line).is_some()
}

#[derive(Default)]
pub struct Tparse {
    results: Results,
    section: Section,
}

#[derive(Clone, Copy, Default)]
enum Section {
    #[default]
    Tests,
    Failures(usize, Owner),
    /// With the package of the last row. Only a framed table shows where it ends.
    Packages {
        last: Option<usize>,
        is_framed: bool,
    },
    Over,
}

impl Dialect for Tparse {
    fn line(&mut self, line: &Line, text: &TextLine, _: &mut GoCommand, _: &mut Recorder) -> Reply {
        let is_rule = starts_with_any(text.body, &["┌", "└", "╭", "╰", "├", "┏", "┗", "─", "│─", "|-", "```"]);
        match (heading(text.body), self.section) {
            (Some(_), Section::Packages { .. }) => return Reply::Over,
            (Some(Heading::Tests), _) => self.section = Section::Tests,
            (Some(Heading::Packages), _) => {
                self.section = Section::Packages { last: None, is_framed: text.body[0] == 0xe2 }
            }
            (Some(Heading::Failures { package, test }), _) => {
                let package = self.results.package(package.as_bytes(), 0, line.number);
                self.results.state(package, Status::Fail);
                let test =
                    test.map(|test| self.results.add_test(package, test.as_bytes(), Status::Fail, None, line.number));
                self.section = Section::Failures(package, test.unwrap_or(Owner::Package(package)));
            }
            (None, Section::Packages { .. }) if starts_with_any(text.body, &["└", "╰"]) => {
                self.section = Section::Over;
                return Reply::Last;
            }
            _ if is_rule => {}
            (None, Section::Packages { last, is_framed }) => return self.table_line(text.body, last, is_framed, line),
            (None, Section::Failures(package, owner)) => return self.failure_line(package, owner, line, text),
            _ => return self.test_row(text.body, line),
        }
        Reply::Taken
    }

    fn is_in_output(&self) -> bool {
        matches!(self.section, Section::Failures(..))
    }

    fn end(mut self: Box<Self>, line: &Line, go: &mut GoCommand, out: &mut Recorder) {
        let is_whole = matches!(self.section, Section::Over | Section::Packages { last: Some(_), is_framed: false });
        // The table of tests may shorten a package's name, or wrap it.
        self.results.packages.retain(|package| package.stated.is_some() || package.has_red_test());
        self.results.skip_earlier(go);
        let ending = if is_whole { Ending::Passed } else { Ending::Missing };
        let reason = b"The log ends before tparse's table of packages does.";
        self.results.send(&RunEnd { ending, reason, line: line.number }, go, out);
    }
}

impl Tparse {
    fn test_row(&mut self, body: &[u8], line: &Line) -> Reply {
        if let [word, seconds, test, package] = words(body)[..]
            && let Some(status) = status(word)
        {
            let package = self.results.package(package.as_bytes(), 0, line.number);
            self.results.add_test(package, test.as_bytes(), status, parse_number(seconds.as_bytes()), line.number);
            return Reply::Taken;
        }
        Reply::Declined
    }

    fn failure_line(&mut self, package: usize, owner: Owner, line: &Line, text: &TextLine) -> Reply {
        match text.shape {
            Shape::Marker(marker) if marker.kind == MarkerKind::Result(Action::Fail) => {
                let test = self.results.add_test(package, marker.name(), Status::Fail, marker.seconds(), line.number);
                self.section = Section::Failures(package, test);
            }
            Shape::PackageLine(parsed) if parsed.outcome == PackageOutcome::Passed => return Reply::Over,
            Shape::Other => self.results.add_output(owner, line),
            _ => {}
        }
        Reply::Taken
    }

    fn table_line(&mut self, body: &[u8], last: Option<usize>, is_framed: bool, line: &Line) -> Reply {
        if let Some((name, status, facts)) = package_row(body) {
            let package = self.results.package(name.as_bytes(), 0, line.number);
            self.results.state(package, status).facts = facts;
            self.section = Section::Packages { last: Some(package), is_framed };
        } else if let (Some(package), ["[build" | "[setup", "failed]"]) = (last, &words(body)[..]) {
            self.results.packages[package].facts.never_built = true;
        } else if !starts_with_any(body, &["│", "|"]) && !contains(body, b"  [no test") {
            return Reply::Over;
        }
        Reply::Taken
    }
}
