use super::buffers::with_buffers;
use crate::convert::Converter;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct CoreConverter {
    converter: Converter,
    as_ndjson: bool,
}

#[wasm_bindgen]
impl CoreConverter {
    #[wasm_bindgen(constructor)]
    pub fn new(package: &str, as_ndjson: bool) -> Self {
        Self { converter: Converter::new(package), as_ndjson }
    }

    #[wasm_bindgen(js_name = setTime)]
    pub fn set_time(&mut self, time: &str) {
        self.converter.set_time(time);
    }

    /// Converts the first `length` bytes of the input buffer.
    pub fn write(&mut self, length: usize) {
        with_buffers(|buffers| self.converter.write(&buffers.input[..length], buffers.events.reset(self.as_ndjson)));
    }

    pub fn end(&mut self, succeeded: Option<bool>, elapsed: Option<f64>) {
        with_buffers(|buffers| self.converter.end(succeeded, elapsed, buffers.events.reset(self.as_ndjson)));
    }
}
