//! Splits a suite into shards of about equal time. The same input gives the same split on every machine.
//!
//! Work is handed out longest first, each piece to the shard on which it would end soonest. A package that outweighs a
//! shard is handed out test by test. One shard then skips the tests that others name, and so also runs any new ones.

mod timings;

use self::timings::PackageTime;
use super::order_by;
use super::results::{PackagesByName, Results, Unlisted};
use crate::record::TestNames;
use crate::report::Report;
use crate::scan;
use serde::Serialize;

/// For a package when no time at all is known.
const DEFAULT_MS: u64 = 1000;
/// Windows takes a command line of 32 K characters.
const LONGEST_PATTERN_BYTES: usize = 16_000;
/// Another build of a package is taken to cost this many times less than a shard, so that tests do not scatter.
const BUILDS_IN_A_SHARD: u64 = 100;

#[derive(Default)]
pub struct Suite {
    /// Import paths. Their order counts, so the caller sorts them.
    pub packages: Vec<String>,
    /// Those of them that have no test files.
    pub without_tests: Vec<String>,
    pub whole_packages: bool,
    /// Whatever else must be equal on all machines.
    pub selection: String,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Split {
    pub id: String,
    pub shards: Vec<ShardPlan>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct ShardPlan {
    /// An estimate, for packages that run one after another.
    pub seconds: f64,
    pub packages: Vec<String>,
    pub parts: Vec<Part>,
}

/// Some tests of a package: those that `go test` selects with this flag, `run` or `skip`, and this pattern.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Part {
    pub package: String,
    pub flag: &'static str,
    pub pattern: String,
}

/// A test, or with no name all of a package that is not a piece of its own.
struct Piece<'a> {
    package: usize,
    test: Option<&'a str>,
    ms: u64,
    /// What the package's first piece on a shard costs besides.
    setup_ms: u64,
}

pub fn split(suite: &Suite, count: usize, timings: &Report) -> Split {
    let (times, count) = (times_of(suite, timings), count.max(1));
    let longest = |shards: &[ShardPlan]| shards.iter().map(|shard| shard.seconds).fold(0.0, f64::max);
    let whole = plan(&suite.packages, &times, count, false);
    // Each part of a package repeats its set-up, which may cost more than splitting gains.
    let in_parts = (!suite.whole_packages).then(|| plan(&suite.packages, &times, count, true));
    let shards = in_parts.filter(|shards| longest(shards) < longest(&whole)).unwrap_or(whole);
    Split { id: id_of(&shards, &suite.selection), shards }
}

fn plan(packages: &[String], times: &[PackageTime], count: usize, may_split: bool) -> Vec<ShardPlan> {
    let share_ms = times.iter().map(PackageTime::total_ms).sum::<u64>() / count as u64;
    let mut pieces = Vec::new();
    for (package, time) in times.iter().enumerate() {
        let is_split = may_split && time.total_ms() > share_ms;
        let tests = if is_split { movable_tests(time) } else { Vec::new() };
        let setup_ms = time.setup_ms + if is_split { share_ms / BUILDS_IN_A_SHARD } else { 0 };
        let rest_ms = time.total_ms() - time.setup_ms - tests.iter().map(|(_, ms)| ms).sum::<u64>();
        pieces.push(Piece { package, test: None, ms: rest_ms, setup_ms });
        pieces.extend(tests.into_iter().map(|(test, ms)| Piece { package, test: Some(test), ms, setup_ms }));
    }
    let mut shards = vec![ShardPlan::default(); count];
    let mut places = hand_out(&pieces, &mut shards).into_iter();
    for pieces in pieces.chunk_by(|a, b| a.package == b.package) {
        let places: Vec<usize> = places.by_ref().take(pieces.len()).collect();
        assign(&packages[pieces[0].package], pieces, &places, &mut shards);
    }
    shards
}

/// A package with no known time gets the average of the others.
fn times_of(suite: &Suite, timings: &Report) -> Vec<PackageTime> {
    let (by_name, mut without_tests) = (PackagesByName::of(timings), TestNames::default());
    suite.without_tests.iter().for_each(|name| _ = without_tests.add(name.as_bytes()));
    let time_of = |name: &String| match without_tests.find(name.as_bytes()) {
        Some(_) => Some(PackageTime::default()),
        None => PackageTime::of(&by_name.get(timings, name)),
    };
    let times: Vec<_> = suite.packages.iter().map(time_of).collect();
    let known = times.iter().flatten().map(PackageTime::total_ms).filter(|&ms| ms > 0);
    let average_ms = known.clone().sum::<u64>().checked_div(known.count() as u64).unwrap_or(DEFAULT_MS);
    times.into_iter().map(|time| time.unwrap_or(PackageTime { setup_ms: average_ms, tests: Vec::new() })).collect()
}

