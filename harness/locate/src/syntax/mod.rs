//! Reads synthesizable SystemVerilog, and passes over what it cannot read.
//!
//! Verilator's own tree would not do: its format changes between versions, it has folded the
//! constants away, and it does not say where an expression's text ends. Macros and includes are
//! left to Verilator's preprocessor.

mod declaration;
mod expression;
mod module;
mod recovery;
mod statement;
mod tokens;
pub mod tree;

pub use declaration::WHOLE;
use tokens::Tokens;
pub use tokens::is_word;
use tree::{Expr, Fault, Item, Module, Span};

/// Some RTL is beyond what this crate reads.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{place}: the diagnosis cannot follow {what}")]
pub struct Unreadable {
    place: Line,
    what: String,
}

impl Unreadable {
    /// Where it is.
    pub fn line(&self) -> &Line {
        &self.place
    }
}

/// A line of a source file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Line {
    /// The file's name, as it was given.
    pub file: String,
    /// Counted from 1.
    pub number: u32,
}

impl std::fmt::Display for Line {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.file, self.number)
    }
}

/// Parsed source files.
pub struct Sources<'a> {
    files: &'a [(&'a str, &'a str)],
    pub(crate) modules: Vec<Module>,
}

impl<'a> Sources<'a> {
    /// Takes each file's name and text, packages first. A text may be a preprocessor's output, whose
    /// `` `line `` marks then give the files and lines.
    ///
    /// What cannot be read is passed over, and [`Design::unread`](crate::Design::unread) names it.
    /// It is an error only if that leaves no module.
    pub fn parse(files: &'a [(&'a str, &'a str)]) -> Result<Self, Unreadable> {
        let texts = files.iter().enumerate();
        let modules = texts.flat_map(|(file, (_, text))| Tokens::new(file, text).modules());
        let modules = modules.collect();
        let sources = Self { files, modules };
        match sources.first_fault() {
            Some(fault) if sources.modules.iter().all(|it| it.is_package) => {
                Err(sources.explain(fault))
            }
            _ => Ok(sources),
        }
    }

    /// The first that lies outside the modules, or cost a whole one.
    pub(crate) fn first_fault(&self) -> Option<Fault> {
        let outside = self.modules.iter().filter(|module| module.name.is_empty());
        outside
            .flat_map(|module| &module.items)
            .find_map(|item| match item {
                Item::Unread(_, fault) => fault.clone(),
                _ => None,
            })
    }

    pub(crate) fn text(&self, span: Span) -> &'a str {
        &self.files[span.file].1[span.start..span.end]
    }

    pub(crate) fn line(&self, span: Span) -> Line {
        let (file, text) = self.files.get(span.file).copied().unwrap_or_default();
        let before = text.get(..span.start).unwrap_or(text);
        let marked = before.rfind("`line ").and_then(|at| {
            let (mark, rest) = before[at..].split_once('\n')?;
            let number = mark.split(' ').nth(1)?.parse().ok()?;
            Some((
                mark.split('"').nth(1)?.trim_start_matches("./"),
                number,
                rest,
            ))
        });
        let (file, first, rest) = marked.unwrap_or((file, 1u32, before));
        Line {
            file: file.into(),
            number: first.saturating_add(rest.matches('\n').count() as u32),
        }
    }

    pub(crate) fn explain(&self, Fault(span, what): Fault) -> Unreadable {
        Unreadable {
            place: self.line(span),
            what,
        }
    }
}

/// Parses an expression that stands in no file.
pub fn loose_expression(text: &str) -> Option<Expr> {
    let mut tokens = Tokens::new(usize::MAX, text);
    tokens
        .expression()
        .ok()
        .filter(|_| tokens.peek().is_empty())
}
