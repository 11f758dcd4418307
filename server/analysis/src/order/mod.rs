//! Order proofs.
//!
//! Imagine a rank on each object, with some fields always leading up and others always down. If every
//! store keeps to that, the program makes no cycle over the one kind alone. That settles insertion and
//! removal in doubly linked lists and in trees with parent links, which the formulas alone do not.
//!
//! Each method is checked by itself, with its small callees inlined, so a new object is followed through
//! its constructor and setters.

mod ranks;

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;

use cyclens_ir::{Call, FieldId, Instr, MethodId, Pc, Role, Test, Var};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use self::ranks::{Name, Ranks};
use crate::code::Code;
use crate::domain::Domain;
use crate::solver::solve;

/// A callee is inlined if, with its own inlined callees, it has at most this many instructions.
const INLINED_SIZE: usize = 120;

/// Times that one field's direction may be reversed before it is given up.
const REVERSALS: usize = 3;

/// Integers whose constant value is followed at one time.
const FLAGS: usize = 4;

/// Ranks are kept apart by the values of flags, as for a loop that links a node and then sets `done`.
type Flagged = BTreeMap<BTreeMap<Name, i64>, Ranks>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Up,
    Down,
}

#[derive(Default)]
pub(crate) struct Orders {
    pub directions: FxHashMap<FieldId, Direction>,
    /// The methods that keep to the directions, given arguments that do.
    pub keeping: FxHashSet<MethodId>,
}

impl Orders {
    pub(crate) fn new(code: &Code) -> Self {
        let mut reached = FxHashSet::default();
        let is_root = |method: &MethodId| code.program.methods[method].role == Role::Root;
        for &method in code.groups.iter().rev().flatten() {
            if is_root(&method) || reached.contains(&method) {
                reached.extend(code.callees(method).chain([method]));
            }
        }
        let roots = code.methods.iter().copied().filter(is_root).collect_vec();
        let entries = code.methods.iter().copied().filter(|method| !reached.contains(method)).collect_vec();
        let of_all = Self::search(code, &[roots.as_slice(), &entries].concat(), |_| true);
        if roots.is_empty() || entries.is_empty() {
            return of_all;
        }
        // A method that the program never calls must not spoil the program's own proof.
        Some(Self::search(code, &roots, |_| true))
            .filter(|own| own.directions.len() > of_all.directions.len())
            .unwrap_or(of_all)
    }

    /// Starts with every field leading up. A field whose store fails is reversed, and in the end taken out.
    pub(crate) fn search(code: &Code, starts: &[MethodId], eligible: impl Fn(FieldId) -> bool) -> Self {
        let mut family = FxHashMap::default();
        for (index, classes) in code.classes().families.iter().enumerate() {
            let fields = classes.iter().flat_map(|class| &code.program.classes[class].fields);
            let fields =
                fields.filter(|&&field| code.classes().may_lie_on_cycle(field) && eligible(field)).collect_vec();
            // With one field, the formulas do as well.
            family.extend(fields.iter().filter(|_| fields.len() > 1).map(|&&field| (field, index)));
        }
        let mut directions: FxHashMap<_, _> = family.keys().map(|&field| (field, Direction::Up)).collect();
        let (inlined, mut reversals) = (inlined_sizes(code), FxHashMap::<FieldId, usize>::default());
        while !directions.is_empty() {
            let mut check = Check {
                code,
                directions: &directions,
                inlined: &inlined,
                alone: starts.to_vec(),
                failures: Vec::new(),
            };
            let mut keeping = FxHashSet::default();
            while let Some(method) = check.alone.pop() {
                if !code.body(method).has_unseen_code() && keeping.insert(method) {
                    check.by_itself(method);
                }
            }
            if check.failures.is_empty() {
                return Self { directions, keeping };
            }
            // One wrong direction makes other stores fail, so a family reverses one field at a time.
            for failures in check.failures.into_iter().into_group_map_by(|(field, _)| family[field]).into_values() {
                let times = |field: &FieldId| reversals.get(field).copied().unwrap_or(0);
                let backwards = failures.iter().find(|(field, backwards)| *backwards && times(field) < REVERSALS);
                match backwards.or_else(|| failures.iter().find(|(field, _)| times(field) == 0)) {
                    Some(&(field, _)) => {
                        *reversals.entry(field).or_default() += 1;
                        directions.insert(
                            field,
                            if directions[&field] == Direction::Up { Direction::Down } else { Direction::Up },
                        );
                    }
                    None => failures.iter().for_each(|(field, _)| _ = directions.remove(field)),
                }
            }
        }
        Self::default()
    }
}

