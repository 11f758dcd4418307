//! Supertypes, and which method overrides which.

use std::sync::atomic::Ordering::Relaxed;

use cyclens_ir::{MAX_ANCESTORS, MethodId, Selector};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::types::Ty;
use super::{ClassRef, Declarations, MethodDecl};
use crate::syntax::Node;

impl<'a> Declarations<'a> {
    /// Resolves all supertypes on one thread, since a name in one may be inherited through another.
    pub(super) fn link(&mut self) {
        self.all().for_each(|class| _ = self.supertypes(class));
        let mut implemented = FxHashSet::default();
        for class in self.all().filter(|&class| !self[class].is_library && self[self.object].is_library) {
            let ancestors = self.ancestors(class);
            let names = |library: bool| {
                let classes = ancestors.iter().map(|&each| &self[each]).filter(move |each| each.is_library == library);
                classes.flat_map(|each| each.parts()).filter(|part| part.kind() == "method_declaration").map(Node::name)
            };
            let generated = ["toString", "hashCode", "equals"]
                .into_iter()
                .filter(|_| self[class].node.kind() == "record_declaration");
            let delegating = self[class].parts().any(|part| part.annotations().any(|name| name == "Delegate"));
            let delegated = delegating.then(|| self.methods(class)).into_iter().flatten().map(|method| method.name);
            let own: FxHashSet<&str> = names(false).chain(generated).chain(delegated).collect();
            for name in names(true).filter(|name| own.contains(name)) {
                implemented.extend(ancestors.iter().map(|&ancestor| (ancestor, name)));
            }
        }
        self.implemented = implemented;
        let own = self.all().filter(|&class| !self[class].is_library);
        for extended in own.flat_map(|class| self.ancestors(class)).copied().unique().collect_vec() {
            self.classes[extended.0].is_plain &= !self[extended].is_library;
        }
        let is_hooked = |&class: &ClassRef| self.methods(class).iter().any(|method| self.is_hook(method));
        let extending = self.all().filter(|&class| !self[class].is_library && self.is_subclass(class, self.container));
        self.hooked = extending.filter(is_hooked).flat_map(|class| self.ancestors(class)).copied().collect();
        let mut pending = self.all().filter(|&class| self[class].is_public).collect_vec();
        let mut exposed = FxHashSet::default();
        while let Some(class) = pending.pop() {
            for &each in self.ancestors(class).iter().filter(|&&each| exposed.insert(each)) {
                // A member class is inherited too.
                pending.extend(self[each].nested.iter().filter(|&&inner| self[inner].is_public_member));
            }
        }
        self.exposed = exposed;
    }

    /// The superclass comes first. An interface has `Object` there.
    pub(crate) fn supertypes(&self, class: ClassRef) -> &[Ty<'a>] {
        let linking = || self.linking.lock().expect("nothing panics with the lock");
        if let Some(known) = self[class].supertypes.get() {
            return known;
        } else if class == self.object || !linking().insert(class) {
            return &[];
        }
        let mut supertypes = stacker::maybe_grow(64 << 10, 1 << 20, || self.written_supertypes(class));
        for supertype in &mut supertypes {
            let above = supertype.class().map(|other| self.linked_ancestors(other)).unwrap_or_default();
            self[class].is_too_deep.fetch_or(above.len() > MAX_ANCESTORS, Relaxed);
            // Broken code may inherit from itself.
            if above.is_empty() || above.len() > MAX_ANCESTORS || above.contains(&class) {
                *supertype = Ty::Foreign("");
            }
        }
        self[class].supertypes.get_or_init(|| supertypes)
    }

    /// `class` and all above it, while [`Self::ancestors`] is not ready.
    pub(super) fn linked_ancestors(&self, class: ClassRef) -> Vec<ClassRef> {
        let (mut found, mut pending) = (Vec::new(), vec![class]);
        while let Some(class) = pending.pop() {
            if !found.contains(&class) {
                found.push(class);
                pending.extend(self.supertypes(class).iter().rev().filter_map(Ty::class));
            }
        }
        found
    }

