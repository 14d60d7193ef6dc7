//! The words, strings and operators of C, C++, Rust and Python, as far as they agree.

use crate::vector::lexer::{is_separator, quote};
use crate::vector::{VectorError, literal};

const PAIRS: [&str; 15] = [
    "<<", ">>", "==", "!=", "<=", ">=", "&&", "||", "|=", "&=", "^=", "+=", "-=", "::", "..",
];

/// What joins the parts of a name such as `self.bus->write`.
const JOINTS: [&str; 3] = [".", "::", "->"];

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub line: u32,
    /// It comes from the body of a macro.
    pub is_expanded: bool,
}

impl<'a> Token<'a> {
    /// An identifier or a path. It may be a hex byte as well.
    pub fn is_word(self) -> bool {
        self.text
            .starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !self.is_string()
            && literal::prefixed(self.text).is_none()
    }

    pub fn is_number(self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn is_string(self) -> bool {
        self.text.len() > 1 && self.text.ends_with(['"', '\''])
    }

    /// Whether it only stands between the bytes of a vector file's own list.
    pub fn is_separator(self) -> bool {
        self.text.chars().all(is_separator)
    }

    pub fn is_any(self, words: &str) -> bool {
        words.split(' ').any(|word| word == self.text)
    }

    /// The last part of a path.
    pub fn name(self) -> &'a str {
        self.text.rsplit(['.', ':', '>']).next().unwrap_or_default()
    }

    /// What it adds to the depth of brackets.
    pub fn nesting(self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }

    pub fn quoted(self) -> String {
        quote(self.text)
    }

    pub fn error(self, message: impl Into<String>) -> VectorError {
        VectorError::at(self.line, message.into())
    }
}

/// The length of the string or character that `text` starts with, if it ends on this line.
pub fn string_length(text: &str) -> Option<usize> {
    let mark = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let mut is_escaped = false;
    let end = text[1..].find(|c| {
        let ends = c == mark && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        ends
    })?;
    // Rust's lifetime has no closing mark.
    (!text.starts_with("'static")).then_some(end + 2)
}

fn word_length(text: &str) -> usize {
    let is_number = text.starts_with(|c: char| c.is_ascii_digit());
    let mut length = 0;
    loop {
        let rest = &text[length..];
        length += rest
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(rest.len());
        let goes_on = |joint: &&&str| {
            let after = text[length..].strip_prefix(**joint);
            after.is_some_and(|after| match is_number {
                true => after.starts_with(|c: char| c.is_ascii_hexdigit()),
                false => after.starts_with(|c: char| c.is_alphabetic() || c == '_'),
            })
        };
        let joints: &[&str] = if is_number { &[".", "'"] } else { &JOINTS };
        match joints.iter().find(goes_on) {
            Some(joint) => length += joint.len(),
            None => return length,
        }
    }
}

pub fn tokens(text: &str, line: u32) -> impl Iterator<Item = Token<'_>> {
    let is_blank = |c: char| c == '\\' || is_separator(c) && !c.is_ascii_punctuation();
    let (mut rest, mut may_quote) = (text, true);
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_blank);
        let first = rest.chars().next()?;
        let marked = rest.strip_prefix('b').unwrap_or(rest);
        let mut string = None;
        // After one mark with no partner, a search from each later one would take long.
        if may_quote && marked.starts_with(['"', '\'']) && !marked.starts_with("'static") {
            string = string_length(marked).map(|length| length + rest.len() - marked.len());
            may_quote = string.is_some();
        }
        let length = match string {
            Some(length) => length,
            None if first.is_alphanumeric() || first == '_' => word_length(rest),
            None if PAIRS.iter().any(|pair| rest.starts_with(pair)) => 2,
            None => first.len_utf8(),
        };
        let text;
        (text, rest) = rest.split_at(length);
        Some(Token {
            text,
            line,
            is_expanded: false,
        })
    })
}

/// The text of the token at `index`, or nothing.
pub fn text_at<'a>(tokens: &[Token<'a>], index: usize) -> &'a str {
    tokens.get(index).map_or("", |token| token.text)
}

/// Where the first such token outside all brackets is.
pub fn find(tokens: &[Token], is_it: impl Fn(Token) -> bool) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().position(|&token| {
        let is_outside = depth == 0 || depth + token.nesting() == 0;
        depth += token.nesting();
        is_outside && is_it(token)
    })
}

/// What is inside the bracket that `tokens` starts with, and what follows it.
pub fn group<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    tokens.first().filter(|first| first.nesting() > 0)?;
    let end = find(tokens, |token| token.nesting() < 0)?;
    Some((&tokens[1..end], &tokens[end + 1..]))
}

/// The parts between the separators that are outside all brackets, less the empty ones.
pub fn split<'t, 'a>(tokens: &'t [Token<'a>], separator: &str) -> Vec<&'t [Token<'a>]> {
    let mut depth = 0;
    let parts = tokens.split(|token| {
        depth += token.nesting();
        depth == 0 && token.text == separator
    });
    parts.filter(|part| !part.is_empty()).collect()
}

/// The start of some code, for a message.
pub fn shown(tokens: &[Token]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().take(40).enumerate() {
        let is_apart = index > 0 && token.is_word() && tokens[index - 1].is_word();
        text.extend([if is_apart { " " } else { "" }, token.text]);
    }
    quote(&text)
}
