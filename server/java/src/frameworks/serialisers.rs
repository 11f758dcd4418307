//! Where Jackson or Gson would follow a field and then one that leads back.

use cyclens_ir::{Place, Serialisation};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Managed;
use super::relations::{annotations, getter, is_single, leading_back, target};
use crate::annotations::Annotation;
use crate::declare::{ClassRef, Declarations, FieldDecl};

pub(super) const JACKSON: &str = "Jackson";
const GSON: &str = "Gson";

/// A serialiser is followed through this many classes.
const CLASSES: usize = 200;

/// The library whose method of this name serialises its argument.
pub(super) fn library_of(name: &str) -> Option<&'static str> {
    match name {
        "writeValue" | "writeValueAsString" | "writeValueAsBytes" | "valueToTree" => Some(JACKSON),
        "toJson" | "toJsonTree" => Some(GSON),
        _ => None,
    }
}

/// Whether a call of this name changes how all classes are written, or one that it names.
pub(super) fn is_customising(name: &str) -> bool {
    [
        "addMixIn",
        "addSerializer",
        "registerType",
        "setExclusionStrategies",
        "addSerializationExclusion",
        "excludeFields",
    ]
    .iter()
    .any(|start| name.starts_with(start))
}

struct Serialiser<'a, 'd> {
    all: &'d Declarations<'a>,
    library: &'static str,
    /// They have an adapter or a mix-in.
    custom: &'d FxHashSet<ClassRef>,
}

impl<'a, 'd> Serialiser<'a, 'd> {
    fn is_custom(&self, annotation: &Annotation) -> bool {
        match annotation.simple_name() {
            "JsonAdapter" => self.library == GSON,
            "JsonSerialize" => self.library == JACKSON && annotation.0.get("arguments").is_some(),
            "JsonIdentityInfo"
            | "JsonIgnoreType"
            | "JsonValue"
            | "JsonFilter"
            | "JsonView"
            | "JsonIncludeProperties"
            | "JsonAutoDetect"
            | "JsonIdentityReference" => self.library == JACKSON,
            _ => false,
        }
    }

    fn ignores(&self, annotations: &[Annotation], field: &FieldDecl) -> bool {
        let lists =
            annotations.iter().filter(|each| self.library == JACKSON && each.simple_name() == "JsonIgnoreProperties");
        let mut lists = lists.filter(|each| each.flag("allowGetters") != Some(true));
        lists.any(|each| each.texts("value").is_some_and(|names| names.iter().any(|name| name == field.name.text())))
    }

    /// Whether `field` is written for an object of `class` that is reached `through` another field.
    fn writes(&self, class: ClassRef, field: &FieldDecl<'a>, through: Option<&FieldDecl<'a>>) -> bool {
        let (all, own) = (self.all, annotations(self.all, field));
        let classes = all.ancestors(class).iter().map(|&each| &all[each]).filter(|each| !each.is_library);
        let around = classes.clone().flat_map(|each| Annotation::on(each.node)).collect_vec();
        let mut members = classes.flat_map(|each| each.parts()).flat_map(Annotation::on);
        let is_left_out = |each: &Annotation| match each.simple_name() {
            "JsonIgnore" => each.flag("value") != Some(false),
            name => name == "JsonBackReference" || each.0.words().any(|word| word == "WRITE_ONLY"),
        };
        let is_read = getter(all, class, field).is_some_and(|method| match method.implicit {
            None => method.node.is("public") && method.node.words().any(|word| word == field.name.text()),
            Some(_) => true,
        });
        let is_property = match self.library {
            GSON => !field.node.is("transient"),
            _ => {
                (is_read || field.node.is("public") || own.iter().any(|each| each.simple_name() == "JsonProperty"))
                    && !own.iter().any(is_left_out)
            }
        };
        is_property
            && !all.ancestors(class).iter().any(|each| self.custom.contains(each))
            && !around.iter().chain(&own).any(|each| self.is_custom(each))
            && !members.any(|each| each.simple_name() == "JsonValue" && self.is_custom(&each))
            && !self.ignores(&around, field)
            && !through.is_some_and(|through| self.ignores(&annotations(all, through), field))
    }

    /// The pairs of fields that it goes back and forth over, from an object of `root`.
    fn pairs(&self, root: ClassRef) -> Vec<[&'d FieldDecl<'a>; 2]> {
        let (all, mut pending, mut seen, mut pairs) = (self.all, vec![(root, None)], FxHashSet::default(), Vec::new());
        while let Some((class, through)) = pending.pop().filter(|_| seen.len() < CLASSES) {
            for field in all.ancestors(class).iter().flat_map(|&each| all.fields(each)) {
                let Some(next) =
                    target(all, field).filter(|_| self.writes(class, field, through) && seen.insert(field.id))
                else {
                    continue;
                };
                let returns = |back: &&FieldDecl<'a>| {
                    self.writes(next, back, Some(field)) && self.writes(class, field, Some(back))
                };
                pairs.extend(
                    leading_back(all, field)
                        .filter(returns)
                        .map(|back| if is_single(all, back) { [field, back] } else { [back, field] }),
                );
                pending.push((next, Some(field)));
            }
        }
        pairs
    }
}

/// At each call or endpoint, and for classes that only annotations show to be serialised, at the getter that leads back.
pub(crate) fn serialisations(all: &Declarations, files: &[&Managed]) -> Vec<Serialisation> {
    let custom = files.iter().flat_map(|file| &file.customised).flatten().copied().collect();
    let is_gson_custom = files.iter().any(|file| file.customised.contains(&None));
    let pairs = |library, root| Serialiser { all, library, custom: &custom }.pairs(root);
    let mut found = Vec::new();
    for &(place, library, root) in
        files.iter().flat_map(|file| &file.serialised).filter(|each| each.1 == JACKSON || !is_gson_custom)
    {
        found.extend(pairs(library, root).into_iter().map(|pair| Serialisation {
            place,
            library,
            fields: pair.map(|field| field.id),
        }));
    }
    // A model's classes share a base class, and only those that need it have an annotation.
    let base = |&class: &ClassRef| {
        std::iter::successors(Some(class), |&each| all.superclass(each))
            .take_while(|&each| !all[each].is_library)
            .last()
    };
    let marked: FxHashSet<_> = files.iter().flat_map(|file| &file.marked).filter_map(base).collect();
    let roots =
        all.all().filter(|&class| !marked.is_empty() && all.ancestors(class).iter().any(|each| marked.contains(each)));
    for [field, back] in roots.flat_map(|root| pairs(JACKSON, root)) {
        let (fields, getter) =
            ([field.id, back.id], getter(all, back.owner, back).filter(|method| !method.is_abstract));
        if let Some(getter) =
            getter.filter(|_| found.iter().all(|known| !known.fields.iter().all(|each| fields.contains(each))))
        {
            found.push(Serialisation { place: Place { method: getter.id, pc: 0 }, library: JACKSON, fields });
        }
    }
    found
}
