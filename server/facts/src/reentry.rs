//! Whether a call may lead back into the writers of a structure.
//!
//! In a large program the call graph says so of any call that compares two keys. Such a call is cleared if none of the
//! program's own comparisons can get there. A user's falls under the assumption on callbacks.

use std::sync::OnceLock;

use cyclens_ir::{Behaviour, Class, ClassId, Instr, Method, MethodId, Place, Unseen, Var};
use rustc_hash::FxHashSet;

use crate::budgets::READING_METHODS;
use crate::calls::Reach;
use crate::facts::Facts;

/// The methods of one kind may call each other.
const COMPARISONS: [[&str; 2]; 2] = [["compare", "compareTo"], ["equals", "hashCode"]];
const EQUALITY: usize = 1;

pub struct Reentry<'f> {
    facts: &'f Facts,
    node: &'f Class,
    writers: FxHashSet<MethodId>,
    reach: OnceLock<Reach>,
    callers: OnceLock<Reach>,
    /// For each kind of comparison.
    are_harmless: [OnceLock<bool>; 2],
}

fn is_of_platform(class: &Class) -> bool {
    class.is_platform || ["sun.", "com.sun.", "jdk."].iter().any(|start| class.package.starts_with(start))
}

impl<'f> Reentry<'f> {
    pub fn new(facts: &'f Facts, node: ClassId, writers: impl IntoIterator<Item = MethodId>) -> Self {
        let (writers, node) = (FxHashSet::from_iter(writers), &facts.code.program.classes[&node]);
        let (reach, callers, are_harmless) = Default::default();
        Self { facts, node, writers, reach, callers, are_harmless }
    }

    pub fn is_writer(&self, method: MethodId) -> bool {
        self.writers.contains(&method)
    }

    /// Whether `method` may get to a writer through calls that are followed.
    pub fn calls_writer(&self, method: MethodId) -> bool {
        let callers = || self.facts.code.calls.leading_to(self.writers.iter().copied());
        self.facts.code.calls.is_in(self.callers.get_or_init(callers), Some(method))
    }

    /// Whether it may in any way.
    pub fn may_reach(&self, method: MethodId) -> bool {
        self.facts.code.calls.is_in(self.reach(), Some(method))
    }

    fn reach(&self) -> &Reach {
        self.reach.get_or_init(|| self.facts.code.calls.reaching(self.writers.iter().copied()))
    }

    /// Whether the instruction at `place` may run a writer, other than through a callee that is `spared`.
    pub fn may_write(&self, place: Place, spared: impl Fn(MethodId) -> bool) -> bool {
        let (mut callees, mut next) = (Vec::new(), 0);
        if self.leaves(place, &mut callees) {
            return true;
        }
        callees.retain(|&callee| !spared(callee));
        while let Some(&method) = callees.get(next) {
            let mut places = (0..self.facts.code.body(method).instrs.len()).map(|pc| Place { method, pc });
            if self.writers.contains(&method)
                || callees.len() > READING_METHODS
                || places.any(|place| self.leaves(place, &mut callees))
            {
                return true;
            }
            next += 1;
        }
        false
    }

    /// Whether it may get to a writer by a way that is not followed. The suspects among its `callees` are added.
    fn leaves(&self, Place { method, pc }: Place, callees: &mut Vec<MethodId>) -> bool {
        let (code, program) = (&self.facts.code, &self.facts.code.program);
        let (instr, by_unseen) = (&code.body(method).instrs[pc], code.calls.is_in(self.reach(), None));
        let used = program.class_used_by(instr).filter(|&class| Some(class) != program.methods[&method].owner);
        let loaded = used.into_iter().flat_map(|class| program.ancestors(class)).map(|class| &program.classes[&class]);
        let mut suspects: Vec<_> =
            loaded.filter(|class| !is_of_platform(class)).flat_map(|class| class.initialiser).collect();
        let leaves = match instr {
            Instr::Foreign { callee, args, .. } => by_unseen && !self.only_reads(method, callee, args),
            Instr::Call(call) => {
                let targets = code.dispatch.of_call(method, call);
                let leaves = (targets.unseen && by_unseen) || targets.methods.iter().any(|&each| self.may_reach(each));
                let is_open = leaves && !self.is_harmless(&program.methods[&call.callee].name);
                suspects.extend(targets.methods.iter().filter(|_| is_open));
                is_open && targets.unseen && by_unseen
            }
            _ => *instr == Instr::Unseen,
        };
        if leaves {
            tracing::debug!(node = &*self.node.name, at = program.method_name(method), ?instr, "may call back");
        }
        for suspect in suspects {
            callees.extend((self.may_reach(suspect) && !callees.contains(&suspect)).then_some(suspect));
        }
        leaves
    }

