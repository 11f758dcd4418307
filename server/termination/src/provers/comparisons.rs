//! Whether a walk that calls out only to compare its keys leaves its links alone.

use cyclens_facts::Facts;
use cyclens_ir::{Class, FieldId, Instr, Method, MethodId};

use crate::candidate::Candidate;

const COMPARISONS: [&str; 2] = ["compare", "compareTo"];

fn is_of_platform(class: &Class) -> bool {
    class.is_platform || ["sun.", "com.sun.", "jdk."].iter().any(|start| class.package.starts_with(start))
}

/// Whether no comparison that the program itself writes or builds may add one of `links`. A user's falls under the
/// assumption on callbacks. In the platform's own trees, its own code is taken to behave as its model does.
pub(super) fn are_harmless(facts: &Facts, links: &[FieldId]) -> bool {
    let (code, program) = (&facts.code, &facts.code.program);
    let node = &program.classes[&program.fields[&links[0]].owner];
    let owner = |method: &Method| method.owner.map(|owner| &program.classes[&owner]);
    let having = |wanted: &dyn Fn(&Method) -> bool| {
        let own =
            program.methods.iter().filter(|each| !(node.is_platform && owner(each.1).is_some_and(is_of_platform)));
        code.calls.explore(own.filter(|each| wanted(each.1)).map(|each| *each.0).collect(), |_, _| true)
    };
    let comparing = having(&|method| COMPARISONS.contains(&&*method.name));
    // A library's comparator may call any function that it was handed. It takes a user's to call the tree's own methods.
    let is_trees = |method: &Method| {
        let is_view = |class| program.has_rows(class) || program.has_ancestor(class, "Iterator");
        method.owner.is_some_and(|class| {
            Some(class) == node.nest || (program.classes[&class].nest == node.nest && is_view(class))
        })
    };
    let called_back = having(&|method| method.has_unseen_callers && (!is_trees(method) || method.name == "toString"));
    let calls_out = |method: &MethodId| {
        let is_other =
            |instr: &Instr| matches!(instr, Instr::Foreign { callee, .. } if !COMPARISONS.contains(&&*callee.name));
        !owner(&program.methods[method]).is_some_and(|class| class.is_platform)
            && code.body(*method).instrs.iter().any(is_other)
    };
    let mut writers = links.iter().flat_map(|&link| facts.effects.writers(link)).filter(|writer| !writer.on_new);
    !comparing.iter().any(calls_out)
        && !writers.any(|writer| comparing.contains(&writer.method) || called_back.contains(&writer.method))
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
