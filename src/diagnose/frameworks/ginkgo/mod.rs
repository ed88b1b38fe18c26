//! Ginkgo 1 and 2 print a block for each spec that fails: a header, the spec's name, and the failure.
//!
//! ```text
//! • [FAILED] [0.001 seconds]
//! Cart with two items [It] adds them up
//! /src/shop/cart_test.go:20
//!
//!   [FAILED] Expected ...
//!   In [It] at: /src/shop/cart_test.go:22 @ 01/02/26 03:04:05.678
//! ------------------------------
//! ```

mod failure;
mod lines;
mod name;

pub use self::lines::FAILURE_LABELS;
use self::lines::{Header, Outcome, Version};
use self::name::Name;
use super::text::{Position, count_of, message, without_colours};
use super::{Block, Findings, Line, Reading, Spec};
use crate::go::position::frame_position;
use crate::go::user_code::is_dependency;
use crate::report::{Framework, Message};
use crate::scan::{HashMap, as_text};

const NO_REASON_FOR_RETRY: &str = "This attempt failed, and Ginkgo tried again. Run with -ginkgo.vv to see why.";
const ONLY_IN_SUMMARY: &str = "Ginkgo lists this spec as failed, but its report is not in the log.";

pub fn opens(line: &[u8]) -> bool {
    lines::suite_description(line).is_some()
        || lines::summary_length(line).is_some()
        || Header::parse(line).is_some_and(|header| header.outcome != Outcome::Other)
}

/// For each line of a spec's output, whether it is one that Ginkgo puts around the spec's own, or a library's frame.
pub fn frame_lines(output: &[&str]) -> Vec<bool> {
    let header = output.iter().position(|line| Header::parse(line.as_bytes()).is_some()).unwrap_or(0);
    let name = Name::read(output.get(header + 1..).unwrap_or_default());
    // Under -v, the name also stands at the start.
    let streamed = Name::read(&output[..header])
        .filter(|(streamed, _)| name.as_ref().is_none_or(|(name, _)| name.key() == streamed.key()));
    let (streamed_length, length) = (streamed.map_or(0, |name| name.1), name.map_or(0, |name| name.1));
    let is_version_1 = output
        .get(header)
        .and_then(|line| Header::parse(line.as_bytes()))
        .is_some_and(|header| header.version == Version::One);
    let is_library_position = |line: &str| {
        line.trim_start_matches(' ').starts_with('\t')
            && frame_position(line.as_bytes()).is_some_and(|(file, _)| is_dependency(file))
    };
    let is_frame = |(at, line): (usize, &&str)| {
        let content = line.trim_ascii();
        at < streamed_length
            || (header..=header + length).contains(&at)
            || lines::is_delimiter(line.as_bytes())
            || lines::is_section_mark(content)
            || failure::is_timeline_mark(content)
            || failure::position_beneath(content).is_some()
            || (is_version_1 && Position::parse(content).is_some())
            || output[at..].iter().take(2).any(|line| is_library_position(line))
    };
    output.iter().enumerate().map(is_frame).collect()
}

#[derive(Clone, Default)]
enum State {
    #[default]
    Between,
    /// In a spec's block.
    Spec(Header),
    /// In the closing list of failures, if it names specs whose blocks were missing. It holds the last line.
    Summary(String),
    /// At the counts, or in a closing list with nothing new.
    Closing,
}

#[derive(Clone, Default)]
pub struct Reader {
    findings: Findings,
    state: State,
    /// The suite's description, with which the text that a focus is tried on begins.
    description: Option<String>,
    /// What has been printed since the last spec ended.
    before: Block,
    block: Block,
    /// The specs by [`Name::key`].
    positions: HashMap<Box<[u8]>, usize>,
    version: Option<Version>,
}

impl Reader {
    pub fn line(&mut self, line: &Line) -> Reading {
        let plain = line.plain;
        if let Some(ending) = lines::ending(plain) {
            self.enter(State::Closing);
            self.end_suite(ending, plain);
            return Reading::Ended;
        }
        if let Some(header) = Header::parse(plain) {
            self.enter(State::Spec(header));
        } else if let Some(length) = lines::summary_length(plain) {
            self.enter(State::Closing);
            if self.findings.specs.iter().filter(|spec| !spec.is_flaky).count() < length {
                self.state = State::Summary(String::new());
            }
        } else if lines::is_total(plain) {
            self.enter(State::Closing);
        } else if let Some(description) = lines::suite_description(plain) {
            self.enter(State::Between);
            self.description = Some(description);
            return Reading::Continues;
        }
        match &mut self.state {
            State::Spec(_) if lines::is_delimiter(plain) => {
                self.block.push(line);
                self.enter(State::Between);
            }
            State::Spec(Header { outcome: Outcome::Other, .. }) | State::Closing => {}
            State::Spec(_) => self.block.push(line),
            State::Summary(last) => {
                let entry = std::mem::replace(last, as_text(plain).into());
                self.summary_entry(&entry, line);
            }
            State::Between => self.between(line),
        }
        Reading::Continues
    }

    pub fn end(mut self) -> Findings {
        self.enter(State::Closing);
        self.findings
    }

    fn between(&mut self, line: &Line) {
        if let Some(rest) = lines::after_progress(line.plain) {
            self.before = Block::default();
            if !rest.is_empty() {
                self.before.push(&Line { raw: &[rest, b"\n"].concat(), ..*line });
            }
        } else if !(lines::is_delimiter(line.plain) || (line.plain.is_empty() && self.before.text.is_empty())) {
            self.before.push(line);
        }
    }

