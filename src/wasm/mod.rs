//! The boundary to JavaScript: one call a chunk, through buffers that all objects share and reuse.
//!
//! Options come in through serde-wasm-bindgen. Reports cross as JSON, which `JSON.parse` turns into objects
//! faster than they can be built one call at a time.

mod buffers;
mod converter;
mod host;
mod report;
mod session;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

fn from_js<T: serde::de::DeserializeOwned>(value: JsValue) -> Result<T, JsError> {
    serde_wasm_bindgen::from_value(value).map_err(|error| JsError::new(&format!("gotestlog: bad options: {error}")))
}
