//! A file's text without its comments and without the branches that C's preprocessor would drop.

use std::ops::Range;

use super::names::{Macros, Names};
use super::tokens::{Token, string_length, tokens};
use crate::vector::VectorError;
use crate::vector::lexer::quote;
use crate::vector::remarks::{Remark, Remarks};

pub struct Source {
    /// Each line is where it was in the file.
    pub text: String,
    pub macros: Macros,
    /// What to do about the first branch that was dropped, should it turn out to hold all the steps.
    pub dropped: Option<VectorError>,
}

/// A line for the preprocessor, less its `#`.
struct Directive {
    line: u32,
    text: String,
    /// Where it was in the text.
    place: usize,
}

impl Directive {
    fn word(&self) -> &str {
        first_word(&self.text).0
    }
}

/// An `#if` that is open.
struct Choice {
    is_live: bool,
    /// None of its later branches can be taken.
    is_decided: bool,
}

impl Source {
    pub fn new(file: &str, remarks: &mut Remarks) -> Result<Self, VectorError> {
        let (text, directives) = without_comments(file)?;
        let (mut macros, mut dead) = (Macros::default(), Vec::<Range<usize>>::new());
        let (mut open, mut dropped) = (Vec::<Choice>::new(), None);
        let is_paired = is_paired(&directives);
        for (index, directive) in directives.iter().enumerate() {
            let is_live = |open: &[Choice]| open.last().is_none_or(|choice| choice.is_live);
            let (word, line) = (directive.word(), directive.line);
            let shown = || quote(&format!("#{}", directive.text.trim_end()));
            match word {
                "define" | "undef" if is_live(&open) => macros.take(&directive.text, line),
                "define" | "undef" | "include" | "pragma" => {}
                _ if !is_paired => remarks.add(Remark::UnpairedBranch, line, || {
                    format!(
                        "{} is a comment here, for want of an #if or #endif",
                        shown()
                    )
                }),
                "endif" => drop(open.pop()),
                _ => {
                    let is_decided = match word.starts_with("if") {
                        true => !is_live(&open),
                        false => open.pop().is_some_and(|choice| choice.is_decided),
                    };
                    let is_live = !is_decided && holds(directive, &macros);
                    open.push(Choice {
                        is_live,
                        is_decided: is_decided || is_live,
                    });
                    if !is_decided {
                        let verdict = || format!("{} is taken as {is_live}", shown());
                        remarks.add(Remark::Branch, line, verdict);
                    }
                }
            }
            if let Some(next) = directives.get(index + 1).filter(|_| !is_live(&open)) {
                let branch = directive.place..next.place;
                if dropped.is_none() && text[branch.clone()].contains("0x") {
                    let message = format!(
                        "nothing is sent, since {} is not taken; add the `#define` that it needs above it",
                        shown()
                    );
                    dropped = Some(VectorError::at(line, message));
                }
                dead.push(branch);
            }
        }
        let (mut live, mut from) = (String::with_capacity(text.len()), 0);
        for range in dead {
            live += &text[from..range.start];
            from = range.end;
            live.extend(text[range].matches('\n'));
        }
        live += &text[from..];
        Ok(Self {
            text: live,
            macros,
            dropped,
        })
    }
}

fn is_paired(directives: &[Directive]) -> bool {
    let depth = directives
        .iter()
        .try_fold(0u32, |depth, directive| match directive.word() {
            "endif" => depth.checked_sub(1),
            word if word.starts_with("if") => Some(depth + 1),
            word if word.starts_with("el") => (depth > 0).then_some(depth),
            _ => Some(depth),
        });
    depth == Some(0)
}

/// Whether a branch's condition holds, with only the macros of this file defined.
fn holds(directive: &Directive, macros: &Macros) -> bool {
    let (word, rest) = first_word(&directive.text);
    let condition: Vec<Token> = tokens(rest, directive.line).collect();
    let is_defined = || condition.first().is_some_and(|name| macros.has(name.text));
    match word {
        "else" => true,
        "ifdef" | "elifdef" => is_defined(),
        "ifndef" | "elifndef" => !is_defined(),
        _ => Names::new(macros).holds(&condition),
    }
}

