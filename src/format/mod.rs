//! Events or a report to bytes, one file a format.

mod cases;
mod causes;
mod ctrf;
mod event_store;
mod explain;
mod github;
mod json_seq;
mod junit;
mod markdown;
pub mod namer;
pub mod packed;
mod safe;
pub mod stream;
pub mod summary;
mod text;
mod words;

use crate::event::{Event, EventSink};
use crate::json::{Output, ToJson, record};
use crate::report::paths::{self, Module};
use crate::report::{Pairs, Report, benchmarks, replay};
use stream::{Stream, StreamFormat};

/// Output is handed on in pieces of about this size, so that a large file is never whole in memory.
const PIECE_BYTES: usize = 256 * 1024;

#[derive(Clone, Debug, Default)]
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
}

record!(read FormatOptions {
    color: "color",
    slowest: "slowest",
    show_passed: "showPassed",
    max_bytes: "maxBytes",
    modules: "modules",
    cover_profile: "coverProfile",
    packages_shown: "packagesShown",
});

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

    #[inline(never)]
    fn put(&mut self, text: &str) {
        crate::scan::append(&mut self.bytes, text.as_bytes());
    }

    /// Hands on what is written, if that is enough to be worth a call.
    #[inline]
    fn offer(&mut self) {
        if self.bytes.len() >= PIECE_BYTES {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        self.host.write(&self.bytes);
        self.bytes.clear();
    }

    /// The path in the repository of a file that `package` named, unless it would be a guess that does not exist.
    fn resolve(&mut self, package: &str, file: &str) -> Option<String> {
        let modules = &self.options.modules;
        let candidates = if file.is_empty() { Vec::new() } else { paths::candidates(package, file, modules) };
        let in_package = paths::in_package(package, file, modules);
        candidates
            .into_iter()
            .find(|path| self.host.has_file(path).unwrap_or_else(|| in_package.as_ref() == Some(path)))
    }
}

impl Output for Writer<'_> {
    fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    fn offer(&mut self) {
        Writer::offer(self);
    }
}

/// Writes `report` in the format called `name`, and tells whether there is one.
pub fn write_report(report: &Report, name: &str, options: &FormatOptions, host: &mut dyn Host) -> bool {
    let out = &mut Writer::new(options, host);
    match name {
        "summary" => summary::write(report, out),
        "junit" => junit::write(report, out),
        "github" => github::write(report, out),
        "markdown" => markdown::write(report, out),
        "ctrf" => ctrf::write(report, out),
        "json" => {
            report.write(out);
            out.put("\n");
        }
        "bench" => {
            let mut config = Pairs::default();
            for package in &report.packages {
                benchmarks::write(package, &mut config, &mut out.bytes);
                out.offer();
            }
        }
        _ => {
            let Some(format) = StreamFormat::named(name) else { return false };
            let mut stream = Stream::new(format);
            replay::replay(report, &mut |event: &Event| {
                stream.event(event);
                out.bytes.append(&mut stream.batch.text);
                out.offer();
            });
            stream.end(&options.cover_profile);
            out.bytes.append(&mut stream.batch.text);
        }
    }
    out.flush();
    true
}
