//! From the data of `cyclens_ide` to that of the protocol.

use cyclens_ide as ide;
use cyclens_ide::{ArrowKind, CompletionKind, LensAction, NameKind, Severity, Span, Text};
use itertools::Itertools;
use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::capabilities::{Abilities, GO_TO_CLOSING_WRITE, SHOW_FORMULAS};
use super::pages;

pub(super) fn position(position: Position) -> ide::Position {
    ide::Position { line: position.line as usize, column: position.character as usize }
}

/// Translates places in one text.
#[derive(Clone, Copy)]
pub(super) struct Places<'a> {
    pub text: &'a Text,
    pub abilities: Abilities,
}

impl Places<'_> {
    pub(super) fn offset(self, at: Position) -> usize {
        self.text.offset(position(at), self.abilities.unit)
    }

    fn position(self, offset: usize) -> Position {
        let position = self.text.position(offset, self.abilities.unit);
        Position::new(position.line as u32, position.column as u32)
    }

    pub(super) fn range(self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub(super) fn location(self, uri: &Url, span: Span) -> Location {
        Location::new(uri.clone(), self.range(span))
    }

    /// Where `note` is, given that it is about the file at `uri`.
    pub(super) fn note(self, uri: &Url, note: &ide::Note) -> Location {
        match note.file.as_ref().and_then(|file| Some((Url::from_file_path(&file.path).ok()?, &file.text))) {
            Some((uri, text)) => Places { text, ..self }.location(&uri, note.span),
            None => self.location(uri, note.file.as_ref().map_or(note.span, |_| Span::default())),
        }
    }

    pub(super) fn diagnostic(self, uri: &Url, diagnostic: &ide::Diagnostic) -> Diagnostic {
        let related = |note: &ide::Note| DiagnosticRelatedInformation {
            location: self.note(uri, note),
            message: note.text.clone(),
        };
        Diagnostic {
            range: self.range(diagnostic.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.to_owned())),
            source: Some("cyclens".to_owned()),
            message: diagnostic.message.clone(),
            code_description: self
                .abilities
                .code_links
                .then(|| pages::of(diagnostic.code))
                .flatten()
                .map(|href| CodeDescription { href }),
            related_information: (self.abilities.related_places && !diagnostic.related.is_empty())
                .then(|| diagnostic.related.iter().map(related).collect()),
            ..Diagnostic::default()
        }
    }

    pub(super) fn fix(self, uri: &Url, diagnostic: &ide::Diagnostic, fix: ide::Fix) -> CodeActionOrCommand {
        let edit = |each: ide::Note| {
            let Location { uri, range } = self.note(uri, &each);
            (uri, TextEdit::new(range, each.text))
        };
        CodeActionOrCommand::CodeAction(CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![self.diagnostic(uri, diagnostic)]),
            edit: Some(WorkspaceEdit::new(fix.edits.into_iter().map(edit).into_group_map())),
            ..CodeAction::default()
        })
    }

    pub(super) fn hover(self, hover: &ide::Hover) -> Hover {
        let (kind, value) = if self.abilities.plain_hovers {
            (MarkupKind::PlainText, hover.plain_text())
        } else {
            (MarkupKind::Markdown, hover.markdown())
        };
        Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range: Some(self.range(hover.span)) }
    }

    pub(super) fn lens(self, uri: &Url, lens: ide::Lens) -> CodeLens {
        let (command, offset) = match lens.action {
            LensAction::ShowFormulas(offset) => (SHOW_FORMULAS, offset),
            LensAction::GoToClosingWrite(offset) => (GO_TO_CLOSING_WRITE, offset),
        };
        let command =
            Command::new(lens.title, command.to_owned(), Some(vec![json!(uri), json!(self.position(offset))]));
        // A lens should keep to one line.
        let line_end = self.text.line_range(self.text.line_number(lens.span.start)).end;
        CodeLens {
            range: self.range(Span::new(lens.span.start, lens.span.end.min(line_end))),
            command: Some(command),
            data: None,
        }
    }

    pub(super) fn hint(self, hint: ide::Hint) -> InlayHint {
        InlayHint {
            position: self.position(hint.offset),
            label: hint.label.into(),
            tooltip: Some(MarkupContent { kind: MarkupKind::Markdown, value: hint.tooltip }.into()),
            padding_left: Some(true),
            padding_right: None,
            kind: None,
            text_edits: None,
            data: None,
        }
    }

    pub(super) fn nested_symbol(self, outline: ide::Outline) -> DocumentSymbol {
        #[expect(deprecated, reason = "the struct cannot be built without the field")]
        DocumentSymbol {
            name: outline.name,
            detail: outline.detail,
            kind: symbol_kind(outline.kind),
            range: self.range(outline.span),
            selection_range: self.range(outline.name_span),
            children: Some(outline.members.into_iter().map(|member| self.nested_symbol(member)).collect()),
            tags: None,
            deprecated: None,
        }
    }

    pub(super) fn flat_symbols(self, uri: &Url, outline: &ide::Outline) -> Vec<SymbolInformation> {
        #[expect(deprecated, reason = "the struct cannot be built without the field")]
        let symbol = |each: &ide::Outline, container_name| SymbolInformation {
            name: each.name.clone(),
            kind: symbol_kind(each.kind),
            location: self.location(uri, each.span),
            container_name,
            tags: None,
            deprecated: None,
        };
        let members = outline.members.iter().map(|member| symbol(member, Some(outline.name.clone())));
        [symbol(outline, None)].into_iter().chain(members).collect()
    }

    pub(super) fn fold(self, fold: ide::Fold) -> Option<FoldingRange> {
        let Range { start, end } = self.range(fold.span);
        // A block's last line stays visible: it may go on with `else`.
        let end_line = end.line.checked_sub((!fold.is_comment).into()).filter(|&line| line > start.line)?;
        let kind = fold.is_comment.then_some(FoldingRangeKind::Comment);
        Some(FoldingRange { start_line: start.line, end_line, kind, ..FoldingRange::default() })
    }

    pub(super) fn tokens(self, tokens: Vec<ide::NameToken>) -> SemanticTokens {
        let mut last = Position::default();
        let encode = |token: ide::NameToken| {
            let Range { start, end } = self.range(token.span);
            let last = std::mem::replace(&mut last, start);
            SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - if start.line == last.line { last.character } else { 0 },
                length: end.character - start.character,
                token_type: token.kind as u32,
                token_modifiers_bitset: token.defines.into(),
            }
        };
        SemanticTokens { result_id: None, data: tokens.into_iter().map(encode).collect() }
    }
}

