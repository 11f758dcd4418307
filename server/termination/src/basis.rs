//! What all checks of one version of a program share, and which of its methods one check is about.

use std::sync::Arc;

use cyclens_facts::{Code, Facts};
use cyclens_ir::{MethodId, Program};
use cyclens_shape::Proofs;
use rustc_hash::FxHashSet;
use tracing::info_span;

pub struct Basis {
    pub(crate) code: Arc<Code>,
    /// A closed program has none.
    pub(crate) facts: Option<Facts>,
    pub(crate) proofs: Proofs,
}

impl Basis {
    pub fn new(program: Arc<Program>) -> Arc<Self> {
        let code =
            info_span!("call graph", methods = program.methods.len()).in_scope(|| Arc::new(Code::new(program.clone())));
        let facts = program.surroundings.as_ref().map(|_| info_span!("effects").in_scope(|| Facts::new(code.clone())));
        Arc::new(Self { code, facts, proofs: Proofs::default() })
    }
}

/// The methods whose walks get a verdict. All code counts towards it either way.
pub enum Scope {
    All,
    Only(FxHashSet<MethodId>),
}

impl Scope {
    pub(crate) fn has(&self, program: &Program, method: MethodId) -> bool {
        program.is_judged(method) && !matches!(self, Self::Only(methods) if !methods.contains(&method))
    }
}
