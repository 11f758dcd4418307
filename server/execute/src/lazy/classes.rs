//! The class of an unknown object. It stays as general as the tests and calls so far allow.

use cyclens_facts::budgets::WIDE_CALL;
use cyclens_ir::{ClassId, MethodId, Role, Var};
use itertools::Itertools;

use crate::choice::Question;
use crate::heap::{Object, ObjectId, Value};
use crate::machine::{Fault, Machine};
use crate::unknowns::Assumed;

/// A call on an unknown object is tried with this many of the methods that it may run.
const IMPLEMENTATIONS: usize = 3;

impl<'p> Machine<'p> {
    fn assumed(&self, object: ObjectId) -> Option<&Assumed> {
        self.unknowns.as_ref()?.assumed.get(&object)
    }

    fn is_vague(&self, class: ClassId) -> bool {
        self.program.surroundings.as_ref().is_some_and(|all| class == all.root || class == all.foreign)
    }

    /// Whether its objects describe code, and so never change.
    pub(super) fn is_reflective(&self, class: ClassId) -> bool {
        let class = &self.program.classes[&class];
        matches!(&*class.package, "java.lang.reflect" | "java.lang.annotation")
            || (class.is_platform && class.name == "Class")
    }

    /// The best that is known of the class of the unknown in `var`.
    pub(super) fn bound(&self, var: Var, at: usize) -> Option<ClassId> {
        match (self.free[at].class, self.frame().body.local(var).ty.class()) {
            (Some(own), Some(declared)) if self.is_vague(own) || self.program.is_subclass(declared, own) => {
                Some(declared)
            }
            (own, declared) => own.or(declared),
        }
    }

    /// Whether it is a text or a number, known or not.
    pub(super) fn is_plain(&self, value: Value) -> bool {
        match self.settled(value) {
            Value::Free(at) => self.free[at].class.is_none_or(|class| self.program.classes[&class].is_value),
            Value::Object(object) => self.program.classes[&self.objects[object].class].is_value,
            _ => true,
        }
    }

    /// The class of an object that can be of no other.
    fn exact_class(&self, value: Value) -> Option<ClassId> {
        let (object, class) = value.object().map(|object| (object, self.objects[object].class))?;
        let declared = &self.program.classes[&class];
        (self.assumed(object).is_none() || (!declared.is_extensible && declared.subclasses.is_empty())).then_some(class)
    }

    /// What `getClass` gives, where that can be told. On a ring an unknown is of the very class that it is known to be
    /// of, or else of the one whose code asks, so that `equals` goes on to compare its fields.
    pub(super) fn class_object(&mut self, var: Var) -> Option<Value> {
        let program = self.program;
        let is_concrete = |class: &ClassId| !program.classes[class].is_abstract && !program.is_modelled(*class);
        let assumed = |this: &mut Self| {
            let asking = program.methods[&this.frame().method].owner.filter(is_concrete);
            let asking =
                asking.filter(|_| this.is_tying() && program.methods[&this.frame().method].name == "equals")?;
            let object = this.object_in(var).ok()?;
            if this.known_class(object, asking).is_none() {
                this.narrow(object, asking);
            }
            Some(this.objects[object].class).filter(is_concrete)
        };
        let class = self.exact_class(self.value(var)).or_else(|| assumed(self))?;
        Some(self.intern(&format!("{}.class", program.classes[&class].name)))
    }

    /// A new object of which nothing is known. With an `assumed`, its class may be any below `class`.
    pub(crate) fn make_up(&mut self, class: ClassId, assumed: Option<Assumed>) -> Value {
        let object = self.objects.len();
        self.objects.push(Object::new(class, self.place(), Vec::new()));
        self.unknowns().assumed.extend(assumed.map(|assumed| (object, assumed)));
        self.unknowns().open_rows.push(object);
        Value::Object(object)
    }

    /// The object in `var`, which is made up now if it is unknown.
    pub(super) fn object_in(&mut self, var: Var) -> Result<ObjectId, Fault> {
        self.settle_constant(var);
        if let Value::Free(at) = self.value(var) {
            let class = self.bound(var, at).ok_or(Fault::Unseen)?;
            self.free[at].chosen = Some(self.make_up(class, Some(Assumed { free: Some(at), ..Assumed::default() })));
        }
        match self.value(var) {
            Value::Null => Err(Fault::NullDereference),
            value => value.object().ok_or(Fault::Unseen),
        }
    }

    /// Whether objects of `class` fit all that has been assumed of `object`.
    fn fits(&self, object: ObjectId, class: ClassId) -> bool {
        let program = self.program;
        let runs_same = |&(called, ran): &(MethodId, MethodId)| {
            let own = program.dispatch(class, called);
            own == ran || program.methods[&own].role == Role::Abstract
        };
        self.assumed(object).is_some_and(|assumed| {
            !assumed.is_not.iter().any(|&other| program.is_subclass(class, other)) && assumed.ran.iter().all(runs_same)
        })
    }

