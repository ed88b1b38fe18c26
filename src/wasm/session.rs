use super::buffers::with_buffers;
use super::host::{JsHost, send, send_json};
use super::report::CoreReport;
use super::viewer::CoreLogFiles;
use crate::builder::Builder;
use crate::builder::notices::Level;
use crate::error::Error;
use crate::format::FormatOptions;
use crate::format::events::Stream;
use crate::format::summary::live;
use crate::report::{Invocation, Notice};
use crate::session::Session;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

const MOST_RUNNING_SHOWN: usize = 6;

/// JavaScript gets an `Error` whose name tells its kind.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        thrown.set_name(match error {
            Error::NotText(_) => "NotText",
            _ if error.is_limit() => "Limit",
            _ => "BadReport",
        });
        thrown.into()
    }
}

#[wasm_bindgen]
pub struct CoreSession(Session);

#[wasm_bindgen]
impl CoreSession {
    /// `report` is `verdict`, `full` or absent; `streams` lists event formats.
    #[wasm_bindgen(constructor)]
    pub fn new(options: JsValue, report: JsValue, streams: JsValue) -> Result<CoreSession, JsValue> {
        Ok(Self(Session::new(from_value(options)?, from_value(report)?, &from_value::<Vec<_>>(streams)?)))
    }

    /// Reads the first `length` bytes of the input buffer.
    pub fn write(&mut self, length: usize) -> Result<(), Error> {
        with_buffers(|buffers| self.0.write(&buffers.input[..length]))
    }

    #[wasm_bindgen(js_name = endFile)]
    pub fn end_file(&mut self) -> Result<(), Error> {
        self.0.end_file()
    }

    #[wasm_bindgen(js_name = nameFile)]
    pub fn name_file(&mut self, name: &str) {
        self.0.name_file(name);
    }

    #[wasm_bindgen(js_name = cutShort)]
    pub fn cut_short(&mut self, reason: &str) {
        self.0.cut_short(reason);
    }

    #[wasm_bindgen(js_name = endInput)]
    pub fn end_input(&mut self, name: &str) {
        self.builder().into_iter().for_each(|builder| builder.end_input(name));
    }

    #[wasm_bindgen(js_name = endPackedInput)]
    pub fn end_packed_input(&mut self) {
        self.builder().into_iter().for_each(Builder::end_packed_input);
    }

    #[wasm_bindgen(js_name = expectReruns)]
    pub fn expect_reruns(&mut self) {
        self.0.reader.expect_reruns();
    }

    #[wasm_bindgen(js_name = expectInterruption)]
    pub fn expect_interruption(&mut self) {
        self.0.reader.expect_interruption();
    }

    /// Ends the output of a go command that exited as `failure` describes, or with 0 if that is absent.
    #[wasm_bindgen(js_name = endCommand)]
    pub fn end_command(&mut self, failure: Option<String>, interrupted: bool) {
        self.0.end_command(failure.as_deref(), interrupted);
    }

    /// Writes one step of the events that wait, and tells whether more do.
    pub fn pump(&mut self) -> bool {
        self.0.outputs.events.as_mut().is_some_and(|queue| queue.pump())
    }

    #[wasm_bindgen(js_name = endStreams)]
    pub fn end_streams(&mut self, cover_profile: &str) {
        self.0.end_streams(cover_profile);
    }

    /// Moves what a stream has written to the output buffer.
    pub fn expose(&mut self, stream: usize) {
        if let Some(stream) = self.streams().get_mut(stream) {
            with_buffers(|buffers| buffers.expose(&mut stream.batch));
        }
    }

    pub fn notes(&mut self, host: &JsHost) {
        send_json(host, &self.0.reader.notes());
    }

    pub fn changes(&mut self, tests: JsValue, host: &JsHost) -> Result<(), JsValue> {
        send_json(host, &self.0.changes(from_value(tests)?));
        Ok(())
    }

    pub fn note(&mut self, note: String) {
        self.0.reader.note(note);
    }

    /// Says how go was called, for the report's packages from now on.
    #[wasm_bindgen(js_name = setInvocation)]
    pub fn set_invocation(&mut self, invocation: JsValue) -> Result<(), JsValue> {
        let invocation: Option<Invocation> = from_value(invocation)?;
        self.builder().into_iter().for_each(|builder| builder.invocation = invocation.clone().map(Box::new));
        Ok(())
    }

    /// Chooses what `noticeLines` tells of: `packages`, `failures` or `tests`.
    #[wasm_bindgen(js_name = setNoticeLevel)]
    pub fn set_notice_level(&mut self, level: JsValue) -> Result<(), JsValue> {
        let level = from_value(level)?;
        self.builder().into_iter().for_each(|builder| builder.notices.level = level);
        Ok(())
    }

    /// Sends a line for each test and package that has ended since the last call.
    #[wasm_bindgen(js_name = noticeLines)]
    pub fn notice_lines(&mut self, color: bool, host: &JsHost) {
        if let Some(notices) = self.builder().map(|builder| &mut builder.notices) {
            send_notices(&notices.take(), notices.level >= Level::Failures, color, host);
        }
    }

    /// Tells the time, and sends a line for each test that has run for long. Both numbers are seconds.
    #[wasm_bindgen(js_name = slowLines)]
    pub fn slow_lines(&mut self, now: f64, slow_after: f64, color: bool, host: &JsHost) {
        send_notices(&self.0.slow_notices(now, slow_after), false, color, host);
    }

    /// The failures that the notices have told of, those of reruns apart.
    #[wasm_bindgen(js_name = noticedFailures)]
    pub fn noticed_failures(&mut self) -> usize {
        self.builder().map_or(0, |builder| builder.notices.failures)
    }

    #[wasm_bindgen(js_name = progressLine)]
    pub fn progress_line(&mut self) -> String {
        live::progress_line(&self.0.progress(MOST_RUNNING_SHOWN))
    }

    #[wasm_bindgen(js_name = failedTests)]
    pub fn failed_tests(&mut self) -> u32 {
        self.builder().map_or(0, Builder::failed_tests)
    }

    #[wasm_bindgen(js_name = rerunPlan)]
    pub fn rerun_plan(&mut self, round: JsValue, host: &JsHost) -> Result<(), JsValue> {
        let round = from_value(round)?;
        send_json(host, &self.builder().map(|builder| builder.rerun_plan(&round)).unwrap_or_default());
        Ok(())
    }

    #[wasm_bindgen(js_name = takeLogFiles)]
    pub fn take_log_files(&mut self) -> CoreLogFiles {
        CoreLogFiles(std::mem::take(&mut self.0.log_files))
    }

    pub fn snapshot(&mut self) -> CoreReport {
        CoreReport::of(self.0.snapshot())
    }

    pub fn finish(&mut self) -> CoreReport {
        CoreReport::of(self.0.take_report())
    }
}

impl CoreSession {
    pub(super) fn builder(&mut self) -> Option<&mut Builder> {
        self.0.outputs.builder.as_mut()
    }

    fn streams(&mut self) -> &mut [Stream] {
        self.0.outputs.events.as_mut().map_or(&mut [], |queue| &mut queue.streams)
    }
}

fn send_notices(notices: &[Notice], tells_causes: bool, color: bool, host: &JsHost) {
    if !notices.is_empty() {
        let options = FormatOptions { color, ..FormatOptions::default() };
        send(host, &options, &mut |out| notices.iter().for_each(|notice| live::notice(notice, tells_causes, out)));
    }
}
