//! The ginkgo command. It runs test binaries itself, so no line of Go's names a package or says how it ended.
//!
//! Go's reader still gets all the text. This only tells it where each suite ends, with a name and a verdict. The same
//! text comes from a suite under `go test`, where Go's package line does that.

use super::fields::{duration, is_path};
use super::send::RunEnd;
use super::{Dialect, Reply};
use crate::go::build;
use crate::go::event::Action;
use crate::go::marker::MarkerKind;
use crate::go::package_line::PackageOutcome;
use crate::input::Line;
use crate::read::go_command::GoCommand;
use crate::read::recorder::Recorder;
use crate::read::text_line::{Shape, TextLine};
use crate::record::{Closing, Record};
use crate::scan::fields::{contains, find, next_field, parse_number, split_digits, split_word, starts_with_any};
use crate::verdict::Status;
use crate::verdict::printed::{self, Ending, SuiteEvidence};
use crate::verdict::stated::{Boundary, LastWord};

enum Printed<'a> {
    /// `Running Suite: Cart Suite - /src/cart`, or `[1700000000] Cart Suite - 2/2 specs ••` when there are several.
    Suite { name: &'a [u8], is_succinct: bool },
    /// `Failed to compile cart:`
    BuildFailed(&'a [u8]),
    /// `SUCCESS! -- 2 Passed | 0 Failed`, or the same with `FAIL!`
    Totals(Ending),
    /// `Ginkgo ran 2 suites in 2.1s`
    Ran,
}

fn parse(line: &[u8]) -> Option<Printed<'_>> {
    if let Some(title) = line.strip_prefix(b"Running Suite: ") {
        // Ginkgo 1 gives no folder.
        let folder = (0..title.len())
            .rfind(|&at| matches!(title[at..], [b' ', b'-', b' ', b'/', ..] | [b' ', b'-', b' ', _, b':', ..]));
        return Some(Printed::Suite { name: title[folder.map_or(0, |at| at + 3)..].trim_ascii(), is_succinct: false });
    }
    match line.strip_prefix(b"** End **").unwrap_or(line) {
        [b'[', rest @ ..] => succinct_name(rest).map(|name| Printed::Suite { name, is_succinct: true }),
        [b'S', ..] if line.starts_with(b"SUCCESS! -- ") => Some(Printed::Totals(Ending::Passed)),
        [b'F', ..] if starts_with_any(line, &["FAIL! -- ", "FAIL! - "]) => Some(Printed::Totals(Ending::Failed)),
        [b'F', ..] => {
            let name = line.strip_prefix(b"Failed to compile ")?.trim_ascii_end().strip_suffix(b":")?;
            is_path(name).then_some(Printed::BuildFailed(name))
        }
        _ => (line.starts_with(b"Ginkgo ran ") && contains(line, b" suite")).then_some(Printed::Ran),
    }
}

fn succinct_name(text: &[u8]) -> Option<&[u8]> {
    let (seed, rest) = split_digits(text);
    let rest = rest.strip_prefix(b"] ").filter(|_| !seed.is_empty())?;
    let before = &rest[..find(rest, b" specs")?];
    let (before, counts) = before.split_at(memchr::memrchr(b' ', before)?);
    before.strip_suffix(b" -").filter(|_| counts.contains(&b'/'))
}

pub fn opens(line: &[u8]) -> bool {
    parse(line).is_some()
}

#[derive(Default)]
pub struct Ginkgo {
    suite: Option<Suite>,
    runner: Runner,
    has_red_suite: bool,
    ending: Option<Ending>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Runner {
    /// A test binary prints the same by itself.
    #[default]
    Unknown,
    LikelyCommand,
    Command,
    GoTest,
}

enum Suite {
    Specs(Specs),
    /// The folder's name, and the import path once the compiler has given it.
    Unbuilt(Vec<u8>, Option<Vec<u8>>),
}

struct Specs {
    name: Vec<u8>,
    evidence: SuiteEvidence,
    is_parallel: bool,
    seconds: Option<f64>,
}

impl Specs {
    fn new(name: &[u8], totals: Ending) -> Self {
        let evidence = SuiteEvidence { totals, has_failed: false, has_exited: false, is_followed: false };
        Self { name: name.into(), evidence, is_parallel: false, seconds: None }
    }

