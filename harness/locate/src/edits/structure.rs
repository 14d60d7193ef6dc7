//! Edits that undo a slip in the design's structure: crossed wires, a wrong width, branches in the
//! wrong order, or a missing statement.

use std::collections::HashSet;

use super::{Edit, Reach, names_in};
use crate::bits::{Bits, MOST_BITS, ones};
use crate::design::change::{Addition, Change};
use crate::design::process::{Driver, Process};
use crate::design::{Design, ProcessId};
use crate::syntax::tree::{Expr, Form, Span, Stmt};
use crate::syntax::{is_word, loose_expression};

/// The bits by which a declaration is tried wider.
const GROWTH: [i32; 5] = [1, 2, 3, 4, -1];

fn edit(span: Span, reach: Reach, change: Change, words: String) -> Edit {
    let (forces, needs) = (None, None);
    Edit {
        span,
        change,
        reach,
        forces,
        needs,
        words,
    }
}

fn replacing(all: &[(&Expr, &str)]) -> Option<Change> {
    let parsed = all
        .iter()
        .map(|(old, new)| Some((old.span, loose_expression(new)?)));
    parsed.collect::<Option<_>>().map(Change::Replace)
}

/// The edits that add no statement, for these processes, each once.
pub fn rearrangements(design: &Design, processes: &[ProcessId]) -> Vec<(ProcessId, Edit)> {
    let (mut all, mut seen) = (Vec::new(), HashSet::new());
    for &id in processes {
        let process = &design.processes[id];
        let kinds = [exchanges, reorderings, widths, priorities];
        let edits = kinds.iter().flat_map(|kind| kind(design, process));
        let new = edits.filter(|edit| seen.insert((edit.span, edit.words.clone())));
        all.extend(new.map(|edit| (id, edit)));
    }
    all
}

/// The words that two texts share, such as `page` in `page_i` and `next_page`.
fn likeness(a: &str, b: &str) -> isize {
    let words = |text: &str| -> HashSet<String> {
        let words = text.split(|c| c == '_' || !is_word(c));
        let is_suffix = |word: &&str| ["", "i", "o", "q", "d"].contains(word);
        words
            .filter(|word| !is_suffix(word))
            .map(String::from)
            .collect()
    };
    words(a).intersection(&words(b)).count() as isize
}

/// Exchanges the values of two ports, or of two `assign`s. Crossed wires can be uncrossed anywhere
/// along their way, so the names say where: they must not fit worse afterwards.
fn exchanges(design: &Design, process: &Process) -> Vec<Edit> {
    let Some((_, value, from)) = process.driver.connection() else {
        return Vec::new();
    };
    let text = |expr: &Expr| design.sources.text(expr.span);
    let signal = |it: &Process| &design.names.signals[it.target];
    let is_port = |it: &Process| matches!(it.driver, Driver::Port(..));
    let exchange = |other: &Process| {
        let (_, other_value, _) = other.driver.connection().filter(|it| it.2 == from)?;
        let [a, b, x, y] = [
            &signal(process).path,
            &signal(other).path,
            text(value),
            text(other_value),
        ];
        let reach = match likeness(a, y) + likeness(b, x) - likeness(a, x) - likeness(b, y) {
            _ if x == y => return None,
            1.. => Reach::Slip,
            0 if is_port(process) && other.driver.scope() == process.driver.scope() => Reach::Term,
            _ => return None,
        };
        let change = replacing(&[(value, y), (other_value, x)])?;
        let (first, second) = if value.span < other_value.span {
            (x, y)
        } else {
            (y, x)
        };
        let words = format!("`{first}` and `{second}` exchanged");
        Some(edit(value.span.min(other_value.span), reach, change, words))
    };
    let others = design.processes.iter();
    let alike = others.filter(|it| {
        is_port(it) == is_port(process) && signal(it).shape.width == signal(process).shape.width
    });
    alike.filter_map(exchange).collect()
}

/// Exchanges two pieces of a target such as `{a, b}`.
fn reorderings(design: &Design, process: &Process) -> Vec<Edit> {
    let connection = process.driver.connection();
    let Some((target, ..)) = connection.filter(|(target, ..)| target.form == Form::Concat) else {
        return Vec::new();
    };
    let old: Vec<_> = target
        .parts
        .iter()
        .map(|it| design.sources.text(it.span))
        .collect();
    let pairs = (0..old.len()).flat_map(|low| (0..low).map(move |high| (high, low)));
    let reordered = |(high, low)| {
        let mut pieces = old.clone();
        pieces.swap(high, low);
        let new = format!("{{{}}}", pieces.join(", "));
        let words = format!("`{new}` in place of `{}`", design.sources.text(target.span));
        Some(edit(
            target.span,
            Reach::Swap,
            replacing(&[(target, &new)])?,
            words,
        ))
    };
    pairs.filter_map(reordered).collect()
}

