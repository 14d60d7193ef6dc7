//! Finds the end of a construct without understanding it, so that the rest can still be read.

use super::tokens::{Tokens, is_name};

/// Each is closed by `end` and its own name, or the start of that.
const BLOCKS: [&str; 15] = [
    "begin",
    "case",
    "casex",
    "casez",
    "class",
    "clocking",
    "covergroup",
    "function",
    "interface",
    "module",
    "package",
    "program",
    "property",
    "sequence",
    "task",
];

/// After these, such a word opens no block.
const NO_BLOCK_AFTER: [&str; 7] = [
    "assert",
    "assume",
    "cover",
    "restrict",
    "pure",
    "context",
    "\"DPI-C\"",
];

fn ends_a_block(token: &str) -> bool {
    let rest = token.strip_prefix("end");
    rest.is_some_and(|rest| ["", "group"].contains(&rest) || BLOCKS.contains(&rest))
}

impl Tokens<'_> {
    /// Whether the block that is being read cannot go on.
    pub fn at_an_end(&self) -> bool {
        self.peek().is_empty() || ends_a_block(self.peek())
    }

    /// Takes one item or statement, and returns the names that it may write: those that it assigns
    /// to, or if it assigns to none, as a task's call does, all that it holds.
    pub fn pass_over(&mut self) -> Vec<String> {
        let (mut names, mut assigned) = (Vec::new(), Vec::new());
        let (mut depth, mut last, is_macro) = (0, "", self.peek().starts_with('`'));
        loop {
            let token = self.take();
            if is_name(token) && last != "." {
                let mut after = self.past_brackets(0);
                while self.ahead(after) == "." {
                    after = self.past_brackets(after + 2);
                }
                let next = self.ahead(after);
                let compares = ["==", "!=", ">=", "===", "!=="].contains(&next);
                if (next.ends_with('=') && !compares) || ["++", "--"].contains(&next) {
                    assigned.push(token.to_owned());
                }
                names.push(token.to_owned());
            }
            let opens = BLOCKS.contains(&token) && !NO_BLOCK_AFTER.contains(&last);
            depth += i32::from(opens || ["(", "[", "{"].contains(&token));
            depth -= i32::from(ends_a_block(token) || [")", "]", "}"].contains(&token));
            if ends_a_block(token) {
                let _ = self.label();
            }
            let is_whole = token == ";" || ends_a_block(token) || (is_macro && self.peek() != "(");
            let is_over = self.at_an_end() || (is_whole && !self.skip_else(depth));
            if self.peek().is_empty() || (depth <= 0 && is_over) {
                return if assigned.is_empty() { names } else { assigned };
            }
            last = token;
        }
    }

    fn skip_else(&mut self, depth: i32) -> bool {
        depth <= 0 && self.skip("else")
    }
}
