//! What frameworks do to the sources' objects: the fields that they fill, and the methods that they call.
//!
//! ```java
//! @Entity class Lesson { @ManyToOne private Course course; }
//! ```
//!
//! No store sets `course`, yet it is no more null than the row in the database says.

mod marks;
mod reach;
mod reflection;
mod relations;
mod scan;
mod serialisers;

use std::sync::Arc;

use cyclens_ir::{Behaviour, FieldId, MethodId, Place};
use rustc_hash::FxHashSet;

pub(crate) use self::reach::reach;
pub(crate) use self::relations::relations;
use self::scan::Scan;
pub(crate) use self::serialisers::serialisations;
use crate::annotations::Annotation;
use crate::declare::types::Ty;
use crate::declare::{ClassRef, Declarations, MethodDecl};
use crate::syntax::{Node, Syntax};

/// Calls that fill an object which they are handed, through its setters or by reflection.
const FILLERS: &str = "copyProperties populate map readerForUpdating withValueToUpdate updateValue autowireBean \
    injectMembers forBeanPropertyAccess forDirectFieldAccess";

/// Calls that do no more with a class than to look at it, or at the one member that they name.
const LOOKERS: &str = "getLog isAssignable isInstance assert equals getAnnotation isAnnotationPresent findField findMethod \
    findVarHandle findStatic findVirtual findAnnotation findMerged newUpdater objectFieldOffset methodType getBean ensure \
    privateLookupIn asSubclass run any";

/// Stands for the calls that make the providers of a service. They run constructors, and fill no field.
const SERVICE_LOADER: &str = "ServiceLoader.load";

/// The name by which a `call` of the method `name` is known here.
pub(crate) fn callee_name<'n>(call: Node, name: &'n str) -> &'n str {
    let is_loader =
        call.get("object").is_some_and(|class| matches!(class.text(), "ServiceLoader" | "java.util.ServiceLoader"));
    if is_loader && name.starts_with("load") { SERVICE_LOADER } else { name }
}

/// What is made from data. Each text is the annotation or the call that asks.
#[derive(Default)]
struct Data {
    classes: Vec<(ClassRef, Arc<str>)>,
    /// So are the classes that the type variables of these stand for.
    generic: Vec<(ClassRef, Arc<str>)>,
    /// The names of the methods that hand unseen code the class of their type variable.
    binders: Vec<String>,
}

impl Data {
    fn add<'a>(&mut self, all: &Declarations<'a>, ty: &Ty<'a>, by: &Arc<str>) {
        match ty {
            Ty::Class(class, _) => self.classes.push((*class, by.clone())),
            Ty::Array(item) => self.add(all, item, by),
            Ty::Variable(variable) => {
                let Some(owner) = variable.ancestors().nth(1) else { return };
                self.generic.extend(all.declared_by(owner).map(|class| (class, by.clone())));
                self.binders.push(owner.name().to_owned());
            }
            _ => {}
        }
    }

    fn add_written<'a>(&mut self, all: &Declarations<'a>, written: Option<Node<'a>>, by: &Arc<str>) {
        named_types(all, written).iter().for_each(|ty| self.add(all, ty, by));
    }
}