    /// `Some` if `object` is known to be of `class`, or known not to be.
    fn known_class(&self, object: ObjectId, class: ClassId) -> Option<bool> {
        let (program, own) = (self.program, self.objects[object].class);
        let others = self.assumed(object).map_or(&[][..], |assumed| &assumed.is);
        if [own].iter().chain(others).any(|&each| program.is_subclass(each, class)) {
            return Some(true);
        }
        let (wanted, bound) = (&program.classes[&class], &program.classes[&own]);
        let is_hidden_model = program.is_modelled(class)
            && wanted.is_platform
            && !wanted.is_extensible
            && !wanted.is_value
            && !self.is_reflective(class);
        let is_both = || {
            let may_add =
                |a: &cyclens_ir::Class, b: &cyclens_ir::Class| a.is_interface && b.is_extensible && a.is_extensible;
            let shared = || program.descendants(class).into_iter().any(|each| program.is_subclass(each, own));
            may_add(wanted, bound) || may_add(bound, wanted) || shared()
        };
        (!self.fits(object, class) || is_hidden_model || !(program.is_subclass(class, own) || is_both()))
            .then_some(false)
    }

    fn narrow(&mut self, object: ObjectId, class: ClassId) {
        let (program, own) = (self.program, self.objects[object].class);
        let is_narrower = program.is_subclass(class, own)
            || (program.classes[&own].is_interface && !program.classes[&class].is_interface)
            || self.is_vague(own);
        let other = if is_narrower { std::mem::replace(&mut self.objects[object].class, class) } else { class };
        self.unknowns().assumed.entry(object).or_default().is.push(other);
    }

    /// Whether the receiver of the running method is of a class that can have objects. An abstract class may have two
    /// methods that call each other, for its subclasses to override one.
    pub(crate) fn has_concrete_receiver(&self) -> bool {
        let has_receiver = self.program.methods[&self.frame().method].has_receiver;
        let Some(object) = has_receiver
            .then(|| self.value(Var(0)).object())
            .flatten()
            .filter(|&object| self.assumed(object).is_some())
        else {
            return true;
        };
        let below = self.program.descendants(self.objects[object].class);
        below.into_iter().any(|class| !self.program.classes[&class].is_abstract && self.fits(object, class))
    }

    /// Whether some class of the sources, or one that a user can write, fits `object` and is not below `class`.
    fn has_other_class(&self, object: ObjectId, class: ClassId) -> bool {
        let (program, own) = (self.program, self.objects[object].class);
        let is_possible = |each: ClassId| {
            let declared = &program.classes[&each];
            (declared.is_extensible || !declared.is_abstract)
                && self.fits(object, each)
                && !program.is_subclass(each, class)
        };
        is_possible(own) || program.descendants(own).into_iter().any(is_possible)
    }

    pub(super) fn is_of_class(&mut self, var: Var, class: ClassId) -> Result<bool, Fault> {
        match self.value(var) {
            Value::Free(at) if self.bound(var, at).is_some_and(|own| self.program.classes[&own].is_value) => {
                return Ok(self.bound(var, at).is_some_and(|own| self.program.is_subclass(own, class)));
            }
            Value::Free(_) | Value::Object(_) => {}
            plain => return Ok(self.is_instance(plain, class)),
        }
        let object = self.object_in(var)?;
        if let Some(known) = self.known_class(object, class) {
            return Ok(known);
        }
        let name = &self.program.classes[&class].name;
        let likeliest = self
            .leads_to_origin(class)
            .then_some(true)
            .or_else(|| self.leads_round(Value::Object(object), |wanted| wanted == name));
        let holds = !self.has_other_class(object, class) || self.pick_from(likeliest.map(usize::from), 2) == 1;
        self.note(self.assumed(object).and_then(|assumed| assumed.free), Question::Class(class), holds.into());
        match holds {
            true => self.narrow(object, class),
            false => self.unknowns().assumed.entry(object).or_default().is_not.push(class),
        }
        Ok(holds)
    }

    /// Whether the value in `var` may be of a class that cannot be seen.
    pub(super) fn may_be_unseen(&mut self, var: Var) -> bool {
        match self.value(var) {
            Value::Free(at) => {
                self.free[at].is_present = true;
                true
            }
            Value::Object(object) => {
                let (class, foreign) =
                    (self.objects[object].class, self.program.surroundings.as_ref().map(|all| all.foreign));
                let is_open = |each: ClassId| {
                    Some(each) == foreign || (self.program.classes[&each].is_platform && !self.is_vague(each))
                };
                self.assumed(object).is_some() || self.program.ancestors(class).any(is_open)
            }
            _ => false,
        }
    }

    /// Takes `object` to be of `class`, as the code that uses it does. Fails if it cannot be.
    pub(super) fn require_class(&mut self, object: ObjectId, class: ClassId) -> Result<(), Fault> {
        match self.known_class(object, class) {
            None => self.narrow(object, class),
            // The models simplify which class extends which.
            Some(false) if !self.program.is_modelled(class) => return Err(Fault::Unseen),
            Some(_) => {}
        }
        Ok(())
    }

