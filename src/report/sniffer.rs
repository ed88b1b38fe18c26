//! Finds stored reports in a file, and passes everything else on as a log.
//!
//! A report may start the file, stand in a code fence after a few lines of prose, or follow another report.

use super::extent::{Extent, Limits};
use super::model::Report;
use super::stored::parse;
use crate::error::Error;
use crate::options::ReadOptions;
use crate::scan::fields::{contains, find, starts_with_any};

/// What stands before the report's JSON in the file that `--format html` writes.
const HTML_OPENING: &[u8] =
    b"<!doctype html><meta charset=\"utf-8\"><script type=\"application/json\" id=\"gotestlog-report\">";
const HTML_ENDING: &[u8] = b"\n</html>";
const OPENING_KEYS: [&str; 5] = ["\"schemaVersion\"", "\"status\"", "\"counts\"", "\"notes\"", "\"packages\""];
/// A line opens no report if it has not shown a report's first key within so many bytes.
const LONGEST_OPENING_BYTES: usize = 256;
const LONGEST_PROSE_BYTES: usize = 4096;
/// After one of these, a fenced report is something that a test has printed.
const LOG_OPENINGS: [&str; 9] = ["=== ", "--- ", "ok  ", "ok\t", "?  ", "PASS", "FAIL", "{", "\x16"];

pub enum Sniffed {
    /// Everything so far has been taken in.
    Undecided,
    /// Part of a log, which a report may yet follow. Write again to go on.
    Text(Vec<u8>),
    /// These bytes, and all that follow, are a log.
    Log(Vec<u8>),
    /// Write again to go on.
    Report(Result<Box<Report>, Error>),
}

enum State {
    LineStart,
    InLine,
    /// In a JSON value that starts `lead` bytes into what is unread.
    InValue {
        lead: usize,
        is_html: bool,
        extent: Extent,
    },
    /// In the viewer, which follows the report in an HTML file.
    InPage,
    /// A limit was passed, and the rest is dropped.
    Refused,
}

/// What the file has had so far.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Before {
    Nothing,
    Prose,
    /// Prose, if any, and then the line that opens a code fence.
    Fence,
    Report,
}

#[derive(PartialEq, Eq)]
enum Opening {
    Report {
        lead: usize,
        is_html: bool,
    },
    /// The text ends before it can be told.
    Partial,
    Other,
}

fn opening(sample: &[u8]) -> Opening {
    let bom = "\u{feff}".as_bytes();
    let text = sample.strip_prefix(bom).unwrap_or(sample).trim_ascii_start();
    let json = text.strip_prefix(HTML_OPENING).unwrap_or(text);
    let key = json.strip_prefix(b"{").map(<[u8]>::trim_ascii_start);
    if key.is_some_and(|key| starts_with_any(key, &OPENING_KEYS)) {
        return Opening::Report { lead: sample.len() - json.len(), is_html: json.len() < text.len() };
    }
    let could_be = bom.starts_with(text)
        || HTML_OPENING.starts_with(text)
        || key.is_some_and(|key| OPENING_KEYS.iter().any(|known| known.as_bytes().starts_with(key)));
    if could_be { Opening::Partial } else { Opening::Other }
}

pub struct Sniffer {
    limits: Limits,
    held: Vec<u8>,
    /// How much of `held` has been dealt with.
    taken: usize,
    state: State,
    before: Before,
    prose_bytes: usize,
}

impl Sniffer {
    pub fn new(options: &ReadOptions) -> Self {
        let limits = Limits::of(options);
        Self { limits, held: Vec::new(), taken: 0, state: State::LineStart, before: Before::Nothing, prose_bytes: 0 }
    }

    pub fn write(&mut self, text: &[u8], last: bool) -> Sniffed {
        if !text.is_empty() {
            self.held.drain(..std::mem::take(&mut self.taken));
            self.held.extend_from_slice(text);
        }
        loop {
            let found = match self.state {
                State::LineStart => self.at_line_start(last),
                State::InLine => Some(self.rest_of_line()),
                State::InValue { .. } => Some(self.in_value(last)),
                State::InPage => self.in_page(),
                State::Refused => {
                    (self.held, self.taken) = (Vec::new(), 0);
                    Some(Sniffed::Undecided)
                }
            };
            if let Some(found) = found {
                return found;
            }
        }
    }

    fn unread(&self) -> &[u8] {
        &self.held[self.taken..]
    }

