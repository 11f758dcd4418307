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

impl Squeezed {
    /// Each run of comments and white space becomes one byte: a line break if it starts with one.
    pub(crate) fn new(text: &str) -> Self {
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
