//! gotestfmt with its built-in templates. It has no last line, so a log that is cut between packages looks whole.
//!
//! ```text
//! 📦 example.com/shop/cart
//!   ❌ TestTotal (0s)
//!     cart_test.go:12: got 1150, want 1200
//! ```

use super::fields::{duration, ends_group, group_title, is_path, last_bracket, marked};
use super::results::{Owner, Results};
use super::send::RunEnd;
use super::{Dialect, Reply};
use crate::go::{crash, name};
use crate::input::Line;
use crate::read::go_command::GoCommand;
use crate::read::recorder::Recorder;
use crate::read::text_line::{Shape, TextLine};
use crate::scan::fields::{contains, next_field, parse_number};
use crate::verdict::Status::{self, Fail, Pass, Skip};
use crate::verdict::printed::Ending;

const ICONS: [(&str, Status); 3] = [("✅ ", Pass), ("❌ ", Fail), ("🚧 ", Skip)];
/// A package's result shows only in the colour of its name.
const COLOURS: [(&str, Status); 3] = [("\x1b[0;32m", Pass), ("\x1b[0;31m", Fail), ("\x1b[0;33m", Skip)];

/// The name and the coverage in `📦 example.com/cart (50% coverage)`.
fn package(line: &[u8]) -> Option<(&[u8], Option<f64>)> {
    let text = line.strip_prefix("📦 ".as_bytes())?.trim_ascii_end();
    let (name, inside) = last_bracket(text).unwrap_or((text, b""));
    is_path(name).then(|| (name, inside.strip_suffix(b"% coverage").and_then(parse_number)))
}

/// `  ❌ TestTotal (0s)`, or `(FAIL; 0s)` with `-showteststatus`.
fn test(line: &[u8]) -> Option<(&[u8], Status, Option<f64>)> {
    let title = group_title(line).or(line.strip_prefix(b"  ")).unwrap_or(line);
    let (status, rest) = marked(title.trim_ascii_end(), &ICONS)?;
    let (test, inside) = last_bracket(rest).filter(|(test, _)| name::is_test_function(name::root(test)))?;
    let seconds = inside.split(|byte| b" ,".contains(byte)).find_map(duration)?;
    (!test.contains(&b' ')).then_some((test, status, Some(seconds)))
}

pub fn opens(line: &[u8]) -> bool {
    package(line).is_some_and(|(name, _)| name.iter().any(|byte| b"./".contains(byte))) || test(line).is_some()
}

#[derive(Default)]
pub struct Gotestfmt {
    results: Results,
    /// The last package named. It counts only once something shows that it is more than a script's `📦 Building`.
    heading: Heading,
    owner: Owner,
    place: Place,
}

#[derive(Default)]
struct Heading {
    name: Vec<u8>,
    coverage: Option<f64>,
    line: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Place {
    #[default]
    Outside,
    Output,
    /// A blank line ends a package, unless more of it follows.
    AfterBlank,
    /// A crash has blank lines of its own.
    Crash,
    Group,
}

impl Dialect for Gotestfmt {
    fn line(&mut self, line: &Line, text: &TextLine, _: &mut GoCommand, _: &mut Recorder) -> Reply {
        let body = text.body;
        if self.place == Place::Group && !ends_group(body) {
            self.results.add_output(self.owner, line);
        } else if let Some((name, coverage)) = package(body) {
            self.heading = Heading { name: name.into(), coverage, line: line.number };
            (self.owner, self.place) = (Owner::Nobody, Place::Outside);
            if let Some((status, _)) =
                marked(line.text, &COLOURS).filter(|_| name.iter().any(|byte| b"./".contains(byte)))
            {
                (self.owner, self.place) = (Owner::Package(self.state(status)), Place::Output);
            }
        } else if let Some((name, status, seconds)) = test(body) {
            let package = self.state(Pass);
            self.owner = self.results.add_test(package, name, status, seconds, line.number);
            self.place = if group_title(body).is_some() { Place::Group } else { Place::Output };
        } else if let Some(reason) = body
            .trim_ascii_start()
            .strip_prefix("🛑".as_bytes())
            .filter(|_| line.number <= self.heading.line.saturating_add(1))
        {
            let package = self.state(if contains(reason, b"no test") { Skip } else { Fail });
            self.results.packages[package].facts.never_built = matches!(next_field(reason).0, b"build" | b"setup");
            (self.owner, self.place) = (Owner::Package(package), Place::Output);
        } else {
            return self.other(line, text);
        }
        Reply::Taken
    }

    fn is_in_output(&self) -> bool {
        self.place == Place::Group
    }

    fn end(mut self: Box<Self>, line: &Line, go: &mut GoCommand, out: &mut Recorder) {
        let ending = if self.place == Place::Group { Ending::Missing } else { Ending::Passed };
        self.results.skip_earlier(go);
        self.results.send(
            &RunEnd { ending, reason: b"The log ends inside a test's output.", line: line.number },
            go,
            out,
        );
    }
}

impl Gotestfmt {
    fn state(&mut self, status: Status) -> usize {
        let package = self.results.package(&self.heading.name, 0, self.heading.line);
        self.results.state(package, status).facts.coverage = self.heading.coverage;
        package
    }

    fn other(&mut self, line: &Line, text: &TextLine) -> Reply {
        let is_indented = text.body.first().is_some_and(u8::is_ascii_whitespace);
        let is_failure = matches!(self.owner, Owner::Test(package, test) if self.results.packages[package].tests[test].status == Fail);
        self.place = match self.place {
            Place::Group => {
                self.place = Place::Outside;
                return Reply::Taken;
            }
            Place::Outside => return Reply::Declined,
            _ if matches!(text.shape, Shape::Marker(_) | Shape::PackageLine(_)) && !is_indented => Place::Outside,
            Place::Crash => Place::Crash,
            _ if text.body.trim_ascii().is_empty() => Place::AfterBlank,
            Place::AfterBlank if !is_failure || super::is_own_line(text.body) => Place::Outside,
            _ if is_indented => Place::Output,
            Place::AfterBlank => Place::Outside,
            _ if crash::opening(text.body).is_some() && (is_failure || matches!(self.owner, Owner::Package(_))) => {
                Place::Crash
            }
            // What a passing test prints cannot be told from the next command's lines, which may tell of a failure.
            _ if is_failure || matches!(self.owner, Owner::Package(_)) => Place::Output,
            _ => Place::Outside,
        };
        if self.place == Place::Outside {
            return Reply::Declined;
        }
        self.results.add_output(self.owner, line);
        Reply::Taken
    }
}
