use super::exponential::Exponential as E;
use super::inverse::Inverse as I;
use super::laws::Law;
use super::numbers::Numbers as N;
use super::recipe::formula;
use super::waves::Wave as W;
use crate::Arithmetic;
use crate::tests::meter;
use dlcert_algebra::{MILLISECOND, Rational};
use dlcert_formats::{Proof, certificate_text};
use dlcheck::certificate::Claim;
use dlcheck::sequent::{Sequent, Side::Right};
use dlcheck::syntax::Builtin::{Arcsin, Arctan, Cos, Sin};
use dlcheck::syntax::Formula;

fn checked(statement: &Formula, proof: &Proof) -> String {
    let certificate = certificate_text("test", Claim::Proves, statement, proof);
    dlcheck::check(certificate.as_bytes(), &dlcheck::Limits::default()).unwrap();
    certificate
}

fn goal(text: &str) -> Sequent {
    Sequent(vec![Right.of(&formula(text).expect(text))])
}

fn certificate(text: &str, effort: u64) -> Result<String, String> {
    let (meter, goal) = (meter(), goal(text));
    let attempt = meter.within(effort, || Arithmetic::new(&meter, Vec::new()).prove(&goal));
    attempt.map_err(|how| how.cause.to_string()).map(|proof| checked(&goal.0[0].formula, &proof))
}

