use crate::Prover;
use crate::search::Policy;
use dlcert_algebra::{MILLISECOND, Meter, Round};
use dlcert_formats::{Proof, certificate_text, read_archive};
use dlcert_goal::{Attempt, Goal, apply};
use dlcheck::Rule;
use dlcheck::certificate::{Claim, Statement};
use dlcheck::sequent::{Sequent, Side};
use std::time::Duration;

const EFFORT: u64 = 4_000 * MILLISECOND;

/// Searches for a proof of `A -> [ODE]P`, and has the checker accept what it finds.
fn attempt(problem: &str, tactic: &str) -> Attempt {
    let text = format!(
        "ArchiveEntry \"e\" ProgramVariables Real a, b, c, t, u, v, w, x, y, z; End. \
         Problem {problem} End. Tactic \"t\" {tactic} End. End."
    );
    let entry = read_archive("e.kyx", text.as_bytes()).expect(problem).entries.remove(0);
    let problem = entry.problem.expect(problem);
    let Statement::Dl(formula) = &problem.statement else { panic!("not plain dL") };
    let meter = Meter::new(Duration::MAX, Default::default());
    let prover = Prover::new(&problem.hints, &[], &meter);
    let search = prover.with(Policy::first_failure(Round { number: 0, effort: EFFORT }), &[]);
    let whole = Side::Right.of(formula);
    let proof = apply(&Sequent(vec![whole.clone()]), Rule::Decompose(whole), |_, goal| {
        meter.within(EFFORT, || {
            search.along(&Goal::of(&goal), &goal.0[1].formula, &super::plan::stages())
        })
    })?;
    let certificate = certificate_text("e", Claim::Proves, formula, &proof);
    if let Err(rejection) = dlcheck::check(certificate.as_bytes(), &Default::default()) {
        panic!("{formula}: {rejection}");
    }
    Ok(proof)
}

fn count(proof: &Proof, rule: &str) -> usize {
    let above: usize = proof.premises().iter().map(|premise| count(premise, rule)).sum();
    above + usize::from(proof.by().name() == rule)
}

