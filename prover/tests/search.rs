//! The search, from a model's text to a certificate that the checker accepts.

#[path = "support/automata.rs"]
mod automata;

use dlcert_formats::{Problem, parse_formula, read_archive};
use dlcert_prover::{Meter, Outcome, prove, vacuity};
use dlcheck::Limits;
use std::time::Duration;

fn meter() -> Meter {
    // Effort is counted, so this only keeps a lost proof from hanging the suite.
    Meter::new(Duration::from_secs(300), Default::default())
}

/// The outcome for the last entry, whose certificate, if it has one, passes the checker.
fn outcome_of_archive(text: &str) -> Outcome {
    let search = || {
        let archive = read_archive("test.kyx", text.as_bytes()).unwrap();
        let entries = archive.entries.iter();
        let problems: Vec<(&str, &Problem)> =
            entries.map(|entry| (entry.name.as_str(), entry.problem.as_ref().unwrap())).collect();
        let ((name, problem), lemmas) = problems.split_last().unwrap();
        let outcome = prove(name, problem, lemmas, &meter());
        if let Outcome::Proved { certificate } | Outcome::Refuted { certificate, .. } = &outcome {
            dlcheck::check(certificate.as_bytes(), &Limits::default()).unwrap();
        }
        outcome
    };
    let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    std::thread::scope(|scope| thread.spawn_scoped(scope, search).unwrap().join().unwrap())
}

fn entry(name: &str, formula: &str, tactic: &str) -> String {
    format!("ArchiveEntry \"{name}\" Problem {formula} End. Tactic \"t\" {tactic} End. End.\n")
}

fn outcome(formula: &str) -> Outcome {
    outcome_of_archive(&entry("test", formula, "auto"))
}

fn certificate(outcome: Outcome) -> String {
    match outcome {
        Outcome::Proved { certificate } => certificate,
        other => panic!("not proved: {other:?}"),
    }
}

fn proves_all(formulas: &[&str]) {
    for formula in formulas {
        let outcome = outcome(formula);
        assert!(matches!(outcome, Outcome::Proved { .. }), "{formula}: {outcome:?}");
    }
}

#[test]
fn runs_modalities_in_any_position() {
    proves_all(&[
        "[x:=y;]\\exists y y>x",
        "[x:=x+1; ++ x:=x-1;]x>0 -> x>1",
        "<x:=*; ?x>y;>x<z -> y<z",
        "[?[y:=x+1;]y>2; z:=x;]z>1",
        "!<{x'=1}>x<y <-> x>=y",
        "[{x:=x+1;}*]x>y -> x>y",
        "[{x:=x-1;}*]x>y -> x>y+2",
        "[{x:=x+1;}*]x!=y -> [{x:=x+1;}*][x:=x+1;]x!=y",
        "x>0 -> !<{x:=x+1;}*>x<0",
        "[{x'=x*y}]x>1 -> [{x'=x*y}]x>0",
        "<{x'=x*y}>x>1 -> <{x'=x*y}>x>0",
        "x>0 -> <{x'=x^2}>x>0",
        "x>=0 -> [{x'=x^2} y:=x+1;]y>=1",
    ]);
}

#[test]
fn plays_games() {
    proves_all(&[
        "x=0 -> <{{x:=x+1; ++ x:=x-1;}^@ {x:=x+1; ++ x:=x-1;}}>x=0",
        "x=0 -> [{{x:=x+1; ++ x:=x-1;} {x:=x+1; ++ x:=x-1;}^@}*]x=0",
        "x>0 -> <{{x:=x-2;} {x:=x+1; ++ ?true;}^@}*>x<=0",
        "[{a:=*; ?a^2<=1;}{b:=*; ?b^2<=4;}^@]a+b>=1",
        // The move depends on the state, and the flow has no polynomial solution.
        "0<=x & x<=4 -> [{{u:=0; ++ u:=2;}^@ t:=0; {x'=u-1-(x-2)^3/100, t'=1 & t<=1}}*](0<=x & x<=4)",
        "[{x:=0; ++ x:=1;}^@]x>y -> [{x:=0; ++ x:=1;}^@]x>=y",
    ]);
    for lost in [
        "y>0 -> [{?x>0;}^@]y>0",
        "x=0 -> [{x:=x+1; ++ x:=x-1;}^@ {x:=x+1; ++ x:=x-1;}]x=0",
        "x=0 -> [{{x:=x+2; ++ x:=x-1;} {x:=x+1; ++ x:=x-1;}^@}*]x<=2",
        "<{x:=0; ++ x:=1;}^@>x=0",
    ] {
        assert!(matches!(outcome(lost), Outcome::Refuted { .. }), "{lost}");
    }
}

