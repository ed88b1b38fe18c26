//! Our own `summary` and `github` formats, by their package lines, failure headings and last line.
//!
//! The rest is passed over, so that the formats can grow and the logs of earlier releases still read.

use super::fields::{count, duration, group_title, is_path, last_bracket, marked};
use super::results::{Facts, Owner, Results};
use super::send::RunEnd;
use super::{Dialect, Reply};
use crate::go::name;
use crate::input::{Line, LineKind};
use crate::read::go_command::GoCommand;
use crate::read::recorder::Recorder;
use crate::read::text_line::{Shape, TextLine};
use crate::scan::HashMap;
use crate::scan::fields::{contains, find, parse_number, split_digits};
use crate::verdict::Status::{self, Fail, Incomplete, Pass, Skip};
use crate::verdict::printed::Ending;

const MARKS: [(&str, Status); 4] = [("✓ ", Pass), ("✗ ", Fail), ("? ", Incomplete), ("- ", Skip)];
const HEADINGS: [(&str, Status); 3] = [("FAIL ", Fail), ("INCOMPLETE ", Incomplete), ("FLAKY ", Pass)];
const VERDICTS: [(&str, Status); 3] = [("PASS: ", Pass), ("FAIL: ", Fail), ("INCOMPLETE: ", Incomplete)];

enum Printed<'a> {
    /// `✗ example.com/cart  1 failed, 3 passed, 12ms`. Without any fact that we know, it could be any script's.
    Package { name: &'a [u8], status: Status, facts: Option<Facts> },
    /// `✗ TestTotal in example.com/cart  got 1150`, while the tests run.
    Notice { package: &'a [u8] },
    /// `FAIL TestTotal (panic) in example.com/cart`, or `FAIL build failed in example.com/cart`
    Heading { package: &'a [u8], test: Option<&'a [u8]>, status: Status },
    /// `::group::✗ TestTotal in example.com/cart`, whatever the test's status. Its heading follows.
    Group,
    /// `FAIL: 1 failed, 3 passed; 1 of 2 packages failed`
    Last(Status),
}

fn parse(line: &[u8]) -> Option<Printed<'_>> {
    if let Some(title) = group_title(line) {
        return subject(title.strip_prefix("✗ ".as_bytes())?).map(|_| Printed::Group);
    }
    if let Some((status, rest)) = marked(line, &MARKS) {
        let (label, facts) = rest.split_at(find(rest, b"  ").unwrap_or(rest.len()));
        return match subject(label) {
            Some((Some(_), package)) if status == Fail => Some(Printed::Notice { package }),
            _ => Some(Printed::Package { name: package_name(label)?, status, facts: package_facts(facts, label) }),
        };
    }
    if let Some((status, totals)) = marked(line, &VERDICTS) {
        let packages = totals.rsplit(|&byte| byte == b';').next()?;
        let is_ours = count(packages).is_some_and(|(_, rest)| {
            rest.starts_with(b"package") || (rest.starts_with(b"of ") && contains(rest, b" package"))
        });
        return is_ours.then_some(Printed::Last(status));
    }
    let (status, rest) = marked(line, &HEADINGS)?;
    // A remark on the baseline may follow.
    let rest = rest.trim_ascii_end();
    let found = subject(rest).or_else(|| subject(last_bracket(rest)?.0));
    found.map(|(test, package)| Printed::Heading { package, test, status })
}

/// Takes the source off `example.com/cart [linux]`.
fn without_source(label: &[u8]) -> &[u8] {
    let source = (0..label.len()).rfind(|&at| label[at..].starts_with(b" ["));
    &label[..source.filter(|_| label.ends_with(b"]")).unwrap_or(label.len())]
}

fn package_name(label: &[u8]) -> Option<&[u8]> {
    match without_source(label) {
        b"(unnamed package)" => Some(b""),
        name => (is_path(name) || name.starts_with(b"//")).then_some(name),
    }
}

/// The test, if it is one, and the package in `TITLE in PACKAGE`.
fn subject(text: &[u8]) -> Option<(Option<&[u8]>, &[u8])> {
    let text = without_source(text);
    let at = (0..text.len()).rfind(|&at| text[at..].starts_with(b" in "))?;
    let title = last_bracket(&text[..at]).map_or(&text[..at], |(test, _)| test);
    Some((name::is_test_function(name::root(title)).then_some(title), package_name(&text[at + 4..])?))
}

fn package_facts(text: &[u8], label: &[u8]) -> Option<Facts> {
    let (mut facts, mut is_known) = (Facts::default(), false);
    for fact in text.split(|&byte| byte == b',').map(<[u8]>::trim_ascii) {
        facts.seconds = facts.seconds.or(duration(fact));
        facts.coverage = facts.coverage.or(fact.strip_suffix(b"% covered").and_then(parse_number));
        facts.has_no_tests |= fact == b"no tests";
        facts.is_cached |= fact == b"cached";
        facts.never_built |= matches!(fact, b"build failed" | b"setup failed" | b"vet failed");
        is_known |= matches!(count(fact), Some((_, b"passed" | b"failed" | b"skipped" | b"incomplete" | b"flaky")));
    }
    // Build tools print `✓ compiled  1.2s` and `✓ dist/index.js  1.2s`.
    let is_web_file =
        [".js", ".mjs", ".ts", ".tsx", ".css", ".html"].iter().any(|ending| label.ends_with(ending.as_bytes()));
    let is_timed_package =
        (facts.is_cached || facts.seconds.is_some()) && !is_web_file && label.iter().any(|byte| b"./".contains(byte));
    (is_known || facts.never_built || is_timed_package).then_some(facts)
}

