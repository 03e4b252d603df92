//! Texts that are easily misread get their right meaning, a warning or a refusal.

use crate::{archive, assert_means, assert_refused, entry, outcome};
use dlcert_formats::{Entry, parse_problem};

fn with(definitions: &str, problem: &str) -> Entry {
    entry(&format!(
        "Definitions Sort C; Real c; {definitions} End.
        ProgramVariables Real x, y, v(C i), E(C i); End. Problem {problem} End."
    ))
}

fn warnings(entry: &Entry) -> String {
    entry.warnings.iter().map(|it| it.message.as_str()).collect::<Vec<_>>().join("\n")
}

#[test]
#[rustfmt::skip]
fn binders_of_every_logic_make_way() {
    for (definitions, problem, expected) in [
        ("", r"[{x'=y, x'>=0 & \exists y y>x'}]x=0", r"[{x'=y & y>=0 & \exists y_1 y_1>y}]x=0"),
        ("", r"[{\exists u (x'=u & \exists u u>x')}]x=0", r"[{\exists u (x'=u & \exists u_1 u_1>u)}]x=0"),
        ("", r"<{x'>=0 & [{y'=1}]true}>y=1", r"<{\exists dx_1 (x'=dx_1 & dx_1>=0 & [{y'=1}]true)}>y=1"),
        (r"Bool p(Real x) <-> \forall x x=.;", "p(x)", r"\forall x_1 x_1=x"),
        (r"Bool p(Real a) <-> \exists y y>a;", "[{x:=1;}*@invariant(y_1>0)]p(y)", r"[{x:=1;}*]\exists y_1 y_1>y"),
        ("Bool p(C k) <-> [v(k):=1;]v(k)=1;", r"\forall j:C p(j)", r"\forall j:C [v(j):=1;]v(j)=1"),
        ("", r"[{n:=new C; v(n):=0;}*]\forall n:C v(n)=0", r"[{\exists n:C {?E(n)=0; E(n):=1; v(n):=0;}}*]\forall n:C v(n)=0"),
        ("HP a ::= {y:=1;}; Bool p(Real top) <-> [a;]y>top;", "p(x)", "[y:=1;]y>x"),
        ("", r"[{x'=-1}]\almostalways 2*x<c", r"[{x'=-1}]\almostalways 2*x<c"),
        ("", r"[x:=1;]\almostalways (c>=0 & x*c<=1 | y>0)", r"[x:=1;]\almostalways (c>=0 & x*c<=1 | y>0)"),
    ] {
        assert_eq!(outcome(&with(definitions, problem)), parse_problem(expected).unwrap().statement.to_string());
    }
}

#[test]
#[rustfmt::skip]
fn what_has_two_readings_is_refused() {
    for (definitions, problem, expected) in [
        (r"Bool p(Real s) <-> [\forall i:C v(i):=0;]s=0;", r"\forall j:C p(v(j))", "error: `p` binds `v`"),
        (r"Bool p(Real s) <-> [{\forall i:C v(i)'=s}]true;", r"\forall j:C p(v(j))", "error: `p` binds `v`"),
        ("Bool p(C k, Real s) <-> [v(k):=1;]s=1;", r"\forall j:C p(j, v(j))", "error: `p` binds `v`"),
        ("", r"\forall n:C [n:=new C;]E(n)=2", "error: past the end of a `n:=new`"),
        ("HP a ::= {n:=new C;};", r"\forall n:C [a; v(n):=1;]true", "error: past the end of a `n:=new`"),
        (r"Bool p(Real a) <-> [x:=1;]\almostalways a>0;", "p(y)", "unsupported: `y` staying fixed"),
        ("", "[{x'>=0 & [{x'=2}]x'>0}]true", "unsupported: primed"),
        ("", r"[{x'>=0 & \exists x x'>0}]true", "unsupported: primed"),
        ("", r"[{\exists u (x'=u, u'>0)}]true", "error: is an input"),
        ("HP a ::= {x:=1;}; Bool p(Real y) <-> [a;]x>y;", "p(0)", "error: after a named program"),
        ("HP a ::= {x:=1;}; Bool p(Real y) <-> [{?y>0; a;}*]true;", "p(0)", "error: after a named program"),
        (r"Real g = y; Bool p(Real a) <-> \exists y y>a+g;", "p(y)", "error: mentions the variable `y`"),
        (r"HP a ::= {?x>0;}; Bool p(Real x) <-> <a;>true; Bool q(Real s) <-> \forall x p(s);", "q(x)", "error: rename the quantified"),
    ] {
        assert_refused(&with(definitions, problem), expected);
    }
}

