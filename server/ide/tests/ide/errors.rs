//! Name, type and syntax errors: each in its place, in plain words, and only once.

use cyclens_ide::Policy;

use crate::marks::{check, check_nodes, checked};

#[test]
fn names_must_exist() {
    check_nodes(
        "
        Nod a; // error: there is no class `Nod`
        a.next := a;
        b := new Lst; // error: there is no class `Lst`
        c := d; // error: there is no variable `d`
        list().nxt := null; // error: `Node` has no field `nxt`
        list().size(); // error: `Node` has no method `size`
        size(); // error: there is no function `size`
        e := this; // error: no `this` outside a class
        while (true) skip; // error: there is no `true`
        class K { K f; void m() { g := f; } } // error: the field is written `this.f`",
    );
}

#[test]
fn names_are_declared_once() {
    check(
        "class A { A f; }
        class A {} // error: the class `A` is declared twice
        class B { A f; int f; } // error: the field `f` is declared twice
        void m() {} void m() {} // error: the function `m` is declared twice
        void n(A x, A x) {} // error: the parameter `x` is declared twice
        void o() { A x; int x; } // error: `x` is already declared as `A`
        void p() { if (1) { A x; } else { A x; } }
        int input() {} // error: `input` is built in",
    );
}

#[test]
fn types_must_fit() {
    check_nodes(
        "class Other {} void nothing() {}
        Node a := 1; // error: expected `Node`, found `int`
        a.value := null; // error: expected `int`, found `null`
        a.next := new Other; // error: expected `Node`, found `Other`
        if (a) skip; // error: a reference is no condition
        if (a == 0) skip; // error: `Node` cannot be compared with `int`
        i := a + 1; // error: expected `int`, found `Node`
        j := nothing(); // error: this call has no result
        list(1); // error: `list` takes 0 arguments, not 1
        i.next := a; // error: an `int` has no fields
        void v; // error: only a method's result can be `void`
        i := 9223372036854775808; // error: the largest `int`
        void m() { return 1; } // error: `m` has no result
        int n() { return null; } // error: expected `int`, found `null`",
    );
}

#[test]
fn the_hierarchy_must_make_sense() {
    check(
        "class A extends B { A m(A a) {} }
        class B extends A {} // error: `B` extends itself
        class C extends A { C m(A a) {} }
        class D extends A { A m() {} } // error: overrides `A.m`
        class E extends F {} // error: there is no class `F`",
    );
}

#[test]
fn an_undeclared_variable_takes_the_nearest_type_of_all_its_values() {
    check(
        "class A { A f; } class B extends A { A g; } class C extends A {}
        x := null; y := x.f; x := new B; x := new C;
        y := x.g; // error: `A` has no field `g`",
    );
    check("class A { A f; } while (x != null) x := x.f; // error: nothing tells the type of `x`");
}

#[test]
fn syntax_errors_say_what_is_wrong() {
    check("void m() {\n x := 1 // error: expected `;`\n while (x) skip;\n}");
    check("void m() {\n x = 1; // error: write `:=` to assign\n}");
    check("void m() { // error: this method lacks a `}`\n while (1) {\n}\nvoid n() {}");
    check("class A { // error: lacks a `}`\n  A f;\nvoid n() {}");
    check("void m() {}\n} // error: this `}` closes nothing");
    check("void m() {}\n/* rest // error: this comment lacks its");
    check("void m() {\n if (x < 1 { // error: expected `)`\n skip; }\n}");
    check("void m() {\n n. // error: `n.` is incomplete\n while (x) skip;\n y := ; // error: `y :=` is incomplete\n}");
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for (open, close) in [("(", ")"), ("1 + ", ""), ("!", "")] {
        let errors = checked(&format!("x := {}1{};", open.repeat(20_000), close.repeat(20_000))).errors();
        assert_eq!(
            errors.iter().map(|error| &error.message).collect::<Vec<_>>(),
            ["this code is nested more than 2000 levels deep"]
        );
    }
    assert_eq!(checked(&format!("{}{}", "{".repeat(20_000), "}".repeat(20_000))).errors().len(), 1);
    assert!(checked(&format!("x := 0; {}x := 1;", "if (x) skip; else ".repeat(1900))).errors().is_empty());
}

#[test]
fn no_error_splits_a_character() {
    const PIECES: [&str; 8] = ["{", "}", "é", "😀", "?", ";", "\n", "while (1) "];
    let mut texts = vec![String::new()];
    for _ in 0..4 {
        texts = texts.iter().flat_map(|text| PIECES.map(|piece| format!("{text}{piece}"))).collect();
        for text in &texts {
            for diagnostic in checked(text).diagnostics(&Policy::default()) {
                assert!(text.get(diagnostic.span.range()).is_some(), "{text:?}: {diagnostic:?}");
            }
        }
    }
}
