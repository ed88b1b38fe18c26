//! Whether a command, a make target, a step or a job says that it runs tests.

use crate::verdict::gap::Purpose;

const TEST_WORDS: &str = "unit e2e integration acceptance conformance smoke spec specs ginkgo richgo tparse";
const NOT_TEST_WORDS: &str = "latest attest contest fastest greatest shortest testdata testify testpackage testnet";
const OTHER_WORK_WORDS: &str = "golangci vet staticcheck revive fmt gofmt gofumpt goimports format formatting doc docs \
    documentation godoc spell spelling spellcheck typos shellcheck license licenses upload publish report results codecov \
    coveralls install release goreleaser deploy vuln govulncheck gosec codeql tidy reporter clean cleanup generate \
    generated diff";
/// Other work that is also what tests are about, as in `e2e-install`.
const TESTED_WORK_WORDS: &str = "install release deploy generate upload publish";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The runs of letters and digits in lower-case text.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty())
}

/// `test`, `unittests`, `testacc`, `gotestsum`, `e2e` and so on.
fn is_test_word(word: &str) -> bool {
    let has_test =
        word.starts_with("test") || word.starts_with("gotest") || word.trim_end_matches('s').ends_with("test");
    (has_test && !is_among(word, NOT_TEST_WORDS)) || is_among(word, TEST_WORDS)
}

fn is_other_work_word(word: &str) -> bool {
    is_among(word, OTHER_WORK_WORDS) || word.contains("lint")
}

/// The first word that says anything decides, unless it only describes the next:
///
/// ```text
/// Run tests with a coverage report    tests
/// Upload test results                 other work
/// Unit test results                   other work
/// ```
fn of_words(text: &str) -> Purpose {
    let mut rest = words(text).skip_while(|word| !is_test_word(word) && !is_other_work_word(word)).peekable();
    match rest.peek() {
        None => Purpose::Unknown,
        Some(first) if is_other_work_word(first) => Purpose::OtherWork,
        Some(_) => match rest.find(|word| !is_test_word(word)) {
            Some(next) if is_other_work_word(next) && !is_among(next, TESTED_WORK_WORDS) => Purpose::OtherWork,
            _ => Purpose::Tests,
        },
    }
}

fn lower_case(text: &[u8]) -> String {
    crate::scan::text(&text[..text.len().min(1000)]).to_ascii_lowercase()
}

/// Of a name such as `Upload test results`, `Lint and test` or `test (ubuntu, release)`.
pub fn of_name(name: &[u8]) -> Purpose {
    let name = lower_case(name).replace("continuous integration", "").replace("continuous-integration", "");
    let title = name.split('(').next().unwrap_or_default();
    let is_list = title.contains([',', '&', '+']) || words(title).any(|word| word == "and");
    if is_list && words(&name).any(is_test_word) { Purpose::Tests } else { of_words(title).or(of_words(&name)) }
}

/// Of one line of a shell script.
pub fn of_command(line: &[u8]) -> Purpose {
    let line = lower_case(line);
    let commands = line.split(" #").next().unwrap_or_default().split(['&', ';', '|', '(']);
    commands.map(of_simple_command).max().unwrap_or_default()
}

fn of_simple_command(command: &str) -> Purpose {
    let mut arguments = command
        .split_ascii_whitespace()
        .skip_while(|word| word.contains('=') || *word == "if" || *word == "!")
        .peekable();
    let Some(program) = arguments.next().filter(|program| !program.starts_with('#')) else { return Purpose::Unknown };
    // The shell's own `test -z "$(gofmt -l .)"`.
    let is_condition = program == "test" && arguments.peek().is_some();
    if is_among(program, "echo printf cd mkdir rm cp mv cat ls export touch chmod grep sed awk tee") {
        return Purpose::Unknown;
    }
    let mut purpose = Purpose::Unknown;
    for argument in [program].into_iter().skip(usize::from(is_condition)).chain(arguments) {
        // Only the last part of a path tells what it is, and no flag does.
        let name = argument.split('@').next().unwrap_or_default().rsplit('/').next().unwrap_or_default();
        match purpose {
            _ if argument.starts_with('-') || argument.contains('=') => {}
            _ if name == "install" && !program.ends_with("make") => return purpose.or(Purpose::OtherWork),
            // `make lint test` tests, but `go vet ./tests` does not.
            Purpose::OtherWork if argument.contains('/') => {}
            _ if of_words(name) == Purpose::Tests || (program.ends_with("make") && is_test_target(name)) => {
                return Purpose::Tests;
            }
            _ => purpose = purpose.or(of_words(name)),
        }
    }
    purpose
}

/// `test-report` and `install-test` mostly run the tests as well, which a step or a job of such a name does not.
fn is_test_target(target: &str) -> bool {
    words(target).any(is_test_word) && words(target).all(|word| is_test_word(word) || is_among(word, "report install"))
}
