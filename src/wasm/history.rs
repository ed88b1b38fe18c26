use super::host::JsHost;
use super::report::CoreReport;
use crate::compare::history::HistoryBuilder;
use crate::format::FormatOptions;
use crate::format::history::write_history;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
#[derive(Default)]
pub struct CoreHistory(HistoryBuilder);

#[wasm_bindgen]
impl CoreHistory {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, name: &str, report: &CoreReport) -> bool {
        self.0.add(name, report.get())
    }

    pub fn skip(&mut self, name: &str, reason: &str) {
        self.0.skip(name, reason);
    }

    #[wasm_bindgen(js_name = hasFlakyTests)]
    pub fn has_flaky_tests(&self) -> bool {
        let history = self.0.history();
        history.tests.iter().chain(&history.packages).any(|test| test.flaky)
    }

    pub fn format(&self, name: JsValue, options: JsValue, mut host: &JsHost) -> Result<(), JsValue> {
        write_history(&self.0.history(), from_value(name)?, &from_value::<FormatOptions>(options)?, &mut host);
        Ok(())
    }
}
