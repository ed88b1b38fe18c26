//! How suites and classes name a package.

use crate::format::{PackageNaming, words};
use crate::report::Package;
use crate::report::paths::{self, Module};
use crate::scan::HashMap;

/// The names that differ from the import paths.
#[derive(Default)]
pub struct Names<'a>(HashMap<&'a str, &'a str>);

impl<'a> Names<'a> {
    /// Packages that would share a name keep their import paths, since GitLab drops cases whose class and name repeat.
    pub fn new(packages: &[&'a Package], naming: PackageNaming, modules: &[Module]) -> Self {
        let shorten = |path: &'a str| match naming {
            PackageNaming::Full => path,
            PackageNaming::Short => path.rsplit('/').next().unwrap_or(path),
            PackageNaming::Relative => match paths::module_of(path, modules) {
                Some((_, "")) => ".",
                Some((_, inside)) => inside,
                None => path,
            },
        };
        let mut owners: HashMap<&str, Option<&str>> = HashMap::default();
        for path in packages.iter().copied().map(words::package_name) {
            // A full path may be what another package shortens to, as with `errors` and `example.com/errors`.
            for name in [shorten(path), path] {
                owners.entry(name).or_insert(Some(path)).take_if(|owner| *owner != path);
            }
        }
        Self(owners.into_iter().filter_map(|(name, path)| Some((path.filter(|path| *path != name)?, name))).collect())
    }

    pub fn of<'p>(&'p self, package: &'p Package) -> &'p str {
        let path = words::package_name(package);
        self.0.get(path).copied().unwrap_or(path)
    }
}
