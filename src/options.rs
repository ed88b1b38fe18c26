//! How a log is read, and the limits that bound the memory it can take.

use serde::Deserialize;

const MIB: u64 = 1 << 20;

/// Whose output a report keeps.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Keep {
    #[default]
    Failed,
    All,
}

/// Whether CI prefixes and paste marks are worked out and removed.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum WrapperPolicy {
    #[default]
    Auto,
    None,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct ReadOptions {
    /// The name for a package that the log does not name.
    pub package: String,
    pub wrapper: WrapperPolicy,
    pub keep: Keep,
    pub max_line_bytes: u64,
    pub max_output_bytes: u64,
    pub max_held_bytes: u64,
    pub max_attempts: u64,
    pub max_total_output_bytes: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            package: String::new(),
            wrapper: WrapperPolicy::Auto,
            keep: Keep::Failed,
            max_line_bytes: 16 * MIB,
            max_output_bytes: MIB,
            max_held_bytes: 256 * MIB,
            max_attempts: 5_000_000,
            max_total_output_bytes: 1024 * MIB,
        }
    }
}

/// A limit as a length, on a machine whose lengths may have only 32 bits.
pub fn as_length(limit: u64) -> usize {
    limit.min(isize::MAX as u64) as usize
}

/// `16 MiB`, for messages.
pub fn describe_size(bytes: u64) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    let (shift, unit) =
        units.into_iter().find(|(shift, _)| bytes > 0 && bytes.trailing_zeros() >= *shift).unwrap_or((0, "bytes"));
    format!("{} {unit}", bytes >> shift)
}
