//! The events that `go test -json` would have given for what was read as text.

use crate::go::event::{Action, Event, OutputType, RareFields};
use crate::record::{Record, TestId, TestNames, TestResult};
use crate::verdict::Status;

pub fn send(record: &Record, names: &TestNames, time: &[u8], take: &mut impl FnMut(&Event)) {
    let event = |action, test: TestId| Event { time, ..Event::new(action, names.name(test)) };
    let output = |test: &'_ TestId, output, output_type| Event { output, output_type, ..event(Action::Output, *test) };
    let mut announce = |event: &Event, test, marker: &[u8]| {
        take(event);
        if !marker.is_empty() {
            take(&Event { output: marker, ..output(test, &[], OutputType::Frame) });
        }
    };
    match record {
        Record::TestStarted { test, marker } => announce(&event(Action::Run, *test), test, marker),
        Record::TestResumed { test, marker } => announce(&event(Action::Cont, *test), test, marker),
        Record::Attribute { test, key, value, marker } => {
            let rare = RareFields { key, value, ..RareFields::default() };
            announce(&Event { rare: Some(&rare), ..event(Action::Attr, *test) }, test, marker);
        }
        Record::Artifacts { test, path, marker } => {
            let rare = RareFields { path, ..RareFields::default() };
            announce(&Event { rare: Some(&rare), ..event(Action::Artifacts, *test) }, test, marker);
        }
        // A paused test should not seem to print, so its line comes first.
        Record::TestPaused { test, marker } => {
            take(&output(test, marker, OutputType::Frame));
            take(&event(Action::Pause, *test));
        }
        Record::Marker { test, marker, .. } => take(&output(test, marker, OutputType::Frame)),
        Record::TestOutput { test, text, kind } => take(&output(test, text, *kind)),
        Record::TestEnded { test, result, elapsed } => {
            let action = match result {
                TestResult::Pass => Action::Pass,
                TestResult::Fail => Action::Fail,
                TestResult::Skip => Action::Skip,
                TestResult::Bench => Action::Bench,
            };
            take(&Event { elapsed: *elapsed, ..event(action, *test) });
        }
        Record::PackageOutput { text, kind, .. } => take(&Event { time, ..Event::output(b"", text, *kind) }),
        Record::PackageEnded { status, elapsed, failed_build } => {
            let action = match status {
                Status::Pass => Action::Pass,
                Status::Skip => Action::Skip,
                _ => Action::Fail,
            };
            let rare = RareFields { failed_build, ..RareFields::default() };
            let rare = (!failed_build.is_empty()).then_some(&rare);
            take(&Event { time, elapsed: *elapsed, rare, ..Event::new(action, b"") });
        }
        // The queue starts each package itself.
        Record::PackageStarted { .. } | Record::NamedByFolder(_) | Record::Other => {}
    }
}
