//! Why a walk that is no warning has its verdict, in words.

use cyclens_ir::{Access, Field, FieldId, FieldKind, Instr, Method, Place, Type, Var};
use cyclens_shape::{Kept, Paths};
use cyclens_termination::{Cause, Chain, Condition, Guard, Proof, Walk, Writer};
use itertools::Itertools;

use crate::checked::Checked;
use crate::words::{code, list, obstacle};

/// A long list of the ways to relink a node is cut to this many.
const NAMED_WAYS: usize = 3;

impl Checked {
    pub(crate) fn proof(&self, walk: &Walk, proof: &Proof, cursor: &str, kind: &str) -> String {
        let words = &self.parsed.words;
        let cycles = match proof {
            Proof::Formulas(cycles) => cycles.as_ref(),
            Proof::Constructors => {
                return format!("only constructors set {}, so there is no cycle", words.fields(&walk.fields));
            }
            Proof::Writers(kept) => return self.kept(walk, kept, kind),
            Proof::InOrder => return "each turn moves to a node that comes later in the order of a tree".to_owned(),
            Proof::Grafts => {
                return format!(
                    "each addition to {} links a new node, so there is no cycle",
                    words.fields(&walk.fields)
                );
            }
            Proof::NewObjects => {
                return format!("only new objects are given {}, so there is no cycle", words.fields(&walk.fields));
            }
            Proof::Classes(links) => {
                let rest =
                    if links.len() < walk.fields.len() { ", and the other links lead to older objects" } else { "" };
                return format!("the classes allow no cycle through {}{rest}", words.fields(links));
            }
            Proof::Wrappers => return "it only unwraps exceptions that get their cause when they are made".to_owned(),
            Proof::Platform { .. } => {
                let (program, fields) = (self.parsed.program(), walk.fields.iter().copied());
                let of_kind = |wanted: &dyn Fn(&Field) -> bool| {
                    fields.clone().filter(|it| wanted(&program.fields[it])).collect_vec()
                };
                let getters = of_kind(&|field| field.kind == FieldKind::Step && field.name.ends_with("()"));
                let own = of_kind(&|field| !matches!(field.kind, FieldKind::Step | FieldKind::Items));
                let rest = if own.is_empty() {
                    String::new()
                } else {
                    format!(", and only new objects are given {}", words.fields(&own))
                };
                return format!("the platform has no cycle over {}{rest}", words.fields(&getters));
            }
            Proof::Invariant => {
                return format!("no method closes a cycle over {}", words.fields(&walk.fields));
            }
        };
        match cycles.map(Paths::non_empty) {
            _ if walk.cursors.len() > 1 => "each turn moves one of its cursors, and none comes back".to_owned(),
            None => format!("no run gets here with an object in {cursor}"),
            Some(cycles) if cycles.is_false() => format!("{cursor} reaches no cycle"),
            Some(cycles) if cycles.within(&walk.fields).is_false() && !walk.fields.is_empty() => {
                let needed = code(words.requirement(&cycles));
                format!("cycles need {needed}, this {kind} takes only {}", words.fields(&walk.fields))
            }
            Some(_) => format!("{cursor} never comes back to an object that it left"),
        }
    }

    fn kept(&self, walk: &Walk, kept: &Kept, kind: &str) -> String {
        let (name, links) =
            (|link: &FieldId| &self.parsed.program().fields[link].name, self.parsed.words.fields(&walk.fields));
        match kept {
            Kept::Forest(_) => format!("each node has one owner, so there is no cycle over {links}"),
            Kept::Inverse(inverse) => {
                let needed = match inverse.down[..] {
                    [] => return format!("no method closes a cycle over {links}"),
                    [down] => format!("{} ∧ {}", name(&down), name(&inverse.up)),
                    _ => format!("{} ∧ ({})", name(&inverse.up), inverse.down.iter().map(name).join(" ∨ ")),
                };
                format!("cycles need {}, this {kind} takes only {links}", code(needed))
            }
        }
    }

