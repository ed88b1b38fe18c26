//! A package's tests, in order.
//!
//! Nearly all tests pass once and say nothing. Each of those is kept as a row of 16 bytes and the part of its name that
//! differs from the one before, and becomes a [`Test`] only while someone looks at it. All others are *notable*, and are
//! kept whole. Code about failures needs only [`TestList::notable`].

use super::index::TestIndex;
use super::model::comparison::BaselineStatus;
use super::model::test::{Attempt, Test, TestKind};
use crate::scan;
use crate::verdict::Status;
use serde::de::{SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;
use std::mem::take;

/// When an attempt ran, and where it stands in the log. The fields are those of [`Attempt`].
#[derive(Clone, Copy, Default)]
pub struct Timing {
    pub elapsed: Option<f64>,
    pub start: Option<f64>,
    pub end: Option<f64>,
    pub log_line: u32,
    pub log_end_line: u32,
}

#[derive(Clone, Default)]
pub struct TestList {
    notable: Vec<Test>,
    /// For each notable test, how many rows come before it.
    rows_before: Vec<usize>,
    rows: Vec<Row>,
    /// The rows' own parts of their names, joined.
    name_endings: String,
    /// The rows' stored numbers: for each its elapsed time, start and end.
    numbers: Vec<f64>,
    last_row_name: String,
    /// By row. It is empty without a baseline.
    baselines: Vec<Option<BaselineStatus>>,
}

#[derive(Clone, Copy)]
struct Row {
    /// How many bytes its name shares with the row before, and how many follow.
    shared_length: u16,
    own_length: u16,
    /// Its parent's name is this many bytes of its own.
    parent_length: u16,
    elapsed: Elapsed,
    /// Whether `numbers` holds its start and end, with NaN for one that is unknown.
    has_times: bool,
    log_line: u32,
    log_end_line: u32,
}

#[derive(Clone, Copy)]
enum Elapsed {
    Unknown,
    Zero,
    Stored,
}

impl Timing {
    pub fn set_on(self, attempt: &mut Attempt) {
        (attempt.elapsed, attempt.start, attempt.end) = (self.elapsed, self.start, self.end);
        (attempt.log_line, attempt.log_end_line) = (self.log_line, self.log_end_line);
    }
}

impl TestList {
    pub fn len(&self) -> usize {
        self.notable.len() + self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every test that did more than pass once in silence, and perhaps some that did not.
    pub fn notable(&self) -> &[Test] {
        &self.notable
    }

    pub fn notable_mut(&mut self) -> &mut [Test] {
        &mut self.notable
    }

    /// How many tests are not among the notable ones. All of them passed.
    pub fn plain_passes(&self) -> usize {
        self.rows.len()
    }

    /// All tests, with no allocation for each.
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor {
            list: self,
            notable: 0,
            row: 0,
            name_at: 0,
            number_at: 0,
            current: plain_pass("", 0, Timing::default()),
        }
    }

    /// All tests. It is simpler to use than [`Self::cursor`], and slower.
    pub fn iter(&self) -> impl Iterator<Item = Cow<'_, Test>> {
        let mut cursor = self.cursor();
        std::iter::from_fn(move || match cursor.next_notable() {
            Some(test) => Some(Cow::Borrowed(test)),
            None => cursor.next_row().cloned().map(Cow::Owned),
        })
    }

    pub fn to_vec(&self) -> Vec<Test> {
        self.iter().map(Cow::into_owned).collect()
    }

    /// Makes every test notable, so that any can be changed.
    pub fn unpack(&mut self) {
        if !self.rows.is_empty() {
            let notable = self.to_vec();
            *self = Self { rows_before: vec![0; notable.len()], notable, ..Self::default() };
        }
    }

    pub fn push(&mut self, test: Test) {
        if let [Attempt { status: Status::Pass, elapsed, start, end, log_line, log_end_line, .. }] = test.attempts[..] {
            let timing = Timing { elapsed, start, end, log_line, log_end_line };
            // Comparing whole tests keeps this right when a field is added to them.
            let plain = Test { baseline: test.baseline, ..plain_pass(&test.name, test.parent.len(), timing) };
            if test.name.starts_with(&test.parent) && test.name.len() <= usize::from(u16::MAX) && test == plain {
                if test.baseline.is_some() {
                    self.baselines.resize(self.rows.len(), None);
                    self.baselines.push(test.baseline);
                }
                return self.push_plain_pass(&test.name, test.parent.len(), timing);
            }
        }
        self.push_notable(test);
    }

    pub fn push_notable(&mut self, test: Test) {
        self.rows_before.push(self.rows.len());
        self.notable.push(test);
    }

    /// Puts each spec right after its parent, which must be notable. Those with no parent go last.
    pub fn insert_specs(&mut self, specs: Vec<Test>) {
        let index = TestIndex::of(&self.notable);
        let mut children: Vec<Vec<Test>> = vec![Vec::new(); self.notable.len() + 1];
        for spec in specs {
            children[index.find(&self.notable, spec.parent.as_bytes()).unwrap_or(self.notable.len())].push(spec);
        }
        let (mut parents, rows_before) = (take(&mut self.notable).into_iter(), take(&mut self.rows_before));
        for (specs, rows) in children.into_iter().zip(rows_before.into_iter().chain([self.rows.len()])) {
            self.notable.extend(parents.next());
            self.notable.extend(specs);
            self.rows_before.resize(self.notable.len(), rows);
        }
    }

    /// Adds a test that passed once in silence. Its parent's name is `parent_length` bytes of its own.
    pub fn push_plain_pass(&mut self, name: &str, parent_length: usize, timing: Timing) {
        if name.len() > usize::from(u16::MAX) || !name.is_char_boundary(parent_length) {
            return self.push_notable(plain_pass(name, parent_length, timing));
        }
        let shared = name.floor_char_boundary(scan::common_prefix(name.as_bytes(), self.last_row_name.as_bytes()));
        scan::append_str(&mut self.name_endings, &name[shared..]);
        self.last_row_name.truncate(shared);
        scan::append_str(&mut self.last_row_name, &name[shared..]);
        let elapsed = match timing.elapsed {
            None => Elapsed::Unknown,
            Some(0.0) => Elapsed::Zero,
            Some(seconds) => {
                self.numbers.push(seconds);
                Elapsed::Stored
            }
        };
        let has_times = timing.start.is_some() || timing.end.is_some();
        if has_times {
            self.numbers.extend([timing.start, timing.end].map(|time| time.unwrap_or(f64::NAN)));
        }
        self.rows.push(Row {
            shared_length: shared as u16,
            own_length: (name.len() - shared) as u16,
            parent_length: parent_length as u16,
            elapsed,
            has_times,
            log_line: timing.log_line,
            log_end_line: timing.log_end_line,
        });
    }

    pub fn set_baseline(&mut self, status_of: &mut dyn FnMut(&Test) -> BaselineStatus) {
        self.notable.iter_mut().for_each(|test| test.baseline = Some(status_of(test)));
        let mut rows = self.cursor();
        self.baselines = std::iter::from_fn(|| rows.next_row().map(|test| Some(status_of(test)))).collect();
    }

    pub fn reserve_plain_passes(&mut self, count: usize) {
        self.rows.reserve_exact(count);
    }

    pub fn shrink_to_fit(&mut self) {
        self.notable.shrink_to_fit();
        self.rows.shrink_to_fit();
        self.name_endings.shrink_to_fit();
        self.numbers.shrink_to_fit();
    }
}

