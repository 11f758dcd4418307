//! The formulas of Java: for variables, for link fields and for classes.

use cyclens_ide::{Checked, File, Host, LensAction, LineFacts, Options};
use insta::assert_snapshot;

fn checked(source: &str) -> Checked {
    Host::default().check_file(File::java("Main.java".into(), source.to_owned(), true), &Options::default())
}

/// At the first `$` in `place`.
fn hover(source: &str, place: &str) -> String {
    let offset = source.find(&place.replacen('$', "", 1)).unwrap() + place.find('$').unwrap();
    checked(source).hover(offset).map_or("none".to_owned(), |hover| hover.markdown())
}

fn facts(source: &str, code: &str) -> LineFacts {
    let line = source.lines().position(|line| line.contains(code)).unwrap() + 1;
    checked(source).facts(Some(line)).remove(0)
}

fn cycles(source: &str, code: &str, var: &str) -> String {
    facts(source, code).cycles.into_iter().find(|each| each.0 == var).unwrap().1.text
}

/// The title of the lens on a class, and the code that it leads to.
fn lens(source: &str, class: &str) -> Option<(String, Option<String>)> {
    let (checked, offset) = (checked(source), source.find(&format!("class {class}")).unwrap() + "class ".len());
    let lens = checked.lenses().into_iter().find(|lens| lens.span.start == offset)?;
    let write = match lens.action {
        LensAction::GoToClosingWrite(at) => Some(source[checked.closing_write_of(at).unwrap().span.range()].to_owned()),
        LensAction::ShowFormulas(at) => checked.hover(at).map(|_| None).unwrap(),
    };
    Some((lens.title, write))
}

const DECK: &str = "public class Deck {
  private static final class Card { Card next, prev; Object face; }
  private static final class Marker { Card next; }
  private Card top;
  public void put(Object face) {
    Card card = new Card();
    card.face = face;
    card.next = top;
    if (top != null) top.prev = card;
    top = card;
  }
  public Object bottom(Object fallback, String label) {
    Card at = top;
    while (at.next != null)
      at = at.next;
    Object face = at.face;
    return face == null ? fallback : face;
  }
}";

#[test]
fn a_formula_says_which_fields_it_is_about() {
    assert_snapshot!(hover(DECK, "$at = at.next"), @"
    `at: Card`, after line 15

    Every cycle takes both `next` and `prev`. A walk over `next` alone, or `prev` alone, ends.

    - cycles: `ε ∨ next ∧ prev`
    - reached from `this`: `top`

    Only paths over `next`, `prev` and `top` count here. Another field may lead anywhere.
    ");
    let (_, formula) = facts(DECK, "at = at.next").cycles.into_iter().find(|each| each.0 == "at").unwrap();
    assert_eq!(formula.scope.unwrap().over, ["Card.next", "prev"]);
}

#[test]
fn what_is_not_known_is_said() {
    assert!(hover(DECK, "Object $fallback").contains("not known"));
    assert!(hover(DECK, "String $label").contains("reaches no cycle"));
    let facts = facts(DECK, "Object face = at.face");
    assert_eq!(facts.unknown_cycles, ["fallback", "face"]);
    assert!(facts.unknown_reach.contains(&("at".to_owned(), "face".to_owned())));
}

#[test]
fn a_variable_that_has_no_object_yet_is_left_out() {
    assert_eq!(facts(DECK, "at = at.next").unknown_cycles, ["fallback"]);
}

#[test]
fn a_method_without_linked_objects_has_facts() {
    let source = "class Main { Object kept;\n void keep(Object given) {\n kept = given;\n } }";
    assert_eq!(facts(source, "kept = given").unknown_cycles, ["this", "given"]);
    assert!(hover(source, "$kept = given").contains("none") && hover(source, "class $Main") == "none");
}

#[test]
fn each_variable_gets_the_formulas_of_its_own_structure() {
    let source = "public class Main {
      static class Ring { Ring next; }
      static class Chain { Chain next; }
      public static void main(String[] args) {
        Ring ring = new Ring();
        Chain chain = new Chain();
        chain.next = new Chain();
        ring.next = ring;
      } }";
    assert_eq!(["ring", "chain"].map(|var| cycles(source, "ring.next = ring", var)), ["ε ∨ next", "ε"]);
}

