//! Gathers the lines of one statement or table, and cuts lines into statements.

use std::iter::{Peekable, Zip};
use std::ops::RangeFrom;

use super::tokens::{Token, tokens};
use crate::MAX_STEPS;
use crate::vector::{VectorError, is_keyword};

/// Enough for the longest program on one line.
const MOST_TOKENS: usize = 4 * MAX_STEPS;

/// The words that start a statement which runs others, or does not.
pub const CONTROL: &str = "if else elif for while do loop switch match case default except catch";

pub type Lines<'a> = Peekable<Zip<RangeFrom<u32>, std::str::Lines<'a>>>;

/// Whole lines, at whose end no bracket is open.
#[derive(Default)]
pub struct Passage<'a> {
    pub tokens: Vec<Token<'a>>,
    /// Where each statement ends. A brace around a block is one by itself.
    ends: Vec<usize>,
    open: Vec<&'a str>,
    /// Whether a brace in the current statement would open a table.
    expects_table: bool,
    is_enum: bool,
}

impl<'a> Passage<'a> {
    /// Starts with `first`, and takes as many of the next lines as belong to it.
    pub fn gather(
        first: impl Iterator<Item = Token<'a>>,
        lines: &mut Lines<'a>,
    ) -> Result<Self, VectorError> {
        let mut passage = Self::default();
        passage.extend(first)?;
        while let Some((line, text)) = lines.next_if(|(_, text)| passage.goes_on_with(text)) {
            passage.extend(tokens(text, line))?;
        }
        passage.cut();
        Ok(passage)
    }

    fn current(&self) -> &[Token<'a>] {
        &self.tokens[self.ends.last().copied().unwrap_or(0)..]
    }

    fn cut(&mut self) {
        if !self.current().is_empty() {
            self.ends.push(self.tokens.len());
        }
        self.expects_table = false;
    }

    fn extend(&mut self, tokens: impl Iterator<Item = Token<'a>>) -> Result<(), VectorError> {
        for token in tokens {
            if self.tokens.len() == MOST_TOKENS {
                return Err(token.error(format!("more than {MOST_TOKENS} words in a list")));
            }
            let is_outside = self.open.is_empty();
            let is_block =
                is_outside && (token.text == "}" || token.text == "{" && !self.opens_table());
            if is_block {
                self.cut();
            } else if token.nesting() > 0 {
                self.open.push(token.text);
            } else if token.nesting() < 0 {
                self.open.pop();
            }
            self.tokens.push(token);
            self.is_enum |= token.text == "enum";
            self.expects_table |= is_outside && token.is_any("= enum std::array std::vector");
            if is_block || is_outside && token.text == ";" {
                self.cut();
            }
        }
        Ok(())
    }

    fn opens_table(&self) -> bool {
        let current = self.current();
        let is_array = current.last().is_some_and(|last| last.text == "]");
        (self.expects_table || is_array) && !current[0].is_any(CONTROL)
    }

    fn goes_on_with(&self, text: &str) -> bool {
        let mut next = tokens(text, 0);
        let (Some(last), Some(first)) = (self.current().last(), next.next()) else {
            return !self.current().is_empty();
        };
        // A bracket that was left open must not swallow the steps below it.
        let is_in_braces = self.open.last() == Some(&"{");
        let is_step = is_keyword(&first.text.to_ascii_lowercase())
            && next.next().is_none_or(|second| {
                let is_entry = second.text == "," || second.text == "=" && self.is_enum;
                self.open.is_empty()
                    || second.text.starts_with(char::is_alphanumeric)
                    || is_in_braces && !is_entry
            })
            && !(self.is_enum && text.trim() == first.text);
        !is_step
            && (!self.open.is_empty()
                || last.is_any("= | + << & && ||")
                || first.is_any("| . && || =")
                || first.text == "{" && self.opens_table())
    }

    pub fn statements(&self) -> impl Iterator<Item = &[Token<'a>]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts
            .zip(&self.ends)
            .map(|(&start, &end)| &self.tokens[start..end])
    }
}
