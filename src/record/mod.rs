//! What reading finds. Readers make records; the report builder and the event formats take them.

mod test_names;

pub use test_names::{TestId, TestNames};

use crate::go::event::{Action, Event, OutputType};
use crate::go::package_line::PackageFact;
use crate::verdict::{Gap, Status};

/// Stands for one run of one package while it is open; the number is used again afterwards.
pub type RunId = usize;

/// Where in the log a record was found.
#[derive(Clone, Copy, Default)]
pub struct Place<'a> {
    /// From 1; 0 if unknown.
    pub line: u32,
    /// RFC 3339, or empty.
    pub time: &'a [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestResult {
    Pass,
    Fail,
    Skip,
    /// A benchmark logged something and did not fail.
    Bench,
}

impl TestResult {
    pub fn of(action: Action) -> Option<Self> {
        match action {
            Action::Pass => Some(Self::Pass),
            Action::Fail => Some(Self::Fail),
            Action::Skip => Some(Self::Skip),
            Action::Bench => Some(Self::Bench),
            _ => None,
        }
    }
}

/// Which of the testing package's lines about a test a marker is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MarkerRole {
    /// `=== RUN`
    Start,
    /// Any other `===` line.
    Update,
    /// `--- PASS:` and its kin. The test ends only when the output beneath this line does.
    Result,
}

/// Something that happened in one run of a package. A `marker` is the line that said so, or empty if none did.
#[derive(Clone, Copy)]
pub enum Record<'a> {
    /// Only JSON says this. A rerun takes just the tests that had failed.
    PackageStarted {
        is_rerun: bool,
    },
    /// The package is named by this folder of its module, which the go command would take for an import path.
    NamedByFolder(&'a [u8]),
    TestStarted {
        test: TestId,
        marker: &'a [u8],
    },
    TestPaused {
        test: TestId,
        marker: &'a [u8],
    },
    TestResumed {
        test: TestId,
        marker: &'a [u8],
    },
    Attribute {
        test: TestId,
        key: &'a [u8],
        value: &'a [u8],
        marker: &'a [u8],
    },
    Artifacts {
        test: TestId,
        path: &'a [u8],
        marker: &'a [u8],
    },
    /// A marker that stands apart from what it announces.
    Marker {
        test: TestId,
        role: MarkerRole,
        marker: &'a [u8],
    },
    /// `elapsed` is in seconds.
    TestEnded {
        test: TestId,
        result: TestResult,
        elapsed: Option<f64>,
    },
    TestOutput {
        test: TestId,
        text: &'a [u8],
        kind: OutputType,
    },
    /// Output outside any test, and what it says if it is one of Go's own lines.
    PackageOutput {
        text: &'a [u8],
        kind: OutputType,
        fact: Option<&'a PackageFact<'a>>,
    },
    /// The log states how the package ended. `failed_build` is the import path of a build that kept it from running.
    PackageEnded {
        status: Status,
        elapsed: Option<f64>,
        failed_build: &'a [u8],
    },
    /// A line of the package that says nothing, or nothing yet.
    Other,
}

/// Something that belongs to no run.
#[derive(Clone, Copy)]
pub enum LooseRecord<'a> {
    /// Text around the packages.
    Stray(&'a [u8]),
    BuildOutput {
        import_path: &'a [u8],
        text: &'a [u8],
    },
    BuildFailed {
        import_path: &'a [u8],
    },
    /// A reason not to pass that no package shows, and the lines that tell of it.
    Gap {
        gap: Gap,
        text: &'a [u8],
    },
}

/// How a run turned out.
#[derive(Clone, Copy)]
pub enum Closing<'a> {
    /// It was this package. The name is empty if the log never gave one.
    Package(&'a [u8]),
    /// It was only text around the packages.
    Stray,
}

/// Takes the records of a whole log, in runs. Text names a package only on its last line, so a sink that can work
/// without the name need not wait for it.
pub trait RecordSink {
    /// `package` is `None` when only `close` will tell.
    fn open(&mut self, run: RunId, source: &[u8], package: Option<&[u8]>);
    fn record(&mut self, run: RunId, names: &mut TestNames, place: Place, record: &Record);
    fn close(&mut self, run: RunId, names: &mut TestNames, closing: Closing);
    fn loose(&mut self, source: &[u8], place: Place, record: &LooseRecord);
}

/// A sink that writes Go's events. It gets those of a sound JSON log as they are, unknown fields included, in place of
/// their records.
pub trait EventRelay: RecordSink {
    fn relay(&mut self, run: RunId, event: &Event);
    fn relay_loose(&mut self, source: &[u8], event: &Event);
}
