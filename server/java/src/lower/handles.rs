//! Fields that a `VarHandle`, a field updater, `Unsafe` or reflection names.
//!
//! A private static handle that is only ever used to read and write is followed. Any other naming of a field
//! means that it may be written at any time.

use cyclens_ir::{Instr, Operator, Test};
use itertools::Itertools;

use super::{Lowering, Value};
use crate::declare::FieldDecl;
use crate::declare::types::Ty;
use crate::literals;
use crate::syntax::Node;

/// The methods that take a field's name, even if no class is written beside it.
const LOOKUPS: [&str; 9] = [
    "findVarHandle",
    "findStaticVarHandle",
    "findSetter",
    "findStaticSetter",
    "newUpdater",
    "objectFieldOffset",
    "getDeclaredField",
    "getDeclaredFields",
    "getField",
];

/// Those that take a method's name.
const METHOD_LOOKUPS: [&str; 7] =
    ["getMethod", "getDeclaredMethod", "findVirtual", "findStatic", "findSpecial", "findMethod", "bind"];

/// Also the helpers of libraries and projects, such as `FieldUtils.writeField` or `BeanUtils.setProperty`.
fn looks_up_field(name: &str) -> bool {
    let acts = ["set", "write", "put", "inject", "find"].iter().any(|verb| name.starts_with(verb));
    LOOKUPS.contains(&name) || (acts && (name.contains("Field") || name.contains("Property")))
}

fn looks_up_method(name: &str) -> bool {
    METHOD_LOOKUPS.contains(&name) || (name.starts_with("invoke") && name.ends_with("Method"))
}

/// The text of a literal, or of a variable or a constant of the file that starts with one.
fn text_in(part: Node) -> Option<String> {
    let scopes = part.ancestors().filter(|_| part.kind() == "identifier");
    let mut declared = scopes.flat_map(Node::children).flat_map(|each| each.all("declarator"));
    let value = declared.find(|each| each.name() == part.text()).and_then(|each| each.get("value")).unwrap_or(part);
    (value.kind() == "string_literal").then(|| literals::string(value.text()))
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Read,
    Write,
    Swap,
    /// Writes if the field holds what is expected. It gives whether it did, or else the old value.
    Compare {
        gives_old: bool,
    },
}

impl Use {
    fn of(method: &str) -> Option<(Self, usize)> {
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| method.starts_with(prefix));
        Some(match () {
            () if starts(&["compareAndExchange"]) => (Self::Compare { gives_old: true }, 2),
            () if starts(&["compareAndS", "weakCompareAndSet"]) => (Self::Compare { gives_old: false }, 2),
            () if starts(&["getAndSet"]) => (Self::Swap, 1),
            () if starts(&["getAnd", "setAccessible"]) => return None,
            () if starts(&["get"]) => (Self::Read, 0),
            () if starts(&["set", "put", "lazySet"]) => (Self::Write, 1),
            () => return None,
        })
    }
}

/// For `HANDLE.set(object, …)` or `unsafe.put(object, HANDLE, …)`: the handle, the use, and the other arguments.
fn handle_call(call: Node<'_>, is_offset: bool) -> Option<(Node<'_>, Use, Vec<Node<'_>>)> {
    let ((kind, values), mut args) = (Use::of(call.name())?, call.inside("arguments").collect_vec());
    let handle =
        if is_offset && args.len() > 1 { args.remove(1) } else { call.get("object").filter(|_| !is_offset)? };
    (call.kind() == "method_invocation" && handle.kind() == "identifier" && args.len() == values + 1)
        .then_some((handle, kind, args))
}