fn inlined_sizes(code: &Code) -> BTreeMap<MethodId, usize> {
    let mut sizes = BTreeMap::new();
    for &method in code.groups.iter().flatten().filter(|&&method| !code.recurses(method)) {
        let body = code.body(method);
        let callees = body.calls().flat_map(|(_, call)| code.targets(method, call));
        let size = body.instrs.len() + callees.filter_map(|callee| sizes.get(&callee)).sum::<usize>();
        if size <= INLINED_SIZE && !body.has_unseen_code() {
            sizes.insert(method, size);
        }
    }
    sizes
}

struct Check<'a> {
    code: &'a Code,
    directions: &'a FxHashMap<FieldId, Direction>,
    inlined: &'a BTreeMap<MethodId, usize>,
    /// The methods that must hold by themselves.
    alone: Vec<MethodId>,
    /// The field of each store that is not proved, and whether it is known to go the other way.
    failures: Vec<(FieldId, bool)>,
}

/// A method's variables are named from `base` on. The name after them is for a value in passing.
#[derive(Clone, Copy)]
struct Frame {
    method: MethodId,
    base: Name,
    spare: Name,
}

impl Frame {
    fn name(self, var: Var) -> Name {
        self.base + var.index()
    }
}

impl Check<'_> {
    fn frame(&self, method: MethodId, base: Name) -> Frame {
        Frame { method, base, spare: base + self.code.body(method).locals.len() }
    }

    fn by_itself(&mut self, method: MethodId) {
        let (body, mut ranks) = (self.code.body(method), Ranks::default());
        body.vars()
            .take(body.params)
            .filter(|&param| body.is_reference(param))
            .for_each(|param| ranks.set(param.index()));
        if self.code.program.methods[&method].is_constructor && !ranks.is_null(0) {
            ranks.allocate(0);
        }
        self.run(self.frame(method, 0), ranks);
    }

    /// The state on return, with the result as the frame's spare name.
    fn run(&mut self, frame: Frame, entry: Ranks) -> Option<Ranks> {
        let (plan, mut exit) = (self.code.plan(frame.method), None);
        let Ok(()) = solve(plan, (0, Flagged::from([(BTreeMap::new(), entry)])), |pc, parts, edges| {
            let mut joined = BTreeMap::<Pc, Flagged>::new();
            for (mut flags, ranks) in parts {
                let only = self.follow_flags(frame, pc, &mut flags);
                for (next, mut ranks) in self.step(frame, pc, ranks, &mut exit) {
                    let is_live = |name| {
                        name < frame.base || (name < frame.spare && plan.is_live(next, Var::at(name - frame.base)))
                    };
                    ranks.keep(is_live);
                    let flags = flags.clone().into_iter().filter(|&(name, _)| is_live(name)).take(FLAGS).collect();
                    if only.is_none_or(|only| only == next) {
                        joined.entry(next).or_default().absorb(&Flagged::from([(flags, ranks)]));
                    }
                }
            }
            edges.extend(joined);
            Ok::<(), Infallible>(())
        });
        exit
    }

    /// Returns the only way that a branch can go, if the flags tell.
    fn follow_flags(&self, frame: Frame, pc: Pc, flags: &mut BTreeMap<Name, i64>) -> Option<Pc> {
        let (instr, known) = (&self.code.body(frame.method).instrs[pc], |var| flags.get(&frame.name(var)).copied());
        if let Instr::Branch { test: Test::NonZero(var), then, otherwise } = *instr {
            return Some(if known(var)? != 0 { then } else { otherwise });
        }
        let (to, value) = (frame.name(instr.target()?), instr.constant(known));
        flags.remove(&to);
        flags.extend(value.map(|value| (to, value)));
        None
    }

    fn step(&mut self, frame: Frame, pc: Pc, mut ranks: Ranks, exit: &mut Option<Ranks>) -> Vec<(Pc, Ranks)> {
        let body = self.code.body(frame.method);
        match body.instrs[pc] {
            Instr::Return(result) => {
                result.into_iter().for_each(|result| ranks.copy(frame.spare, frame.name(result)));
                ranks.keep(|name| !(frame.base..frame.spare).contains(&name));
                exit.absorb(&Some(ranks));
                Vec::new()
            }
            Instr::Branch { test: Test::Null(var), then, otherwise } => {
                let mut null = ranks.clone();
                null.clear(frame.name(var));
                let not_null = dereferenced(ranks, frame.name(var)).map(|ranks| (otherwise, ranks));
                [(then, null)].into_iter().chain(not_null).collect()
            }
            Instr::Branch { test: Test::Is(var, _), then, otherwise } => {
                let not_null = dereferenced(ranks.clone(), frame.name(var)).map(|ranks| (then, ranks));
                [(otherwise, ranks)].into_iter().chain(not_null).collect()
            }
            ref instr => {
                let after = self.execute(frame, instr, ranks);
                body.successors(pc).filter_map(|next| Some((next, after.clone()?))).collect()
            }
        }
    }

    fn execute(&mut self, frame: Frame, instr: &Instr, mut ranks: Ranks) -> Option<Ranks> {
        match *instr {
            Instr::Null { to } => ranks.clear(frame.name(to)),
            Instr::Copy { to, from } => ranks.copy(frame.name(to), frame.name(from)),
            Instr::New { to, .. } => ranks.allocate(frame.name(to)),
            Instr::Load { to, base, field } => {
                ranks = dereferenced(ranks, frame.name(base))?;
                if self.code.body(frame.method).is_reference(to) {
                    ranks.settle_stored();
                    ranks.set(frame.spare);
                    if let Some((low, high)) = self.ends(frame.name(base), field, frame.spare) {
                        ranks.separate(low, high);
                    }
                    ranks.copy(frame.name(to), frame.spare);
                }
            }
            Instr::Store { base, field, value } => {
                ranks = dereferenced(ranks, frame.name(base))?;
                if let Some((low, high)) = self.ends(frame.name(base), field, frame.name(value))
                    && !ranks.place(low, high)
                {
                    self.failures.push((field, ranks.is_below(high, low)));
                }
                ranks.mark_stored(frame.name(value));
            }
            Instr::Elsewhere { result, .. } => {
                ranks.settle_stored();
                result.into_iter().for_each(|to| ranks.set(frame.name(to)));
            }
            Instr::Call(ref call) => {
                let mut after = None;
                for callee in self.code.targets(frame.method, call) {
                    after.absorb(&self.call(frame, call, callee, ranks.clone()));
                }
                return after;
            }
            _ => {}
        }
        Some(ranks)
    }

    /// The lower and the upper end of an edge, if its field has a direction.
    fn ends(&self, from: Name, field: FieldId, to: Name) -> Option<(Name, Name)> {
        Some(if *self.directions.get(&field)? == Direction::Up { (from, to) } else { (to, from) })
    }

    fn call(&mut self, frame: Frame, call: &Call, callee: MethodId, mut ranks: Ranks) -> Option<Ranks> {
        let args: BTreeSet<(usize, Name)> = call.args.iter().map(|&arg| frame.name(arg)).enumerate().collect();
        let result = call.result.filter(|&to| self.code.body(frame.method).is_reference(to)).map(|to| frame.name(to));
        if self.inlined.contains_key(&callee) {
            let inner = self.frame(callee, frame.spare + 1);
            args.into_iter().for_each(|(position, arg)| ranks.copy(inner.base + position, arg));
            ranks = self.run(inner, ranks)?;
            result.into_iter().for_each(|to| ranks.copy(to, inner.spare));
            ranks.clear(inner.spare);
        } else {
            self.alone.push(callee);
            args.into_iter().for_each(|(_, arg)| ranks.settle(arg));
            ranks.settle_stored();
            result.into_iter().for_each(|to| ranks.set(to));
        }
        Some(ranks)
    }
}

/// `None` if `name` is null.
fn dereferenced(mut ranks: Ranks, name: Name) -> Option<Ranks> {
    (!ranks.is_null(name)).then(|| {
        ranks.dereference(name);
        ranks
    })
}
