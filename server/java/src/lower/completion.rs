//! Whether a statement can complete normally, which decides how far the variable of a pattern is in scope.

use super::nested;
use crate::syntax::Node;

fn is_loop(node: Node) -> bool {
    matches!(node.kind(), "while_statement" | "do_statement" | "for_statement" | "enhanced_for_statement")
}

/// Whether a `break` inside `statement` ends it.
pub(super) fn is_broken_out_of(statement: Node) -> bool {
    statement.descendants().filter(|node| node.kind() == "break_statement").any(|jump| {
        let is_target = |node: &Node| match jump.first() {
            Some(label) => node.kind() == "labeled_statement" && node.first().map(Node::text) == Some(label.text()),
            None => is_loop(*node) || node.kind() == "switch_expression",
        };
        jump.ancestors().find(is_target) == Some(statement)
    })
}

/// Whether it never completes normally.
pub(super) fn leaves(statement: Option<Node>) -> bool {
    let Some(statement) = statement else { return false };
    let last = |node: Node| leaves(node.children().last());
    let is_endless =
        || statement.get("condition").is_none_or(|test| test.text().trim_matches(['(', ')', ' ']) == "true");
    nested(|| match statement.kind() {
        "return_statement" | "throw_statement" | "break_statement" | "continue_statement" | "yield_statement" => true,
        "block" | "synchronized_statement" | "expression_statement" => last(statement),
        "if_statement" => leaves(statement.get("consequence")) && leaves(statement.get("alternative")),
        "try_statement" | "try_with_resources_statement" => {
            statement.of_kind("finally_clause").any(last)
                || (leaves(statement.get("body")) && statement.of_kind("catch_clause").all(last))
        }
        "labeled_statement" => last(statement) && !is_broken_out_of(statement),
        "while_statement" | "for_statement" => is_endless() && !is_broken_out_of(statement),
        "do_statement" => {
            let goes_on = || statement.descendants().any(|node| node.kind() == "continue_statement");
            (is_endless() || (leaves(statement.get("body")) && !goes_on())) && !is_broken_out_of(statement)
        }
        "switch_expression" => {
            let cases = statement.inside("body");
            let mut labels = cases.clone().flat_map(|case| case.of_kind("switch_label"));
            labels.any(|label| label.text().ends_with("default"))
                && cases.clone().filter(|case| case.kind() == "switch_rule").chain(cases.last()).all(last)
                && !is_broken_out_of(statement)
        }
        _ => false,
    })
}