    pub(super) fn cast(&mut self, from: Var, to: Var) -> Result<(), Fault> {
        let body = self.frame().body;
        let Some(class) = body
            .local(to)
            .ty
            .class()
            .filter(|&class| body.local(from).ty.class() != Some(class) && !self.is_vague(class))
        else {
            return Ok(());
        };
        match self.value(from) {
            Value::Free(at) => self.free[at].class = self.bound(to, at),
            Value::Object(object) if self.assumed(object).is_some() => self.require_class(object, class)?,
            _ => {}
        }
        Ok(())
    }

    /// The class of the walk's own method, if `object` may be of it and would then run another method for `called`.
    fn own_class(&mut self, object: ObjectId, called: MethodId) -> Option<ClassId> {
        let (program, method) = (self.program, self.unknowns().setting.walk.method);
        let class = program.methods[&method].owner.filter(|&class| program.dispatch(class, called) == method)?;
        self.known_class(object, class).is_none().then_some(class)
    }

    /// What a call of `called` on `object` runs. It is abstract if that is code which cannot be seen.
    pub(super) fn implementation(&mut self, object: ObjectId, called: MethodId) -> MethodId {
        let (program, class, setting) = (self.program, self.objects[object].class, self.unknowns().setting);
        let usual = program.dispatch(class, called);
        let Some(assumed) = self.assumed(object) else { return usual };
        if let Some(&(_, ran)) = assumed.ran.iter().find(|each| each.0 == called) {
            return ran;
        }
        let (declared, mut options) = (&program.classes[&class], Vec::new());
        // An abstract class of the sources stands for those below it. The platform's stand for any implementation.
        if declared.is_abstract && !program.is_modelled(class) || (declared.is_interface && !declared.is_platform) {
            let below = setting.known.implementations.get((class, called), || {
                let below = program.descendants(class).into_iter().filter(|each| !program.classes[each].is_abstract);
                below.map(|each| (each, program.dispatch(each, called))).collect()
            });
            let methods = below.iter().filter(|each| self.fits(object, each.0)).map(|each| each.1);
            options = methods.unique().take(WIDE_CALL).sorted_by_key(|&method| method != usual).collect();
        }
        if options.is_empty() || (options.len() > IMPLEMENTATIONS && (declared.is_extensible || options[0] == usual)) {
            options = vec![usual];
        }
        options.truncate(IMPLEMENTATIONS);
        let own = self.own_class(object, called).map(|own| program.dispatch(own, called));
        options.extend(own.filter(|own| !options.contains(own)));
        let selector = program.methods[&called].selector;
        let leads_back = |method: &MethodId| {
            let (declared, is_new) = (&program.methods[method], !options.contains(method));
            declared.selector == selector
                && is_new
                && declared.owner.is_some_and(|owner| self.known_class(object, owner).is_none())
        };
        // A stall through an override is looked for on the walk's own object alone.
        let may_lead_back = self.is_tying() || self.frames[0].locals.first() == Some(&Value::Object(object));
        let group = setting.group.iter().copied().filter(|_| may_lead_back);
        // A class with links of its own may lead on.
        let has_links = |method: &MethodId| {
            let own = program.methods[method].owner.into_iter().flat_map(|owner| {
                program.classes[&owner].fields.iter().map(move |field| (owner, &program.fields[field]))
            });
            own.into_iter().any(|(owner, field)| {
                field
                    .element
                    .or(field.ty.class())
                    .is_some_and(|to| !program.classes[&to].is_platform && program.is_subclass(owner, to))
            })
        };
        options.extend(
            group.filter(leads_back).sorted_by_key(|method| !has_links(method)).take(IMPLEMENTATIONS).collect_vec(),
        );
        let ran = options[self.pick(options.len())];
        if let Some(owner) = program.methods[&ran].owner.filter(|&owner| self.known_class(object, owner).is_none()) {
            self.note(self.assumed(object).and_then(|assumed| assumed.free), Question::Class(owner), 1);
            self.narrow(object, owner);
        }
        self.unknowns().assumed.entry(object).or_default().ran.push((called, ran));
        ran
    }

    /// Whether the program's own code runs for `method` of the library.
    pub(super) fn answers(&mut self, var: Var, method: MethodId) -> Result<bool, Fault> {
        let is_text = |this: &Self, at| this.bound(var, at).is_none_or(|class| this.program.classes[&class].is_value);
        if !matches!(self.value(var), Value::Object(_) | Value::Free(_))
            || matches!(self.value(var), Value::Free(at) if is_text(self, at))
        {
            return Ok(false);
        }
        let object = self.object_in(var)?;
        let ran = self.implementation(object, method);
        Ok(self.program.methods[&ran].role != Role::Abstract)
    }
}
