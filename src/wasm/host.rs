//! Lets a format hand its output to JavaScript piece by piece, and ask about files.

use crate::format::{FormatOptions, Host, Writer};
use js_sys::Uint8Array;
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Neither method may throw, since that would skip Rust's clean-up.
    #[wasm_bindgen(typescript_type = "{ write(bytes: Uint8Array): void; hasFile(path: string): boolean | undefined }")]
    pub type JsHost;

    #[wasm_bindgen(method, js_name = write)]
    fn write_view(this: &JsHost, bytes: Uint8Array);

    #[wasm_bindgen(method, js_name = hasFile)]
    fn ask_for_file(this: &JsHost, path: &str) -> Option<bool>;
}

impl Host for &JsHost {
    fn write(&mut self, bytes: &[u8]) {
        // SAFETY: the host is done with the view before anything is allocated here.
        self.write_view(unsafe { Uint8Array::view(bytes) });
    }

    fn has_file(&mut self, path: &str) -> Option<bool> {
        self.ask_for_file(path)
    }
}

pub fn send(mut host: &JsHost, options: &FormatOptions, write: &mut dyn FnMut(&mut Writer)) {
    let mut writer = Writer::new(options, &mut host);
    write(&mut writer);
    writer.flush();
}

pub fn send_json(host: &JsHost, value: &impl Serialize) {
    send(host, &FormatOptions::default(), &mut |writer| writer.json(value));
}
