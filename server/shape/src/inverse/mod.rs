//! Proves that one link is the inverse of others, as `parent` is of `left` and `right`, rotations and all.
//!
//! The invariant has two parts. A node that another holds by a link down is in just one of its slots, and its link up
//! leads there. And the links up have no cycle, so neither have those down. A node may name a parent that no longer
//! holds it.
//!
//! A rotation breaks this for a few statements. So each writer is [run](run) exactly on the few nodes that it touches,
//! and the invariant is asked for only where it can be seen.

mod climbs;
mod heap;
mod run;
mod state;
mod value;

use std::sync::Arc;

use cyclens_facts::Facts;
use cyclens_facts::budgets::{INVERSE_LINKS, INVERSE_METHODS};
use cyclens_ir::{ClassId, FieldId, FieldKind, MethodId};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use self::run::Run;

/// `down` is empty for a link up that no other mirrors.
///
/// At the head of any loop, and wherever no writer is half done, there is no cycle over `down` alone or `up` alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inverse {
    pub down: Vec<FieldId>,
    pub up: FieldId,
}

impl Inverse {
    pub fn is_acyclic(&self, links: &[FieldId]) -> bool {
        links.iter().all(|link| self.down.contains(link)) || links.iter().all(|&link| link == self.up)
    }
}

pub(crate) struct Proved {
    pub inverse: Arc<Inverse>,
    /// The methods that a writer may call while it is half done.
    pub interim: FxHashSet<MethodId>,
}

/// The proof for one choice of links.
struct Search<'f> {
    facts: &'f Facts,
    in_library: bool,
    /// By slot.
    links: Vec<FieldId>,
    /// The methods that keep the invariant only as a part of their callers.
    needy: FxHashSet<MethodId>,
    trees: FxHashMap<MethodId, bool>,
    /// The methods of which that is being found out, the innermost last.
    asked: Vec<MethodId>,
    interim: FxHashSet<MethodId>,
}

impl Search<'_> {
    fn is_node(&self, class: ClassId) -> bool {
        let program = &self.facts.code.program;
        self.links.iter().any(|link| program.is_subclass(class, program.fields[link].owner))
    }

    /// Whether a call of `callee`, or of unseen code for `None`, may set the link up of an older node.
    fn may_move(&self, callee: Option<MethodId>) -> bool {
        // A listener may call any public writer.
        let calls = &self.facts.code.calls;
        callee.is_none_or(|callee| {
            calls.leads_out(callee) || calls.is_in(&self.facts.effects.writing(self.links[0]), Some(callee))
        })
    }

    /// Whether it is that of an enum, which only makes its constants.
    fn is_plain_enum(&self, initialiser: MethodId) -> bool {
        let (code, owner) = (&self.facts.code, self.facts.code.program.methods[&initialiser].owner);
        let is_own = |class| Some(class) == owner || code.program.is_modelled(class);
        let is_plain = |method: MethodId| {
            let mut used = code.body(method).instrs.iter().filter_map(|instr| code.program.class_used_by(instr));
            code.program.methods[&method].owner.is_some_and(is_own) && used.all(is_own)
        };
        owner.is_some_and(|class| code.program.classes[&class].is_enum && !self.is_node(class))
            && !code.calls.leads_out(initialiser)
            && code.calls.explore(vec![initialiser], |_, _| true).into_iter().all(is_plain)
    }

    /// Whether `method` gives null or a new tree. Its own recursive calls are taken to do so, by induction.
    fn gives_tree(&mut self, method: MethodId) -> bool {
        let result = self.facts.code.program.methods[&method].result.and_then(|ty| ty.class());
        if let Some(&known) = self.trees.get(&method) {
            return known;
        } else if self.asked.contains(&method)
            || self.asked.len() > 2
            || !result.is_some_and(|class| self.is_node(class))
        {
            return self.asked.last() == Some(&method);
        }
        self.asked.push(method);
        let gives_tree = Run::check(self, method).unwrap_or(false);
        self.asked.pop();
        *self.trees.entry(method).or_insert(gives_tree)
    }

    fn holds(&mut self) -> bool {
        let (facts, in_library) = (self.facts, self.in_library);
        let is_live = |method: &MethodId| facts.entries.is_live(*method, in_library);
        let writers = self.links.iter().flat_map(|&link| facts.effects.writers(link)).map(|writer| writer.method);
        let mut pending = writers.filter(is_live).sorted().dedup().collect_vec();
        for _ in 0..INVERSE_METHODS {
            let Some(method) = pending.pop() else { return true };
            let is_kept = Run::check(self, method).is_ok();
            if !is_kept && facts.is_entry(method, in_library, |_| true) {
                return false;
            }
            // Only a constructor's callers know that its object is still as it was made.
            let is_constructor = facts.code.program.methods[&method].is_constructor;
            if (!is_kept || is_constructor) && self.needy.insert(method) {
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
                self.trees.clear();
            }
            if !is_kept && facts.code.calls.recurses(method) {
                return false;
            }
        }
        false
    }
}

