//! Reads a stored report.

use super::model::{Report, SCHEMA_VERSION};
use crate::error::Error;
use crate::scan::fields::contains;
use serde::Deserialize;
use serde_json::Value;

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
    fn prune(value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(prune),
            Value::Object(members) => members.retain(|_, member| {
                prune(member);
                !member.is_null()
            }),
            _ => {}
        }
    }
    let mut value: Value = serde_json::from_slice(contains(json, b"null").then_some(json)?).ok()?;
    prune(&mut value);
    let mut pruned = Vec::new();
    crate::json::append(&mut pruned, &value);
    Some(pruned)
}
