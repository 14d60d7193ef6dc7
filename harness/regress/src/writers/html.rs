//! A report as one page that needs no other file and no script. `maud` escapes all text.

use std::fs;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::svg;
use crate::report::{Cause, CoverageReport, Evidence, Report, Signature};
use crate::section::Section;
use crate::words::{counted, verdict};

/// The page's name in a run's folder.
pub const PAGE: &str = "report.html";

const STYLE: &str = include_str!("page.css");

pub fn render(report: &Report, folder: &Path) -> String {
    let body = html! {
        p { (report.headline()) }
        @for (at, found) in report.causes.iter().enumerate() { (cause(report, at, found, folder)) }
        @for sentence in report.rtl.sentences() { p { (sentence) } }
        @if report.unexplained().next().is_some() { h2 { "Failures" } }
        @for found in report.unexplained() { (signature(report, found, folder)) }
        (facts(report))
        @if !report.sections.is_empty() { (section_index(&report.sections)) }
        (totals(report))
        @if let Some(found) = &report.coverage { (coverage(found)) }
        @for (at, found) in report.sections.iter().enumerate() { (section(at, found)) }
    };
    frame("regression", &report.tools.ks07xx, report.all_pass(), body)
}

/// A whole page, with its verdict on top.
pub fn frame(what: &str, version: &str, pass: bool, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="generator" content={ "ks07xx " (version) };
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (verdict(pass)) ": ks07xx " (what) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { (badge(pass)) " ks07xx " (what) }
                (body)
            }
        }
    };
    page.into_string()
}

fn badge(pass: bool) -> Markup {
    html! { span.badge.pass[pass].fail[!pass] { (verdict(pass)) } }
}

fn facts(report: &Report) -> Markup {
    html! {
        dl {
            dt { "Plan" } dd { (report.plan) }
            dt { "Target" } dd { (report.target) ", RTL hash " code { (report.rtl_hash) } }
            dt { "Tools" } dd { "ks07xx " (report.tools.ks07xx) ", " (report.tools.verilator) }
            dt { "Digest" } dd { code { (report.digest) } }
        }
    }
}

/// Text in which backticks mark code.
fn prose(text: &str) -> Markup {
    html! { @for (at, part) in text.split('`').enumerate() {
        @if at % 2 == 0 { (part) } @else { code { (part) } }
    } }
}

fn cause(report: &Report, at: usize, cause: &Cause, folder: &Path) -> Markup {
    let signatures = report
        .signatures
        .iter()
        .filter(|found| cause.signatures.contains(&found.name));
    html! {
        article {
            h3 { "Cause " (at + 1) " of " (report.causes.len()) " " small { (counted(cause.cases, "case")) } }
            @if let Some(departure) = &cause.departure { p { (prose(&departure.to_string())) } }
            table.suspects { @for suspect in &cause.suspects {
                tr { td { code { (suspect.place()) } } td { code { (suspect.signal) } } td { (prose(&suspect.reason)) } }
            } }
            @if let Some(diagram) = &cause.diagram { div.scroll { (svg::render(diagram)) } }
            div.pair {
                pre { (cause.vector_lines().join("\n")) }
                div {
                    @for line in cause.message.lines() { div { (line) } }
                    ul { @for sentence in &cause.neighbours { li { "It " (prose(sentence)) "." } } }
                    code.command { (cause.command) }
                    @if let Some(found) = &cause.evidence { (links(found)) }
                }
            }
            details {
                summary { (counted(cause.signatures.len() as u64, "signature")) }
                @for found in signatures { (signature(report, found, folder)) }
            }
        }
    }
}

fn signature(report: &Report, signature: &Signature, folder: &Path) -> Markup {
    let kept: Vec<_> = report.failures_of(signature).collect();
    html! {
        article {
            h3 { (signature.name) " " small { (counted(signature.count, "case")) } }
            pre { (signature.detail) }
            @if let Some(first) = kept.first() { pre.command { (first.command) } }
            @if let Some(found) = &signature.evidence { (evidence(found, folder)) }
            details {
                summary {
                    @if kept.len() as u64 == signature.count { "Every case" }
                    @else { "The first " (kept.len()) " cases" }
                }
                table { @for case in kept {
                    tr { td { code.command { (case.command) } } td { (case.message) } }
                } }
            }
        }
    }
}

fn evidence(evidence: &Evidence, folder: &Path) -> Markup {
    let pictures = evidence.files.iter().filter_map(|name| {
        let caption = name.strip_suffix(".png")?;
        let png = fs::read(folder.join(&evidence.folder).join(name)).ok()?;
        Some((caption, BASE64_STANDARD.encode(png)))
    });
    html! {
        @if let Some(shrunk) = &evidence.shrunk {
            p { code { (evidence.case) } ", " (shrunk) ":" }
            pre { (shrunk.vector) }
        }
        div.pictures { @for (caption, png) in pictures {
            figure {
                img alt=(caption) src={ "data:image/png;base64," (png) };
                figcaption { (caption) }
            }
        } }
        (links(evidence))
    }
}

fn links(evidence: &Evidence) -> Markup {
    html! {
        p.files { @for name in &evidence.files {
            a href=(link(&format!("{}/{name}", evidence.folder))) { (name) } " "
        } }
    }
}

/// A relative path as a URL that can be nothing else.
fn link(path: &str) -> String {
    let encode = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    format!("./{}", path.bytes().map(encode).collect::<String>())
}

fn totals(report: &Report) -> Markup {
    html! {
        h2 { "Cases" }
        table {
            tr {
                th { "Chip" } th { "Bus" }
                @for name in ["Cases", "Failed", "Transactions", "Clocks"] { th.number { (name) } }
            }
            @for group in &report.groups {
                tr {
                    td { (group.chip) } td { (group.bus) }
                    td.number { (group.cases) }
                    td.number.bad[group.failed > 0] { (group.failed) }
                    td.number { (group.transactions) }
                    td.number { (group.clocks) }
                }
            }
        }
        details {
            summary { (counted(report.vectors.len() as u64, "directed vector")) }
            table { @for vector in &report.vectors {
                tr { td { (badge(vector.pass)) } td { (vector.name) } }
            } }
        }
    }
}

fn coverage(coverage: &CoverageReport) -> Markup {
    html! {
        h2 { "Functional coverage " small { (coverage) } }
        table { @for group in &coverage.groups {
            tr {
                td { (group.name) }
                td { (group.kind.as_deref().unwrap_or_default()) }
                td { meter value=(group.hit) max=(group.total) {} }
                td.number.bad[group.hit < group.total] { (group.hit) " of " (group.total) }
            }
        } }
        @if !coverage.holes.is_empty() {
            details {
                summary { (counted(coverage.holes.len() as u64, "hole")) }
                ul { @for hole in &coverage.holes { li { (hole) } } }
            }
        }
    }
}

fn section_index(sections: &[Section]) -> Markup {
    html! {
        table { @for (at, section) in sections.iter().enumerate() {
            tr {
                td { (badge(section.pass)) }
                td { a href={ "#section-" (at) } { (section.title) } }
                td { (section.summary) }
            }
        } }
    }
}

fn section(at: usize, section: &Section) -> Markup {
    html! {
        h2 id={ "section-" (at) } { (badge(section.pass)) " " (section.title) }
        p { (section.summary) }
        table {
            tr { @for column in &section.columns { th { (column) } } }
            @for row in &section.rows { tr { @for cell in row { td { (cell) } } } }
        }
    }
}
