//! Where in the repository a file named by a log may be.

use serde::Deserialize;

/// A Go module in the repository.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Module {
    /// As in `go.mod`.
    pub path: String,
    /// Its folder, relative to the repository's root.
    pub dir: String,
}

pub fn base_name(file: &str) -> &str {
    file.rsplit(['/', '\\']).next().unwrap_or(file)
}

/// `path` with forward slashes and no `.` or `..`, unless it leaves the root.
fn normalise(path: &str) -> Option<String> {
    let mut kept = Vec::new();
    for element in path.split(['/', '\\']) {
        match element {
            "" | "." => {}
            ".." => drop(kept.pop()?),
            _ => kept.push(element),
        }
    }
    Some(kept.join("/"))
}

/// The module with the longest path that `import_path` starts with, and the rest of `import_path`.
pub fn module_of<'m, 'p>(import_path: &'p str, modules: &'m [Module]) -> Option<(&'m Module, &'p str)> {
    let inside = |module: &'m Module| {
        let rest = import_path.strip_prefix(&module.path)?;
        Some((module, if rest.is_empty() { rest } else { rest.strip_prefix('/')? }))
    };
    modules.iter().filter_map(inside).max_by_key(|(module, _)| module.path.len())
}

/// The folder or file that an import path stands for.
fn in_modules(import_path: &str, modules: &[Module]) -> Option<String> {
    let (module, inside) = module_of(import_path, modules)?;
    normalise(&format!("{}/{inside}", module.dir))
}

/// The path that `file` has if it lies in the package's own folder.
pub fn in_package(package: &str, file: &str, modules: &[Module]) -> Option<String> {
    let folder = in_modules(package.strip_suffix("_test").unwrap_or(package), modules)
        .or_else(|| in_modules(package, modules))?;
    normalise(&format!("{folder}/{}", base_name(file)))
}

/// The paths from the repository's root that `file` may mean, likeliest first.
///
/// `package` is the import path of the package that printed it, or that failed to build.
pub fn candidates(package: &str, file: &str, modules: &[Module]) -> Vec<String> {
    let file = &normalise_slashes(file);
    let in_package = in_package(package, file, modules);
    let mut found: Vec<String> = Vec::new();
    let mut add = |path: &str| found.extend(normalise(path).filter(|path| !path.is_empty()));
    let bytes = file.as_bytes();
    if crate::scan::fields::contains(bytes, b"@v") {
        // A dependency's file.
    } else if base_name(file) == file {
        add(in_package.as_deref().unwrap_or(if package.is_empty() || package == "command-line-arguments" {
            file
        } else {
            ""
        }));
    } else if file.starts_with('/') || bytes.get(1) == Some(&b':') {
        // The log may be from another machine, so only the end of the path can be trusted.
        in_package
            .iter()
            .filter(|path| path.contains('/') && file.ends_with(&format!("/{path}")))
            .for_each(|path| add(path));
        for (slash, _) in file.match_indices('/').rev().take(32).collect::<Vec<_>>().into_iter().rev() {
            let tail = &file[slash + 1..];
            if tail.contains('/') || in_package.as_deref() == Some(tail) {
                add(tail);
            }
        }
        // Or the module was copied out of its folder, as into a container.
        in_package.iter().filter(|_| file.ends_with("_test.go")).for_each(|path| add(path));
    } else {
        // -trimpath puts the import path first; the compiler's paths are relative to where go ran.
        in_modules(file, modules).iter().for_each(|path| add(path));
        let relative = file.trim_start_matches(['.', '/']);
        in_package.iter().filter(|path| path.ends_with(relative)).for_each(|path| add(path));
        modules.iter().for_each(|module| add(&format!("{}/{file}", module.dir)));
        add(file);
    }
    let mut unique: Vec<String> = Vec::new();
    for path in found {
        if !unique.contains(&path) {
            unique.push(path);
        }
    }
    unique
}

fn normalise_slashes(file: &str) -> String {
    file.chars().map(|character| if character == '\\' { '/' } else { character }).collect()
}
