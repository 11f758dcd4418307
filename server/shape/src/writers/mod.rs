//! Proves an invariant of a structure writer by writer.
//!
//! A rotation or a resize breaks any invariant for a few statements. So each writer is [run](run) exactly on the few
//! nodes that it touches, and the invariant is asked for only where it can be seen. What the invariant is, and how a
//! heap is read under it, is left to [`inverse`](crate::inverse) and [`forest`](crate::forest).

mod hidden;
mod links;
mod run;
mod state;
mod value;

use cyclens_facts::Facts;
use cyclens_facts::budgets::{WRITER_CONTRACTS, WRITER_METHODS};
use cyclens_ir::{Call, ClassId, Instr, Loop, MethodId, Var};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::links::{is_node, is_peer, may_be_cloned_unseen};
pub(crate) use self::run::{Broken, Run, require};
pub(crate) use self::state::{Heap, State};
pub(crate) use self::value::Value;

/// A method gives null, or the root of a tree that it has made of new nodes and of those below the `lent` parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Contract {
    pub lent: Option<Var>,
}

/// Code that is not stepped into.
#[derive(Clone, Copy)]
pub(crate) enum Other<'a> {
    Initialisers(&'a [MethodId]),
    /// The present instruction, which calls unseen code.
    Foreign,
    /// The present call, if it runs one of these methods, or unseen code for `None`.
    Callees(&'a Call, &'a [Option<MethodId>]),
}

pub(crate) type Path<I> = State<<I as Invariant>::Heap>;

/// Each path on which some code returns, with its result if that is known.
pub(crate) type Returns<H> = Vec<(State<H>, Option<Value>)>;

pub(crate) trait Invariant: Sized {
    type Heap: Heap;

    fn is_node(&self, class: ClassId) -> bool;

    fn empty_heap(&self) -> Self::Heap;

    /// A node as `new` makes it.
    fn allocate(heap: &mut Self::Heap) -> usize;

    /// The paths on which a method starts, if it is to keep a contract.
    fn lend(state: Path<Self>, _: Contract) -> Vec<Path<Self>> {
        vec![state]
    }

    /// Other code may get hold of what is in `var`.
    fn escape(run: &Run<Self>, state: &mut Path<Self>, var: Var);

    /// Takes the path on if `instr` touches the structure. Otherwise gives it back.
    fn access(run: &mut Run<Self>, state: Path<Self>, instr: &Instr) -> Result<Option<Path<Self>>, Broken>;

    /// Whether the present instruction is taken not to throw.
    fn is_taken_to_pass(_: &mut Run<Self>, _: &Path<Self>) -> bool {
        false
    }

    /// Whether the invariant needs what `callee` does, though that keeps it.
    fn wants(_: &Search<Self>, _: MethodId) -> bool {
        false
    }

    /// At the head of a loop, forgets so much that the turns come to the same state.
    fn widen(run: &Run<Self>, state: &mut Path<Self>, each: Loop) -> Result<(), Broken>;

    /// Runs `other`, which may throw.
    fn run_other(run: &mut Run<Self>, state: Path<Self>, other: Other) -> Result<Returns<Self::Heap>, Broken>;

    /// Whether a method may end so.
    fn may_leave(heap: Self::Heap, result: Option<Value>, contract: Option<Contract>) -> bool;

    /// Whether the proof goes on though `method`, which users can call, keeps the invariant only for its own callers.
    fn excuses(_: &mut Search<Self>, _: MethodId) -> bool {
        false
    }

    /// The contract by which a recursive writer is called.
    fn contract(_: &mut Search<Self>, _: MethodId) -> Option<Contract> {
        None
    }
}

