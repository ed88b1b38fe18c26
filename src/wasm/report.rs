use super::from_json;
use super::host::{JsHost, send_json};
use crate::format::{self, FormatOptions};
use crate::report::live::Listing;
use crate::report::query::Query;
use crate::report::{Report, paths, rerun};
use wasm_bindgen::prelude::*;

/// A finished report, which stays here so that it can be formatted without becoming objects.
#[wasm_bindgen]
pub struct CoreReport(Report);

pub fn listing(name: &str) -> Listing {
    match name {
        "failed" => Listing::Failed,
        "none" => Listing::None,
        _ => Listing::All,
    }
}

fn format_options(json: &str) -> Result<FormatOptions, JsError> {
    let mut options = FormatOptions::default();
    from_json(json, &mut options).map(|()| options)
}

impl CoreReport {
    pub fn of(report: Report) -> Self {
        Self(report)
    }
}

#[wasm_bindgen]
impl CoreReport {
    /// Sends the report without its packages.
    pub fn head(&mut self, host: &JsHost) {
        let packages = std::mem::take(&mut self.0.packages);
        send_json(host, &self.0);
        self.0.packages = packages;
    }

    #[wasm_bindgen(js_name = packageCount)]
    pub fn package_count(&self) -> usize {
        self.0.packages.len()
    }

    pub fn package(&mut self, position: usize, tests: &str, host: &JsHost) {
        match (self.0.packages.get_mut(position), listing(tests)) {
            (Some(package), Listing::All) => send_json(host, &*package),
            (Some(package), listing) => send_json(host, &package.listing(listing)),
            (None, _) => {}
        }
    }

    pub fn find(&self, json: &str, host: &JsHost) -> Result<(), JsError> {
        let mut query = Query::default();
        from_json(json, &mut query)?;
        send_json(host, &query.run(&self.0));
        Ok(())
    }

    pub fn format(&self, name: &str, options: &str, mut host: &JsHost) -> Result<(), JsError> {
        format::write_report(&self.0, name, &format_options(options)?, &mut host);
        Ok(())
    }
}

/// `names` has one name a line.
#[wasm_bindgen(js_name = runPatterns)]
pub fn run_patterns(names: &str, host: &JsHost) {
    send_json(host, &rerun::run_patterns(&names.split_terminator('\n').collect::<Vec<_>>()));
}

#[wasm_bindgen(js_name = rerunCommand)]
pub fn rerun_command(package: &str, test: &str, race: bool) -> String {
    rerun::command(package, test, race)
}

#[wasm_bindgen(js_name = sourcePaths)]
pub fn source_paths(package: &str, file: &str, options: &str, host: &JsHost) -> Result<(), JsError> {
    send_json(host, &paths::candidates(package, file, &format_options(options)?.modules));
    Ok(())
}
