//! Go's test event, borrowed from whatever buffer holds its text.

/// What an event reports. The discriminants are part of the packed batch format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Action {
    Start,
    Run,
    Pause,
    Cont,
    Pass,
    Fail,
    Skip,
    Bench,
    #[default]
    Output,
    Attr,
    Artifacts,
    BuildOutput,
    BuildFail,
    /// An action that Go 1.27 does not have. Its name travels in [`RareFields::extra`].
    Unknown,
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Run => "run",
            Self::Pause => "pause",
            Self::Cont => "cont",
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Skip => "skip",
            Self::Bench => "bench",
            Self::Output => "output",
            Self::Attr => "attr",
            Self::Artifacts => "artifacts",
            Self::BuildOutput => "build-output",
            Self::BuildFail => "build-fail",
            Self::Unknown => "",
        }
    }

    pub fn from_name(name: &[u8]) -> Self {
        match name {
            b"output" => Self::Output,
            b"run" => Self::Run,
            b"pass" => Self::Pass,
            b"start" => Self::Start,
            b"pause" => Self::Pause,
            b"cont" => Self::Cont,
            b"fail" => Self::Fail,
            b"skip" => Self::Skip,
            b"bench" => Self::Bench,
            b"attr" => Self::Attr,
            b"artifacts" => Self::Artifacts,
            b"build-output" => Self::BuildOutput,
            b"build-fail" => Self::BuildFail,
            _ => Self::Unknown,
        }
    }

    /// Whether the action ends a test or a package.
    pub fn is_result(self) -> bool {
        matches!(self, Self::Pass | Self::Fail | Self::Skip | Self::Bench)
    }

    pub fn has_output(self) -> bool {
        matches!(self, Self::Output | Self::BuildOutput)
    }
}

/// What kind of text an output event holds. The discriminants are part of the packed batch format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutputType {
    #[default]
    Plain,
    Frame,
    Error,
    ErrorContinue,
}

impl OutputType {
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Frame => "frame",
            Self::Error => "error",
            Self::ErrorContinue => "error-continue",
        }
    }

    pub fn from_name(name: &[u8]) -> Option<Self> {
        [Self::Frame, Self::Error, Self::ErrorContinue].into_iter().find(|kind| kind.name().as_bytes() == name)
    }
}

/// One event. An empty field is an absent one, as with Go's `omitempty`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Event<'a> {
    pub action: Action,
    pub output_type: OutputType,
    /// Seconds.
    pub elapsed: Option<f64>,
    /// RFC 3339.
    pub time: &'a [u8],
    pub package: &'a [u8],
    pub test: &'a [u8],
    pub output: &'a [u8],
    pub rare: Option<&'a RareFields<'a>>,
}

/// The fields that few events have, kept apart so that the common event stays cheap to build.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RareFields<'a> {
    pub import_path: &'a [u8],
    pub failed_build: &'a [u8],
    pub key: &'a [u8],
    pub value: &'a [u8],
    pub path: &'a [u8],
    /// The CI job, container or file. Not one of Go's fields.
    pub source: &'a [u8],
    /// Set on the `start` of a package whose failed tests are being run again. Not one of Go's fields.
    pub rerun: bool,
    /// Members of a JSON event that nothing here knows, verbatim, each after a comma.
    pub extra: &'a [u8],
}

impl<'a> Event<'a> {
    pub fn new(action: Action, test: &'a [u8]) -> Self {
        Self { action, test, ..Self::default() }
    }

    pub fn output(test: &'a [u8], output: &'a [u8], output_type: OutputType) -> Self {
        Self { test, output, output_type, ..Self::default() }
    }

    pub fn rare(&self) -> RareFields<'a> {
        self.rare.copied().unwrap_or_default()
    }

    #[inline(always)]
    pub fn source(&self) -> &'a [u8] {
        self.rare.map_or(&[], |rare| rare.source)
    }

    /// Whether this is the last event of a package.
    pub fn ends_package(&self) -> bool {
        self.test.is_empty() && matches!(self.action, Action::Pass | Action::Fail | Action::Skip)
    }
}

/// Takes events in order.
pub trait EventSink {
    fn event(&mut self, event: &Event);
}

impl<F: FnMut(&Event)> EventSink for F {
    fn event(&mut self, event: &Event) {
        self(event);
    }
}

/// Stands for one run of one package while it is open; the number is used again afterwards.
pub type RunId = usize;

/// How a run turned out.
#[derive(Clone, Copy)]
pub enum Closing<'a> {
    /// It was this package. The name is empty if the log never gave one.
    Package(&'a [u8]),
    /// It was only text around the packages.
    Stray,
}

/// Takes the events of a whole log, in runs. Text names a package only on its last line, so a sink that can
/// work without the name need not wait for it. Events may lack their `Package` and `Source`.
pub trait LogSink {
    /// `package` is `None` when only `close` will tell.
    fn open(&mut self, run: RunId, source: &[u8], package: Option<&[u8]>);
    /// `line` is the line of the log that the event came from.
    fn event(&mut self, run: RunId, line: u32, event: &Event);
    fn close(&mut self, run: RunId, closing: Closing);
    /// Takes a build event, or another that belongs to no package.
    fn loose(&mut self, source: &[u8], line: u32, event: &Event);
    /// Takes something that the reader of the log should be told.
    fn note(&mut self, note: String);
}

/// The name of a source inside another; either may be empty.
pub fn join_names(outer: &[u8], inner: &[u8]) -> Vec<u8> {
    [outer, inner].join(if outer.is_empty() || inner.is_empty() { &b""[..] } else { b" / " })
}
