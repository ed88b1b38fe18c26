//! Finds where a stored report's JSON ends, and refuses one that would take too much memory before it is parsed.
//!
//! `{},` is three bytes of JSON and hundreds of bytes as a package, and gzip packs a thousand of them into three.

use super::model::Report;
use super::pairs::Pairs;
use crate::error::Error;
use crate::options::ReadOptions;

const MOST_NOTES: usize = 1000;
/// The shortest object that gotestlog writes is `{"text":""}`. The first few are free, for reports made by hand.
const LEAST_BYTES_PER_OBJECT: usize = 10;
const FREE_OBJECTS: usize = 100_000;
/// The model is not this deep, and the parser skips or refuses what is.
const DEEPEST_LEVEL: usize = 16;
/// However low the options are, so much JSON is read. What it holds is counted exactly afterwards.
const LEAST_LIMIT_BYTES: u64 = 64 << 20;

pub struct Limits {
    most_attempts: u64,
    most_tests: u64,
    /// Packages and notes.
    most_top_entries: u64,
    /// Messages, problems and all else that stands in a list.
    most_entries: u64,
    most_bytes: u64,
    longest_value_bytes: u64,
}

impl Limits {
    pub fn of(options: &ReadOptions) -> Self {
        let most_tests = options.max_attempts.max(ReadOptions::default().max_attempts);
        Self {
            most_attempts: options.max_attempts,
            most_tests,
            most_top_entries: most_tests / 20,
            most_entries: most_tests / 2,
            most_bytes: options.max_total_output_bytes.max(LEAST_LIMIT_BYTES),
            longest_value_bytes: options.max_output_bytes.saturating_mul(2).max(LEAST_LIMIT_BYTES),
        }
    }
}

#[derive(Clone, Copy)]
enum Level {
    Object { commas: usize },
    Attempts,
    Tests,
    List,
}

#[derive(Default)]
pub struct Extent {
    /// How far the text has been scanned. Once the value has ended, its length.
    pub length: usize,
    depth: usize,
    /// The outermost of the open objects and lists.
    levels: Vec<Level>,
    in_string: bool,
    /// Where the last bracket or comma was.
    value_start: usize,
    objects: usize,
    attempts: u64,
    tests: u64,
    entries: u64,
    top_entries: u64,
    has_too_many_keys: bool,
}

impl Extent {
    pub fn has_ended(&self) -> bool {
        self.length > 0 && self.depth == 0
    }

    /// `text` starts with `{`, and has only grown since the last call.
    pub fn advance(&mut self, text: &[u8], limits: &Limits) -> Result<(), Error> {
        while !self.has_ended()
            && let Some(&byte) = text.get(self.length)
        {
            self.length += 1;
            match (byte, self.in_string) {
                (b'"', _) => self.in_string = !self.in_string,
                (b'\\', true) => self.length += 1,
                // No JSON string holds a line end, so this is a log line that only began like a report.
                (b'\n', true) => self.depth = 0,
                (b'{' | b'[' | b'}' | b']' | b',', false) => {
                    self.check_bytes(limits)?;
                    self.punctuation(byte, &text[self.value_start..self.length]);
                    self.check_counts(limits)?;
                }
                _ => {}
            }
        }
        self.check_bytes(limits)
    }

    /// Says in the report what of the JSON it does not hold.
    pub fn note_losses(&self, report: &mut Report) {
        if report.notes.len() > MOST_NOTES {
            report.notes.truncate(MOST_NOTES);
            report.notes.push(format!("Notes past {MOST_NOTES} in a stored report were left out."));
        }
        report.notes.extend(self.has_too_many_keys.then(Pairs::<f64>::limit_note));
    }

    /// `recent` is what has come since the last one, with this one.
    fn punctuation(&mut self, byte: u8, recent: &[u8]) {
        self.value_start = self.length;
        let is_tracked = self.depth == self.levels.len();
        let level = self.levels.last_mut().filter(|_| is_tracked);
        // The parser also takes a list where it expects an object.
        let is_object =
            byte == b'{' || (byte == b'[' && matches!(level, Some(Level::Attempts | Level::Tests | Level::List)));
        match (byte, level) {
            (_, Some(Level::Attempts)) if is_object => self.attempts += 1,
            (_, Some(Level::Tests)) if is_object => self.tests += 1,
            (b',', Some(Level::Object { commas })) => {
                *commas += 1;
                self.has_too_many_keys |= *commas >= Pairs::<f64>::MOST_KEYS;
            }
            (b',', _) if self.depth == 2 => self.top_entries += 1,
            (b',', Some(Level::List)) => self.entries += 1,
            _ => {}
        }
        let opened = match byte {
            b',' => return,
            b'{' => Level::Object { commas: 0 },
            b'[' if recent.trim_ascii_start().starts_with(b"\"attempts\"") => Level::Attempts,
            b'[' if recent.trim_ascii_start().starts_with(b"\"tests\"") => Level::Tests,
            b'[' => Level::List,
            _ => {
                self.depth -= 1;
                return self.levels.truncate(self.depth);
            }
        };
        self.objects += usize::from(is_object);
        self.depth += 1;
        self.levels.extend((self.depth <= DEEPEST_LEVEL).then_some(opened));
    }

    fn check_bytes(&self, limits: &Limits) -> Result<(), Error> {
        let (limit, what, option) = if self.length as u64 > limits.most_bytes {
            (limits.most_bytes, "its JSON", "--max-total-output (maxTotalOutputBytes)")
        } else if (self.length - self.value_start) as u64 > limits.longest_value_bytes {
            (limits.longest_value_bytes, "one text", "--max-output (maxOutputBytes)")
        } else {
            return Ok(());
        };
        Err(Error::ReportTooLarge(format!(
            "{} for {what}; raise it with {option}",
            crate::options::describe_size(limit)
        )))
    }

    fn check_counts(&self, limits: &Limits) -> Result<(), Error> {
        let (limit, what) = if self.attempts > limits.most_attempts {
            return Err(Error::TooManyAttempts { limit: limits.most_attempts });
        } else if self.objects > FREE_OBJECTS + self.length / LEAST_BYTES_PER_OBJECT {
            return Err(Error::ReportTooLarge(format!("one object for every {LEAST_BYTES_PER_OBJECT} bytes")));
        } else if self.tests > limits.most_tests {
            (limits.most_tests, "tests")
        } else if self.top_entries >= limits.most_top_entries {
            (limits.most_top_entries, "packages and notes")
        } else if self.entries > limits.most_entries {
            (limits.most_entries, "messages, problems and other entries")
        } else {
            return Ok(());
        };
        Err(Error::ReportTooLarge(format!("{limit} {what}; raise it with --max-attempts (maxAttempts)")))
    }
}
