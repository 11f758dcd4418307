//! Whether a walk that calls out only to compare its keys leaves its links alone.

use cyclens_facts::Facts;
use cyclens_ir::{Class, FieldId, Instr, Method, MethodId};

use crate::candidate::Candidate;

const COMPARISONS: [&str; 4] = ["compare", "compareTo", "equals", "hashCode"];

fn is_of_platform(class: &Class) -> bool {
    class.is_platform || ["sun.", "com.sun.", "jdk."].iter().any(|start| class.package.starts_with(start))
}

/// Those of the platform are taken to change nothing, as in its model, and a user's fall under the assumption on callbacks.
/// That leaves the program's own, and the closures that it may have built a comparator from.
pub(super) fn are_harmless(facts: &Facts, links: &[FieldId]) -> bool {
    let (code, program, all) = (&facts.code, &facts.code.program, facts.surroundings());
    let may_compare = |method: &Method| {
        // It takes a user's comparator to call a collection, an iterator, or a class that implements nothing.
        let is_function = |class| {
            let is_outer = |each| each == all.foreign || (each != all.root && program.classes[&each].is_platform);
            let is_plain = program.classes[&class].name != "lambda" && !program.ancestors(class).any(is_outer);
            !is_plain && !program.has_rows(class) && !program.has_ancestor(class, "Iterator")
        };
        let is_callback = method.has_unseen_callers && method.owner.is_none_or(is_function);
        !method.owner.is_some_and(|owner| is_of_platform(&program.classes[&owner]))
            && (is_callback || COMPARISONS.contains(&&*method.name))
    };

    let starts = program.methods.iter().filter(|each| may_compare(each.1)).map(|each| *each.0).collect();
    let reached = code.calls.explore(starts, |_, _| true);
    links
        .iter()
        .flat_map(|&link| facts.effects.writers(link))
        .all(|writer| writer.on_new || !reached.contains(&writer.method))
}

/// Whether each call in a turn is a comparison, or cannot lead to a store into `links`.
pub(super) fn only_compares(facts: &Facts, walk: &Candidate, links: &[FieldId]) -> bool {
    let code = &facts.code;
    let may_write =
        |callee: Option<MethodId>| links.iter().any(|&link| code.calls.is_in(&facts.effects.writing(link), callee));
    walk.turning(code).into_iter().all(|place| match &code.body(place.method).instrs[place.pc] {
        Instr::Foreign { callee, .. } => COMPARISONS.contains(&&*callee.name) || !may_write(None),
        Instr::Call(call) => {
            let targets = code.dispatch.of_call(place.method, call);
            let callees = targets.methods.iter().filter(|callee| walk.calls.is_empty() || !walk.group.contains(callee));
            COMPARISONS.contains(&&*code.program.methods[&call.callee].name)
                || !callees.copied().map(Some).chain(targets.unseen.then_some(None)).any(may_write)
        }
        _ => true,
    })
}
