//! `bench`: Go's benchmark format, as benchstat reads it.

use crate::report::{Package, Pairs};

/// Writes a package's results in Go's benchmark format. `config` is what is in force, and is kept up to date.
pub fn write(package: &Package, config: &mut Pairs<String>, out: &mut Vec<u8>) {
    let one_line =
        |text: &str, out: &mut Vec<u8>| out.extend(text.bytes().map(|byte| if byte < b' ' { b' ' } else { byte }));
    for line in &package.benchmark_units {
        one_line(line, out);
        out.push(b'\n');
    }
    // A report holds no NaN or infinity, and benchstat refuses a result that is left without a measurement.
    for benchmark in package.benchmarks.iter().filter(|benchmark| !benchmark.metrics.is_empty()) {
        let mut wanted = benchmark.config.clone();
        if wanted.get("pkg").is_none() && !package.name.is_empty() {
            wanted.set("pkg".into(), package.name.clone());
        }
        // An empty value takes a key out of force.
        let dropped = config.iter().filter(|(key, _)| wanted.get(key).is_none()).map(|(key, _)| (key, ""));
        let changed = wanted
            .iter()
            .filter(|(key, value)| config.get(key) != Some(value))
            .map(|(key, value)| (key, value.as_str()));
        for (key, value) in dropped.chain(changed) {
            one_line(format!("{key}: {value}").trim_end(), out);
            out.push(b'\n');
        }
        *config = wanted;
        one_line(&benchmark.name, out);
        if benchmark.procs > 1 {
            out.extend_from_slice(format!("-{}", benchmark.procs).as_bytes());
        }
        out.extend_from_slice(format!("\t{}", benchmark.iterations).as_bytes());
        for (unit, value) in benchmark.metrics.iter() {
            out.push(b'\t');
            crate::json::write_number(out, *value);
            out.push(b' ');
            one_line(unit, out);
        }
        out.push(b'\n');
    }
}
