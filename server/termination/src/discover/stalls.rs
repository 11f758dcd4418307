//! The loops that are worth a trial: their exits read references, and some way round them changes no counter.

use std::ops::Range;

use cyclens_execute::Brief;
use cyclens_facts::Code;
use cyclens_facts::dataflow::feeding;
use cyclens_facts::flow::Cursor;
use cyclens_ir::{Access, Behaviour, Body, FieldKind, Instr, Loop, MethodId, Pc, Program, Test, Var, asks_for_more};
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::candidate::{Candidate, Listing};
use crate::walk::WalkKind;

/// `walk`, or a candidate for a loop that is none, with what its trial needs to know.
pub(super) fn with_trial(
    code: &Code,
    (method, index): (MethodId, usize),
    walk: Option<Candidate>,
) -> Option<Candidate> {
    let (body, each) = (code.body(method), code.body(method).loops[index]);
    let exits = Exits::new(&code.program, body, each);
    let is_listed = walk.as_ref().is_some_and(|walk| walk.listing == Listing::Always);
    // A key or a constant that leads back to itself is a cycle, though it looks like standing still.
    let is_constant = |(cursor, fields): &(Cursor, Vec<_>)| {
        let class = if let Cursor::Variable(var) = *cursor { body.local(var).ty.class() } else { None };
        fields.contains(&code.surroundings().lookup)
            || (!fields.is_empty() && class.is_some_and(|class| code.program.classes[&class].is_enum))
    };
    let circles = walk.as_ref().is_some_and(|walk| walk.hints.always_moves && walk.cursors.iter().any(is_constant));
    let progress = (!circles && (is_listed || exits.waits_on_references())).then(|| exits.progress());
    let Some(progress) = progress.filter(|progress| exits.has_turn_avoiding(progress)) else {
        return walk.filter(|_| is_listed);
    };
    let stray = || {
        let tested = exits.tests.iter().filter(|test| !matches!(test, Test::Same(..))).flat_map(|test| test.operands());
        let is_cursor = |var: &Var| {
            body.is_reference(*var) && body.local(*var).name.is_some() && code.plan(method).is_live(each.head, *var)
        };
        let cursors = tested.filter(is_cursor).unique();
        Candidate::stray(
            method,
            WalkKind::Loop(index),
            cursors.map(|var| (Cursor::Variable(var), Vec::new())).collect(),
        )
    };
    let brief = Brief {
        group: std::sync::Arc::default(),
        progress,
        has_no_step: exits.has_no_step(),
        waits_on_shared: exits.waits_on_shared(),
        skipped: exits.skipped(),
    };
    Some(Candidate { trial: Some(brief), ..walk.unwrap_or_else(stray) })
}

struct Exits<'a> {
    program: &'a Program,
    body: &'a Body,
    each: Loop,
    tests: Vec<Test>,
    /// The instructions from which the next turn can be reached.
    goes_on: FixedBitSet,
    /// The variables that the exits depend on.
    read: FixedBitSet,
}

impl<'a> Exits<'a> {
    fn new(program: &'a Program, body: &'a Body, each: Loop) -> Self {
        let mut goes_on = FixedBitSet::with_capacity(body.instrs.len());
        goes_on.insert(each.head);
        let step = |goes_on: &mut FixedBitSet, pc| body.successors(pc).any(|next| goes_on[next]) && !goes_on.put(pc);
        while (each.head..each.end).rev().fold(false, |grew, pc| step(&mut goes_on, pc) | grew) {}
        let exits = goes_on.ones().filter_map(|pc| match body.instrs[pc] {
            Instr::Branch { test, then, otherwise } if goes_on[then] != goes_on[otherwise] => Some(test),
            _ => None,
        });
        let exits = exits.collect_vec();
        let feeding =
            |tests: &[Test]| feeding(body, each.head..each.end, tests.iter().flat_map(|test| test.operands()));
        // The value of `a == b` or of `isEmpty()` is a constant on each side of a branch.
        let direct = feeding(&exits);
        let choices = (each.head..each.end).filter_map(|pc| match body.instrs[pc] {
Instr::Branch { test, then, .. } if matches!(body.instrs[then], Instr::Const { to, .. } if direct[to.index()] && body.local(to).name.is_none()) => Some(test),
_ => None,
});
        let read = feeding(&exits.iter().copied().chain(choices).collect_vec());
        Self { program, body, each, tests: exits, goes_on, read }
    }

