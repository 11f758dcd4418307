//! Runs one program, and holds each state against the facts for its point.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cyclens_execute::Machine;
use cyclens_ir::{Instr, MethodId, Place, Point, Program, Var};
use cyclens_shape::{Formulas, Options, Study};
use cyclens_termination::{Analysis, Basis, Memos, Scope};
use cyclens_toylang::Compiled;
use fastrand::Rng;
use itertools::iproduct;

use crate::heap::{Fields, Heap, fields};
use crate::turns::Turns;

const RUNS: usize = 6;
const STEPS: u64 = 4000;
/// Paths are checked this many times in a run. Walks are followed to its end.
const CHECKS: usize = 150;

#[derive(Clone)]
pub(crate) struct Case {
    pub source: String,
    pub options: Options,
    /// The analysis sees no caller in `main`. Its answer must hold for that caller all the same.
    pub as_library: bool,
    pub inputs: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub programs: u64,
    pub rejected: u64,
    pub states: u64,
    /// Non-empty ones, counted once for each point and variable.
    pub cycles: u64,
    /// Turns of walks that are proved to end.
    pub proved_turns: u64,
    /// Times that a walk which is not proved came back to an object.
    pub revisits: u64,
}

impl Case {
    pub(crate) fn check(&self, tally: &mut Tally) -> Result<(), String> {
        let Compiled { program, source } = cyclens_toylang::compile(&self.source);
        let Some(start) = program.start.filter(|_| source.problems.is_empty()) else {
            tally.rejected += 1;
            return Ok(());
        };
        tally.programs += 1;
        let mut seen = Program::clone(&program);
        seen.methods.retain(|&method, _| !(self.as_library && method == start));
        let analysis = Analysis::new(
            Basis::new(Arc::new(seen)),
            &Scope::All,
            &self.options,
            &Memos::default(),
            &AtomicBool::new(false),
            &|_, _| {},
        )
        .unwrap();
        if let Some(panic) = analysis.failures.values().next() {
            return Err(format!("the analysis panicked: {panic}"));
        }

        let (study, walks) = (analysis.studies([]).remove(0), analysis.walks().cloned().collect::<Vec<_>>());
        let mut observer = Observer { program: &program, study: &study, facts: BTreeMap::new(), met: HashSet::new() };
        let mut rng = Rng::with_seed(self.inputs);
        for _ in 0..RUNS {
            let input: Vec<i64> = (0..rng.usize(0..40)).map(|_| [0, 0, 1, 1, 2, 3][rng.usize(..6)]).collect();
            let (mut machine, mut turns) = (Machine::new(&program, start, &input), Turns::new(&program, &walks));
            let (mut checks, mut changed) = (0, true);
            while machine.steps() < STEPS && !machine.is_finished() {
                let mut checked = turns.observe(&machine, tally);
                if changed && checks < CHECKS && !(self.as_library && machine.place().method == start) {
                    checks += 1;
                    checked = checked.and(observer.state(&machine, tally));
                }
                let line = || self.source[..source.span(machine.place()).start].matches('\n').count() + 1;
                checked.map_err(|miss| format!("line {}, input {input:?}: {miss}", line()))?;
                let named = |var| machine.frame().body.local(var).name.is_some();
                changed = matches!(
                    machine.instr(),
                    Instr::Store { .. } | Instr::Call(_) | Instr::Return(_) | Instr::Branch { .. }
                ) || machine.instr().target().is_some_and(named);
                if machine.step().is_err() {
                    break;
                }
            }
        }
        Ok(())
    }
}

struct Observer<'a> {
    program: &'a Program,
    study: &'a Study,
    facts: BTreeMap<MethodId, Vec<Option<Formulas<'a>>>>,
    /// What is checked already. A cycle has no second variable.
    met: HashSet<(Place, Var, Option<Var>, Fields, Fields)>,
}

impl Observer<'_> {
    fn state(&mut self, machine: &Machine, tally: &mut Tally) -> Result<(), String> {
        let (place, body, program) = (machine.place(), machine.frame().body, self.program);
        let points = || (0..body.instrs.len()).map(Point::Before).collect::<Vec<_>>();
        let facts = self.facts.entry(place.method).or_insert_with(|| self.study.formulas(place.method, &points()));
        let facts = facts[place.pc].as_ref().ok_or("this point is said to be unreachable")?;
        let name = |var| body.local(var).name.as_deref().unwrap();
        let names = |set| fields(program, set).iter().map(|field| &program.fields[field].name).collect::<Vec<_>>();
        let (vars, mut heap) = (body.named_references().collect::<Vec<_>>(), Heap::new(program, machine));
        tally.states += 1;

        for (&a, &b) in iproduct!(&vars, &vars) {
            if facts.must_alias(a, b) && machine.value(a) != machine.value(b) {
                return Err(format!("`{}` and `{}` are said to alias", name(a), name(b)));
            }
            let Some((from, to)) = machine.value(a).object().zip(machine.value(b).object()) else { continue };
            for (left, right) in
                heap.meetings(from, to).into_iter().filter(|&(l, r)| self.met.insert((place, a, Some(b), l, r)))
            {
                let reaches = right != 0 || facts.reach(a, b).is_some_and(|paths| paths.admits(&fields(program, left)));
                if !reaches || !facts.may_meet((a, &fields(program, left)), (b, &fields(program, right))) {
                    return Err(format!(
                        "`{}` over {:?} meets `{}` over {:?}",
                        name(a),
                        names(left),
                        name(b),
                        names(right)
                    ));
                }
            }
        }
        for (var, object) in vars.iter().filter_map(|&var| Some((var, machine.value(var).object()?))) {
            for cycle in heap.cycles(object).into_iter().filter(|&cycle| self.met.insert((place, var, None, cycle, 0)))
            {
                tally.cycles += u64::from(cycle != 0);
                if !facts.cycles(var).is_some_and(|cycles| cycles.admits(&fields(program, cycle))) {
                    return Err(format!("`{}` reaches a cycle over {:?}", name(var), names(cycle)));
                }
            }
        }
        Ok(())
    }
}
