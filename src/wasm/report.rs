use super::checkout::JsCheckout;
use super::host::{JsHost, send_json};
use crate::diagnose::checkout;
use crate::format::{self, FormatOptions};
use crate::report::Framework;
use crate::report::query::{Listing, Query};
use crate::report::{Invocation, Report, paths};
use crate::rerun::specs::Focus;
use crate::rerun::{command, patterns};
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

/// A finished report, which stays here so that it can be formatted without becoming objects.
#[wasm_bindgen]
pub struct CoreReport(Report);

impl CoreReport {
    pub fn of(report: Report) -> Self {
        Self(report)
    }

    pub fn get(&self) -> &Report {
        &self.0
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

    pub fn package(&mut self, position: usize, tests: JsValue, host: &JsHost) -> Result<(), JsValue> {
        match (self.0.packages.get_mut(position), from_value(tests)?) {
            (Some(package), Listing::All) => send_json(host, package),
            (Some(package), listing) => send_json(host, &listing.of(package)),
            (None, _) => {}
        }
        Ok(())
    }

    pub fn find(&self, query: JsValue, host: &JsHost) -> Result<(), JsValue> {
        send_json(host, &from_value::<Query>(query)?.run(&self.0));
        Ok(())
    }

    pub fn compare(&mut self, baseline: &CoreReport) {
        crate::compare::baseline::compare(&mut self.0, &baseline.0);
    }

    pub fn causes(&self, host: &JsHost) {
        send_json(host, &format::alike::listed(&self.0));
    }

    #[wasm_bindgen(js_name = useCheckout)]
    pub fn use_checkout(&mut self, modules: JsValue, mut files: &JsCheckout) -> Result<(), JsValue> {
        checkout::improve(&mut self.0, &from_value::<Vec<_>>(modules)?, &mut files);
        Ok(())
    }

    pub fn format(&self, name: JsValue, options: JsValue, mut host: &JsHost) -> Result<(), JsValue> {
        format::write_report(&self.0, from_value(name)?, &from_value::<FormatOptions>(options)?, &mut host);
        Ok(())
    }
}

/// `names` has one name a line.
#[wasm_bindgen(js_name = runPatterns)]
pub fn run_patterns(names: &str, host: &JsHost) {
    send_json(host, &patterns::run_patterns(&names.split_terminator('\n').collect::<Vec<_>>()));
}

/// `spec` is a framework and a focus, both empty for a test of Go's.
#[wasm_bindgen(js_name = rerunCommand)]
pub fn rerun_command(
    package: &str,
    test: &str,
    spec: JsValue,
    race: bool,
    shuffle_seed: &str,
    invocation: JsValue,
    shell: JsValue,
) -> Result<String, JsValue> {
    let invocation: Option<Invocation> = from_value(invocation)?;
    let (framework, pattern) = &from_value::<(String, String)>(spec)?;
    let focus =
        Framework::named(framework).filter(|_| !pattern.is_empty()).map(|framework| Focus { framework, pattern });
    let target = command::Target { package, test, focus, race, shuffle_seed, invocation: invocation.as_ref() };
    Ok(command::command(&target, from_value(shell)?))
}

#[wasm_bindgen(js_name = sourcePaths)]
pub fn source_paths(package: &str, file: &str, modules: JsValue, host: &JsHost) -> Result<(), JsValue> {
    send_json(host, &paths::candidates(package, file, &from_value::<Vec<_>>(modules)?));
    Ok(())
}