/// Each row is a true formula, and an edit that makes it false.
fn assert_twins(rows: &[(&str, &str, &str)]) {
    let mut faults = Vec::new();
    for (text, old, new) in rows {
        faults.extend(
            certificate(text, 3_000 * MILLISECOND).err().map(|why| format!("{text}: {why}")),
        );
        let twin = text.replacen(old, new, 1);
        faults.extend(
            certificate(&twin, 100 * MILLISECOND).ok().map(|_| format!("{twin} is proved")),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_law_is_derived() {
    let at = |n: i32, d: i32| Rational::from(n) / Rational::from(d);
    let exponential = [
        E::AtZero,
        E::Positive,
        E::OfSum,
        E::Sum,
        E::Mirror,
        E::Floor(1),
        E::Floor(2),
        E::Floor(20),
        E::Floor(21),
        E::CeilingBehind(2),
        E::CeilingBehind(20),
        E::Ceiling(1),
        E::Ceiling(21),
        E::Tangent,
        E::Chord,
        E::Rises,
        E::OfLn,
        E::LnAtOne,
        E::LnProduct,
        E::LnMirror,
        E::LnRises,
        E::LnTangent,
        E::Power,
        E::TanhAtZero,
        E::TanhSquare,
        E::TanhRange,
        E::TanhByExp,
        E::TanhMirror,
        E::TanhSlope,
        E::TanhRises,
    ];
    let of_waves = [Sin, Cos]
        .into_iter()
        .flat_map(|f| [W::AtZero(f), W::Range(f), W::Half(f), W::Slope(f), W::Tangent(f)]);
    let turns = (-3..=5).flat_map(|k| [W::Shift(k), W::Turn(k), W::Arch(k), W::Flank(k)]);
    let waves = [
        W::Circle,
        W::OfNegative,
        W::Mirror,
        W::OfSum,
        W::Sum,
        W::Ahead(1),
        W::Behind(2),
        W::Behind(3),
        W::Behind(20),
        W::Behind(21),
        W::Quarter,
        W::PiRoughly,
        W::TanRises,
    ];
    let of_inverses = [Arctan, Arcsin]
        .into_iter()
        .flat_map(|f| [I::AtZero(f), I::Mirror(f), I::Undone(f), I::Range(f)]);
    let points = [at(0, 1), at(1, 1), at(-3, 4), at(13, 8), at(-21, 2)];
    let numbers = points.iter().flat_map(|c| [1, 9].map(|bits| (c, bits))).flat_map(|(c, bits)| {
        let laws =
            [N::ExpAt, N::WavesAt, N::ExpTangent, N::ExpUpTo].map(|law| law(c.clone(), 4 * bits));
        let pieces = [Sin, Cos].map(|f| N::WavePiece(f, c.clone(), bits));
        laws.into_iter().chain(pieces).chain([N::ExpPiece(c.clone(), bits)])
    });
    let all = (exponential.into_iter().map(Law::from))
        .chain(waves.into_iter().chain(of_waves).chain(turns).map(Law::from))
        .chain(of_inverses.chain([I::ArctanAtOne, I::ArctanSlope, I::ArctanRises]).map(Law::from))
        .chain(numbers.chain([N::Pi(4), N::Pi(36)]).map(Law::from));
    let check = |law: &Law| Some(checked(&law.statement()?, &law.derived()?.proof));
    let underived: Vec<Law> = all.filter(|law| check(law).is_none()).collect();
    assert!(underived.is_empty(), "{underived:?}");
}

#[test]
fn ranges_and_orders() {
    assert_twins(&[
        ("exp(x)>0", ">0", ">1"),
        ("\\forall x (sin(x)+cos(x)<=3/2)", "3/2", "7/5"),
        ("tanh(a*x)^2<1", "<1", "<0.99"),
        ("a<b -> exp(a)<exp(b)", "a<b", "a<=b"),
        ("k>0 & t>=0 -> exp(-k*t)<=1", "k>0", "k<0"),
        ("x>1 -> ln(x)>0", "x>1", "x>0"),
        ("x>0 -> ln(x)<=x-1", "x>0", "x>=0"),
        ("x>0 -> pow(x,y)>0", "x>0", "x>=0"),
        ("x>1 & a<b -> pow(x,a)<pow(x,b)", "x>1", "x>0"),
        ("x*tanh(x)>=0", ">=", ">"),
        ("abs(sin(x)-sin(y))<=abs(x-y)", "abs(x-y)", "abs(x-y)/2"),
        ("-pi/2<x & x<pi/2 -> cos(x)>0", "x<pi/2", "x<=pi/2"),
        ("0<=x & x<y & y<=1 -> sin(x)<sin(y)", "y<=1", "y<=2"),
        ("cos(x)>0 & 0<=x & x<=pi -> x<pi/2", "x<=pi", "x<=2*pi"),
        ("2*arctan(x)<pi", "2*", "3*"),
        ("-1<x & x<y & y<1 -> arcsin(x)<arcsin(y)", "y<1", "y<=1"),
    ]);
}

#[test]
fn identities() {
    assert_twins(&[
        ("sin(a)^2+cos(a)^2=1", "cos(a)", "cos(b)"),
        ("sin(2*x)=2*sin(x)*cos(x)", "=2*", "="),
        ("cos(3*x)=4*cos(x)^3-3*cos(x)", "-3", "+3"),
        ("sin(x-y)=sin(x)*cos(y)-cos(x)*sin(y)", ")-cos", ")+cos"),
        ("sin(pi/2-x)=cos(x)", "pi/2", "pi"),
        ("cos(x+4*pi)=cos(x)", "4*", "3*"),
        ("sin(pi/6)=1/2", "/6", "/3"),
        ("x=5*pi/2 -> sin(x)=1", "5", "3"),
        ("exp(x+1)=exp(1)*exp(x)", "+1", "+2"),
        ("exp(x)*exp(-x)=1", "-x", "x"),
        ("ln(exp(x))=x", "=x", "=-x"),
        ("x>0 & y>0 -> ln(x/y)=ln(x)-ln(y)", "y>0", "y!=0"),
        ("x>0 -> ln(x^3)=3*ln(x)", "x>0", "x!=0"),
        ("x>0 -> pow(x,a+b)=pow(x,a)*pow(x,b)", "x>0", "x>=0"),
        ("-pi/2<x & x<pi/2 -> arctan(sin(x)/cos(x))=x", "x<pi/2", "x<pi"),
        ("x^2<1 -> sin(arcsin(x))=x", "<1", "<=1"),
    ]);
}

#[test]
fn bounds_with_numbers() {
    assert_twins(&[
        ("3.141592<pi & pi<3.141593", "3.141592", "3.1415927"),
        ("2.718281<exp(1) & exp(1)<2.718282", "2.718282", "2.7182818"),
        ("exp(pi)>pow(pi,exp(1))", ">", "<"),
        ("ln(2)>0.693 & arctan(2)<1.108 & tanh(1/2)<0.463", "0.693", "0.694"),
        ("x=10 -> sin(x)< -0.544", "0.544", "0.545"),
        ("x>0 -> sin(x)<x", "x>0", "x>=0"),
        ("cos(x)>=1-x^2/2", "/2", "/3"),
        ("0<=x & x<=1.5 -> sin(x)>=0.66*x", "1.5", "1.6"),
        ("exp(x)>2.7*x", "2.7", "2.8"),
        ("x>=5 -> exp(x)>x^3", "5", "4"),
        ("x*exp(x)>-0.37", "0.37", "0.36"),
        ("7<=x & x<=9 -> sin(x)>0.41", "0.41", "0.42"),
        ("0<=x & x<=1 & 0<=y & y<=1 -> sin(x*y)+exp(-x)*cos(y)<=1.2", "1.2", "1"),
    ]);
}

#[test]
fn quantified_variables_inside_functions() {
    assert_twins(&[
        ("\\exists x exp(x)>1000", ">1000", "<0"),
        ("y>0 -> \\exists x exp(x)=y", "y>0", "y>=0"),
        ("\\exists x (x>0 & sin(x)<0)", "x>0", "x>0 & x<3"),
    ]);
}

#[test]
fn counterexamples_use_the_true_values() {
    let found = |text| Arithmetic::new(&meter(), Vec::new()).counterexample(&goal(text));
    let state = found("0<=x & x<=4 & y=2*x -> sin(y)>-0.99").unwrap();
    let values: Vec<f64> = state.values().map(dlcert_algebra::to_float).collect();
    assert!(
        values[1] == 2.0 * values[0] && dlcert_numeric::builtin::value(Sin, values[1]) <= -0.99
    );
    assert_eq!(found("0<=x & x<=3 -> sin(x)>=0"), None);
}
