use crate::runs::{build_failure, jobs, plain, suite, verbose};
use crate::support::{format, read, verdicts};
use gotestlog::compare::baseline::compare;
use gotestlog::report::{Difference, Report};

fn compared(log: &str, baseline: &str) -> Report {
    let mut report = read(log);
    compare(&mut report, &read(baseline));
    assert_eq!(verdicts(&report), verdicts(&read(log)));
    report
}

/// `TestA=pass TestB=absent,new`
fn marks(report: &Report) -> String {
    let tests = report.packages.iter().flat_map(|package| package.tests.iter());
    let marks = tests.map(|test| {
        let since = test.since_baseline.map_or(String::new(), |since| format!(",{since:?}"));
        format!("{}={}", test.name, format!("{:?}{since}", test.baseline.unwrap()).to_lowercase())
    });
    marks.collect::<Vec<_>>().join(" ")
}

fn names(list: &[Difference]) -> Vec<&str> {
    list.iter().map(|entry| if entry.name.is_empty() { &*entry.package } else { &*entry.name }).collect()
}

#[test]
fn each_test_has_its_earlier_status_and_each_failure_its_news() {
    let before = "TestOk=pass TestBroke=pass TestOld=fail:dial_127.0.0.1:1 TestOther=fail:got_1,_want_2 TestWas=skip";
    let now = "TestOk=pass TestBroke=fail:x TestOld=fail:dial_127.0.0.1:2 TestOther=fail:got_3,_want_2 TestWas=pass TestNew=fail:x";
    let report = compared(&(verbose("p", now) + &verbose("q", "TestQ=pass")), &verbose("p", before));
    let wanted = "TestOk=pass TestBroke=pass,new TestOld=fail,same TestOther=fail,changed TestWas=skip TestNew=absent,new TestQ=absent";
    assert_eq!(marks(&report), wanted);
}

#[test]
fn a_baseline_that_cannot_tell_says_unknown() {
    let now = verbose("p", "TestA=pass TestB=fail:wrong");
    let cut_json = "{\"Action\":\"run\",\"Package\":\"p\",\"Test\":\"TestA\"}\n";
    for (baseline, wanted) in [
        (plain("p", ""), "TestA=unknown TestB=unknown,new"),
        (plain("p", "TestB"), "TestA=unknown TestB=fail,same"),
        (build_failure("p", "undefined: x"), "TestA=unknown TestB=unknown"),
        (cut_json.into(), "TestA=incomplete TestB=unknown"),
        ("=== RUN   TestA\n--- PASS: TestA (0.00s)\n=== RUN   TestC\n".into(), "TestA=unknown TestB=unknown"),
        (String::new(), "TestA=unknown TestB=unknown"),
    ] {
        assert_eq!(marks(&compared(&now, &baseline)), wanted, "{baseline}");
    }
}

#[test]
fn a_job_is_set_against_the_job_of_its_name() {
    let matrix = |linux, windows| jobs(&[("linux", verbose("p", linux)), ("windows", verbose("p", windows))]);
    let report = compared(&matrix("TestA=fail:x", "TestA=fail:x"), &matrix("TestA=pass", "TestA=fail:x"));
    assert_eq!(marks(&report), "TestA=pass,new TestA=fail,same");
    let moved = compared(&matrix("TestB=pass", "TestA=pass"), &matrix("TestA=pass", "TestB=pass"));
    assert_eq!((&*marks(&moved), moved.baseline.unwrap().gone.len()), ("TestB=pass TestA=pass", 0));
}

