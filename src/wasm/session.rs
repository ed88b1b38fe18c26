use super::buffers::with_buffers;
use super::host::{JsHost, send, send_json};
use super::report::{CoreReport, listing};
use crate::format::stream::{Stream, StreamFormat};
use crate::format::{FormatOptions, summary};
use crate::report::Builder;
use crate::session::Session;
use wasm_bindgen::prelude::*;

const MOST_RUNNING_SHOWN: usize = 6;

#[wasm_bindgen]
pub struct CoreSession(Session);

#[wasm_bindgen]
impl CoreSession {
    /// `report` is `none`, `verdict` or `full`; `streams` lists stream formats, with spaces between.
    #[wasm_bindgen(constructor)]
    pub fn new(options: JsValue, report: &str, streams: &str) -> Result<CoreSession, JsValue> {
        let options = serde_wasm_bindgen::from_value(options)?;
        let streams = streams.split(' ').filter_map(StreamFormat::named).map(Stream::new).collect();
        let mut session = Self(Session::new(options, report != "none", streams));
        if let Some(builder) = session.builder() {
            builder.verdict_only = report == "verdict";
        }
        Ok(session)
    }

    /// Reads the first `length` bytes of the input buffer.
    pub fn write(&mut self, length: usize) {
        with_buffers(|buffers| self.0.write(&buffers.input[..length]));
    }

    #[wasm_bindgen(js_name = nextFile)]
    pub fn next_file(&mut self, name: &str) {
        self.0.next_file(name);
    }

    #[wasm_bindgen(js_name = cutShort)]
    pub fn cut_short(&mut self, reason: &str) {
        self.0.cut_short(reason);
    }

    /// Why the last file could not be read, once.
    #[wasm_bindgen(js_name = takeRefusal)]
    pub fn take_refusal(&mut self, in_archive: bool) -> Option<String> {
        self.0.take_refusal(in_archive)
    }

    /// The limit that the report has passed.
    pub fn complaint(&mut self) -> Option<String> {
        self.builder()?.complaint()
    }

    #[wasm_bindgen(js_name = endFile)]
    pub fn end_file(&mut self) {
        self.0.end_file();
    }

    #[wasm_bindgen(js_name = endShard)]
    pub fn end_shard(&mut self, name: &str) {
        self.builder().into_iter().for_each(|builder| builder.end_shard(name));
    }

    #[wasm_bindgen(js_name = expectReruns)]
    pub fn expect_reruns(&mut self) {
        self.0.reader().expect_reruns();
    }

    #[wasm_bindgen(js_name = expectInterruption)]
    pub fn expect_interruption(&mut self) {
        self.0.reader().expect_interruption();
    }

    /// Ends the output of a go command that exited as `failure` describes, or with 0 if that is absent.
    #[wasm_bindgen(js_name = endCommand)]
    pub fn end_command(&mut self, failure: Option<String>, interrupted: bool) {
        self.0.end_command(failure.as_deref(), interrupted);
    }

    /// Writes one step of the events that wait, and tells whether more do.
    pub fn pump(&mut self) -> bool {
        self.0.sinks().namer.as_mut().is_some_and(|namer| namer.pump())
    }

    #[wasm_bindgen(js_name = endStreams)]
    pub fn end_streams(&mut self, cover_profile: &str) {
        self.streams().iter_mut().for_each(|stream| stream.end(cover_profile));
    }

    /// Moves what a stream has written to the output buffer.
    pub fn expose(&mut self, stream: usize) {
        if let Some(stream) = self.streams().get_mut(stream) {
            with_buffers(|buffers| buffers.expose(&mut stream.batch));
        }
    }

    pub fn notes(&mut self, host: &JsHost) {
        send_json(host, &self.0.sinks().notes);
    }

    pub fn changes(&mut self, tests: &str, host: &JsHost) {
        send_json(host, &self.builder().map(|builder| builder.changes(listing(tests))).unwrap_or_default());
    }

    /// Sends the summary's line for each package that has ended since the last call.
    #[wasm_bindgen(js_name = packageLines)]
    pub fn package_lines(&mut self, color: bool, host: &JsHost) {
        let ended = self.builder().map(Builder::take_ended_runs).unwrap_or_default();
        if !ended.is_empty() {
            let options = FormatOptions { color, ..FormatOptions::default() };
            send(host, &options, &mut |out| ended.iter().for_each(|package| summary::package_line(package, out)));
        }
    }

    #[wasm_bindgen(js_name = progressLine)]
    pub fn progress_line(&mut self) -> String {
        self.builder().map(|builder| summary::progress_line(&builder.progress(MOST_RUNNING_SHOWN))).unwrap_or_default()
    }

    #[wasm_bindgen(js_name = rerunPlan)]
    pub fn rerun_plan(&mut self, host: &JsHost) {
        send_json(host, &self.builder().map(Builder::rerun_plan).unwrap_or_default());
    }

    pub fn snapshot(&mut self) -> CoreReport {
        CoreReport::of(self.builder().cloned().map(Builder::finish).unwrap_or_default())
    }

    pub fn finish(&mut self) -> CoreReport {
        CoreReport::of(self.0.take_report().unwrap_or_default())
    }
}

impl CoreSession {
    #[inline(never)]
    fn builder(&mut self) -> Option<&mut Builder> {
        self.0.sinks().builder.as_mut()
    }

    fn streams(&mut self) -> &mut [Stream] {
        self.0.sinks().namer.as_mut().map_or(&mut [], |namer| &mut namer.streams)
    }
}
