//! The one place where answers become a verdict.

use std::sync::Arc;

use cyclens_execute::{Ending, Ring, Rings, Trial, Witness};
use cyclens_facts::flow::Cursor;
use cyclens_ir::{FieldId, FieldKind, MethodId, Place, Program};
use cyclens_shape::Doubt;

use crate::assumption::Assumption;
use crate::candidate::Listing;
use crate::case::{Answer, Case, Finding};
use crate::walk::{Cause, Closing, Condition, Guard, Stall, Verdict, WalkKind, Writer};

#[derive(Clone, Debug, PartialEq)]
pub struct Walk {
    pub method: MethodId,
    pub kind: WalkKind,
    /// If the walk is proved to end, the cursors that prove it. Otherwise all, with those to blame first.
    pub cursors: Vec<Cursor>,
    /// What those follow, in the order of declaration.
    pub fields: Vec<FieldId>,
    pub verdict: Verdict,
    /// Who is the likeliest to close a cycle over those.
    pub writer: Option<Writer>,
    pub assumes: Vec<Assumption>,
    /// A run that hangs. For a `conditional` walk, it is an example of what a caller must not do.
    pub witness: Option<Arc<Witness>>,
    /// What it does on rings, if it was tried on any.
    pub rings: Option<Rings>,
    /// The methods of its recursion.
    pub group: Arc<[MethodId]>,
    /// Otherwise it was looked at, and turned out to be no walk.
    pub is_listed: bool,
    /// A method only passes its call on to an object that it was built around.
    pub is_delegation: bool,
    /// Each prover that was asked, by name, with its answer.
    pub answers: Vec<(&'static str, Option<Answer>)>,
    /// The rule of [`decide`] that gave the verdict.
    pub rule: &'static str,
}

impl Walk {
    /// The ring that backs its warning: it hangs on it, and it has an origin.
    pub fn ring(&self) -> Option<&Ring> {
        let ring = self.rings.as_ref()?.hang.as_ref().filter(|ring| ring.origin.is_some());
        ring.filter(|_| self.witness.as_ref().is_none_or(|run| run.is_tangled))
    }
}

/// In a closed program a guard is read off the code. In Java a trial must have seen it work, unless it is a plain counter.
fn guard(case: &Case, read: Option<&Guard>, program: &Program) -> Option<Guard> {
    let is_closed = program.surroundings.is_none();
    let plain = case.walk.hints.counter.clone();
    let Some(rings) = case.rings().filter(|_| !is_closed) else { return read.filter(|_| is_closed).cloned().or(plain) };
    let hinted = read.into_iter().chain(&case.walk.hints.guards);
    let counters = hinted.filter(|guard| rings.counts && matches!(guard, Guard::Counter(_) | Guard::CounterField(_)));
    // The place of a library's iterator comes before the fields of any other class that may stand in for that.
    let counter = counters.min_by_key(
        |guard| matches!(guard, Guard::CounterField(field) if program.fields[field].kind != FieldKind::Library),
    );
    let survived = rings.stops_self.and(rings.stops_pair).map(Guard::Test).or(plain).or(counter.cloned());
    let sentinel = rings.stops_round.filter(|_| matches!(read, Some(Guard::Sentinel(_))));
    survived.filter(|_| rings.hang.is_none()).or(sentinel.map(Guard::Start))
}

pub(crate) fn decide(case: &Case, program: &Program) -> Walk {
    let witnesses = case.found().filter_map(|finding| match &finding.0 {
        Answer::Hangs(witness) => Some(witness),
        Answer::Tried(trial) => {
            if let Trial::Stalls(witness) = &**trial {
                Some(witness)
            } else {
                None
            }
        }
        _ => None,
    });
    let (walk, witness) = (&case.walk, witnesses.min_by_key(|witness| witness.is_tangled).cloned());
    let (rule, verdict, blamed) = verdict(case, witness.as_deref(), program);
    let (is_safe, hangs) = (matches!(verdict, Verdict::Safe(_)), witness.as_ref().is_some_and(|run| !run.is_tangled));
    let ring = case.rings().and_then(|rings| rings.hang.as_ref()).filter(|ring| !hangs && ring.origin.is_some());
    let backing = witness.as_deref().filter(|_| hangs).or(ring.and_then(|ring| ring.witness.as_deref()));
    let hangs = hangs || ring.is_some();
    let is_listed = match walk.listing {
        Listing::Always => true,
        Listing::Delegation => is_safe || hangs || case.has(|answer| matches!(answer, Answer::Managed(_))),
        Listing::IfItHangs => hangs,
    };
    let assumed = case.found().filter(|_| is_safe).flat_map(|finding| match &finding.0 {
        Answer::Assumes(assumptions) => &assumptions[..],
        _ => &[],
    });
    let of_run = backing.into_iter().filter(|_| program.surroundings.is_some()).flat_map(|witness| {
        [Assumption::Threads, Assumption::Library]
            .into_iter()
            .chain(witness.stable.first().map(|_| Assumption::StableGetters))
    });
    let (cursors, fields) = walk.described(&verdict, blamed, program);
    let writers = case.found().filter_map(|finding| match finding.0 {
        Answer::Writer(
            writer
            @ (Writer::Anyone(link) | Writer::Framework(link) | Writer::Setter(link, _) | Writer::Write(link, _)),
        ) => fields.contains(&link).then_some(writer),
        _ => None,
    });
    let writer = writers.min_by_key(|writer| matches!(writer, Writer::Write(..)));
    Walk {
        writer,
        is_listed,
        rings: case.rings().cloned(),
        group: walk.group.clone(),
        method: walk.method,
        kind: walk.kind,
        assumes: assumed.copied().chain(of_run).collect(),
        is_delegation: walk.listing == Listing::Delegation,
        answers: case
            .findings
            .iter()
            .map(|(name, found)| (*name, found.as_ref().map(|found| found.0.clone())))
            .collect(),
        cursors,
        fields,
        verdict,
        witness,
        rule,
    }
}

/// The formulas blame each write that moves a node. The one that the proof by writers could not get past comes first.
fn with_obstacle(case: &Case, closings: &[Closing]) -> Vec<Closing> {
    let obstacle = case.findings.iter().find_map(|(name, finding)| match finding {
        Some((Answer::Writer(Writer::Write(_, write)), _)) if *name == "writers" && closings.len() > 1 => Some(*write),
        _ => None,
    });
    let mut all = closings.to_vec();
    all.extend(
        obstacle.filter(|&write| all.iter().all(|each| each.write != write)).map(|write| Closing { write, call: None }),
    );
    all.sort_by_key(|each| Some(each.write) != obstacle);
    all
}

/// The rule that applies, its verdict, and the cursors that this is about.
fn verdict<'c>(case: &'c Case, witness: Option<&Witness>, program: &Program) -> (&'static str, Verdict, &'c [Cursor]) {
    let is_closed = program.surroundings.is_none();
    let first = |pick: &dyn Fn(&Answer) -> Option<Verdict>| {
        case.found().find_map(|(answer, cursors): &'c Finding| Some((pick(answer)?, &cursors[..])))
    };
    let reflected = first(&|answer| match *answer {
        Answer::Reflected(field) => Some(Verdict::Unknown(Cause::Reflected(field))),
        _ => None,
    });
    // What is left of a proof that something objects to.
    let objection = case.found().find_map(|finding| match finding.0 {
        Answer::Managed(field) => Some(Condition::Managed(field)),
        Answer::Reentered(_) => Some(Condition::NotReentered),
        _ => None,
    });
    let hints = &case.walk.hints;
    let is_plain_loop = matches!(case.walk.kind, WalkKind::Loop(_)) && hints.worklist.is_none();
    // A condition that only descent shows says less than a guard or a closing write does.
    let condition = |is_weak: bool| {
        first(&|answer| match answer {
            // That a turn sets its cursor is not enough for this. Its `chain` tells.
            Answer::EndsIf(Condition::ChainEnds(_)) if is_plain_loop => None,
            Answer::EndsIf(condition) if reflected.is_none() => {
                let is_descent = matches!(condition, Condition::Acyclic | Condition::AcyclicAndLeftAlone);
                (is_descent == is_weak).then(|| Verdict::Conditional(condition.clone()))
            }
            Answer::Ends(_) if reflected.is_none() => objection.clone().map(Verdict::Conditional),
            _ => None,
        })
    };
    let proof = first(&|answer| match answer {
        Answer::Ends(proof) if reflected.is_none() && objection.is_none() => Some(Verdict::Safe(proof.clone())),
        _ => None,
    });
    let fault = first(&|answer| match answer {
        Answer::Cycle(closings, route) => {
            Some(Verdict::MayCycle { closings: with_obstacle(case, closings), route: route.clone() })
        }
        Answer::Stall(stall) => Some(Verdict::MayStall(stall.clone())),
        Answer::Growth(allocations) => Some(Verdict::MayGrow(allocations.clone())),
        _ => None,
    });
    let read = case
        .found()
        .find_map(|finding| if let Answer::Guard(guard) = &finding.0 { Some((guard, &finding.1[..])) } else { None });
    let guard = guard(case, read.map(|read| read.0), program)
        .map(|guard| (Verdict::Guarded(guard), read.map_or(&[][..], |read| read.1)));
    let ring = case.rings().and_then(|rings| rings.hang.as_ref()?.origin.as_ref());
    let ring = ring.map(|_| (Verdict::MayCycle { closings: Vec::new(), route: Vec::new() }, &[][..]));
    let fault = fault.filter(|fault| is_closed || guard.is_none() || !matches!(fault.0, Verdict::MayCycle { .. }));
    // The formulas have found no write that closes a cycle which this walk would meet unguarded.
    let is_descent = read.is_some_and(|read| matches!(read.0, Guard::Worklist(_)) || case.pure_descent().is_some());
    let acyclic = is_descent.then_some((Verdict::Conditional(Condition::Acyclic), &[][..]));
    let chain = hints.chain.as_ref().map(|(cursor, chain)| {
        (Verdict::Conditional(Condition::StepsEnd(chain.clone())), std::slice::from_ref(cursor))
    });
    // One call may take several links that do have a cycle, as `nextSibling()` goes up and down. Its chain asks less.
    let is_named = |link: &FieldId| matches!(program.fields[link].kind, FieldKind::Open | FieldKind::Sealed);
    let is_one_step = hints.chain.as_ref().is_some_and(|(_, chain)| chain.steps.len() == 1);
    let is_compound = is_one_step && case.walk.followed().into_iter().filter(is_named).count() > 1;
    let acyclic = condition(true).or(acyclic).filter(|_| !is_compound);
    let doubt = first(&|answer| match *answer {
        Answer::Doubt(Cause::Step(step)) if hints.worklist.is_some() => {
            Some(Verdict::Unknown(Cause::PendingStep(step)))
        }
        Answer::Doubt(cause) => Some(Verdict::Unknown(cause)),
        _ => None,
    });
    let unread =
        doubt.clone().filter(|doubt| matches!(doubt.0, Verdict::Unknown(Cause::Doubt(Doubt::Unseen | Doubt::Failed))));

    let hang = witness.filter(|run| !run.is_tangled).map(|run| {
        let own = match &run.ending {
            Ending::Circles(_) => Verdict::MayCycle { closings: Vec::new(), route: Vec::new() },
            Ending::Grows(made_at) => Verdict::MayGrow(vec![*made_at]),
            Ending::Stalls => {
                let bypasses =
                    case.walk.hints.bypasses.iter().map(|&(pc, holds)| (Place { method: case.walk.method, pc }, holds));
                Verdict::MayStall(Stall::Stays(bypasses.filter(|bypass| run.tests.contains(bypass)).collect()))
            }
        };
        // The formulas know more writes that close a cycle. In toylang their warning is out already, and keeps its name.
        let is_same = |fault: &(Verdict, _)| {
            is_closed || matches!((&fault.0, &own), (Verdict::MayCycle { .. }, Verdict::MayCycle { .. }))
        };
        fault.clone().filter(is_same).unwrap_or((own, &[]))
    });
    let by_caller = witness.map(|_| (Verdict::Conditional(Condition::Unlinked), &[][..]));

    let rules = [
        ("a proof holds, and nothing objects to it", proof),
        ("a run hangs", hang),
        ("it hangs on a ring that has an origin", ring),
        ("it is proved under a condition", condition(false)),
        (
            "the only run that hangs needs a caller to link its arguments",
            by_caller.map(|own| condition(true).unwrap_or(own)),
        ),
        ("the formulas show a fault, and no guard excuses it", fault),
        ("it depends on code that could not be analysed", unread),
        ("it is not proved, but has another way out", guard),
        ("a link may be written without a store", reflected.clone()),
        ("each turn moves along links, which are not shown to be free of cycles", acyclic),
        ("each turn takes a step along a chain, which is not shown to end", chain),
        ("there is no proof, and no sign of a fault", doubt.or(Some((Verdict::Unknown(Cause::Unproved), &[])))),
    ];
    let mut fitting =
        rules.into_iter().filter_map(|(rule, found)| found.map(|(verdict, cursors)| (rule, verdict, cursors)));
    fitting.next().expect("the last rule always fits")
}
