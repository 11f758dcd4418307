//! What a user of a class might pass: plain data, and fresh objects.

use cyclens_ir::{
    Body, ClassId, FieldId, FieldKind, Instr, MethodId, Parameter, Place, Primitive, Program, Role, Type,
};
use itertools::Itertools;

use super::hunt::{Hunt, Outcome};
use crate::heap::Value;
use crate::machine::{GLOBALS, Machine};

/// A fresh object may be made from fresh objects, this deep.
const NESTED: usize = 2;

/// At most this many ways to call one method are tried.
const WAYS: usize = 18;

/// The constants of an enum that are tried.
const CONSTANTS: usize = 4;

/// Steps for one call.
pub(super) const CALL: u64 = 60_000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Argument {
    Number(i64),
    Flag(bool),
    /// Of an enum: its `values` method, and which of those.
    Constant(MethodId, usize),
    Text(String),
    Null,
    /// An array or a collection.
    Items(ClassId, Vec<Argument>),
    New(MethodId, Vec<Argument>),
    /// An object of unseen code, such as a callback.
    Unseen,
    /// The object that the user's variable with this number holds.
    Held(usize),
}

/// The constructors that a user can call.
pub(super) fn constructors(program: &Program, class: ClassId) -> Vec<MethodId> {
    let is_inner = program.fields_of(class).iter().any(|field| program.fields[field].kind == FieldKind::Capture);
    let all =
        program.classes[&class].methods.iter().copied().filter(|_| !program.classes[&class].is_abstract && !is_inner);
    let callable = all.filter(|method| {
        // Those that a public class keeps to its package are for its own subclasses and factories.
        let role = program.methods[method].role;
        program.methods[method].is_constructor
            && (role == Role::Public || (role == Role::Internal && !program.classes[&class].is_exposed))
    });
    callable.sorted_by_key(|method| program.methods[method].body.params).collect()
}

/// Single letters or, for a method that cuts a text at a sign, pairs of them with that sign between.
fn texts(body: &Body) -> Vec<Argument> {
    let cuts = |instr: &Instr| match instr {
        Instr::Apply { primitive: Primitive::Named(name), args, .. }
            if matches!(&**name, "String.split" | "String.indexOf") =>
        {
            args.get(1).copied()
        }
        _ => None,
    };
    let sign = |var| {
        body.instrs.iter().filter(|instr| instr.target() == Some(var)).find_map(|instr| match instr {
            Instr::Apply { primitive: Primitive::Text(text), .. } => Some(text.replace("\\s*", "").replace('\\', "")),
            &Instr::Const { value, .. } => char::from_u32(value as u32).map(String::from),
            _ => None,
        })
    };
    let texts = match body.instrs.iter().filter_map(cuts).find_map(sign) {
        Some(sign) => vec![format!("a{sign}b"), format!("b{sign}a"), "a".to_owned()],
        None => ["a", "b", "c"].map(str::to_owned).into(),
    };
    texts.into_iter().map(Argument::Text).collect()
}

/// Whether the code of `class`, or a lambda in it, asks if a text is empty.
fn tests_emptiness(program: &Program, class: ClassId, depth: usize) -> bool {
    let mut instrs = program.classes[&class].methods.iter().flat_map(|method| &program.methods[method].body.instrs);
    instrs.any(|instr| match *instr {
        Instr::Apply { primitive: Primitive::Named(ref name), .. } => {
            matches!(&**name, "String.isEmpty" | "String.isBlank")
        }
        Instr::New { class, .. } => {
            depth > 0 && program.classes[&class].name == "lambda" && tests_emptiness(program, class, depth - 1)
        }
        _ => false,
    })
}

/// The fields that an enum's `values` loads.
fn constants(program: &Program, values: MethodId) -> impl Iterator<Item = FieldId> {
    let instrs = program.methods[&values].body.instrs.iter();
    instrs.filter_map(|instr| if let Instr::Load { field, .. } = *instr { Some(field) } else { None })
}

fn candidates(
    program: &Program,
    body: &Body,
    (ty, param): (Type, Parameter),
    held: &[ClassId],
    depth: usize,
) -> Vec<Argument> {
    let numbers = match param {
        Parameter::Flag => [false, true].map(Argument::Flag).into(),
        _ => Vec::from([0, 1, 2].map(Argument::Number)),
    };
    let (Type::Object(class), Some(all)) = (ty, &program.surroundings) else { return numbers };
    match program.classes[&class].name.as_str() {
        "Object" | "String" | "CharSequence" | "Comparable" => texts(body),
        _ if program.classes[&class].is_value => numbers,
        _ if program.classes[&class].is_enum => {
            let values = program.method_of(class, "values").into_iter();
            let all = values.flat_map(|values| {
                (0..constants(program, values).count()).map(move |nth| Argument::Constant(values, nth))
            });
            all.take(CONSTANTS).collect()
        }
        "$Numbers" => vec![Argument::Items(class, numbers[1..].into()), Argument::Items(class, Vec::new())],
        _ if program.has_rows(class) && program.is_modelled(class) => {
            let is_map = program.has_ancestor(class, "Map");
            let items = match (param, depth.checked_sub(1)) {
                (Parameter::Items(item), Some(depth)) if !is_map => {
                    candidates(program, body, (Type::Object(item), Parameter::Present), &[], depth)
                }
                _ => Vec::new(),
            };
            let some = (!items.is_empty()).then(|| Argument::Items(class, items.into_iter().take(2).collect()));
            some.into_iter().chain([Argument::Items(class, Vec::new())]).collect()
        }
        _ => {
            let known = held.iter().positions(|&each| program.is_subclass(each, class)).map(Argument::Held);
            let makers = program
                .descendants(class)
                .into_iter()
                .filter_map(|each| constructors(program, each).first().copied())
                .take(2);
            let fresh = makers
                .filter_map(|maker| {
                    Some(Argument::New(maker, ways(program, maker, &[], depth.checked_sub(1)?).into_iter().next()?))
                })
                .collect_vec();
            let other = if program.classes[&class].is_interface || class == all.foreign {
                Argument::Unseen
            } else {
                Argument::Null
            };
            let is_made = !fresh.is_empty() || (other == Argument::Null && param == Parameter::Present);
            fresh.into_iter().chain((!is_made).then_some(other)).chain(known).collect()
        }
    }
}

