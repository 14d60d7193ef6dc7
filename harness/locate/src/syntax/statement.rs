//! Parses procedural statements.

use super::tokens::Tokens;
use super::tree::{Assign, Declaration, Expr, Form, Loop, Number, Result, Role, Span, Stmt};
use crate::bits::Bits;

/// Assignments that change what was there, with their operators.
const UPDATES: [(&str, &str); 10] = [
    ("++", "+"),
    ("--", "-"),
    ("+=", "+"),
    ("-=", "-"),
    ("*=", "*"),
    ("&=", "&"),
    ("|=", "|"),
    ("^=", "^"),
    ("<<=", "<<"),
    (">>=", ">>"),
];

/// These check the design, and change no value.
pub const CHECKS: [&str; 3] = ["assert", "assume", "cover"];

impl Tokens<'_> {
    /// The name after `begin` or `end`; empty if there is none.
    pub fn label(&mut self) -> Result<String> {
        Ok(if self.skip(":") { self.word()? } else { "" }.into())
    }

    /// The same before an item or a statement.
    pub fn leading_label(&mut self) -> Result<String> {
        if self.ahead(1) != ":" || self.peek() == "begin" {
            return Ok(String::new());
        }
        let label = self.word()?.into();
        self.expect(":").map(|()| label)
    }

    pub fn condition(&mut self) -> Result<Expr> {
        self.expect("(")?;
        self.expression_until(")")
    }

    pub fn assignment(&mut self) -> Result<Assign> {
        let start = self.here();
        let prefix = ["++", "--"].into_iter().find(|step| self.skip(step));
        let target = self.operand()?;
        let mut updates = UPDATES.into_iter();
        let update =
            updates.find(|(text, _)| prefix.map_or_else(|| self.skip(text), |it| it == *text));
        let made_up = |form, parts| Expr {
            span: start.unwritten(),
            form,
            parts,
        };
        let value = match update {
            Some((text, operator)) => {
                let (width, value, wild) = (1, Bits::ONE, Bits::ZERO);
                let by = match text.ends_with('=') {
                    true => self.expression()?,
                    false => made_up(Form::Number(Number { width, value, wild }), Vec::new()),
                };
                let old = made_up(target.form.clone(), target.parts.clone());
                made_up(Form::Binary(operator), vec![old, by])
            }
            None if self.skip("<=") => self.expression()?,
            None => self.expect("=").and_then(|()| self.expression())?,
        };
        let span = self.since(start);
        Ok(Assign {
            span,
            target,
            value,
        })
    }

    /// What follows `for`, up to the body.
    pub fn loop_head(&mut self) -> Result<Loop> {
        self.expect("(")?;
        self.skip("genvar");
        self.kind()?;
        let variable = self.word()?.into();
        self.expect("=")?;
        let (first, condition) = (self.expression_until(";")?, self.expression_until(";")?);
        let next = self.assignment()?.value;
        self.expect(")")?;
        Ok(Loop {
            variable,
            first,
            condition,
            next,
        })
    }

    /// The statement that the text from `start` to here leads to.
    pub fn branch(&mut self, start: Span) -> Result<Stmt> {
        let lead = self.since(start);
        Ok(Stmt::Branch(lead, self.statement()?.into()))
    }

    fn statement(&mut self) -> Result<Stmt> {
        match self.attempt(|tokens| tokens.nested(Self::readable_statement)) {
            Err(fault) if !self.at_an_end() => Ok(Stmt::Unread(fault, self.pass_over())),
            result => result,
        }
    }

    fn readable_statement(&mut self) -> Result<Stmt> {
        self.leading_label()?;
        let _ = self.skip("unique") || self.skip("unique0") || self.skip("priority");
        let start = self.here();
        if self.skip(";") {
            Ok(Stmt::EMPTY)
        } else if self.skip("begin") {
            self.label()?;
            self.block("end")
                .map(|(locals, body)| Stmt::Block(locals, body))
        } else if self.skip("if") {
            let (condition, yes) = (self.condition()?, self.branch(start)?);
            let start = self.here();
            let no = self.skip("else").then(|| self.branch(start)).transpose()?;
            Ok(Stmt::If(
                condition,
                yes.into(),
                no.unwrap_or(Stmt::EMPTY).into(),
            ))
        } else if self.skip("case") || self.skip("casez") || self.skip("casex") {
            let subject = self.condition()?;
            self.skip("inside");
            Ok(Stmt::Case(subject, self.arms(Self::branch)?))
        } else if self.skip("for") {
            Ok(Stmt::For(
                self.loop_head()?.into(),
                self.statement()?.into(),
            ))
        } else if self.skip("return") {
            self.expression_until(";").map(Stmt::Return)
        } else if self.peek().starts_with('$') {
            // A `$display` that was put in to debug changes no value.
            while ![";", ""].contains(&self.take()) {}
            Ok(Stmt::EMPTY)
        } else if CHECKS.contains(&self.peek()) {
            self.pass_over();
            Ok(Stmt::EMPTY)
        } else {
            let assign = self.assignment()?;
            self.expect(";").map(|()| Stmt::Assign(assign.into()))
        }
    }

    /// Declarations and then statements, through `end` and its label.
    pub fn block(&mut self, end: &str) -> Result<(Vec<Declaration>, Vec<Stmt>)> {
        let (mut locals, mut body) = (Vec::new(), Vec::new());
        while self.at_a_declaration() {
            for mut local in self.declarations(Role::Variable)? {
                let is_variable = local.role == Role::Variable;
                body.extend(local.take_value(is_variable));
                locals.push(local);
            }
            self.expect(";")?;
        }
        while !self.skip(end) {
            body.push(self.statement()?);
        }
        self.label().map(|_| (locals, body))
    }

    /// Those of a `case`, with the default last. `body` is given the start of the labels.
    pub fn arms<T>(
        &mut self,
        body: fn(&mut Self, Span) -> Result<T>,
    ) -> Result<Vec<(Vec<Expr>, T)>> {
        let mut arms = Vec::new();
        while !self.skip("endcase") {
            let (start, mut labels) = (self.here(), Vec::new());
            if self.skip("default") {
                self.skip(":");
            } else {
                labels = self.list(Self::label_value)?;
                self.expect(":")?;
            }
            arms.push((labels, body(self, start)?));
        }
        arms.sort_by_key(|(labels, _)| labels.is_empty());
        Ok(arms)
    }
}

impl Declaration {
    /// Its `= value` as a statement of its own, if that `is_assignment`.
    pub fn take_value(&mut self, is_assignment: bool) -> Option<Stmt> {
        let value = self.value.take_if(|_| is_assignment)?;
        let (target, end) = (self.name.clone(), value.span.end);
        let span = Span { end, ..target.span };
        Some(Stmt::Assign(
            Assign {
                span,
                target,
                value,
            }
            .into(),
        ))
    }
}
