//! Parses expressions.

use super::tokens::Tokens;
use super::tree::{Expr, Fault, Form, Number, Result, Span};
use crate::bits::{Bits, MOST_BITS, ones};

/// The binary operators, the loosest first.
const LEVELS: [&[&str]; 11] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^", "~^"],
    &["&"],
    &["==", "!=", "===", "!==", "==?", "!=?"],
    &["<", "<=", ">", ">=", "inside"],
    &["<<", ">>", "<<<", ">>>"],
    &["+", "-"],
    &["*", "/", "%"],
    &["**"],
];
const UNARY: [&str; 9] = ["!", "~", "-", "&", "|", "^", "~&", "~|", "~^"];

impl Tokens<'_> {
    pub fn node(&self, start: Span, form: Form, parts: Vec<Expr>) -> Expr {
        let span = self.since(start);
        Expr { span, form, parts }
    }

    pub fn expression(&mut self) -> Result<Expr> {
        self.nested(|tokens| {
            let start = tokens.here();
            let condition = tokens.binary(0)?;
            if !tokens.skip("?") {
                return Ok(condition);
            }
            let yes = tokens.expression()?;
            tokens.expect(":")?;
            let parts = vec![condition, yes, tokens.expression()?];
            Ok(tokens.node(start, Form::Choice, parts))
        })
    }

    /// An expression and the token that must follow it.
    pub fn expression_until(&mut self, end: &str) -> Result<Expr> {
        let expression = self.expression()?;
        self.expect(end).map(|()| expression)
    }

    fn binary(&mut self, loosest: usize) -> Result<Expr> {
        let start = self.here();
        let mut left = self.operand()?;
        loop {
            let mut levels = LEVELS.iter().enumerate().skip(loosest);
            let found = levels.find_map(|(level, operators)| {
                Some((level, *operators.iter().find(|&&op| op == self.peek())?))
            });
            let Some((level, operator)) = found else {
                return Ok(left);
            };
            self.take();
            if operator == "inside" {
                self.expect("{")?;
                let parts = [vec![left], self.list(Self::label_value)?].concat();
                self.expect("}")?;
                left = self.node(start, Form::Inside, parts);
                continue;
            }
            let parts = vec![left, self.binary(level + 1)?];
            left = self.node(start, Form::Binary(operator), parts);
        }
    }

    /// A label of `inside` or `case`.
    pub fn label_value(&mut self) -> Result<Expr> {
        let start = self.here();
        if !self.skip("[") {
            return self.expression();
        }
        let bounds = vec![self.expression_until(":")?, self.expression_until("]")?];
        Ok(self.node(start, Form::Between, bounds))
    }

    /// What binds tighter than any binary operator; also the target of an assignment.
    pub fn operand(&mut self) -> Result<Expr> {
        let start = self.here();
        if let Some(operator) = UNARY.into_iter().find(|operator| self.skip(operator)) {
            let parts = vec![self.nested(Self::operand)?];
            return Ok(self.node(start, Form::Unary(operator), parts));
        }
        let mut whole = self.primary()?;
        while ["[", ".", "'"].contains(&self.peek()) {
            let mut parts = vec![whole];
            let form = match self.take() {
                "." => Form::Member(self.word()?.into()),
                "'" if self.peek() == "{" => {
                    parts.push(self.pattern(self.here())?);
                    Form::Cast
                }
                "'" => {
                    self.expect("(")?;
                    parts.push(self.expression_until(")")?);
                    Form::Cast
                }
                _ => self.selection(&mut parts)?,
            };
            whole = self.node(start, form, parts);
        }
        Ok(whole)
    }

    fn selection(&mut self, parts: &mut Vec<Expr>) -> Result<Form> {
        parts.push(self.expression()?);
        let form = match self.peek() {
            ":" => Form::Range,
            "+:" => Form::Part { down: false },
            "-:" => Form::Part { down: true },
            _ => return self.expect("]").map(|()| Form::Index),
        };
        self.take();
        parts.push(self.expression_until("]")?);
        Ok(form)
    }

    pub fn name(&mut self) -> Result<Expr> {
        let start = self.here();
        let mut name = self.word()?.to_owned();
        if self.skip("::") {
            name = format!("{name}::{}", self.word()?);
        }
        Ok(self.node(start, Form::Name(name), Vec::new()))
    }

    /// What follows the `'` of an assignment pattern.
    fn pattern(&mut self, start: Span) -> Result<Expr> {
        self.expect("{")?;
        let entries = self.list(|tokens| {
            let is_keyed = tokens.ahead(1) == ":";
            let key = if is_keyed {
                (tokens.take(), tokens.take()).0
            } else {
                ""
            };
            Ok((key.to_owned(), tokens.expression()?))
        })?;
        self.expect("}")?;
        let (keys, parts) = entries.into_iter().unzip();
        Ok(self.node(start, Form::Pattern(keys), parts))
    }

    fn primary(&mut self) -> Result<Expr> {
        let start = self.here();
        if self.skip("'") {
            return self.pattern(start);
        }
        if self.skip("(") {
            return self.expression_until(")");
        }
        let (form, parts) = if self.skip("{") {
            let mut parts = self.list(Self::expression)?;
            let repeats = parts.len() == 1 && self.peek() == "{";
            if repeats {
                parts.push(self.nested(Self::primary)?);
            }
            self.expect("}")?;
            (if repeats { Form::Repeat } else { Form::Concat }, parts)
        } else if self
            .peek()
            .starts_with(|c: char| c.is_ascii_digit() || c == '\'')
        {
            let text = self.take();
            let unread = || Fault(start, format!("the number `{text}`"));
            (literal(text).ok_or_else(unread)?, Vec::new())
        } else {
            let name = self.name()?;
            if !self.skip("(") {
                return Ok(name);
            }
            let arguments = match self.peek() {
                ")" => Vec::new(),
                _ => self.list(Self::expression)?,
            };
            self.expect(")")?;
            (Form::Call(name.name().into()), arguments)
        };
        Ok(self.node(start, form, parts))
    }
}

fn literal(text: &str) -> Option<Form> {
    let text = text.to_ascii_lowercase().replace('_', "");
    let decimal = format!("d{text}");
    let (size, rest) = text.split_once('\'').unwrap_or(("", &decimal));
    let (base, digits) = rest.trim_start_matches('s').split_at_checked(1)?;
    let radix: u32 = match base {
        "0" | "1" | "x" if size.is_empty() => return Some(Form::Fill(base == "1")),
        "b" => 2,
        "o" => 8,
        "d" => 10,
        "h" => 16,
        _ => return None,
    };
    let width = if size.is_empty() {
        32
    } else {
        size.parse().ok()?
    };
    let (mut value, mut wild) = (Bits::ZERO, Bits::ZERO);
    for digit in digits.chars() {
        let (known, unknown) = match digit {
            '?' | 'z' | 'x' => (0, radix - 1),
            _ => (digit.to_digit(radix)?, 0),
        };
        let append = |sum: Bits, low: u32| sum.wrapping_mul(radix.into()).wrapping_add(low.into());
        (value, wild) = (append(value, known), append(wild, unknown));
    }
    let value = value & ones(width);
    let number = Form::Number(Number { width, value, wild });
    (1..=MOST_BITS).contains(&width).then_some(number)
}
