//! Which cases fit into the size budget.

use super::{Junit, Totals};
use crate::format::cases::{self, Case};
use crate::options::as_length;
use crate::report::{Package, Test};

/// GitLab takes 30 MB a file.
const DEFAULT_BUDGET_BYTES: u64 = 29_000_000;
/// Room for the root element and the remark on what was left out.
const RESERVE_BYTES: usize = 600;
/// How long a failure's text may be, tried in turn until all failures fit.
const TEXT_LIMITS: [usize; 8] = [usize::MAX, AMPLE_TEXT_BYTES, 8192, 2048, 1024, 512, 256, 64];
/// Passing cases get no room that would make a failure's text shorter than this.
const AMPLE_TEXT_BYTES: usize = 65_536;

/// How many of a package's cases go into the file.
#[derive(Clone, Copy)]
pub struct Share {
    red: usize,
    pub green: usize,
    pub is_written: bool,
}

/// Visits the cases within `share`, and returns how many others there are.
pub fn each_case(package: &Package, mut share: Share, visit: &mut dyn FnMut(&Case)) -> usize {
    let mut left_out = 0;
    cases::each(package, |case| {
        let left = if is_wanted_first(case) { &mut share.red } else { &mut share.green };
        if *left > 0 {
            *left -= 1;
            visit(case);
        } else {
            left_out += 1;
        }
        true
    });
    left_out
}

fn is_wanted_first(case: &Case) -> bool {
    !matches!(case, Case::Green(Test { flaky: false, .. }))
}

impl Junit<'_, '_> {
    /// Failures first, with shorter texts if need be; then other cases while there is room.
    pub(super) fn share_out(&mut self, packages: &[&Package]) -> Vec<Share> {
        let budget = match self.out.options.max_bytes.unwrap_or(DEFAULT_BUDGET_BYTES) {
            0 => return vec![Share { red: usize::MAX, green: usize::MAX, is_written: true }; packages.len()],
            bytes => as_length(bytes).saturating_sub(RESERVE_BYTES),
        };
        let (mut shares, mut room) = (Vec::new(), budget);
        for limit in TEXT_LIMITS {
            (self.longest_text, room) = (limit, budget);
            shares = vec![Share { red: 0, green: 0, is_written: false }; packages.len()];
            if self.fill(packages, &mut shares, &mut room, true) {
                break;
            }
        }
        if self.longest_text >= AMPLE_TEXT_BYTES {
            self.fill(packages, &mut shares, &mut room, false);
        }
        shares
    }

    /// Gives room to the red cases or to the others, and tells whether all of them fit.
    fn fill(&mut self, packages: &[&Package], shares: &mut [Share], room: &mut usize, red: bool) -> bool {
        // However small the budget, a red run keeps one red case.
        let mut must_keep = red;
        let most = u32::MAX as usize;
        let widest = Totals { tests: most, failures: most, errors: most, skipped: most, left_out: most, seconds: 1e9 };
        for (package, share) in packages.iter().zip(shares) {
            // With no case, this makes room for the package's empty suite.
            let mut fits = |case: Option<&Case>| {
                if !share.is_written {
                    self.open_suite(package, &widest);
                    self.out.put("</testsuite>\n");
                }
                case.iter().for_each(|case| self.case(package, case));
                let size = self.out.bytes.len();
                self.out.bytes.clear();
                if size > *room && !(must_keep && self.longest_text == TEXT_LIMITS[TEXT_LIMITS.len() - 1]) {
                    return false;
                }
                must_keep &= !matches!(case, Some(Case::Red(..)));
                *room = room.saturating_sub(size);
                share.is_written = true;
                *if red { &mut share.red } else { &mut share.green } += usize::from(case.is_some());
                true
            };
            let has_none = red && cases::is_all_green(package) && package.counts.flaky == 0;
            let cases_fit = has_none || cases::each(package, |case| is_wanted_first(case) != red || fits(Some(case)));
            if !cases_fit || !(red || fits(None)) {
                return false;
            }
        }
        true
    }
}
