//! Leaves one side of a relation out of a generated method, or out of JSON.

use cyclens_ir::Span;

use super::draft::Draft;
use crate::syntax::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    NotInToString,
    NotInEquals,
    JsonIgnore,
    JsonBackReference,
    JsonManagedReference,
    Transient,
}

impl Mark {
    /// The class to import, and the member of it that is the annotation.
    fn annotation(self) -> Option<(&'static str, &'static str)> {
        Some(match self {
            Self::NotInToString => ("lombok.ToString", ".Exclude"),
            Self::NotInEquals => ("lombok.EqualsAndHashCode", ".Exclude"),
            Self::JsonIgnore => ("com.fasterxml.jackson.annotation.JsonIgnore", ""),
            Self::JsonBackReference => ("com.fasterxml.jackson.annotation.JsonBackReference", ""),
            Self::JsonManagedReference => ("com.fasterxml.jackson.annotation.JsonManagedReference", ""),
            Self::Transient => return None,
        })
    }

    /// As it is written.
    pub fn text(self) -> String {
        let written = |(class, member): (&str, &str)| format!("@{}{member}", class.rsplit('.').next().unwrap_or(class));
        self.annotation().map_or_else(|| "transient".to_owned(), written)
    }
}

/// Whether Lombok writes the `methods` of `class` under `annotation`, and would take an `Exclude` on `field`.
fn is_generated(class: Node, field: Node, annotation: &str, methods: &[&str]) -> bool {
    let mut members = class.class_body().into_iter().flat_map(|body| body.of_kind("method_declaration"));
    let own = class.modifiers().filter(|each| each.words().any(|word| word == annotation));
    class.annotations().any(|name| [annotation, "Data", "Value"].contains(&name))
        && !members.any(|method| methods.contains(&method.name()))
        // Those that list their fields do not mix with marks on the fields.
        && !own.flat_map(Node::words).any(|word| ["of", "exclude", "onlyExplicitlyIncluded"].contains(&word))
        && !field.modifiers().flat_map(Node::words).any(|word| word == annotation)
}

pub(super) fn mark(draft: &mut Draft, name: usize, mark: Mark) -> Option<()> {
    let around = draft.around(name);
    let field = *around
        .iter()
        .find(|node| node.kind() == "field_declaration")
        .filter(|it| it.all("declarator").count() == 1)?;
    let class = field.ancestors().find(|node| node.class_body().is_some())?;
    let applies = match mark {
        Mark::NotInToString => is_generated(class, field, "ToString", &["toString"]),
        Mark::NotInEquals => is_generated(class, field, "EqualsAndHashCode", &["equals", "hashCode"]),
        // Any other mapper would drop the field too.
        Mark::Transient => {
            field.annotations().chain(class.annotations()).all(|name| ["Data", "Getter", "Setter"].contains(&name))
        }
        Mark::JsonIgnore | Mark::JsonBackReference | Mark::JsonManagedReference => {
            !field.annotations().any(|name| name.starts_with("Json"))
        }
    };
    applies.then_some(())?;
    if let Some((class, member)) = mark.annotation() {
        let class = draft.name_of(class);
        draft.put_before(field, &format!("@{class}{member}"));
    } else {
        let start = field.get("type")?.span().start;
        draft.replace(Span::new(start, start), "transient ".to_owned());
    }
    Some(())
}
