//! The heap at one point, as a graph of the variables.

use std::fmt::Write;

use cyclens_ir::{MethodId, Point, Var};
use cyclens_shape::{Formulas, Study};
use itertools::Itertools;

use crate::assigned::may_be_set;
use crate::checked::Checked;
use crate::words::{Words, code, list, obstacle, plain};

/// Variables that must alias.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    pub names: Vec<String>,
    pub class: String,
    /// The formula of the non-empty cycles that it may reach.
    pub cycles: Option<String>,
    pub summary: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ArrowKind {
    Reaches(String),
    /// Neither reaches the other, but both may reach one object.
    Shares,
}

/// Between two of a picture's shapes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub kind: ArrowKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub title: String,
    pub shapes: Vec<Shape>,
    pub arrows: Vec<Arrow>,
    pub notes: Vec<String>,
}

impl Checked {
    /// The cycle that the walk on the line of `offset` goes round. Otherwise the heap after that line if it assigns
    /// or stores, or else at the next code that runs.
    pub fn picture(&self, offset: usize) -> Option<Picture> {
        let (method, line) = (self.parsed.source().method_at(offset)?, self.parsed.text.line_number(offset));
        let mut walks = self.walks().into_iter().filter(|walk| self.parsed.text.line_number(walk.span.start) == line);
        if let Some(cycle) = walks.find_map(|walk| walk.witness?.cycle) {
            return Some(cycle);
        }
        let drawn = self.drawn(Some(line));
        if let Some((_, picture)) = drawn.into_iter().find(|each| each.0 == method) {
            return Some(picture);
        }
        let view = self.main_view(method)?;
        let (source, start) = (&self.parsed.source().methods[&method], self.parsed.text.line_range(line).start);
        let mut code = source.instrs.iter().enumerate().skip(usize::from(source.name.is_none()));
        let point =
            Point::Before(code.find(|(_, span)| span.start >= start).map_or(source.instrs.len() - 1, |(pc, _)| pc));
        // The end of a method that always returns earlier is shown as its last `return` leaves it.
        let points = [point, Point::Before(source.instrs.len().saturating_sub(2))];
        let tried = if point == Point::Before(source.instrs.len() - 1) { &points[..] } else { &points[..1] };
        let reached = view.formulas(method, tried).into_iter().zip(points).find(|(facts, _)| facts.is_some());
        Some(reached.map_or_else(
            || self.draw(&view, method, point, None),
            |(facts, point)| self.draw(&view, method, point, facts.as_ref()),
        ))
    }

    /// One for each line that [`Checked::facts`] has, in the methods that have linked objects.
    pub fn pictures(&self) -> Vec<Picture> {
        self.drawn(None).into_iter().map(|(_, picture)| picture).collect()
    }

    fn drawn(&self, only: Option<usize>) -> Vec<(MethodId, Picture)> {
        self.by_line(only, |method, (_, points)| {
            let Some(view) = self.main_view(method) else { return Vec::new() };
            let formulas = view.formulas(method, points).into_iter().zip(points);
            formulas.map(|(facts, &point)| Some((method, self.draw(&view, method, point, Some(&facts?))))).collect()
        })
    }

