//! What a front end refuses, since the work on it would grow without need. All are far above real code.

use crate::{Problem, ProblemKind, Span};

/// The bytes of one file.
pub const MAX_BYTES: usize = 10 << 20;

/// The words and signs of one file. A parser needs some hundred bytes for each.
const MAX_TOKENS: usize = 2_000_000;

/// Loops, and in Java also `try` statements, inside each other.
pub const MAX_LOOPS: usize = 64;

/// The superclasses and interfaces of one class.
pub const MAX_ANCESTORS: usize = 200;

impl Problem {
    /// The code from `offset` on goes past a limit.
    pub fn past_limit(offset: usize, message: String) -> Self {
        Self { span: Span::new(offset, offset), kind: ProblemKind::Limit, message }
    }

    pub fn of_size(text: &str) -> Option<Self> {
        let starts_token = |pair: &&[u8]| {
            pair[1].is_ascii_punctuation() || (pair[1].is_ascii_alphanumeric() && !pair[0].is_ascii_alphanumeric())
        };
        let excess = if text.len() > MAX_BYTES {
            format!("is larger than {} MiB", MAX_BYTES >> 20)
        } else if text.len() > MAX_TOKENS && text.as_bytes().windows(2).filter(starts_token).count() > MAX_TOKENS {
            format!("has more than {MAX_TOKENS} words and signs")
        } else {
            return None;
        };
        Some(Self::past_limit(0, format!("this file {excess}")))
    }

    pub fn of_ancestors(name: Span) -> Self {
        Self { span: name, ..Self::past_limit(0, format!("this class has more than {MAX_ANCESTORS} supertypes")) }
    }
}