/// The longest tests, as many as one pattern can name. Examples stay, since Go 1.20 does not apply `-skip` to them.
fn movable_tests(time: &PackageTime) -> Vec<(&str, u64)> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    let order = order_by(time.tests.iter().map(|(_, ms)| u64::MAX - ms).collect());
    let tests = order.into_iter().map(|position| (&*time.tests[position].0, time.tests[position].1));
    let mut bytes = 0;
    tests
        .filter(|(name, ms)| {
            *ms > 0 && (name.starts_with("Test") || name.starts_with("Fuzz")) && name.bytes().all(is_plain)
        })
        .take_while(|(name, _)| {
            bytes += name.len() + 1;
            bytes <= LONGEST_PATTERN_BYTES
        })
        .collect()
}

/// The shard of each piece.
fn hand_out(pieces: &[Piece], shards: &mut [ShardPlan]) -> Vec<usize> {
    let mut places = vec![0; pieces.len()];
    let mut loads_ms = vec![0; shards.len()];
    let mut shards_of_package = vec![Vec::new(); pieces.last().map_or(0, |piece| piece.package + 1)];
    for position in order_by(pieces.iter().map(|piece| u64::MAX - piece.ms - piece.setup_ms).collect()) {
        let piece = &pieces[position];
        let known: &mut Vec<usize> = &mut shards_of_package[piece.package];
        // A package that takes no time still has to be built, so those are spread too.
        let if_new = loads_ms.iter().enumerate().map(|(shard, load)| (load + piece.ms + piece.setup_ms.max(1), shard));
        let if_known = known.iter().map(|&shard| (loads_ms[shard] + piece.ms, shard));
        let (load_ms, shard) = if_known.chain(if_new).min().unwrap_or_default();
        known.extend((!known.contains(&shard)).then_some(shard));
        (places[position], loads_ms[shard]) = (shard, load_ms);
    }
    shards.iter_mut().zip(loads_ms).for_each(|(shard, ms)| shard.seconds = ms as f64 / 1000.0);
    places
}

/// The first of one package's `pieces` is its rest.
fn assign(package: &str, pieces: &[Piece], places: &[usize], shards: &mut [ShardPlan]) {
    let home = places[0];
    if places.iter().all(|&place| place == home) {
        return shards[home].packages.push(package.into());
    }
    for (index, shard) in shards.iter_mut().enumerate().filter(|(index, _)| places.contains(index)) {
        let is_named = |place: usize| if index == home { place != home } else { place == index };
        let named = pieces.iter().zip(places).filter(|(_, place)| is_named(**place));
        let names: Vec<&str> = named.filter_map(|(piece, _)| piece.test).collect();
        let flag = if index == home { "skip" } else { "run" };
        shard.parts.push(Part { package: package.into(), flag, pattern: format!("^({})$", names.join("|")) });
    }
}

/// Estimates are left out, so timings that differ and give the same split give the same id.
fn id_of(shards: &[ShardPlan], selection: &str) -> String {
    let mut whole = selection.to_owned();
    for shard in shards {
        whole += "\n";
        shard.packages.iter().for_each(|package| whole += &format!("{package} "));
        shard.parts.iter().for_each(|part| whole += &format!("{} -{} {} ", part.package, part.flag, part.pattern));
    }
    format!("{:08x}", scan::hash(whole.as_bytes()))
}

/// The packages of which two jobs may have run the same test.
pub fn overlapping_packages(report: &Report) -> TestNames {
    let mut names = TestNames::default();
    for group in PackagesByName::of(report).groups.iter().filter(|group| group.len() > 1) {
        let jobs: Vec<_> = group.iter().map(|&position| &report.packages[position]).collect();
        let results = Results::of(&jobs, Unlisted::Unknown);
        let listed: usize = jobs.iter().map(|package| package.tests.len()).sum();
        if results.unlisted != Unlisted::Absent || results.iter().count() != listed {
            names.add(jobs[0].name.as_bytes());
        }
    }
    names
}