/// There `//` divides.
fn is_python(file: &str) -> bool {
    let lines = || file.lines().map(str::trim);
    let is_sign = |line: &str| {
        !line.starts_with(['#', '*'])
            && (line.starts_with("def ") && line.ends_with(':')
                || line.replace(' ', "").contains("=const("))
    };
    lines().any(is_sign) && !lines().any(|line| line.starts_with("//"))
}

fn without_comments(file: &str) -> Result<(String, Vec<Directive>), VectorError> {
    let is_python = is_python(file);
    let (mut text, mut directives) = (String::with_capacity(file.len()), Vec::new());
    // The line of an open comment, and what will end it.
    let mut comment: Option<(u32, &str)> = None;
    let mut directive: Option<Directive> = None;
    let mut code = String::new();
    for (line, mut rest) in (1..).zip(file.lines()) {
        code.clear();
        let mut may_quote = true;
        while let Some(next) = rest.chars().next() {
            let mut step = next.len_utf8();
            let opens = |(start, _): &(&str, &str)| rest.starts_with(start);
            if let Some((_, end)) = comment {
                if rest.starts_with(end) {
                    (comment, step) = (None, end.len());
                }
            } else if next.is_ascii_alphanumeric() || next == ' ' {
                code.push(next);
            } else if let Some((start, end)) = COMMENTS.into_iter().find(opens) {
                (comment, step) = (Some((line, end)), start.len());
                code.push(' ');
            } else if next == '#' && directive.is_none() {
                if !code.trim().is_empty() || !is_directive(&rest[1..]) {
                    break;
                }
                let (place, text) = (text.len(), String::new());
                directive = Some(Directive { line, text, place });
            } else if rest.starts_with("//") {
                if !is_python {
                    break;
                }
                code.push('/');
                step = 2;
            } else if next == '*' {
                // `FF * 16` is one word.
                code.truncate(code.trim_end().len());
                code.push('*');
                step = rest.len() - rest[1..].trim_start().len();
            } else {
                // Within a number, as in C++'s 0b1010'1110, a mark opens no string.
                let is_in_number = code.ends_with(|c: char| c.is_ascii_digit());
                if may_quote && matches!(next, '"' | '\'') && !is_in_number {
                    let length = string_length(rest);
                    (may_quote, step) = (length.is_some(), length.unwrap_or(1));
                }
                code.push_str(&rest[..step]);
            }
            rest = &rest[step..];
        }
        match &mut directive {
            Some(open) => open.text += &code,
            None => text += &code,
        }
        directives.extend(directive.take_if(|_| !code.trim_end().ends_with('\\')));
        text.push('\n');
    }
    directives.extend(directive);
    match comment {
        Some((line, "*/")) => Err(VectorError::at(
            line,
            "this /* comment is never closed".into(),
        )),
        Some((line, _)) => Err(VectorError::at(
            line,
            "this docstring is never closed".into(),
        )),
        None => Ok((text, directives)),
    }
}

/// What starts and ends a comment that may span lines.
const COMMENTS: [(&str, &str); 3] = [("/*", "*/"), ("\"\"\"", "\"\"\""), ("'''", "'''")];

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let end = text.find(|c: char| !c.is_ascii_alphabetic());
    text.split_at(end.unwrap_or(text.len()))
}

/// Whether the text after a line's opening `#` is for C's preprocessor, and is not prose.
fn is_directive(comment: &str) -> bool {
    let (word, rest) = first_word(comment);
    let rest = rest.split("//").next().unwrap_or_default();
    let rest = rest.split("/*").next().unwrap_or_default().trim();
    let is_prose = |word: &str| word.len() > 1 && word.chars().all(char::is_lowercase);
    let is_code = rest.starts_with("defined") || !rest.is_empty() && !rest.split(' ').any(is_prose);
    let attached = comment.starts_with(word);
    match word {
        "ifdef" | "ifndef" | "elif" | "elifdef" | "elifndef" | "endif" | "undef" | "pragma" => true,
        "if" | "define" => attached || is_code,
        "else" => attached || rest.is_empty(),
        "include" => attached || rest.starts_with(['<', '"']),
        _ => false,
    }
}