#[test]
fn the_lists_say_what_else_differs() {
    let covered = |log: String, percent| log.replace("s\n", &format!("s\tcoverage: {percent}% of statements\n"));
    let before = "TestFixed=fail:x TestGone=pass TestGone/a=pass TestSkip=pass TestSkip/a=pass TestSlow=1 TestSlow/a=1 TestSlower=1 TestNoisy=0.1";
    let now = "TestFixed=pass TestSkip=skip TestSlow=3 TestSlow/a=3 TestSlower=9 TestNoisy=0.4";
    let baseline = covered(verbose("q", "TestQ=pass"), "80.0")
        + &verbose("p", before)
        + &plain("left", "")
        + &build_failure("b", "x");
    let report =
        compared(&(covered(verbose("q", "TestQ=pass"), "72.5") + &verbose("p", now) + &plain("b", "")), &baseline);
    let found = report.baseline.as_ref().unwrap();
    assert_eq!(names(&found.fixed), ["TestFixed", "b"]);
    assert_eq!(names(&found.gone), ["TestGone", "left"]);
    assert_eq!(names(&found.skipped), ["TestSkip"]);
    assert_eq!(names(&found.slower), ["TestSlower", "TestSlow/a"]);
    for name in ["summary", "github", "markdown"] {
        let text = format(&report, name).replace('`', "");
        for line in
            ["TestFixed in p", "package left", "TestSlower in p: 1s → 9s", "package q: 80% → 72.5%", "no new failures"]
        {
            assert!(text.contains(line), "{line} is not in\n{text}");
        }
    }
}

#[test]
fn nothing_is_gone_or_fixed_where_the_run_cannot_tell() {
    let baseline = verbose("p", "TestA=pass TestB=fail:x") + &verbose("q", "TestQ=pass");
    let cut = compared("{\"Action\":\"run\",\"Package\":\"p\",\"Test\":\"TestC\"}\n", &baseline).baseline.unwrap();
    assert_eq!((cut.gone.len(), cut.fixed.len()), (0, 0));
    let quiet = compared(&(plain("p", "") + &build_failure("q", "x")), &baseline).baseline.unwrap();
    assert_eq!((names(&quiet.gone), names(&quiet.fixed)), (vec![], vec!["TestB"]));
}

#[test]
fn a_build_error_is_new_or_old() {
    let broken = build_failure("p", "undefined: x");
    let since = |baseline: &str| format!("{:?}", compared(&broken, baseline).packages[0].problems[0].since_baseline);
    assert_eq!(since(&plain("p", "")), "Some(New)");
    assert_eq!(since(&broken), "Some(Same)");
    assert_eq!(since(&build_failure("p", "undefined: y")), "Some(Changed)");
    assert_eq!(since(""), "None");
}

#[test]
fn new_failures_come_first_and_get_the_annotations() {
    let old: String = (0..12).map(|package| verbose(&format!("old{package}"), "TestOld=fail:wrong")).collect();
    let report = compared(&(old.clone() + &verbose("p", "TestNew=fail:wrong")), &(old + &verbose("p", "TestNew=pass")));
    for name in ["summary", "github", "markdown"] {
        let text = format(&report, name);
        assert!(text.find("TestNew").unwrap() < text.find("TestOld").unwrap(), "{text}");
        assert!(text.contains("(new)") && text.contains("with the same cause"), "{text}");
        assert!(text.contains("1 new failure, 12 already failing"), "{text}");
    }
    let github = format(&report, "github");
    assert!(github.lines().find(|line| line.starts_with("::error")).unwrap().contains("TestNew"), "{github}");
}

#[test]
fn a_stored_report_keeps_its_comparison_and_its_passes_stay_compact() {
    let report =
        compared(&verbose("p", "TestA=pass TestB=fail:x TestC=pass"), &verbose("p", "TestA=fail:x TestB=pass"));
    let again = read(format(&report, "json"));
    assert_eq!((&again, again.packages[0].tests.plain_passes()), (&report, report.packages[0].tests.plain_passes()));
    assert!(!format(&read(verbose("p", "TestA=fail:x")), "json").contains("aseline"));
}

#[test]
fn a_spec_is_known_through_its_suite_and_is_never_gone() {
    assert!(marks(&compared(&suite(true), &suite(false))).ends_with("TestSum=unknown,new"));
    let mended = compared(&suite(false), &suite(true)).baseline.unwrap();
    assert_eq!((mended.fixed.len(), mended.gone.len()), (1, 0));
}
