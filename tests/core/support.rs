use fastrand::Rng;
use gotestlog::builder::Detail;
use gotestlog::format::{FormatOptions, write_report};
use gotestlog::options::{Keep, ReadOptions};
use gotestlog::report::{Package, Report, Test};
use gotestlog::session::Session;
use serde::de::DeserializeOwned;
use std::path::{Path, PathBuf};

pub fn keep_all() -> ReadOptions {
    ReadOptions { keep: Keep::All, ..ReadOptions::default() }
}

pub fn read(log: impl AsRef<[u8]>) -> Report {
    Session::report_of(log.as_ref(), keep_all())
}

pub fn read_chunks(chunks: &[&[u8]], options: ReadOptions) -> Report {
    let mut session = Session::new(options, Some(Detail::Full), &[]);
    chunks.iter().for_each(|chunk| drop(session.write(chunk)));
    drop(session.end_file());
    session.take_report()
}

/// A format by the name that users give it.
fn named<T: DeserializeOwned>(name: &str) -> T {
    serde_json::from_value(name.into()).unwrap()
}

/// The log in a format that is written event by event, and the notes.
pub fn stream_with(log: impl AsRef<[u8]>, format: &str, options: ReadOptions) -> (String, Vec<String>) {
    let mut session = Session::new(options, None, &[named(format)]);
    drop((session.write(log.as_ref()), session.end_file()));
    let queue = session.outputs.events.as_mut().unwrap();
    while queue.pump() {}
    queue.streams[0].end("");
    (String::from_utf8(queue.streams[0].batch.text.clone()).unwrap(), session.reader.notes().to_vec())
}

pub fn stream(log: impl AsRef<[u8]>, format: &str) -> String {
    stream_with(log, format, keep_all()).0
}

pub fn events(log: impl AsRef<[u8]>) -> Vec<serde_json::Value> {
    stream(log, "events").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn format_with(report: &Report, name: &str, options: &FormatOptions) -> String {
    let mut out = Vec::new();
    write_report(report, named(name), options, &mut out);
    String::from_utf8(out).unwrap()
}

pub fn format(report: &Report, name: &str) -> String {
    format_with(report, name, &FormatOptions::default())
}

/// `fail: p=fail(TestA=pass,fail TestB=skip) q=pass()`
pub fn verdicts(report: &Report) -> String {
    let test = |test: &Test| {
        format!(
            "{}={}",
            test.name,
            test.attempts.iter().map(|attempt| attempt.status.name()).collect::<Vec<_>>().join(",")
        )
    };
    let package = |package: &Package| {
        let source = if package.source.is_empty() { String::new() } else { format!("@{}", package.source) };
        format!(
            " {}{source}={}({})",
            package.name,
            package.status.name(),
            package.tests.to_vec().iter().map(test).collect::<Vec<_>>().join(" ")
        )
    };
    format!("{}:{}", report.status.name(), report.packages.iter().map(package).collect::<String>())
}

/// Checks a log's verdicts, and that its events and its report JSON give the same ones.
#[track_caller]
pub fn check(log: impl AsRef<[u8]>, expected: &str) -> Report {
    let report = read(&log);
    assert_eq!(verdicts(&report), expected);
    assert_eq!(sorted_verdicts(read(stream(&log, "events"))), sorted_verdicts(report.clone()), "read back from events");
    assert_eq!(read(format(&report, "json")), report, "read back from JSON");
    report
}

pub fn test(report: &Report, name: &str) -> Test {
    report.packages.iter().flat_map(|package| package.tests.iter()).find(|test| test.name == name).unwrap().into_owned()
}

pub fn output(report: &Report, name: &str) -> String {
    test(report, name).attempts.remove(0).output
}

pub fn fixture(path: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(path)).unwrap()
}

/// Every file in a folder of fixtures, by name.
pub fn fixtures(folder: &str) -> Vec<(String, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(folder);
    let mut paths: Vec<PathBuf> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
        .iter()
        .map(|path| (path.file_name().unwrap().to_string_lossy().into(), std::fs::read(path).unwrap()))
        .collect()
}

pub fn random_chunks<'a>(mut bytes: &'a [u8], random: &mut Rng) -> Vec<&'a [u8]> {
    let longest = [1, 7, 100, 5000][random.usize(..4)];
    let mut chunks = Vec::new();
    while !bytes.is_empty() {
        let chunk;
        (chunk, bytes) = bytes.split_at(random.usize(..=longest).min(bytes.len()));
        chunks.push(chunk);
    }
    chunks
}

/// Pieces of Go's lines and other awkward bytes, in random order.
pub fn soup(random: &mut Rng, extra: &[&[u8]]) -> Vec<u8> {
    let pieces: &[&[u8]] = &[
        b"=== RUN   ",
        b"=== PAUSE ",
        b"=== CONT  ",
        b"=== ATTR  ",
        b"--- PASS: ",
        b"--- FAIL: ",
        b"--- SKIP: ",
        b"--- BENCH: ",
        b"TestA",
        b"TestB",
        b"/sub",
        b"Example",
        b"BenchmarkX",
        b" (0.01s)",
        b"\n",
        b"\n",
        b"\n",
        b"\r\n",
        b"    ",
        b"\t",
        b" ",
        b"PASS",
        b"FAIL",
        b"FAIL\tp\t0.1s",
        b"ok  \tq\t(cached)",
        b"?   \tr\t[no test files]",
        b"a_test.go:1: ",
        b"\"<&\\",
        "é世😀\u{2028}".as_bytes(),
        b"100\t 5 ns/op",
    ];
    let mut bytes = Vec::new();
    for _ in 0..random.usize(..120) {
        match random.usize(..60) {
            0 => bytes.extend("x世".repeat(random.usize(..1400)).bytes()),
            1..12 if !extra.is_empty() => bytes.extend(extra[random.usize(..extra.len())]),
            _ => bytes.extend(pieces[random.usize(..pieces.len())]),
        }
    }
    bytes
}

/// The verdicts in an order of their own, since JSON ends packages in any order.
pub fn sorted_verdicts(mut report: Report) -> String {
    report.packages.sort_by(|a, b| a.name.cmp(&b.name));
    for package in &mut report.packages {
        let mut tests = package.tests.to_vec();
        tests.sort_by(|a, b| a.name.cmp(&b.name));
        package.tests = tests.into_iter().collect();
    }
    verdicts(&report)
}
