//! Gives a loop the step that it lacks, or a way out of a ring.

use cyclens_ir::Span;
use itertools::Itertools;

use super::draft::Draft;
use crate::syntax::Node;

fn is_loop(node: &Node) -> bool {
    matches!(node.kind(), "while_statement" | "do_statement" | "for_statement" | "enhanced_for_statement")
}

fn assigns(node: Node, cursor: &str) -> bool {
    node.kind() == "assignment_expression" && node.get("left").is_some_and(|left| left.text() == cursor)
}

/// Those without a label that start the next turn of `each`.
fn continues<'a>(each: Node<'a>, within: Node<'a>) -> impl Iterator<Item = Node<'a>> {
    let all = within.descendants().filter(|node| node.kind() == "continue_statement" && node.first().is_none());
    all.filter(move |node| node.ancestors().find(is_loop) == Some(each))
}

/// `n = head.next` becomes `n = n.next`.
pub(super) fn step_from_cursor(draft: &mut Draft, cursor: &str, reload: usize) -> Option<()> {
    let value = draft.around(reload).into_iter().find(|&node| assigns(node, cursor))?.get("right")?;
    let start = value.span().start;
    match (value.kind(), value.get("object")) {
        ("field_access" | "method_invocation", Some(base)) if base.text() != cursor => {
            draft.replace(base.span(), cursor.to_owned())
        }
        ("identifier" | "method_invocation", None) => draft.replace(Span::new(start, start), format!("{cursor}.")),
        _ => return None,
    }
    Some(())
}

pub(super) fn step_before_continue(draft: &mut Draft, cursor: &str, branch: usize) -> Option<()> {
    let test = draft.around(branch).into_iter().find(|node| node.kind() == "if_statement")?;
    let each = test.ancestors().find(is_loop)?;
    let body = each.get("body")?;
    let step = body.children().last().filter(|last| last.first().is_some_and(|inner| assigns(inner, cursor)))?;
    // The step may use a variable that is declared after the `continue`.
    let declared =
        body.descendants().filter(|node| node.kind() == "variable_declarator" && node.span().start > test.span().start);
    (!declared.map(Node::name).any(|name| step.words().any(|word| word == name))).then_some(())?;
    let has_moved = |jump: &Node| {
        let blocks = jump.ancestors().take_while(|&node| node != each).filter(|node| node.kind() == "block");
        let mut earlier = blocks.flat_map(Node::children).filter(|node| node.span().end <= jump.span().start);
        earlier.any(|statement| statement.first().is_some_and(|inner| assigns(inner, cursor)))
    };
    let jumps = continues(each, test).filter(|jump| !has_moved(jump)).collect_vec();
    jumps.iter().for_each(|&jump| draft.run_before(jump, step.text()));
    jumps.first().map(|_| ())
}

/// Whether each turn sets `cursor`, so that to meet it again means a ring.
fn always_moves(each: Node, body: Node, cursor: &str) -> bool {
    let mut in_head = each.all("update").chain(each.get("condition")).flat_map(Node::descendants);
    let statements = if body.kind() == "block" { body.children().collect_vec() } else { vec![body] };
    in_head.any(|node| assigns(node, cursor))
        || (statements.iter().filter_map(|statement| statement.first()).any(|inner| assigns(inner, cursor))
            && body.descendants().all(|node| node.kind() != "continue_statement"))
}

pub(super) fn remember_visited(draft: &mut Draft, cursor: &str, start: usize, by_identity: bool) -> Option<()> {
    let each = draft.around(start).into_iter().find(is_loop)?;
    let (body, test) = (each.get("body")?, each.get("condition")?);
    let statement = each.ancestors().take_while(|node| node.kind() == "labeled_statement").last().unwrap_or(each);
    // After `while (true)` a `break` would lead to code that is not there.
    let has_exit = test.words().next().is_some();
    (has_exit && always_moves(each, body, cursor) && statement.parent()?.kind() == "block").then_some(())?;

    let member = each.ancestors().take_while(|node| node.class_body().is_none()).last()?;
    let mut names = ["visited".to_owned()].into_iter().chain((2..).map(|nth| format!("visited{nth}")));
    let name = names.find(|name| member.words().all(|word| word != name))?;
    let made = match by_identity {
        true => format!(
            "{}.newSetFromMap(new {}<>())",
            draft.name_of("java.util.Collections"),
            draft.name_of("java.util.IdentityHashMap")
        ),
        false => format!("new {}<>()", draft.name_of("java.util.HashSet")),
    };
    let declaration = format!("{}<Object> {name} = {made};", draft.name_of("java.util.Set"));
    draft.put_before(statement, &declaration);
    let guard = format!("if (!{name}.add({cursor})) break;");
    match (body.kind(), body.first()) {
        ("block", Some(first)) => draft.put_before(first, &guard),
        ("block", None) => draft.replace(body.span(), format!("{{ {guard} }}")),
        _ => draft.run_before(body, &guard),
    }
    Some(())
}
