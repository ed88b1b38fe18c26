//! What the summary and JUnit make of packages: folding, the benchmark table, and names.

use crate::support::*;
use gotestlog::format::{FormatOptions, PackageNaming};
use gotestlog::report::paths::Module;

const SPARSE: &str = "?   \tm/a\t[no test files]\nok  \tm/b\t0.1s\nok  \tm/c\t0.1s [no tests to run]\n";

#[test]
fn packages_without_tests_fold_into_one_line() {
    assert!(format(&read(SPARSE), "summary").starts_with("✓ m/b  100ms\n- 2 packages with no tests\n\n"));
    assert!(format(&read("?   \tm/a\t[no test files]\n"), "summary").starts_with("- m/a  no tests\n"));
    let red = format!("{SPARSE}testing: warning: no tests to run\nPASS\nexit status 1\nFAIL\tm/d\t0.1s\n");
    assert!(format(&read(red), "summary").contains("✗ m/d"));
}

#[test]
fn benchmarks_make_a_table() {
    let log = "goos: linux\npkg: p\nBenchmarkA-2   \t 1000\t 12.5 ns/op\t 48 B/op\nBenchmarkB/long-2   \t 7\t 1500000 ns/op\t 3 hits/op\nPASS\nok  \tp\t1s\n";
    let table = "
Benchmarks in p
                     iterations    ns/op  B/op  hits/op
  BenchmarkA-2             1000     12.5    48        -
  BenchmarkB/long-2           7  1500000     -        3
";
    let summary = format(&read(log), "summary");
    assert!(summary.contains(table), "{summary}");
}

#[test]
fn junit_shortens_names_unless_two_packages_would_share_one() {
    let log = ["x.org/m", "x.org/m/api/cart", "x.org/m/a/util", "x.org/m/b/util", "other/lib"]
        .map(|name| format!("--- PASS: TestA (0.00s)\nPASS\nok  \t{name}\t0.1s\n"));
    let options = FormatOptions {
        junit_suite_name: PackageNaming::Relative,
        junit_class_name: PackageNaming::Short,
        junit_name: Some("a & b".into()),
        modules: vec![Module { path: "x.org/m".into(), dir: "backend".into() }],
        ..FormatOptions::default()
    };
    let xml = format_with(&read(log.concat()), "junit", &options);
    let after = |start: &str| xml.split(start).skip(1).map(|rest| rest.split('"').next().unwrap()).collect::<Vec<_>>();
    assert_eq!(after("<testsuite name=\""), [".", "api/cart", "a/util", "b/util", "other/lib"]);
    assert_eq!(after("classname=\""), ["m", "cart", "x.org/m/a/util", "x.org/m/b/util", "lib"]);
    assert_eq!(after("<testsuites name=\""), ["a &amp; b"]);
}

#[test]
fn junit_leaves_out_packages_without_tests_on_request() {
    let suites = |junit_hide_empty| {
        let options = FormatOptions { junit_hide_empty, ..FormatOptions::default() };
        format_with(&read(SPARSE), "junit", &options).matches("<testsuite ").count()
    };
    assert_eq!((suites(false), suites(true)), (3, 1));
}