fn plain_pass(name: &str, parent_length: usize, timing: Timing) -> Test {
    let mut attempt = Attempt { status: Status::Pass, ..Attempt::default() };
    timing.set_on(&mut attempt);
    let (parent, kind) = (name.get(..parent_length).unwrap_or_default().into(), TestKind::of(name.as_bytes()));
    Test { name: name.into(), parent, kind, status: Status::Pass, attempts: vec![attempt], ..Test::default() }
}

/// Goes through a [`TestList`], making each row into the same [`Test`].
pub struct Cursor<'a> {
    list: &'a TestList,
    notable: usize,
    row: usize,
    name_at: usize,
    number_at: usize,
    current: Test,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn advance(&mut self) -> Option<&Test> {
        match self.next_notable() {
            Some(test) => Some(test),
            None => self.next_row(),
        }
    }

    #[inline(always)]
    fn next_notable(&mut self) -> Option<&'a Test> {
        self.list.rows_before.get(self.notable).filter(|&&rows| rows == self.row)?;
        self.notable += 1;
        Some(&self.list.notable[self.notable - 1])
    }

    fn next_row(&mut self) -> Option<&Test> {
        let row = *self.list.rows.get(self.row)?;
        let own = &self.list.name_endings[self.name_at..][..usize::from(row.own_length)];
        (self.row, self.name_at) = (self.row + 1, self.name_at + own.len());
        let test = &mut self.current;
        test.name.truncate(usize::from(row.shared_length));
        scan::append_str(&mut test.name, own);
        if usize::from(row.parent_length) != test.parent.len() || row.shared_length < row.parent_length {
            test.parent.clear();
            scan::append_str(&mut test.parent, &test.name[..usize::from(row.parent_length)]);
        }
        test.kind = TestKind::of(test.name.as_bytes());
        test.baseline = self.list.baselines.get(self.row - 1).copied().flatten();
        let mut number = || {
            self.number_at += 1;
            Some(self.list.numbers[self.number_at - 1]).filter(|number| !number.is_nan())
        };
        let elapsed = match row.elapsed {
            Elapsed::Unknown => None,
            Elapsed::Zero => Some(0.0),
            Elapsed::Stored => number(),
        };
        let (start, end) = if row.has_times { (number(), number()) } else { (None, None) };
        Timing { elapsed, start, end, log_line: row.log_line, log_end_line: row.log_end_line }
            .set_on(&mut test.attempts[0]);
        Some(test)
    }
}

impl FromIterator<Test> for TestList {
    fn from_iter<I: IntoIterator<Item = Test>>(tests: I) -> Self {
        let mut list = Self::default();
        tests.into_iter().for_each(|test| list.push(test));
        list
    }
}

impl PartialEq for TestList {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl std::fmt::Debug for TestList {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}

impl Serialize for TestList {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut items, mut tests) = (serializer.serialize_seq(Some(self.len()))?, self.cursor());
        while let Some(test) = tests.advance() {
            items.serialize_element(test)?;
        }
        items.end()
    }
}

impl<'de> Deserialize<'de> for TestList {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for TestList {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("a list of tests")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(mut test) = items.next_element::<Test>()? {
            test.kind = if test.framework.is_some() { TestKind::Test } else { TestKind::of(test.name.as_bytes()) };
            if !crate::go::name::is_under(test.name.as_bytes(), test.parent.as_bytes()) {
                test.parent.clear();
            }
            self.push(test);
        }
        self.shrink_to_fit();
        Ok(self)
    }
}