    fn draw(&self, view: &Study, method: MethodId, point: Point, facts: Option<&Formulas>) -> Picture {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        let title = format!("{}, {}", program.method_name(method), self.when(method, point));
        let mut picture = Picture { title, shapes: Vec::new(), arrows: Vec::new(), notes: Vec::new() };
        let Some(facts) = facts else {
            picture.notes.push("No run gets this far.".to_owned());
            return picture;
        };
        let body = &program.methods[&method].body;
        let (mut drawn, mut null) = (Vec::<Var>::new(), Vec::new());
        let classes = |vars: &[Var]| vars.iter().filter_map(|&var| body.local(var).ty.class()).unique().collect_vec();
        let (followed, others): (Vec<Var>, Vec<Var>) = body.named_references().partition(|&var| facts.follows(var));
        let fields: Option<Vec<_>> = classes(&followed).into_iter().map(|class| view.fields(class)).collect();
        let words = &fields
            .map_or_else(|| Words::clone(words), |all| words.among(&all.into_iter().flatten().unique().collect_vec()));
        for var in followed {
            let name = words.variable(method, var).to_owned();
            match (facts.cycles(var), drawn.iter().position(|&other| facts.must_alias(var, other))) {
                (None, _) => null.push(code(name)),
                (_, Some(shape)) => picture.shapes[shape].names.push(name),
                (Some(cycles), None) => {
                    drawn.push(var);
                    picture.shapes.push(Shape {
                        names: vec![name],
                        class: program.type_name(body.local(var).ty).to_owned(),
                        cycles: Some(cycles.non_empty())
                            .filter(|cycles| !cycles.is_false())
                            .map(|cycles| words.formula(&cycles)),
                        summary: words.meaning(&cycles),
                    });
                }
            }
        }
        for ((first, &a), (second, &b)) in drawn.iter().enumerate().tuple_combinations() {
            let arrow = |from, to, paths| Arrow { from, to, kind: ArrowKind::Reaches(words.formula(&paths)) };
            let arrows = [
                facts.reach(a, b).map(|p| arrow(first, second, p)),
                facts.reach(b, a).map(|p| arrow(second, first, p)),
            ];
            if arrows.iter().all(Option::is_none) && facts.may_share(a, b) {
                picture.arrows.push(Arrow { from: first, to: second, kind: ArrowKind::Shares });
            }
            picture.arrows.extend(arrows.into_iter().flatten());
        }
        let verb = if null.len() == 1 { "is" } else { "are" };
        picture.notes.extend((!null.is_empty()).then(|| format!("{} {verb} null.", list(null, "and"))));
        let doubt = drawn.iter().filter_map(|&var| facts.doubt(var)).min();
        picture.notes.extend(doubt.map(|doubt| format!("This is an over-estimate: {}.", obstacle(doubt))));
        picture.notes.extend(self.openness(view, method));
        picture.notes.extend(words.legend(view, &classes(&drawn)));
        let others = others.into_iter().filter(|&var| may_be_set(body, var, &[point])[0]);
        let others = others.map(|var| code(words.variable(method, var))).unique().collect_vec();
        picture.notes.extend((!others.is_empty()).then(|| format!("Not drawn: {}.", list(others, "and"))));
        picture
    }
}

const DOT_STYLE: &str = "  graph [fontname=\"sans-serif\", labelloc=t];
  node [fontname=\"sans-serif\", shape=box, style=rounded];
  edge [fontname=\"sans-serif\"];
";

impl Picture {
    /// Graphviz source. It sets no colours, so that a viewer can.
    pub fn dot(&self) -> String {
        format!("digraph heap {{\n{DOT_STYLE}{}}}\n", self.statements("n", "  "))
    }

    /// One graph, with a frame round each picture.
    pub fn dot_of_all(pictures: &[Self]) -> String {
        let frame = |(at, picture): (usize, &Self)| {
            format!("  subgraph cluster_{at} {{\n{}  }}\n", picture.statements(&format!("p{at}n"), "    "))
        };
        format!("digraph heap {{\n{DOT_STYLE}{}}}\n", pictures.iter().enumerate().map(frame).join(""))
    }

    fn statements(&self, id: &str, indent: &str) -> String {
        let mut dot = String::new();
        let mut line = |statement: String| _ = writeln!(dot, "{indent}{statement};");
        line(format!("label={}", quoted(&self.title)));
        for (at, shape) in self.shapes.iter().enumerate() {
            let label = quoted(&format!("{}: {}", shape.names.join(" = "), shape.class));
            line(format!("{id}{at} [label={label}, tooltip={}]", quoted(&plain(&shape.summary))));
            if let Some(cycles) = &shape.cycles {
                line(format!(
                    "{id}{at} -> {id}{at} [label={}, class=\"cycle\", style=bold]",
                    quoted(&format!(" ↻ {cycles}"))
                ));
            }
        }
        for Arrow { from, to, kind } in &self.arrows {
            line(match kind {
                ArrowKind::Reaches(formula) => {
                    format!("{id}{from} -> {id}{to} [label={}, class=\"reaches\"]", quoted(&format!(" {formula} ")))
                }
                ArrowKind::Shares => {
                    format!("{id}{from} -> {id}{to} [label=\" shares \", class=\"shares\", style=dashed, dir=none]")
                }
            });
        }
        dot
    }
}

/// Keeps `text` text, whatever names it holds.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
