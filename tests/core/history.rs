use crate::runs::{build_failure, jobs, plain, suite, verbose};
use crate::support::read;
use gotestlog::compare::history::{History, HistoryBuilder, HistoryTest};
use gotestlog::format::FormatOptions;
use gotestlog::format::history::{HistoryFormat, write_history};

fn history(logs: &[String]) -> History {
    let mut builder = HistoryBuilder::default();
    logs.iter().enumerate().for_each(|(run, log)| _ = builder.add(&format!("run-{run}"), &read(log)));
    builder.history()
}

fn test<'a>(history: &'a History, name: &str) -> &'a HistoryTest {
    history.tests.iter().find(|test| test.name == name).unwrap()
}

fn written(history: &History, format: HistoryFormat) -> String {
    let mut out = Vec::new();
    write_history(history, format, &FormatOptions::default(), &mut out);
    String::from_utf8(out).unwrap()
}

/// The history of a test that has these results.
fn of_letters(letters: &str) -> HistoryTest {
    let log = |letter| match letter {
        'P' => verbose("p", "TestA=pass"),
        'F' => verbose("p", "TestA=fail:wrong"),
        'B' => verbose("p", "TestA=pass TestA=fail:wrong"),
        'S' => verbose("p", "TestA=skip"),
        '-' => verbose("p", "TestOther=pass"),
        'p' => plain("p", ""),
        _ => build_failure("p", "undefined: x"),
    };
    test(&history(&letters.chars().map(log).collect::<Vec<_>>()), "TestA").clone()
}

#[test]
fn results_add_up_to_flaky_or_broken() {
    for (letters, runs, failures, flaky, broken_since) in [
        ("PPP", 3, 0, false, None),
        ("PPFF", 4, 2, false, Some(2)),
        ("PFFP", 4, 2, false, None),
        ("FPF", 3, 2, false, Some(2)),
        ("PFPF", 4, 2, true, None),
        ("PFPFFF", 6, 4, true, Some(3)),
        ("PBP", 3, 1, true, None),
        ("PSF-P?F", 4, 2, true, None),
        ("FSFS-F", 3, 3, false, Some(5)),
        ("PF?F?", 3, 2, false, Some(1)),
        ("PFS", 2, 1, false, None),
        ("PF-", 2, 1, false, None),
        ("pFpF", 4, 2, true, None),
    ] {
        let test = of_letters(letters);
        let found = (&*test.results, test.runs, test.failures, test.flaky, test.broken_since);
        assert_eq!(found, (letters, runs, failures, flaky, broken_since));
    }
}

#[test]
fn failing_in_one_job_of_a_matrix_is_broken_and_not_flaky() {
    let run = jobs(&[("linux", verbose("p", "TestA=pass")), ("windows", verbose("p", "TestA=fail:wrong"))]);
    let history = history(&vec![run; 4]);
    let test = test(&history, "TestA");
    assert_eq!((&*test.results, test.flaky, test.broken_since), ("FFFF", false, Some(0)));
}

#[test]
fn a_crash_counts_against_the_test_to_blame_and_a_cut_against_none() {
    let panic = "--- FAIL: TestA (0.00s)\npanic: boom [recovered]\n\ngoroutine 7 [running]:\np.TestA(0x1)\n\t/p/a_test.go:9 +0x1\nFAIL\tp\t0.01s\n";
    let cut = "{\"Action\":\"run\",\"Package\":\"p\",\"Test\":\"TestA\"}\n";
    let history =
        history(&[verbose("p", "TestA=pass TestB=pass") + &verbose("q", "TestC=pass"), panic.into(), cut.into()]);
    assert_eq!(["TestA", "TestB", "TestC"].map(|name| &*test(&history, name).results), ["PF?", "P??", "P-?"]);
    assert!(test(&history, "TestA").causes[0].message.contains("boom"));
}

#[test]
fn a_package_that_fails_outside_its_tests_is_followed_too() {
    let history = history(&[verbose("p", "TestA=pass"), build_failure("p", "undefined: x")]);
    let [package] = &history.packages[..] else { panic!("{history:?}") };
    assert_eq!((&*package.results, package.broken_since), ("PF", Some(1)));
    assert!(package.causes[0].message.contains("undefined: x"));
}

