//! Liveness and stability with no hints. Each true statement has a false twin, which differs in
//! just what the method has to get right.

use dlcert_formats::read_archive;
use dlcert_prover::{Meter, Options, Outcome, prove_with};
use dlcheck::Limits;
use dlcheck::certificate::Claim;
use std::time::Duration;

const AMPLE_EFFORT: u64 = 30_000_000;

/// The certificate, which the checker has accepted, and the effort that it took.
fn proof(statement: &str, script: &str, effort: u64) -> (Option<String>, u64) {
    let search = || {
        let text = format!(
            "ArchiveEntry \"e\" Definitions import kyx.math.{{sin,exp}}; End. \
             Problem {statement} End. {script} End."
        );
        let entry = read_archive("e.kyx", text.as_bytes()).unwrap().entries.remove(0);
        let (meter, mut options) =
            (Meter::new(Duration::MAX, Default::default()), Options::default());
        (options.only, options.effort) = (Some(Claim::Proves), Some(effort));
        if !script.is_empty() {
            options.scripts = dlcert_prover::Scripts::Only;
        }
        let report = prove_with("e", &entry.problem.unwrap(), &[], &options, &meter);
        let Outcome::Proved { certificate } = report.outcome else { return (None, 0) };
        dlcheck::check(certificate.as_bytes(), &Limits::default()).unwrap();
        (Some(certificate), meter.spent())
    };
    let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    std::thread::scope(|scope| thread.spawn_scoped(scope, search).unwrap().join().unwrap())
}