/// The fields that link objects of the class of `link` to each other, and that only the program's stores write.
fn peers(facts: &Facts, link: FieldId, in_library: bool) -> Vec<FieldId> {
    let (program, owner) = (&facts.code.program, facts.code.program.fields[&link].owner);
    let is_kin = |class| {
        program.classes[&class].superclass.is_some()
            && (program.is_subclass(owner, class) || program.is_subclass(class, owner))
    };
    let is_link = |field: &FieldId| {
        let declared = &program.fields[field];
        declared.kind != FieldKind::Capture
            && declared.ty.class().is_some_and(is_kin)
            && facts.is_sealed(*field, in_library)
    };
    // A clone has its original's children, and a stream may restore the links one way and not the other.
    let may_copy = |class: ClassId| {
        class == facts.surroundings().foreign || ["Cloneable", "Serializable"].contains(&&*program.classes[&class].name)
    };
    // The model does not say which of the library's classes are such.
    let is_library = |class: ClassId| {
        program.is_modelled(class) && program.classes[&class].is_platform && class != facts.surroundings().root
    };
    let above = |class| std::iter::successors(Some(class), |class| program.classes[class].superclass);
    let is_copied = |owner| {
        program
            .descendants(owner)
            .into_iter()
            .any(|class| program.ancestors(class).any(may_copy) || above(class).any(is_library))
    };
    let links = program.fields_of(owner).into_iter().filter(is_link).collect_vec();

    if links.iter().map(|link| program.fields[link].owner).any(is_copied) { Vec::new() } else { links }
}

/// The largest structure with `link` whose invariant is proved.
pub fn inverse(facts: &Facts, link: FieldId, in_library: bool) -> Option<Arc<Inverse>> {
    prove(facts, link, in_library).map(|proved| proved.inverse)
}

pub(crate) fn prove(facts: &Facts, link: FieldId, in_library: bool) -> Option<Proved> {
    let peers = Some(peers(facts, link, in_library)).filter(|all| all.contains(&link) && all.len() <= INVERSE_LINKS)?;

    let sets = (1..=peers.len()).rev().flat_map(|size| peers.iter().copied().combinations(size));
    let sets = sets.filter(|set| set.contains(&link));
    let mut choices = sets.flat_map(|set| {
        let choice = |&up: &FieldId| Inverse { down: set.iter().copied().filter(|&link| link != up).collect(), up };
        set.iter().rev().map(choice).collect_vec()
    });
    choices.find_map(|choice| {
        let (links, (needy, trees, asked, interim)) = ([&[choice.up], &choice.down[..]].concat(), Default::default());
        let mut search = Search { facts, in_library, links, needy, trees, asked, interim };
        search.holds().then(|| Proved { inverse: Arc::new(choice), interim: search.interim })
    })
}
