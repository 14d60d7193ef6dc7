//! The small edits that are tried at each site: the undoing of every usual slip of the pen.

use std::fmt;

use crate::bits::{Bits, ones};
use crate::design::Design;
use crate::design::change::Change;
use crate::design::names::{ScopeId, Symbol};
use crate::design::values::{Lowering, Site};
use crate::syntax::loose_expression;
use crate::syntax::tree::{Expr, Form, Number, Span};

pub mod structure;

/// Operators that are taken for one another.
const FAMILIES: [&[&str]; 5] = [
    &["&&", "||", "^", "==", "!="],
    &["&", "|", "^", "+"],
    &["==", "!=", "<", "<=", ">", ">="],
    &["+", "-"],
    &["<<", ">>"],
];

const ZERO: &str = "1'b0";
const ONE: &str = "1'b1";

/// Up to this width, a number is tried at every value.
const NARROW: u32 = 6;

/// How far-fetched an edit is. Of two that do the same good, the plainer is likelier the real fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// Takes out a stray operator, or moves an operator or a number by one step.
    Slip,
    /// Puts another name or number in its place.
    Swap,
    /// Adds or drops an operand or an inversion.
    Term,
    /// Adds a condition.
    Condition,
    /// Throws logic away.
    Force,
}

/// A small change to the source. It displays in words.
#[derive(Clone, Debug)]
pub struct Edit {
    /// On the line that it is laid to.
    pub(crate) span: Span,
    pub(crate) change: Change,
    pub(crate) reach: Reach,
    /// The level that it holds one bit or one statement at, all of the time or some of the time.
    pub(crate) forces: Option<bool>,
    pub(crate) needs: Option<bool>,
    words: String,
}

impl Edit {
    /// Whether it adds text at the end of its site.
    pub(crate) fn appends(&self) -> bool {
        self.needs.is_some() && matches!(self.change, Change::Replace(_))
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self
            .words
            .lines()
            .filter(|line| !line.starts_with("`line "));
        let words: Vec<_> = lines.flat_map(str::split_whitespace).collect();
        f.write_str(&words.join(" "))
    }
}

/// The edits of one site.
struct Proposals<'d> {
    design: &'d Design<'d>,
    /// The expected and the actual value of what went wrong.
    clue: [Bits; 2],
    /// Each with the level that it forces some of the time, if it adds a condition.
    texts: Vec<(Reach, String, Option<bool>)>,
}

/// Every edit worth trying at a site.
pub fn at(design: &Design, site: Site, clue: [Bits; 2]) -> Vec<Edit> {
    let mut all = Proposals {
        design,
        clue,
        texts: Vec::new(),
    };
    match site {
        Site::Value(expr, scope, width) => all.of_value(expr, scope, width),
        Site::Label(label) => all.of_label(label),
        Site::Statement(_, scope) => {
            all.add(Reach::Condition, [ZERO.into()]);
            all.add_conditions(scope, false, |condition| condition);
        }
    }
    let (span, guards) = (site.span(), matches!(site, Site::Statement(..)));
    let old = design.sources.text(span);
    let texts = all.texts.into_iter().filter(|(_, new, _)| new != old);
    let edit = |(reach, new, needs): (Reach, String, _)| {
        let expr = loose_expression(&new)?;
        let (change, words) = match guards {
            false => (
                Change::Replace(vec![(span, expr)]),
                format!("`{new}` in place of `{old}`"),
            ),
            true if new == ZERO => (Change::Guard(span, expr), format!("`{old}` left out")),
            true => (
                Change::Guard(span, expr),
                format!("`if ({new})` before `{old}`"),
            ),
        };
        let forces = [ZERO, ONE]
            .iter()
            .position(|level| new == *level)
            .map(|level| level == 1);
        Some(Edit {
            span,
            change,
            reach,
            forces,
            needs,
            words,
        })
    };
    texts.filter_map(edit).collect()
}

/// What a scope can name that has this width.
fn names_in(design: &Design, scope: ScopeId, width: u32, with_settings: bool) -> Vec<String> {
    let (names, mut found) = (&design.names, Vec::new());
    for (name, symbol) in names.outwards(scope).flat_map(|scope| &scope.symbols) {
        let shape = match symbol {
            _ if name.starts_with("clk") || name.starts_with("unused") => continue,
            Symbol::Signal(id) if names.signals[*id].words.is_none() => &names.signals[*id].shape,
            Symbol::Table(.., shape) => shape,
            Symbol::Setting(_, shape) if with_settings => shape,
            _ => continue,
        };
        found.extend((shape.width == width).then(|| name.clone()));
        let fields = shape.fields().iter().filter(|it| it.shape.width == width);
        found.extend(fields.map(|field| format!("{name}.{}", field.name)));
    }
    found
}

