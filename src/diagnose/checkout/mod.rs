//! Improves a finished report with the code that was tested.
//!
//! The call at a logged line tells `t.Log` from `t.Error` in any version of Go, and shows which file a base name means.
//! The checkout may be of another version than the log, so a line is believed only if it could have printed its entry.

mod call;
mod files;

pub use files::Checkout;

use self::call::Call;
use self::files::{File, Files};
use super::guess::{Known, Logged, OwnFailure};
use super::messages;
use crate::go::name;
use crate::report::paths::{Module, base_name};
use crate::report::tally::tally;
use crate::report::{Attempt, Counts, Message, Problem, Report, Status};
use crate::scan::HashMap;
use std::rc::Rc;

/// Picks the messages of red attempts again, and gives them and the problems their `code`.
pub fn improve(report: &mut Report, modules: &[Module], checkout: &mut dyn Checkout) {
    let mut files = Files::new(modules, checkout);
    report.counts = Counts::default();
    for package in &mut report.packages {
        let failed = package.tests.notable().iter().filter(|test| test.status == Status::Fail || test.flaky);
        let parents: HashMap<Box<[u8]>, usize> = failed.map(|test| (test.parent.as_bytes().into(), 0)).collect();
        for test in package.tests.notable_mut() {
            let has_failed_subtest = parents.contains_key(test.name.as_bytes());
            let root = crate::scan::text(name::root(test.name.as_bytes()));
            for attempt in test.attempts.iter_mut().filter(|attempt| attempt.status.is_red()) {
                improve_attempt(
                    attempt,
                    has_failed_subtest,
                    &mut Lookup { files: &mut files, package: &package.name, test: &root },
                );
            }
        }
        for problem in package.problems.iter_mut().filter(|problem| problem.code.is_none()) {
            let package = if problem.import_path.is_empty() { &package.name } else { &problem.import_path };
            let file = files.named(package, &problem.file).filter(|file| holds_problem(file, problem));
            problem.code = file.and_then(|file| files.code(&file, problem.line));
        }
        // Whether a parent counts as a failure depends on whether it has a message of its own.
        if !parents.is_empty() {
            tally(package);
        }
        report.counts.add(&package.counts);
    }
}

/// Finds the calls behind one test's messages.
struct Lookup<'a, 'b> {
    files: &'a mut Files<'b>,
    package: &'a str,
    /// The top-level test.
    test: &'a str,
}

impl Lookup<'_, '_> {
    fn call(&mut self, message: &Message) -> Option<(Rc<File>, Call)> {
        let call_in = |file: Rc<File>| call::at(&file, message, self.test).map(|call| (file, call));
        // Go's `panic.go:12` or a library's `controller.go:97` is not the user's file of that name.
        let is_bare = base_name(&message.file) == message.file;
        let named = self.files.named(self.package, &message.file).filter(|file| !is_bare || file.knows_testing);
        named.and_then(call_in).or_else(|| {
            // A helper that does not call `t.Helper` may lie in any package, but its call is the testing package's.
            let namesakes = if is_bare { self.files.namesakes(self.package, &message.file) } else { Vec::new() };
            let mut found = namesakes.into_iter().filter_map(call_in).filter(|(_, call)| *call != Call::Other);
            found.next().filter(|_| found.next().is_none())
        })
    }
}

fn improve_attempt(attempt: &mut Attempt, has_failed_subtest: bool, lookup: &mut Lookup) {
    let mut entries = messages::logged(&attempt.output);
    let is_explained = has_failed_subtest || attempt.status != Status::Fail;
    let own_failure = if is_explained { OwnFailure::Possible } else { OwnFailure::Certain };
    // Messages that are not our guess were marked by Go, or read from a framework's report.
    if messages::guessed(&entries, own_failure) == attempt.messages {
        learn_calls(&mut entries, lookup);
        // A test that only logged has called `t.Fail`, and the calls do not tell which line says why.
        if is_explained || entries.iter().any(|entry| entry.known != Known::Logging) {
            attempt.messages = messages::guessed(&entries, own_failure);
        }
    }
    for message in attempt.messages.iter_mut().filter(|message| message.code.is_none()) {
        let Some((file, _)) = lookup.call(message) else { continue };
        message.code = lookup.files.code(&file, message.line);
        if base_name(&message.file) == message.file && !lookup.files.is_in_package(lookup.package, &file) {
            message.file.clone_from(&file.path);
        }
    }
}

fn learn_calls(entries: &mut [Logged], lookup: &mut Lookup) {
    for entry in entries.iter_mut().filter(|entry| entry.known == Known::Nothing) {
        entry.known = match lookup.call(&entry.message) {
            Some((_, Call::Fails)) => Known::Failure,
            Some((_, Call::Logs)) => Known::Logging,
            _ => Known::Nothing,
        };
    }
}

/// A crash needs no call at its line, but the line must be in the function that crashed.
fn holds_problem(file: &File, problem: &Problem) -> bool {
    let Some(line) = file.code_line(problem.line) else { return false };
    if problem.kind.is_build() {
        let undefined = problem.message.strip_prefix("undefined: ").unwrap_or_default();
        return problem.column as usize <= line.len() + 1 && (undefined.is_empty() || call::has(line, undefined));
    }
    let mut frames = problem.stacks.iter().flat_map(|stack| &stack.frames);
    let frame = frames.find(|frame| frame.line == problem.line && frame.file == problem.file);
    frame
        .zip(file.function_at(problem.line))
        .is_none_or(|(frame, function)| frame.function.split(['.', '[', '-']).any(|part| part == function))
}
