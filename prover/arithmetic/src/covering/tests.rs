use super::{Covered, Wishes};
use crate::tests::{goal, meter};
use crate::{Arithmetic, Decided};
use dlcert_algebra::MILLISECOND;
use dlcert_formats::{certificate_text, parse_formula};
use dlcheck::certificate::Claim;

/// Whether coverings alone find the formula valid. A proof is checked.
fn is_valid(text: &str) -> Option<bool> {
    let (meter, goal) = (meter(), goal(text));
    let arithmetic = Arithmetic::new(&meter, Vec::new());
    match meter.within(2_000 * MILLISECOND, || arithmetic.cover(&goal, 0, &Wishes::new()))? {
        Covered::Closed(proof) => {
            let text = certificate_text("test", Claim::Proves, &goal.0[0].formula, &proof);
            dlcheck::check(text.as_bytes(), &Default::default()).unwrap();
            Some(true)
        }
        Covered::Solved { is_certain, .. } => is_certain.then_some(false),
    }
}

fn assert_all(formulas: &[&str], expected: Option<bool>) {
    let wrong: Vec<_> = formulas.iter().filter(|text| is_valid(text) != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn conflicts_of_every_kind_are_explained() {
    assert_all(
        &[
            "a*x>1 & a*x<b -> b>1",
            "x^2+y^2=1 -> x*y<=1/2",
            "a*x^2+b*x+c=0 -> b^2>=4*a*c",
            "x^2+y^2<=0 -> x=y",
            "(x-a)^2<1 & (x-b)^2<=1 -> (a-b)^2<4",
            "(x-a)^2<=1 & (x-b)^2>9 -> (a-b)^2>4",
            "x>=a & x>=0 & x^2+x<=y & a>=0 -> a^2+a<=y",
            "x^2+y^2<=1 -> x^4+y^6<=1",
            "x^2+y^2<=1 -> x^3+x*y+y^5<2",
            "x^7-3*x+1=0 -> x<1.2",
            "x^2=2 & y^2=3 -> (x+y)^4-10*(x+y)^2+1=0",
            "b>0 & v>=0 & abs(x)>v^2/(2*b) -> max(x,-x)>0",
            "x>=0 & y>=0 -> (x+y)^(1/2)<=x^(1/2)+y^(1/2)",
        ],
        Some(true),
    );
}

#[test]
fn instances_of_every_kind_are_found() {
    assert_all(
        &[
            r"\forall x \exists y \forall z (z>y -> \exists x (x<z & x>y))",
            r"a!=0 -> \exists x a*x+b=0",
            r"b^2>=4*a*c & a<0 -> \exists x a*x^2+b*x+c=0",
            r"\exists x x^5-3*x+1=0",
            r"\exists x x^5+a*x^2+b>c",
            r"e>0 -> \exists d (d>0 & d<e & a*d^3+d<e^2)",
            r"k>0 & a>0 -> \exists d (d>0 & \forall x \forall y (x^2+y^2<d^2 -> a*x^2+y^2<k))",
            r"\forall e (e>0 -> \exists d (d>0 & \forall x (abs(x)<d -> min(x,3*x)<e)))",
            r"\forall x (x>0 -> \exists y (1/y>x & y>0))",
        ],
        Some(true),
    );
}

#[test]
fn a_solution_is_certain_only_where_all_is_defined() {
    assert_all(
        &["x^2!=2", r"\exists y x*y=1", "x>0 -> 1/x<5", r"\forall x \exists y y^2=x"],
        Some(false),
    );
    assert_all(&["x=y -> f(x)=f(y)", "x=0 & y=0 -> 1/x=1/y", "[{x'=1}]x>0", "p(x) | x>0"], None);
}

/// Whether the checker accepts a proof or a refutation, and which.
fn decided(text: &str) -> Result<bool, String> {
    let (meter, formula) = (meter(), parse_formula(text).unwrap());
    let decide = || Arithmetic::new(&meter, Vec::new()).decide(&formula);
    let (claim, statement, proof) = match meter.within(10_000 * MILLISECOND, decide)? {
        Decided::Valid(proof) => (Claim::Proves, formula.clone(), proof),
        Decided::Invalid { statement, proof, .. } => (Claim::Refutes, statement, proof),
    };
    let text = certificate_text("test", claim, &statement, &proof);
    let verified =
        dlcheck::check(text.as_bytes(), &Default::default()).map_err(|it| it.to_string())?;
    let wanted = dlcheck::certificate::Statement::Dl(formula);
    assert!(dlcert_formats::smt::is_about(verified.certificate(), &wanted));
    Ok(claim == Claim::Proves)
}

fn random_formula(
    random: &mut fastrand::Rng,
    depth: u32,
    term: &dyn Fn(&mut fastrand::Rng) -> String,
) -> String {
    let Some(depth) = depth.checked_sub(1) else {
        let relation = random.choice(["<", "<=", "=", "!="]).unwrap();
        return format!("{} {relation} {}", term(random), term(random));
    };
    let (first, x) = (random_formula(random, depth, term), random.choice(["x", "y", "z"]).unwrap());
    match random.choice(["&", "|", "->", "<->", "\\forall", "\\exists"]).unwrap() {
        kind @ ("\\forall" | "\\exists") => format!("{kind} {x} ({first})"),
        connective => format!("({first}) {connective} ({})", random_formula(random, depth, term)),
    }
}

#[test]
fn linear_and_univariate_formulas_are_always_decided() {
    let linear = |random: &mut fastrand::Rng| {
        let x = random.choice(["x", "y", "z"]).unwrap();
        format!("({})*{x}+({})", random.i8(-3..4), random.i8(-2..3))
    };
    let univariate = |random: &mut fastrand::Rng| {
        let [a, b, c] = [(); 3].map(|()| random.i8(-3..4));
        format!("(x^2+({a}))^{}*(x^3+({b})*x+({c}))", random.u8(..3))
    };
    let (mut random, mut valid) = (fastrand::Rng::with_seed(15), 0);
    for round in 0..200 {
        let text = match round % 2 {
            0 => random_formula(&mut random, 5, &linear),
            _ => random_formula(&mut random, 2, &univariate),
        };
        valid += usize::from(decided(&text).unwrap_or_else(|why| panic!("{text}: {why}")));
    }
    assert!((30..170).contains(&valid), "{valid}");
}

#[test]
fn irrational_solutions_are_certified() {
    for text in [
        "x^2!=2",
        "!(x^2=2 & y^2=3 & z=x*y & z>0)",
        "!(x^3=x+1 & y^3=x & y>1)",
        r"\forall s (s^2=2 -> x^2!=s+3)",
    ] {
        assert_eq!(decided(text), Ok(false), "{text}");
    }
}