#[test]
fn a_collection_with_a_view_is_described_by_its_nodes() {
    let source = "public class Bag implements Sized {
      private static final class Cell { final Cell rest; Cell(Cell rest) { this.rest = rest; } }
      private Cell first;
      private Sized view;
      public int size() {
        Cell cell = first;
        return cell == null ? 0 : 1;
      } }
    interface Sized { int size(); }";
    let reach = facts(source, "cell = first").reach;
    assert!(reach.iter().any(|(from, to, formula)| (&**from, &**to, &*formula.text) == ("this", "cell", "first")));
}

#[test]
fn the_structure_speaks_where_the_method_cannot() {
    let source = "public class Main {
      public static final class Scope { final Scope outer; Scope(Scope outer) { this.outer = outer; } }
      public static Scope broken(Scope scope) {
        int x = ) 1;
        Scope outer = scope.outer;
        return outer;
      } }";
    assert_eq!(cycles(source, "outer = scope.outer", "outer"), "ε");
}

#[test]
fn a_link_and_its_class_show_the_formula_of_the_structure() {
    assert_snapshot!(hover(DECK, "next, $prev"), @"
    `Card.prev: Card`

    Every cycle takes both `next` and `prev`. A walk over `next` alone, or `prev` alone, ends.

    - cycles: `ε ∨ next ∧ prev`

    A cycle that takes `prev` may be closed at line 9.

    Only paths over `next` and `prev` count here. Another field may lead anywhere.
    ");
    for place in ["class $Card", "Card $top"] {
        assert!(hover(DECK, place).contains("- cycles: `ε ∨ next ∧ prev`"), "{place}");
    }
    assert_eq!(lens(DECK, "Card"), Some(("cycles need next ∧ prev".to_owned(), Some("top.prev = card".to_owned()))));
    assert_eq!([lens(DECK, "Deck"), lens(DECK, "Marker")], [None, None]);
}

#[test]
fn a_lens_leads_to_the_write_that_spoils_the_structure() {
    let source =
        DECK.replace("  public Object bottom", "  public void spoil() { top.next = top; }\n  public Object bottom");
    assert_eq!(lens(&source, "Card").unwrap().1.unwrap(), "top.next = top");
    assert_ne!(cycles(&source, "at = at.next", "at"), "ε ∨ next ∧ prev");
}

#[test]
fn a_link_that_users_can_write_is_not_called_acyclic() {
    let title = |field| {
        lens(&format!("public class Main {{ {field} Main up; Main(Main up) {{ this.up = up; }} }}"), "Main").unwrap().0
    };
    assert_eq!(title("public final"), "no cycle over up");
    assert_eq!(title("public"), "a cycle over up is not ruled out");
}

const TREE: &str = "public class Index {
  private static final class Fork { Fork low, high, up; Fork(Fork up) { this.up = up; } }
  private Fork root = new Fork(null);
  public void grow() { Fork top = root; if (top.high == null) top.high = new Fork(top); }
  private static Fork lowOf(Fork fork) {
    Fork seen = fork.low;
    return seen;
  }
  public void turn() {
    Fork top = root, next = top.high;
    if (next == null || top.up != null) return;
    next.up = null;
    top.up = next;
    top.high = lowOf(next);
    if (top.high != null) top.high.up = top;
    next.low = top;
    root = next;
  }
  public void turnTwice() {
    turn();
    Fork between = root;
    turn();
  }
  public boolean hasLeast() {
    Fork at = root;
    while (at.low != null)
      at = at.low;
    return at != root;
  }
}";

#[test]
fn a_tree_with_rotations_has_the_formula_of_the_paper() {
    assert_eq!(cycles(TREE, "at = at.low", "at"), "ε ∨ up ∧ (low ∨ high)");
    assert_eq!(lens(TREE, "Fork").unwrap().0, "cycles need up ∧ (low ∨ high)");
    assert!(hover(TREE, "high, $up").contains("whenever no method that writes these links is running"));
}

#[test]
fn that_formula_is_not_claimed_where_a_writer_may_be_half_done() {
    for (code, var) in [("next.low = top", "top"), ("seen = fork.low", "fork"), ("between = root", "between")] {
        assert_ne!(cycles(TREE, code, var), "ε ∨ up ∧ (low ∨ high)", "{code}");
    }
}

#[test]
fn a_broken_rotation_has_no_such_formula() {
    let broken = TREE.replace("next.up = null;", "");
    assert_ne!(cycles(&broken, "at = at.low", "at"), "ε ∨ up ∧ (low ∨ high)");
}
