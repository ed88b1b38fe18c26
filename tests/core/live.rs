//! The lines for someone who waits for a run.

use gotestlog::builder::Detail;
use gotestlog::builder::notices::{Level, Notices};
use gotestlog::format::summary::live;
use gotestlog::format::{FormatOptions, Writer};
use gotestlog::options::ReadOptions;
use gotestlog::report::Notice;
use gotestlog::session::Session;

struct Waiting(Session);

impl Waiting {
    fn new(level: Level) -> Self {
        let mut waiting = Self(Session::new(ReadOptions::default(), Some(Detail::Full), &[]));
        waiting.notices().level = level;
        waiting
    }

    fn notices(&mut self) -> &mut Notices {
        &mut self.0.outputs.builder.as_mut().unwrap().notices
    }

    /// Each event is an action, then perhaps a test, then perhaps a message.
    fn hears(&mut self, events: &[&str]) -> String {
        for event in events {
            let mut words = event.splitn(3, ' ');
            let mut json = serde_json::json!({ "Action": words.next(), "Package": "p" });
            words.next().into_iter().for_each(|test| json["Test"] = test.into());
            words.next().into_iter().for_each(|text| json["Output"] = format!("    a_test.go:3: {text}\n").into());
            self.0.write(format!("{json}\n").as_bytes()).unwrap();
        }
        lines(&self.notices().take())
    }

    fn at(&mut self, seconds: f64) -> String {
        lines(&self.0.slow_notices(seconds, 30.0))
    }
}

fn lines(notices: &[Notice]) -> String {
    let (options, mut bytes) = (FormatOptions::default(), Vec::new());
    let mut out = Writer::new(&options, &mut bytes);
    notices.iter().for_each(|notice| live::notice(notice, true, &mut out));
    out.flush();
    String::from_utf8(bytes).unwrap()
}

const TABLE: [&str; 7] =
    ["start", "run TestA", "run TestA/x", "output TestA/x got 1", "fail TestA/x", "run TestA/y", "pass TestA/y"];

#[test]
fn a_failure_is_told_before_its_package_ends_and_its_parent_is_not() {
    let mut waiting = Waiting::new(Level::Failures);
    assert_eq!(waiting.hears(&TABLE), "✗ TestA/x in p  a_test.go:3: got 1\n");
    assert_eq!(waiting.hears(&["fail TestA"]), "");
    assert_eq!(waiting.hears(&["run TestB", "output TestB ##[error]only logged", "pass TestB"]), "");
    assert_eq!(
        waiting.hears(&["run TestC", "output TestC ##[error]no", "fail TestC"]),
        "✗ TestC in p  a_test.go:3: ## [error]no\n"
    );
    assert_eq!(waiting.notices().failures, 2);
}

#[test]
fn every_test_is_told_on_request() {
    let mut waiting = Waiting::new(Level::Tests);
    assert_eq!(waiting.hears(&TABLE), "✗ TestA/x in p  a_test.go:3: got 1\n✓ TestA/y in p  0ms\n");
    assert_eq!(
        waiting.hears(&["fail TestA", "run TestB", "output TestB no database", "skip TestB"]),
        "✗ TestA in p  0ms\n- TestB in p  no database\n"
    );
    assert_eq!(waiting.notices().failures, 1);
}

#[test]
fn a_slow_test_is_named_each_time_that_its_time_doubles() {
    let mut waiting = Waiting::new(Level::Failures);
    waiting.hears(&["start", "run TestWaits", "pause TestWaits", "run TestA", "run TestA/x"]);
    assert_eq!(waiting.at(29.0), "");
    assert_eq!(waiting.at(30.5), "… TestA/x in p has been running for 30s\n");
    assert_eq!(waiting.at(59.0), "");
    assert_eq!(waiting.at(60.0), "… TestA/x in p has been running for 1m00s\n");
    waiting.hears(&["pass TestA/x", "pass TestA", "cont TestWaits"]);
    assert_eq!(waiting.at(89.0), "");
    assert_eq!(waiting.at(90.0), "… TestWaits in p has been running for 30s\n");
    waiting.hears(&["pass TestWaits"]);
    assert_eq!(waiting.at(120.0), "… Code outside any test in p has been running for 30s\n");
    waiting.hears(&["pass"]);
    assert_eq!(waiting.at(1000.0), "");
}

#[test]
fn a_build_that_the_interruption_killed_has_not_failed() {
    let statuses = |interrupted_at: usize| {
        let mut session = Waiting::new(Level::Nothing).0;
        let events = [
            r#"{"Action":"start","Package":"q"}"#,
            r#"{"Action":"pass","Package":"q"}"#,
            r#"{"ImportPath":"p.test","Action":"build-output","Output":"p.test: link: signal: interrupt\n"}"#,
            r#"{"ImportPath":"p.test","Action":"build-fail"}"#,
            r#"{"Action":"start","Package":"p"}"#,
            r#"{"Action":"output","Package":"p","Output":"FAIL\tp [build failed]\n"}"#,
            r#"{"Action":"fail","Package":"p","FailedBuild":"p.test"}"#,
        ];
        for (position, event) in events.iter().enumerate() {
            if position >= interrupted_at {
                session.reader.expect_interruption();
            }
            session.write(format!("{event}\n").as_bytes()).unwrap();
        }
        session.end_file().unwrap();
        crate::support::verdicts(&session.take_report())
    };
    assert_eq!(statuses(2), "incomplete: q=pass() p=incomplete()");
    assert_eq!(statuses(4), "fail: q=pass() p=fail()");
}
