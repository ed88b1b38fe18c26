//! What must run again before a package's failures may be called flaky: as little as proves it.

use super::patterns::run_patterns;
use crate::go::name;
use crate::go::package_line::has_output_after_fail;
use crate::report::{Package, Status, Test, TestKind};
use crate::scan::HashMap;
use serde::{Deserialize, Serialize};

/// One round of reruns.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Round {
    pub is_last: bool,
    /// The first run's `-run` and `-skip` patterns.
    pub run: String,
    pub skip: String,
}

/// One go command. Each of the last three is a flag's value, or empty to keep that of the first run.
#[derive(Clone, Default, Serialize)]
pub struct Rerun<'a> {
    pub package: &'a str,
    pub run: String,
    pub skip: String,
    pub shuffle: &'a str,
}

type Names = HashMap<Box<[u8]>, usize>;

/// There are none unless nothing is wrong with the package but failed tests.
pub fn of_package<'a>(package: &'a Package, round: &Round, marks_errors: bool) -> Vec<Rerun<'a>> {
    if package.status != Status::Fail || !package.problems.is_empty() || package.counts.incomplete > 0 {
        return Vec::new();
    }
    let tests = &package.tests.to_vec();
    let numbered = names(tests, &|test| Some(stem(test)).filter(|stem| stem.len() < test.name.len()));
    // Go numbers subtests of one name as they come, so after a loop over a map any of them may be the one that failed.
    let twins = names(tests, &|test| Some(stem(test)).filter(|stem| is_red(test) && has(&numbered, stem)));
    // Unless Go marks errors, whatever a parent has logged may be a failure of its own.
    let may_have_failed = |test: &Test| {
        !test.inherited || (!marks_errors && test.attempts.iter().any(|attempt| !attempt.output.is_empty()))
    };
    let is_chosen = |test: &Test| match round.is_last {
        // A subtest may need what an earlier sibling did, and so never pass alone.
        true => is_red(test) && test.parent().is_none(),
        false => (is_red(test) && may_have_failed(test)) || has(&twins, stem(test)),
    };
    // After `-run TestA/quick`, the pattern `^TestA$` would start the subtests that were left out.
    let depth = |path: &str| path.matches('/').count();
    let Some(least_depth) = tests.iter().filter(|test| is_chosen(test)).map(|test| depth(&test.name)).min() else {
        return Vec::new();
    };
    let as_first_run = Rerun { package: &package.name, shuffle: &package.shuffle_seed, ..Rerun::default() };
    if least_depth < depth(&round.run) || has_output_after_fail(&package.output) {
        return vec![as_first_run];
    }
    if let Some((run, skip)) = wider(tests, &is_chosen).filter(|_| depth(&round.run) == 0) {
        let skips: Vec<&str> = [&*round.skip, &skip].into_iter().filter(|pattern| !pattern.is_empty()).collect();
        return vec![Rerun { run, skip: skips.join("|"), ..as_first_run }];
    }
    patterns_of(tests, &is_chosen).into_iter().map(|run| Rerun { run, ..as_first_run.clone() }).collect()
}

/// A parent may give up after a failed subtest. Its rerun then skips what has passed, and so reaches the rest.
/// Returns a `-run` and a `-skip` pattern.
fn wider(tests: &[Test], is_chosen: &dyn Fn(&Test) -> bool) -> Option<(String, String)> {
    let chosen = names(tests, &|test| is_chosen(test).then_some(&test.name));
    let is_covered = |test: &Test| name::ancestors(test.name.as_bytes()).any(|ancestor| chosen.contains_key(ancestor));
    let last_children = names(tests, &|test| test.parent().filter(|_| !is_covered(test)));
    last_children.values().find(|&&last| is_red(&tests[last]))?;
    // Skipping a subtest named `a` would also skip a sibling named `a/b`.
    let mut needed = Names::default();
    for test in tests.iter().filter(|test| is_chosen(test)) {
        name::ancestors(test.name.as_bytes()).for_each(|ancestor| _ = needed.insert(ancestor.into(), 0));
    }
    let is_done = |test: &Test| {
        test.parent().is_some_and(|parent| has(&needed, parent))
            && !(is_chosen(test) || is_covered(test) || has(&needed, &test.name))
    };
    let run = patterns_of(tests, &|test| is_red(test) && test.parent().is_none());
    let skip = patterns_of(tests, &is_done);
    (run.len() == 1 && skip.len() <= 1).then(|| (run.concat(), skip.concat()))
}

fn is_red(test: &Test) -> bool {
    test.status.is_red() && test.kind != TestKind::Benchmark
}

/// The name without the `#01` that Go adds to tell it from an earlier one.
fn stem(test: &Test) -> &str {
    let digits = test.name.bytes().rev().take_while(u8::is_ascii_digit).count();
    test.name[..test.name.len() - digits].strip_suffix('#').filter(|_| digits >= 2).unwrap_or(&test.name)
}

/// The names that `pick` gives, each with the position of the last test that gave it.
fn names(tests: &[Test], pick: &dyn Fn(&Test) -> Option<&str>) -> Names {
    let mut names = Names::default();
    for (position, test) in tests.iter().enumerate() {
        if let Some(name) = pick(test) {
            names.insert(name.as_bytes().into(), position);
        }
    }
    names
}

fn has(names: &Names, name: &str) -> bool {
    names.contains_key(name.as_bytes())
}

fn patterns_of(tests: &[Test], is_wanted: &dyn Fn(&Test) -> bool) -> Vec<String> {
    run_patterns(&tests.iter().filter(|test| is_wanted(test)).map(|test| &*test.name).collect::<Vec<_>>())
}
