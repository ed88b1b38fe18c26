//! A `-coverprofile` file: `mode: set`, then lines of `file:range statements count`.

use crate::scan::HashMap;
use crate::scan::fields::{next_field, parse_integer};

#[derive(Default)]
pub struct CoverageTotals<'a> {
    pub mode: &'a str,
    pub statements: u64,
    pub covered_statements: u64,
    pub packages: Vec<&'a str>,
}

/// With `-coverpkg`, one block comes once for each binary, and counts once.
pub fn totals(profile: &str) -> Option<CoverageTotals<'_>> {
    let mut lines = profile.lines().map(str::trim_ascii);
    let mut totals = CoverageTotals { mode: lines.next()?.strip_prefix("mode: ")?, ..CoverageTotals::default() };
    let (mut blocks, mut packages) = (HashMap::<&[u8], bool>::default(), HashMap::<&[u8], bool>::default());
    for line in lines {
        let Some(colon) = line.rfind(':') else { continue };
        let (range, numbers) = next_field(&line.as_bytes()[colon..]);
        let (statements, count) = next_field(numbers);
        let Some((statements, count)) = parse_integer(statements).zip(parse_integer(count)) else { continue };
        let package = &line[..line[..colon].rfind('/').unwrap_or(0)];
        if packages.insert(package.as_bytes(), true).is_none() {
            totals.packages.push(package);
        }
        let is_covered = blocks.entry(&line.as_bytes()[..colon + range.len()]).or_insert_with(|| {
            totals.statements = totals.statements.saturating_add(statements);
            false
        });
        if count > 0 && !std::mem::replace(is_covered, true) {
            totals.covered_statements = totals.covered_statements.saturating_add(statements);
        }
    }
    Some(totals)
}
