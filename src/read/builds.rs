//! The `# package` sections of build output, and which of them kept a package from running.

use super::out::Out;
use crate::event::{Action, Event, RareFields};
use crate::input::{Line, LineStore};
use crate::line::build;
use hashbrown::HashMap;

#[derive(Default)]
pub struct Builds {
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
    /// Whether an error has come since the last verdict.
    pub error_awaits_verdict: bool,
}

struct Section {
    import_path: Box<[u8]>,
    /// Lines that came while a test ran, and so count as its output unless a package is blamed on them.
    unsent: Option<LineStore>,
    only_tests: bool,
    has_error: bool,
    failure_sent: bool,
}

impl Builds {
    /// Whether the next line might belong to a section.
    #[inline]
    pub fn is_reading(&self) -> bool {
        self.current.is_some() || !self.header.is_empty()
    }

    /// Takes the line after a header or in a section, and tells whether it is the section's.
    pub fn line(&mut self, body: &[u8], line: &Line, test_running: bool, out: &mut Out) -> bool {
        let header = std::mem::take(&mut self.header);
        let mut scratch = Vec::new();
        if let Some(first) = header.get(0) {
            let import_path =
                build::header(crate::line::text::without_colour(first.body(), &mut scratch)).unwrap_or_default();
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
            has_error: false,
            failure_sent: false,
        });
    }

    fn add(&mut self, body: &[u8], line: &Line, out: &mut Out) {
        let Some(index) = self.current else { return };
        let section = &mut self.sections[index];
        let diagnostic = build::diagnostic(body).filter(build::is_error);
        section.only_tests |= build::is_vet_header(body);
        if let Some(diagnostic) = diagnostic.filter(|_| !section.has_error) {
            section.has_error = true;
            section.only_tests |= diagnostic.file.ends_with(b"_test.go");
            self.last_error = Some(index);
            if section.unsent.is_none() {
                self.error_awaits_verdict |= diagnostic.file.ends_with(b".go");
                self.last_shared_error = if section.only_tests { self.last_shared_error } else { Some(index) };
            }
        }
        match &mut section.unsent {
            Some(unsent) => unsent.push(line),
            None => send(Action::BuildOutput, &section.import_path, line, out),
        }
    }

    /// The import path of the build that most likely broke `package`: its own, or else a dependency's.
    /// With `announce`, that build is also reported as failed.
    pub fn blame(&mut self, package: &[u8], announce: Option<&Line>, out: &mut Out) -> Option<&[u8]> {
        let own = self.by_package.get(package).copied();
        let with_error = own.filter(|&index| self.sections[index].has_error);
        let any = self.sections.len().checked_sub(1);
        let section = &mut self.sections[with_error.or(own).or(self.last_shared_error).or(self.last_error).or(any)?];
        // Another package's tests cannot have broken this one.
        if own.is_none() && section.only_tests {
            return None;
        }
        for line in section.unsent.take().iter().flat_map(LineStore::iter) {
            send(Action::BuildOutput, &section.import_path, &line, out);
        }
        if let Some(line) = announce.filter(|_| !std::mem::replace(&mut section.failure_sent, true)) {
            send(Action::BuildFail, &section.import_path, &line.with_text(b""), out);
        }
        self.error_awaits_verdict = false;
        Some(&section.import_path)
    }
}

fn send(action: Action, import_path: &[u8], line: &Line, out: &mut Out) {
    let rare = RareFields { import_path, ..RareFields::default() };
    out.loose(line, &Event { action, output: line.text, rare: Some(&rare), ..Event::default() });
}
