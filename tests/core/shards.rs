use crate::runs::{build_failure, jobs, plain, verbose};
use crate::support::{format, read};
use fastrand::Rng;
use gotestlog::compare::split::{ShardPlan, Suite, split};
use gotestlog::report::{Report, Shard, Status};

fn suite(packages: &[&str]) -> Suite {
    Suite { packages: packages.iter().map(|name| name.to_string()).collect(), ..Suite::default() }
}

/// How often `go test` would run this test in the shard.
fn times_run(shard: &ShardPlan, package: &str, test: &str) -> usize {
    let parts = shard.parts.iter().filter(|part| part.package == package).filter(|part| {
        let names = part.pattern.strip_prefix("^(").unwrap().strip_suffix(")$").unwrap();
        assert!(names.chars().all(|letter| letter.is_alphanumeric() || letter == '|') && names.len() <= 16_000);
        names.split('|').any(|name| name == test) == (part.flag == "run")
    });
    shard.packages.iter().filter(|name| *name == package).count() + parts.count()
}

#[test]
fn every_test_is_in_exactly_one_shard() {
    let mut shared_packages = 0;
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let packages: Vec<String> = (0..random.usize(1..12)).map(|number| format!("m/p{number}")).collect();
        let names = ["TestA", "TestAB", "Test", "TestÉ", "FuzzA", "ExampleA", "TestA/sub", "Test.*", "TestNew"];
        let mut timings = verbose("m/removed", "TestA=5");
        for package in &packages {
            let scale = 10f64.powi(random.i32(-1..3));
            let tests =
                names[..random.usize(..names.len())].iter().map(|name| format!("{name}={} ", random.f64() * scale));
            let tests: String = tests.collect();
            timings +=
                &[verbose(package, &tests), plain(package, ""), String::new()][random.usize(..5).saturating_sub(2)];
        }
        let (suite, count) = (Suite { packages, ..Suite::default() }, random.usize(1..10));
        let found = split(&suite, count, &read(&timings));
        assert_eq!(found, split(&suite, count, &read(format(&read(&timings), "json"))), "seed {seed}");
        assert_eq!(found.shards.len(), count);
        for (package, test) in suite.packages.iter().flat_map(|package| names.map(|test| (package, test))) {
            let runs: usize = found.shards.iter().map(|shard| times_run(shard, package, test)).sum();
            assert_eq!(runs, 1, "seed {seed}: {test} in {package}");
        }
        assert!(found.shards.iter().all(|shard| times_run(shard, "m/removed", "TestA") == 0));
        shared_packages += found.shards.iter().filter(|shard| !shard.parts.is_empty()).count();
    }
    assert!(shared_packages > 200, "only {shared_packages} shards shared a package");
}

#[test]
fn only_a_package_that_outweighs_a_shard_and_gains_by_it_is_split() {
    let seconds = |timings: &str, suite: Suite| {
        let shards = split(&suite, 2, &read(timings)).shards;
        shards.iter().map(|shard| (shard.seconds.round() as u32, shard.parts.len())).collect::<Vec<_>>()
    };
    let heavy = verbose("a", "TestA=4 TestB=3 TestC=2") + &verbose("b", "TestA=1");
    assert_eq!(seconds(&heavy, suite(&["a", "b"])), [(5, 1), (5, 1)]);
    assert_eq!(seconds(&heavy, Suite { whole_packages: true, ..suite(&["a", "b"]) }), [(9, 0), (1, 0)]);
    let even = verbose("a", "TestA=1 TestB=2") + &verbose("b", "TestA=1 TestB=2");
    assert_eq!(seconds(&even, suite(&["a", "b"])), [(3, 0), (3, 0)]);
    let slow_setup = verbose("a", "TestA=1 TestB=1").replace("2.000s", "60.000s") + &verbose("b", "TestA=9");
    assert_eq!(seconds(&slow_setup, suite(&["a", "b"])), [(60, 0), (9, 0)]);
}

#[test]
fn thousands_of_tests_fit_a_command_line() {
    let tests: String = (0..5000).map(|number| format!("TestWithALongName{number}=1 ")).collect();
    let shards = split(&suite(&["a"]), 4, &read(verbose("a", &tests))).shards;
    assert_eq!(shards.iter().map(|shard| times_run(shard, "a", "TestWithALongName7")).sum::<usize>(), 1);
}

fn stored(index: u32, count: u32, split: &str, log: &str) -> String {
    let mut report = Report { shards: vec![Shard { index, count, split: split.into() }], ..read(log) };
    report.packages.iter_mut().for_each(|package| package.partial = true);
    format(&report, "json")
}

#[test]
fn shards_merge_only_if_each_is_there_once() {
    let shard = |index, count, split| stored(index, count, split, &verbose("p", &format!("Test{index}=pass")));
    let whole = read(shard(2, 2, "x") + &shard(1, 2, "x"));
    assert_eq!((whole.status, whole.packages.len(), whole.counts.passed, whole.shards.len()), (Status::Pass, 1, 2, 0));
    for (shards, reason) in [
        (shard(1, 3, "x") + &shard(3, 3, "x"), "Shard 2/3 is missing"),
        (shard(1, 2, "x") + &shard(2, 2, "x") + &shard(2, 2, "x"), "Shard 2/2 was given 2 times"),
        (shard(1, 2, "x") + &shard(2, 2, "y"), "Shard 2/2 is from another split"),
        (shard(1, 2, "x") + &shard(2, 3, "x"), "Shard 2/3 is from another split"),
        (shard(1, u32::MAX, "x") + &shard(0, u32::MAX, "x"), "is missing"),
    ] {
        let report = read(shards);
        assert_eq!(report.status, Status::Incomplete);
        assert!(format(&report, "summary").contains(reason), "{}", format(&report, "summary"));
        assert_eq!(read(format(&report, "json")), report);
    }
}

#[test]
fn a_build_error_in_a_shared_package_stands_once() {
    let broken = build_failure("p", "undefined: x");
    let report = read(stored(1, 2, "x", &broken) + &stored(2, 2, "x", &broken));
    assert_eq!((report.status, report.packages[0].problems.len()), (Status::Fail, 1));
}

#[test]
fn junit_names_a_job_only_where_two_ran_one_test() {
    let junit = |second| format(&read(jobs(&[("one", verbose("p", "TestA=pass")), ("two", second)])), "junit");
    assert!(junit(verbose("p", "TestB=pass")).contains("name=\"TestB\""));
    assert!(junit(verbose("q", "TestA=pass")).contains("name=\"TestA\""));
    assert!(junit(verbose("p", "TestA=pass TestB=pass")).contains("name=\"TestB [two]\""));
    assert!(junit(plain("p", "TestB")).contains("name=\"TestB [two]\""));
}
