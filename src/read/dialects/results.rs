//! What a dialect has gathered of one run. Programs tell of a package in several places, so none is sent before the end.

use crate::input::{Line, LineKind, LineStore};
use crate::read::binary::Binary;
use crate::read::go_command::GoCommand;
use crate::scan::HashMap;
use crate::verdict::Status;

/// Past this, only packages and their verdicts are kept.
const MOST_KEPT_BYTES: usize = 256 << 20;
/// Roughly what a package or a test takes beside its name.
const ENTRY_BYTES: usize = 200;

#[derive(Default)]
pub struct Results {
    pub packages: Vec<Package>,
    positions: HashMap<Box<[u8]>, usize>,
    kept_bytes: usize,
}

#[derive(Default)]
pub struct Package {
    pub name: Vec<u8>,
    /// 0 for its first run, and then the number of the rerun.
    pub round: u64,
    /// The program's word on it.
    pub stated: Option<Status>,
    pub facts: Facts,
    pub tests: Vec<Test>,
    pub output: LineStore,
    pub seen: Seen,
    /// The first line that tells of it.
    pub line: u32,
}

/// What Go's package line would have said beside the verdict.
#[derive(Clone, Copy, Default)]
pub struct Facts {
    pub seconds: Option<f64>,
    pub is_cached: bool,
    /// Percent of statements.
    pub coverage: Option<f64>,
    pub never_built: bool,
    pub has_no_tests: bool,
    pub is_named_by_folder: bool,
}

/// How much of a package has been read from Go's own lines.
#[derive(Default)]
pub enum Seen {
    #[default]
    Nothing,
    /// Its first tests, before any line showed that another program was printing them. Their run is still open.
    Opening(Box<Binary>),
    /// Its verdict, but no tests.
    Verdict,
    All,
}

pub struct Test {
    pub name: Vec<u8>,
    pub status: Status,
    pub seconds: Option<f64>,
    pub output: LineStore,
    pub line: u32,
}

/// Whose the next line of output is.
#[derive(Clone, Copy, Default)]
pub enum Owner {
    #[default]
    Nobody,
    Package(usize),
    Test(usize, usize),
}

impl Results {
    /// The position of a package, which is added if it is new.
    pub fn package(&mut self, name: &[u8], round: u64, line: u32) -> usize {
        let next = self.packages.len();
        let position = *self.positions.entry([name, &round.to_le_bytes()].concat().into()).or_insert(next);
        if position == next {
            self.kept_bytes += name.len() + ENTRY_BYTES;
            self.packages.push(Package { name: name.into(), round, line, ..Package::default() });
        }
        position
    }

    /// Takes the program's word on a package. Nothing erases an earlier failure.
    pub fn state(&mut self, package: usize, status: Status) -> &mut Package {
        let package = &mut self.packages[package];
        package.stated = Some(package.stated.map_or(status, |stated| stated.worse(status)));
        package
    }

    pub fn add_test(&mut self, package: usize, name: &[u8], status: Status, seconds: Option<f64>, line: u32) -> Owner {
        if self.is_full() {
            if status.is_red() {
                self.state(package, Status::Fail);
            }
            return Owner::Nobody;
        }
        self.kept_bytes += name.len() + ENTRY_BYTES;
        let tests = &mut self.packages[package].tests;
        tests.push(Test { name: name.into(), status, seconds, output: LineStore::default(), line });
        Owner::Test(package, tests.len() - 1)
    }

    pub fn output_of(&mut self, owner: Owner) -> Option<&mut LineStore> {
        match owner {
            Owner::Nobody => None,
            Owner::Package(package) => Some(&mut self.packages[package].output),
            Owner::Test(package, test) => Some(&mut self.packages[package].tests[test].output),
        }
    }

    pub fn add_output(&mut self, owner: Owner, line: &Line) {
        if line.kind == LineKind::Text
            && !self.is_full()
            && let Some(output) = self.output_of(owner)
        {
            let before = output.weight();
            output.push(line);
            self.kept_bytes += output.weight() - before;
        }
    }

    /// Stands for the tests of a run that passed and named no package.
    pub fn add_unnamed_package(&mut self, line: u32, go: &GoCommand) {
        if self.packages.is_empty() && !go.job.step.has_results {
            self.package(b"", 0, line);
        }
    }

    /// Leaves out the packages that have been read from Go's own lines, with the same outcome.
    pub fn skip_earlier(&mut self, go: &mut GoCommand) {
        for package in self.packages.iter_mut().filter(|package| package.round == 0) {
            let has_failed = package.stated == Some(Status::Fail) || package.has_red_test();
            let earlier = go.dialects.earlier.find(&package.name, has_failed);
            let is_same = earlier.is_some_and(|earlier| {
                *earlier.name == *package.name && (earlier.has_tests || package.tests.is_empty())
            });
            if is_same && package.stated != Some(Status::Incomplete) {
                package.seen = Seen::All;
            }
        }
    }

    pub fn is_full(&self) -> bool {
        self.kept_bytes > MOST_KEPT_BYTES
    }
}

impl Package {
    pub fn has_red_test(&self) -> bool {
        self.tests.iter().any(|test| test.status.is_red())
    }
}
