//! The heap at one point, as a graph of the variables.

use std::fmt::Write;

use cyclens_ir::{MethodId, Point, Symbol, Var};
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
    /// The shape of the variable at the cursor.
    pub focus: Option<usize>,
}

/// With more arrows than this, a picture first shows only those of one variable.
const AT_A_GLANCE: usize = 6;

impl Checked {
    /// The cycle that the walk on the line of `offset` goes round. Otherwise the heap after that line if it assigns
    /// or stores, or else at the next code that runs.
    pub fn picture(&self, offset: usize) -> Option<Picture> {
        let (method, line) = (self.parsed.source().method_at(offset)?, self.parsed.text.line_number(offset));
        let mut walks = self.walks().into_iter().filter(|walk| self.parsed.text.line_number(walk.span.start) == line);
        walks.find_map(|walk| walk.witness?.cycle.or(walk.ring)).or_else(|| {
            let mentions = self.parsed.source().mentions.iter();
            let on_line = mentions.filter(|each| self.parsed.text.line_number(each.span.start) == line);
            let variables = on_line.filter_map(|each| match each.symbol {
                Symbol::Variable(own, var) if own == method => Some((each.span, var)),
                _ => None,
            });
            let body = &self.parsed.program().methods[&method].body;
            let nearest = variables
                .filter(|each| body.is_reference(each.1))
                .min_by_key(|(span, _)| span.start.saturating_sub(offset).max(offset.saturating_sub(span.end)));
            let own = nearest.and_then(|(_, var)| self.view(method, body.local(var).ty.class()));
            let mut picture = self.heap_at(&*own.or_else(|| self.main_view(method))?, method, line);
            let name = nearest.map(|(_, var)| self.parsed.words.variable(method, var));
            picture.focus =
                picture.shapes.iter().position(|shape| shape.names.iter().any(|each| Some(&**each) == name));
            Some(picture)
        })
    }

    fn heap_at(&self, view: &Study, method: MethodId, line: usize) -> Picture {
        let drawn = self.by_line(Some(line), |own, (_, points)| match own == method {
            true => self.drawn(view, method, points),
            false => Vec::new(),
        });
        if let Some(picture) = drawn.into_iter().next() {
            return picture;
        }
        let (source, start) = (&self.parsed.source().methods[&method], self.parsed.text.line_range(line).start);
        let mut code = source.instrs.iter().enumerate().skip(usize::from(source.name.is_none()));
        let point =
            Point::Before(code.find(|(_, span)| span.start >= start).map_or(source.instrs.len() - 1, |(pc, _)| pc));
        // The end of a method that always returns earlier is shown as its last `return` leaves it.
        let points = [point, Point::Before(source.instrs.len().saturating_sub(2))];
        let tried = if point == Point::Before(source.instrs.len() - 1) { &points[..] } else { &points[..1] };
        let reached = view.formulas(method, tried).into_iter().zip(points).find(|(facts, _)| facts.is_some());
        reached.map_or_else(
            || self.draw(view, method, point, None),
            |(facts, point)| self.draw(view, method, point, facts.as_ref()),
        )
    }

    /// One for each line that [`Checked::facts`] has, in the methods that have linked objects.
    pub fn pictures(&self) -> Vec<Picture> {
        self.by_line(None, |method, (_, points)| {
            self.main_view(method).map_or_else(Vec::new, |view| self.drawn(&view, method, points))
        })
    }

    fn drawn(&self, view: &Study, method: MethodId, points: &[Point]) -> Vec<Option<Picture>> {
        let formulas = self.formulas(view, method, points).into_iter().zip(points);
        formulas.map(|(facts, &point)| Some(self.draw(view, method, point, Some(&facts?)))).collect()
    }

    fn draw(&self, view: &Study, method: MethodId, point: Point, facts: Option<&Formulas>) -> Picture {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        let title = format!("{}, {}", program.method_name(method), self.when(method, point));
        let mut picture = Picture { title, shapes: Vec::new(), arrows: Vec::new(), notes: Vec::new(), focus: None };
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
    /// Only the variable at the cursor, and its own arrows. `None` if the whole is simple enough.
    pub fn near(&self) -> Option<Self> {
        let focus = self.focus.filter(|_| self.arrows.len() > AT_A_GLANCE)?;
        let own = self.arrows.iter().filter(|arrow| arrow.from == focus || arrow.to == focus);
        let kept = own.clone().flat_map(|arrow| [arrow.from, arrow.to]).chain([focus]).sorted().dedup().collect_vec();
        let number = |shape| kept.partition_point(|&each| each < shape);
        Some(Self {
            shapes: kept.iter().map(|&shape| self.shapes[shape].clone()).collect(),
            arrows: own
                .map(|arrow| Arrow { from: number(arrow.from), to: number(arrow.to), ..arrow.clone() })
                .collect(),
            focus: Some(number(focus)),
            ..self.clone()
        })
    }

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