#[test]
fn finds_a_run_for_a_diamond() {
    proves_all(&[
        "<if (x>0) {v:=-1;} else {v:=1;} {x'=v}>x=0",
        "T>0 & x=0 -> <a:=*; ?a<=2; t:=0; {x'=a, t'=1 & t<=T}>x>=2*T",
        "x=0 -> <{x'=1 & x<2 | x>=2}>x>=3",
        "<y:=*;>[{x'=1 & x<=y}]x<=3",
    ]);
}

#[test]
fn uses_the_sign_of_a_bound() {
    proves_all(&["b>0 & V>=0 & v>0 & abs(y-q)>v^2/(2*b)+V*v/b -> (x-p)^2+(y-q)^2>0"]);
}

#[test]
fn uses_annotated_invariants() {
    proves_all(&[
        "x=y^3 -> [{x:=x+3*y^2+3*y+1; y:=y+1;}*@invariant(x=y^3)](y>0 -> x>0)",
        "x>y -> [{x:=x+z^2; z:=x;}*@invariant(x>=old(x))]x>y",
    ]);
}

#[test]
fn survives_wrong_and_weak_hints() {
    proves_all(&[
        "x>=1 -> [{x:=x+1;}*@invariant(x=1)]x>=0",
        "x>=0 & y>=0 -> [{x:=x+y; y:=y+1;}*@invariant(x>=0)]x>=0",
    ]);
}

#[test]
fn saturates_loops_without_hints() {
    proves_all(&[
        "x>=1 & y>=1 & z>=1 -> [{x:=x*y; y:=y*z; z:=z+1;}*]x>=1",
        "x=0 & y=0 -> [{x:=x+1; y:=y+2;}*](x=5 -> y=10)",
        "n=0 & s=0 -> [{n:=n+1; s:=s+n;}*](n=4 -> s=10)",
        "x=0 & n>=0 -> [{?x+1<=n; x:=x+1;}*]x<=n",
        "x=0 & v=0 -> [{{a:=1; ++ a:=2;} {x'=v, v'=a}}*]x>=0",
        "h=H & H>=0 & v=0 & g>0 -> [{{h'=v, v'=-g & h>=0} if (h=0) {v:=-v/2;}}*]h<=H",
        "x=0 & v=0 & m>0 -> [{{?(v+1)^2<=2*(m-x-v-1/2); a:=1; ++ a:=-1;} t:=0; {x'=v, v'=a, t'=1 & v>=0 & t<=1}}*]x<=m",
        "q=0 & y=1 -> [{?q=0; {y'=1 & y<=4} ++ ?q=0; q:=1; t:=0; ++ ?q=1; {y'=1, t'=1 & t<=2} ++ ?q=1; y:=1; q:=0;}*]y<=6",
        "n>=0 & a=0 & s=1 & t=1 -> [{?s<=n; a:=a+1; t:=t+2; s:=s+t;}* ?s>n;](a^2<=n & n<(a+1)^2)",
        "x=0 & v=0 -> [{{{x'=v, v'=-1 & x<=5} ++ {x'=v, v'=-1 & x>=5}} if (x=5) {v:=-1;} else {v:=*;}}*]x<=5",
        "x>=0 & y>=0 -> [{{x:=x+y;}* y:=y+x;}*]x>=0",
    ]);
}

#[test]
fn encloses_the_states_of_a_stable_loop() {
    proves_all(&[
        "x=0 & y=0 -> [{u:=*; ?-1<=u & u<=1; x:=x/2+u; y:=y/2+x;}*]y<=5",
        "x=1 & y=0 -> [{z:=x; x:=0.6*x-0.9*y; y:=0.6*z+0.6*y;}*]x<=2",
        "x=0 & v=0 -> [{a:=10-x-2*v; t:=0; {x'=v, v'=a, t'=1 & t<=0.1}}*]x<=30",
    ]);
}

