//! What must run again before a package's failures may be called flaky: as little as proves it.

use super::patterns::run_patterns;
use super::specs;
use crate::go::name;
use crate::go::package_line::has_output_after_fail;
use crate::report::{Package, Status, Test, TestIndex, TestKind};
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

/// One go command. Each of `run`, `skip` and `shuffle` is a flag's value, or empty to keep that of the first run.
#[derive(Clone, Default, Serialize)]
pub struct Rerun<'a> {
    pub package: &'a str,
    pub run: String,
    pub skip: String,
    pub shuffle: &'a str,
    /// A flag for the test binary that selects specs, or empty.
    pub filter: String,
    /// For the report: why a suite runs whole.
    pub note: String,
}

type Names = HashMap<Box<[u8]>, usize>;

/// There are none unless nothing is wrong with the package but failed tests.
pub fn of_package<'a>(package: &'a Package, round: &Round, marks_errors: bool) -> Vec<Rerun<'a>> {
    if package.status != Status::Fail || !package.problems.is_empty() || package.counts.incomplete > 0 {
        return Vec::new();
    }
    let as_first_run = Rerun { package: &package.name, shuffle: &package.shuffle_seed, ..Rerun::default() };
    let mut tests = package.tests.to_vec();
    tests.retain(|test| test.framework.is_none());
    let red_suites = suites(package, &mut tests);
    if has_output_after_fail(&package.output) && tests.iter().any(is_red) {
        return vec![as_first_run];
    }
    let mut reruns = Vec::new();
    let mut done = Names::default();
    for (test, specs) in red_suites.iter().map(|(position, specs)| (&tests[*position], specs)) {
        let mut rerun = Rerun { run: run_patterns(&[&test.name]).concat(), ..as_first_run.clone() };
        match specs::filter(test, specs, round.is_last) {
            Ok(filter) => rerun.filter = filter,
            Err(reason) => rerun.note = format!("All of {} in {} was run again: {reason}.", test.name, package.name),
        }
        done.insert(test.name.as_bytes().into(), 0);
        reruns.push(rerun);
    }
    tests.retain(|test| !done.contains_key(name::root(test.name.as_bytes())));
    reruns.extend(of_go_tests(&tests, round, marks_errors, as_first_run));
    reruns
}

/// The position of each top-level test that has red specs, with all its specs. Every test with red specs is marked as
/// failed by its own doing, since `-run` can select nothing smaller.
fn suites<'a>(package: &'a Package, tests: &mut [Test]) -> Vec<(usize, Vec<&'a Test>)> {
    let index = TestIndex::of(tests);
    let mut specs: Vec<(usize, &Test)> = Vec::new();
    for spec in package.tests.notable().iter().filter(|test| test.framework.is_some()) {
        specs.extend(index.find(tests, spec.parent.as_bytes()).map(|parent| (parent, spec)));
    }
    specs.sort_by_key(|(parent, _)| *parent);
    let mut suites = Vec::new();
    for suite in specs.chunk_by(|a, b| a.0 == b.0).filter(|suite| suite.iter().any(|(_, spec)| is_red(spec))) {
        let test = &mut tests[suite[0].0];
        (test.status, test.inherited) = (Status::Fail, false);
        if test.parent().is_none() {
            suites.push((suite[0].0, suite.iter().map(|(_, spec)| *spec).collect()));
        }
    }
    suites
}

fn of_go_tests<'a>(tests: &[Test], round: &Round, marks_errors: bool, as_first_run: Rerun<'a>) -> Vec<Rerun<'a>> {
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
    if least_depth < depth(&round.run) {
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