#[test]
fn an_undeclared_name_has_one_sort() {
    for problem in ["h>=0 -> [{h'=-1 & h}]h>=0", "f(1) > f", "f(1) > f(1, 2)", "p(1) & p(1) > 0"] {
        assert_refused(&entry(&format!("Problem {problem} End.")), "error: is used both as");
    }
}

#[test]
fn where_releases_of_keymaera_x_differ_there_is_a_warning() {
    for (definitions, problem, expected, warning) in [
        ("", "-2^2 < 0", "-(2^2) < 0", "KeYmaera X 4 reads `(-2)^n`"),
        ("", "x/-y*2 < 0", "(x/(-y))*2 < 0", "KeYmaera X 4 reads `x/(-(y*z))`"),
        ("", "x^-2*y < 0", "(1/x^2)*y < 0", ""),
        ("", "x - 2^2 < -x^2", "x - (2^2) < -(x^2)", ""),
        ("Real f(Real c) = c+1;", "f(x) > f(c)", "x+1 > c+1", "the name of the constant `c`"),
        ("Real d = 2; Real f(Real c, Real d) = c+d;", "f(c, d) > 0", "c+2 > 0", ""),
        (
            "HP a ::= {y:=1;}; Bool p(Real top) <-> [a;]y>top;",
            "p(x)",
            "[y:=1;]y>x",
            "after a named program",
        ),
        ("Real abs(Real x);", "abs(x) > 0", "abs_1(x) > 0", "an unknown function here"),
    ] {
        let entry = with(definitions, problem);
        assert_means(&entry, expected);
        let found = warnings(&entry);
        assert!(
            found.contains(warning) && found.is_empty() == warning.is_empty(),
            "{problem}: {found}"
        );
    }
}

#[test]
fn a_variable_that_a_program_writes_needs_no_declaration() {
    let clocked = with("HP tick ::= {k:=0; {k'=1}};", "k>0 -> [tick;]k>x");
    assert_means(&clocked, "k>0 -> [k:=0; {k'=1}]k>x");
    assert_eq!(clocked.warnings.len(), 1);
    assert!(warnings(&clocked).starts_with("`k` is not declared, but a program writes it"));
    assert_refused(&with("", "[x:=k;]x>0"), "error: `k` is not declared");
    assert_refused(&with("", "[{x:=k;}*@invariant([k:=0;]true)]x>0"), "error: `k` is not declared");
    assert_refused(&with("Real g = k;", "[k:=0;]g>0"), "error: mentions the variable `k`");
}

#[test]
fn a_declaration_may_be_repeated_but_not_contradicted() {
    let entries = archive(
        r#"Definitions Real g; Real h = g + 1; End.
        Lemma "same" Definitions Real g(); Real h = g+1; End. Problem h > 0 End. End.
        Lemma "other" Definitions Real h = g+2; End. Problem h > 0 End. End.
        Lemma "nothing shared" Problem w > 0 End. End.
        Lemma "something shared" Problem w > g End. End.
        Lemma "both" ProgramVariables Real g; End. Problem [g:=1;]g > 0 End. End."#,
    )
    .entries;
    assert_means(&entries[0], "g+1 > 0");
    assert_refused(&entries[1], "error: `h` is declared twice");
    assert_means(&entries[2], "w > 0");
    assert_refused(&entries[3], "error: `w` is not declared");
    assert_means(&entries[4], "[g:=1;]g > 0");
    assert!(warnings(&entries[4]).contains("as a variable and as a constant"));
}

#[test]
fn text_from_word_processors_and_exporters_is_read() {
    let entries = archive(
        "Theorem “pasted” Title „a „. ProgramVariables Real x, // first\n y; End.
        Problem // the claim\n ¬(x<−1e-3) → [{x′=1, y’=–x}]x≥0 End. End.
        Tactic “late” dC(“x≥0”, 1) End.",
    )
    .entries;
    let [entry] = &entries[..] else { panic!("{entries:?}") };
    assert_eq!(entry.name, "pasted");
    assert_means(entry, "!(x < -0.001) -> [{x'=1, y'=-x}]x>=0");
    let hints = &entry.problem.as_ref().unwrap().hints;
    assert_eq!((hints.scripts[0].name.as_deref(), hints.tactics[0].len()), (Some("late"), 1));
    assert!(warnings(entry).contains("after its entry"));
}

#[test]
fn a_closure_lists_its_variables_where_a_constant_must_stay_fixed() {
    for (written, read) in [
        (r"[x:=1;]\almostalways c()>0", r"[x:=1;]\almostalways{} (c > 0)"),
        (r"[x:=0;]\almostalways c()*x>0", r"[x:=0;]\almostalways{x} (c*x > 0)"),
        (r"[x:=0;]\almostalways x<c()", r"[x:=0;]\almostalways (x < c)"),
    ] {
        assert_eq!(dlcert_formats::parse_problem(written).unwrap().statement.to_string(), read);
    }
}
