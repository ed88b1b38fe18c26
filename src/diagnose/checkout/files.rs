//! The Go files of a checkout, each read once.

use crate::report::Code;
use crate::report::paths::{self, Module, base_name};
use crate::scan::HashMap;
use std::rc::Rc;

/// How many lines of code stand before a failure's own, and after it.
const CONTEXT_LINES: usize = 2;
const LONGEST_LINE_BYTES: usize = 200;
/// Failures past so many get no code, which keeps the report small.
const MOST_EXCERPTS: usize = 2000;
/// With more files of one name than this, the name means none of them.
const MOST_NAMESAKES: usize = 50;

/// What the core asks of the world outside. Paths are relative to the root, and never lead out of it by `..`.
pub trait Checkout {
    fn read_file(&mut self, path: &str) -> Option<String>;
    /// The paths of the files with this base name.
    fn find_files(&mut self, name: &str) -> Vec<String>;
}

pub struct File {
    pub path: String,
    pub lines: Vec<String>,
    /// Whether it is a test's file or imports the testing package.
    pub knows_testing: bool,
    /// The line of each top-level declaration, and its name if it is a function or a method.
    declarations: Vec<(u32, Option<String>)>,
}

impl File {
    fn new(path: &str, text: &str) -> Self {
        let lines: Vec<String> = text.lines().map(|line| line.trim_ascii_end().into()).collect();
        let knows_testing = path.ends_with("_test.go") || lines.iter().any(|line| line.ends_with("\"testing\""));
        let is_declaration =
            |line: &str| ["func ", "var ", "type ", "const "].iter().any(|word| line.starts_with(word));
        let declarations = (1..).zip(&lines).filter(|(_, line)| is_declaration(line));
        let declarations = declarations.map(|(number, line)| (number, function_name(line).map(String::from))).collect();
        Self { path: path.into(), lines, knows_testing, declarations }
    }

    /// The line of this number, unless it is blank or a comment.
    pub fn code_line(&self, number: u32) -> Option<&str> {
        let line = self.lines.get((number as usize).checked_sub(1)?)?;
        (!line.is_empty() && !line.trim_ascii_start().starts_with("//")).then_some(line)
    }

    /// The name of the top-level function that a line lies in.
    pub fn function_at(&self, number: u32) -> Option<&str> {
        let after = self.declarations.partition_point(|(line, _)| *line <= number);
        self.declarations[..after].last()?.1.as_deref()
    }

    pub fn declares(&self, function: &str) -> bool {
        self.declarations.iter().any(|(_, name)| name.as_deref() == Some(function))
    }
}

/// `Add` of `func (c *Cart) Add(item Item) {`
fn function_name(declaration: &str) -> Option<&str> {
    let rest = declaration.strip_prefix("func ")?;
    let rest = if rest.starts_with('(') { rest.split_once(')')?.1 } else { rest };
    rest.trim_ascii_start().split(['(', '[']).next()
}

pub struct Files<'a> {
    modules: &'a [Module],
    checkout: &'a mut dyn Checkout,
    by_path: HashMap<Box<[u8]>, usize>,
    read: Vec<Option<Rc<File>>>,
    excerpts_left: usize,
}

impl<'a> Files<'a> {
    pub fn new(modules: &'a [Module], checkout: &'a mut dyn Checkout) -> Self {
        Self { modules, checkout, by_path: HashMap::default(), read: Vec::new(), excerpts_left: MOST_EXCERPTS }
    }

    fn open(&mut self, path: &str) -> Option<Rc<File>> {
        let at = *self.by_path.entry(path.as_bytes().into()).or_insert(self.read.len());
        if at == self.read.len() {
            let text = if path.ends_with(".go") { self.checkout.read_file(path) } else { None };
            self.read.push(text.map(|text| Rc::new(File::new(path, &text))));
        }
        self.read[at].clone()
    }

    /// The file that `package` most likely means by this name.
    pub fn named(&mut self, package: &str, file: &str) -> Option<Rc<File>> {
        let paths = if file.is_empty() { Vec::new() } else { paths::candidates(package, file, self.modules) };
        paths.iter().find_map(|path| self.open(path))
    }

    /// The files of this base name that a test of `package` may have called. Tests cannot import each other.
    pub fn namesakes(&mut self, package: &str, name: &str) -> Vec<Rc<File>> {
        let is_ours = paths::in_package(package, name, self.modules).is_some();
        let is_helper = name.ends_with(".go") && !name.ends_with("_test.go");
        let mut paths = if is_ours && is_helper { self.checkout.find_files(name) } else { Vec::new() };
        if paths.len() > MOST_NAMESAKES {
            paths.clear();
        }
        paths.iter().filter_map(|path| self.open(path)).collect()
    }

    pub fn is_in_package(&self, package: &str, file: &File) -> bool {
        paths::in_package(package, base_name(&file.path), self.modules).is_none_or(|path| path == file.path)
    }

    /// The lines around `line`, which the file must have. They stop at a blank line.
    pub fn code(&mut self, file: &File, line: u32) -> Option<Box<Code>> {
        self.excerpts_left = self.excerpts_left.checked_sub(1)?;
        let own = line as usize - 1;
        let is_outside = |at: &usize| file.lines[*at].is_empty() || file.lines[*at] == "}";
        let first = (own.saturating_sub(CONTEXT_LINES)..own).rfind(is_outside);
        let first = first.map_or(own.saturating_sub(CONTEXT_LINES), |outside| outside + 1);
        let after = file.lines[own + 1..].iter().take(CONTEXT_LINES).take_while(|line| !line.is_empty()).count();
        let shortened = |line: &String| match line.floor_char_boundary(LONGEST_LINE_BYTES) {
            end if end < line.len() => format!("{}…", &line[..end]),
            _ => line.clone(),
        };
        let lines = file.lines[first..=own + after].iter().map(shortened).collect();
        Some(Box::new(Code { path: file.path.clone(), first_line: first as u32 + 1, lines }))
    }
}
