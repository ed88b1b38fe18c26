//! A clean line, and who takes it.

/// Numbers the sources of one file: 0 is the file itself, the others its jobs, services or steps.
pub type SourceId = u32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineKind {
    #[default]
    Text,
    /// A line that a test printed, however much it looks like one of Go's.
    Printed,
    /// The first part of a line past the length limit.
    FirstPiece,
    /// A later part of such a line.
    LaterPiece,
    /// The job's own talk starts here; what follows may be no test's output.
    Aside,
    /// A group of lines starts or ends here, as GitHub stores that. Some printers put a result in its title.
    Group,
    /// The title of a step that may be about to start.
    StepTitle,
    /// A line of the current step's script.
    Script,
    /// A step of this name starts here, and the one before ends.
    StepName,
    /// A step of the job ends here, and with it any process that was printing.
    StepEnd,
    /// The same, with an error.
    StepFailed,
    /// The same, because it was cancelled, timed out or killed.
    StepStopped,
    /// The job has failed in some step that has ended already.
    JobFailed,
    /// The CI system says that it dropped output here.
    Clipped,
}

impl LineKind {
    pub fn ends_step(self) -> bool {
        matches!(self, Self::StepName | Self::StepEnd | Self::StepFailed | Self::StepStopped | Self::JobFailed)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Line<'a> {
    /// Valid UTF-8. A `Text` line ends in one `\n`.
    pub text: &'a [u8],
    /// The wrapper's time in RFC 3339, or empty.
    pub time: &'a [u8],
    /// From 1, in the decoded file.
    pub number: u32,
    pub kind: LineKind,
    /// False if the text surely holds no control character but tabs and its line end.
    pub has_controls: bool,
}

impl<'a> Line<'a> {
    /// The text without its line end.
    #[inline(always)]
    pub fn body(&self) -> &'a [u8] {
        self.text.strip_suffix(b"\n").unwrap_or(self.text)
    }

    #[inline(always)]
    pub fn with_text<'b>(&self, text: &'b [u8]) -> Line<'b>
    where
        'a: 'b,
    {
        Line { text, ..*self }
    }
}

/// Takes the clean lines of one file.
pub trait LineSink {
    /// Names a source before its first line.
    fn name_source(&mut self, source: SourceId, name: &[u8]);
    /// Returns whether the source is now inside a package's tests, where anything may be a test's own output.
    fn line(&mut self, source: SourceId, line: &Line) -> bool;
    /// Whether the line, without colours, is unmistakably from a printer other than Go that the sink can read.
    fn recognises(&self, line: &[u8]) -> bool;
    fn note(&mut self, note: String);
}

/// The name of a source inside another; either may be empty.
pub fn join_names(outer: &[u8], inner: &[u8]) -> Vec<u8> {
    [outer, inner].join(if outer.is_empty() || inner.is_empty() { &b""[..] } else { b" / " })
}

/// The names of the sources that the source `name` lies in, from the empty one.
pub fn outer_names(name: &[u8]) -> impl Iterator<Item = &[u8]> {
    (0..name.len()).filter(|&end| end == 0 || name[end..].starts_with(b" / ")).map(|end| &name[..end])
}
