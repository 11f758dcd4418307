//! The values of literals.

use cyclens_ir::{Number, Primitive};

pub(crate) fn integer(text: &str) -> (i64, Number) {
    let text = text.to_ascii_lowercase().replace('_', "");
    let (digits, number) = text.strip_suffix('l').map_or((&*text, Number::Int), |digits| (digits, Number::Long));
    let radix = [("0x", 16), ("0b", 2), ("0", 8)]
        .into_iter()
        .find_map(|(start, radix)| Some((digits.strip_prefix(start)?, radix)));
    let (digits, radix) = radix.unwrap_or((digits, 10));
    let bits = u64::from_str_radix(digits, radix).unwrap_or(0) as i64;
    (if number == Number::Int { (bits as i32).into() } else { bits }, number)
}

pub(crate) fn real(text: &str) -> (Primitive, Number) {
    let text = text.to_ascii_lowercase().replace('_', "");
    let number = if text.ends_with('f') { Number::Float } else { Number::Double };
    let digits = text.trim_end_matches(['f', 'd']);
    let value = if number == Number::Float { digits.parse::<f32>().map(f64::from) } else { digits.parse() };
    (value.map_or_else(|_| Primitive::Named(text.into()), |value| Primitive::Real(value.to_bits())), number)
}

pub(crate) fn character(text: &str) -> i64 {
    units(text.get(1..text.len() - 1).unwrap_or_default()).first().copied().unwrap_or(0).into()
}

pub(crate) fn string(text: &str) -> String {
    let Some(block) = text.strip_prefix("\"\"\"").and_then(|rest| rest.strip_suffix("\"\"\"")) else {
        return String::from_utf16_lossy(&units(text.get(1..text.len() - 1).unwrap_or_default()));
    };
    let lines: Vec<&str> = block.split('\n').skip(1).collect();
    let counted = lines.iter().enumerate().filter(|(at, line)| !line.trim().is_empty() || at + 1 == lines.len());
    let indent = counted.map(|(_, line)| line.len() - line.trim_start().len()).min().unwrap_or(0);
    let lines: Vec<&str> = lines.iter().map(|line| line.get(indent..).unwrap_or_default().trim_end()).collect();
    String::from_utf16_lossy(&units(&lines.join("\n")))
}

/// The UTF-16 units of text with escapes.
fn units(text: &str) -> Vec<u16> {
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (digits, radix, most) = match escaped.trim_start_matches('u') {
            digits if digits.len() < escaped.len() => (digits, 16, 4),
            digits => (digits, 8, if digits.starts_with(['0', '1', '2', '3']) { 3 } else { 2 }),
        };
        let length = digits.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        if let Ok(unit) = u16::from_str_radix(&digits[..length], radix) {
            units.push(unit);
            rest = &digits[length..];
            continue;
        }
        let mut chars = escaped.chars();
        let meant = chars
            .next()
            .filter(|&letter| letter != '\n')
            .map(|letter| "ntrbfs".find(letter).map_or(letter as u16, |at| b"\n\t\r\x08\x0c "[at].into()));
        units.extend(meant);
        rest = chars.as_str();
    }
    units.extend(rest.encode_utf16());
    units
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_in_each_radix() {
        let values = ["0", "1_000", "0xFFFFFFFF", "0xFFFFFFFFL", "017", "0b101"].map(|text| integer(text).0);
        assert_eq!(values, [0, 1000, -1, 0xFFFF_FFFF, 15, 5]);
    }

    #[test]
    fn escapes_and_text_blocks() {
        assert_eq!(string(r#""a\n\"\u0041\101\\""#), "a\n\"AA\\");
        assert_eq!(string("\"\"\"\n    a\n      b\\\n    c\n    \"\"\""), "a\n  bc\n");
        assert_eq!(character(r"'\''"), 39);
    }
}