#[test]
fn proves_automata_by_bounds_for_each_mode() {
    for [start, body, property, _] in automata::AUTOMATA {
        proves_all(&[&automata::safety(start, body, property).to_string()]);
    }
}

#[test]
fn finds_variants() {
    proves_all(&[
        "<{x:=x-1;}*>x<0",
        "d>0 -> <{x:=x-d; ++ x:=x+d;}*>x>=y",
        "x=0 -> <{x:=x+1;}*>x=3",
        "v>0 -> <{x:=x+v;}* y:=x;>y>10",
        "x>=0 -> <{t:=0; {x'=-1, t'=1 & t<=1}}*>x=0",
        "x>=1 -> <{x:=2*x;}*>x>y",
        "x>0 & e>0 -> <{x:=x/2;}*>x<e",
        "v>0 & T>0 -> <{t:=0; {x'=v, t'=1 & t<=T}}*>x>=y",
        "v=0 & A>0 -> <{{a:=A; ++ a:=-A;} t:=0; {x'=v, v'=a, t'=1 & v>=0 & t<=1}}*>x>=y",
        "y>0 -> <{x:=x-y; y:=y+1;}*@variant(y>=old(y) & x<=n*old(y))>x<=0",
    ]);
}

#[test]
fn compares_a_flow_with_the_one_without_friction() {
    proves_all(&[
        "k>0 & m>0 & c>=0 & v=0 & x=X -> [{x'=v/m, v'=-k*x-c*v}]x^2<=X^2",
        "h=H & H>=0 & v=0 & g>0 & r>=0 -> [{{h'=v, v'=-g-r*v^2 & h>=0 & v>=0} ++ {h'=v, v'=-g+r*v^2 & h>=0 & v<=0} ++ ?h=0; v:=-v/2;}*]h<=H",
        "k>0 & T<h & T+k*(h-T)*e<=M & t=0 -> [{T'=k*(h-T), t'=1 & t<=e}]T<=M",
    ]);
}

#[test]
fn follows_one_side_of_a_disjunction_in_each_case() {
    proves_all(&[
        "b>0 & c^2+s^2=1 & t=0 & abs(x)>v^2/(2*b)+v*e & v>=0 -> [{x'=v*c, c'=-w*s, s'=w*c, t'=1 & t<=e}]abs(x)>v^2/(2*b)",
    ]);
}

#[test]
fn instantiates_a_quantifier_around_a_flow() {
    proves_all(&[
        "e>0 -> \\exists d (d>0 & \\forall x (x^2<d^2 -> [{x'=-x}]x^2<e^2))",
        "\\forall s (s>=0 -> abs(r-v*s)>p | h+u*s+s^2>q) -> [{r'=-v, h'=u, u'=2}]\\forall s (s>=0 -> abs(r-v*s)>p | h+u*s+s^2>q)",
    ]);
}

#[test]
fn uses_an_assumed_box_under_quantifiers_as_it_stands() {
    let flow = "{y'=g(y) & Dom(y, n)}] \\exists m Good(y, m)";
    certificate(outcome_of_archive(&format!(
        "ArchiveEntry \"test\" Definitions Bool Good(Real y, Real m); Bool In(Real n); \
         Bool Dom(Real y, Real n); Real g(Real y); End. ProgramVariables Real y, n, m; End. Problem \
         \\forall y \\exists m (Good(y, m) -> [n:=*; ?In(n); {flow}) -> \
         \\forall y \\forall n \\exists m (Good(y, m) & In(n) -> [{flow}) End. End."
    )));
    proves_all(&[
        "\\forall k (k>1 -> [{x:=x*x-k;}*]x!=7) -> \\forall k (k>2 -> [{x:=x*x-k;}*]x!=7)",
    ]);
}

#[test]
fn reaches_a_goal_along_an_affine_flow() {
    proves_all(&["e>0 -> <{x'=-x}>x^2<e", "x=1 & y=0 -> <{x'=-y, y'=x}>y>=1/2"]);
    for formula in ["x=1 -> [{x'=x}]x<=2", "x=1 -> [{x'=-x}]x>=1/2"] {
        assert!(matches!(outcome(formula), Outcome::Refuted { .. }), "{formula}");
    }
    assert!(!matches!(outcome("x=1 -> <{x'=-x}>x<=0"), Outcome::Proved { .. }));
}

