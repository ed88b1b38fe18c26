use crate::invariants;
use crate::support::{random_chunks, soup};
use fastrand::Rng;
use gotestlog::convert::Converter;
use gotestlog::go::event::Event;
use gotestlog::json::write_event;

const MARKS: &[&[u8]] = &[b"\x16", b"\x0f", b"\x0e", b"\x1b", b"\x1b[31m", b"\xff", b"\xe4\xb8", b"\0", b"=== NAME  "];

fn convert(chunks: &[&[u8]], mut take: impl FnMut(&Event)) {
    let mut converter = Converter::new("p");
    chunks.iter().for_each(|chunk| converter.write(chunk, &mut take));
    converter.end(None, None, &mut take);
}

fn ndjson(chunks: &[&[u8]]) -> String {
    let mut out = Vec::new();
    convert(chunks, |event| write_event(&mut out, event));
    String::from_utf8(out).unwrap()
}

#[test]
fn chunking_changes_only_where_a_benchmark_line_is_cut() {
    for seed in 0..3000 {
        let random = &mut Rng::with_seed(seed);
        let input = soup(random, MARKS);
        invariants::converter(&input);
        let renamed: Vec<u8> = input.iter().map(|&byte| if byte == b'k' { b'c' } else { byte }).collect();
        assert_eq!(ndjson(&random_chunks(&renamed, random)), ndjson(&[&renamed]), "seed {seed}");
    }
}

#[test]
fn text_without_marks_comes_back_whole() {
    for seed in 0..2000 {
        let random = &mut Rng::with_seed(seed);
        let input = soup(random, &[b"\x1b[1m", b"\0"]);
        let events = ndjson(&random_chunks(&input, random));
        let parsed = events.split_terminator('\n').map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let joined: String = parsed.filter_map(|event| event["Output"].as_str().map(String::from)).collect();
        assert_eq!(joined.as_bytes(), input, "seed {seed}");
    }
}

#[test]
fn any_bytes_give_valid_json() {
    for seed in 0..500 {
        let random = &mut Rng::with_seed(seed);
        let input: Vec<u8> = (0..random.usize(..9000)).map(|_| random.u8(..)).collect();
        invariants::converter(&input);
    }
}

#[test]
fn an_escape_is_a_mark_only_before_a_mark() {
    let (text, _) = invariants::conversion(&[b"\x1b[31mred\x1b\x1b[0m \x1b\x16\x1b\x0f\x1b\x0e\nlast\x1b"]);
    assert_eq!(text, b"\x1b[31mred\x1b[0m \x16\x0f\x0e\nlast\x1b");
}

#[test]
fn a_benchmarks_name_goes_out_before_its_result() {
    let mut outputs = Vec::new();
    Converter::new("").write(b"BenchmarkSlow-8   \t", &mut |event: &Event| outputs.push(event.output.to_vec()));
    assert_eq!(outputs, [&b""[..], b"BenchmarkSlow-8   \t"]);
}
