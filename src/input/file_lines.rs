//! The stages from one file's decoded text to its clean lines, joined.

use super::ci::own_lines::strip_bom;
use super::decode::Encoding;
use super::flatten::Flattener;
use super::line::{Line, LineSink};
use super::log_file::LogFile;
use super::split::Splitter;
use super::unwrap::Unwrapper;
use crate::options::{ReadOptions, WrapperPolicy, as_length};

pub struct FileLines {
    flattener: Flattener,
    pub splitter: Splitter,
    unwrapper: Option<Unwrapper>,
    is_blank: bool,
}

impl FileLines {
    pub fn new(options: &ReadOptions) -> Self {
        let longest_line = as_length(options.max_line_bytes);
        let unwrapper = (options.wrapper == WrapperPolicy::Auto).then(|| Unwrapper::new(longest_line));
        Self { flattener: Flattener::default(), splitter: Splitter::new(longest_line), unwrapper, is_blank: true }
    }

    /// What to remember of the file, which must have ended. Of a stored report, no text has come here.
    pub fn into_log_file(self, name: &str, encoding: Encoding) -> Option<LogFile> {
        (!self.is_blank).then(|| LogFile {
            name: name.into(),
            is_utf16: matches!(encoding, Encoding::Utf16 { .. }),
            unwrapper: self.unwrapper.filter(Unwrapper::found_prefixes),
        })
    }

    /// `last` says that the file ends with `text`.
    pub fn write(&mut self, text: &[u8], last: bool, sink: &mut dyn LineSink) {
        self.is_blank = self.is_blank && text.trim_ascii_start().is_empty();
        let mut take = |line: &Line| match &mut self.unwrapper {
            Some(unwrapper) => unwrapper.line(line, sink),
            None => drop(sink.line(0, &line.with_text(strip_bom(line.text)))),
        };
        self.splitter.write(self.flattener.write(text, last), &mut take);
        if last {
            self.splitter.end(&mut take);
            self.unwrapper.iter_mut().for_each(|unwrapper| unwrapper.end(sink));
        }
    }
}
