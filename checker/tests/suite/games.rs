//! The rules, on programs with a dual.

use crate::steps::{accepted, certificate_of, rejected};
use crate::support::{certificate_in, items, verdict};

#[test]
#[rustfmt::skip]
fn a_dual_swaps_the_players() {
    accepted(&[
        "2: unfold right @ @ // |- [{x:=*;}^@]P(x) // |- <x:=*;>P(x)",
        "2: unfold left # # // <{x:=*;}^@>P(x) |- // [x:=*;]P(x) |-",
        "2: dual right @ // |- <{x:=*;}^@>P(x) // [{x:=*;}^@]!P(x) |-",
    ]);
    rejected(&[
        ("2: unfold right @ @ // |- <{x:=*;}^@>P(x) // |- <x:=*;>P(x)", "premise 1 may not hold"),
        ("2: ode_weaken @ // |- [{{x'=1 & false}}^@]false // false |-", "expected an ODE"),
    ]);
}

#[test]
#[rustfmt::skip]
fn rules_that_need_one_player_refuse_a_dual_at_any_depth() {
    accepted(&[
        "2: vacuous @ // |- [?[{?false;}^@]true;]true // |- true",
        "2: box_and @ // |- [x:=1;]([{y:=*;}^@]P(y) & Q()) // |- [x:=1;][{y:=*;}^@]P(y) // |- [x:=1;]Q()",
    ]);
    rejected(&[
        ("2: vacuous @ // |- [{?false;}^@]true // |- true", "expected a program with no dual"),
        ("2: vacuous @ // |- [x:=1; ++ {y:=1; {?false;}^@}*]true // |- true", "expected a program with no dual"),
        ("2: box_and @ // |- [{x:=*;}^@](x=0 & x=1) // |- [{x:=*;}^@]x=0 // |- [{x:=*;}^@]x=1", "expected a program with no dual"),
    ]);
}

#[test]
#[rustfmt::skip]
fn what_either_player_writes_leaves_the_context() {
    accepted(&[
        "2: monotone @ `Q()` // y>0 |- [{x:=*;}^@]P() // |- [{x:=*;}^@]Q() // y>0, Q() |- P()",
        "2: induction @ `J(x)` // y>0 |- [{{x:=*;}^@}*]P(x) // |- J(x) // y>0, J(x) |- [{x:=*;}^@]J(x) // J(x) |- P(x)",
    ]);
    rejected(&[
        ("2: monotone @ `true` // x=0 |- [{x:=1;}^@]x=0 // |- [{x:=1;}^@]true // x=0 |- x=0", "premise 2 may not hold x = 0"),
        ("2: induction @ `true` // x=0 |- [{{x:=1;}^@}*]x=0 // |- // |- // x=0 |- x=0", "premise 3 may not hold x = 0"),
        (r#"2: skolem right @ "y" // [{?y>0;}^@]true |- \forall x x>0 // |- y>0"#, "the variable y is not fresh"),
    ]);
}

#[test]
fn format_1_has_nothing_of_format_2() {
    for row in [
        "identity @ // [{x:=1;}^@]P() |- [{x:=1;}^@]P()",
        "identity @ // x'>0 |- x'>0",
        r"identity @ // \exp(x)>0 |- \exp(x)>0",
        "ode_enclose @ // |- [{x'=1}]x>0 // |- // |-",
    ] {
        let first = verdict(&certificate_of(row));
        assert!(first.ends_with("this needs format 2, and the header says 1"), "{row}\n{first}");
        accepted(&[&format!("2: {row}")]);
    }
}

#[test]
fn the_other_logics_have_no_games_and_no_derivatives_of_symbols() {
    for (logic, statement) in [
        ("dTL", "(box_always `{x:=1;}^@` `true`)"),
        ("DAL", "`x'>0`"),
        ("QdL", r"(box (update `f(x)` `0`) `\differentiable_f(x)`)"),
    ] {
        let root = items(&format!(
            r#"proves "e" {statement} (step [] [`true`] [] decompose right `true`) []"#
        ));
        let found = verdict(&certificate_in("2", logic, root));
        assert!(found.contains("belong to plain dL"), "{statement}\n{found}");
    }
}
