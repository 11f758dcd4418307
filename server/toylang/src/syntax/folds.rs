//! The regions that an editor can fold. They come from the tokens, so they hold still while code is half typed.

use cyclens_ir::Span;

use super::tokens::lexemes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// A block with its braces, or a run of comments.
    pub span: Span,
    pub is_comment: bool,
}

pub fn folds(text: &str) -> Vec<Fold> {
    let (mut folds, mut open) = (Vec::<Fold>::new(), Vec::new());
    let mut after_comment = false;
    for token in lexemes(text) {
        let is_comment = token.is_comment() && token.starts_line;
        match (token.text, folds.last_mut()) {
            (_, Some(run)) if is_comment && after_comment => run.span.end = token.span.end,
            _ if is_comment => folds.push(Fold { span: token.span, is_comment }),
            ("{", _) => open.push(token.span),
            ("}", _) => folds.extend(open.pop().map(|brace| Fold { span: brace.to(token.span), is_comment })),
            _ => {}
        }
        after_comment = is_comment;
    }
    folds.sort_by_key(|fold| fold.span);
    folds
}
