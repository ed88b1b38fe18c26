//! The tests that have started and not ended.

use crate::record::{TestId, TestNames};
use crate::scan::{self, HashMap};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Closed,
    /// A subtest, or a paused top-level test.
    Open,
    /// A top-level test that went on in this era.
    Running(u32),
}

#[derive(Clone, Default)]
pub struct OpenTests {
    /// By id.
    states: Vec<State>,
    /// How many more tests of a name are open, by id. Packages `p` and `p_test` may both have a parallel `TestSame`.
    namesakes: HashMap<usize, u32>,
    open: usize,
    running: usize,
    /// A test that went on in an earlier era no longer counts as running.
    era: u32,
}

impl OpenTests {
    pub fn is_empty(&self) -> bool {
        self.open == 0
    }

    /// Whether a top-level test is running, and so may print anything. Subtests run within theirs.
    pub fn any_running(&self) -> bool {
        self.running > 0
    }

    #[inline(always)]
    pub fn contains(&self, test: TestId) -> bool {
        self.states.get(test.index()).is_some_and(|&state| state != State::Closed)
    }

    #[inline(always)]
    pub fn start(&mut self, test: TestId, is_top_level: bool) {
        if self.states.get(test.index()) == Some(&State::Open) && (is_top_level || !self.namesakes.is_empty()) {
            *self.namesakes.entry(test.index()).or_default() += 1;
        }
        if is_top_level {
            self.set(test, State::Running(self.era));
        } else if !self.contains(test) {
            self.set(test, State::Open);
        }
    }

    /// Pauses or resumes a test, if it is open.
    pub fn set_running(&mut self, test: TestId, name: &[u8], is_running: bool) {
        if self.contains(test) {
            let counts = is_running && scan::slash(name).is_none();
            self.set(test, if counts { State::Running(self.era) } else { State::Open });
        }
    }

    /// Ends a test, and tells whether it was open.
    #[inline(always)]
    pub fn end(&mut self, test: TestId) -> bool {
        let namesakes = if self.namesakes.is_empty() { None } else { self.namesakes.remove(&test.index()) };
        if let Some(count @ 2..) = namesakes {
            self.namesakes.insert(test.index(), count - 1);
        }
        self.set(test, if namesakes.is_some() { State::Open } else { State::Closed }) != State::Closed
    }

    /// Stops counting the running tests as running: their end was lost. They stay open in case it comes.
    pub fn abandon_running(&mut self) {
        (self.era, self.running) = (self.era.wrapping_add(1), 0);
    }

    /// Returns the state before.
    #[inline(always)]
    fn set(&mut self, test: TestId, state: State) -> State {
        while self.states.len() <= test.index() {
            self.states.push(State::Closed);
        }
        let (before, running) = (std::mem::replace(&mut self.states[test.index()], state), State::Running(self.era));
        self.open = self.open + usize::from(state != State::Closed) - usize::from(before != State::Closed);
        self.running = self.running + usize::from(state == running) - usize::from(before == running);
        before
    }
}

/// Open tests with names of their own, for following lines that may never become records.
#[derive(Clone, Default)]
pub struct NamedOpenTests {
    names: TestNames,
    open: OpenTests,
}

impl NamedOpenTests {
    pub fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    pub fn any_running(&self) -> bool {
        self.open.any_running()
    }

    pub fn contains(&self, name: &[u8]) -> bool {
        self.names.find(name).is_some_and(|test| self.open.contains(test))
    }

    pub fn start(&mut self, name: &[u8]) {
        self.open.start(self.names.add(name), scan::slash(name).is_none());
    }

    pub fn set_running(&mut self, name: &[u8], is_running: bool) {
        self.names.find(name).into_iter().for_each(|test| self.open.set_running(test, name, is_running));
    }

    pub fn end(&mut self, name: &[u8]) {
        if self.names.find(name).is_some_and(|test| self.open.end(test)) && self.is_empty() {
            *self = Self::default();
        }
    }

    /// The same tests, under their ids in `names`.
    pub fn in_run(&self, names: &mut TestNames) -> OpenTests {
        let mut open = OpenTests::default();
        for (index, &state) in self.open.states.iter().enumerate().filter(|(_, state)| **state != State::Closed) {
            open.start(names.add(self.names.name(TestId::at(index))), state != State::Open);
        }
        open
    }
}
