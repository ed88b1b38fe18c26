//! What a report may hold, and how much of that is used.

use super::kept_output::KeptOutput;
use super::{Package, Problem};
use crate::error::Error;
use crate::options::{Keep, ReadOptions, as_length};

#[derive(Clone)]
pub struct Budget {
    pub keep: Keep,
    pub longest_output: usize,
    most_attempts: u64,
    most_output: u64,
    attempts: u64,
    output: u64,
    pub cut_output: bool,
    pub dropped_pairs: bool,
}

impl Budget {
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            keep: options.keep,
            longest_output: as_length(options.max_output_bytes),
            most_attempts: options.max_attempts,
            most_output: options.max_total_output_bytes,
            attempts: 0,
            output: 0,
            cut_output: false,
            dropped_pairs: false,
        }
    }

    pub fn keep(&mut self, kept: &mut KeptOutput, text: &[u8]) {
        let before = kept.len();
        kept.push(text, self.longest_output);
        self.spend_output(kept.len() - before);
    }

    /// The text of `kept` if it is `wanted`; otherwise its room is given back.
    pub fn settle(&mut self, kept: &KeptOutput, wanted: bool) -> String {
        if !wanted {
            self.output = self.output.saturating_sub(kept.len() as u64);
            return String::new();
        }
        self.cut_output |= kept.is_cut();
        crate::ansi::repaired(kept.to_text())
    }

    pub fn spend_output(&mut self, bytes: usize) {
        self.output += bytes as u64;
    }

    pub fn spend_attempts(&mut self, count: usize) {
        self.attempts += count as u64;
    }

    /// Counts a package of a stored report.
    pub fn spend_package(&mut self, package: &Package) {
        self.spend_attempts(package.tests.plain_passes() + package.benchmarks.len());
        self.spend_output(package.output.len());
        for attempt in package.tests.notable().iter().flat_map(|test| &test.attempts) {
            self.spend_attempts(1);
            self.spend_output(attempt.output.len());
        }
        for problem in &package.problems {
            self.spend_output(size_of::<Problem>() + problem.message.len() + problem.output.len());
        }
    }

    pub fn refund_attempts(&mut self, count: usize) {
        self.attempts = self.attempts.saturating_sub(count as u64);
    }

    pub fn is_spent(&self) -> bool {
        self.attempts > self.most_attempts || self.output > self.most_output
    }

    /// Fails with the limit that has been passed.
    pub fn check(&self) -> Result<(), Error> {
        if self.attempts > self.most_attempts {
            Err(Error::TooManyAttempts { limit: self.most_attempts })
        } else if self.output > self.most_output {
            Err(Error::TooMuchOutput { limit_bytes: self.most_output })
        } else {
            Ok(())
        }
    }
}
