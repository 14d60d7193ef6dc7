//! What each name means, scope by scope.

use std::collections::BTreeMap;

use super::shapes::Shape;
use crate::bits::Bits;
use crate::code::{Slot, Value};
use crate::syntax::tree::{Expr, Function, Role, Span};

pub type ScopeId = usize;
pub type SignalId = usize;

/// The scope that holds the packages, and whatever else stands outside the modules.
pub const ROOT: ScopeId = 0;

#[derive(Clone)]
pub enum Symbol<'a> {
    Signal(SignalId),
    /// A number that shapes the design.
    Setting(Bits, Shape),
    /// A `logic` parameter, which is data: its definition is followed, since a bug may lie there.
    Table(ScopeId, &'a Expr, Shape),
    Function(ScopeId, &'a Function),
    Scope(ScopeId),
    /// A variable of a block, or a function's argument.
    Local(Value, Shape),
    Type(Shape),
}

impl Symbol<'_> {
    /// A loop's variable.
    pub fn number(value: Bits) -> Self {
        Self::Setting(value, Shape::plain(32))
    }
}

pub struct Scope<'a> {
    pub parent: Option<ScopeId>,
    /// From the top module, with a dot after each name.
    pub path: String,
    pub symbols: BTreeMap<String, Symbol<'a>>,
    /// Where the instance is made, if it is one.
    pub instance: Option<Span>,
}

pub struct Signal<'a> {
    /// From the top module, as in `u_bus.byte_q`.
    pub path: String,
    pub role: Role,
    pub shape: Shape,
    /// Its scope and its name there.
    pub declared: (ScopeId, &'a Expr),
    /// The top of its range, if it is plain bits.
    pub range: Option<Span>,
    /// Whether its declaration gives it a first value.
    pub has_value: bool,
    pub slot: Slot,
    /// `Some` for a memory.
    pub words: Option<usize>,
    pub bounds: Option<(u32, u32)>,
}

#[derive(Default)]
pub struct Names<'a> {
    pub scopes: Vec<Scope<'a>>,
    pub signals: Vec<Signal<'a>>,
    /// The slots that the signals take. Blocks keep their variables after these.
    pub slots: usize,
}

impl<'a> Names<'a> {
    /// A scope and those around it, within one module.
    pub fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = &Scope<'a>> {
        let parent = |scope: &&Scope| Some(&self.scopes[scope.parent?]);
        std::iter::successors(Some(&self.scopes[scope]), parent)
    }

    pub fn find(&self, scope: ScopeId, name: &str) -> Option<&Symbol<'a>> {
        if let Some((package, name)) = name.split_once("::") {
            return match self.find(ROOT, package)? {
                Symbol::Scope(package) => self.find(*package, name),
                _ => None,
            };
        }
        self.outwards(scope)
            .find_map(|scope| scope.symbols.get(name))
    }

    pub fn define(&mut self, scope: ScopeId, name: &str, symbol: Symbol<'a>) {
        self.scopes[scope].symbols.insert(name.into(), symbol);
    }

    pub fn open(&mut self, parent: Option<ScopeId>, path: String) -> ScopeId {
        let symbols = BTreeMap::new();
        self.scopes.push(Scope {
            parent,
            path,
            symbols,
            instance: None,
        });
        self.scopes.len() - 1
    }
}
