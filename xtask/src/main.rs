//! `xtask INPUT.wasm OUT_DIR` runs wasm-bindgen as a library, so that `Cargo.lock` keeps it at the
//! version the wasm was built with and nothing has to be downloaded.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [input, out_dir] = args.as_slice() else {
        return Err("usage: xtask INPUT.wasm OUT_DIR".into());
    };
    Bindgen::new()
        .input_path(input)
        .out_name("core")
        .web(true)?
        .omit_default_module_path(true)
        .typescript(true)
        .generate(out_dir)?;
    Ok(())
}
