//! Reads a stored report.

use super::model::{Report, SCHEMA_VERSION};
use crate::error::Error;
use crate::scan::fields::contains;
use serde::Deserialize;

/// All that is sure to be readable in a report of a later version.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Versioned {
    schema_version: u32,
}

pub fn parse(json: &[u8]) -> Result<Report, Error> {
    let parsed = serde_json::from_slice::<Report>(json)
        .or_else(|error| without_nulls(json).and_then(|json| serde_json::from_slice(&json).ok()).ok_or(error));
    let version = match &parsed {
        Ok(report) => report.schema_version,
        Err(_) => serde_json::from_slice::<Versioned>(json).map_or(0, |found| found.schema_version),
    };
    match parsed {
        _ if version > SCHEMA_VERSION => Err(Error::ReportTooNew { version, newest_known: SCHEMA_VERSION }),
        Ok(report) if version == SCHEMA_VERSION => Ok(report),
        Ok(_) => Err(Error::ReportWithoutVersion),
        Err(error) if error.is_eof() => Err(Error::ReportCutOff),
        Err(error) => Err(Error::ReportDamaged(error.to_string())),
    }
}

/// gotestlog writes no `null`, but a program that has changed a report may have one for a field that it left out.
fn without_nulls(json: &[u8]) -> Option<Vec<u8>> {
    let mut pruned = Vec::with_capacity(contains(json, b"null").then_some(json.len())?);
    let (mut member_start, mut in_string, mut rest) = (0, false, json);
    while let [byte, after @ ..] = rest {
        let (taken, after) = if in_string && *byte == b'\\' { rest.split_at_checked(2)? } else { (&rest[..1], after) };
        pruned.extend_from_slice(taken);
        rest = after;
        match (byte, in_string) {
            (b'"', _) => in_string = !in_string,
            (b'{' | b',', false) => member_start = pruned.len(),
            (b':', false) => {
                let Some(after) = rest.trim_ascii_start().strip_prefix(b"null") else { continue };
                // The member goes with the comma after it, or else with the one before it.
                pruned.truncate(member_start);
                let after_comma = after.trim_ascii_start().strip_prefix(b",");
                pruned.pop_if(|last| after_comma.is_none() && *last == b',');
                (rest, member_start) = (after_comma.unwrap_or(after), pruned.len());
            }
            _ => {}
        }
    }
    Some(pruned)
}
