//! One source's lines, of which each may be text or a JSON event.

use super::dialects::Richgo;
use super::job::Finding;
use super::json::{EventReader, JsonPackages};
use super::lookahead::{Lookahead, NoEvents};
use super::recorder::Recorder;
use crate::input::Line;
use crate::json::EventParser;

#[derive(Default)]
pub struct SourceReader {
    lookahead: Lookahead,
    json: JsonPackages,
    richgo: Richgo,
}

impl SourceReader {
    pub fn boxed() -> Box<Self> {
        Box::default()
    }

    #[inline(always)]
    pub fn in_package(&self) -> bool {
        self.lookahead.in_package()
    }

    #[inline(always)]
    pub fn line(&mut self, line: &Line, parser: &mut EventParser, out: &mut Recorder) {
        if !(self.richgo.may_own(line, &self.lookahead.command.binary) && self.richgo_line(line, out)) {
            self.lookahead.line(line, &mut EventReader { packages: &mut self.json, parser }, out);
        }
    }

    /// Reads the line if it is richgo's.
    fn richgo_line(&mut self, line: &Line, out: &mut Recorder) -> bool {
        let Some(restored) = self.richgo.restore(line, &self.lookahead.command.binary) else { return false };
        for text in restored.split_inclusive(|&byte| byte == b'\n') {
            self.lookahead.line(&line.with_text(text), &mut NoEvents, out);
        }
        true
    }

    /// Returns the gaps that it has found, or `None` if it has a red package, which explains them.
    pub fn end(mut self: Box<Self>, parser: &mut EventParser, out: &mut Recorder) -> Option<Vec<Finding>> {
        self.lookahead.settle(&mut EventReader { packages: &mut self.json, parser }, out);
        self.json.end(&mut self.lookahead.command, out);
        self.lookahead.command.end(self.json.has_events(), out);
        let command = self.lookahead.command;
        (!command.seen.is_red).then_some(command.job.findings)
    }
}