/// A controller with `2^count` paths.
fn with_choices(count: usize) -> String {
    let choices = (1..=count).map(|i| format!("{{x:=x+{i}; ++ ?y{i}>=0; x:=x+y{i};}}"));
    format!("x>=0 -> [{}]x>=0", choices.collect::<String>())
}

#[test]
fn certificates_grow_with_the_choices_and_not_with_the_paths() {
    let size = |count| certificate(outcome(&with_choices(count))).len();
    assert!(size(24) < 4 * size(12));
}

#[test]
fn the_same_model_gives_the_same_certificate() {
    let formula = "x=0 & y=0 -> [{x:=x+1; y:=y+2;}*](x=5 -> y=10)";
    assert_eq!(certificate(outcome(formula)), certificate(outcome(formula)));
}

#[test]
fn uses_the_proof_of_another_entry() {
    let looped = "[{x:=x+3*y^2+3*y+1; y:=y+1;}*";
    let lemma = entry("cubes", &format!("x=y^3 -> {looped}]x=y^3"), "auto");
    let theorem = format!("x=0 & y=0 -> {looped}](y=2 -> x=8)");
    let proof = outcome_of_archive(&(lemma + &entry("test", &theorem, "useLemma(\"cubes\")")));
    assert!(certificate(proof).contains(" monotone "));
}

#[test]
fn uses_a_lemma_that_states_the_very_goal() {
    let with = |hint| format!("x=y^5 -> [{{x:=x+(y+1)^5-y^5; y:=y+1;}}*{hint}](y=2 -> x<=32)");
    let lemma = entry("powers", &with("@invariant(x=y^5)"), "auto");
    let user = entry("test", &with(""), "useLemma(\"powers\")");
    let steps = |text: &str| certificate(outcome_of_archive(text)).matches("(step ").count();
    assert_eq!(steps(&(lemma.clone() + &user)), steps(&lemma));
}

#[test]
fn refutes_what_is_false() {
    for formula in ["x>=0 -> [{x:=x-1;}*@invariant(x>=0)]x>=0", "x=0 -> [{x'=1}]x<=5"] {
        assert!(matches!(outcome(formula), Outcome::Refuted { .. }), "{formula}");
    }
}

#[test]
fn names_the_wrong_invariant_and_a_state_that_shows_it() {
    // True, but only because x is a whole number.
    let Outcome::Unknown { reason } = outcome("x=0 -> [{x:=x+2;}*@invariant(x!=1001)]x!=1001")
    else {
        panic!("decided")
    };
    assert!(
        reason.starts_with("the invariant x != 1001 is not kept by the loop's body"),
        "{reason}"
    );
    assert!(reason.contains("x = 999") && reason.contains("open goal: "), "{reason}");
}

#[test]
fn tells_contradictory_assumptions_from_satisfiable_ones() {
    let ask = |text| vacuity("test", &parse_formula(text).unwrap(), &meter());
    assert!(matches!(ask("x>y & y>x^2+1"), Outcome::Proved { .. }));
    assert!(matches!(ask("x>y & y>x^2"), Outcome::Refuted { .. }));
}

#[test]
fn a_long_conjunction_costs_a_certificate_of_linear_size() {
    let size = |count: usize| {
        let names: Vec<String> = (0..count).map(|at| format!("x{at}")).collect();
        let bounds: Vec<String> = names.iter().map(|x| format!("abs({x})<=1")).collect();
        let claim = format!("{} -> {}<={count}", bounds.join(" & "), names.join("+"));
        let declared = format!("ProgramVariables Real {}; End.", names.join(", "));
        let archive = format!("ArchiveEntry \"long\" {declared} Problem {claim} End. End.");
        certificate(outcome_of_archive(&archive)).len()
    };
    let [small, large] = [40, 80].map(size);
    assert!(large < small * 5 / 2, "{small}, {large}");
}

#[test]
fn a_ghost_with_a_pole_does_not_hold_up_a_refutation() {
    let script = r#"implyR(1); dG("y'=(-1/(2*x))*y", "x*y^2=-1", 1); existsR("1", 1); dI(1)"#;
    let outcome = outcome_of_archive(&entry("test", "x=-1 -> [{x'=1}]x<0", script));
    assert!(matches!(outcome, Outcome::Refuted { .. }), "{outcome:?}");
}
