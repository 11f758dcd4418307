//! What is said of one walk, as plain data.

use cyclens_ir::Span;

use crate::note::Note;
use crate::origin::OriginKind;
use crate::picture::Picture;

/// From `MayCycle` on, they are warnings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VerdictKind {
    Safe,
    Conditional,
    Guarded,
    Unknown,
    MayCycle,
    MayStall,
    MayGrow,
}

impl VerdictKind {
    pub const ALL: [Self; 7] =
        [Self::Safe, Self::Conditional, Self::Guarded, Self::Unknown, Self::MayCycle, Self::MayStall, Self::MayGrow];

    /// Also the code of its diagnostic.
    pub fn name(self) -> &'static str {
        match self {
            Self::Safe => "safe",
            Self::Conditional => "conditional",
            Self::Unknown => "unknown",
            Self::Guarded => "guarded",
            Self::MayCycle => "may-cycle",
            Self::MayStall => "may-stall",
            Self::MayGrow => "may-grow",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WalkReport {
    /// A loop's keyword and condition, or a recursive call.
    pub span: Span,
    /// `loop` or `recursion`.
    pub kind: &'static str,
    pub cursors: Vec<String>,
    pub fields: Vec<String>,
    pub verdict: VerdictKind,
    pub reason: String,
    pub origin: Option<OriginKind>,
    /// Walks share it only if one edit would cure them all.
    pub cause: String,
    /// The usual repair, where its origin tells one.
    pub(crate) help: Option<String>,
    /// The names of the assumptions that the verdict rests on.
    pub assumes: Vec<&'static str>,
    /// The writes that may close its cycle, each followed by the call that makes it, if a setter does.
    pub closed_at: Vec<Note>,
    /// The calls that bring the cycle to it, the branches that let it stall, or the allocations that feed it.
    pub blamed: Vec<Note>,
    pub witness: Option<WitnessReport>,
    /// The ring that backs its warning.
    pub(crate) ring: Option<Picture>,
    /// Whether a `may-` verdict on it is a warning unless the user is strict: it hangs in some run, or is toylang.
    pub(crate) is_backed: bool,
    /// It only passes a call on, and is safe. That is not worth a lens.
    pub(crate) is_delegation: bool,
    /// The same wherever the walk is moved within its method, and whatever happens to other code.
    pub fingerprint: String,
}

/// A run that hangs in a walk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WitnessReport {
    /// For toylang: what `cyclens run` needs to repeat it.
    pub input: Option<Vec<i64>>,
    /// The root, or each call that a user of the class makes.
    pub calls: Vec<String>,
    /// What it takes unseen code to give.
    pub choices: Vec<Note>,
    /// What leads to the hang, in the order in which it happens.
    pub steps: Vec<Note>,
    pub cycle: Option<Picture>,
}
