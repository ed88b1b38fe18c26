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

    /// Tells one package's events from another's.
    pub fn package_key(&self) -> Box<[u8]> {
        [self.source(), self.package].join(&0).into()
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
