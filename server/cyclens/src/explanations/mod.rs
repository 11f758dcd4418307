//! What each code of a diagnostic means, and each origin of a ring.

pub(crate) struct Explanation {
    pub code: &'static str,
    pub summary: &'static str,
    /// Markdown, with the summary.
    pub text: &'static str,
}

pub(crate) fn of_codes() -> impl Iterator<Item = Explanation> {
    sections(include_str!("codes.md"))
}

pub(crate) fn of_origins() -> impl Iterator<Item = Explanation> {
    sections(include_str!("origins.md"))
}

/// A page has a heading for each, its one-line summary, and then the rest.
fn sections(page: &'static str) -> impl Iterator<Item = Explanation> {
    page.split("\n# ").filter_map(|section| {
        let (code, text) = section.trim_start_matches("# ").split_once('\n')?;
        Some(Explanation { code: code.trim(), summary: text.trim().lines().next()?, text: text.trim() })
    })
}
