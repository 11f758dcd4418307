//! Holds what is said of small Java programs against concrete runs of them.
//!
//! Each case comes from a seed. `SOAK_SECONDS=600` goes on for that long, and `SOAK_SEED=N` starts elsewhere.

mod forests;
mod grafts;
mod half_done;
mod in_order;
mod inverses;
mod rings;
mod slips;
mod trials;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use cyclens_execute::{Machine, Value};
use cyclens_ir::{FieldId, MethodId, Program};
use cyclens_java::{Compiler, Input, Syntax};
use cyclens_shape::Options;
use cyclens_termination::{Analysis, Basis, Memos, Scope};

fn compiled(name: &str, source: &str) -> Arc<Program> {
    let syntax = Arc::new(Syntax::parse(name.into(), source.to_owned(), Default::default()));
    Compiler::default().compile(vec![Input { syntax, with_mentions: false }]).program
}

fn analysed(program: &Arc<Program>) -> Analysis {
    Analysis::new(
        Basis::new(program.clone()),
        &Scope::All,
        &Options::default(),
        &Memos::default(),
        &AtomicBool::new(false),
        &|_, _| {},
    )
    .unwrap()
}

/// This many, or as many as the soak has time for.
fn seeds(cases: u64) -> impl Iterator<Item = u64> {
    let setting = |name| std::env::var(name).map_or(0, |value| value.parse().unwrap());
    let (start, soak, first) = (Instant::now(), setting("SOAK_SECONDS"), setting("SOAK_SEED"));
    (first..).take_while(move |&seed| seed < first + cases || start.elapsed().as_secs() < soak)
}

fn link(program: &Program, name: &str) -> FieldId {
    let mut fields = program.fields.iter();
    *fields.find(|field| field.1.name == name && program.classes[&field.1.owner].name == "Node").unwrap().0
}

fn method(program: &Program, name: &str) -> MethodId {
    *program.methods.iter().rfind(|method| method.1.name == name).unwrap().0
}

/// Whether a call on an empty heap is still running after `steps`.
fn outlasts(program: &Program, method: MethodId, args: [i64; 3], steps: u64) -> bool {
    let mut machine = Machine::idle(program, method, &[]);
    machine.begin(method, &args.map(Value::Int));
    while machine.steps() < steps {
        if machine.is_finished() || machine.step().is_err() {
            return false;
        }
    }
    true
}
