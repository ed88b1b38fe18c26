//! Shards. Lists of packages come in with one name a line.

use super::host::{JsHost, send_json};
use super::report::CoreReport;
use super::session::CoreSession;
use crate::builder::Builder;
use crate::compare::split::{Suite, split};
use crate::report::Shard;
use wasm_bindgen::prelude::*;

fn names(lines: &str) -> Vec<String> {
    lines.split_terminator('\n').map(String::from).collect()
}

#[wasm_bindgen]
impl CoreReport {
    /// Splits a suite by the times in this report.
    pub fn split(
        &self,
        packages: &str,
        without_tests: &str,
        count: usize,
        whole: bool,
        selection: String,
        host: &JsHost,
    ) {
        let suite =
            Suite { packages: names(packages), without_tests: names(without_tests), whole_packages: whole, selection };
        send_json(host, &split(&suite, count, self.get()));
    }
}

#[wasm_bindgen]
impl CoreSession {
    #[wasm_bindgen(js_name = runShard)]
    pub fn run_shard(&mut self, index: u32, count: u32, split: String, partial: &str, is_idle: bool) {
        if let Some(builder) = self.builder() {
            builder.run_shard(Shard { index, count, split }, names(partial), is_idle);
        }
    }

    #[wasm_bindgen(js_name = expectAllShards)]
    pub fn expect_all_shards(&mut self) {
        self.builder().into_iter().for_each(Builder::expect_all_shards);
    }
}
