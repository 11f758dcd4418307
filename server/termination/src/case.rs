//! One walk, with what each prover has said of it.

use std::sync::Arc;

use cyclens_execute::{Rings, Trial, Witness};
use cyclens_facts::flow::Cursor;
use cyclens_ir::{FieldId, Place};

use crate::assumption::Assumption;
use crate::candidate::Candidate;
use crate::walk::{Cause, Closing, Condition, Guard, Proof, Stall, Writer};

/// What one prover has found. Only `decide` makes a verdict of these.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Ends(Proof),
    EndsIf(Condition),
    /// No method closes a cycle over the links of its descent.
    NoCycle,
    /// It has another way out.
    Guard(Guard),
    /// The code itself may close a cycle by these writes, and these calls bring it to the walk.
    Cycle(Vec<Closing>, Vec<Place>),
    Stall(Stall),
    /// The cursor may keep moving onto objects that are made at these places.
    Growth(Vec<Place>),
    /// Why there is no proof.
    Doubt(Cause),
    /// No proof holds, since this link may be written without a store.
    Reflected(FieldId),
    /// A proof holds only for the data that a framework puts in this link.
    Managed(FieldId),
    /// A proof does not hold as it stands, since this call may start the recursion afresh.
    Reentered(Place),
    /// Who is the likeliest to close a cycle over its links.
    Writer(Writer),
    /// What a proof takes for granted.
    Assumes(Vec<Assumption>),
    Tried(Arc<Trial>),
    Rings(Arc<Rings>),
    /// The search has found a run that hangs.
    Hangs(Arc<Witness>),
}

/// An answer, and the cursors that it is about. With none, it is about all.
pub(crate) type Finding = (Answer, Vec<Cursor>);

/// Each turn moves `cursor` along at least one of `links`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Descent {
    pub cursor: Cursor,
    pub links: Vec<FieldId>,
    pub adds: Adds,
    /// Why those links have no cycle, if that is known without a slice.
    pub proof: Option<Proof>,
}

/// Whether a turn may add one of the links that the walk follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Adds {
    Nothing,
    /// Only at the end of a long chain of calls, or through unseen code.
    FarAway,
    InCalls,
    Itself,
}

#[derive(Clone)]
pub(crate) struct Case {
    pub walk: Candidate,
    pub descent: Option<Descent>,
    /// Each prover that was asked, by name, with what it found.
    pub findings: Vec<(&'static str, Option<Finding>)>,
}

impl Case {
    pub(crate) fn new(walk: Candidate) -> Self {
        Self { walk, descent: None, findings: Vec::new() }
    }

    pub(crate) fn found(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter_map(|each| each.1.as_ref())
    }

    pub(crate) fn has(&self, wanted: impl Fn(&Answer) -> bool) -> bool {
        self.found().any(|finding| wanted(&finding.0))
    }

    pub(crate) fn proof(&self) -> Option<&Proof> {
        self.found().find_map(|finding| if let Answer::Ends(proof) = &finding.0 { Some(proof) } else { None })
    }

    pub(crate) fn rings(&self) -> Option<&Rings> {
        self.found().find_map(|finding| if let Answer::Rings(rings) = &finding.0 { Some(&**rings) } else { None })
    }

    /// Whether a slice could learn more from its code than from its links alone.
    pub(crate) fn needs_its_code(&self) -> bool {
        self.descent.as_ref().is_none_or(|descent| descent.adds >= Adds::InCalls)
    }

    /// Its descent, if the walk ends whenever those links have no cycle.
    pub(crate) fn pure_descent(&self) -> Option<&Descent> {
        self.descent.as_ref().filter(|descent| descent.adds == Adds::Nothing)
    }
}
