//! Which methods a call may run, going by the declared types and by where its receiver was made.

use std::cmp::Reverse;
use std::sync::Arc;

use cyclens_ir::{Call, ClassId, Instr, MethodId, Program, Role, Var};
use dashmap::DashMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

/// Among unseen code, a call that may run more methods than this is not followed.
const WIDE: usize = 16;

/// A receiver is traced back to its `new` through this many copies and calls.
const TRACED: usize = 6;

#[derive(Debug, Default)]
pub(crate) struct Targets {
    /// An override comes before what it overrides.
    pub methods: Vec<MethodId>,
    /// It may also run code that is not in the program.
    pub unseen: bool,
    pub is_wide: bool,
}

impl Targets {
    pub(crate) fn followed(&self) -> &[MethodId] {
        if self.is_wide { &[] } else { &self.methods }
    }
}

pub(crate) struct Dispatch {
    program: Arc<Program>,
    by_class: DashMap<(Option<ClassId>, MethodId), Arc<Targets>, FxBuildHasher>,
}

impl Dispatch {
    pub(crate) fn new(program: Arc<Program>) -> Self {
        Self { program, by_class: DashMap::default() }
    }

    pub(crate) fn of_call(&self, caller: MethodId, call: &Call) -> Arc<Targets> {
        if call.dispatched { self.on(caller, call.args[0], call.callee) } else { self.declared(None, call.callee) }
    }

    /// For `callee` on the object in a variable of `caller`.
    pub(crate) fn on(&self, caller: MethodId, receiver: Var, callee: MethodId) -> Arc<Targets> {
        let declared = self.declared(self.program.methods[&caller].body.local(receiver).ty.class(), callee);
        let mut made = Vec::new();
        let may_narrow =
            self.program.surroundings.is_some() && declared.methods.len() + usize::from(declared.unseen) > 1;
        if may_narrow && self.trace(caller, receiver, TRACED, &mut made) { self.among(&made, callee) } else { declared }
    }

    fn declared(&self, receiver: Option<ClassId>, callee: MethodId) -> Arc<Targets> {
        if let Some(known) = self.by_class.get(&(receiver, callee)) {
            return known.clone();
        }
        let targets = match receiver {
            Some(class) => self.among(&self.program.descendants(class), callee),
            None if self.program.methods[&callee].role == Role::Abstract => {
                Arc::new(Targets { unseen: true, ..Targets::default() })
            }
            None => Arc::new(Targets { methods: vec![callee], ..Targets::default() }),
        };
        self.by_class.entry((receiver, callee)).or_insert(targets).clone()
    }

    fn among(&self, classes: &[ClassId], callee: MethodId) -> Arc<Targets> {
        let (program, mut targets) = (&self.program, Targets::default());
        for &class in classes {
            match program.dispatch(class, callee) {
                method if program.methods[&method].role == Role::Abstract => {
                    targets.unseen |= !program.classes[&class].is_abstract
                }
                method => targets.methods.push(method),
            }
        }
        targets.methods = targets.methods.into_iter().sorted().dedup().collect();
        targets.unseen |= targets.methods.is_empty();
        if program.surroundings.is_some() {
            targets.is_wide = targets.methods.len() > WIDE;
            let rank = |owner| (program.classes[&owner].is_interface, Reverse(program.ancestors(owner).len()));
            targets.methods.sort_by_cached_key(|method| program.methods[method].owner.map(rank));
        }
        Arc::new(targets)
    }

    /// Adds the classes of the objects that `var` may hold. Fails unless each is seen to be made.
    fn trace(&self, method: MethodId, var: Var, depth: usize, made: &mut Vec<ClassId>) -> bool {
        let body = &self.program.methods[&method].body;
        let is_traced = |instr: &Instr| match instr {
            Instr::Null { .. } => true,
            Instr::New { class, .. } => {
                made.push(*class);
                true
            }
            Instr::Copy { from, .. } => self.trace(method, *from, depth - 1, made),
            Instr::Call(call) => {
                let targets = self.declared(
                    call.args.first().filter(|_| call.dispatched).and_then(|&own| body.local(own).ty.class()),
                    call.callee,
                );
                let results = |&callee: &MethodId| {
                    let returns = self.program.methods[&callee].body.instrs.iter();
                    returns.filter_map(
                        move |instr| if let Instr::Return(var) = *instr { Some((callee, var?)) } else { None },
                    )
                };
                !targets.is_wide
                    && !targets.unseen
                    && targets
                        .methods
                        .iter()
                        .flat_map(results)
                        .all(|(callee, var)| self.trace(callee, var, depth.saturating_sub(2), made))
            }
            _ => false,
        };
        let is_caught = body.handlers.iter().any(|each| each.1.is_some_and(|handler| handler.caught == var));
        let is_given = var.index() < body.params || is_caught || body.has_unseen_code();
        depth > 0 && !is_given && body.instrs.iter().filter(|instr| instr.target() == Some(var)).all(is_traced)
    }
}
