//! Commands to paste.

use super::patterns::run_patterns;
use super::shell::Shell;
use super::specs::Focus;
use crate::go::name;
use crate::report::Invocation;

/// Flags about the first run's own output and pace. The shuffle seed is taken from the log.
const NEVER_KEPT: [&str; 10] = ["a", "c", "failfast", "json", "n", "o", "p", "shuffle", "work", "x"];
/// Flags that choose what runs, and so give way when one test is to run.
const SELECTING: [&str; 6] = ["bench", "fuzz", "fuzzminimizetime", "fuzztime", "list", "run"];

/// What to run again.
#[derive(Default)]
pub struct Target<'a> {
    pub package: &'a str,
    /// Empty for the whole package.
    pub test: &'a str,
    /// The spec to run, in the suite that `test` runs.
    pub focus: Option<Focus<'a>>,
    /// The failure was a data race.
    pub race: bool,
    pub shuffle_seed: &'a str,
    pub invocation: Option<&'a Invocation>,
}

pub fn command(target: &Target, shell: Shell) -> String {
    let pattern = shell.spell_pattern(&run_patterns(&[target.test]).concat());
    let focus_pattern = shell.spell_pattern(target.focus.map_or("", |focus| focus.pattern));
    let focus = target.focus.map(|focus| Focus { pattern: &focus_pattern, ..focus });
    let words = if target.package.starts_with("//") || target.package.starts_with('@') {
        let filter = (!target.test.is_empty()).then(|| format!("--test_filter={pattern}"));
        let focus = focus.map(|focus| format!("--test_arg={}", focus.flag()));
        ["bazel".into(), "test".into()].into_iter().chain(filter).chain(focus).chain([target.package.into()]).collect()
    } else if target.package.contains(' ') && !target.package.contains(['/', '\\']) {
        // The ginkgo command has given only the suite's title, with which the focus begins.
        let focus = focus.map(|focus| format!("--focus={}", focus.pattern));
        ["ginkgo".into(), "-r".into()].into_iter().chain(focus).collect()
    } else {
        go_test(target, pattern, focus)
    };
    words.iter().map(|word| shell.quote(word)).collect::<Vec<_>>().join(" ")
}

fn go_test(target: &Target, pattern: String, focus: Option<Focus>) -> Vec<String> {
    let no_invocation = Invocation::default();
    let Invocation { flags, files, args } = target.invocation.unwrap_or(&no_invocation);
    // A seed gives an order of the package's tests, which one test alone does not have.
    let is_narrowed = !target.test.is_empty() && (target.shuffle_seed.is_empty() || focus.is_some());
    let mut words = vec!["go".to_string(), "test".into()];
    let mut add = |flag: &str| words.push(flag.into());
    let has = |wanted: &str| flags.iter().any(|flag| flag == wanted);
    for flag in flags {
        match flag.trim_start_matches('-').split('=').next().unwrap_or_default() {
            name if NEVER_KEPT.contains(&name) || (is_narrowed && SELECTING.contains(&name)) => {}
            // The profile of the whole run is worth keeping, but the instrumentation may be why the test fails.
            "coverprofile" if has("-cover") => {}
            "coverprofile" => add("-cover"),
            _ => add(flag),
        }
    }
    if target.race && !has("-race") {
        add("-race");
    }
    if !target.shuffle_seed.is_empty() && !is_narrowed {
        add(&format!("-shuffle={}", target.shuffle_seed));
    }
    let is_benchmark = name::is_benchmark(target.test.as_bytes());
    if is_benchmark && (is_narrowed || target.invocation.is_none()) {
        words.extend(["-run".into(), "^$".into(), "-bench".into(), pattern]);
    } else if is_narrowed {
        words.extend(["-run".into(), pattern]);
    }
    match target.package {
        name if matches!(name, "" | "command-line-arguments") || !files.is_empty() => {
            words.extend(files.iter().cloned())
        }
        // No import path starts like a flag, so this one must not be read as one.
        name if name.starts_with('-') => words.push(format!("./{name}")),
        name => words.push(name.into()),
    }
    words.extend(focus.map_or_else(|| args.clone(), |focus| focus.replace_in(args)));
    words
}