    fn line(&mut self, line: &[u8], is_succinct_start: bool) {
        self.is_parallel |= line.starts_with(b"Running in parallel across ")
            || (is_succinct_start && (contains(line, b" procs ") || contains(line, b" nodes ")));
        if line.starts_with(b"Ran ") {
            self.seconds = find(line, b" Specs in ").and_then(|at| parse_number(split_word(&line[at + 10..]).0));
        } else if let Some((time, rest)) = find(line, b"SUCCESS! ").map(|at| next_field(&line[at + 9..]))
            && let Some(seconds) = duration(time)
        {
            (self.evidence.totals, self.seconds) = (Ending::Passed, Some(seconds));
            self.evidence.has_exited = rest.starts_with(b"PASS");
        }
    }

    fn is_over(&self, go: &GoCommand) -> bool {
        let has_totals = self.evidence.totals != Ending::Missing;
        self.evidence.has_exited || (has_totals && (self.is_parallel || go.binary.history.last_word != LastWord::None))
    }
}

impl Dialect for Ginkgo {
    fn line(&mut self, line: &Line, text: &TextLine, go: &mut GoCommand, out: &mut Recorder) -> Reply {
        match text.shape {
            _ if go.binary.open.any_running() => {}
            Shape::PackageLine(parsed) => {
                // Only a package that failed can end before its suite does.
                let is_cut = parsed.outcome != PackageOutcome::Failed
                    && self.is_in_output()
                    && go.binary.history.last_word == LastWord::None;
                if self.runner != Runner::Command && !is_cut {
                    self.runner = Runner::GoTest;
                }
                return Reply::Over;
            }
            // A package without specs is run as it is, with -test.v.
            Shape::Marker(marker) if marker.kind == MarkerKind::Update(Action::Run) && self.has_finished_suite(go) => {
                self.end_suite(true, line, go, out);
            }
            Shape::Other => return self.other(line, text.body, go, out),
            _ => {}
        }
        Reply::Declined
    }

    fn is_in_output(&self) -> bool {
        matches!(&self.suite, Some(Suite::Specs(specs)) if specs.evidence.totals == Ending::Missing)
    }

    fn end(mut self: Box<Self>, line: &Line, go: &mut GoCommand, out: &mut Recorder) {
        if self.runner == Runner::GoTest || matches!(self.suite, Some(Suite::Unbuilt(_, None))) {
            return;
        }
        if self.suite.is_some() {
            self.end_suite(false, line, go, out);
        }
        let (ending, reason): (_, &[u8]) = match self.ending {
            Some(ending) => (ending, b"Test Suite Failed"),
            None if self.runner == Runner::Unknown => return,
            None => (Ending::Missing, b"The log ends before ginkgo's last line."),
        };
        let is_explained = self.has_red_suite || (ending == Ending::Failed && go.seen.is_red);
        RunEnd { ending, reason, line: line.number }.send(is_explained, go, out);
    }
}

impl Ginkgo {
    fn has_finished_suite(&self, go: &GoCommand) -> bool {
        match &self.suite {
            Some(Suite::Specs(specs)) => specs.is_over(go),
            suite => suite.is_some(),
        }
    }