    fn instrs(&self) -> &[Instr] {
        &self.body.instrs[self.each.head..self.each.end]
    }

    fn is_object(&self, var: Var) -> bool {
        self.body.local(var).ty.class().is_some_and(|class| !self.program.classes[&class].is_value)
    }

    /// Loops that end by arithmetic or by a flag alone are out of scope.
    fn waits_on_references(&self) -> bool {
        let tests_object = |test: &Test| match *test {
            Test::NonZero(_) | Test::Answers(..) => false,
            Test::Null(var) if self.body.local(var).name.is_some() => true,
            _ => test.operands().into_iter().any(|var| self.is_object(var)),
        };
        self.tests.iter().any(tests_object) || self.containers().next().is_some()
    }

    /// The collections and iterators that the exits ask what is left in them.
    fn containers(&self) -> impl Iterator<Item = Var> {
        let is_asked =
            |result: Option<Var>, name| result.is_some_and(|to| self.read[to.index()]) && asks_for_more(name);
        self.instrs().iter().filter_map(move |instr| match *instr {
            Instr::Items { base, access: Access::Count { to } | Access::Find { to, .. }, .. } => {
                let class = &self.program.classes[&self.body.local(base).ty.class()?];
                (self.read[to.index()] && (class.is_interface || class.is_extensible)).then_some(base)
            }
            Instr::Call(ref call) if is_asked(call.result, &self.program.methods[&call.callee].name) => {
                call.args.first().copied()
            }
            Instr::Foreign { result, ref callee, ref args, .. } if is_asked(result, &callee.name) => {
                args.first().copied()
            }
            _ => None,
        })
    }

    fn waits_on_shared(&self) -> bool {
        let sources = self.sources(&self.containers().collect_vec());
        let is_shared = |instr: &&Instr| match instr {
            Instr::Load { field, .. } => self.program.fields[field].kind != FieldKind::Library,
            _ => matches!(instr, Instr::Call(_) | Instr::Foreign { .. }),
        };
        self.instrs()
            .iter()
            .filter(is_shared)
            .filter_map(Instr::target)
            .any(|to| sources[to.index()] && self.body.is_reference(to))
    }

    /// The one instruction of the loop that sets a temporary.
    fn definition(&self, var: Var) -> Option<&Instr> {
        let is_temporary = self.body.local(var).name.is_none();
        self.instrs().iter().filter(|instr| is_temporary && instr.target() == Some(var)).exactly_one().ok()
    }

    /// The variables that the loop computes `values` from.
    fn sources(&self, values: &[Var]) -> FixedBitSet {
        feeding(self.body, self.each.head..self.each.end, values.iter().copied())
    }

    /// Whether each turn has the same object in `var`.
    fn is_fixed(&self, var: Var) -> bool {
        match self.definition(var) {
            Some(Instr::Copy { from, .. }) => self.instrs().iter().all(|instr| instr.target() != Some(*from)),
            _ => self.instrs().iter().all(|instr| instr.target() != Some(var)),
        }
    }

