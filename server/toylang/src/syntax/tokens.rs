//! A rough scan that works on any text, however broken.

use std::borrow::Cow;

use cyclens_ir::Span;

pub(crate) const KEYWORDS: [&str; 12] =
    ["class", "extends", "if", "then", "else", "while", "do", "return", "skip", "new", "null", "this"];

/// A word, a comment, or one other character.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'t> {
    pub text: &'t str,
    pub span: Span,
    pub starts_line: bool,
    /// Of its line.
    pub indent: usize,
}

impl Token<'_> {
    pub(crate) fn is_comment(&self) -> bool {
        self.text.starts_with("//") || self.text.starts_with("/*")
    }

    /// Could name a type or a method.
    pub(crate) fn is_name(&self) -> bool {
        self.text.starts_with(is_word_part) && !KEYWORDS.contains(&self.text)
    }
}

fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !(c.is_ascii() || is_blank(c))
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// Everything but blanks and comments.
pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = lexemes(text);
    tokens.retain(|token| !token.is_comment());
    tokens
}

/// Everything but blanks.
pub(crate) fn lexemes(text: &str) -> Vec<Token<'_>> {
    let (mut found, mut at) = (Vec::new(), 0);
    let (mut line_start, mut indent) = (Some(0), 0);
    let last_comment_end = text.rfind("*/").unwrap_or(0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if is_blank(first) {
            at += first.len_utf8();
            line_start = if matches!(first, '\n' | '\r') { Some(at) } else { line_start };
            continue;
        }
        let length = if rest.starts_with("//") {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else if rest.starts_with("/*") && at + 2 <= last_comment_end {
            rest[2..].find("*/").map_or(rest.len(), |end| end + 4)
        } else {
            rest.find(|c| !is_word_part(c)).unwrap_or(rest.len()).max(first.len_utf8())
        };
        indent = line_start.map_or(indent, |start| at - start);
        let starts_line = line_start.take().is_some();
        found.push(Token { text: &rest[..length], span: Span::new(at, at + length), starts_line, indent });
        at += length;
    }
    found
}

pub(super) fn unclosed_comment(text: &str) -> Option<Span> {
    let opening = tokens(text).into_iter().find(|token| text[token.span.start..].starts_with("/*"))?;
    Some(Span::new(opening.span.start, opening.span.start + 2))
}

/// `text` with only the first of its unclosed comments, since the parser would read on to the end for each.
pub(super) fn with_one_unclosed_comment(text: &str) -> Cow<'_, str> {
    let has_several = text[text.rfind("*/").unwrap_or(0)..].matches("/*").nth(1).is_some();
    match has_several.then(|| unclosed_comment(text)).flatten() {
        Some(first) => [&text[..first.end], &text[first.end..].replace("/*", "/?")].concat().into(),
        None => text.into(),
    }
}

/// The names in `text`.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).into_iter().filter(Token::is_name).map(|token| token.text)
}

/// Each place outside the comments where `word` stands.
pub fn occurrences(text: &str, word: &str) -> Vec<Span> {
    tokens(text).into_iter().filter(|token| token.text == word).map(|token| token.span).collect()
}

/// Whether a declaration can be called `word`.
pub fn is_name(word: &str) -> bool {
    let one_word = words(word).eq([word]) && !matches!(word, "int" | "void");
    one_word && crate::compile(&format!("int {word};")).source.problems.is_empty()
}