/// Declares the target with more bits, or fewer.
fn widths(design: &Design, process: &Process) -> Vec<Edit> {
    let signal = &design.names.signals[process.target];
    let resized = |by: i32| {
        let (range, old) = (signal.range?, signal.shape.width);
        let new = old
            .checked_add_signed(by)
            .filter(|new| (1..=MOST_BITS).contains(new))?;
        let words = format!("`{}` {new} bits wide in place of {old}", process.name);
        Some(edit(range, Reach::Slip, Change::Resize(range, by), words))
    };
    GROWTH.into_iter().filter_map(resized).collect()
}

/// Has a branch of an `if` give way to a later one.
fn priorities(design: &Design, process: &Process) -> Vec<Edit> {
    let Driver::Always { body, .. } = process.driver else {
        return Vec::new();
    };
    let mut edits = Vec::new();
    for statement in body.all() {
        let Stmt::If(first, _, otherwise) = statement else {
            continue;
        };
        let mut rest = otherwise;
        while let Stmt::Branch(_, next) = &**rest
            && let Stmt::If(later, _, otherwise) = &**next
        {
            let [a, b] = [first, later].map(|it| design.sources.text(it.span));
            let change = replacing(&[(first, &format!("({a}) && !({b})"))]);
            let words = format!("`{b}` tested before `{a}`");
            edits.extend(change.map(|change| edit(first.span, Reach::Term, change, words)));
            rest = otherwise;
        }
    }
    edits
}

/// Assignments to a process's target: one more in each branch of its block, or one with a
/// condition of its own. `expected` is what the wrong value should have been.
pub fn additions(design: &Design, id: ProcessId, expected: Bits) -> Vec<Edit> {
    let process = &design.processes[id];
    let (signal, name) = (&design.names.signals[process.target], process.name);
    let (
        Driver::Always {
            scope,
            body: body @ &Stmt::Branch(block, _),
            clocked,
        },
        None,
    ) = (process.driver, signal.words)
    else {
        return Vec::new();
    };
    let width = signal.shape.width;
    let mut constants = vec!["'0".to_owned(), "'1".to_owned()];
    if width > 1 {
        constants.push(format!("{width}'d1"));
        constants.extend(
            (1 < expected && expected < ones(width)).then(|| format!("{width}'h{expected:X}")),
        );
    }
    let mut values = [constants.clone(), names_in(design, scope, width, true)].concat();
    values.extend(clocked.then(|| format!("{name} + 1'b1")));
    let operator = if clocked { "<=" } else { "=" };
    let addition = |branch: Span, first: bool, guard: Option<&str>, value: &str| {
        let (reach, condition) = match guard {
            Some(guard) => (Reach::Condition, format!("if ({guard}) ")),
            None => (Reach::Term, String::new()),
        };
        let place = match (first, branch == block) {
            (true, _) => "at the start of this block",
            (false, true) => "at the end of this block",
            (false, false) => "to this branch",
        };
        let words = format!("`{condition}{name} {operator} {value}` added {place}");
        let (target, value) = (loose_expression(name)?, loose_expression(value)?);
        let guard = guard.and_then(loose_expression);
        let new = Addition {
            block,
            branch,
            first,
            guard,
            target,
            value,
        };
        Some(edit(branch, reach, Change::Add(new.into()), words))
    };
    let mut edits = Vec::new();
    // The innermost branches first, since they are the narrowest claim.
    for statement in body.all().into_iter().rev() {
        if let &Stmt::Branch(lead, _) = statement {
            edits.extend(
                values
                    .iter()
                    .filter_map(|value| addition(lead, false, None, value)),
            );
        }
    }
    edits.extend(
        values
            .iter()
            .filter_map(|value| addition(block, true, None, value)),
    );
    let guarded = if width > 1 { &values } else { &constants };
    for condition in names_in(design, scope, 1, false) {
        for guard in [format!("!{condition}"), condition] {
            edits.extend(
                guarded
                    .iter()
                    .filter_map(|value| addition(block, false, Some(&guard), value)),
            );
        }
    }
    edits
}
