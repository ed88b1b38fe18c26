//! The JSON packages of one source, whose events interleave.

use super::package::JsonPackage;
use crate::go::event::{Action, Event};
use crate::input::{Line, join_names};
use crate::read::go_command::GoCommand;
use crate::read::recorder::{Interruption, Recorder};
use crate::scan::{self, HashMap};
use crate::verdict::Gap;
use crate::verdict::stated::Boundary;

#[derive(Default)]
pub struct JsonPackages {
    /// The package of the last event, kept out of the map to save a lookup.
    current: Option<Box<JsonPackage>>,
    /// By source and name.
    others: HashMap<Box<[u8]>, Box<JsonPackage>>,
    pub last_event: LastEvent,
    packages_opened: u64,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum LastEvent {
    #[default]
    None,
    Whole,
    Damaged,
}

impl JsonPackages {
    /// Once there have been events, the next one needs no proof.
    pub fn has_events(&self) -> bool {
        self.last_event != LastEvent::None
    }

    /// Closes the packages that never ended.
    pub fn end(&mut self, command: &mut GoCommand, out: &mut Recorder) {
        let mut open: Vec<_> = self.others.drain().map(|(_, package)| package).chain(self.current.take()).collect();
        if self.last_event == LastEvent::Damaged && open.is_empty() {
            out.gap_at(Gap::EventCutOff, b"The log ends in the middle of a JSON event.", 0);
        }
        command.seen.is_red |= !open.is_empty();
        open.sort_unstable_by_key(|package| package.sequence);
        open.into_iter().for_each(|package| package.abandon(out));
    }

    pub fn event(&mut self, event: &Event, line: &Line, command: &mut GoCommand, out: &mut Recorder) {
        self.last_event = LastEvent::Whole;
        let stamped;
        let event = if event.time.is_empty() && !line.time.is_empty() {
            stamped = Event { time: line.time, ..*event };
            &stamped
        } else {
            event
        };
        let source = event.source();
        let is_packageless = event.package.is_empty() && event.test.is_empty();
        if is_packageless && event.action == Action::Output && !self.select(source, b"") {
            // This is how our own events carry text that stood between packages.
            return out.loose_event(&join_names(&out.source, source), line.number, event);
        }
        if command.builds.is_reading() {
            command.end_build_section(out);
        }
        command.drop_stray(Boundary::Output, out);
        let is_of_build = matches!(event.action, Action::BuildOutput | Action::BuildFail);
        if is_of_build && out.state.interruption != Interruption::None {
            out.state.interruption = Interruption::OfBuilds;
            return;
        }
        if is_of_build || (is_packageless && event.action == Action::Unknown) {
            return out.loose_event(&join_names(&out.source, source), line.number, event);
        }
        // A second start means that the first run was cut off.
        if self.select(source, event.package)
            && event.action == Action::Start
            && let Some(package) = self.current.take()
        {
            package.abandon(out);
        }
        let package = self.current.get_or_insert_with(|| {
            self.packages_opened += 1;
            command.seen.has_open_package = true;
            // The red that was seen may be the one that this rerun clears.
            command.seen.is_red &= !event.rare().rerun;
            command.job.package_ended();
            Box::new(JsonPackage::open(event, self.packages_opened, out))
        });
        let ending = package.as_last_event(event);
        let Some(event) = ending.as_ref() else {
            if event.test.is_empty() && package.may_hold_other_commands() {
                command.job.converted_line(event.output, line.number);
            }
            // As in text, it takes the line: a log that was cut has `run` events without one.
            if event.output.starts_with(b"=== RUN") {
                command.job.keep_signs();
            }
            return package.event(event, line, out);
        };
        command.job.keep_signs();
        command.seen.is_red |= event.action == Action::Fail;
        command.dialects.earlier.add(event.package, event.action == Action::Fail, true);
        if let Some(package) = self.current.take() {
            package.end(event, line, &mut command.builds, out);
        }
        command.seen.has_open_package = !self.others.is_empty();
    }

    /// Makes this the current package, and tells whether it is open.
    #[inline(always)]
    fn select(&mut self, source: &[u8], name: &[u8]) -> bool {
        let is_it = |package: &JsonPackage| scan::equal(&package.name, name) && scan::equal(&package.source, source);
        self.current.as_deref().is_some_and(is_it) || self.switch(source, name)
    }

    fn switch(&mut self, source: &[u8], name: &[u8]) -> bool {
        let key = |source: &[u8], name: &[u8]| [source, name].join(&0).into_boxed_slice();
        if let Some(package) = self.current.take() {
            self.others.insert(key(&package.source, &package.name), package);
        }
        self.current = self.others.remove(&key(source, name));
        self.current.is_some()
    }
}
