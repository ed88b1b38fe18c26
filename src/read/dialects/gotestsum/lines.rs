//! gotestsum's lines, in all its formats.

use crate::go::name;
use crate::go::package_line::coverage;
use crate::read::dialects::fields::{count, duration, group_title, is_path, last_bracket, marked};
use crate::read::dialects::results::Facts;
use crate::scan::fields::{find, parse_integer, parse_number, split_word, starts_with_any};
use crate::verdict::Status::{self, Fail, Pass, Skip};

const WORDS: [(&str, Status); 4] = [("PASS", Pass), ("FAIL", Fail), ("SKIP", Skip), ("EMPTY", Skip)];

/// A row for each value of `--format-icons` but `text`: default, hivis, codicons, octicons and emoticons.
#[rustfmt::skip]
const ICONS: [(&str, Status); 15] = [
    ("✓", Pass), ("✖", Fail), ("∅", Skip),
    ("✅", Pass), ("❌", Fail), ("➖", Skip),
    ("\u{eba4}", Pass), ("\u{ea87}", Fail), ("\u{eabd}", Skip),
    ("\u{f49e}", Pass), ("\u{f52f}", Fail), ("\u{f517}", Skip),
    ("\u{f01f5}", Pass), ("\u{f01f8}", Fail), ("\u{f01f6}", Skip),
];

const DOTS: [(&str, Status); 3] = [("·", Pass), ("✖", Fail), ("↷", Skip)];

pub enum Printed<'a> {
    /// `✓  cart (4ms)`, `FAIL cart` or `  FAIL Package cart (4ms)`. Scripts print lines like the barer ones.
    Package { name: &'a [u8], status: Status, facts: Facts, is_certain: bool },
    /// `PASS cart.TestTotal (0.00s)`
    Test(TestLine<'a>, Layout),
    /// `[cart]··✖[pay]·`
    Dots(Vec<&'a [u8]>),
    /// ` ✓ Total adds up (0.00s)`, under `example.com/shop/cart:`
    Sentence(Status),
    /// `=== Skipped` or `=== Failed`
    Heading,
    /// `=== FAIL: cart TestTotal (0.00s)`. An entry for a package has no test.
    Entry(TestLine<'a>),
    /// `=== Errors`
    ErrorsHeading,
    /// `DONE 2 runs, 6 tests, 1 skipped, 2 failures, 1 error in 1.3s`
    Done(Totals),
}

pub struct TestLine<'a> {
    pub package: &'a [u8],
    pub test: &'a [u8],
    pub status: Status,
    pub round: u64,
    pub seconds: Option<f64>,
}

/// Where a test's output stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Above the line, or below it in a paste that has lost its groups.
    Bare,
    /// In the group that the line opens.
    Group,
    NoOutput,
}

#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub reruns: u64,
    pub tests: u64,
    pub failures: u64,
    pub errors: u64,
}

pub fn parse(line: &[u8]) -> Option<Printed<'_>> {
    match line.trim_ascii_end() {
        b"=== Failed" | b"=== Skipped" => Some(Printed::Heading),
        b"=== Errors" => Some(Printed::ErrorsHeading),
        [b'=', b'=', b'=', b' ', rest @ ..] => entry(rest).map(Printed::Entry),
        [b'D', b'O', b'N', b'E', b' ', rest @ ..] => totals(rest).map(Printed::Done),
        line @ [b'[', ..] => dots(line).map(Printed::Dots),
        line @ [b':' | b'#', ..] => Some(Printed::Test(test_line(group_title(line)?)?, Layout::Group)),
        [b' ', b' ', rest @ ..] => match marked(rest, &WORDS)? {
            (status, rest) if rest.starts_with(b" Package ") => package(&rest[9..], status, |_| true),
            _ => Some(Printed::Test(test_line(rest)?, Layout::NoOutput)),
        },
        [b' ', rest @ ..] => {
            let (status, sentence) = icon(rest)?;
            timed(sentence.strip_prefix(b" ")?).map(|_| Printed::Sentence(status))
        }
        line => match icon(line)? {
            (status, [b' ', b' ', rest @ ..]) => package(rest, status, |facts| {
                facts.is_cached || facts.seconds.is_some() || line.starts_with("∅".as_bytes())
            }),
            // A prefix may have taken the indent with it.
            (status, rest) if rest.starts_with(b" Package ") => package(&rest[9..], status, |_| true),
            (status, [b' ', rest @ ..]) if line[0].is_ascii() => test_line(line)
                .map(|test| Printed::Test(test, Layout::Bare))
                .or_else(|| package(rest, status, |_| false)),
            _ => None,
        },
    }
}

