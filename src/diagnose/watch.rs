//! Catches crashes and races in a package's output as it passes, before any of it is dropped.

use super::last_words::LastWords;
use crate::go::crash::{self, CrashKind, glued_opening};
use crate::go::log_entry::logged;
use crate::record::MarkerRole;
use crate::report::budget::Budget;
use crate::report::kept_output::KeptOutput;
use crate::scan::fields::starts_with_any;
use crate::scan::text;

/// Of a crash with a huge goroutine dump, or of one race, no more than this is kept.
const LONGEST_CAPTURE_BYTES: usize = 1 << 20;
const MOST_RACES: usize = 100;
const LINES_ABOVE_CRASH: usize = 3;

#[derive(Clone, Default)]
pub struct Capture {
    pub text: KeptOutput,
    pub log_line: u32,
    /// The test whose output it was, or empty.
    pub owner: String,
}

#[derive(Clone)]
pub struct Crash {
    pub capture: Capture,
    pub kind: CrashKind,
    /// What C code or the runtime said just before a fatal error.
    pub cause_above: String,
    /// It began in the middle of a line, so only a stack can show that it is real.
    glued: bool,
    has_stack: bool,
}

#[derive(Clone, Default)]
pub struct Watch {
    /// The last crash that no test has outlived. A real one is the last thing a binary prints.
    crash: Option<Box<Crash>>,
    pub races: Vec<Capture>,
    pub races_left_out: usize,
    race: Option<Box<Capture>>,
    pub last_words: LastWords,
    /// Whether indented lines are still the log beneath a result.
    beneath_result: bool,
}

impl Watch {
    /// Takes a line of output, with its newline.
    pub fn line(&mut self, line: &[u8], log_line: u32, owner: &[u8], budget: &mut Budget) {
        self.beneath_result &= line.first().is_some_and(u8::is_ascii_whitespace);
        if !self.beneath_result {
            self.last_words.push(line, log_line);
        }
        let body = line.strip_suffix(b"\n").unwrap_or(line);
        if !body.starts_with(b" ") {
            self.unindented(
                body,
                line,
                &|| Capture { text: KeptOutput::default(), log_line, owner: text(owner) },
                budget,
            );
        } else {
            self.capture(line);
        }
    }

    fn unindented(&mut self, body: &[u8], mut line: &[u8], capture: &dyn Fn() -> Capture, budget: &mut Budget) {
        if crash::is_race_opening(body) || (self.race.is_some() && crash::is_race_rule(body)) {
            self.end_race(budget);
            self.race = crash::is_race_opening(body).then(|| Box::new(capture()));
        } else if let Some(kind) = crash::opening(body) {
            // The runtime may say more about the same crash, as in "fatal error" after a signal.
            if self
                .crash
                .as_ref()
                .is_none_or(|crash| crash.has_stack || crash.glued || kind != CrashKind::Fatal || crash.kind != kind)
            {
                let cause_above = if kind == CrashKind::Fatal { self.cause_above(body) } else { String::new() };
                self.crash =
                    Some(Box::new(Crash { capture: capture(), kind, cause_above, glued: false, has_stack: false }));
            }
        } else if self.crash.as_ref().is_none_or(|crash| crash.glued && !crash.has_stack)
            && !body.starts_with(b"\t")
            && let Some((at, kind)) = glued_opening(body)
        {
            line = &line[at..];
            self.crash = Some(Box::new(Crash {
                capture: capture(),
                kind,
                cause_above: String::new(),
                glued: true,
                has_stack: false,
            }));
        } else if let Some(crash) = &mut self.crash {
            crash.has_stack |= crash::is_goroutine_header(body);
        }
        self.capture(line);
    }

    /// A failed `assert` in C prints its line and aborts, and the runtime explains some errors before it names them.
    fn cause_above(&self, opening: &[u8]) -> String {
        let recent = self.last_words.last_lines(LINES_ABOVE_CRASH + 1);
        let above: Vec<&str> = recent.lines().rev().skip(1).collect();
        let count = if opening.starts_with(b"SIGABRT") {
            // C++ says `terminate called after ...`, and then `  what():  ...`.
            let count = if above.first().is_some_and(|last| last.starts_with("  what()")) { 2 } else { 1 };
            above.iter().take(count).take_while(|line| logged(line.as_bytes()).is_none()).count()
        } else {
            above.iter().take_while(|line| starts_with_any(line.as_bytes(), &["runtime:", "unexpected fault "])).count()
        };
        above[..count].iter().rev().copied().collect::<Vec<_>>().join("\n")
    }

    fn capture(&mut self, line: &[u8]) {
        if let Some(race) = &mut self.race {
            race.text.push(line, LONGEST_CAPTURE_BYTES);
        } else if let Some(crash) = &mut self.crash {
            crash.capture.text.push(line, LONGEST_CAPTURE_BYTES);
        }
    }

    /// The testing package has spoken. If it started or ended a test, the binary is alive.
    pub fn marker(&mut self, role: MarkerRole) {
        self.beneath_result = role == MarkerRole::Result;
        self.last_words.clear();
        if role != MarkerRole::Update && self.crash.is_some() {
            self.crash = None;
        }
    }

    pub fn end_race(&mut self, budget: &mut Budget) {
        match self.race.take() {
            Some(race) if self.races.len() < MOST_RACES => {
                budget.spend_output(race.text.len());
                self.races.push(*race);
            }
            Some(_) => self.races_left_out += 1,
            None => {}
        }
    }

    pub fn take_crash(&mut self) -> Option<Crash> {
        self.crash.take().filter(|crash| crash.has_stack || !crash.glued).map(|crash| *crash)
    }
}