/// The lists of arguments to try for `method`, given the classes of the objects that the user may pass again.
pub(super) fn calls(program: &Program, method: MethodId, held: &[ClassId]) -> Vec<Vec<Argument>> {
    ways(program, method, held, NESTED)
}

fn ways(program: &Program, method: MethodId, held: &[ClassId], depth: usize) -> Vec<Vec<Argument>> {
    let method = &program.methods[&method];
    let params = method.body.locals[method.has_receiver.into()..method.body.params - 1].iter();
    let params =
        params.map(|param| param.ty).zip(method.params.iter().copied().chain(std::iter::repeat(Parameter::Other)));
    let has_empty = method.owner.is_some_and(|owner| tests_emptiness(program, owner, 1));
    let empty = |ty| (has_empty && program.type_name(ty) == "String").then(|| Argument::Text(String::new()));
    let each = params.map(|param| {
        candidates(program, &method.body, param, held, depth)
            .into_iter()
            .chain(empty(param.0))
            .enumerate()
            .collect_vec()
    });
    // The plainest lists come first.
    let lists =
        each.multi_cartesian_product().take(WAYS * WAYS).sorted_by_key(|list| list.iter().map(|each| each.0).max());
    lists.take(WAYS).map(|list| list.into_iter().map(|each| each.1).collect()).collect()
}

/// The name of the user's variable with this number.
pub(super) fn variable(number: usize) -> String {
    char::from(b'a' + number as u8).to_string()
}

pub(super) fn written(program: &Program, args: &[Argument]) -> String {
    let text = |argument: &Argument| match argument {
        Argument::Number(number) => number.to_string(),
        Argument::Flag(flag) => flag.to_string(),
        Argument::Constant(values, nth) => {
            constants(program, *values).skip(*nth).take(1).map(|field| &program.fields[&field].name).join("")
        }
        Argument::Text(text) => format!("{text:?}"),
        Argument::Null => "null".to_owned(),
        Argument::Items(_, items) => format!("[{}]", written(program, items)),
        Argument::New(maker, args) => format!("new {}({})", program.methods[maker].name, written(program, args)),
        Argument::Unseen => "…".to_owned(),
        Argument::Held(number) => variable(*number),
    };
    args.iter().map(text).join(", ")
}

/// `None` if a constructor does not return.
pub(super) fn made(
    hunt: &mut Hunt,
    machine: &mut Machine,
    args: &[Argument],
    held: &[Value],
    home: MethodId,
) -> Option<Vec<Value>> {
    let make = |argument: &Argument| {
        Some(match argument {
            Argument::Number(number) => Value::Int(*number),
            Argument::Flag(flag) => Value::Int((*flag).into()),
            Argument::Constant(values, nth) => {
                machine.begin(*values, &[]);
                matches!(hunt.run(machine, CALL, |_| {}), Outcome::Returned).then_some(())?;
                machine.slot(GLOBALS, constants(machine.program(), *values).nth(*nth)?)?.value
            }
            Argument::Text(text) => machine.intern(text),
            Argument::Null => Value::Null,
            Argument::Unseen => machine.free(Place { method: home, pc: 0 }, true),
            Argument::Held(number) => held[*number],
            Argument::Items(class, items) => {
                made(hunt, machine, items, held, home).map(|items| machine.container(*class, items))?
            }
            Argument::New(maker, args) => {
                let args = made(hunt, machine, args, held, home)?;
                let object = begin_construction(machine, *maker, &args)?;
                matches!(hunt.run(machine, CALL, |_| {}), Outcome::Returned).then_some(object)?
            }
        })
    };
    args.iter().map(make).collect()
}

/// Starts `constructor` on a new object, which is put down to it.
pub(super) fn begin_construction(machine: &mut Machine, constructor: MethodId, args: &[Value]) -> Option<Value> {
    let object =
        machine.allocate_at(machine.program().methods[&constructor].owner?, Place { method: constructor, pc: 0 });
    machine.begin(constructor, &[&[object], args].concat());
    Some(object)
}
