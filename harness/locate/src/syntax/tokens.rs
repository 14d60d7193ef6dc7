//! Cuts text into tokens, and gives the parser a cursor over them.

use super::tree::{Fault, Result, Span};

/// Longer ones first.
const SYMBOLS: [&str; 32] = [
    "<<<", ">>>", "===", "!==", "==?", "!=?", "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=",
    "&&", "||", "**", "++", "--", "+:", "-:", "::", "~^", "~&", "~|", "+=", "-=", "*=", "&=", "|=",
    "^=", ".*",
];

/// Those that could otherwise be taken for the name of a type or a signal.
const KEYWORDS: [&str; 32] = [
    "always_latch",
    "assert",
    "assume",
    "begin",
    "break",
    "case",
    "casex",
    "casez",
    "continue",
    "cover",
    "default",
    "disable",
    "do",
    "else",
    "end",
    "endcase",
    "endfunction",
    "endmodule",
    "for",
    "foreach",
    "forever",
    "if",
    "inout",
    "inside",
    "priority",
    "real",
    "repeat",
    "return",
    "signed",
    "unique",
    "unique0",
    "while",
];

/// How deep expressions and statements may nest, which bounds the stack.
const DEEPEST: usize = 100;

pub struct Tokens<'a> {
    text: &'a str,
    spans: Vec<Span>,
    at: usize,
    depth: usize,
}

pub fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

pub fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| is_word(c) && !c.is_ascii_digit()) && !KEYWORDS.contains(&token)
}

/// The length of the token that `rest` starts with.
fn token_length(rest: &str) -> usize {
    let run = |from: usize, is_in: fn(char) -> bool| {
        rest.len() - rest[from..].trim_start_matches(is_in).len()
    };
    let through = |end: &str| {
        rest[1..]
            .find(end)
            .map_or(rest.len(), |at| 1 + at + end.len())
    };
    let first = rest.chars().next().unwrap_or(' ');
    let size = run(0, |c| c.is_ascii_digit());
    match first {
        _ if rest.starts_with("//") => through("\n"),
        _ if rest.starts_with("/*") => through("*/"),
        _ if rest.starts_with("(*") && !rest.starts_with("(*)") => through("*)"),
        '"' => through("\""),
        _ if rest[size..].starts_with('\'') && rest[size + 1..].starts_with(is_word) => {
            run(size + 1, |c| is_word(c) || c == '?')
        }
        _ if first == '`' || is_word(first) => run(1, is_word),
        _ => {
            let symbol = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
            symbol.map_or(first.len_utf8(), |symbol| symbol.len())
        }
    }
}

impl<'a> Tokens<'a> {
    /// In text that no preprocessor has seen, only `VERILATOR` counts as defined.
    pub fn new(file: usize, text: &'a str) -> Self {
        let (mut spans, mut end) = (Vec::new(), 0);
        // For each open `ifdef`, whether its present branch is the one taken.
        let mut taken: Vec<bool> = Vec::new();
        loop {
            let rest =
                text[end..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            if rest.is_empty() {
                break;
            }
            let (start, token) = (text.len() - rest.len(), &rest[..token_length(rest)]);
            let line = rest.lines().next().unwrap_or_default();
            end = start + token.len();
            match token {
                "`ifdef" | "`ifndef" => {
                    let defined = line.split_whitespace().nth(1) == Some("VERILATOR");
                    taken.push(defined == (token == "`ifdef"));
                    end = start + line.len();
                }
                "`else" => taken.last_mut().into_iter().for_each(|last| *last = !*last),
                "`endif" => drop(taken.pop()),
                "`default_nettype" | "`timescale" | "`resetall" | "`line" | "`include"
                | "`undef" => {
                    end = start + line.len();
                }
                "`define" => {
                    let mut lines = rest.split_inclusive('\n');
                    lines.find(|line| !line.trim_end().ends_with('\\'));
                    end = text.len() - lines.map(str::len).sum::<usize>();
                }
                _ if ["//", "/*", "(*"]
                    .iter()
                    .any(|mark| token.starts_with(mark)) => {}
                _ if taken.contains(&false) => {}
                _ => spans.push(Span { file, start, end }),
            }
        }
        let (start, end) = (text.len(), text.len());
        spans.push(Span { file, start, end });
        Self {
            text,
            spans,
            at: 0,
            depth: 0,
        }
    }

    /// Where the next token is.
    pub fn here(&self) -> Span {
        self.spans[self.at]
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: Span) -> Span {
        let end = self.spans[self.at.saturating_sub(1)].end;
        Span { end, ..start }
    }

    /// The next token; empty at the end.
    pub fn peek(&self) -> &'a str {
        self.ahead(0)
    }

    /// The token that comes so many after the next.
    pub fn ahead(&self, by: usize) -> &'a str {
        let span = self.spans.get(self.at + by);
        span.map_or("", |span| &self.text[span.start..span.end])
    }

    /// The same number, moved past any `[...]` there.
    pub fn past_brackets(&self, mut by: usize) -> usize {
        let mut depth = 0;
        loop {
            match self.ahead(by) {
                "[" => depth += 1,
                token if depth == 0 || token.is_empty() => return by,
                "]" => depth -= 1,
                _ => {}
            }
            by += 1;
        }
    }

    /// Runs a parser, and if that fails, goes back to where it began.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let start = self.at;
        parse(self).inspect_err(|_| self.at = start)
    }

    pub fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.at = (self.at + 1).min(self.spans.len() - 1);
        token
    }

    /// Takes the next token if it is this one.
    pub fn skip(&mut self, token: &str) -> bool {
        (self.peek() == token).then(|| self.take()).is_some()
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        self.skip(token)
            .then_some(())
            .ok_or_else(|| self.unexpected())
    }

    pub fn word(&mut self) -> Result<&'a str> {
        match is_name(self.peek()) {
            true => Ok(self.take()),
            false => Err(self.unexpected()),
        }
    }

    pub fn unexpected(&self) -> Fault {
        let what = match self.peek() {
            "" => "the end of the file".into(),
            token if token.starts_with('`') => format!("the macro `{}`", &token[1..]),
            token => format!("`{token}` here"),
        };
        Fault(self.here(), what)
    }

    /// One or more of something, with commas between.
    pub fn list<T>(&mut self, mut one: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut all = vec![one(self)?];
        while self.skip(",") {
            all.push(one(self)?);
        }
        Ok(all)
    }

    /// Runs a parser that may call itself.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == DEEPEST {
            return Err(Fault(self.here(), "nesting this deep".into()));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }
}
