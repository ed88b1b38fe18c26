//! Tells stored reports from logs by their first bytes, and finds where each ends.

use super::model::Report;
use super::stored::parse;
use crate::error::Error;
use crate::scan::fields::{contains, starts_with_any};

/// What stands before the report's JSON in the file that `--format html` writes.
const HTML_OPENING: &[u8] =
    b"<!doctype html><meta charset=\"utf-8\"><script type=\"application/json\" id=\"gotestlog-report\">";
const OPENING_KEYS: [&str; 5] = ["\"schemaVersion\"", "\"status\"", "\"counts\"", "\"notes\"", "\"packages\""];
/// A file is a log if it has not shown a report's first key within so many bytes.
const LONGEST_OPENING_BYTES: usize = 256;

/// What the start of a file has turned out to be.
pub enum Sniffed {
    /// Everything so far has been taken in.
    Undecided,
    /// These bytes, and all that follow, are a log.
    Log(Vec<u8>),
    /// A whole report. What follows it is still held; write again to go on.
    Report(Result<Report, Error>),
}

#[derive(Default)]
pub struct Sniffer {
    held: Vec<u8>,
    /// How far `held` has been scanned for the end of its first JSON value; 0 until it is known to start one.
    scanned: usize,
    depth: usize,
    in_string: bool,
    /// The rest of the file is the viewer, not a log.
    in_html: bool,
}

impl Sniffer {
    pub fn write(&mut self, text: &[u8], last: bool) -> Sniffed {
        if self.in_html && self.scanned == 0 {
            return Sniffed::Undecided;
        }
        self.held.extend_from_slice(text);
        if self.scanned == 0 {
            match self.opening(last) {
                Some(true) => self.scanned = self.held.iter().position(|&byte| byte == b'{').map_or(0, |at| at + 1),
                Some(false) => return Sniffed::Log(std::mem::take(&mut self.held)),
                None => return Sniffed::Undecided,
            }
            self.depth = 1;
        }
        let is_whole = self.scan();
        let rest = self.held.get(self.scanned..).unwrap_or_default();
        let is_followed = rest.len() > LONGEST_OPENING_BYTES || !rest.trim_ascii().is_empty();
        if !(last || (is_whole && is_followed)) {
            return Sniffed::Undecided;
        }
        let start = self.held.iter().position(|&byte| byte == b'{').unwrap_or(0);
        let json = &self.held[start..self.scanned.min(self.held.len())];
        let report = parse(json);
        // Tests print other things that have a schemaVersion, such as an image's manifest.
        let is_report = contains(json, b"\"schemaVersion\"") && (!is_followed || contains(json, b"\"packages\""));
        if report.is_err() && !is_report {
            return Sniffed::Log(std::mem::take(&mut self.held));
        }
        let rest = if self.in_html { Vec::new() } else { self.held[self.scanned.min(self.held.len())..].to_vec() };
        *self = Self { held: rest, in_html: self.in_html, ..Self::default() };
        Sniffed::Report(report)
    }

    /// Whether the held bytes open a report; `None` if it is too soon to say.
    fn opening(&mut self, last: bool) -> Option<bool> {
        let sample = &self.held[..self.held.len().min(LONGEST_OPENING_BYTES)];
        let is_all = last || sample.len() == LONGEST_OPENING_BYTES;
        let bom = "\u{feff}".as_bytes();
        let sample = sample.strip_prefix(bom).unwrap_or(sample).trim_ascii_start();
        self.in_html = sample.starts_with(HTML_OPENING);
        let json = sample.strip_prefix(HTML_OPENING).unwrap_or(sample);
        let key = json.strip_prefix(b"{").map(<[u8]>::trim_ascii_start);
        if key.is_some_and(|key| starts_with_any(key, &OPENING_KEYS)) {
            return Some(true);
        }
        self.in_html = false;
        let could_be = json.is_empty()
            || bom.starts_with(sample)
            || HTML_OPENING.starts_with(sample)
            || key.is_some_and(|key| OPENING_KEYS.iter().any(|known| known.as_bytes().starts_with(key)));
        (is_all || !could_be).then_some(false)
    }

    /// Tells whether the value has ended, at `scanned`.
    fn scan(&mut self) -> bool {
        while self.depth > 0
            && let Some(&byte) = self.held.get(self.scanned)
        {
            self.scanned += 1;
            match (byte, self.in_string) {
                (b'"', _) => self.in_string = !self.in_string,
                (b'\\', true) => self.scanned += 1,
                // No JSON string holds a line end, so this is a log line that only began like a report.
                (b'\n', true) => self.depth = 0,
                (b'{' | b'[', false) => self.depth += 1,
                (b'}' | b']', false) => self.depth -= 1,
                _ => {}
            }
        }
        self.depth == 0
    }
}