    fn other(&mut self, line: &Line, body: &[u8], go: &mut GoCommand, out: &mut Recorder) -> Reply {
        let printed = parse(body);
        match (&printed, &mut self.suite) {
            // One binary may run its suite twice.
            (Some(Printed::Suite { .. }), Some(Suite::Specs(specs)))
                if specs.evidence.totals != Ending::Missing && !specs.is_over(go) =>
            {
                specs.evidence.has_failed |= specs.evidence.totals == Ending::Failed;
                specs.evidence.totals = Ending::Missing;
            }
            (Some(Printed::Suite { name, is_succinct }), _) => {
                self.end_suite(true, line, go, out);
                self.suite = Some(Suite::Specs(Specs::new(name, Ending::Missing)));
                self.runner = self.runner.max(if *is_succinct { Runner::LikelyCommand } else { Runner::Unknown });
            }
            (Some(Printed::BuildFailed(_)), Some(Suite::Specs(specs)))
                if !specs.is_over(go) && !go.binary.history.shows_crash() => {}
            (Some(Printed::BuildFailed(name)), _) => {
                self.end_suite(true, line, go, out);
                self.suite = Some(Suite::Unbuilt(name.to_vec(), None));
            }
            (Some(Printed::Totals(totals)), Some(Suite::Specs(specs))) => specs.evidence.totals = *totals,
            (Some(Printed::Totals(totals)), None) => self.suite = Some(Suite::Specs(Specs::new(b"", *totals))),
            (Some(Printed::Ran), _) => {
                self.end_suite(true, line, go, out);
                self.runner = Runner::Command;
                return Reply::Taken;
            }
            (None, None) if self.runner == Runner::Command => {
                self.ending = match body.trim_ascii_end() {
                    b"Test Suite Passed" => Some(Ending::Passed),
                    b"Test Suite Failed" => Some(Ending::Failed),
                    b"There were failures detected in the following suites:" => return Reply::Taken,
                    _ => return Reply::Declined,
                };
                return Reply::Last;
            }
            (None, Some(Suite::Unbuilt(_, import_path @ None))) => {
                *import_path = build::header(body).map(<[u8]>::to_vec)
            }
            _ => {}
        }
        if let Some(Suite::Specs(specs)) = &mut self.suite {
            specs.line(body, matches!(printed, Some(Printed::Suite { is_succinct: true, .. })));
            self.runner = if specs.is_parallel { Runner::Command } else { self.runner };
        }
        Reply::Declined
    }

    /// Ends the binary that Go's reader has been reading. `is_followed`: the command has gone on to something else.
    fn end_suite(&mut self, is_followed: bool, line: &Line, go: &mut GoCommand, out: &mut Recorder) {
        go.end_build_section(out);
        let binary = go.binary.evidence();
        let mut failed_build = Vec::new();
        let mut specs = match (self.suite.take(), binary.last_word) {
            (Some(Suite::Specs(specs)), _) => specs,
            (Some(Suite::Unbuilt(folder, import_path)), _) => {
                let broken = build::tested_package(import_path.as_deref().unwrap_or_default());
                let name = if broken.rsplit(|&byte| byte == b'/').next() == Some(&folder) { broken } else { &folder };
                failed_build = go.builds.blame(broken, Some(line), out).unwrap_or(name).to_vec();
                Specs::new(name, Ending::Failed)
            }
            // What came before is some other command's, whatever becomes of the next suite.
            (None, LastWord::None) => {
                go.builds.settle(go.job.does_other_work(out));
                return go.job.keep_signs();
            }
            (None, _) if !binary.has_tests => return go.drop_stray(Boundary::Output, out),
            (None, _) => Specs::new(b"", Ending::Passed),
        };
        let said_pass = binary.last_word == LastWord::Pass;
        specs.evidence.has_failed |=
            binary.has_failed || binary.last_word == LastWord::PassOverturned || (said_pass && binary.has_exit_notice);
        specs.evidence.has_exited |= said_pass || specs.is_parallel;
        let status = printed::of_suite(&SuiteEvidence { is_followed, ..specs.evidence });
        let mut binary = std::mem::take(&mut go.binary);
        // A line that starts the next thing is no part of this suite, which ended on the one before.
        let (run, line) =
            (binary.run_id(out), &Line { number: line.number - u32::from(is_followed && line.number > 0), ..*line });
        binary.end_results(0, line, out);
        if let Some(status) = status {
            out.record(
                run,
                line,
                &Record::PackageEnded { status, elapsed: specs.seconds, failed_build: &failed_build },
            );
        }
        let name = if specs.name.is_empty() { out.state.default_package.clone() } else { specs.name };
        out.close(run, Closing::Package(&name));
        if status == Some(Status::Pass) {
            go.job.drop_printed_signs();
            go.builds.settle(true);
        }
        go.job.package_ended();
        self.has_red_suite |= status != Some(Status::Pass);
        go.seen.is_red |= self.has_red_suite;
    }
}
