//! A file's text, and the places in it. Lines end at LF, CRLF or CR, and nowhere else.

use std::fmt;
use std::ops::Range;

use ropey::Rope;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    Byte,
    #[default]
    Utf16,
    Character,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Rope);

impl Text {
    pub fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub fn replace(&mut self, range: Range<Position>, with: &str, unit: Unit) {
        let (a, b) = (self.character(range.start, unit), self.character(range.end, unit));
        self.0.remove(a.min(b)..a.max(b));
        self.0.insert(a.min(b), with);
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, position: Position, unit: Unit) -> usize {
        self.0.char_to_byte(self.character(position, unit))
    }

    fn character(&self, position: Position, unit: Unit) -> usize {
        let Some(line) = self.0.get_line(position.line) else { return self.0.len_chars() };
        let ending = line.chars_at(line.len_chars()).reversed().take_while(|c| matches!(c, '\n' | '\r')).count();
        let column = match unit {
            Unit::Byte => line.byte_to_char(position.column.min(line.len_bytes())),
            Unit::Utf16 => line.utf16_cu_to_char(position.column.min(line.len_utf16_cu())),
            Unit::Character => position.column,
        };
        self.0.line_to_char(position.line) + column.min(line.len_chars() - ending)
    }

    pub fn position(&self, offset: usize, unit: Unit) -> Position {
        let character = self.0.byte_to_char(offset);
        let line = self.0.char_to_line(character);
        let before = self.0.slice(self.0.line_to_char(line)..character);
        let column = match unit {
            Unit::Byte => before.len_bytes(),
            Unit::Utf16 => before.len_utf16_cu(),
            Unit::Character => before.len_chars(),
        };
        Position { line, column }
    }

    /// The line of `offset` as people count it, from 1.
    pub fn line_number(&self, offset: usize) -> usize {
        self.0.byte_to_line(offset) + 1
    }

    pub fn bytes(&self) -> usize {
        self.0.len_bytes()
    }

    /// A final line break starts no line.
    pub fn line_count(&self) -> usize {
        self.line_number(self.0.len_bytes().saturating_sub(1))
    }

    /// The bytes of the line with this number, without its line break.
    pub fn line_range(&self, number: usize) -> Range<usize> {
        let at = |column| self.offset(Position { line: number - 1, column }, Unit::Character);
        at(0)..at(usize::MAX)
    }

    pub fn slice(&self, bytes: Range<usize>) -> String {
        self.0.byte_slice(bytes).to_string()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: usize, column: usize) -> Position {
        Position { line, column }
    }

    #[test]
    fn only_lf_crlf_and_cr_end_lines() {
        let text = Text::new("a\u{2028}\u{2029}\u{85}\u{b}\u{c}b\nc\r\nd\re\n");
        assert_eq!(text.line_count(), 4);
        assert_eq!([2, 3, 4].map(|line| text.slice(text.line_range(line))), ["c", "d", "e"]);
    }

    #[test]
    fn columns_count_the_unit_asked_for() {
        let text = Text::new("\né😀x");
        for (unit, column) in [(Unit::Byte, 6), (Unit::Utf16, 3), (Unit::Character, 2)] {
            assert_eq!(text.position(7, unit), at(1, column));
            assert_eq!(text.offset(at(1, column), unit), 7);
        }
    }

    #[test]
    fn a_range_past_an_end_stops_there() {
        let mut text = Text::new("ab\r\ncd");
        text.replace(at(0, 1)..at(0, 99), "X", Unit::Utf16);
        text.replace(at(7, 0)..at(1, 1), "Y", Unit::Utf16);
        assert_eq!(text.to_string(), "aX\r\ncY");
    }
}