/// Each problem is proved, by a proof that uses the rule.
fn assert_proved(rule: &str, problems: &[&str]) {
    let fault = |problem: &&str| match attempt(problem, "auto") {
        Ok(proof) if count(&proof, rule) > 0 => None,
        Ok(_) => Some(format!("{problem}: proved without {rule}")),
        Err(how) => Some(format!("{problem}: {}", how.cause)),
    };
    let faults: Vec<_> = problems.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn weakening() {
    assert_proved(
        "ode_weaken",
        &[
            "a>0 -> [{x'=x^2 & x>=a}]x>0",
            "a>0 -> [{x'=x^2 & x>=1 & y<=x}]!(a<0 | x<y)",
            "[{x'=x^2}]x>=1 -> [{x'=x^2}]x>0",
            "[{x'=x^2 & x<=5}]x>=1 -> [{x'=x^2 & x<=4}]x>0",
        ],
    );
}

#[test]
fn darboux_inequalities() {
    assert_proved(
        "darboux",
        &[
            "x>0 -> [{x'=-x}]x>0",
            "x>=0 & a>=0 -> [{x'=a-x*y, y'=x}]x>=0",
            "x^2+y^2<=4 -> [{x'=-y-x^3, y'=x}]x^2+y^2<=4",
            "x>=y -> [{x'=x^3, y'=y^3}]x>=y",
            // The cofactor is no quotient: the domain's bound has to be moved to the boundary.
            "x>=0 -> [{x'=y-x^2, y'=1-y & y>=x}]x>=0",
        ],
    );
}

#[test]
fn quotients() {
    assert_proved(
        "darboux",
        &[
            "x>0 & a>0 -> [{x'=x^2/a}]x>0",
            "x>0 -> [{x'=x/y, y'=x & y>0}]x>0",
            "x/y>=1 & y>0 -> [{x'=x*z+y, y'=y*z}@invariant(y>0)]x/y>=1",
        ],
    );
}

#[test]
fn real_induction() {
    assert_proved(
        "real_induction",
        &[
            "x^2+y^2=a -> [{x'=-y, y'=x}]x^2+y^2=a",
            "x!=y -> [{x'=x^2, y'=y^2}]x!=y",
            "x>=0 | y>=0 -> [{x'=x*y, y'=y-y^2}](x>=0 | y>=0)",
            "x>=0 & y>=0 -> [{x'=y, y'=x}](x>=0 & y>=0)",
            "x>=1 & y>=1 -> [{x'=y^3, y'=x^3}](x>=1 & y>=1)",
        ],
    );
}

#[test]
fn equations_that_hold_only_together() {
    assert_proved(
        "darboux",
        &[
            "x=0 & y=0 -> [{x'=y*z, y'=x-y^2, z'=1}]x=0",
            "x=u & y=v -> [{x'=y, y'=-x^3, u'=v, v'=-u^3}]x=u",
        ],
    );
}

#[test]
fn annotations_in_any_order_and_with_initial_values() {
    assert_proved(
        "ode_cut",
        &[
            "x>=1 & y>=2 & z>=3 -> [{x'=y-2, y'=z-3, z'=z^2}@invariant(x>=1 & y>=2, z>=3)]x>=1",
            "t=0 & x<=a & u^2+v^2=1 -> [{x'=u, u'=-v, v'=u, t'=1 & t<=b}\
         @invariant(u^2+v^2=1, x-old(x)<=t)]x<=a+b",
        ],
    );
}

#[test]
fn cuts_that_repeat_the_domain() {
    assert_proved(
        "ode_cut",
        &[
            "x>=0 & y>=0 -> [{x'=y*z+a, y'=y^2, z'=x & z>=0 & a>=0 & true & true}@invariant(z>=0, y>=0)]x>=0",
            "x>=0 & y>=0 -> [{x'=y*z+a, y'=y^2, z'=x & (z>=0 & a>=0) & (z>=0 & a>=0)}]x>=0",
        ],
    );
}

#[test]
fn stale_hints_cost_only_time() {
    let problem = "x=1 & y=1 -> [{x'=x*y, y'=-y}@invariant(x<=1, y>=5, abs(x)>z, x=old(x))]x>-1";
    let proof = attempt(problem, "dC(\"x<0\", 1); dbx(\"x^3\", 1); dG(\"{w'=w^2}\", \"w>x\", 1)");
    assert!(proof.is_ok(), "{proof:?}");
}

#[test]
fn facts_that_lead_nowhere_leave_no_trace() {
    let problem = "x>0 & y>0 & z>0 -> [{x'=-x, y'=y, z'=z^2}@invariant(y>0, z>0, x>0)]x>-1";
    assert_eq!(count(&attempt(problem, "auto").unwrap(), "darboux"), 1);
}

#[test]
fn ghosts() {
    let problem = "x=1 & y=0 -> [{x'=-x, y'=x}]y>=0";
    let proof = attempt(problem, "dG(\"{w'=1/2*w}\", \"x*w^2=1\", 1)").unwrap();
    assert_eq!(count(&proof, "ode_ghost"), 1);
}

#[test]
fn generated_invariants() {
    assert_proved(
        "ode_cut",
        &[
            // A sign.
            "x=1 & y=2 -> [{x'=x*y^2, y'=x-y}]x>-3",
            // A first integral with a value, with a bound, and with a symbolic initial value.
            "x=1 & y=0 -> [{x'=y, y'=-x^3}]y^2<=1/2",
            "x^2+y^2<=1 -> [{x'=y, y'=-x^3}]x<=2",
            "y=0 & x^2<=a -> [{x'=y, y'=-4*x}]y^2<=4*a",
            // A Darboux polynomial.
            "x=3 & y=0 -> [{x'=y+x*(4-x^2-y^2), y'=-x+y*(4-x^2-y^2)}](x>=1 | x<=-1 | y^2>=3)",
            // A barrier.
            "(x-1)^2+y^2<=0.1 -> [{x'=y, y'=-x-y-x^3}]x>-2",
            // Two independent parts.
            "x=1 & y=0 & u=1 & v=1 -> [{x'=y, y'=-x, u'=u*v, v'=u}](x<2 & u>-1)",
            // Equations in the context, as for two aircraft on one circle.
            "(x-a)^2+(y-b)^2>=1 & u=-w*y & v=w*x & c=-w*b & t=w*a -> \
         [{x'=u, y'=v, u'=-w*v, v'=w*u, a'=c, b'=t, c'=-w*t, t'=w*c}](x-a)^2+(y-b)^2>=1",
        ],
    );
}

#[test]
fn barriers() {
    assert_proved(
        "ode_cut",
        &[
            // For all values of the parameters.
            "(x-1)^2+y^2<=0.1 & 1<=a & a<=1.1 & 1<=b & b<=1.2 & 0.9<=c & c<=1 -> [{x'=a*y, y'=-b*x-c*y}]x>-2",
            // Only near the runs: the solution blows up, but later.
            "x=1 & y=0 & t=0 -> [{x'=x^2, y'=x, t'=1 & t<=1/4}]y<=1",
            // Where the goal is tight on one side.
            "x=1 & y=-1 & t=0 -> [{x'=x^2, y'=x, t'=1 & t<=1/4}]y^2<=1",
            // As a cut that makes the goal invariant.
            "x=2 & y=1 -> [{x'=x^2+y^2-1, y'=x*(y^2+1)-1}]y>=1",
        ],
    );
}

#[test]
fn bounds_that_hold_only_together() {
    assert_proved(
        "real_induction",
        &[
            "x=0 & y=0 -> [{x'=y-2*x+1, y'=x^3-2*y}](x<=1 & y<=1 & x>=-1 & y>=-1)",
            "x>0 & y>0 & z>0 -> [{x'=y-x, y'=z-2*y, z'=x-z}](x>0 & y>0 & z>0)",
        ],
    );
}

#[test]
fn kinks_are_taken_piece_by_piece() {
    assert_proved(
        "darboux",
        &[
            "abs(x)<=y -> [{x'=x*z, y'=y*z, z'=1}]abs(x)<=y",
            "min(x,y)>0 -> [{x'=x*y, y'=-y}@invariant(min(x,y)>0)]x+y>0",
        ],
    );
}

#[test]
fn a_bounded_rate_bounds_the_distance() {
    assert_proved(
        "ode_cut",
        &[
            "t=0 & u^2+w^2=1 & v>=0 & a>=0 & x+v*b+a*b^2/2<=c -> \
         [{x'=v*u, v'=a, u'=-z*w, w'=z*u, t'=1 & t<=b & v>=0}]x<=c",
            // A drift, and both components of the direction.
            "t=0 & u^2+w^2=1 & v>=0 & a>=0 & y>=0 & x+(v+a+y)*b<=c -> \
 [{x'=v*u-a*w+y, u'=-z*w, w'=z*u, z'=x, t'=1 & t<=b}]x<=c",
        ],
    );
}

#[test]
fn high_degrees_do_not_blow_up() {
    assert_proved("darboux", &["x>0 -> [{x'=-x^501}]x>0"]);
    let wide =
        "x=y+z+u+v & x=100 -> [{x'=x^300*y^300*z^300, y'=u^90, z'=v, u'=x, v'=1}]x+y+z+u>-v^2";
    assert!(attempt(wide, "auto").is_err());
}

#[test]
fn false_claims_fail_with_their_cause() {
    for (problem, cause) in [
        ("x=1 -> [{x'=-x}]x>=1/2", "a simulated run of the ODE leaves the postcondition"),
        ("x=0 -> [{x'=1+x^2}]x^2<=0", "only a guess about this goal: from x = 0.0000 it reaches"),
        ("x=1 -> [{x'=-x}@invariant(x>=1)]x>=1/2", "is not shown to be kept by the ODE"),
        ("x=1 -> [{x'=x}@invariant(x>=2)]x>=2", "is not shown to hold at first"),
    ] {
        let how = attempt(problem, "auto").expect_err(problem);
        assert!(how.cause.to_string().contains(cause), "{problem}: {}", how.cause);
    }
}
