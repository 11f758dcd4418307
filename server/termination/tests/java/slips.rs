//! Changes a correct writer at random: a statement is dropped, moved, or given another field or variable.

use fastrand::Rng;

fn rename(statement: &mut String, words: &[&str], rng: &mut Rng) {
    let (old, new) = (rng.choice(words).unwrap(), rng.choice(words).unwrap());
    let mut parts: Vec<&str> = statement.split_inclusive(|sign: char| !sign.is_alphanumeric()).collect();
    let hits: Vec<usize> = (0..parts.len())
        .filter(|&nth| parts[nth].trim_end_matches(|sign: char| !sign.is_alphanumeric()) == *old)
        .collect();
    let Some(hit) = rng.choice(hits) else { return };
    let changed = parts[hit].replacen(old, new, 1);
    parts[hit] = &changed;
    *statement = parts.concat();
}

/// Bars stand between the statements of `writer`. A word may become another of its group, and one of the `extras` may
/// be put in.
pub(crate) fn slipped(writer: &str, groups: &[&[&str]], extras: &[&str], rng: &mut Rng) -> String {
    let mut statements: Vec<String> = writer.split(" | ").map(str::to_owned).collect();
    let is_whole = |text: &String| {
        text.matches('{').count() == text.matches('}').count()
            && !text.contains("Node a =")
            && !text.starts_with("return")
    };
    let movable: Vec<usize> = (0..statements.len()).filter(|&at| is_whole(&statements[at])).collect();
    for _ in 0..rng.usize(1..3) {
        let [at, other] = [(); 2].map(|()| rng.choice(movable.iter().copied()).unwrap());
        match rng.usize(..4 + groups.len()) {
            0 => statements[at].clear(),
            1 => statements[at].push_str(rng.choice(extras).unwrap()),
            2 | 3 => statements.swap(at, other),
            nth => rename(&mut statements[at], groups[nth - 4], rng),
        }
    }
    statements.concat()
}
