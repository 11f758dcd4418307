//! A program with its calls, and with what each analysis of a body needs to know beforehand.

use std::sync::{Arc, OnceLock};

use cyclens_ir::{Body, Call, FieldId, Instr, MethodId, Pc, Program, Surroundings, Test};

use crate::calls::{CallGraph, Dispatch};
use crate::dataflow::Plan;

pub struct Code {
    pub program: Arc<Program>,
    pub dispatch: Dispatch,
    pub calls: CallGraph,
    /// By the index of the method.
    plans: Vec<OnceLock<Box<Plan>>>,
}

impl Code {
    pub fn new(program: Arc<Program>) -> Self {
        let (dispatch, plans) =
            (Dispatch::new(program.clone()), program.methods.iter().map(|_| OnceLock::new()).collect());
        Self { calls: CallGraph::new(&program, &dispatch), program, dispatch, plans }
    }

    /// Whether `field` stands for the items of all collections.
    pub fn is_items(&self, field: FieldId) -> bool {
        self.program.surroundings.as_ref().is_some_and(|all| all.items == field)
    }

    pub fn body(&self, method: MethodId) -> &Body {
        &self.program.methods[&method].body
    }

    pub fn plan(&self, method: MethodId) -> &Plan {
        let (at, _, declared) = self.program.methods.get_full(&method).expect("it is a method of the program");
        self.plans[at].get_or_init(|| Box::new(Plan::new(&declared.body)))
    }

    /// The methods that a call in `caller` is followed into.
    pub fn targets(&self, caller: MethodId, call: &Call) -> Vec<MethodId> {
        self.dispatch.of_call(caller, call).followed().to_vec()
    }

    /// All that the call at `pc` may run, if that is in the program and not too much to follow.
    pub fn known_targets(&self, method: MethodId, pc: Pc, call: &Call) -> Option<Vec<MethodId>> {
        let targets = self.dispatch.of_call(method, call);
        // An object without code of its own takes the other way of this branch, to the model.
        let is_answered = pc > 0
            && matches!(self.body(method).instrs[pc - 1], Instr::Branch { test: Test::Answers(own, callee), then, otherwise }
                if (own, callee, then) == (call.args[0], call.callee, pc) && otherwise != pc);
        (!targets.is_wide && (is_answered || !targets.unseen)).then(|| targets.methods.clone())
    }

    pub fn surroundings(&self) -> &Surroundings {
        self.program.surroundings.as_ref().expect("only a program among unseen code is asked for them")
    }
}