/// Each row is a statement that is proved with the rule, a piece of it, and what makes it false
/// in that piece's place. The twin gets twice the effort that the proof took.
fn twins(rule: &str, rows: &[[&str; 3]]) {
    let fault = |[statement, piece, wrong]: &[&str; 3]| {
        assert!(statement.contains(piece), "{statement}");
        match proof(statement, "", AMPLE_EFFORT) {
            (Some(certificate), spent) if certificate.contains(rule) => {
                let twin = statement.replace(piece, wrong);
                proof(&twin, "", 2 * spent).0.map(|_| format!("proved: {twin}"))
            }
            (Some(_), _) => Some(format!("proved without {rule}: {statement}")),
            (None, _) => Some(format!("not proved: {statement}")),
        }
    };
    let faults: Vec<String> = rows.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn solutions_exist_unless_they_blow_up() {
    twins(
        "ode_exists",
        &[
            ["<{x'=a*x+b*y+c, y'=d*x+f*y, t'=1}>t>T", "a*x", "a*x^2"],
            ["x=1 -> <{x'=-x^3, t'=1}>t>=2", "-x^3", "x^2"],
            ["m>=0 -> <{x'=y, y'=m*(1-x^2)*y-x, t'=1}>t>T", "m>=0", "m<=0"],
            ["<{x'=-x, y'=x^2*y+x^3, z'=y^2*z, t'=1}>t>T", "y^2*z", "y*z^2"],
            ["x>0 & y>0 -> <{x'=x*(1-y), y'=y*(x-1), t'=1}>t>T", "1-y", "1+y"],
            ["<{x'=v, v'=-x^3, t'=1}>t>T", "-x^3", "x^3"],
            ["<{x'=v, v'=max(-1,min(1,-x-2*v)), t'=1}>t>T", "max(-1,", "max(v^2,"],
            ["<{x'=v, v'=-sin(x)+exp(t), t'=1}>t>T", "exp(t)", "exp(v)"],
            ["x=1 -> <{x'=1/x, t'=1}>t>T", "1/x", "-1/x"],
        ],
    );
}

#[test]
fn variants_need_a_least_rate() {
    twins(
        "ode_exists",
        &[
            ["v=0 -> <{v'=2-v^2}>v>=1", "2-v^2", "1-v^2"],
            ["x>0 -> <{x'=x}>x>=b", "x>0", "x>=0"],
            ["k>0 & a<c -> <{T'=-k*(T-a)}>T<=c", "a<c", "a<=c"],
            ["r>0 & 0<x & x<c & c<K -> <{x'=r*x*(K-x)}>x>=c", "c<K", "c<=K"],
            ["x=1 -> <{x'=x^2}>x>=100", "x=1", "x=-1"],
            ["k>0 & l>0 & h>=l -> <{h'=-k*h^(1/2)}>h<=l", "k>0", "k>=0"],
            ["<{x'=v, v'=1+y^2, y'=-y}>x>=b", "1+y^2", "y^2"],
            ["x=0 & y=0 -> <{x'=2-x, y'=3-y}>(x>=1 & y>=1)", "y>=1", "y>=3"],
            ["c>0 -> <{x'=-x+y, y'=-x-y}>x^2+y^2<c", "c>0", "c>=0"],
            ["<{x'=v, v'=-x-v}>x^2+v^2<=1/100", "-x-v", "-x"],
            ["x=1 & v=0 -> <{x'=v, v'=-x}>x<=0", "x<=0", "x< -1"],
            ["x=0 & [{x'=2-x^2}]x<c -> c>1", "c>1", "c>2"],
        ],
    );
}

#[test]
fn a_flow_is_stopped_within_its_domain() {
    twins(
        "ode_enclose",
        &[
            ["x=0 -> <{x'=2-x}>x=1", "x=0", "x=3/2"],
            ["x=0 -> <{x'=2-x^2 & x<=1}>x>=1", "x<=1", "x<1"],
            ["x=0 -> <{x'=3-x & x<2}>x>1", "x<2", "x<=1"],
            ["x=0 & t=0 -> <{x'=3-x, t'=1 & t<=1 & x>=0}>x>=1", "t<=1", "t<=1/3"],
            ["m=2 & v=0 -> <{v'=1/m, m'=-1 & m>=1}>v>=1/4", "1/4", "3/4"],
            ["T=20 -> <{T'=100-T}; ?T>=60; {T'=10-T}>T<=30", "T<=30", "T<=10"],
            [
                "v=0 & x=0 -> <{x'=v, v'=4-v^2 & v<=1}; ?v=1; {x'=v, v'=-v}>(v<=1/2 & x>=0)",
                "v<=1}",
                "v<1}",
            ],
        ],
    );
}

#[test]
fn sampled_loops_arrive() {
    twins(
        "convergence",
        &[
            [
                "0<=s -> <{I:=min(0.5, 2*(1-s)); t:=0; {s'=I-0.01*s, t'=1 & t<=0.1}}*>s>=0.8",
                "0.8",
                "1",
            ],
            [
                "v=0 -> <{a:=2*(10-v); t:=0; {v'=a-v^2/100, t'=1 & t<=1/10 & v>=0}}*>v>=8",
                "t<=1/10",
                "t<=0",
            ],
            [
                "k>0 & p>0 & L<H -> <{ {?T<L; u:=H; ++ ?T>=L; u:=0;} t:=0; {T'=k*(u-T), t'=1 & t<=p}}*>T>=L",
                "L<H",
                "L<=H",
            ],
        ],
    );
}

#[test]
fn a_speed_or_a_generous_threshold_helps_a_loop() {
    twins(
        "convergence",
        &[
            ["v>=0 -> <{u:=1; t:=0; {x'=v, v'=u-v/2, t'=1 & t<=1/2}}*>x>=100", "u:=1", "u:=0"],
            [
                "w>=0 & p>0 -> \\exists m <{?x+w^2<=m; t:=0; {x'=w, w'=1, t'=1 & t<=p}}*>x>=g",
                "p>0",
                "p>=0",
            ],
        ],
    );
}

#[test]
fn lyapunov_functions_show_stability() {
    let stable = |program: &str| {
        format!(
            "\\forall eps (eps>0 -> \\exists del (del>0 & \\forall x \\forall y \
             (x^2+y^2<del^2 -> [{program}]x^2+y^2<eps^2)))"
        )
    };
    let switched = stable("{{x'=-x+4*y, y'=-y} ++ {x'=-2*x+5*y, y'=-y-x/10}}*");
    twins(
        "ode_enclose",
        &[
            [&stable("{x'=-x+10*y, y'=-y}"), "y'=-y", "y'=y"],
            [&stable("{x'=-y, y'=x+(x^2-1)*y}"), "x^2-1", "1-x^2"],
            [&stable("{x'=y, y'=-x^3-y^3}"), "-y^3", "+y^3"],
            [&format!("a>0 & b>=0 -> {}", stable("{x'=y, y'=-a*x-b*y}")), "a>0", "a>=0"],
            [&switched, "x'=-2*x+5*y, y'=-y-x/10", "x'=-x, y'=-y+4*x"],
        ],
    );
}

#[test]
fn lyapunov_functions_show_attractivity() {
    let settles =
        |ode: &str| format!("\\forall eps (eps>0 -> <{{{ode}}}>[{{{ode}}}]x^2+y^2<eps^2)");
    let oscillator = settles("x'=-y, y'=x+(x^2-1)*y");
    let nearby =
        format!("\\exists del (del>0 & \\forall x \\forall y (x^2+y^2<del^2 -> {oscillator}))");
    twins(
        "ode_exists",
        &[
            [&format!("a>0 & b>0 -> {}", settles("x'=y, y'=-a*x-b*y")), "b>0", "b>=0"],
            [&nearby, "del>0", "del>3"],
        ],
    );
    let timed = "eps>0 -> \\exists T \\forall x \\forall t \
        (x^2<9 & t=0 -> [{{x'=-x, t'=1} ++ {x'=-2*x, t'=1}}*](t>=T -> x^2<eps^2))";
    twins("darboux", &[[timed, "-2*x", "0"]]);
}

#[test]
fn scripts_prove_what_they_promise() {
    let rows = [
        [
            "x>=1 -> <{x'=x^2}>x>=5",
            "implyR(1); compatCut(\"x>=1\", 1); <(dV(1); QE, ODE(2))",
            "x>=1 ->",
            "x>=0 ->",
        ],
        ["x=0 -> <{x'=3-x}>x>=1", "implyR(1); dV(\"2\", 1)", "3-x", "1-x"],
        [
            "x=0 -> <{x'=3-x}>x^2>=1",
            "implyR(1); kDomainDiamond(\"x>=1\", 1); <(dV(1); QE, ODE(1))",
            "x^2>=1",
            "x^2>=9",
        ],
        [
            "x=0 -> <{x'=3-x & x>=0}>x>=1",
            "implyR(1); dDR(\"true\", 1); <(dV(1); QE, ODE(1))",
            "x>=0",
            "x<=0",
        ],
        [
            "x=0 -> <{x'=3-x & x<=1}>x>=1",
            "implyR(1); closedRef(\"true\", 1); <(dV(1); QE, QE, dW(1); QE)",
            "x<=1",
            "x<=1/2",
        ],
        ["<{x'=-x^3, t'=1}>t>T", "gEx(1)", "-x^3", "x^3"],
        [
            "y=1 -> <{y'=-y^2, t'=1}>t>T",
            "implyR(1); dBDG(\"1\", 1); <(ODE(1), solve(1); QE)",
            "y=1",
            "y=-1",
        ],
    ];
    for [statement, script, piece, wrong] in rows {
        let script = format!("Tactic \"t\" {script} End.");
        let (certificate, spent) = proof(statement, &script, AMPLE_EFFORT);
        assert!(certificate.is_some(), "{statement}");
        let twin = statement.replace(piece, wrong);
        assert!(proof(&twin, &script, 2 * spent).0.is_none(), "{twin}");
    }
}