    fn take(&mut self, length: usize) -> Vec<u8> {
        self.taken += length;
        self.held[self.taken - length..self.taken].to_vec()
    }

    fn all_as_log(&mut self) -> Sniffed {
        self.held.drain(..self.taken);
        Sniffed::Log(std::mem::take(&mut self.held))
    }

    /// `None` if it only moved to another state.
    fn at_line_start(&mut self, last: bool) -> Option<Sniffed> {
        let sample = &self.unread()[..self.unread().len().min(LONGEST_OPENING_BYTES)];
        let is_all = last || sample.len() == LONGEST_OPENING_BYTES;
        let line_end = memchr::memchr(b'\n', sample);
        let line = &sample[..line_end.unwrap_or(sample.len())];
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
        if line_end.is_none() && !is_all {
            return Some(Sniffed::Undecided);
        } else if sample.is_empty() {
            return Some(self.all_as_log());
        }
        match if line.is_empty() || self.before == Before::Prose { Opening::Other } else { opening(sample) } {
            Opening::Report { lead, is_html } => {
                self.state = State::InValue { lead, is_html, extent: Extent::default() };
                return None;
            }
            Opening::Partial if !is_all => return Some(Sniffed::Undecided),
            Opening::Partial if self.before == Before::Report && sample.len() < LONGEST_OPENING_BYTES => {
                self.taken = self.held.len();
                return Some(Sniffed::Report(Err(Error::ReportCutOff)));
            }
            _ if line.is_empty() || self.before == Before::Report => {}
            _ if starts_with_any(line, &LOG_OPENINGS) => return Some(self.all_as_log()),
            _ if starts_with_any(line, &["```", "~~~"]) => self.before = Before::Fence,
            _ => self.before = Before::Prose,
        }
        if self.before != Before::Report && self.prose_bytes > LONGEST_PROSE_BYTES {
            return Some(self.all_as_log());
        }
        self.state = State::InLine;
        None
    }

    fn rest_of_line(&mut self) -> Sniffed {
        let length = match memchr::memchr(b'\n', self.unread()) {
            Some(at) => {
                self.state = State::LineStart;
                at + 1
            }
            None if self.unread().is_empty() => return Sniffed::Undecided,
            None => self.unread().len(),
        };
        self.prose_bytes = self.prose_bytes.saturating_add(length);
        Sniffed::Text(self.take(length))
    }

    fn in_value(&mut self, last: bool) -> Sniffed {
        let State::InValue { lead, is_html, ref mut extent } = self.state else { return Sniffed::Undecided };
        let text = &self.held[self.taken + lead..];
        if let Err(limit) = extent.advance(text, &self.limits) {
            self.state = State::Refused;
            return Sniffed::Report(Err(limit));
        }
        let (json, rest) = text.split_at(extent.length.min(text.len()));
        let is_followed = rest.len() > LONGEST_OPENING_BYTES || !rest.trim_ascii().is_empty();
        if !(last || (extent.has_ended() && is_followed)) {
            return Sniffed::Undecided;
        }
        let mut report = parse(json);
        // Tests print other things that have a schemaVersion, such as an image's manifest or a badge.
        let is_report = (contains(json, b"\"schemaVersion\"") && (!is_followed || contains(json, b"\"packages\"")))
            || (self.before == Before::Report && !extent.has_ended());
        report.iter_mut().for_each(|report| extent.note_losses(report));
        let length = lead + json.len();
        if is_report {
            self.taken += length;
            (self.state, self.before) = (if is_html { State::InPage } else { State::LineStart }, Before::Report);
            Sniffed::Report(report.map(Box::new))
        } else if self.before == Before::Report {
            self.state = State::InLine;
            Sniffed::Text(self.take(length))
        } else {
            self.all_as_log()
        }
    }

    /// Skips to the end of the page, or to the next report if the page was cut short. `None` if either has come.
    fn in_page(&mut self) -> Option<Sniffed> {
        let next = [HTML_OPENING, b"{\""].concat();
        let end = find(self.unread(), HTML_ENDING).map(|at| at + HTML_ENDING.len());
        let Some(at) = end.into_iter().chain(find(self.unread(), &next)).min() else {
            self.taken = self.taken.max(self.held.len().saturating_sub(next.len()));
            return Some(Sniffed::Undecided);
        };
        (self.taken, self.state) = (self.taken + at, State::LineStart);
        None
    }
}