    fn enter(&mut self, state: State) {
        if let State::Spec(header) = std::mem::replace(&mut self.state, state) {
            let (before, block) = (std::mem::take(&mut self.before), std::mem::take(&mut self.block));
            if header.outcome != Outcome::Other {
                self.read_spec(header, &before, &block);
            }
        }
    }

    fn read_spec(&mut self, header: Header, before: &Block, block: &Block) {
        let (mut output, own_output) = (before.text.to_text(), block.text.to_text());
        let (streamed, reported) = (without_colours(&output), without_colours(&own_output));
        let streamed: Vec<&str> = streamed.lines().collect();
        let reported: Vec<&str> =
            reported.lines().skip(1).filter(|line| !lines::is_delimiter(line.as_bytes())).collect();
        // Under -v, a spec that passes in the end is named only as it starts.
        let streamed_name = || Name::read(&streamed).filter(|_| reported.is_empty()).map(|(name, _)| (name, 0));
        let Some((name, length)) = Name::read(&reported).or_else(streamed_name) else { return };
        let body = &reported[length..];
        let mut failures = match header.version {
            Version::One => vec![failure::of_version_1(body, name.position)],
            Version::Two => failure::of_version_2(&streamed, body, name.position),
        };
        if let Outcome::Flaky { failures: count } = header.outcome {
            failures.resize(count, Vec::new());
            for messages in failures.iter_mut().filter(|messages| messages.is_empty()) {
                messages.push(message(NO_REASON_FOR_RETRY.into(), name.position));
            }
        } else {
            // Only -vv says why the attempts before the last failed.
            failures.retain(|messages| !messages.is_empty());
            failures.resize(failures.len().max(1), Vec::new());
        }
        output += &own_output;
        let spec = Spec {
            failures,
            is_flaky: header.outcome != Outcome::Failed,
            elapsed: header.seconds,
            log_line: if before.text.is_empty() { block.log_line } else { before.log_line },
            log_end_line: block.log_end_line,
            output,
            ..Spec::default()
        };
        self.add(&name, header.version, spec);
    }

    fn add(&mut self, name: &Name, version: Version, spec: Spec) {
        self.version = Some(version);
        let focus = name.focus(version, self.description.as_deref());
        let position = *self.positions.entry(name.key()).or_insert(self.findings.specs.len());
        // Each process of a parallel run has its own BeforeSuite.
        if focus.is_empty() && self.findings.specs.get(position).is_some_and(|known| same_text(known, &spec)) {
            return;
        }
        self.findings.specs.push(Spec { framework: Some(Framework::Ginkgo), name: name.text(), focus, ..spec });
    }

    /// `[FAIL] Cart [It] adds them up`, when `line` is the position beneath it.
    fn summary_entry(&mut self, entry: &str, line: &Line) {
        let position = as_text(line.plain);
        let Some((position, (version, text))) = Position::parse(&position).zip(lines::summary_entry(entry)) else {
            return;
        };
        let name = Name::of(&[text], None);
        if !self.positions.contains_key(&name.key()) {
            let spec = Spec {
                failures: vec![vec![message(ONLY_IN_SUMMARY.into(), Some(position))]],
                log_line: line.number,
                log_end_line: line.number,
                ..Spec::default()
            };
            self.add(&name, version, spec);
        }
    }

    fn end_suite(&mut self, ending: lines::Ending, line: &[u8]) {
        let has_passed = matches!(ending, lines::Ending::Passed(_));
        if self.version == Some(Version::One) && (has_passed || crate::scan::fields::contains(line, b" Flaked")) {
            self.join_retries(has_passed || count_of(" Failed", line) == 0);
        }
        self.findings.counts = match ending {
            lines::Ending::Passed(counts) => counts,
            lines::Ending::Failed(counts, reason) => {
                if !reason.is_empty() && !self.findings.has_failure() {
                    self.findings.messages.push(message(reason, None));
                }
                Some(counts)
            }
        };
    }

    /// Ginkgo 1 reports each failed attempt as a spec, and an attempt that passes without a name. But a spec that
    /// failed in the end has used all its attempts, so any with fewer has passed.
    fn join_retries(&mut self, have_all_passed: bool) {
        let mut joined: Vec<Spec> = Vec::new();
        self.positions.clear();
        for spec in std::mem::take(&mut self.findings.specs) {
            let position = *self.positions.entry(spec.name.as_bytes().into()).or_insert(joined.len());
            match joined.get_mut(position) {
                Some(first) => {
                    first.failures.extend(spec.failures);
                    first.output += &spec.output;
                    first.log_end_line = spec.log_end_line;
                }
                None => joined.push(spec),
            }
        }
        let most = joined.iter().map(|spec| spec.failures.len()).max().unwrap_or(0);
        for spec in joined.iter_mut().filter(|spec| !spec.focus.is_empty()) {
            spec.is_flaky = have_all_passed || spec.failures.len() < most;
        }
        self.findings.specs = joined;
    }
}

fn same_text(left: &Spec, right: &Spec) -> bool {
    let place = |message: &Message| (message.line, message.text.lines().next().map(str::to_owned));
    let first = |spec: &Spec| spec.failures.first()?.first().map(place);
    first(left) == first(right)
}
