use crate::support::{fixture, format, format_with, read, stream};
use gotestlog::format::FormatOptions;
use gotestlog::report::paths::{Module, candidates};
use gotestlog::rerun::patterns::run_patterns;
use serde_json::{Value, json};

fn many_failures(count: usize) -> String {
    let each = |n| {
        format!(
            "=== RUN   TestOk{n}\n--- PASS: TestOk{n} (0.01s)\n=== RUN   TestBad{n}\n    a_test.go:{}: want {}\n--- FAIL: TestBad{n} (0.00s)\n",
            n / 2 + 1,
            "x".repeat(3000)
        )
    };
    (0..count).map(each).collect::<String>() + "FAIL\nFAIL\tm/p\t1s\n"
}

#[test]
fn patterns_are_exact() {
    assert_eq!(run_patterns(&["TestA/a+b*[c]", "TestB", "TestB/covered", "TestB"]), [r"^TestA$/^a\+b\*\[c\]$|^TestB$"]);
    assert_eq!(run_patterns(&[]), [""; 0]);
    let names: Vec<String> = (0..5000).map(|n| format!("TestNumber{n}")).collect();
    let patterns = run_patterns(&names.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!((patterns.len(), patterns.join("|").split('|').count()), (6, 5000));
}

#[test]
fn files_are_found_through_modules() {
    let modules =
        [Module { path: "m".into(), dir: ".".into() }, Module { path: "m/api".into(), dir: "services/api".into() }];
    for (package, file, expected) in [
        ("m/cart", "a_test.go", "cart/a_test.go"),
        ("m/api/v1", "a_test.go", "services/api/v1/a_test.go"),
        ("m/cart", "/home/ci/repo/cart/a_test.go", "cart/a_test.go"),
        ("m/cart", r"D:\a\repo\cart\a_test.go", "cart/a_test.go"),
        ("m/cart", "m/api/v1/b.go", "services/api/v1/b.go"),
        ("m/api/v1", "v1/b.go", "services/api/v1/b.go"),
        ("m/api", "./b.go", "services/api/b.go"),
    ] {
        assert_eq!(candidates(package, file, &modules)[0], expected);
    }
    assert_eq!(candidates("m/cart", "/go/pkg/mod/x@v1.0.0/cart/a.go", &modules), [""; 0]);
    assert!(candidates("m/../../etc", "../../passwd", &modules).iter().all(|path| !path.contains("..")));
}

#[test]
fn junit_keeps_failures_within_its_budget() {
    let report = read(many_failures(200));
    for (budget, failures) in [(2_000_000, 200), (100_000, 200), (10_000, 30), (1, 1)] {
        let xml = format_with(&report, "junit", &FormatOptions { max_bytes: Some(budget), ..FormatOptions::default() });
        let (cases, found) = (xml.matches("<testcase ").count(), xml.matches("<failure ").count());
        assert!(
            xml.len() as u64 <= budget.max(1000) && found >= failures,
            "{budget}: {} bytes, {found} failures",
            xml.len()
        );
        assert!(xml.contains(&format!("<testsuites name=\"go test\" tests=\"{cases}\" failures=\"{found}\"")));
        assert_eq!(xml.contains("left out to fit"), cases < 400);
        assert!(cases == found || !xml.contains("bytes left out"), "{budget}: passing cases pushed out failure text");
    }
}

#[test]
fn markdown_fits_and_says_what_it_left_out() {
    let markdown = format(&read(many_failures(1000)), "markdown");
    assert!(markdown.len() < 1 << 20 && markdown.starts_with("## ❌ Go tests: FAIL\n\n**1000 failed, 1000 passed"));
    assert!(markdown.contains("Left out to fit the size limit") && markdown.contains("### Slowest tests"));
}

#[test]
fn annotations_go_to_distinct_causes_in_every_package() {
    let report =
        read(many_failures(60) + "--- FAIL: TestLast (0.00s)\n    z_test.go:5: 100%, a:b\nFAIL\nFAIL\tm/q\t1s\n");
    let options =
        FormatOptions { modules: vec![Module { path: "m".into(), dir: "sub".into() }], ..FormatOptions::default() };
    let text = format_with(&report, "github", &options);
    let errors: Vec<&str> = text.lines().filter(|line| line.starts_with("::error")).collect();
    assert_eq!(
        (errors.len(), errors[1]),
        (10, "::error file=sub/q/z_test.go,line=5,title=TestLast in m/q::100%25, a:b")
    );
    assert!(errors[0].ends_with("and 1 more failure like it") && errors[2].contains("line=2,"));
    assert!(errors.iter().all(|error| error.len() < 4096));
}

#[test]
fn the_summary_lets_only_colours_through() {
    let report = read(
        "--- FAIL: TestA (0.00s)\n    a_test.go:1: no\n    \x1b[31mred\x1b[2J\x1b]0;title\x07\x01\u{9b}1A##[error]x\nFAIL\n",
    );
    let coloured = format_with(&report, "summary", &FormatOptions { color: true, ..FormatOptions::default() });
    assert!(coloured.contains("\x1b[31mred\\x01\\x9b1A## [error]x\x1b[0m"));
    assert!(!format(&report, "summary").contains('\x1b'));
}

#[test]
fn a_race_is_explained_without_the_testing_packages_remark() {
    let summary = format(&read(fixture("logs/race-go1.27-plain.log")), "summary");
    assert!(summary.contains("DATA RACE: read at racy_test.go:12") && !summary.contains("testing.go:"));
}

#[test]
fn bench_is_the_benchmark_format() {
    let text = format(&read(fixture("logs/bench-go1.27-plain.log")), "bench");
    assert!(text.starts_with("goos: linux\ngoarch: amd64\npkg: example.com/trials/benches\ncpu: AMD EPYC\nBenchmarkAlloc-2\t100\t43.69 ns/op\t1464.87 MB/s"));
    assert!(text.ends_with("BenchmarkPrints-2\t100\t276.2 ns/op\t2 B/op\t0 allocs/op\n"));
}

#[test]
fn json_seq_follows_the_proposal() {
    let about =
        |name: &str, state: &str| json!({"Package": "example.com/trials/benches", "Name": name, "State": state});
    for mode in ["plain", "verbose", "json"] {
        let text = stream(fixture(&format!("logs/bench-go1.27-{mode}.log")), "json-seq");
        let records: Vec<Value> =
            text.split('\x1e').skip(1).map(|record| serde_json::from_str(record).unwrap()).collect();
        let result = &records
            .iter()
            .find(|record| record["Name"] == "BenchmarkAlloc" && record["State"] == "PASS")
            .unwrap()["Benchmark"];
        assert_eq!(
            [&result["N"], &result["Bytes"], &result["MemAllocs"], &result["MemBytes"]],
            [100, 64, 100, 6400],
            "{mode}"
        );
        assert_eq!(records.iter().find_map(|record| record.get("Configuration")).unwrap()["cpu"], "AMD EPYC");
        assert!(
            records.contains(&about("BenchmarkFails", "FAIL"))
                && records.contains(&json!({"Stdout": "chatty benchmark\n"}))
        );
        assert!(records.iter().any(|record| record["Log"] == "benches_test.go:27: no fixture"), "{mode}");
    }
}