fn icon(line: &[u8]) -> Option<(Status, &[u8])> {
    marked(line, if line.first()?.is_ascii() { &WORDS } else { &ICONS })
}

fn package(mut text: &[u8], status: Status, is_certain: impl Fn(Facts) -> bool) -> Option<Printed<'_>> {
    let mut facts = Facts::default();
    while let Some((before, inside)) = last_bracket(text) {
        text = before;
        match inside {
            b"cached" => facts.is_cached = true,
            _ if starts_with_any(inside, &["coverage: ", "-test.shuffle "]) => {
                facts.coverage = facts.coverage.or(coverage(inside));
            }
            _ => facts.seconds = Some(duration(inside)?),
        }
    }
    is_path(text).then(|| Printed::Package { name: text, status, facts, is_certain: is_certain(facts) })
}

/// Takes ` (re-run 1) (0.00s)` off the end. A test that never ended has no seconds.
fn timed(text: &[u8]) -> Option<(&[u8], u64, Option<f64>)> {
    let (text, time) = last_bracket(text)?;
    let seconds = match time {
        b"unknown" | b"panic" | b"-1.00s" | b"-0.00s" => None,
        [seconds @ .., b's'] if matches!(seconds, [.., b'.', _, _]) => Some(parse_number(seconds)?),
        _ => return None,
    };
    let rerun =
        last_bracket(text).and_then(|(text, inside)| Some((text, parse_integer(inside.strip_prefix(b"re-run ")?)?)));
    let (text, round) = rerun.unwrap_or((text, 0));
    Some((text, round, seconds))
}

fn test_line(line: &[u8]) -> Option<TestLine<'_>> {
    let (status, rest) = marked(line, &WORDS)?;
    let (joined, round, seconds) = timed(rest.strip_prefix(b" ")?)?;
    // Both names may hold dots, but a test function's cannot.
    let starts_test = |at: &usize| {
        name::is_test_function(&joined[*at..]) && joined[*at..].iter().find(|byte| b"./".contains(byte)) != Some(&b'.')
    };
    let at = [0].into_iter().chain(memchr::memchr_iter(b'.', joined).map(|dot| dot + 1)).find(starts_test)?;
    let package = if at == 0 { b"." } else { &joined[..at - 1] };
    let status = if seconds.is_some() { status } else { Status::Incomplete };
    (is_path(package) && !joined.contains(&b' ')).then(|| TestLine {
        package,
        test: &joined[at..],
        status,
        round,
        seconds,
    })
}

fn entry(text: &[u8]) -> Option<TestLine<'_>> {
    let (status, rest) = marked(text, &WORDS).filter(|(status, _)| *status != Pass)?;
    let (names, round, seconds) = timed(rest.strip_prefix(b": ")?)?;
    let (package, test) = split_word(names);
    let status = if seconds.is_some() { status } else { Status::Incomplete };
    Some(TestLine { package, test, status, round, seconds })
}

fn totals(text: &[u8]) -> Option<Totals> {
    let at = find(text, b" in ")?;
    duration(&text[at + 4..])?;
    let (mut totals, mut has_tests) = (Totals::default(), false);
    for part in text[..at].split(|&byte| byte == b',') {
        match count(part)? {
            (runs, b"runs") => totals.reruns = runs.saturating_sub(1),
            (tests, b"tests" | b"test") => (totals.tests, has_tests) = (tests, true),
            (failures, b"failure" | b"failures") => totals.failures = failures,
            (errors, b"error" | b"errors") => totals.errors = errors,
            _ => {}
        }
    }
    has_tests.then_some(totals)
}

/// The packages of a line of dots. Their tests run at once, so a dot does not show whose it is.
fn dots(mut line: &[u8]) -> Option<Vec<&[u8]>> {
    let (mut names, mut has_dot) = (Vec::new(), false);
    while !line.is_empty() {
        if let Some((_, rest)) = marked(line, &DOTS) {
            (line, has_dot) = (rest, true);
        } else {
            let rest = line.strip_prefix(b"[")?;
            let (name, rest) = rest.split_at(memchr::memchr(b']', rest)?);
            names.push(Some(name).filter(|name| is_path(name))?);
            line = &rest[1..];
        }
    }
    has_dot.then_some(names)
}
