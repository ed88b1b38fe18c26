//! What is remembered of a log once it has been read, so that a viewer can show its lines as the core saw them.

use super::unwrap::{LineParts, Unwrapper};

pub struct LogFile {
    /// As in a package's `logFile`.
    pub name: String,
    pub is_utf16: bool,
    /// Absent if no prefix was removed.
    pub(super) unwrapper: Option<Unwrapper>,
}

impl LogFile {
    pub fn has_prefixes(&self) -> bool {
        self.unwrapper.is_some()
    }

    pub fn has_several_sources(&self) -> bool {
        self.unwrapper.as_ref().is_some_and(|unwrapper| unwrapper.named_sources() > 1)
    }

    /// Takes apart consecutive lines of the decoded file. Each ends in `\n`, and the first has the number `first`.
    pub fn take_apart<'a>(&'a self, first: u32, lines: &'a [u8]) -> impl Iterator<Item = LineParts<'a>> {
        lines.split_inclusive(|&byte| byte == b'\n').zip(first..=u32::MAX).map(|(line, number)| match &self.unwrapper {
            Some(unwrapper) => unwrapper.take_apart(number, line),
            None => LineParts { text: line.into(), ..LineParts::default() },
        })
    }
}
