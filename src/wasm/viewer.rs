//! What only the viewer asks of the core. js/viewer-support.ts is the other side.

use super::host::{JsHost, send_json};
use crate::diagnose::diff;
use crate::input::LogFile;
use crate::input::decode::Decoder;
use crate::scan::{self, fields::without_line_end};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FileFacts<'a> {
    name: &'a str,
    is_utf16: bool,
    has_prefixes: bool,
    has_sources: bool,
}

#[derive(Serialize)]
struct UnwrappedLine {
    prefix: String,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<f64>,
    source: String,
}

/// The logs of a session. Its methods know a file by its place in `list`.
#[wasm_bindgen]
pub struct CoreLogFiles(pub(super) Vec<LogFile>);

#[wasm_bindgen]
impl CoreLogFiles {
    pub fn list(&self, host: &JsHost) {
        let facts = self.0.iter().map(|file| FileFacts {
            name: &file.name,
            is_utf16: file.is_utf16,
            has_prefixes: file.has_prefixes(),
            has_sources: file.has_several_sources(),
        });
        send_json(host, &facts.collect::<Vec<_>>());
    }

    #[wasm_bindgen(js_name = takeApart)]
    pub fn take_apart(&self, file: usize, first: u32, lines: &str, host: &JsHost) {
        let lines = self.0[file].take_apart(first, lines.as_bytes()).map(|parts| UnwrappedLine {
            prefix: scan::text(&parts.prefix),
            text: scan::text(without_line_end(&parts.text)),
            time: parts.time,
            source: scan::text(parts.source),
        });
        send_json(host, &lines.collect::<Vec<_>>());
    }

    #[wasm_bindgen(js_name = withoutPrefixes)]
    pub fn without_prefixes(&self, file: usize, first: u32, lines: &str) -> String {
        let mut text = Vec::new();
        self.0[file].take_apart(first, lines.as_bytes()).for_each(|parts| text.extend_from_slice(&parts.text));
        scan::text(&text)
    }
}

/// Turns one file into the UTF-8 that the core reads.
#[wasm_bindgen]
#[derive(Default)]
pub struct CoreDecoder(Decoder);

#[wasm_bindgen]
impl CoreDecoder {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn decode(&mut self, chunk: &[u8], last: bool) -> Vec<u8> {
        self.0.decode(chunk, last).to_vec()
    }
}

#[wasm_bindgen(js_name = diffSigns)]
pub fn diff_signs(text: &str) -> String {
    diff::signs(text)
}
