//! Build output by import path, and the problems that it gives to the packages that it broke.

use crate::diagnose::build_errors::{self, MOST_DIAGNOSTICS};
use crate::go::build;
use crate::report::budget::Budget;
use crate::report::kept_output::KeptOutput;
use crate::report::{Package, Problem, ProblemKind};
use crate::scan::{HashMap, text};
use crate::verdict;

/// How many builds that no package is blamed on are handed to one whose cause is uncertain, or noted.
const MOST_UNCLAIMED: usize = 10;

#[derive(Clone, Default)]
pub struct BuildLogs {
    list: Vec<Build>,
    /// By source and import path, and by source and tested package.
    positions: HashMap<Box<[u8]>, usize>,
}

#[derive(Clone, Default)]
struct Build {
    source: String,
    import_path: String,
    output: KeptOutput,
    log_line: u32,
    failed: bool,
    claimed: bool,
}

fn key(source: &[u8], name: &[u8], is_package: bool) -> Box<[u8]> {
    [source, name].join(&u8::from(is_package)).into()
}

impl BuildLogs {
    pub fn output(&mut self, source: &[u8], import_path: &[u8], log_line: u32, line: &[u8], budget: &mut Budget) {
        budget.keep(&mut self.build(source, import_path, log_line, build::header(line).is_some()).output, line);
    }

    pub fn failure(&mut self, source: &[u8], import_path: &[u8], log_line: u32) {
        self.build(source, import_path, log_line, false).failed = true;
    }

    fn build(&mut self, source: &[u8], import_path: &[u8], log_line: u32, is_header: bool) -> &mut Build {
        let next = self.list.len();
        let position = self.positions.entry(key(source, import_path, false)).or_insert(next);
        // The same package is being built again, by a later command.
        if *position < next && self.list[*position].claimed && is_header {
            *position = next;
        }
        let position = *position;
        if position == next {
            self.list.push(Build {
                source: text(source),
                import_path: text(import_path),
                log_line,
                ..Build::default()
            });
            self.positions.insert(key(source, build::tested_package(import_path), true), position);
        }
        &mut self.list[position]
    }

    /// Gives `package` the problems of the build that broke it, and tells whether that is known.
    pub fn explain(&mut self, package: &mut Package, import_path: &[u8], is_setup: bool, budget: &mut Budget) -> bool {
        let source = package.source.as_bytes();
        let named = self.positions.get(&key(source, import_path, false));
        let Some(&position) = named.or_else(|| self.positions.get(&key(source, package.name.as_bytes(), true))) else {
            return false;
        };
        self.list[position].give_to(package, is_setup, budget);
        true
    }

    /// Makes sure that no error is lost. `broken` lists the packages that never built, with whether it was in set-up.
    pub fn finish(
        &mut self,
        packages: &mut Vec<Package>,
        broken: &[(usize, bool)],
        budget: &mut Budget,
    ) -> Vec<String> {
        let is_explained = |package: &Package| package.problems.iter().any(|problem| problem.kind.is_build());
        // Standard error may have been appended to the log after standard output.
        for &(position, is_setup) in broken {
            if !is_explained(&packages[position]) {
                self.explain(&mut packages[position], b"", is_setup, budget);
            }
        }
        let mut unclaimed: Vec<&mut Build> =
            self.list.iter_mut().filter(|build| !build.claimed && (build.failed || build.has_error())).collect();
        for &(position, is_setup) in broken {
            let package = &mut packages[position];
            let is_own = package.problems.iter().any(|problem| problem.import_path == package.name);
            for build in unclaimed.iter_mut().take(MOST_UNCLAIMED) {
                if !is_own && build.source == package.source && !budget.is_spent() {
                    build.give_to(package, is_setup, budget);
                }
            }
            if !is_explained(package) {
                let kind = if is_setup { ProblemKind::Setup } else { ProblemKind::Build };
                let above = package.output.trim_end().rsplit_once('\n').map(|(above, _)| above.trim());
                let message =
                    above.unwrap_or("The package did not build, and the reason is not in this log; it goes to stderr.");
                package.problems.push(Problem {
                    kind,
                    message: message.into(),
                    log_line: package.log_line,
                    ..Problem::default()
                });
            }
        }
        let mut notes = Vec::new();
        let mut known: HashMap<Box<[u8]>, usize> = HashMap::default();
        for (position, package) in packages.iter().enumerate().filter(|_| !unclaimed.is_empty()) {
            known.insert(key(package.source.as_bytes(), package.name.as_bytes(), true), position);
        }
        for build in unclaimed.into_iter().filter(|build| !build.claimed) {
            if build.failed {
                let name = build::tested_package(build.import_path.as_bytes());
                let position = *known.entry(key(build.source.as_bytes(), name, true)).or_insert(packages.len());
                if position == packages.len() {
                    let (name, source, log_line) = (text(name), build.source.clone(), build.log_line);
                    packages.push(Package { name, source, log_line, ..Package::default() });
                }
                packages[position].status = verdict::package::WITH_FAILED_BUILD;
                build.give_to(&mut packages[position], false, budget);
            } else if notes.len() < MOST_UNCLAIMED {
                let output = build.output.to_text();
                let opening: Vec<&str> = output.lines().take(6).collect();
                notes.push(format!("No package's verdict refers to this build output:\n{}", opening.join("\n")));
            }
        }
        notes
    }
}

impl Build {
    fn has_error(&self) -> bool {
        self.output
            .to_text()
            .lines()
            .filter_map(|line| build::diagnostic(line.as_bytes()))
            .any(|found| build::is_error(&found))
    }

    fn give_to(&mut self, package: &mut Package, is_setup: bool, budget: &mut Budget) {
        self.claimed = true;
        let output = budget.settle(&self.output, true);
        let known = package.problems.len();
        for problem in build_errors::problems(&self.import_path, self.log_line, &output, is_setup) {
            let is_same = |other: &Problem| {
                (&other.message, &other.file, other.line) == (&problem.message, &problem.file, problem.line)
            };
            if !package.problems[..known].iter().rev().take(MOST_DIAGNOSTICS).any(is_same) {
                package.problems.push(problem);
            }
        }
        if package.problems.len() > known {
            budget.spend_output(2 * output.len());
            package.output.insert_str(0, &output);
        }
    }
}