    /// A getter of the model calls back only to compare or to print what it is given.
    fn only_reads(&self, method: MethodId, callee: &Unseen, args: &[Var]) -> bool {
        let (program, body) = (&self.facts.code.program, self.facts.code.body(method));
        let is_plain = |&arg: &Var| body.local(arg).ty.class().is_none_or(|class| program.classes[&class].is_value);
        // It may call any method of what it is handed, as `CharSequence.compare` does `length`.
        let is_structure =
            |&arg: &Var| body.local(arg).ty.class().is_some_and(|class| program.classes[&class].nest == self.node.nest);
        (!callee.has_receiver && &*callee.name == "arraycopy")
            || (self.is_harmless(&callee.name) && !args.iter().any(is_structure))
            || (callee.behaviour == Behaviour::Stable && (args.iter().all(is_plain) || self.is_harmless_kind(EQUALITY)))
    }

    fn is_harmless(&self, name: &str) -> bool {
        COMPARISONS.iter().position(|kind| kind.contains(&name)).is_some_and(|kind| self.is_harmless_kind(kind))
    }

    fn is_harmless_kind(&self, kind: usize) -> bool {
        *self.are_harmless[kind].get_or_init(|| self.check(&COMPARISONS[kind]))
    }

    /// In the platform's own structures, its own code is taken to behave as its model does.
    fn check(&self, names: &[&str]) -> bool {
        let (code, program, node) = (&self.facts.code, &self.facts.code.program, self.node);
        let owner = |method: &Method| method.owner.map(|owner| &program.classes[&owner]);
        let having = |wanted: &dyn Fn(&Method) -> bool| {
            let is_own = |method| !(node.is_platform && owner(method).is_some_and(is_of_platform));
            let starts = program.methods.iter().filter(|each| wanted(each.1) && is_own(each.1));
            code.calls.explore(starts.map(|each| *each.0).collect(), |_, _| true)
        };
        // A library's comparator may call any function that it was handed. It takes a user's to call the structure's own methods.
        let is_structures = |method: &Method| {
            let is_view = |class| program.has_rows(class) || program.has_ancestor(class, "Iterator");
            // As a `Function` or a `CharSequence`, the structure itself may be behind a comparator.
            let has_no_other_role = |class| {
                let mut above = program.ancestors(class).filter(|&each| each != self.facts.surroundings().root);
                above.all(|each| {
                    let declared = &program.classes[&each];
                    let is_own = !declared.is_platform && each != self.facts.surroundings().foreign;
                    is_own || ["Iterable", "Serializable", "Cloneable"].contains(&&*declared.name)
                })
            };
            method.owner.is_some_and(|class| {
                (Some(class) == node.nest && (node.is_platform || has_no_other_role(class)))
                    || (program.classes[&class].nest == node.nest && is_view(class))
            })
        };
        let is_callback =
            |method: &Method| method.has_unseen_callers && (!is_structures(method) || method.name == "toString");
        let calls_out = |method: &MethodId| {
            let is_other = |instr: &Instr| {
                matches!(instr, Instr::Foreign { callee, .. }
                    if !names.contains(&&*callee.name) && (callee.behaviour != Behaviour::Stable || callee.row.is_none()))
            };
            !owner(&program.methods[method]).is_some_and(|class| class.is_platform)
                && code.body(*method).instrs.iter().any(is_other)
        };
        let comparing = having(&|method| names.contains(&&*method.name));
        !comparing.iter().any(calls_out)
            && self.writers.is_disjoint(&comparing)
            && self.writers.is_disjoint(&having(&is_callback))
    }
}
