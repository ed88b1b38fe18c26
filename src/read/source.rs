//! One source's lines, of which each may be text or a JSON event.

use super::json::{EventReader, JsonPackages};
use super::lookahead::Lookahead;
use super::recorder::Recorder;
use crate::input::Line;
use crate::json::EventParser;

#[derive(Default)]
pub struct SourceReader {
    lookahead: Lookahead,
    json: JsonPackages,
}

impl SourceReader {
    pub fn boxed() -> Box<Self> {
        Box::default()
    }

    pub fn in_package(&self) -> bool {
        self.lookahead.in_package()
    }

    pub fn line(&mut self, line: &Line, parser: &mut EventParser, out: &mut Recorder) {
        self.lookahead.line(line, &mut EventReader { packages: &mut self.json, parser }, out);
    }

    pub fn end(&mut self, parser: &mut EventParser, out: &mut Recorder) {
        self.lookahead.settle(&mut EventReader { packages: &mut self.json, parser }, out);
        self.json.end(&mut self.lookahead.command, out);
        self.lookahead.command.end(self.json.has_events(), out);
    }
}
