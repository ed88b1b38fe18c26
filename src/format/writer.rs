//! Where a format writes, and the options that it follows.

use crate::report::paths::{self, Module};
use crate::rerun::shell::Shell;
use serde::{Deserialize, Serialize};

/// Output is handed on in pieces of about this size, so that a large file is never whole in memory.
const PIECE_BYTES: usize = 256 * 1024;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct FormatOptions {
    pub color: bool,
    /// How many of the slowest tests to list.
    pub slowest: Option<usize>,
    pub show_passed: bool,
    /// The size budget of `junit` and `markdown`; 0 lifts JUnit's.
    pub max_bytes: Option<u64>,
    pub modules: Vec<Module>,
    /// The text of a `-coverprofile` file.
    pub cover_profile: String,
    /// The summary's line for each package has been printed already.
    pub packages_shown: bool,
    /// What rerun commands are quoted for.
    pub shell: Shell,
    /// The name of JUnit's root element.
    pub junit_name: Option<String>,
    pub junit_suite_name: PackageNaming,
    pub junit_class_name: PackageNaming,
    /// Leaves packages without tests out of JUnit.
    pub junit_hide_empty: bool,
}

/// For `example.com/shop/api/cart`: all of that, `api/cart`, or `cart`.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PackageNaming {
    #[default]
    Full,
    Relative,
    Short,
}

/// What a format needs from the world outside the core.
pub trait Host {
    fn write(&mut self, bytes: &[u8]);
    /// Whether the repository has this file; `None` if there is no way to tell.
    fn has_file(&mut self, path: &str) -> Option<bool>;
}

impl Host for Vec<u8> {
    fn write(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }

    fn has_file(&mut self, _: &str) -> Option<bool> {
        None
    }
}

/// Where a format writes.
pub struct Writer<'a> {
    pub bytes: Vec<u8>,
    pub options: &'a FormatOptions,
    host: &'a mut dyn Host,
}

impl<'a> Writer<'a> {
    pub fn new(options: &'a FormatOptions, host: &'a mut dyn Host) -> Self {
        Self { bytes: Vec::new(), options, host }
    }

    pub fn put(&mut self, text: &str) {
        crate::scan::append(&mut self.bytes, text.as_bytes());
    }

    pub fn json(&mut self, value: &(impl Serialize + ?Sized)) {
        crate::json::write(value, &mut |piece| {
            crate::scan::append(&mut self.bytes, piece);
            self.offer();
        });
    }

    /// Hands on what is written, if that is enough to be worth a call.
    pub fn offer(&mut self) {
        if self.bytes.len() >= PIECE_BYTES {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        self.host.write(&self.bytes);
        self.bytes.clear();
    }

    /// The path in the repository of a file that `package` named, unless it would be a guess that does not exist.
    pub fn resolve(&mut self, package: &str, file: &str) -> Option<String> {
        let modules = &self.options.modules;
        let candidates = if file.is_empty() { Vec::new() } else { paths::candidates(package, file, modules) };
        let in_package = paths::in_package(package, file, modules);
        candidates
            .into_iter()
            .find(|path| self.host.has_file(path).unwrap_or_else(|| in_package.as_ref() == Some(path)))
    }
}
