use super::*;
use dlcert_formats::{Proof, certificate_text, parse_formula};
use dlcheck::certificate::Claim;
use dlcheck::sequent::Side::{Left, Right};
use std::time::Duration;

pub fn meter() -> Meter {
    Meter::new(Duration::MAX, Default::default())
}

pub fn goal(text: &str) -> Sequent {
    Sequent(vec![Right.of(&parse_formula(text).unwrap())])
}

/// The checked certificate of a formula, or the cause of the failure.
fn certificate(text: &str) -> Result<String, String> {
    let (meter, goal) = (meter(), goal(text));
    let attempt =
        meter.within(3_000 * MILLISECOND, || Arithmetic::new(&meter, Vec::new()).prove(&goal));
    let proof = attempt.map_err(|how| how.cause.to_string())?;
    let certificate = certificate_text("test", Claim::Proves, &goal.0[0].formula, &proof);
    dlcheck::check(certificate.as_bytes(), &dlcheck::Limits::default()).unwrap();
    Ok(certificate)
}

fn assert_proved(formulas: &[&str]) {
    let failed = |text: &&str| certificate(text).err().map(|cause| format!("{text}: {cause}"));
    let failures: Vec<_> = formulas.iter().filter_map(failed).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn boolean_structure_and_defined_atoms() {
    assert_proved(&[
        "(x>0 <-> y>0) & (y>0 <-> z>0) -> (x>0 <-> z>0)",
        "x!=y -> x<y | x>y",
        "abs(x+y)<=abs(x)+abs(y)",
        "abs(x*y)=abs(x)*abs(y)",
        "min(x,y)+max(x,y)=x+y",
        "(x^2)^(1/2)=abs(x)",
        "x>0 & y>0 -> x/y+y/x>=2",
        "x!=0 -> x/x=1",
        "x=0 -> x/x=0",
        "x>0 -> 1/(1/x)=x",
        "b>0 & v>0 & w>=0 & abs(x-u)>v^2/(2*b)+w*v/b -> (x-u)^2+(y-z)^2>0",
        "9*x^2-6*x+1+1/10^30>0",
    ]);
}

#[test]
fn a_ball_lies_in_its_box_unless_the_radius_is_negative() {
    assert_proved(&["(m-x)^2+(n-y)^2<=r^2 & m>d+r & r>=0 -> x>d"]);
    assert!(certificate("(m-x)^2+(n-y)^2<=r^2 & m>d+r & r<0 -> x>d").is_err());
}

#[test]
fn high_powers_far_from_the_origin() {
    assert_proved(&[
        "(x-7)^2+(y-30)^16<=4 -> y^2-x^2+3*x*y<=1900",
        "(2*x+50)^12<1 & (y-9)^10<1 -> x+y< -14",
    ]);
    assert!(certificate("(y-30)^16<=1 -> y<=30.5").is_err());
}

#[test]
fn undefined_symbols() {
    assert_proved(&[
        "x=y -> f(x)=f(y)",
        "x=y -> 1/x=1/y",
        "x=y & u=v+1 -> g(f(x),u)=g(f(y),1+v)",
        "x<=y & y<=x & p(x) -> p(y)",
        "\\forall x f(x)>0 -> f(a)+f(b)>0",
        "\\forall x (p(x) -> q(x)) & p(a+1) -> \\exists y q(y)",
    ]);
}

#[test]
fn quantifiers() {
    assert_proved(&[
        "\\forall x \\exists y y>x",
        "a<b -> \\exists x (a<x & x<b)",
        "a!=0 -> \\exists x a*x+b=0",
        "x>0 -> \\exists y x*y^2=1",
        "b^2>=4*c -> \\exists x x^2+b*x+c=0",
        "\\exists x x^5-3*x+1=0",
        "\\forall y \\exists x x^3=y",
        "\\exists x \\exists y (x+y=a & x-y=b)",
        "\\exists x \\forall y x<=y^2",
        "\\forall x x^2+b*x+c>0 -> b^2<4*c",
        "\\exists z (z>=x & z>=y & z>=w)",
        r"d!=e -> \exists t (t>=0 & (x+d*t-e*t)^2+(y+f*t)^2>a^2)",
        "[x:=y;]\\exists y y>x",
        "\\forall e (e>0 -> \\exists d (d>0 & \\forall x (abs(x)<d -> abs(2*x)<e)))",
    ]);
}

#[test]
fn braking_distances() {
    assert_proved(&[
        "v>=0 & b>0 & \\forall t (t>=0 -> x+v*t-b/2*t^2<=m) -> v^2<=2*b*(m-x)",
        "v>=0 & d>=0 & b>0 & z<=m & \\forall t (t>=0 -> \\forall s (0<=s & s<=t -> v-b*s>=0) \
         -> z+v*t-b/2*t^2>=m -> v-b*t<=d) -> v^2-d^2<=2*b*(m-z)",
        "v>=0 & A>0 & b>0 & -b<=a & a<=A & 0<=t & t<=e & v+a*t>=0 \
         & x+v^2/(2*b)+(A/b+1)*(A/2*e^2+e*v)<=m -> x+v*t+a/2*t^2+(v+a*t)^2/(2*b)<=m",
        "v>=0 & b>0 & a<=-b & t>=0 & v+a*t>=0 & x+v^2/(2*b)<=m \
         -> x+v*t+a/2*t^2+(v+a*t)^2/(2*b)<=m",
    ]);
}

/// Whether one method alone refutes the conjunction.
fn refutes(text: &str, method: impl Fn(&Arithmetic, &[Literal]) -> Option<Proof>) -> bool {
    let meter = meter();
    let arithmetic = Arithmetic::new(&meter, Vec::new());
    let parts = dlcert_algebra::shape::conjuncts(&parse_formula(text).unwrap());
    let literals: Vec<_> =
        parts.iter().map(|part| arithmetic.literal(&Left.of(part)).unwrap()).collect();
    let proof = meter.within(2_000 * MILLISECOND, || method(&arithmetic, &literals));
    proof.is_some_and(|proof| {
        proof.sequent().0.iter().all(|used| literals.iter().any(|given| given.signed == *used))
    })
}

#[test]
fn subdivision_isolates_roots_and_covers_boxes() {
    let by_subdivision =
        |text| refutes(text, |arithmetic, literals| arithmetic.by_subdivision(literals));
    for text in [
        "x^2=2 & x^4!=4",
        "(x^2-2)^2*(x^2+1)<0",
        "x^3-2>=0 & (x^3-2)^3*(x-5)>0 & x<4",
        "x^6-x+1<=0",
        "9*x^2-6*x+1+1/10^30<=0",
        "x^2+y^2=1 & x^5+y^7>1.1",
        "x>=0 & x<=1 & y>=0 & y<=1 & z>=0 & z<=1 & x*y*z*(3-x-y-z)>0.4",
    ] {
        assert!(by_subdivision(text), "{text}");
    }
    assert!(!by_subdivision("x^2=2 & x^3>2.8") && !by_subdivision("x^2+y^2=1 & x+y>1.4"));
}

#[test]
fn false_goals_get_exact_counterexamples() {
    let cases = [
        ("x^2!=4 | x>0", "x = -2"),
        ("9*x^2-6*x+1>=1/10^30", "x = 1/3"),
        ("x/x=1", "x = 0"),
        ("x+y=3 & x-y=1/7 -> x=y", "x = 11/7, y = 10/7"),
        (
            "q=0.142857142857142857142857 -> 7*q=1",
            "q = 142857142857142857142857/1000000000000000000000000",
        ),
        ("\\exists y x*y=1", "x = 0"),
    ];
    for (text, state) in cases {
        let found = Arithmetic::new(&meter(), Vec::new()).counterexample(&goal(text));
        assert_eq!(found.as_ref().map(state_text).as_deref(), Some(state), "{text}");
        assert!(certificate(text).unwrap_err().ends_with(state), "{text}");
    }
}

#[test]
fn an_irrational_counterexample_is_only_a_guess() {
    let text = "x^2=2 -> x<0";
    assert_eq!(Arithmetic::new(&meter(), Vec::new()).counterexample(&goal(text)), None);
    assert!(certificate(text).unwrap_err().ends_with("is broken near x = 1.4142"));
}

#[test]
fn irrelevant_cases_stay_out_of_the_proof() {
    let noise: String = (0..40).map(|n| format!("(a{n}<0 | a{n}>b{n}^2+3) & ")).collect();
    let text = certificate(&format!("{noise}(x>1 | x< -1) -> x^2>1")).unwrap();
    assert_eq!(text.matches("arithmetic").count(), 2);
}

#[test]
fn many_cases_cost_a_certificate_of_linear_size() {
    type Part = fn(&str) -> String;
    let families: [(Part, Part, &str, &str); 4] = [
        (|x| format!("({x}=0 | {x}=1)"), |x| format!("{x}>=0"), " & ", ""),
        (|x| format!("({x}=-1 | {x}=1)"), |x| format!("{x}^2=1"), " & ", ""),
        (|x| format!("({x}=0 | {x}=1)"), |x| x.into(), "+", "<=N"),
        (|x| format!("abs({x})<=1"), |x| x.into(), "+", "<=N"),
    ];
    let sizes = move || {
        for (given, shown, joint, end) in families {
            let [small, large] = [10, 100].map(|n| {
                let all = |part: Part| Vec::from_iter((0..n).map(|at| part(&format!("x{at}"))));
                let end = end.replace('N', &n.to_string());
                let text = format!("{} -> {}{end}", all(given).join(" & "), all(shown).join(joint));
                certificate(&text).unwrap().len()
            });
            // Line numbers get longer, and short sequents cost some cuts.
            assert!(small < 10_000 && large < 20 * small, "{}: {small}, {large}", given("x"));
        }
    };
    let thread = std::thread::Builder::new().stack_size(dlcheck::Limits::default().stack_bytes());
    thread.spawn(sizes).unwrap().join().unwrap();
}

#[test]
fn products_of_many_bounded_variables() {
    let all = |part: &str, joint| {
        Vec::from_iter((0..12).map(|at| part.replace('#', &at.to_string()))).join(joint)
    };
    assert_proved(&[
        &format!("{}<=4 -> {}<5000", all("x#^2", "+"), all("x#", "*")),
        &format!("{} -> {}+y^2>=-2048", all("-1<=x# & x#<=2", " & "), all("x#", "*")),
    ]);
}
