//! The `# package` sections of build output, and which of them kept a package from running.

use super::out::Out;
use crate::event::{Action, Event, RareFields};
use crate::input::{Line, LineStore};
use crate::line::build;
use crate::scan::HashMap;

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
    /// How many sections came before the last verdict.
    judged: usize,
    first_error: Vec<u8>,
}

struct Section {
    import_path: Box<[u8]>,
    /// Lines that came while a test ran, and so count as its output unless a package is blamed on them.
    unsent: Option<LineStore>,
    only_tests: bool,
    has_error: bool,
    /// Whether the compiler rejected a Go file, whatever the verdicts say.
    is_fatal: bool,
    /// Whether the compiler was asked for remarks, which look like errors.
    has_remarks: bool,
    blamed: bool,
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
            is_fatal: false,
            has_remarks: false,
            blamed: false,
        });
    }

    fn add(&mut self, body: &[u8], line: &Line, out: &mut Out) {
        let Some(index) = self.current else { return };
        let section = &mut self.sections[index];
        let diagnostic = build::diagnostic(body);
        section.has_remarks |= diagnostic.as_ref().is_some_and(build::is_remark);
        let diagnostic = diagnostic.filter(build::is_error);
        section.only_tests |= build::is_vet_header(body);
        if let Some(diagnostic) = diagnostic.filter(|_| !section.has_error) {
            section.has_error = true;
            section.only_tests |= diagnostic.file.ends_with(b"_test.go");
            self.last_error = Some(index);
            if section.unsent.is_none() {
                section.is_fatal = diagnostic.file.ends_with(b".go");
                if section.is_fatal && self.first_error.is_empty() {
                    self.first_error = body.to_vec();
                }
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
        if let (false, Some(line)) = (std::mem::replace(&mut section.blamed, true), announce) {
            send(Action::BuildFail, &section.import_path, &line.with_text(b""), out);
        }
        Some(&section.import_path)
    }

    pub fn first_error(&self) -> Option<&[u8]> {
        self.fatal().next().map(|_| &*self.first_error)
    }

    fn fatal(&self) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(|section| section.is_fatal && !section.has_remarks)
    }

    /// Takes a verdict. `printed`: the sections since the last one were the output of a binary that passed.
    pub fn judge(&mut self, printed: bool) {
        self.sections[self.judged..].iter_mut().for_each(|section| section.is_fatal &= !printed);
        self.judged = self.sections.len();
    }

    /// Reports the errors that no verdict refers to. Before Go 1.22, a package without tests gets none for its own.
    pub fn fail_unblamed(&self, line: &Line, out: &mut Out) {
        self.fatal().for_each(|section| send(Action::BuildFail, &section.import_path, line, out));
    }
}

fn send(action: Action, import_path: &[u8], line: &Line, out: &mut Out) {
    let rare = RareFields { import_path, ..RareFields::default() };
    out.loose(line, &Event { action, output: line.text, rare: Some(&rare), ..Event::default() });
}
