//! Hybrid games, and symbols for programs and games that have no definition.

use crate::{assert_prints, assert_refused, entry, with};
use dlcheck::syntax::ProgramForm;

#[test]
fn every_spelling_comes_to_duals() {
    for (game, printed) in [
        ("x:=1; y:=2;^@ z:=3;", "x:=1; {y:=2;}^@ z:=3;"),
        ("{x'=1}^@^@", "{{{x'=1}}^@}^@"),
        ("{x:=1;}*@invariant(x>0)^@", "{{x:=1;}*}^@"),
        ("x:=1; y:=1; -- x:=2;", "{{x:=1; y:=1;}^@ ++ {x:=2;}^@}^@"),
        ("x:=1; ∩ x:=2; ++ x:=3;", "{{x:=1;}^@ ++ {x:=2; ++ x:=3;}^@}^@"),
        ("x:=1; ++ x:=2; -- x:=3;", "x:=1; ++ {{x:=2;}^@ ++ {x:=3;}^@}^@"),
        ("{x:=1;}× y:=2;", "{{{x:=1;}^@}*}^@ y:=2;"),
        ("g; g;^@", "{x:=*;}^@ {{x:=*;}^@}^@"),
    ] {
        let entry = with("HG g ::= {x:=*;^@};", &format!("<{game}>true"));
        assert_prints(&entry, &format!("<{printed}>true"));
    }
}

#[test]
fn the_invariant_of_a_demonic_repetition_is_that_of_its_loop() {
    let hints = with("", "<{x:=1;}×@invariant(x>0)>x>0").problem.unwrap().hints;
    assert!(matches!(hints.annotations[0].program.form(), ProgramForm::Loop(_)));
    assert_eq!(hints.annotations[0].invariants[0].formula.to_string(), "x > 0");
}

#[test]
fn an_unknown_program_may_use_every_variable_and_one_more() {
    assert_prints(
        &with("HP a; Real c;", "[a;]x>c"),
        "[x_1:=*; rest_2:=*; ?a(x, rest_1, x_1, rest_2); x:=x_1; rest_1:=rest_2;](x > c)",
    );
    // It can read what the ODE has left in `y'`.
    assert_prints(
        &entry("Problem [{y'=0} a;]false End."),
        "[{{y'=0} y':=0;} y_1:=*; dy_1:=*; rest_2:=*; ?a(y, y', rest_1, y_1, dy_1, rest_2); \
        y:=y_1; y':=dy_1; rest_1:=rest_2;]false",
    );
}

#[test]
fn in_an_unknown_game_both_players_move() {
    assert_prints(
        &with("HG g;", "<g;>x>0"),
        "<move_1:=*; ?g(x, rest_1, move_1); {x_1:=*; rest_2:=*; ?g_1(move_1, x_1, rest_2);}^@ \
        x:=x_1; rest_1:=rest_2;>(x > 0)",
    );
}

#[test]
fn what_has_no_clear_meaning_is_refused() {
    for (definitions, problem, expected) in [
        ("", "[a;]true", "error: `a` is not declared"),
        ("HP a; Real f = y;", "[a;]f>0", "error: mentions the variable `y`"),
        ("HP a; Bool p(Real u) <-> [a;]u>0;", "p(x)", "error: may use every variable"),
        ("HP a; HP b ::= {a;}; Bool p(Real x) <-> [b;]true;", "p(y)", "error: every variable"),
        ("HP a;", r"[a;]\always x>0", "unsupported: no definition in dTL"),
        ("", r"[{x:=1;}^@]\always x>0", "unsupported: games in dTL"),
        ("", "[{x'>=0} {x:=1;}^@]x>0", "unsupported: games in DAL"),
    ] {
        assert_refused(&with(definitions, problem), expected);
    }
    assert_refused(&entry("Problem [a;^@]true End."), "error: declare it with `HP` or `HG`");
    assert_refused(&entry("Problem [a;]a>0 End."), "error: both as a program");
}
