//! Programs other than Go's own that print test results, one file each. `docs/printers.md` shows their lines.
//!
//! A dialect opens at an unmistakable line outside any running test, and is then offered each line before Go's reader.
//! Most gather `Results`, and send them as Go would have printed them when their run is over.

mod bazel;
mod earlier;
mod fields;
mod ginkgo;
mod gotestfmt;
mod gotestlog;
mod gotestsum;
mod results;
mod richgo;
mod send;
mod tparse;

pub use richgo::Richgo;

use super::ambiguity::Trust;
use super::go_command::GoCommand;
use super::recorder::Recorder;
use super::text_line::{Shape, TextLine};
use crate::ansi::without_codes;
use crate::input::{Line, LineKind, LineStore};
use crate::scan::HashMap;
use earlier::EarlierPackages;

struct Program {
    /// Whether a line, without colours, can only be this program's.
    opens: fn(&[u8]) -> bool,
    start: fn() -> Box<dyn Dialect>,
}

const PROGRAMS: &[Program] = &[
    Program { opens: gotestsum::opens, start: start::<gotestsum::Gotestsum> },
    Program { opens: ginkgo::opens, start: start::<ginkgo::Ginkgo> },
    Program { opens: bazel::opens, start: start::<bazel::Bazel> },
    Program { opens: gotestlog::opens, start: start::<gotestlog::Gotestlog> },
    Program { opens: gotestfmt::opens, start: start::<gotestfmt::Gotestfmt> },
    Program { opens: tparse::opens, start: start::<tparse::Tparse> },
];

fn start<T: Dialect + Default + 'static>() -> Box<dyn Dialect> {
    Box::<T>::default()
}

/// Reads one run of one program.
trait Dialect {
    fn line(&mut self, line: &Line, text: &TextLine, go: &mut GoCommand, out: &mut Recorder) -> Reply;
    fn is_in_output(&self) -> bool {
        false
    }
    /// Sends what is left, whether or not the run was finished. `line` has only the number of the last line.
    fn end(self: Box<Self>, line: &Line, go: &mut GoCommand, out: &mut Recorder);
}

enum Reply {
    Taken,
    /// Taken, and the run is over.
    Last,
    /// The line is for Go's reader or for another dialect.
    Declined,
    /// The run was over before this line.
    Over,
}

/// The dialects of one source.
#[derive(Default)]
pub struct Dialects {
    /// With its place in `PROGRAMS`.
    current: Option<(usize, Box<dyn Dialect>)>,
    pub earlier: EarlierPackages,
    /// The packages that some run has left red. A later run's rerun must not clear that failure too.
    red_packages: HashMap<Box<[u8]>, ()>,
    /// The last line, if it is like `example.com/cart:`, which only the line below can show to be gotestsum's.
    last_heading: Vec<u8>,
}

impl Dialects {
    pub fn is_open(&self) -> bool {
        self.current.is_some()
    }

    /// Whether the lines that come next may be a test's output, and so look like anything.
    pub fn is_in_output(&self) -> bool {
        self.current.as_ref().is_some_and(|(_, dialect)| dialect.is_in_output())
    }
}

/// Whether a line, without colours or line end, is unmistakably one that a dialect's program prints at its left margin.
pub fn is_own_line(line: &[u8]) -> bool {
    program_of(line).is_some() || richgo::is_labelled(line) || tparse::is_row(line)
}

fn program_of(line: &[u8]) -> Option<usize> {
    PROGRAMS.iter().position(|program| (program.opens)(line))
}

impl GoCommand {
    /// Whether a dialect could want the next line. Inside a running test, all lines are that test's.
    pub fn may_be_in_dialect(&self) -> bool {
        self.dialects.current.is_some() || !self.binary.open.any_running() || self.binary.history.has_failed
    }

    /// Offers a line to the dialects, and tells whether one took it.
    pub fn dialect_line(&mut self, line: &Line, text: &TextLine, out: &mut Recorder) -> bool {
        match line.kind {
            LineKind::Text => self.offer_to_dialects(line, text, out),
            LineKind::Group => {
                let mut scratch = Vec::new();
                let body = without_codes(line.body().trim_ascii_end(), &mut scratch);
                self.offer_to_dialects(line, &TextLine { body, ..*text }, out)
            }
            kind => {
                if kind.ends_step() || kind == LineKind::Clipped {
                    self.end_dialect(line.number, out);
                }
                false
            }
        }
    }

    fn offer_to_dialects(&mut self, line: &Line, text: &TextLine, out: &mut Recorder) -> bool {
        // A dialect that ends may hand back lines, which open another.
        while let Some(reply) = self.ask_current_dialect(line, text, out) {
            match reply {
                Reply::Taken | Reply::Last => return true,
                Reply::Declined => break,
                Reply::Over => {}
            }
        }
        let Some(program) = self.opened_by(text, out) else {
            let is_heading = text.body.strip_suffix(b":").is_some_and(fields::is_path);
            self.dialects.last_heading = if is_heading { text.body.into() } else { Vec::new() };
            return false;
        };
        if self.dialects.current.as_ref().is_some_and(|(current, _)| *current == program) {
            return false;
        }
        self.end_dialect(line.number, out);
        self.end_build_section(out);
        self.dialects.current = Some((program, (PROGRAMS[program].start)()));
        matches!(self.ask_current_dialect(line, text, out), Some(Reply::Taken | Reply::Last))
    }

    fn opened_by(&self, text: &TextLine, out: &Recorder) -> Option<usize> {
        let is_tests_output = self.binary.is_quoting(text)
            || self.dialects.is_in_output()
            || (self.binary.open.any_running() && !gotestsum::follows_failure(text.body, &self.binary, out));
        if is_tests_output || !matches!(text.shape, Shape::Other) { None } else { program_of(text.body) }
    }

    fn ask_current_dialect(&mut self, line: &Line, text: &TextLine, out: &mut Recorder) -> Option<Reply> {
        let (program, mut dialect) = self.dialects.current.take()?;
        let reply = dialect.line(line, text, self, out);
        match reply {
            Reply::Taken | Reply::Declined => self.dialects.current = Some((program, dialect)),
            Reply::Last | Reply::Over => dialect.end(&Line { number: line.number, ..Line::default() }, self, out),
        }
        Some(reply)
    }

    /// Ends the dialect being read, because its output has stopped at this line.
    pub fn end_dialect(&mut self, number: u32, out: &mut Recorder) {
        while let Some((_, dialect)) = self.dialects.current.take() {
            dialect.end(&Line { number, ..Line::default() }, self, out);
        }
    }

    /// Reads lines that a dialect held, and that were not its own after all.
    fn read_again(&mut self, lines: &LineStore, out: &mut Recorder) {
        let mut scratch = Vec::new();
        for line in lines.iter() {
            self.line(&line, &TextLine::of(&line, &mut scratch), Trust::Believe, out);
        }
    }
}
