//! Why input could not be read, or not to its end. What was read before stays.

use crate::options::describe_size;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The file is the thing described.
    NotText(&'static str),
    ReportTooNew {
        version: u32,
        newest_known: u32,
    },
    ReportWithoutVersion,
    ReportCutOff,
    /// With the JSON parser's complaint.
    ReportDamaged(String),
    /// With the limit that it has passed.
    ReportTooLarge(String),
    TooManyAttempts {
        limit: u64,
    },
    TooMuchOutput {
        limit_bytes: u64,
    },
}

impl Error {
    /// After a limit, nothing more can be read. After any other error, the next file can.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::ReportTooLarge(_) | Self::TooManyAttempts { .. } | Self::TooMuchOutput { .. })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotText(what) => write!(out, "this is not a text log but {what}"),
            Self::ReportTooNew { version, newest_known } => write!(
                out,
                "the report has schemaVersion {version}, and this gotestlog reads only up to {newest_known}; upgrade gotestlog"
            ),
            Self::ReportWithoutVersion => write!(out, "the report has no schemaVersion that gotestlog ever wrote"),
            Self::ReportCutOff => write!(out, "the report's JSON is cut off"),
            Self::ReportDamaged(complaint) => write!(out, "the report's JSON is damaged: {complaint}"),
            Self::ReportTooLarge(limit) => write!(out, "the stored report has passed the limit of {limit}"),
            Self::TooManyAttempts { limit } => write!(
                out,
                "the report has passed its limit of {limit} test attempts; raise it with --max-attempts (maxAttempts)"
            ),
            Self::TooMuchOutput { limit_bytes } => write!(
                out,
                "the report has passed its limit of {} of kept output; raise it with --max-total-output (maxTotalOutputBytes)",
                describe_size(*limit_bytes)
            ),
        }
    }
}

impl std::error::Error for Error {}