/// `part` if it is `Type.class`, or what a local variable of that name starts with.
fn class_literal(part: Node<'_>) -> Option<Node<'_>> {
    let blocks = part.ancestors().filter(|scope| scope.kind() == "block" && part.kind() == "identifier");
    let mut locals =
        blocks.flat_map(|block| block.of_kind("local_variable_declaration")).flat_map(|each| each.all("declarator"));
    let value = locals.find(|local| local.name() == part.text()).and_then(|local| local.get("value"));
    Some(value.unwrap_or(part)).filter(|value| value.kind() == "class_literal")
}

impl<'a, 'd> Lowering<'a, 'd> {
    /// The fields that `call` names.
    fn named_by(&self, call: Node<'a>, is_lookup: bool) -> Vec<&'d FieldDecl<'a>> {
        let (all, parts) = (self.all, call.get("object").into_iter().chain(call.inside("arguments")));
        if !is_lookup && !parts.clone().any(|part| part.kind() == "string_literal") {
            return Vec::new();
        }
        let class = parts.clone().find_map(class_literal).and_then(Node::first).map(|ty| all.resolve(ty));
        let name = parts.clone().find_map(text_in);
        let own = |class| all.ancestors(class).iter().flat_map(|&each| all.fields(each));
        match (class, name, is_lookup) {
            (Some(Ty::Class(class, _)), Some(name), _) => {
                own(class).filter(|field| field.name.text() == name).take(1).collect()
            }
            (Some(Ty::Class(class, _)), None, true) if !call.name().contains("Property") => {
                all.fields(class).iter().collect()
            }
            (None, Some(name), true) => all
                .declaring(&name)
                .iter()
                .flat_map(|&class| all.fields(class))
                .filter(|field| field.name.text() == name)
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The private static field that `word` names.
    fn handle_named(&self, word: Node<'a>) -> Option<&'d FieldDecl<'a>> {
        let all = self.all;
        let mut classes = std::iter::successors(all.enclosing(word), |&class| all[class].outer);
        classes
            .find_map(|class| all.field(class, word.text(), word))
            .filter(|field| field.is_static && field.node.is("private") && field.node.is("final"))
    }

    pub(super) fn find_handles(&mut self, root: Node<'a>) {
        let calls = || root.descendants().filter(|node| node.kind() == "method_invocation");
        // A method that looks up a name which it is given is a lookup too.
        let passing = calls().filter(|call| LOOKUPS.contains(&call.name()) || METHOD_LOOKUPS.contains(&call.name()));
        let passing = passing.filter(|call| call.inside("arguments").all(|part| text_in(part).is_none()));
        let helpers = passing.filter_map(|call| call.ancestors().find(|each| each.kind() == "method_declaration"));
        let helpers = helpers.map(Node::name).collect_vec();
        for call in calls() {
            let (name, is_helper) = (call.name(), helpers.contains(&call.name()));
            for text in call.inside("arguments").filter(|_| is_helper || looks_up_method(name)).filter_map(text_in) {
                self.unit
                    .managed
                    .looked_up
                    .extend(self.all.file(root).classes.first().map(|&class| (class, text.clone())));
                self.unit.guessed.insert(text);
            }
            let fields = self.named_by(call, is_helper || looks_up_field(name));
            let user =
                call.ancestors().find(|node| !(node.kind() == "argument_list" || node.name() == "objectFieldOffset"));
            let target = user
                .filter(|user| matches!(user.kind(), "assignment_expression" | "variable_declarator"))
                .and_then(Node::first);
            match (&fields[..], target.zip(target.and_then(|target| self.handle_named(target)))) {
                ([field], Some((target, handle))) if !field.is_static && self.is_only_used(handle, target, root) => {
                    _ = self.handles.insert(handle.id, field)
                }
                _ => self.unit.reflected.extend(fields.iter().map(|field| field.id)),
            }
        }
    }

    /// Whether all that is done with `handle`, apart from setting it at `target`, is followed.
    fn is_only_used(&self, handle: &FieldDecl<'a>, target: Node<'a>, root: Node<'a>) -> bool {
        let is_offset = matches!(handle.ty, Ty::Number(_));
        let mut words =
            root.descendants().filter(|word| word.kind() == "identifier" && word.text() == handle.name.text());
        words.all(|word| {
            let call = word.ancestors().nth(is_offset.into());
            let is_other = self.handle_named(word).is_some_and(|other| other.id != handle.id) && word.role() != "field";
            is_other
                || word == target
                || word == handle.name
                || call.and_then(|call| handle_call(call, is_offset)).is_some_and(|each| each.0 == word)
        })
    }

    /// `call` as a load or a store, if it goes through a handle that is followed.
    pub(super) fn through_handle(&mut self, call: Node<'a>) -> Option<Value<'a>> {
        let followed = |is_offset| {
            let (handle, kind, args) = handle_call(call, is_offset)?;
            Some((*self.handles.get(&self.handle_named(handle)?.id)?, kind, args))
        };
        let (field, kind, args) = [false, true]
            .into_iter()
            .filter(|_| !self.handles.is_empty() && self.expansion.is_none())
            .find_map(followed)?;
        let (span, mut args) =
            (call.span(), args.into_iter().map(|arg| self.expression(Some(arg), &field.ty)).collect_vec());
        let object = self.retyped(args.remove(0), &Ty::raw(field.owner), span);
        let target = self.field_of(&object, field, call.get("name")?);
        let old = if kind == Use::Write { self.nothing() } else { self.read(&target, span) };
        let (done, end) = (self.constant(0, Ty::BOOLEAN, span), self.label());
        if let [expected, _] = &args[..] {
            let is_number = matches!(old.ty, Ty::Number(_));
            let test = if is_number {
                Test::NonZero(self.compare(Operator::Equal, old.var, expected.var, span).var)
            } else {
                Test::Same(old.var, expected.var)
            };
            self.require(test, end, span);
        }
        if let Some(value) = args.pop() {
            self.write(&target, value, span);
            self.emit(Instr::Const { to: done.var, value: 1 }, span);
        }
        self.place(end);
        Some(if kind == (Use::Compare { gives_old: false }) { done } else { old })
    }
}
