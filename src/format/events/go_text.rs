//! `text`: the log as plain `go test` text, with each package in one piece.

use super::from_report::package_line;
use crate::go::event::{Action, Event};
use crate::go::marker::{Marker, MarkerKind};
use crate::go::package_line::{PackageLine, binary_result};
use crate::go::{mark, name};
use crate::report::Package;
use crate::scan::assign;
use crate::scan::fields::without_line_end;
use crate::scan::{HashMap, text};

/// Go's text has no word for a gap, and without one it would read as a pass.
const GAP_ENDING: &[u8] = b"FAIL\n";

#[derive(Default)]
pub struct GoText {
    /// The packages that have begun and not been written out, oldest first. Only the first is written as it comes.
    sections: std::collections::VecDeque<Section>,
    written: usize,
    /// The open packages' numbers, counted from the first ever.
    open: HashMap<Box<[u8]>, usize>,
}

#[derive(Default)]
struct Section {
    text: Vec<u8>,
    ended: bool,
    has_package_line: bool,
    /// It has had a package's name, a test or a binary's result. Otherwise it stands for a gap.
    is_run: bool,
    /// Whose output a reader of the text would take the next line for.
    owner: Vec<u8>,
    /// The last test with an unindented result, beneath which indentation tells the owner.
    reported: Vec<u8>,
    verbose: bool,
    mid_line: bool,
}

impl GoText {
    pub fn event(&mut self, event: &Event, out: &mut Vec<u8>) {
        let key = event.package_key();
        let is_loose = event.package.is_empty()
            && event.test.is_empty()
            && event.action.has_output()
            && (event.action == Action::BuildOutput || !self.open.contains_key(&key));
        if is_loose {
            self.sections.push_back(Section { text: event.output.to_vec(), ended: true, ..Section::default() });
        } else if event.action != Action::BuildFail {
            let next = self.written + self.sections.len();
            if event.action == Action::Start
                && let Some(earlier) = self.open.remove(&key)
            {
                self.sections[earlier - self.written].ended = true;
            }
            let number = *self.open.entry(key.clone()).or_insert(next);
            if number == next {
                self.sections.push_back(Section::default());
            }
            self.sections[number - self.written].event(event);
            if event.ends_package() {
                self.open.remove(&key);
            }
        }
        while let Some(first) = self.sections.front_mut() {
            out.append(&mut first.text);
            if self.sections.pop_front_if(|first| first.ended).is_none() {
                break;
            }
            self.written += 1;
        }
    }

    /// A package that was cut off goes after the others, so that none of their verdicts can pass for its own.
    pub fn end(&mut self, out: &mut Vec<u8>) {
        let has_begun = self.sections.pop_front_if(|first| first.verbose);
        let sections = has_begun
            .iter()
            .chain(self.sections.iter().filter(|section| section.ended))
            .chain(self.sections.iter().filter(|section| !section.ended));
        for section in sections {
            out.extend_from_slice(&section.text);
            if section.mid_line {
                out.push(b'\n');
            }
            if !section.ended && !section.is_run {
                out.extend_from_slice(GAP_ENDING);
            }
        }
    }
}

impl Section {
    fn event(&mut self, event: &Event) {
        self.is_run |= !event.package.is_empty()
            || !event.test.is_empty()
            || binary_result(without_line_end(event.output)).is_some();
        if event.ends_package() {
            self.ended = true;
            if std::mem::take(&mut self.mid_line) {
                self.text.push(b'\n');
            }
            if !self.has_package_line && !event.package.is_empty() {
                let package = Package { name: text(event.package), elapsed: event.elapsed, ..Package::default() };
                self.text.extend(package_line(&package, event.action, None));
            } else if !self.is_run && event.action == Action::Fail {
                self.text.extend_from_slice(GAP_ENDING);
            }
        }
        if event.action != Action::Output {
            return;
        }
        let body = without_line_end(event.output);
        let marker =
            Marker::parse(body).filter(|marker| event.test.starts_with(marker.name()) && !event.test.is_empty());
        if let Some(marker) = marker {
            match marker.kind {
                MarkerKind::Result(_) if marker.indent == 0 => assign(&mut self.reported, event.test),
                MarkerKind::Result(_) => {}
                _ => (self.reported, self.verbose) = (Vec::new(), true),
            }
        } else if event.test.is_empty() {
            let is_package_line = PackageLine::parse(body).is_some();
            self.has_package_line |= is_package_line;
            if self.mid_line && (is_package_line || binary_result(body).is_some()) {
                self.text.push(b'\n');
            }
        } else if self.verbose
            && event.test != self.owner
            && event.test != self.reported
            && !name::is_under(event.test, &self.reported)
            && !name::is_benchmark(event.test)
        {
            // Go's events leave these lines out.
            self.text.extend([b"=== NAME  ", event.test, b"\n"].concat());
        }
        assign(&mut self.owner, event.test);
        // Go leaves the frame mark on a line that is too long for it.
        self.text.extend_from_slice(event.output.strip_prefix(&[mark::FRAME]).unwrap_or(event.output));
        self.mid_line = !event.output.ends_with(b"\n");
    }
}
