//! Running a framework's specs again, which `-run` cannot select.

use super::patterns::LONGEST_PATTERN_BYTES;
use crate::report::{Framework, Test};

/// The flags that choose specs. The first of each framework is the one to use.
const GINKGO_FILTERS: [&str; 1] = ["ginkgo.focus"];
const GOCHECK_FILTERS: [&str; 2] = ["check.f", "gocheck.f"];

/// A framework's own selection.
#[derive(Clone, Copy)]
pub struct Focus<'a> {
    pub framework: Framework,
    pub pattern: &'a str,
}

impl<'a> Focus<'a> {
    pub fn of(spec: &'a Test) -> Option<Self> {
        Some(Self { framework: spec.framework?, pattern: &spec.focus }).filter(|focus| !focus.pattern.is_empty())
    }

    fn filters(self) -> &'static [&'static str] {
        match self.framework {
            Framework::Ginkgo => &GINKGO_FILTERS,
            Framework::Gocheck => &GOCHECK_FILTERS,
        }
    }

    pub fn flag(self) -> String {
        format!("-{}={}", self.filters()[0], self.pattern)
    }

    /// The test binary's arguments with this selection in place of any earlier one, which would add to it.
    pub fn replace_in(self, arguments: &[String]) -> Vec<String> {
        let (mut kept, mut arguments) = (Vec::new(), arguments.iter());
        while let Some(argument) = arguments.next() {
            let flag = argument.strip_prefix('-').map_or("", |flag| flag.trim_start_matches('-'));
            if self.filters().contains(&flag) {
                arguments.next();
            } else if !flag.split_once('=').is_some_and(|(name, _)| self.filters().contains(&name)) {
                kept.push(argument.clone());
            }
        }
        // Flags end at the first word that is not one.
        kept.insert(0, self.flag());
        kept
    }
}

/// The flag that selects a Go test's red specs, or why their passing alone would not clear the test.
/// `specs` are all that it has in the report.
pub fn filter(test: &Test, specs: &[&Test], is_last_round: bool) -> Result<String, &'static str> {
    let red: Vec<&Test> = specs.iter().copied().filter(|spec| spec.status.is_red()).collect();
    if red.iter().any(|spec| spec.is_fixture()) {
        return Err("its set-up or tear-down failed");
    }
    let counts = test.attempts.first().and_then(|attempt| attempt.specs.as_deref());
    let framework = red.first().and_then(|spec| spec.framework);
    let Some((framework, counts)) = framework.zip(counts.filter(|counts| counts.failed as usize <= specs.len())) else {
        return Err("the log does not name all its failed specs");
    };
    // An Ordered container and --fail-fast skip what follows a failure, and the log does not say which those were.
    if framework == Framework::Ginkgo && counts.skipped > 0 {
        return Err("Ginkgo skipped some specs, perhaps because of the failure");
    }
    if is_last_round && test.attempts.iter().any(|attempt| attempt.rerun) {
        return Err("its specs failed again alone, and may need those before them");
    }
    let pattern = red.iter().map(|spec| &*spec.focus).collect::<Vec<_>>().join("|");
    if pattern.len() > LONGEST_PATTERN_BYTES {
        return Err("its failed specs are too many for a command line");
    }
    Ok(Focus { framework, pattern: &pattern }.flag())
}