#[test]
fn causes_are_grouped_and_each_failure_keeps_its_words() {
    let messages = ["got_1,_want_2", "dial_127.0.0.1:4001_refused", "dial_127.0.0.1:4002_refused"];
    let history = history(&messages.map(|message| verbose("p", &format!("TestA=fail:{message}"))));
    let [common, rare] = &test(&history, "TestA").causes[..] else { panic!("{history:?}") };
    assert_eq!((&*common.message, &*common.runs), ("a_test.go:7: dial 127.0.0.1:4001 refused", &[1, 2][..]));
    assert_eq!((common.variants[0].run, &*common.variants[0].message), (2, "a_test.go:7: dial 127.0.0.1:4002 refused"));
    assert_eq!(rare.runs, [0]);
}

#[test]
fn past_a_hundred_causes_every_failure_still_has_one() {
    let logs: Vec<_> = (0..150).map(|got| verbose("p", &format!("TestA=fail:got_{got},_want_-1"))).collect();
    let history = history(&logs);
    let causes = &history.tests[0].causes;
    assert_eq!((causes.len(), causes.iter().map(|cause| cause.runs.len()).sum()), (101, 150));
}

#[test]
fn the_flakiest_come_first_and_a_parent_only_if_no_subtest_explains_it() {
    let run = |run: usize| {
        let result = |fails: bool| if fails { "fail:wrong" } else { "pass" };
        let [rare, often, last] = [run % 4 == 1, run % 2 == 1, run == 7].map(result);
        let parent = if run % 2 == 1 { "fail" } else { "pass" };
        let turns = format!("TestTurns={parent} TestTurns/{run}={often}");
        verbose(
            "p",
            &format!("TestOk=pass TestNew={last} TestRare={rare} TestOften={parent} TestOften/a={often} {turns}"),
        )
    };
    let history = history(&(0..8).map(run).collect::<Vec<_>>());
    let first: Vec<_> = history.tests.iter().take(5).map(|test| (&*test.name, test.inherited)).collect();
    let wanted =
        [("TestOften/a", false), ("TestTurns", false), ("TestRare", false), ("TestOften", true), ("TestNew", false)];
    assert_eq!(first, wanted);
}

#[test]
fn a_lasting_slowdown_is_found_and_one_slow_run_is_not() {
    let slower = |times: &[f64]| {
        let history = history(&times.iter().map(|time| verbose("p", &format!("TestA={time}"))).collect::<Vec<_>>());
        history.tests[0].slower.map(|slower| (slower.before, slower.after))
    };
    assert_eq!(slower(&[1.0, 1.1, 1.0, 2.0, 2.2, 2.1]), Some((1.0, 2.1)));
    assert_eq!(slower(&(1..=40).map(f64::from).collect::<Vec<_>>()), Some((3.0, 38.0)));
    for steady in [&[1.0, 1.0, 1.0, 9.0][..], &[1.0, 9.0], &[0.01, 0.01, 0.1, 0.1], &[3.0, 3.0, 1.0, 1.0]] {
        assert_eq!(slower(steady), None, "{steady:?}");
    }
}

#[test]
fn text_from_a_log_stays_text() {
    let history = history(&[verbose("p", "TestA=fail TestA/<b>|`x`=fail:##[error]<script>|_::error::x\x1b[2J")]);
    let (summary, markdown) = (written(&history, HistoryFormat::Summary), written(&history, HistoryFormat::Markdown));
    assert!(summary.contains("<script>") && !summary.contains("##[") && !summary.contains('\x1b'), "{summary}");
    assert!(markdown.contains("script") && !markdown.contains("<script") && !markdown.contains("<b>"), "{markdown}");
    let row = markdown.lines().find(|line| line.contains("TestA")).unwrap();
    assert_eq!(row.matches('|').count(), 6);
}

#[test]
fn a_spec_that_is_listed_only_when_it_fails_can_be_flaky() {
    let history = history(&[false, true, false, true].map(suite));
    let spec = &history.tests[0];
    assert_eq!((spec.name.contains("TestSum"), &*spec.results, spec.flaky), (true, "pFpF", true));
}
