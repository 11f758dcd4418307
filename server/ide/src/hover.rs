//! Hovers: plain words first, then the formulas.

use cyclens_ir::{ClassId, FieldId, Instr, MethodId, Place, Point, Role, Span, Symbol, Type, Value, Var};
use cyclens_shape::{Formulas, Paths, Study};
use itertools::Itertools;

use crate::checked::Checked;
use crate::structures::LinkedClass;
use crate::words::{code, list, obstacle};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub title: String,
    pub summary: String,
    /// Each formula, after what it describes.
    pub formulas: Vec<(String, String)>,
    pub notes: Vec<String>,
}

/// More rows than this would hide the words.
const ROWS: usize = 17;

impl Hover {
    pub fn markdown(&self) -> String {
        // A list, since Neovim shows a table as its source.
        let rows = self.formulas.iter().map(|(what, formula)| format!("- {what}: `{formula}`")).join("\n");
        [&self.title, &self.summary, &rows].into_iter().chain(&self.notes).filter(|part| !part.is_empty()).join("\n\n")
    }

    /// For a client without Markdown.
    pub fn plain_text(&self) -> String {
        let rows = self.formulas.iter().map(|(what, formula)| format!("{what}: {formula}"));
        let lines =
            [self.title.clone(), self.summary.clone()].into_iter().chain(rows).chain(self.notes.iter().cloned());
        lines.map(|line| crate::words::plain(&line)).join("\n")
    }
}

