//! Parses types and declarations.

use super::tokens::{Tokens, is_name};
use super::tree::{Base, Declaration, Result, Role, Type};

/// The types that are whole numbers, with their widths.
pub const WHOLE: [(&str, u32); 6] = [
    ("bit", 1),
    ("byte", 8),
    ("shortint", 16),
    ("int", 32),
    ("integer", 32),
    ("longint", 64),
];

const LOGIC: [&str; 3] = ["logic", "wire", "reg"];

/// These change nothing that is modelled here.
const QUALIFIERS: [&str; 4] = ["var", "const", "automatic", "unsigned"];

fn role_of(word: &str) -> Option<Role> {
    match word {
        "input" => Some(Role::Input),
        "output" => Some(Role::Output),
        "parameter" | "localparam" => Some(Role::Parameter),
        "typedef" => Some(Role::Typedef),
        _ => None,
    }
}

fn whole(word: &str) -> Option<u32> {
    WHOLE
        .iter()
        .find(|(name, _)| *name == word)
        .map(|&(_, width)| width)
}

impl Tokens<'_> {
    /// If a type's name comes next and then another name, how far ahead that is.
    fn name_after_type(&self) -> Option<usize> {
        let by = self.past_brackets(if self.ahead(1) == "::" { 3 } else { 1 });
        (is_name(self.peek()) && is_name(self.ahead(by))).then_some(by)
    }

    pub fn at_a_declaration(&self) -> bool {
        let word = self.peek();
        let is_instance = |by: usize| self.ahead(self.past_brackets(by + 1)) == "(";
        role_of(word).is_some()
            || whole(word).is_some()
            || [&LOGIC[..], &QUALIFIERS, &["enum", "struct", "union"]]
                .iter()
                .any(|words| words.contains(&word))
            || self.name_after_type().is_some_and(|by| !is_instance(by))
    }

    pub fn kind(&mut self) -> Result<Type> {
        let mut base = Base::Untyped;
        loop {
            match (self.peek(), whole(self.peek())) {
                (_, Some(width)) => base = Base::Whole(width),
                (word, _) if LOGIC.contains(&word) => base = Base::Logic,
                (word, _) if QUALIFIERS.contains(&word) => {}
                _ => break,
            }
            self.take();
        }
        if self.skip("enum") {
            base = self.nested(Self::enumeration)?;
        } else if self.skip("struct") {
            base = Base::Struct(self.nested(Self::fields)?);
        } else if self.skip("union") {
            base = Base::Union(self.nested(Self::fields)?);
        } else if self.name_after_type().is_some() {
            base = Base::Named(self.name()?);
        }
        let mut ranges = Vec::new();
        while self.skip("[") {
            ranges.push([self.expression_until(":")?, self.expression_until("]")?]);
        }
        Ok(Type { base, ranges })
    }

    fn enumeration(&mut self) -> Result<Base> {
        let mut kind = self.kind()?;
        if kind.is_untyped() {
            kind.base = match self.peek() {
                "{" => Base::Whole(32),
                _ => Base::Named(self.name()?),
            };
        }
        self.expect("{")?;
        let members = self.list(|tokens| {
            let name = tokens.name()?;
            Ok((
                name,
                tokens.skip("=").then(|| tokens.expression()).transpose()?,
            ))
        })?;
        self.expect("}").map(|()| Base::Enum(kind.into(), members))
    }

    fn fields(&mut self) -> Result<Vec<Declaration>> {
        self.skip("packed");
        self.expect("{")?;
        let mut fields = Vec::new();
        while !self.skip("}") {
            fields.extend(self.declarations(Role::Variable)?);
            self.expect(";")?;
        }
        Ok(fields)
    }

    /// Names with commas between. Each has the role and type of the one before, unless it gives its own.
    pub fn declarations(&mut self, mut role: Role) -> Result<Vec<Declaration>> {
        let mut kind = Type::default();
        self.list(|tokens| {
            let own_role = role_of(tokens.peek());
            if let Some(own) = own_role {
                tokens.take();
                role = own;
            }
            let own_kind = tokens.kind()?;
            if own_role.is_some() || !own_kind.is_untyped() {
                kind = own_kind;
            }
            let (name, mut words) = (tokens.name()?, Vec::new());
            while tokens.skip("[") {
                let first = tokens.expression()?;
                words.push((
                    first,
                    tokens.skip(":").then(|| tokens.expression()).transpose()?,
                ));
                tokens.expect("]")?;
            }
            let value = tokens.skip("=").then(|| tokens.expression()).transpose()?;
            let kind = kind.clone();
            Ok(Declaration {
                role,
                kind,
                name,
                words,
                value,
            })
        })
    }
}
