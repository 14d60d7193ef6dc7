//! A report as JUnit XML. Each directed vector is a test; random cases are one test for each chip
//! and bus that passed and one for each signature, so the file stays small.

use maud::{Markup, html};

use crate::report::{Report, Signature};
use crate::words::counted;

#[derive(Default)]
pub struct Test {
    pub name: String,
    /// The message and the details.
    pub failure: Option<(String, String)>,
    /// The reason.
    pub skipped: Option<String>,
}

pub fn render(report: &Report) -> String {
    let suites = [
        ("vectors", vectors(report)),
        ("random", random(report)),
        ("run", whole_run(report)),
    ];
    document(&suites, Some(report.seconds))
}

pub fn document(suites: &[(&str, Vec<Test>)], seconds: Option<f64>) -> String {
    let all = || suites.iter().flat_map(|(_, tests)| tests);
    let xml = html! {
        testsuites name="ks07xx" tests=(all().count()) failures=(failures(all())) errors="0"
            time=[seconds.map(|seconds| format!("{seconds:.3}"))] {
            @for (name, tests) in suites { "\n" (suite(name, tests)) }
        }
    };
    // XML 1.0 cannot hold most control characters, even escaped.
    let is_illegal = |c: char| c < ' ' && !"\t\n\r".contains(c) || "\u{fffe}\u{ffff}".contains(c);
    let xml = xml.into_string().replace(is_illegal, "\u{fffd}");
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{xml}\n")
}

fn failures<'a>(tests: impl Iterator<Item = &'a Test>) -> usize {
    tests.filter(|test| test.failure.is_some()).count()
}

fn suite(name: &str, tests: &[Test]) -> Markup {
    let skipped = tests.iter().filter(|test| test.skipped.is_some()).count();
    html! {
        testsuite name=(name) tests=(tests.len()) failures=(failures(tests.iter())) errors="0"
            skipped=[(skipped > 0).then_some(skipped)] {
            @for test in tests {
                "\n  "
                testcase classname={ "ks07xx." (name) } name=(test.name) {
                    @if let Some((message, details)) = &test.failure {
                        failure message=(message) { (details) }
                    }
                    @if let Some(reason) = &test.skipped { skipped message=(reason) {} }
                }
            }
            "\n"
        }
    }
}

fn vectors(report: &Report) -> Vec<Test> {
    let why = |name: &str| match report.failures.iter().find(|kept| kept.case == name) {
        Some(kept) => (kept.message.clone(), kept.command.clone()),
        None => ("failed".into(), String::new()),
    };
    let tests = report.vectors.iter().map(|vector| Test {
        name: vector.name.clone(),
        failure: (!vector.pass).then(|| why(&vector.name)),
        skipped: None,
    });
    tests.collect()
}

fn random(report: &Report) -> Vec<Test> {
    let clean = report.groups.iter().filter(|group| group.failed == 0);
    let passed = clean.map(|group| Test {
        name: format!("{} on the {} bus", group.chip, group.bus),
        ..Test::default()
    });
    let failed = report.signatures.iter().map(|signature| Test {
        name: signature.name.clone(),
        failure: Some(explain(report, signature)),
        skipped: None,
    });
    failed.chain(passed).collect()
}

fn explain(report: &Report, signature: &Signature) -> (String, String) {
    let first_line = signature.detail.lines().next().unwrap_or_default();
    let commands = report.failures_of(signature).map(|kept| &*kept.command);
    let details: Vec<_> = [&*signature.detail].into_iter().chain(commands).collect();
    let message = format!("{}; first {first_line}", counted(signature.count, "case"));
    (message, details.join("\n"))
}

/// Keeps the file from reading green when the run failed for no one case's fault.
fn whole_run(report: &Report) -> Vec<Test> {
    let test = |name: &str, pass: bool, message: &str| Test {
        name: name.into(),
        failure: (!pass).then(|| (message.into(), String::new())),
        skipped: None,
    };
    let mut tests = vec![test("finished", report.complete, &report.headline())];
    if report.fails_on_holes_alone() {
        tests.push(test("coverage", false, &report.headline()));
    }
    let sections = report.sections.iter();
    tests.extend(sections.map(|section| test(&section.title, section.pass, &section.summary)));
    tests
}
