//! The edits that cure a finding, in the style of the file that they go into.

mod draft;
mod fields;
mod loops;

use cyclens_ir::Span;

use self::draft::Draft;
pub use self::fields::Mark;
use crate::setting::Setting;
use crate::syntax::Syntax;

/// Each offset is in the text as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Repair {
    /// Marks the field whose name starts here.
    Mark(usize, Mark),
    /// Has the assignment of `cursor` at `reload` start from the cursor itself.
    StepFromCursor { cursor: String, reload: usize },
    /// Puts the loop's step before each `continue` that the test at `branch` leads to.
    StepBeforeContinue { cursor: String, branch: usize },
    /// Leaves the loop at `start` once `cursor` comes again: as the same object, or else as an equal value.
    RememberVisited { cursor: String, start: usize, by_identity: bool },
}

/// What to put in place of each span of `text`. `None` unless all the `repairs` apply.
pub fn edits(text: &str, repairs: &[Repair]) -> Option<Vec<(Span, String)>> {
    let mut syntax = Syntax::new("".into(), text.to_owned(), Setting::default());
    syntax.read();
    let mut draft = Draft::new(Some(syntax.root()).filter(|root| !root.is_broken())?, text);
    for repair in repairs {
        match repair {
            Repair::Mark(name, mark) => fields::mark(&mut draft, *name, *mark),
            Repair::StepFromCursor { cursor, reload } => loops::step_from_cursor(&mut draft, cursor, *reload),
            Repair::StepBeforeContinue { cursor, branch } => loops::step_before_continue(&mut draft, cursor, *branch),
            Repair::RememberVisited { cursor, start, by_identity } => {
                loops::remember_visited(&mut draft, cursor, *start, *by_identity)
            }
        }?;
    }
    Some(draft.finish())
}
