//! Annotations and tactic arguments become hints, and never change the statement.

use crate::{assert_means, entry};
use dlcert_formats::{Hints, TacticHint, parse_formula, parse_term};
use dlcheck::syntax::Name;

const DECLARATIONS: &str = "Definitions Real c = 2; End. ProgramVariables Real x; End.";

fn hints(blocks: &str) -> Hints {
    entry(&format!("{DECLARATIONS} {blocks}")).problem.unwrap().hints
}

#[test]
fn annotations_belong_to_their_program() {
    let found =
        hints("Problem [{{x'=c}@invariant(x>=old(x), (x'=2 -> x>c))}*@variant(x<v)]x>0 End.");
    let [ode, repeated] = &found.annotations[..] else { panic!("{found:?}") };
    let cuts = ode.invariants.iter().map(|it| {
        (it.when_rate.as_ref().map(|(x, rate)| format!("{x}'={rate}")), it.formula.to_string())
    });
    assert_eq!(ode.program.to_string(), "{x'=2}");
    assert_eq!(
        cuts.collect::<Vec<_>>(),
        [(None, "x >= old(x)".into()), (Some("x'=2".into()), "x > 2".into())]
    );
    assert_eq!(repeated.program.to_string(), "{{x'=2}}*");
    assert_eq!(repeated.variants, [parse_formula("x<v").unwrap()]);
}

#[test]
fn a_useless_annotation_is_no_error() {
    let blocks = format!("{DECLARATIONS} Problem [{{x:=1;}}*@invariant(g(x)>0, x'>0, 3)]x>0 End.");
    assert_means(&entry(&blocks), "[{x:=1;}*]x>0");
}

#[test]
fn tactic_arguments_are_hints() {
    let found = hints(
        r#"Problem x>0 End. Tactic "script"
        loop("x>c", 'R=="[x:=0;]x>9"); <("Init": unknown("x>8"), "Step": dC("x>0 :: x>1 :: nil", 1));
        dbx('R=="x>7"); dbx("-x", 1); dG("{y'=c*y}", "x*y=1", 1); barrier(1); cut("x >"); cut({`x=x_0`});
        allL("t_", -1); existsR("1/x", 1); con("v", "x<v", 1); MR("x>3", 1); useLemma("other", "prop")
        End."#,
    );
    let (p, e) = (|text| parse_formula(text).unwrap(), |text| parse_term(text).unwrap());
    let expected = [
        TacticHint::LoopInvariant(p("x>2")),
        TacticHint::OdeInvariant(p("x>0")),
        TacticHint::OdeInvariant(p("x>1")),
        TacticHint::Cofactor(e("-x")),
        TacticHint::Ghost(Name::new("y").unwrap(), e("2*y"), Some(p("x*y=1"))),
        TacticHint::Barrier,
        TacticHint::Cut(p("x=x_0")),
        TacticHint::Instance(e("t_")),
        TacticHint::Witness(e("1/x")),
        TacticHint::Variant(Name::new("v"), p("x<v")),
        TacticHint::Intermediate(p("x>3")),
        TacticHint::Lemma("other".into()),
    ];
    assert_eq!(format!("{:?}", found.tactics), format!("{:?}", [expected]));
}