/// What one file asks of frameworks. Each text is the annotation or the call that asks.
#[derive(Default)]
pub(crate) struct Managed {
    made: Data,
    /// What goes to unseen code that is not known to be a mapper.
    suspected: Data,
    /// Each class whose literal is passed to a method or a constructor, with the name of that.
    passed: Vec<(ClassRef, String)>,
    /// The names of the methods and the classes that may pass a class on, each with the name of what they call.
    relays: Vec<(String, String)>,
    /// The calls that run a row of the model, by the index of their node. They pass no class on, whatever their name.
    pub modelled: FxHashSet<u32>,
    /// A container may hand out a proxy of these classes, for an object that it makes later.
    proxied: Vec<(ClassRef, Arc<str>)>,
    /// Reflection may write any field of these classes.
    reflected: Vec<(ClassRef, Arc<str>)>,
    filled: Vec<(FieldId, Arc<str>)>,
    called: Vec<MethodId>,
    /// The names of the methods that reflection looks up, each with a class of the file.
    pub looked_up: Vec<(ClassRef, String)>,
    /// The methods that write fields of any object by reflection, each with whether it is a component's.
    reflecting: Vec<(MethodId, bool)>,
    /// Where objects of each class go to a serialiser, with its name.
    serialised: Vec<(Place, &'static str, ClassRef)>,
    /// The classes that have one of Jackson's annotations.
    marked: Vec<ClassRef>,
    /// The classes that get an adapter or a mix-in. `None` for a rule of Gson's about all.
    customised: Vec<Option<ClassRef>>,
}

/// The classes and the type variables that a written type names: three for `Page<Key, Value[]>`, even if `Page` cannot
/// be seen. A `Class<Value>` holds no `Value`.
pub(crate) fn named_types<'a>(all: &Declarations<'a>, written: Option<Node<'a>>) -> Vec<Ty<'a>> {
    let is_class = |node: Node| node.kind() == "generic_type" && node.words().next() == Some("Class");
    let parts = written.into_iter().flat_map(Node::descendants).filter(|node| node.kind().ends_with("type_identifier"));
    parts.filter(|part| !part.ancestors().take(4).any(is_class)).map(|part| all.resolve(part)).collect()
}

impl Managed {
    /// Adds what the file's annotations and class literals ask, once its calls are lowered.
    pub(crate) fn scanned<'a>(self, all: &Declarations<'a>, syntax: &'a Syntax) -> Self {
        let mut scan = Scan { all, found: self };
        if !all.file(syntax.root()).is_library {
            let classes = syntax.declarations().filter(|node| node.kind() != "annotation_type_declaration");
            classes.filter_map(|node| all.declared_by(node)).for_each(|class| scan.class(class));
            syntax.root().descendants().for_each(|node| scan.code(node));
        }
        scan.found
    }

    /// At `place`, a value of type `ty` goes to the unseen method `callee`.
    pub(crate) fn hand<'a>(&mut self, all: &Declarations<'a>, (callee, place): (&str, Place), ty: &Ty<'a>) {
        if let Some(library) = serialisers::library_of(callee) {
            let parts = if let Ty::Class(_, args) = ty { args.to_vec() } else { vec![ty.item()] };
            self.serialised.extend(parts.iter().chain([ty]).filter_map(Ty::class).map(|class| (place, library, class)));
        }
        match ty {
            Ty::Class(_, args) if callee == SERVICE_LOADER => {
                self.passed.extend(args.iter().filter_map(|arg| Some((all.upper(arg).class()?, callee.to_owned()))))
            }
            Ty::Class(class, args) if all[*class].name == "Class" && all[*class].is_platform() => {
                let is_made = !LOOKERS.split(' ').any(|start| callee.starts_with(start));
                let is_binder = scan::BINDERS.split(' ').any(|name| name == callee);
                let data = if is_binder { &mut self.made } else { &mut self.suspected };
                args.iter().filter(|_| is_made).for_each(|arg| data.add(all, arg, &callee.into()));
            }
            _ if FILLERS.split(' ').any(|name| name == callee) => self.made.add(all, &all.upper(ty), &callee.into()),
            _ => {}
        }
    }

    fn call<'m, 'a: 'm>(&mut self, methods: impl IntoIterator<Item = &'m MethodDecl<'a>>) {
        self.called.extend(methods.into_iter().map(|method| method.id));
    }
}

/// What a call of `method` does, if Spring runs code of its own in its place.
pub(crate) fn intercepted(all: &Declarations, method: &MethodDecl) -> Option<Behaviour> {
    let is_proxied = || {
        let mut marks = Annotation::on(all[method.owner].node);
        marks.any(|mark| {
            matches!(mark.simple_name(), "Configuration" | "SpringBootApplication")
                && mark.flag("proxyBeanMethods") != Some(false)
        })
    };
    method.node.annotations().filter(|_| method.implicit.is_none() && !method.is_static).find_map(|name| match name {
        "Lookup" => Some(Behaviour::Changing),
        "Bean" => is_proxied().then_some(Behaviour::Stable),
        _ => None,
    })
}