/// The proof of one invariant.
pub(crate) struct Search<'f, I> {
    pub facts: &'f Facts,
    pub in_library: bool,
    pub invariant: I,
    /// The methods that keep the invariant only as a part of their callers.
    pub needy: FxHashSet<MethodId>,
    /// The methods that a writer may call while it is half done.
    pub interim: FxHashSet<MethodId>,
    /// The last method that has not kept the invariant.
    pub failed: Option<MethodId>,
    /// How many checks have passed.
    pub passes: usize,
    /// The steps that are left.
    pub budget: usize,
    contracts: FxHashMap<(MethodId, Contract), bool>,
    /// Those that are being checked, the innermost last.
    asked: Vec<(MethodId, Contract)>,
}

impl<'f, I: Invariant> Search<'f, I> {
    pub(crate) fn new(facts: &'f Facts, in_library: bool, invariant: I, budget: usize) -> Self {
        let (needy, interim, contracts, asked) = Default::default();
        Self { facts, in_library, invariant, needy, interim, failed: None, passes: 0, budget, contracts, asked }
    }

    /// In a large program most methods lie on some circle of calls, so only the shortest counts.
    pub(crate) fn calls_itself(&self, method: MethodId) -> bool {
        self.facts.code.calls.callees(method).contains(&method)
    }

    /// Whether `method` keeps `contract`. Its own recursive calls are taken to do so, by induction.
    pub(crate) fn keeps(&mut self, method: MethodId, contract: Contract) -> bool {
        let question = (method, contract);
        if let Some(&known) = self.contracts.get(&question) {
            return known;
        } else if self.asked.iter().any(|each| each.0 == method) || self.asked.len() >= WRITER_CONTRACTS {
            return self.asked.last() == Some(&question);
        }
        self.asked.push(question);
        let is_kept = Run::check(self, method, Some(contract)).is_ok();
        self.asked.pop();
        *self.contracts.entry(question).or_insert(is_kept)
    }

    /// Whether each of the `writers` keeps the invariant, by itself or as a part of all its callers.
    pub(crate) fn holds(&mut self, writers: impl Iterator<Item = MethodId>) -> bool {
        let (facts, in_library) = (self.facts, self.in_library);
        let is_live = |method: &MethodId| facts.entries.is_live(*method, in_library);
        let mut pending = writers.filter(is_live).sorted().dedup().collect_vec();
        // A method that has passed may have relied on one that is found needy later.
        let (mut passed, mut outdated) = (Vec::new(), Vec::new());
        for _ in 0..WRITER_METHODS {
            let Some(method) = pending.pop().or_else(|| outdated.pop()) else { return true };
            outdated.retain(|&each| each != method);
            let is_kept = Run::check(self, method, None).is_ok();
            self.failed = self.failed.filter(|_| is_kept).or((!is_kept).then_some(method));
            let is_called_unchecked = facts.is_entry(method, in_library, |_| true);
            if !is_kept && is_called_unchecked && !I::excuses(self, method) {
                return false;
            }
            // Only a constructor's callers know that its node is still as it was made.
            let declared = &facts.code.program.methods[&method];
            let makes_node = declared.is_constructor && declared.owner.is_some_and(|own| self.invariant.is_node(own));
            if (!is_kept || makes_node) && self.needy.insert(method) {
                // Whoever steps into its callers now steps into it too.
                let callers = |&callee: &MethodId| facts.code.calls.callers(callee).filter(is_live).sorted();
                let (mut affected, mut next) = (vec![method], 0);
                while let Some(callee) = affected.get(next) {
                    let new =
                        callers(callee).filter(|caller| self.needy.contains(callee) && !affected.contains(caller));
                    affected.extend(new.collect_vec());
                    next += 1;
                }
                pending = affected.into_iter().skip(1).chain(pending).unique().collect();
                outdated.append(&mut passed);
                self.contracts.clear();
            }
            passed.extend(is_kept.then_some(method));
            self.passes += usize::from(is_kept);
            if !is_kept && self.calls_itself(method) && I::contract(self, method).is_none() {
                return false;
            }
        }
        false
    }
}