    /// What users must leave undone for the writers to keep their invariant.
    fn undisturbed(&self, walk: &Walk, kept: &Kept, by_calls: bool) -> String {
        let (words, links) = (&self.parsed.words, self.parsed.words.fields(&walk.fields));
        let Kept::Forest(forest) = kept else { return format!("its calls leave {links} alone") };
        let methods =
            forest.excused.iter().map(|method| code(&self.parsed.program().methods[method].name)).sorted().dedup();
        let fields = forest.open.iter().map(|&field| words.fields(&[field]));
        let ways = fields.chain(methods).collect_vec();
        let by_users = (!ways.is_empty()).then(|| match &ways[..] {
            [first @ .., _, _] if first.len() >= NAMED_WAYS => {
                format!(
                    "outside code relinks no node, as it could through {}",
                    list(first[..NAMED_WAYS].iter().cloned(), "or")
                )
            }
            _ => format!("outside code relinks no node through {}", list(ways.iter().cloned(), "or")),
        });
        let by_callbacks = (by_calls || forest.minds_callbacks).then(|| format!("no callback changes {links} midway"));
        by_users.into_iter().chain(by_callbacks).join(", and ")
    }

    pub(crate) fn condition(&self, walk: &Walk, condition: &Condition, cursor: &str) -> String {
        let words = &self.parsed.words;
        let name = |&param: &Var| match words.variable(walk.method, param) {
            "_" if param.index() + 1 == self.parsed.program().methods[&walk.method].body.params => {
                "the data kept elsewhere".to_owned()
            }
            "_" => "what the lambda is given".to_owned(),
            name => code(name),
        };
        let names = |params: &[Var]| list(params.iter().map(name).unique(), "and");
        match condition {
            Condition::NoCycle { acyclic, separate } => {
                let have = if acyclic.len() == 1 { "has" } else { "have" };
                let no_cycle = format!("{} {have} no cycle over {}", names(acyclic), words.fields(&walk.fields));
                match (acyclic.is_empty(), separate.is_empty()) {
                    (_, true) => no_cycle,
                    (true, _) => format!("{} share no object", names(separate)),
                    _ if acyclic == separate => format!("{no_cycle}, and share no object"),
                    _ => format!("{no_cycle}, and {} share no object", names(separate)),
                }
            }
            Condition::Trees { params } if params.len() == 1 => format!("{} reaches no object twice", names(params)),
            Condition::Trees { params } => format!("{} between them reach no object twice", names(params)),
            Condition::TreesAtEntries(entries) => {
                let entries = entries.iter().map(|&entry| code(self.parsed.program().method_name(entry))).sorted();
                format!("the arguments of {} reach no object twice", list(entries, "and"))
            }
            Condition::Untangled => format!(
                "other code hands in no cycle over {}, and no objects that are already linked",
                words.fields(&walk.fields)
            ),
            Condition::Acyclic => format!("{cursor} reaches no cycle over {}", words.fields(&walk.fields)),
            Condition::AcyclicAndLeftAlone => {
                format!("{cursor} reaches no cycle over {}, and its calls add no such link", words.fields(&walk.fields))
            }
            Condition::LeftAlone => {
                format!("its calls leave {} alone, over which there is no cycle", words.fields(&walk.fields))
            }
            Condition::Undisturbed { kept, by_calls } => self.undisturbed(walk, kept, *by_calls),
            Condition::NotReentered => "its other calls do not lead back to it".to_owned(),
            Condition::Managed(field) => {
                let by = self
                    .parsed
                    .program()
                    .surroundings
                    .iter()
                    .map(|all| match &*all.managed[field] {
                        "" => "no code sets it".to_owned(),
                        by => format!("see {}", code(by)),
                    })
                    .join("");
                format!("there is no cycle in the data that a framework puts in {} ({by})", words.fields(&[*field]))
            }
            Condition::Unlinked => {
                format!("no caller links its objects to each other in a cycle over {}", words.fields(&walk.fields))
            }
            Condition::ChainEnds(getters) => format!("the chain of {} has an end", words.fields(getters)),
            Condition::StepsEnd(Chain { steps, may_grow }) => {
                let names = steps.iter().filter_map(|&pc| self.step(Place { method: walk.method, pc })).unique();
                let rest = if *may_grow { ", and the loop does not add to it" } else { "" };
                let names = Some(list(names, "and")).filter(|names| !names.is_empty());
                format!("the chain of {} has an end{rest}", names.unwrap_or_else(|| words.fields(&walk.fields)))
            }
        }
    }

    pub(crate) fn writer(&self, writer: Writer) -> String {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        match writer {
            Writer::Anyone(link) => format!("other code can set {}", words.fields(&[link])),
            Writer::Framework(link) => format!("a framework may fill {}", words.fields(&[link])),
            Writer::Setter(link, method) => {
                format!(
                    "callers can link objects by {} through {}",
                    words.fields(&[link]),
                    code(program.method_name(method))
                )
            }
            Writer::Write(_, write) => {
                format!("the write at {} is not shown to be harmless", self.lines([write].into_iter()))
            }
        }
    }