impl Checked {
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        let mention = self.parsed.source().mention_at(offset)?;
        let mut hover = Hover {
            span: mention.span,
            title: String::new(),
            summary: String::new(),
            formulas: Vec::new(),
            notes: Vec::new(),
        };
        let (name, ty) = match mention.symbol {
            Symbol::Variable(method, var) => {
                (words.variable(method, var).to_owned(), program.methods[&method].body.local(var).ty)
            }
            Symbol::Field(field) => {
                let field = &program.fields[&field];
                (format!("{}.{}", program.classes[&field.owner].name, field.name), field.ty)
            }
            Symbol::Method(method) => return self.describe_method(method, hover),
            Symbol::Class(class) => {
                hover.title = code(&program.classes[&class].name);
                self.describe_structure(&self.has_links(class).then(|| self.linked_class(class))??, None, &mut hover);
                return Some(self.finished(hover));
            }
        };
        if ty == Type::Int {
            return None;
        }
        hover.title = code(format!("{name}: {}", program.type_name(ty)));
        match (mention.value, mention.symbol) {
            (Some(value), _) => self.describe_value(value, mention.span, &mut hover)?,
            (None, Symbol::Field(field)) if self.is_toylang() => {
                let view = self.file_views().pop()?;
                self.describe_field(&view, field, &mut hover);
                hover.notes.extend(words.legend(&view, ty.class().as_slice()));
            }
            (None, Symbol::Field(field)) => self.describe_structure(&self.linked_by(field)?, Some(field), &mut hover),
            (None, _) => return None,
        }
        Some(self.finished(hover))
    }

    fn finished(&self, mut hover: Hover) -> Hover {
        if self.program.is_preview {
            hover.notes.push("This is from this file alone. The others are still being checked.".to_owned());
        }
        hover
    }

    /// `after line 12`
    pub(crate) fn when(&self, method: MethodId, point: Point) -> String {
        let source = &self.parsed.source().methods[&method];
        let line = |pc: usize| self.parsed.text.line_number(source.instrs[pc].start);
        match point {
            Point::Before(0) => "on entry".to_owned(),
            Point::Before(pc) if pc + 1 == source.instrs.len() => "at the end".to_owned(),
            // A load is part of a line, which may go on to change the variables.
            Point::After(pc)
                if matches!(self.parsed.program().methods[&method].body.instrs[pc], Instr::Load { .. }) =>
            {
                format!("at line {}", line(pc))
            }
            Point::Before(pc) => format!("at line {}", line(pc)),
            Point::After(pc) => format!("after line {}", line(pc)),
        }
    }

    /// Says that the arguments of `method` may be anything, if they may.
    pub(crate) fn openness(&self, view: &Study, method: MethodId) -> Option<String> {
        let (program, body) = (self.parsed.program(), &self.parsed.program().methods[&method].body);
        let is_open = view.is_entry(method) && body.named_references().any(|param| param.index() < body.params);
        let name = program.method_name(method);
        (is_open && program.methods[&method].role != Role::Root).then(|| match self.is_toylang() {
            true => format!("The program never calls `{name}`, so its arguments may be anything."),
            false => format!("Other code may call `{name}` with anything that it can build."),
        })
    }

    /// `None` where a hover would be clutter.
    fn describe_value(&self, value @ Value { method, point, var }: Value, span: Span, hover: &mut Hover) -> Option<()> {
        hover.title += &format!(", {}", self.when(method, point));
        let class = self.parsed.program().methods[&method].body.local(var).ty.class();
        let Some(view) = self.view(method, class) else { return self.describe_unfollowed(method, class?, hover) };
        // The code of a `finally` is there once for each way out, each time with its own variables.
        let mentions = self.parsed.source().mentions.iter().filter(|each| each.span == span);
        let copies = mentions.filter_map(|each| each.value).filter(|each| each.method == method).collect_vec();
        let facts = view.joined(method, &copies.iter().map(|each| each.point).unique().collect_vec());
        let cycles = |facts: &Formulas| copies.iter().filter_map(|each| facts.cycles(each.var)).reduce(Paths::or);
        let Some(((facts, cycles), class)) = facts.as_ref().and_then(|facts| Some((facts, cycles(facts)?))).zip(class)
        else {
            hover.summary =
                if facts.is_some() { "It is always null here." } else { "No run gets this far." }.to_owned();
            return Some(());
        };
        let words = self.parsed.words.within(&view, class);
        hover.summary = words.meaning(&cycles);
        hover.formulas.push(("cycles".to_owned(), words.formula(&cycles)));
        let is_one = copies.iter().all(|each| each.var == var);
        let named = if is_one { self.relate(&view, value, facts, hover) } else { Vec::new() };
        // The formula of its structure may have made up for what the method's analysis lost.
        let is_guaranteed = view.guarantee(class).is_some_and(|all| all.covers(&cycles) && !all.is_trivial());
        let doubt = facts.doubt(var).filter(|_| !is_guaranteed);
        hover.notes.extend(doubt.map(|doubt| format!("This is an over-estimate: {}.", obstacle(doubt))));
        // What callers may pass explains a vague formula, unless something else already does.
        hover
            .notes
            .extend(self.openness(&view, method).filter(|_| self.is_toylang() || !(is_guaranteed || doubt.is_some())));
        hover.notes.extend(words.legend(&view, &[vec![class], named].concat()));
        Some(())
    }

    /// For an object that is in no structure. One of the library's gets no hover in a method without linked objects.
    fn describe_unfollowed(&self, method: MethodId, class: ClassId, hover: &mut Hover) -> Option<()> {
        let program = self.parsed.program();
        let is_value = program.classes[&class].is_value;
        hover.summary = match is_value {
            true => "It is a plain value, and reaches no cycle.",
            false => "Its cycles and paths are not known: its type is in no linked structure that cyclens follows.",
        }
        .to_owned();
        (!(is_value || program.is_modelled(class)) || self.has_structure(method)).then_some(())
    }

    /// Adds how the value stands to each other variable. Gives the classes that the paths to it start at.
    fn relate(
        &self,
        view: &Study,
        Value { method, var, .. }: Value,
        facts: &Formulas,
        hover: &mut Hover,
    ) -> Vec<ClassId> {
        let (words, body) = (&self.parsed.words, &self.parsed.program().methods[&method].body);
        let (mut same, mut sharing, mut anyhow, mut starts) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for other in body.named_references().filter(|&other| other != var && facts.may_share(var, other)) {
            let name = code(words.variable(method, other));
            match (facts.reach(var, other), facts.reach(other, var)) {
                _ if facts.must_alias(var, other) => same.push(name),
                (None, None) => sharing.push(name),
                (Some(there), Some(back)) if there.is_trivial() && back.is_trivial() => anyhow.push(name),
                (there, back) => {
                    let row = |what: &str, from: Var, paths: Option<Paths>| {
                        let words = words.within(view, body.local(from).ty.class()?);
                        Some((format!("{what} {name}"), words.formula(&paths?)))
                    };
                    starts.extend(back.as_ref().and(body.local(other).ty.class()));
                    hover
                        .formulas
                        .extend([row("reaches", var, there), row("reached from", other, back)].into_iter().flatten());
                }
            }
        }
        if hover.formulas.len() > ROWS {
            hover.notes.push(format!("{} more rows: see `cyclens facts`.", hover.formulas.len() - ROWS));
            hover.formulas.truncate(ROWS);
        }
        let notes = [
            ("It is the same as", same),
            ("Any path may lead to or from", anyhow),
            ("It may share objects with", sharing),
        ];
        let notes = notes.into_iter().filter(|(_, names)| !names.is_empty());
        hover.notes.extend(notes.map(|(what, names)| format!("{what} {}.", list(names, "and"))));
        starts
    }

    /// For a Java class with links, or for a `field` that is one of them or leads to them.
    fn describe_structure(&self, linked: &LinkedClass, field: Option<FieldId>, hover: &mut Hover) {
        let LinkedClass { study, cycles, words } = linked;
        hover.summary = words.meaning(cycles);
        hover.formulas.push(("cycles".to_owned(), words.formula(cycles)));
        let link = field.filter(|field| study.links().contains(field));
        let writes = linked.closing_writes(link);
        if !writes.is_empty() {
            let taking = link.map(|link| format!(" that takes {}", code(words.field(link)))).unwrap_or_default();
            let lines = self.lines(writes.into_iter());
            hover.notes.push(format!("A cycle{taking} may be closed at {}.", lines.trim_end_matches(',')));
        }
        let lapse = "This holds whenever no method that writes these links is running.";
        hover.notes.extend(study.may_lapse().then(|| lapse.to_owned()));
        hover.notes.push(words.extent(study.links()));
    }

    fn describe_field(&self, view: &Study, field: FieldId, hover: &mut Hover) {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        let owner = program.fields[&field].owner;
        let is_related = |write: Place| match program.methods[&write.method].body.instrs[write.pc] {
            Instr::Store { field, .. } => view.atoms(program.fields[&field].owner) == view.atoms(owner),
            _ => false,
        };
        let writes = view.closing_writes().into_iter().filter(|(write, _)| is_related(*write));
        let writes =
            writes.map(|(write, cycles)| (write, cycles.taking(field))).filter(|(_, cycles)| !cycles.is_false());
        let (places, cycles): (Vec<Place>, Vec<Paths>) = writes.unzip();
        hover.summary = match cycles.into_iter().reduce(Paths::or) {
            None => "No write in this program is seen to close a cycle that takes it.".to_owned(),
            Some(cycles) => {
                hover.formulas.push(("cycles that take it".to_owned(), words.formula(&cycles)));
                let alone = if cycles.within(&[field]).is_false() { "never alone" } else { "even alone" };
                format!(
                    "A cycle may take it, {alone}. One may be closed at {}.",
                    self.lines(places.into_iter()).trim_end_matches(',')
                )
            }
        };
    }

    fn describe_method(&self, method: MethodId, mut hover: Hover) -> Option<Hover> {
        let (structure, words) = (
            self.file_views().iter().flat_map(|view| view.structures()).find(|each| each.method == method)?,
            &self.parsed.words,
        );
        let holder = structure.param.map_or("its result".to_owned(), |param| code(words.variable(method, param)));
        hover.title = format!("{}: {holder}, on return", code(self.parsed.program().signature(method)));
        hover.summary = words.meaning(&structure.cycles);
        hover.formulas.push(("cycles".to_owned(), words.formula(&structure.cycles)));
        hover.notes.extend(
            structure.given_trees.then(|| "This holds if data from outside has no cycles or sharing.".to_owned()),
        );
        Some(hover)
    }
}