impl Proposals<'_> {
    fn add(&mut self, reach: Reach, texts: impl IntoIterator<Item = String>) {
        self.texts
            .extend(texts.into_iter().map(|text| (reach, text, None)));
    }

    fn text(&self, expr: &Expr) -> String {
        self.design.sources.text(expr.span).into()
    }

    /// The text, safe to put an operator to.
    fn operand(&self, expr: &Expr) -> String {
        match expr.form {
            Form::Binary(_) | Form::Choice => format!("({})", self.text(expr)),
            _ => self.text(expr),
        }
    }

    /// The text of `whole` with some of its parts replaced, in their order.
    fn with(&self, whole: &Expr, changes: &[(&Expr, &str)]) -> String {
        let mut text = self.text(whole);
        for (part, new) in changes.iter().rev() {
            text.replace_range(
                part.span.start - whole.span.start..part.span.end - whole.span.start,
                new,
            );
        }
        text
    }

    fn names(&self, scope: ScopeId, width: u32, with_settings: bool) -> Vec<String> {
        names_in(self.design, scope, width, with_settings)
    }

    fn add_conditions(&mut self, scope: ScopeId, level: bool, with: impl Fn(String) -> String) {
        let both_ways = |name: String| [format!("!{name}"), name];
        let conditions = self.names(scope, 1, true).into_iter().flat_map(both_ways);
        self.texts
            .extend(conditions.map(|condition| (Reach::Condition, with(condition), Some(level))));
    }

    fn of_value(&mut self, expr: &Expr, scope: ScopeId, width: u32) {
        let (whole, parts) = (self.operand(expr), &expr.parts[..]);
        let is_leaf = parts.is_empty() || matches!(expr.form, Form::Member(_));
        let is_constant = Lowering::new(&self.design.names, scope)
            .constant(expr, 1)
            .is_ok();
        match expr.form {
            Form::Number(number) if number.wild != 0 => self.of_label(expr),
            Form::Number(number) => self.of_number(expr, number),
            Form::Fill(set) => {
                self.add(
                    Reach::Slip,
                    [format!("'{}", u8::from(!set)), format!("{width}'d1")],
                );
                let fill = Number {
                    width,
                    value: if set { ones(width) } else { Bits::ZERO },
                    wild: Bits::ZERO,
                };
                self.of_number(expr, fill);
            }
            Form::Unary(operator) => {
                self.add(Reach::Slip, [self.text(&parts[0])]);
                let others = ["&", "|", "^", "!", "~"]
                    .into_iter()
                    .filter(|other| *other != operator);
                let others: Vec<_> = others
                    .map(|other| format!("{other}{}", self.operand(&parts[0])))
                    .collect();
                self.add(Reach::Swap, others);
            }
            Form::Binary(operator) => self.of_operator(expr, operator),
            Form::Choice => {
                let [yes, no] = [&parts[1], &parts[2]].map(|part| self.operand(part));
                self.add(
                    Reach::Swap,
                    [self.with(expr, &[(&parts[1], &no), (&parts[2], &yes)])],
                );
                self.add(Reach::Term, [yes, no]);
            }
            Form::Concat => {
                for (at, high) in parts.iter().enumerate() {
                    for low in &parts[at + 1..] {
                        let swapped =
                            self.with(expr, &[(high, &self.text(low)), (low, &self.text(high))]);
                        self.add(Reach::Swap, [swapped]);
                    }
                }
            }
            Form::Name(ref name) => {
                if let Some((package, _)) = name.split_once("::")
                    && let Some(&Symbol::Scope(inner)) = self.design.names.find(scope, package)
                {
                    let fellows = self.names(inner, width, true).into_iter();
                    self.add(
                        Reach::Swap,
                        fellows.map(|name| format!("{package}::{name}")),
                    );
                }
            }
            Form::Range => self.of_range(expr, scope),
            Form::Index | Form::Part { .. } | Form::Cast => self.add(
                Reach::Term,
                [self.text(&parts[usize::from(expr.form == Form::Cast)])],
            ),
            _ => {}
        }
        // A name for a whole expression of one bit would be one more way to force it.
        if is_leaf || width > 1 {
            self.add(
                if is_leaf { Reach::Swap } else { Reach::Force },
                self.names(scope, width, is_constant),
            );
        }
        if matches!(expr.form, Form::Number(_) | Form::Fill(_)) {
            return;
        }
        if width > 1 {
            self.add(Reach::Force, ["'0".into(), "'1".into()]);
            self.add(
                Reach::Term,
                [
                    format!("~{whole}"),
                    format!("{whole} + 1'b1"),
                    format!("{whole} - 1'b1"),
                ],
            );
            self.add(
                Reach::Condition,
                [format!("{whole} << 1"), format!("{whole} >> 1")],
            );
            if self.clue[0] <= ones(width) {
                self.add(Reach::Force, [format!("{width}'d{}", self.clue[0])]);
            }
            return;
        }
        if !matches!(expr.form, Form::Unary("!" | "~")) {
            self.add(Reach::Term, [format!("!{whole}")]);
        }
        self.add(Reach::Condition, [ZERO.into(), ONE.into()]);
        self.add_conditions(scope, false, |term| format!("{whole} && {term}"));
        self.add_conditions(scope, true, |term| format!("{whole} || {term}"));
    }

    fn of_operator(&mut self, expr: &Expr, operator: &str) {
        let (left, right) = (&expr.parts[0], &expr.parts[1]);
        let text = self.text(expr);
        let (head, tail) = text.split_at(left.span.end - expr.span.start);
        let families = FAMILIES.iter().filter(|family| family.contains(&operator));
        let others = families
            .copied()
            .flatten()
            .map(|other| format!("{head}{}", tail.replacen(operator, other, 1)));
        self.add(Reach::Slip, others);
        self.add(Reach::Swap, [self.text(left), self.text(right)]);
        if operator == "-" {
            self.add(
                Reach::Swap,
                [format!("{} - {}", self.operand(right), self.operand(left))],
            );
        }
    }

    /// Moves a selection, or one of its ends.
    fn of_range(&mut self, expr: &Expr, scope: ScopeId) {
        let mut it = Lowering::new(&self.design.names, scope);
        let (Ok(top), Ok(bottom), Ok(width)) = (
            it.count(&expr.parts[1]),
            it.count(&expr.parts[2]),
            it.width(&expr.parts[0]),
        ) else {
            return;
        };
        let whole = self.text(&expr.parts[0]);
        let moves = (-8..=8)
            .map(|by| (by, by))
            .chain([(1, 0), (-1, 0), (0, 1), (0, -1)]);
        let moved = moves.filter_map(|(up, low)| {
            let (top, bottom) = (top.checked_add_signed(up)?, bottom.checked_add_signed(low)?);
            (bottom <= top && top < width).then(|| format!("{whole}[{top}:{bottom}]"))
        });
        self.add(Reach::Swap, moved);
        self.add(Reach::Term, [whole]);
    }

    fn of_number(&mut self, expr: &Expr, Number { width, value, .. }: Number) {
        let text = self.text(expr);
        let base = text
            .split_once('\'')
            .and_then(|(_, rest)| rest.chars().next());
        let written = |value: Bits| match base {
            None => value.to_string(),
            Some('h') => format!("{width}'h{value:X}"),
            Some('b') => format!("{width}'b{value:00$b}", width as usize),
            Some(_) => format!("{width}'d{value}"),
        };
        let near = [value.wrapping_add(Bits::ONE), value.wrapping_sub(Bits::ONE)];
        self.add(Reach::Slip, near.map(|near| written(near & ones(width))));
        let [expected, actual] = self.clue;
        let mut others = vec![
            expected,
            value ^ expected ^ actual,
            value.wrapping_add(expected).wrapping_sub(actual),
        ];
        // A number without a size is an index or a count, and small.
        let bits = if base.is_some() { width } else { 4 };
        if bits <= NARROW {
            others.extend((0..1u32 << bits).map(Bits::from));
        } else {
            others.extend((0..bits).map(|bit| value ^ Bits::ONE << bit));
            for digit in (0..bits).step_by(4) {
                others.extend((1..16u32).map(|change| value ^ Bits::from(change) << digit));
            }
        }
        self.add(
            Reach::Swap,
            others.into_iter().map(|other| written(other & ones(width))),
        );
    }

    fn of_label(&mut self, label: &Expr) {
        let Form::Number(number) = label.form else {
            return;
        };
        if number.wild == 0 {
            self.of_number(label, number);
        }
        let text = self.text(label);
        let first_digit = text.find("'b").map_or(text.len(), |at| at + 2);
        for (at, _) in text
            .char_indices()
            .filter(|&(at, digit)| at >= first_digit && digit != '_')
        {
            self.add(
                Reach::Slip,
                ["0", "1", "?"].map(|digit| format!("{}{digit}{}", &text[..at], &text[at + 1..])),
            );
        }
    }
}
