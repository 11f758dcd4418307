//! `// cyclens: ignore CODE reason`, and the annotations that do the same.

use cyclens_ir::{Span, Suppression};

use crate::checked::Parsed;
use crate::diagnostics::Diagnostic;
use crate::fixes::Fix;
use crate::note::Note;
use crate::report::VerdictKind;
use crate::severity::Severity;
use crate::words::code;

pub(crate) const MARKER: &str = "cyclens: ignore";

/// Where the comment in `line` starts, if it has one outside any quotes.
fn comment_start(line: &str) -> Option<usize> {
    let (mut quote, mut chars) = (None, line.char_indices());
    while let Some((at, char)) = chars.next() {
        match (quote, char) {
            (None, '/') if line[at..].starts_with("//") => return Some(at),
            (None, '"' | '\'') => quote = Some(char),
            (Some(_), '\\') => _ = chars.next(),
            (Some(open), _) if open == char => quote = None,
            _ => {}
        }
    }
    None
}

impl Parsed {
    /// A comment after code is about its own line, and one by itself is about the next line of code.
    fn comment_at(&self, offset: usize) -> Option<Suppression> {
        let (number, line) = (self.text.line_number(offset), |number| self.text.line_range(number));
        let text = &self.string[line(number)];
        let (code, comment) = text.split_at(comment_start(text)?);
        let words = comment.split("//").find_map(|part| part.trim_start().strip_prefix(MARKER))?;
        let is_code = |&number: &usize| !matches!(self.string[line(number)].trim(), text if text.is_empty() || text.starts_with("//"));
        let covered = line((number..=self.text.line_count()).find(is_code).unwrap_or(number));
        let span = Span::new(line(number).start + code.len(), line(number).end);
        Some(Suppression {
            span,
            covers: Span::new(covered.start, covered.end),
            code: Some(words.split_whitespace().next().unwrap_or_default().to_owned()),
        })
    }

    /// Takes out the suppressed findings. If they are `complete`, adds one for each suppression that does nothing.
    pub(crate) fn suppress(&self, findings: &mut Vec<Diagnostic>, complete: bool) {
        let comments = self.string.match_indices(MARKER).filter_map(|(offset, _)| self.comment_at(offset));
        let all: Vec<Suppression> = comments.chain(self.source.suppressions.iter().cloned()).collect();
        let covers = |each: &Suppression, finding: &Diagnostic| {
            each.covers.touches(finding.span.start) && each.code.as_ref().is_none_or(|code| code == finding.code)
        };
        let unused = all.iter().filter(|each| complete && !findings.iter().any(|finding| covers(each, finding)));
        let unused: Vec<Diagnostic> = unused.map(report).collect();
        findings.retain(|finding| !all.iter().any(|each| covers(each, finding)));
        findings.extend(unused);
    }

    /// The comment that suppresses `diagnostic`, if one can.
    pub(crate) fn suppression_for(&self, diagnostic: &Diagnostic) -> Option<Fix> {
        let line = self.text.line_range(self.text.line_number(diagnostic.span.start));
        let (text, ending) = (&self.string[line.clone()], if self.string.contains("\r\n") { "\r\n" } else { "\n" });
        let indent = &text[..text.len() - text.trim_start().len()];
        let comment = format!("{indent}// {MARKER} {} TODO: say why{ending}", diagnostic.code);
        let edits = vec![Note::new(Span::new(line.start, line.start), comment)];
        diagnostic.fingerprint.as_ref().map(|_| Fix { title: format!("Ignore this {}", diagnostic.code), edits })
    }
}

fn report(unused: &Suppression) -> Diagnostic {
    let message = match unused.code.as_deref() {
        Some("") => format!("this suppresses nothing: write `// {MARKER} CODE reason`"),
        Some(name) if VerdictKind::ALL.iter().all(|kind| kind.name() != name) => {
            format!("this suppresses nothing: {} is no verdict", code(name))
        }
        Some(name) => format!("this suppresses nothing: there is no {} here", code(name)),
        None => "this suppresses nothing: there is no finding here".to_owned(),
    };
    Diagnostic { severity: Severity::Information, ..Diagnostic::error("unused-suppression", unused.span, message) }
}
