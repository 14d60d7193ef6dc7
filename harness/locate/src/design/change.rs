//! What an edit does to the source, as lowering needs it.

use crate::syntax::tree::{Expr, Span};

#[derive(Clone, Debug)]
pub enum Change {
    /// Each expression takes the place of the one at its span.
    Replace(Vec<(Span, Expr)>),
    /// Puts a condition on the assignment there.
    Guard(Span, Expr),
    /// Adds bits to every signal whose range starts there.
    Resize(Span, i32),
    Add(Box<Addition>),
}

/// A new assignment.
#[derive(Clone, Debug)]
pub struct Addition {
    /// The leads of the `always` block, and of the branch that it goes into.
    pub block: Span,
    pub branch: Span,
    /// Whether it comes before the branch's statements, and so gives way to them.
    pub first: bool,
    pub guard: Option<Expr>,
    pub target: Expr,
    pub value: Expr,
}

impl Change {
    /// The spans by which its processes are found.
    pub fn spans(&self) -> Vec<Span> {
        match self {
            Self::Replace(all) => all.iter().map(|(span, _)| *span).collect(),
            Self::Guard(span, _) | Self::Resize(span, _) => vec![*span],
            Self::Add(addition) => vec![addition.block],
        }
    }
}
