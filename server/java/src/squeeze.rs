//! Takes the comments and the indentation out of a text. They are two thirds of a library, and the parser is slow.

use cyclens_ir::Span;

pub(crate) struct Squeezed {
    pub bytes: Vec<u8>,
    /// Where each byte was, and then the end.
    origins: Vec<u32>,
}

/// The length of `rest` up to the end of `closing`, or `None` if that never comes.
fn through(rest: &str, opening: &str, closing: &str) -> Option<usize> {
    rest[opening.len()..].find(closing).map(|at| opening.len() + at + closing.len())
}

/// The length of the literal that starts `rest`. One that is not closed ends with its line.
fn literal(rest: &[u8], quotes: &[u8]) -> usize {
    let mut at = quotes.len();
    while at < rest.len() && !(quotes.len() == 1 && matches!(rest[at], b'\n' | b'\r')) {
        if rest[at..].starts_with(quotes) {
            return at + quotes.len();
        }
        at += if rest[at] == b'\\' { 2 } else { 1 };
    }
    at.min(rest.len())
}

/// The text with each Unicode escape read that may begin or end a comment or a literal, and where each byte was.
/// `None` if it has no such escape.
fn unescaped(text: &str) -> Option<(String, Vec<u32>)> {
    let (mut plain, mut places, mut done) = (String::new(), Vec::new(), 0);
    for (at, _) in text.match_indices("\\u") {
        let digits = text[at + 1..].trim_start_matches('u');
        let sign = digits.get(..4).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        let is_quoted = text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        if let Some(sign) = sign.filter(|sign| b"\n\r*/\"'\\".contains(sign) && !is_quoted) {
            plain.extend([&text[done..at], char::from(sign).encode_utf8(&mut [0])]);
            places.extend(done as u32..=at as u32);
            done = text.len() - digits.len() + 4;
        }
    }
    (done > 0).then(|| (plain + &text[done..], places.into_iter().chain(done as u32..=text.len() as u32).collect()))
}

impl Squeezed {
    /// Each run of comments and white space becomes one byte: a line break if it starts with one.
    pub(crate) fn new(text: &str) -> Self {
        let Some((plain, places)) = unescaped(text) else { return Self::of_plain(text) };
        let Self { bytes, origins } = Self::of_plain(&plain);
        Self { bytes, origins: origins.into_iter().map(|at| places[at as usize]).collect() }
    }

    fn of_plain(text: &str) -> Self {
        let (all, mut bytes, mut origins, mut at) = (text.as_bytes(), Vec::new(), Vec::new(), 0);
        let mut in_gap = false;
        while let Some(&byte) = all.get(at) {
            let (length, is_gap) = match (byte, all.get(at + 1)) {
                (b' ' | b'\t' | b'\n' | b'\r', _) => (1, true),
                (b'/', Some(b'/')) => (text[at..].find(['\n', '\r']).unwrap_or(all.len() - at), true),
                (b'/', Some(b'*')) => {
                    through(&text[at..], "/*", "*/").map_or((all.len() - at, false), |end| (end, true))
                }
                (b'"', _) if all[at..].starts_with(b"\"\"\"") => (literal(&all[at..], b"\"\"\""), false),
                (b'"' | b'\'', _) => (literal(&all[at..], &[byte]), false),
                _ => (1, false),
            };
            if !is_gap {
                bytes.extend_from_slice(&all[at..at + length]);
                origins.extend(at as u32..(at + length) as u32);
            } else if !in_gap {
                bytes.push(if matches!(byte, b'\n' | b'\r') { b'\n' } else { b' ' });
                origins.push(at as u32);
            }
            (at, in_gap) = (at + length, is_gap);
        }
        origins.push(at as u32);
        Self { bytes, origins }
    }

    /// Where these bytes of it were.
    pub(crate) fn original(&self, start: usize, end: usize) -> Span {
        Span::new(self.origins[start] as usize, self.origins[end] as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_stay_whole() {
        for (text, squeezed) in [
            ("a /* é */ b // c\r  d", "a b d"),
            ("a/**/b", "a b"),
            (r#""// \"  /*"  '"'  '\''  x"#, r#""// \"  /*" '"' '\'' x"#),
            ("\"\"\"\n  \" // \\\"\"\"  \"\"\"  x", "\"\"\"\n  \" // \\\"\"\"  \"\"\" x"),
            ("\"open\n  // c\nx", "\"open\nx"),
            ("a  /*/ open", "a /*/ open"),
            ("'\\", "'\\"),
            (r"// \u000a a /* *\uu002f b // \\u000a c", " a b "),
        ] {
            assert_eq!(String::from_utf8(Squeezed::new(text).bytes).unwrap(), squeezed);
        }
    }

    #[test]
    fn a_word_keeps_its_place() {
        let text = "/* x */  é /* y */ b";
        let squeezed = Squeezed::new(text);
        assert_eq!(
            [(1, 3), (4, 5), (1, 5)].map(|(a, b)| &text[squeezed.original(a, b).range()]),
            ["é", "b", &text[9..]]
        );
    }
}
