//! What a report may hold, and how much of that is used.

use super::kept::Kept;
use crate::options::{Keep, ReadOptions, as_length, describe_size};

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

    #[inline]
    pub fn keep(&mut self, kept: &mut Kept, text: &[u8]) {
        let before = kept.len();
        kept.push(text, self.longest_output);
        self.spend_output(kept.len() - before);
    }

    /// The text of `kept` if it is `wanted`; otherwise its room is given back.
    pub fn settle(&mut self, kept: &Kept, wanted: bool) -> String {
        if !wanted {
            self.output = self.output.saturating_sub(kept.len() as u64);
            return String::new();
        }
        self.cut_output |= kept.is_cut();
        kept.to_text()
    }

    #[inline]
    pub fn spend_output(&mut self, bytes: usize) {
        self.output += bytes as u64;
    }

    #[inline]
    pub fn spend_attempts(&mut self, count: usize) {
        self.attempts += count as u64;
    }

    pub fn refund_attempts(&mut self, count: usize) {
        self.attempts = self.attempts.saturating_sub(count as u64);
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.attempts > self.most_attempts || self.output > self.most_output
    }

    /// Which limit was passed, and how to raise it.
    pub fn complaint(&self) -> String {
        if self.attempts > self.most_attempts {
            let limit = self.most_attempts;
            format!(
                "the report has passed its limit of {limit} test attempts; raise it with --max-attempts (maxAttempts)"
            )
        } else {
            let limit = describe_size(self.most_output);
            format!(
                "the report has passed its limit of {limit} of kept output; raise it with --max-total-output (maxTotalOutputBytes)"
            )
        }
    }
}
