//! What must hold for any bytes. The property tests and the fuzz targets both check these.

use crate::support::{format, format_with, keep_all, random_chunks, read, read_chunks, stream};
use fastrand::Rng;
use gotestlog::convert::Converter;
use gotestlog::format::FormatOptions;
use gotestlog::go::event::{Action, Event};
use gotestlog::json::write_event;
use gotestlog::options::ReadOptions;
use gotestlog::report::{Report, Status, stored};
use pulldown_cmark::{Event as Markdown, Options, Parser, Tag};

fn assert_json(text: &str) {
    let value = serde_json::from_str::<serde::de::IgnoredAny>(text);
    assert!(value.is_ok(), "{value:?} in {text}");
}

/// The converter's joined output, and its other events.
pub fn conversion(chunks: &[&[u8]]) -> (Vec<u8>, Vec<u8>) {
    let (mut converter, mut text, mut others) = (Converter::new("p"), Vec::new(), Vec::new());
    let mut take = |event: &Event| {
        let mut line = Vec::new();
        write_event(&mut line, event);
        assert_json(str::from_utf8(&line).unwrap());
        if event.action == Action::Output { text.extend(event.output) } else { others.extend(line) }
    };
    chunks.iter().for_each(|chunk| converter.write(chunk, &mut take));
    converter.end(None, None, &mut take);
    (text, others)
}

pub fn converter(input: &[u8]) {
    let chunks = random_chunks(input, &mut Rng::with_seed(input.len() as u64));
    assert_eq!(conversion(&chunks), conversion(&[input]));
}

pub fn reader(log: &[u8]) {
    let random = &mut Rng::with_seed(log.len() as u64);
    let options =
        ReadOptions { max_line_bytes: [40, 1 << 24, 1 << 24][random.usize(..3)], max_output_bytes: 500, ..keep_all() };
    assert_eq!(read_chunks(&random_chunks(log, random), options.clone()), read_chunks(&[log], options));
    let (report, events) = (read(log), stream(log, "events"));
    events.split_terminator('\n').for_each(assert_json);
    stream(log, "json-seq").split('\x1e').skip(1).for_each(assert_json);
    stream(log, "text");
    // A stored report may say anything about itself.
    if !String::from_utf8_lossy(log).replace('\0', "").contains("schemaVersion") {
        assert_eq!(read(events).status == Status::Pass, report.status == Status::Pass, "the events say otherwise");
        for package in report.packages.iter().filter(|package| package.status.is_red()) {
            assert!(!package.problems.is_empty() || package.counts.failed > 0, "red without a reason");
        }
    }
}

pub fn stored_report(json: &[u8]) {
    let was_red = stored::parse(json).is_ok_and(|report| report.status.is_red());
    let report = read(json);
    assert!(!(was_red && report.status == Status::Pass));
    let again = read(format(&report, "json"));
    assert_eq!((again.status, again.counts), (report.status, report.counts));
    formats(&report);
}

pub fn formats(report: &Report) {
    for max_bytes in [None, Some(1500)] {
        let options = FormatOptions { max_bytes, show_passed: true, slowest: Some(3), ..FormatOptions::default() };
        junit(&format_with(report, "junit", &options), report.status);
        markdown(&format_with(report, "markdown", &options));
        for line in format_with(report, "summary", &options).lines() {
            assert!(!line.trim_start().starts_with("::") && !line.contains("##["), "{line:?}");
            assert!(!line.contains(|character: char| character.is_control() && character != '\t'), "{line:?}");
        }
        github(&format_with(report, "github", &options), report.status);
    }
    ["json", "ctrf"].iter().for_each(|name| assert_json(&format(report, name)));
    format(report, "events").split_terminator('\n').for_each(assert_json);
    format(report, "json-seq").split('\x1e').skip(1).for_each(assert_json);
    ["bench", "text"].iter().for_each(|name| drop(format(report, name)));
}

fn junit(xml: &str, status: Status) {
    let document = roxmltree::Document::parse(xml).unwrap();
    let count = |name: &str| document.descendants().filter(|node| node.has_tag_name(name)).count();
    for (attribute, element) in
        [("tests", "testcase"), ("failures", "failure"), ("errors", "error"), ("skipped", "skipped")]
    {
        assert_eq!(document.root_element().attribute(attribute), Some(&*count(element).to_string()));
    }
    assert!(status == Status::Pass || count("failure") + count("error") > 0, "a red run gave a green file");
}

fn markdown(text: &str) {
    for event in Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH) {
        match event {
            Markdown::Html(html) | Markdown::InlineHtml(html) => {
                assert!(matches!(&*html, "<code>" | "</code>"), "{html}")
            }
            Markdown::Start(tag @ (Tag::Link { .. } | Tag::Image { .. } | Tag::BlockQuote(_))) => panic!("{tag:?}"),
            _ => {}
        }
    }
}

/// Reads the text as GitHub's runner would.
fn github(text: &str, status: Status) {
    let (mut is_stopped, mut errors) = (false, 0);
    for line in text.split(['\n', '\r']).map(str::trim_start) {
        assert!(!line.contains("##["), "{line:?}");
        match line.strip_prefix("::").map(|command| command.split([':', ' ']).next().unwrap()) {
            Some("stop-commands") if !is_stopped => is_stopped = true,
            Some("gotestlog-end-of-output") if is_stopped => is_stopped = false,
            Some("group" | "endgroup") if !is_stopped => {}
            Some("error") if !is_stopped => errors += 1,
            command => assert_eq!(command, None),
        }
    }
    assert!(!is_stopped && errors <= 10 && (errors > 0 || status == Status::Pass));
}
