//! Lets the core ask JavaScript for the files of a checkout.

use crate::diagnose::checkout::Checkout;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Neither method may throw. `findFiles` gives one path a line.
    #[wasm_bindgen(typescript_type = "{ readFile(path: string): string | undefined; findFiles(name: string): string }")]
    pub type JsCheckout;

    #[wasm_bindgen(method, js_name = readFile)]
    fn ask_for_text(this: &JsCheckout, path: &str) -> Option<String>;

    #[wasm_bindgen(method, js_name = findFiles)]
    fn ask_for_paths(this: &JsCheckout, name: &str) -> String;
}

impl Checkout for &JsCheckout {
    fn read_file(&mut self, path: &str) -> Option<String> {
        self.ask_for_text(path)
    }

    fn find_files(&mut self, name: &str) -> Vec<String> {
        self.ask_for_paths(name).lines().map(String::from).collect()
    }
}
