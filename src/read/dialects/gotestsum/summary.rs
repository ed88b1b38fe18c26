//! gotestsum's closing lists of skipped tests, failures and errors. What the progress lines told of counts once.

use super::errors::Errors;
use super::lines::{Printed, TestLine};
use super::progress::{Names, Progress};
use crate::go::marker::Marker;
use crate::input::{Line, LineStore};
use crate::read::dialects::results::{Owner, Results, Seen};
use crate::read::go_command::GoCommand;
use crate::scan::HashMap;
use crate::verdict::Status;

#[derive(Default)]
pub struct Summary {
    pub listed_failures: u64,
    pub errors: Errors,
    section: Section,
    /// The attempts that the progress lines told of and no entry has yet, by package and test, the earliest last.
    unlisted: HashMap<Box<[u8]>, Vec<usize>>,
}

#[derive(Clone, Copy, Default)]
enum Section {
    #[default]
    NotBegun,
    /// Below an entry, whose output replaces any that the progress lines gave.
    EntryStart(Owner),
    Entry(Owner),
    Errors,
}

fn key(package: usize, test: &[u8], is_red: bool) -> Box<[u8]> {
    [&package.to_le_bytes(), test, &[u8::from(is_red)]].concat().into()
}

impl Summary {
    pub fn line(
        &mut self,
        printed: Option<Printed>,
        line: &Line,
        progress: &mut Progress,
        results: &mut Results,
        go: &mut GoCommand,
    ) {
        if matches!(self.section, Section::NotBegun) {
            progress.release_recent();
            self.begin(results);
        }
        match (printed, self.section) {
            (Some(Printed::Heading), _) => self.section = Section::Entry(Owner::Nobody),
            (Some(Printed::ErrorsHeading), _) => self.section = Section::Errors,
            (Some(Printed::Entry(entry)), _) => {
                self.listed_failures += u64::from(entry.status.is_red());
                let package = package_of(&entry, line, &mut progress.names, results, go);
                self.section = Section::EntryStart(self.entry(package, &entry, line, results));
            }
            (_, Section::Errors) => self.errors.push(line),
            (_, Section::EntryStart(owner))
                if !line.text.trim_ascii().is_empty() && !is_marker_of(owner, line, results) =>
            {
                results.output_of(owner).into_iter().for_each(|output| *output = LineStore::default());
                results.add_output(owner, line);
                self.section = Section::Entry(owner);
            }
            (_, Section::Entry(owner)) if !is_marker_of(owner, line, results) => results.add_output(owner, line),
            _ => {}
        }
    }

    fn begin(&mut self, results: &Results) {
        self.section = Section::Entry(Owner::Nobody);
        for (position, package) in results.packages.iter().enumerate() {
            for (index, test) in package.tests.iter().enumerate().rev().filter(|(_, test)| test.status != Status::Pass)
            {
                self.unlisted.entry(key(position, &test.name, test.status.is_red())).or_default().push(index);
            }
        }
    }

    fn entry(&mut self, package: usize, entry: &TestLine, line: &Line, results: &mut Results) -> Owner {
        if entry.status.is_red() {
            let output = &mut results.state(package, Status::Fail).output;
            // The pkgname-and-test-fails format has shown the failures there, and the entries say whose they are.
            if output.get(0).is_some_and(|first| Marker::parse(first.body()).is_some()) {
                *output = LineStore::default();
            }
        }
        if entry.test.is_empty() {
            return Owner::Package(package);
        }
        match self.unlisted.get_mut(&key(package, entry.test, entry.status.is_red())).and_then(Vec::pop) {
            Some(test) => Owner::Test(package, test),
            None => results.add_test(package, entry.test, entry.status, entry.seconds, line.number),
        }
    }
}

/// gotestsum leaves the testing package's lines in the output of examples and fuzz targets.
fn is_marker_of(owner: Owner, line: &Line, results: &Results) -> bool {
    let Owner::Test(package, test) = owner else { return false };
    Marker::parse(line.body()).is_some_and(|marker| marker.name() == results.packages[package].tests[test].name)
}

/// In the standard formats, the package has been read from Go's own lines, under its full name.
fn package_of(entry: &TestLine, line: &Line, names: &mut Names, results: &mut Results, go: &mut GoCommand) -> usize {
    let earlier = &mut go.dialects.earlier;
    let found = match names {
        Names::Relative => None,
        Names::Full(names) => {
            let name = names.find(entry.package, false).map_or(entry.package, |package| &package.name);
            return results.package(name, entry.round, line.number);
        }
        Names::Unknown => {
            let passed = earlier.find(entry.package, false).map(|package| package.name.len());
            let failed = earlier.find(entry.package, true).map(|package| package.name.len());
            let has_failed =
                entry.status.is_red() || failed.is_some_and(|failed| passed.is_none_or(|passed| failed <= passed));
            earlier.find(entry.package, has_failed)
        }
    };
    let position = results.package(found.map_or(entry.package, |found| &found.name), entry.round, line.number);
    if let Some(found) = found.filter(|_| entry.round == 0) {
        if found.has_failed && found.is_repeat {
            go.dialects.red_packages.insert(found.name.clone(), ());
        }
        let package = results.state(position, if found.has_failed { Status::Fail } else { Status::Pass });
        package.seen = if found.has_tests || entry.test.is_empty() { Seen::All } else { Seen::Verdict };
    }
    position
}
