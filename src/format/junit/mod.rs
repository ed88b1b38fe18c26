//! `junit`: XML that GitLab, Jenkins and Azure accept, within a size budget that keeps failures first.

mod budget;
mod names;

use self::budget::each_case;
use self::names::Names;
use super::cases::{self, Case};
use super::causes::Cause;
use super::safe::{head_and_tail, shortened, xml};
use super::{Writer, words};
use crate::compare::split::overlapping_packages;
use crate::json::write_number;
use crate::record::TestNames;
use crate::report::{Attempt, Package, Report, Status, Test};
use crate::scan::append_literal;

const LONGEST_MESSAGE_BYTES: usize = 1000;
/// A text that is cut to less than this has no room for advice.
const SHORTEST_ADVISED_BYTES: usize = 512;
/// The root element's name must fit into the room that the budget reserves for it.
const LONGEST_NAME_BYTES: usize = 200;

#[derive(Clone, Copy, Default)]
struct Totals {
    tests: usize,
    failures: usize,
    errors: usize,
    skipped: usize,
    left_out: usize,
    seconds: f64,
}

struct Junit<'a, 'w> {
    out: &'a mut Writer<'w>,
    longest_text: usize,
    /// The packages whose cases need their source to tell them apart.
    overlapping: TestNames,
    suite_names: Names<'a>,
    class_names: Names<'a>,
}

pub fn write(report: &Report, out: &mut Writer) {
    let stand_in = cases::stand_in(report);
    let options = out.options;
    let is_wanted = |package: &&Package| !(options.junit_hide_empty && package.is_without_tests());
    let packages: Vec<&Package> = report.packages.iter().filter(is_wanted).chain(&stand_in).collect();
    let [suite_names, class_names] = [options.junit_suite_name, options.junit_class_name]
        .map(|naming| Names::new(&packages, naming, &options.modules));
    let mut junit =
        Junit { out, longest_text: usize::MAX, overlapping: overlapping_packages(report), suite_names, class_names };
    let shares = junit.share_out(&packages);
    let mut total = Totals::default();
    let mut suites = Vec::new();
    for (package, share) in packages.iter().zip(&shares) {
        let mut totals = Totals { seconds: package.elapsed.unwrap_or(0.0), ..Totals::default() };
        if cases::is_all_green(package) && share.green >= package.tests.len() && package.counts.flaky == 0 {
            (totals.tests, totals.skipped) = (package.tests.len(), package.counts.skipped as usize);
        } else {
            totals.left_out = each_case(package, *share, &mut |case| totals.count(case));
        }
        total.add(&totals);
        suites.push(totals);
    }
    junit.out.put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    junit.attribute("name", &shortened(options.junit_name.as_deref().unwrap_or("go test"), LONGEST_NAME_BYTES));
    junit.totals(&total);
    junit.out.put(">\n");
    if total.left_out > 0 {
        junit.out.put(&format!(
            "<!-- {} left out to fit the size limit. -->\n",
            words::counted(total.left_out, "test case")
        ));
    }
    for ((package, share), totals) in packages.iter().zip(shares).zip(suites).filter(|((_, share), _)| share.is_written)
    {
        junit.open_suite(package, &totals);
        each_case(package, share, &mut |case| {
            junit.case(package, case);
            junit.out.offer();
        });
        junit.out.put("</testsuite>\n");
    }
    junit.out.put("</testsuites>\n");
}

fn is_bare(attempt: &Attempt) -> bool {
    attempt.output.is_empty()
        && attempt.messages.is_empty()
        && attempt.attributes.is_empty()
        && attempt.artifacts.is_empty()
}

fn is_failure(cause: &Cause) -> bool {
    cause.test.is_some_and(|test| test.status == Status::Fail)
}

impl Totals {
    fn add(&mut self, other: &Self) {
        self.tests += other.tests;
        self.failures += other.failures;
        self.errors += other.errors;
        self.skipped += other.skipped;
        self.left_out += other.left_out;
        self.seconds += other.seconds;
    }

    fn count(&mut self, case: &Case) {
        self.tests += 1;
        match case {
            Case::Green(test) => self.skipped += usize::from(test.status == Status::Skip),
            Case::Red(_, cause) if is_failure(cause) => self.failures += 1,
            Case::Red(..) => self.errors += 1,
        }
    }
}

impl Junit<'_, '_> {
    fn attribute(&mut self, name: &str, value: &str) {
        self.out.put(" ");
        self.out.put(name);
        self.out.put("=\"");
        xml(&mut self.out.bytes, value, true);
        self.out.bytes.push(b'"');
    }

    fn element(&mut self, name: &str, text: &str) {
        self.out.put(&format!("<{name}>"));
        self.text(text);
        self.out.put(&format!("</{name}>"));
    }

    fn text(&mut self, text: &str) {
        xml(&mut self.out.bytes, &head_and_tail(text, self.longest_text), false);
        if text.len() > self.longest_text && self.longest_text >= SHORTEST_ADVISED_BYTES {
            self.out.put("\n[--junit-max-size 0 keeps the whole text]");
        }
    }

    fn totals(&mut self, totals: &Totals) {
        let Totals { tests, failures, errors, skipped, seconds, .. } = *totals;
        let time = words::number((seconds * 1000.0).round() / 1000.0);
        self.out.put(&format!(
            " tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\" time=\"{time}\""
        ));
    }

