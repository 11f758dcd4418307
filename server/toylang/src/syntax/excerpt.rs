//! The declarations that have most to do with one place in a large file.

use std::collections::VecDeque;

use cyclens_ir::{Problem, Span};
use rustc_hash::FxHashMap;

use super::outline::{Piece, pieces};
use super::tokens::tokens;

/// The declarations around `edited`, those that they name or are named by, and so on while they fit into `room`
/// bytes. They are in order, and one of them holds all of `edited`. `None` if even that is too long.
pub fn excerpt(text: &str, edited: Span, room: usize) -> Option<Vec<Span>> {
    let tokens = Problem::of_size(text).is_none().then(|| tokens(text))?;
    let mut parts: Vec<Span> = pieces(&tokens).iter().map(Piece::span).collect();
    let inside = |part: Span| {
        let [first, end] =
            [part.start, part.end].map(|offset| tokens.partition_point(|token| token.span.start < offset));
        &tokens[first..end]
    };
    // A class and a function are both named by their second word.
    let declared: FxHashMap<&str, usize> = parts
        .iter()
        .enumerate()
        .filter_map(|(at, &part)| Some((inside(part).get(1).filter(|name| name.is_name())?.text, at)))
        .collect();
    let (mut named, mut naming) = (vec![Vec::new(); parts.len()], vec![Vec::new(); parts.len()]);
    for (at, &part) in parts.iter().enumerate() {
        for &other in inside(part).iter().filter_map(|token| declared.get(token.text)) {
            named[at].push(other);
            naming[other].push(at);
        }
    }

    let touched =
        parts.partition_point(|part| part.end < edited.start)..parts.partition_point(|part| part.start <= edited.end);
    // It takes the gaps too, so that it does not start inside a comment.
    let start = parts[..touched.start].last().map_or(0, |before| before.end);
    let around = Span::new(start, parts.get(touched.end).map_or(text.len(), |after| after.start));
    let (mut room, mut chosen) = (room.checked_sub(around.range().len())?, vec![around]);
    parts[touched.clone()].fill(Span::default());
    let mut pending = VecDeque::from_iter(touched);
    while let Some(at) = pending.pop_front() {
        for &other in named[at].iter().chain(&naming[at]) {
            if (1..=room).contains(&parts[other].range().len()) {
                room -= parts[other].range().len();
                chosen.push(std::mem::take(&mut parts[other]));
                pending.push_back(other);
            }
        }
    }
    chosen.sort();
    Some(chosen)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str =
        "class A {}\nclass B {}\nA make() { return new A; }\nvoid other(B b) {}\nvoid user() { make(); }\n";

    fn around(word: &str, room: usize) -> Option<Vec<&'static str>> {
        let at = TEXT.find(word).unwrap();
        Some(excerpt(TEXT, Span::new(at, at), room)?.iter().map(|part| TEXT[part.range()].trim()).collect())
    }

    #[test]
    fn it_follows_names_both_ways_while_there_is_room() {
        assert_eq!(
            around("return", 99).unwrap(),
            ["class A {}", "A make() { return new A; }", "void user() { make(); }"]
        );
        assert_eq!(around("return", 40).unwrap(), ["class A {}", "A make() { return new A; }"]);
        assert_eq!(around("return", 10), None);
    }
}