    /// The instructions that step a counter, a text or an iterator which the exits read. A step of 0 is no stall of ours.
    fn progress(&self) -> Vec<Pc> {
        let is_read = |var: Var| self.read[var.index()];
        let is_iterator = |var: Var| {
            let own = if let Some(Instr::Copy { from, .. }) = self.definition(var) { *from } else { var };
            is_read(own) && self.is_fixed(var)
        };
        let steps = |&pc: &Pc| match &self.body.instrs[pc] {
            &Instr::Store { base, field, value } if !self.body.is_reference(value) && self.is_fixed(base) => {
                let read = self.sources(&[value]);
                self.instrs().iter().any(|instr| matches!(*instr, Instr::Load { to, field: own, .. } if own == field && is_read(to) && read[to.index()]))
            }
            Instr::Call(call) if self.program.methods[&call.callee].name == "next" && call.args.len() == 2 => {
                is_iterator(call.args[0])
            }
            Instr::Foreign { callee, args, .. } if &*callee.name == "next" && args.len() == 1 => is_iterator(args[0]),
            instr @ (Instr::Copy { to, .. } | Instr::Apply { to, .. }) => {
                let is_counter = self.body.local(*to).name.is_some() || instr.operands().contains(to);
                is_counter && is_read(*to) && !self.is_object(*to) && self.sources(&instr.operands())[to.index()]
            }
            _ => false,
        };
        let may_fail = |pc: Pc| match &self.body.instrs[pc] {
            Instr::Foreign { callee, .. } => callee.behaviour >= Behaviour::Changing,
            Instr::Call(call) => self.program.methods[&call.callee].behaviour >= Behaviour::Changing,
            _ => false,
        };
        let is_attempt =
            |pc: Pc| may_fail(pc) && self.body.handler(pc).is_some_and(|handler| self.is_way_out(handler.target));
        (self.each.head..self.each.end).filter(|pc| steps(pc) || is_attempt(*pc)).collect()
    }

    /// Whether the `catch` at `start` is inside the loop, and may leave it or set what it tests.
    fn is_way_out(&self, start: Pc) -> bool {
        let (mut seen, mut pending) = (vec![start], Vec::from_iter(self.each.contains(start).then_some(start)));
        while let Some(pc) = pending.pop() {
            let instr = &self.body.instrs[pc];
            let is_set = instr.target().is_some_and(|to| self.read[to.index()] && self.body.local(to).name.is_some());
            if !self.each.contains(pc) || is_set || matches!(instr, Instr::Return(_)) {
                return true;
            }
            let next =
                self.body.successors(pc).filter(|next| *next != self.each.head && !matches!(instr, Instr::Throw(_)));
            let next = next.filter(|next| !seen.contains(next)).collect_vec();
            seen.extend(&next);
            pending.extend(next);
        }
        false
    }

    fn is_set(&self, var: Var) -> bool {
        self.instrs().iter().any(|instr| instr.target() == Some(var) || *instr == Instr::Unseen)
    }

    /// Whether the loop's whole condition is that a variable is not null, and it never sets that.
    fn has_no_step(&self) -> bool {
        let is_stuck =
            |test: &Test| matches!(*test, Test::Null(var) if self.body.local(var).name.is_some() && !self.is_set(var));
        let is_do = matches!(self.instrs(), [.., Instr::Branch { test, .. }, Instr::Jump(_)] if is_stuck(test));
        let leaves = |instr: &&Instr| matches!(**instr, Instr::Branch { then, otherwise, .. } if then.max(otherwise) == self.each.end);
        (is_do || matches!(self.instrs(), [Instr::Jump(_), Instr::Branch { test, .. }, ..] if is_stuck(test)))
            && self.instrs().iter().filter(leaves).count() == 1
    }

    /// If the loop's only exit is such a test, nothing else in it matters. Running out of an array or of memory is no exit.
    fn skipped(&self) -> Option<Range<Pc>> {
        let is_test = |pc: &Pc| matches!(self.body.instrs[*pc], Instr::Branch { test, then, otherwise } if test == self.tests[0] && self.goes_on[then] != self.goes_on[otherwise]);
        let test = (self.each.head..self.each.end)
            .find(|pc| self.tests.len() == 1 && is_test(pc))
            .filter(|_| self.has_no_step())?;
        let is_attempted = |pc| self.body.handler(pc).is_some_and(|handler| self.is_way_out(handler.target));
        let (first, last) =
            if test == self.each.head + 1 { (test + 1, self.each.end - 1) } else { (self.each.head + 1, test) };
        (first < last && !(first..last).any(is_attempted)).then_some(first..last)
    }

    fn has_turn_avoiding(&self, progress: &[Pc]) -> bool {
        let (mut seen, mut pending) = (FixedBitSet::with_capacity(self.body.instrs.len()), vec![self.each.head]);
        while let Some(pc) = pending.pop() {
            let next = self.body.successors(pc).filter(|next| self.each.contains(*next) && !progress.contains(next));
            pending.extend(next.filter(|&next| !seen.put(next)));
        }
        seen[self.each.head] && !self.tests.is_empty()
    }
}
