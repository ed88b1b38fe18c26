//! The `# package` sections of build output, and which of them kept a package from running.

use super::recorder::Recorder;
use crate::ansi::without_codes;
use crate::go::build;
use crate::input::{Line, LineStore};
use crate::record::LooseRecord;
use crate::scan::HashMap;

#[derive(Default)]
pub struct BuildSections {
    /// A header that counts only if a build tool's line follows it.
    pub header: LineStore,
    /// The section being read.
    current: Option<usize>,
    sections: Vec<Section>,
    /// The last section that was built for each package's tests.
    by_package: HashMap<Box<[u8]>, usize>,
    /// The last section with an error that could break other packages.
    last_shared_error: Option<usize>,
    last_error: Option<usize>,
    /// How many sections have been settled.
    settled: usize,
    first_error: Vec<u8>,
}

struct Section {
    import_path: Box<[u8]>,
    /// Lines that came while a test ran, and so count as its output unless a package is blamed on them.
    unsent: Option<LineStore>,
    only_tests: bool,
    error: Option<Severity>,
    /// Whether the compiler was asked for remarks, which look like errors.
    has_remarks: bool,
    blamed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Severity {
    /// A test may have printed it, or it is not about a Go file.
    Unsure,
    /// The compiler rejected a Go file, whatever the package lines say.
    Fatal,
}

impl BuildSections {
    /// Whether the next line might belong to a section.
    pub fn is_reading(&self) -> bool {
        self.current.is_some() || !self.header.is_empty()
    }

    /// Takes the line after a header or in a section, and tells whether it is the section's.
    pub fn line(&mut self, body: &[u8], line: &Line, test_running: bool, out: &mut Recorder) -> bool {
        let header = std::mem::take(&mut self.header);
        let mut scratch = Vec::new();
        if let Some(first) = header.get(0) {
            let import_path = build::header(without_codes(first.body(), &mut scratch)).unwrap_or_default();
            let is_surely_build =
                !test_running && (import_path.ends_with(b".test]") || import_path.ends_with(b".test"));
            if !is_surely_build && !build::is_tool_output(body) {
                self.header = header;
                return false;
            }
            self.open(import_path, test_running);
            self.add(first.body(), &first, out);
        } else if !build::is_tool_output(body) || body.starts_with(b"go: downloading") {
            self.current = None;
            return false;
        }
        self.add(body, line, out);
        true
    }

    pub fn end_section(&mut self) {
        self.current = None;
    }

    fn open(&mut self, import_path: &[u8], test_running: bool) {
        let index = self.sections.len();
        let package = build::tested_package(import_path);
        self.current = Some(index);
        self.by_package.insert(package.into(), index);
        self.sections.push(Section {
            import_path: import_path.into(),
            unsent: test_running.then(LineStore::default),
            only_tests: package != import_path,
            error: None,
            has_remarks: false,
            blamed: false,
        });
    }

    fn add(&mut self, body: &[u8], line: &Line, out: &mut Recorder) {
        let Some(index) = self.current else { return };
        let section = &mut self.sections[index];
        let diagnostic = build::diagnostic(body);
        section.has_remarks |= diagnostic.as_ref().is_some_and(build::is_remark);
        let diagnostic = diagnostic.filter(build::is_error);
        section.only_tests |= build::is_vet_header(body);
        if let Some(diagnostic) = diagnostic.filter(|_| section.error.is_none()) {
            let is_fatal = section.unsent.is_none() && diagnostic.file.ends_with(b".go");
            section.error = Some(if is_fatal { Severity::Fatal } else { Severity::Unsure });
            section.only_tests |= diagnostic.file.ends_with(b"_test.go");
            self.last_error = Some(index);
            if section.unsent.is_none() {
                if is_fatal && self.first_error.is_empty() {
                    self.first_error = body.to_vec();
                }
                self.last_shared_error = if section.only_tests { self.last_shared_error } else { Some(index) };
            }
        }
        match &mut section.unsent {
            Some(unsent) => unsent.push(line),
            None => send_output(&section.import_path, line, out),
        }
    }

    /// The import path of the build that most likely broke `package`: its own, or else a dependency's.
    /// With `announce`, that build is also reported as failed.
    pub fn blame(&mut self, package: &[u8], announce: Option<&Line>, out: &mut Recorder) -> Option<&[u8]> {
        let own = self.by_package.get(package).copied();
        let with_error = own.filter(|&index| self.sections[index].error.is_some());
        let any = self.sections.len().checked_sub(1);
        let section = &mut self.sections[with_error.or(own).or(self.last_shared_error).or(self.last_error).or(any)?];
        // Another package's tests cannot have broken this one.
        if own.is_none() && section.only_tests {
            return None;
        }
        for line in section.unsent.take().iter().flat_map(LineStore::iter) {
            send_output(&section.import_path, &line, out);
        }
        if let (false, Some(line)) = (std::mem::replace(&mut section.blamed, true), announce) {
            out.loose(line, &LooseRecord::BuildFailed { import_path: &section.import_path });
        }
        Some(&section.import_path)
    }

    pub fn first_error(&self) -> Option<&[u8]> {
        self.fatal().next().map(|_| &*self.first_error)
    }

    fn fatal(&self) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(|section| section.error == Some(Severity::Fatal) && !section.has_remarks)
    }

    /// Ends a package or a step. `harmless`: the sections in it were printed by a binary that passed, or by a linter.
    pub fn settle(&mut self, harmless: bool) {
        for section in self.sections[self.settled..].iter_mut().filter(|_| harmless) {
            section.error = section.error.map(|_| Severity::Unsure);
        }
        self.settled = self.sections.len();
    }

    /// Reports the errors that no verdict refers to. Before Go 1.22, a package without tests gets none for its own.
    pub fn fail_unblamed(&self, line: &Line, out: &mut Recorder) {
        self.fatal()
            .for_each(|section| out.loose(line, &LooseRecord::BuildFailed { import_path: &section.import_path }));
    }
}

fn send_output(import_path: &[u8], line: &Line, out: &mut Recorder) {
    out.loose(line, &LooseRecord::BuildOutput { import_path, text: line.text });
}