pub fn opens(line: &[u8]) -> bool {
    !matches!(
        parse(line),
        None | Some(
            Printed::Package { facts: None, .. }
                | Printed::Package { status: Skip, .. }
                | Printed::Heading { test: None, .. }
        )
    )
}

#[derive(Default)]
pub struct Gotestlog {
    results: Results,
    /// What each package's last line said, which after reruns may be better than its first.
    latest: HashMap<usize, Status>,
    owner: Owner,
    /// A quoted `cart_test.go:12`, which belongs to the message below it.
    position: Option<Vec<u8>>,
    /// A heading has come, below which each line of a log stands behind a gutter.
    is_quoting: bool,
    last: Option<(Status, Vec<u8>)>,
}

impl Dialect for Gotestlog {
    fn line(&mut self, line: &Line, text: &TextLine, _: &mut GoCommand, _: &mut Recorder) -> Reply {
        match parse(text.body) {
            Some(Printed::Package { name, status, facts }) if facts.is_some() || contains(text.body, b"  ") => {
                let package = self.results.package(name, 0, line.number);
                self.results.state(package, status).facts = facts.unwrap_or_default();
                self.latest.insert(package, status);
            }
            Some(Printed::Notice { package }) => {
                let package = self.results.package(package, 0, line.number);
                self.results.state(package, Fail);
            }
            Some(Printed::Heading { package, test, status }) => self.heading(package, test, status, line),
            Some(Printed::Group) => self.owner = Owner::Nobody,
            Some(Printed::Last(status)) => {
                self.last = Some((status, text.body.into()));
                return Reply::Last;
            }
            _ => return self.other(line, text),
        }
        Reply::Taken
    }

    fn is_in_output(&self) -> bool {
        self.is_quoting
    }

    fn end(mut self: Box<Self>, line: &Line, go: &mut GoCommand, out: &mut Recorder) {
        let (status, reason) = self.last.unwrap_or((Incomplete, b"The log ends before gotestlog's last line.".into()));
        let ending = match status {
            Pass => Ending::Passed,
            Fail => Ending::Failed,
            _ => Ending::Missing,
        };
        if ending == Ending::Passed {
            self.results.add_unnamed_package(line.number, go);
        }
        self.results.skip_earlier(go);
        self.results.send(&RunEnd { ending, reason: &reason, line: line.number }, go, out);
    }
}

impl Gotestlog {
    fn heading(&mut self, package: &[u8], test: Option<&[u8]>, status: Status, line: &Line) {
        let package = self.results.package(package, 0, line.number);
        (self.position, self.is_quoting) = (None, true);
        self.owner = match (status, test) {
            (Pass, _) => {
                if self.latest.get(&package) == Some(&Pass) {
                    self.results.packages[package].stated = Some(Pass);
                }
                Owner::Nobody
            }
            (_, Some(test)) => self.results.add_test(package, test, status, None, line.number),
            (_, None) => Owner::Package(package),
        };
        self.results.state(package, status);
    }

    fn other(&mut self, line: &Line, text: &TextLine) -> Reply {
        let Some(quoted) = text.body.strip_prefix("  │".as_bytes()) else {
            if text.body.starts_with(b"Note: ") {
                self.owner = Owner::Nobody;
            }
            // Our lists are indented, and annotations repeat the failures.
            let is_ours =
                text.body.starts_with(b"  ") || text.body.starts_with(b"::") || text.body.starts_with(b"Note: ");
            return if is_ours && line.kind == LineKind::Text && matches!(text.shape, Shape::Other) {
                Reply::Taken
            } else {
                Reply::Declined
            };
        };
        let quoted = quoted.strip_prefix(b" ").unwrap_or(quoted);
        // A test's message is put as Go logs it.
        let (first_indent, indent): (&[u8], &[u8]) =
            if matches!(self.owner, Owner::Test(..)) { (b"    ", b"        ") } else { (b"", b"") };
        let restored = match self.position.take() {
            Some(position) => [first_indent, &position, b": ", quoted, b"\n"].concat(),
            None if is_position(quoted) => {
                self.position = Some(quoted.into());
                return Reply::Taken;
            }
            None => [indent, quoted, b"\n"].concat(),
        };
        self.results.add_output(self.owner, &line.with_text(&restored));
        Reply::Taken
    }
}

fn is_position(text: &[u8]) -> bool {
    !text.contains(&b' ') && find(text, b".go:").is_some_and(|at| !split_digits(&text[at + 4..]).0.is_empty())
}