fn symbol_kind(kind: NameKind) -> SymbolKind {
    match kind {
        NameKind::Class => SymbolKind::CLASS,
        NameKind::Field => SymbolKind::FIELD,
        NameKind::Method => SymbolKind::METHOD,
        NameKind::Function => SymbolKind::FUNCTION,
        NameKind::Parameter | NameKind::Variable => SymbolKind::VARIABLE,
    }
}

pub(super) fn completion(completion: ide::Completion) -> CompletionItem {
    let kind = match completion.kind {
        CompletionKind::Variable => CompletionItemKind::VARIABLE,
        CompletionKind::Field => CompletionItemKind::FIELD,
        CompletionKind::Method => CompletionItemKind::METHOD,
        CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Class => CompletionItemKind::CLASS,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
    };
    CompletionItem { label: completion.label, kind: Some(kind), detail: completion.detail, ..CompletionItem::default() }
}

/// The answer to `cyclens/heap`.
pub(super) fn picture(picture: &ide::Picture) -> Value {
    let mut whole = graph(picture);
    picture.near().into_iter().for_each(|near| whole["near"] = graph(&near));
    whole
}

fn graph(picture: &ide::Picture) -> Value {
    let node = |(id, shape): (usize, &ide::Shape)| json!({"id": id, "names": shape.names, "type": shape.class, "cycles": shape.cycles, "summary": shape.summary});
    let edge = |arrow: &ide::Arrow| {
        let (kind, formula) = match &arrow.kind {
            ArrowKind::Reaches(formula) => ("reaches", Some(formula)),
            ArrowKind::Shares => ("shares", None),
        };
        json!({"from": arrow.from, "to": arrow.to, "kind": kind, "formula": formula})
    };
    json!({
           "title": picture.title,
           "nodes": picture.shapes.iter().enumerate().map(node).collect::<Value>(),
           "edges": picture.arrows.iter().map(edge).collect::<Value>(),
           "notes": picture.notes,
           "dot": picture.dot(),
    })
}