    fn written_supertypes(&self, class: ClassRef) -> Vec<Ty<'a>> {
        let (decl, object) = (&self[class], Ty::raw(self.object));
        let lists =
            decl.node.children().filter(|child| matches!(child.kind(), "super_interfaces" | "extends_interfaces"));
        let interfaces = lists.flat_map(Node::children).flat_map(Node::children).map(|each| self.resolve(each));
        let written = decl.node.inside("superclass").chain(decl.node.get("type")).next().map(|each| self.resolve(each));
        let superclass = match (decl.node.kind(), written) {
            (_, Some(Ty::Class(interface, args))) if self[interface].is_interface() => {
                return vec![object, Ty::Class(interface, args)];
            }
            (_, Some(written)) => written,
            ("enum_constant", _) => decl.outer.map_or(object, Ty::raw),
            ("enum_declaration", _) => {
                self.lang("Enum").class().map_or(object, |of| Ty::Class(of, [Ty::raw(class)].into()))
            }
            _ => object,
        };
        [superclass].into_iter().chain(interfaces).collect()
    }

    pub(crate) fn superclass(&self, class: ClassRef) -> Option<ClassRef> {
        Some(self.supertypes(class).first()?.class().unwrap_or(self.object))
    }

    /// `class`, then its superclasses, then their interfaces, and `Object` last.
    pub(crate) fn ancestors(&self, class: ClassRef) -> &[ClassRef] {
        self[class].ancestors.get_or_init(|| {
            let chain = std::iter::successors(Some(class), |&each| self.superclass(each)).collect_vec();
            let interfaces = chain.iter().flat_map(|&each| self.supertypes(each).iter().skip(1)).filter_map(Ty::class);
            let all = chain.iter().chain(interfaces.flat_map(|each| self.ancestors(each))).copied();
            all.filter(|&each| each != self.object).unique().chain([self.object]).collect()
        })
    }

    pub(crate) fn is_subclass(&self, class: ClassRef, of: ClassRef) -> bool {
        self.ancestors(class).contains(&of)
    }

    /// Whether it is a collection or a map of the user's that keeps its items where no model does.
    pub(crate) fn has_own_rows(&self, class: ClassRef) -> bool {
        let models = || self.ancestors(class).iter().map(|&each| &self[each]).filter(|each| each.is_library);
        !self[class].is_library
            && !self[class].is_interface()
            && models().any(|each| matches!(&*each.name, "Collection" | "Map"))
            && models().all(|each| each.is_interface() || each.name.starts_with("Abstract") || each.name == "Object")
    }

    /// Whether the library may call `method` where its model does not.
    pub(crate) fn is_hook(&self, method: &MethodDecl<'a>) -> bool {
        let extends_library =
            || self.ancestors(method.owner).iter().any(|&each| each != self.object && self[each].is_library);
        let is_marked = method.implicit.is_none() && (method.node.is("@Override") || method.node.is("protected"));
        let is_unmodelled = || is_marked && self.overridden(method.owner, method).is_empty();
        method.is_virtual()
            && extends_library()
            && (is_unmodelled() || (method.node.is("public") && self.has_own_rows(method.owner)))
    }

    /// Whether a collection of this class may be of the user's, with such a method.
    pub(crate) fn is_hooked(&self, class: ClassRef) -> bool {
        class != self.object && self.hooked.contains(&class)
    }

    /// Whether code in other packages can use its public members, if only through a subclass.
    pub(crate) fn is_exposed(&self, class: ClassRef) -> bool {
        self.exposed.contains(&class)
    }

    /// Whether it inherits from something that cannot be seen.
    pub(crate) fn is_open(&self, class: ClassRef) -> bool {
        let is_unseen = |above: &Ty| above.class().is_none_or(|it| !self[class].is_library && self.is_opaque(it));
        self.ancestors(class).iter().flat_map(|&each| self.supertypes(each)).any(is_unseen)
    }

    /// Whether a method that `class` lacks may be one of `other`, since an object is of both types. If `class` has an
    /// unseen supertype to provide the method, that takes a class of the sources below both.
    pub(crate) fn may_join(&self, class: ClassRef, other: ClassRef) -> bool {
        let joins = |each| self.is_subclass(each, class) && self.is_subclass(each, other);
        self[other].is_interface() && (self[class].is_library || !self.is_open(class) || self.all().any(joins))
    }

    /// Whether source code may run in place of the library's `method`, for an object of `class`.
    pub(crate) fn is_implemented(&self, class: ClassRef, method: &MethodDecl<'a>) -> bool {
        !method.is_static && (method.is_functional || self.is_overridden(class, method))
    }

    /// [`Self::is_implemented`], without lambdas.
    pub(crate) fn is_overridden(&self, class: ClassRef, method: &MethodDecl<'a>) -> bool {
        self.implemented.contains(&(class, method.name))
    }

    /// Whether `method` overrides `other` in objects of `class`.
    pub(crate) fn overrides(&self, class: ClassRef, method: &MethodDecl<'a>, other: &MethodDecl<'a>) -> bool {
        let params = |of: &MethodDecl<'a>| {
            let variables = self[class].node.inside("type_parameters").map(Ty::Variable).collect();
            let bindings = self.seen_as(&Ty::Class(class, variables), of.owner).unwrap_or_default();
            of.params.iter().map(|param| param.substituted(&bindings)).collect_vec()
        };
        let are_alike = || params(method).iter().zip(&params(other)).all(|(a, b)| self.is_erased_alike(a, b));
        // A class of its package may have made `other` more visible.
        let is_relayed = || {
            let between = self.ancestors(method.owner).iter().filter(|&&each| {
                self[each].package == self[other.owner].package && self.is_subclass(each, other.owner)
            });
            let mut relays = between.flat_map(|&each| self.methods_named(each, other.name));
            relays.any(|relay| !relay.is_packaged && self.overrides(class, relay, other))
        };
        // A diamond hides the arguments of an anonymous class's supertype.
        let is_diamond = || self[class].node.get("type").is_some_and(|ty| ty.text().ends_with("<>"));
        (method.name, method.params.len()) == (other.name, other.params.len())
            && method.is_virtual()
            && other.is_virtual()
            && (!other.is_packaged || self[other.owner].package == self[method.owner].package || is_relayed())
            && (method.selector == other.selector || are_alike() || is_diamond())
    }

    /// The methods of other classes that `method` overrides in objects of `class`.
    pub(crate) fn overridden(&self, class: ClassRef, method: &MethodDecl<'a>) -> Vec<&MethodDecl<'a>> {
        let others = self.ancestors(class).iter().filter(|&&each| each != method.owner);
        others
            .flat_map(|&each| self.methods_named(each, method.name))
            .filter(|other| self.overrides(class, method, other))
            .collect()
    }

    /// What objects of `class` run for each selector, where its supertypes do not tell.
    pub(crate) fn answers(&self, class: ClassRef) -> Vec<(Selector, MethodId)> {
        // An inherited method may implement an interface that only this class has.
        let adds_interfaces = self.supertypes(class).len() > 1;
        let chain = std::iter::successors(Some(class), |&each| self.superclass(each).filter(|_| adds_interfaces));
        let mut answers = Vec::new();
        for owner in chain.filter(|&each| !self[each].is_library) {
            for method in self.methods(owner).iter().filter(|method| method.is_virtual() && !method.is_abstract) {
                let bridged = self.overridden(class, method).into_iter();
                answers.push((method.selector, method.id, owner == class));
                answers.extend(
                    bridged.map(|other| {
                        (other.selector, method.id, owner == class || !self.is_subclass(owner, other.owner))
                    }),
                );
            }
        }
        answers
            .into_iter()
            .unique_by(|answer| answer.0)
            .filter_map(|(selector, method, is_new)| is_new.then_some((selector, method)))
            .collect()
    }

    /// The methods that a lambda of this interface implements. The first is the most specific.
    pub(crate) fn functional(&self, interface: ClassRef) -> Vec<&MethodDecl<'a>> {
        let all = self
            .ancestors(interface)
            .iter()
            .filter(|_| self[interface].is_interface())
            .flat_map(|&each| self.methods(each));
        let is_written = |method: &MethodDecl<'a>| {
            let instead =
                |other: &&MethodDecl<'a>| other.owner == self.object || self.is_subclass(other.owner, method.owner);
            self.overridden(interface, method).iter().filter(|other| !other.is_functional).any(instead)
        };
        all.filter(|method| method.is_functional && !is_written(method)).collect()
    }
}