    /// The name of a step along a chain. The parts of a model have none.
    fn step(&self, Place { method, pc }: Place) -> Option<String> {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        let lookup = || Some(words.fields(&[program.surroundings.as_ref()?.lookup]));
        // The model finds the place of a key with a helper of its own.
        let is_look_up = |callee: &Method| {
            let owner = callee.owner.map(|owner| &program.classes[&owner]);
            callee.result == Some(Type::Int) && owner.is_some_and(|owner| owner.is_platform && !owner.is_exposed)
        };
        match program.methods[&method].body.instrs[pc] {
            Instr::Load { field, .. } if program.fields[&field].kind != FieldKind::Capture => {
                Some(words.fields(&[field]))
            }
            Instr::Call(ref call) if is_look_up(&program.methods[&call.callee]) => lookup(),
            Instr::Call(ref call) => Some(code(format!("{}()", program.methods[&call.callee].name))),
            Instr::Foreign { ref callee, .. } if !callee.name.is_empty() => Some(code(format!("{}()", callee.name))),
            Instr::Items { access: Access::Find { .. }, .. } => lookup(),
            _ => None,
        }
    }

    pub(crate) fn guard(&self, walk: &Walk, guard: &Guard) -> String {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        match guard {
            Guard::Counter(var) if words.variable(walk.method, *var) == "_" => {
                "the items that it goes through".to_owned()
            }
            Guard::CounterField(field) if program.fields[field].kind == FieldKind::Library => {
                "the items that it goes through".to_owned()
            }
            Guard::Mark(field) if program.fields[field].kind == FieldKind::Items => {
                "a collection that it both reads and changes".to_owned()
            }
            Guard::Visited => "a collection of the objects that it has visited".to_owned(),
            Guard::Counter(var) => format!("the counter `{}`", words.variable(walk.method, *var)),
            Guard::CounterField(field) => format!("the counter `{}`", program.fields[field].name),
            Guard::Input => "fresh input".to_owned(),
            Guard::Mark(field) => format!("the mark `{}`, which it both tests and sets", program.fields[field].name),
            Guard::Sentinel(pc) => {
                let test = Place { method: walk.method, pc: *pc };
                self.quoted(test).map_or_else(
                    || format!("the comparison at {}", self.lines([test].into_iter())),
                    |text| format!("the comparison {text}"),
                )
            }
            Guard::Worklist(fields) => {
                format!("its pending work, in which the code closes no cycle over {}", words.fields(fields))
            }
            Guard::Retracing => "comparisons that tell where it came from".to_owned(),
            &Guard::Test(test) => self.test(test),
            &Guard::Start(test) => format!("{}, on a ring through what it compares", self.test(test)),
            Guard::In(method) => format!("a test in `{}`", program.method_name(*method)),
        }
    }

    fn test(&self, test: Place) -> String {
        let line = self.lines([test].into_iter());
        self.quoted(test).map_or_else(|| format!("the test at {line}"), |text| format!("{text} at {line}"))
    }

    pub(crate) fn doubt(&self, walk: &Walk, cause: Cause, cursor: &str) -> String {
        let words = &self.parsed.words;
        match cause {
            Cause::Doubt(doubt) => obstacle(doubt).to_owned(),
            Cause::Unproved if walk.fields.is_empty() => "nothing shows that it ends, or that it hangs".to_owned(),
            Cause::Unproved => {
                format!("nothing shows that the walk over {} ends, or that it hangs", words.fields(&walk.fields))
            }
            Cause::FieldCursor => format!("its cursor is the field {cursor} of an object that no variable holds"),
            Cause::Reflected(field) => {
                format!("{} may be written by reflection, or by code that has an error", words.fields(&[field]))
            }
            Cause::Knot(methods) => format!("the recursion goes through {methods} methods, too many to prove together"),
            Cause::PendingStep(step) => {
                format!("it may keep adding to its pending work through {}", words.fields(&[step]))
            }
            Cause::Step(step) => match words.field(step) {
                phrase if phrase.contains(' ') => format!("{cursor} moves through {phrase}"),
                getter => format!("a turn may not move {cursor} through {}", code(getter)),
            },
        }
    }
}
