//! The packages that have been read from Go's own lines, which a dialect's summary may tell of again.

use crate::scan::HashMap;

/// Beyond these limits a package may be counted twice.
const MOST_PACKAGES: usize = 20_000;
const LONGEST_NAME_BYTES: usize = 300;

pub struct EarlierPackage {
    pub name: Box<[u8]>,
    pub has_failed: bool,
    pub has_tests: bool,
    /// An earlier run of it had the same outcome.
    pub is_repeat: bool,
}

#[derive(Default)]
pub struct EarlierPackages {
    list: Vec<EarlierPackage>,
    /// By whether it failed and by each ending of its name. Most logs never need it, so it is filled on demand.
    shortest: HashMap<Box<[u8]>, usize>,
    indexed: usize,
}

fn key(ending: &[u8], has_failed: bool) -> Box<[u8]> {
    [ending, &[u8::from(has_failed)]].concat().into()
}

impl EarlierPackages {
    pub fn add(&mut self, name: &[u8], has_failed: bool, has_tests: bool) {
        if self.list.len() < MOST_PACKAGES && name.len() <= LONGEST_NAME_BYTES {
            self.list.push(EarlierPackage { name: name.into(), has_failed, has_tests, is_repeat: false });
        }
    }

    /// The package with this outcome whose name is `path`, or is `path` relative to some module.
    pub fn find(&mut self, path: &[u8], has_failed: bool) -> Option<&EarlierPackage> {
        for index in self.indexed..self.list.len() {
            let EarlierPackage { name, has_failed, .. } = &self.list[index];
            let is_repeat =
                self.shortest.get(&key(name, *has_failed)).is_some_and(|&known| self.list[known].name == *name);
            let endings = memchr::memchr_iter(b'/', name).map(|slash| &name[slash + 1..]);
            for ending in endings.chain([&**name, b"."]) {
                let known = self.shortest.entry(key(ending, *has_failed)).or_insert(index);
                if name.len() <= self.list[*known].name.len() {
                    *known = index;
                }
            }
            self.list[index].is_repeat = is_repeat;
        }
        self.indexed = self.list.len();
        self.shortest.get(&key(path, has_failed)).map(|&index| &self.list[index])
    }
}
