//! What must hold for every fixture.

use super::{PASSING, WRAPPERS, logs, wrap};
use crate::support::{fixtures, read, sorted_verdicts, stream, verdicts};
use fastrand::Rng;
use gotestlog::report::Status;

#[track_caller]
fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults[..faults.len().min(40)].join("\n"));
}

#[test]
fn each_fixture_has_the_status_in_its_name_and_so_have_its_events() {
    let mut faults = Vec::new();
    for (name, log) in fixtures("dialects") {
        let (report, from_events) = (read(&log), read(stream(&log, "events")));
        if !name.ends_with(&format!(".{}.log", report.status.name()))
            || sorted_verdicts(from_events.clone()) != sorted_verdicts(report.clone())
        {
            faults.push(format!("{name}: {}, and from events {}", verdicts(&report), verdicts(&from_events)));
        }
    }
    assert_none(faults);
}

#[test]
fn no_wrapper_changes_the_verdicts() {
    let mut faults = Vec::new();
    for (name, log) in [logs("pass"), logs("fail")].concat() {
        let expected = verdicts(&read(&log));
        for (system, wrapper) in WRAPPERS {
            let found = verdicts(&read(wrap(wrapper, "unit", &format!("Preparing\n{log}Cleaning up\n"))));
            faults.extend((found != expected).then(|| format!("{name} under {system}: {found}, not {expected}")));
        }
    }
    assert_none(faults);
}

#[test]
fn a_failing_log_beside_any_passing_log_never_passes() {
    let (random, mut faults) = (&mut Rng::with_seed(12), Vec::new());
    let gos = [PASSING, "ok  \texample.com/shop/cart\t0.1s\n", "PASS\nok  \tcart\t0.1s\n"];
    let passing = [logs("pass"), gos.map(|log| ("go".into(), log.into())).into()].concat();
    for (name, red) in logs("fail") {
        for (other, green) in &passing {
            let (system, wrapper) = WRAPPERS[random.usize(..WRAPPERS.len())];
            let (by_job, job_wrapper) = WRAPPERS[random.usize(WRAPPERS.len() - 2..WRAPPERS.len())];
            let placements = [
                (system, "before", wrap(wrapper, "a", &format!("{red}{green}"))),
                (system, "after", wrap(wrapper, "a", &format!("{green}{red}"))),
                (by_job, "beside", interleave(&wrap(job_wrapper, "a", green), &wrap(job_wrapper, "b", &red), random)),
            ];
            for (system, place, log) in placements {
                let status = read(log).status;
                faults.extend(
                    (status != Status::Fail).then(|| format!("{name} {place} {other} under {system}: {status:?}")),
                );
            }
        }
    }
    assert_none(faults);
}

fn interleave(first: &str, second: &str, random: &mut Rng) -> String {
    let (mut jobs, mut log) = (vec![first.split_inclusive('\n'), second.split_inclusive('\n')], String::new());
    while !jobs.is_empty() {
        let job = random.usize(..jobs.len());
        match jobs[job].next() {
            Some(line) => log += line,
            None => drop(jobs.remove(job)),
        }
    }
    log
}

#[test]
fn two_passing_logs_pass() {
    let mut faults = Vec::new();
    let passing = [logs("pass"), vec![("go".into(), PASSING.into())]].concat();
    for (name, first) in &passing {
        // One rerun does not clear two runs' failures of the same test.
        let has_reruns = |name: &str| name.contains("rerun") || name.contains("flaky");
        for (other, second) in passing.iter().filter(|(other, _)| !has_reruns(name) || !has_reruns(other)) {
            let status = read(format!("{first}{second}")).status;
            faults.extend((status != Status::Pass).then(|| format!("{name} before {other}: {status:?}")));
        }
    }
    assert_none(faults);
}

#[test]
fn a_passing_test_may_print_any_failing_log() {
    let mut faults = Vec::new();
    for (name, log) in logs("fail") {
        // The printer's lines are in question here. Go's own have tests of theirs.
        let is_gos = |line: &&str| ["=== RUN", "--- ", "ok ", "FAIL\t"].iter().any(|opening| line.starts_with(opening));
        let printed: String = log.lines().filter(|line| !is_gos(line)).map(|line| format!("{line}\n")).collect();
        let text = PASSING.replace("--- PASS", &format!("{printed}--- PASS"));
        for log in [stream(&text, "events"), wrap(WRAPPERS[2].1, "", &text), text] {
            let found = verdicts(&read(log));
            faults
                .extend((found != "pass: example.com/till=pass(TestCharge=pass)").then(|| format!("{name}: {found}")));
        }
    }
    assert_none(faults);
}

#[test]
fn a_log_cut_before_its_last_line_never_passes() {
    // These end with a package as Go does, or show only Go's own lines until their summary.
    let has_no_last_line = ["richgo", "gotestfmt", "tparse-markdown", "gotestsum-standard", "ginkgo-plain"];
    let mut faults = Vec::new();
    for (name, log) in
        logs("pass").into_iter().filter(|(name, _)| !has_no_last_line.iter().any(|start| name.starts_with(start)))
    {
        let lines: Vec<&str> = log.split_inclusive('\n').collect();
        let last = lines.iter().rposition(|line| !line.starts_with("::")).unwrap();
        for end in 1..=last {
            faults.extend(
                (read(lines[..end].concat()).status == Status::Pass).then(|| format!("{name} cut after line {end}")),
            );
        }
        let status = read(lines[..last].concat()).status;
        let is_clean = last > 0 && !name.contains("rerun") && !name.contains("flaky");
        faults.extend(
            (is_clean && status != Status::Incomplete).then(|| format!("{name} without its last line: {status:?}")),
        );
    }
    assert_none(faults);
}