    fn open_suite(&mut self, package: &Package, totals: &Totals) {
        self.out.put("<testsuite");
        let name = self.suite_names.of(package);
        self.attribute("name", &words::package_label(package).replacen(words::package_name(package), name, 1));
        self.totals(totals);
        if let Some(start) = package.start {
            // The schema that most readers follow allows no zone. This is UTC.
            self.attribute("timestamp", &crate::scan::text(&crate::time::format(start)[..19]));
        }
        self.out.put(">\n");
        let coverage = package.coverage.map(words::number).unwrap_or_default();
        let left_out = if totals.left_out > 0 { totals.left_out.to_string() } else { String::new() };
        let properties = [
            ("coverage.statements.pct", &*coverage),
            ("go.test.shuffle", &package.shuffle_seed),
            ("source", &package.source),
            ("cached", if package.cached { "true" } else { "" }),
            ("cases.left.out", &left_out),
        ];
        self.properties(&mut properties.into_iter().filter(|(_, value)| !value.is_empty()));
    }

    fn properties(&mut self, properties: &mut dyn Iterator<Item = (&str, &str)>) {
        let mut any = false;
        for (name, value) in properties {
            self.out.put(if std::mem::replace(&mut any, true) { "<property" } else { "<properties><property" });
            self.attribute("name", name);
            self.attribute("value", value);
            self.out.put("/>");
        }
        self.out.put(if any { "</properties>\n" } else { "" });
    }

    fn open_case(&mut self, package: &Package, name: &str, seconds: f64) {
        let out = &mut self.out.bytes;
        append_literal(out, b"<testcase name=\"");
        if package.source.is_empty() || self.overlapping.find(package.name.as_bytes()).is_none() {
            xml(out, name, true)
        } else {
            xml(out, &cases::unique_name(name, package), true)
        }
        append_literal(out, b"\" classname=\"");
        xml(out, self.class_names.of(package), true);
        append_literal(out, b"\" time=\"");
        write_number(out, seconds);
        append_literal(out, b"\"");
    }

    fn case(&mut self, package: &Package, case: &Case) {
        let (name, test) = match case {
            Case::Green(test) => (&*test.name, Some(*test)),
            Case::Red(name, cause) => (*name, cause.test),
        };
        self.open_case(package, name, test.map_or(0.0, Test::elapsed));
        let attempt = test.and_then(Test::telling_attempt);
        if attempt.is_some_and(|attempt| attempt.status == Status::Pass && is_bare(attempt)) {
            return append_literal(&mut self.out.bytes, b"/>\n");
        }
        self.details(package, case, test, attempt);
    }

    fn details(&mut self, package: &Package, case: &Case, test: Option<&Test>, attempt: Option<&Attempt>) {
        let plain = Cause::new(package, test);
        let cause = if let Case::Red(_, cause) = case { *cause } else { &plain };
        if let Some((package, file, line, _)) = cause.test_position() {
            let path = self.out.resolve(package, file);
            self.attribute("file", path.as_deref().unwrap_or(file));
            self.attribute("line", &line.to_string());
        }
        self.out.put(">");
        if let Some(attempt) = attempt {
            let artifacts = Some(("artifacts", &*attempt.artifacts)).filter(|(_, path)| !path.is_empty());
            self.properties(&mut attempt.attributes.iter().map(|(key, value)| (key, value.as_str())).chain(artifacts));
        }
        match case {
            Case::Red(..) => self.red(cause),
            Case::Green(test) if test.status == Status::Skip => {
                self.open_result(
                    "skipped",
                    attempt.and_then(|attempt| attempt.messages.first()).map_or("", |message| &message.text),
                );
                self.out.put("/>");
            }
            Case::Green(_) => {}
        }
        test.inspect(|test| self.attempts(test));
        if let Case::Green(test) = case
            && let Some(last) = test.attempts.last().filter(|last| !last.output.is_empty())
        {
            self.element("system-out", &last.output);
        }
        self.out.put("</testcase>\n");
    }

    fn open_result(&mut self, element: &str, message: &str) {
        self.out.put(&format!("<{element}"));
        self.attribute("message", &shortened(message, LONGEST_MESSAGE_BYTES.min(self.longest_text)));
    }

    fn red(&mut self, cause: &Cause) {
        let element = if is_failure(cause) { "failure" } else { "error" };
        self.open_result(element, cause.headline());
        let fallback = if is_failure(cause) { "failure" } else { "incomplete" };
        self.attribute("type", cause.problems.first().map_or(fallback, |problem| problem.kind.name()));
        self.out.put(">");
        // GitLab shows only this text.
        self.text(&cases::full_text(cause));
        self.out.put(&format!("</{element}>"));
    }

    /// The failed attempts of a flaky test, or the later ones of a test that never passed.
    fn attempts(&mut self, test: &Test) {
        let element = if test.flaky { "flakyFailure" } else { "rerunFailure" };
        let failed =
            test.attempts.iter().filter(|attempt| attempt.status == Status::Fail).skip(usize::from(!test.flaky));
        for attempt in failed.take(self.longest_text / 64) {
            self.open_result(element, attempt.messages.first().map_or("The attempt failed.", |message| &message.text));
            self.out.put(" type=\"failure\">");
            self.element("stackTrace", &attempt.output);
            self.out.put(&format!("</{element}>"));
        }
    }
}
