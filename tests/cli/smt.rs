//! `dlcert smt`, and scripts as models.

use crate::support::{DLCERT, Ran, Sandbox, installed};

const REALS: &str = "(declare-const x Real) (declare-const y Real)";

fn smt(script: &str) -> Ran {
    Sandbox::new().run_with_input(DLCERT, "smt", &format!("{REALS} {script}"))
}

fn assert_answers(cases: &[(&str, &str)]) {
    let query = |(term, _): &(&str, &str)| format!("(push) (assert {term}) (check-sat) (pop)\n");
    let ran = smt(&cases.iter().map(query).collect::<String>());
    let answers: Vec<_> = cases.iter().map(|(term, _)| *term).zip(ran.stdout.lines()).collect();
    assert_eq!(answers, cases, "{}", ran.stderr);
}

#[test]
fn division_by_zero_is_some_function_of_the_dividend() {
    assert_answers(&[
        ("(= (/ 1 0) 5)", "sat"),
        ("(= (/ 0 0) 5)", "sat"),
        ("(and (= (/ 1 0) 1) (= (/ 2 0) 7))", "sat"),
        ("(and (= x y) (distinct (/ x 0) (/ y (- x y))))", "unsat"),
        ("(and (distinct y 0) (distinct (* y (/ x y)) x))", "unsat"),
        ("(distinct (/ x x) 1)", "sat"),
        ("(and (= (/ 1 0) 3) (forall ((z Real)) (=> (= z 0) (= (/ 1 z) 4))))", "unsat"),
        ("(forall ((z Real)) (=> (> z x) (> (/ 1 z) 0)))", "sat"),
    ]);
}

#[test]
fn quantifiers_alternate_and_solutions_may_be_irrational() {
    assert_answers(&[
        ("(forall ((a Real)) (exists ((b Real)) (and (> b a) (< b (+ a x)))))", "sat"),
        ("(exists ((a Real)) (forall ((b Real)) (> (* 3 a) (+ b x))))", "unsat"),
        ("(forall ((p Bool)) (exists ((a Real)) (= p (> (* a a) x))))", "sat"),
        ("(and (= (* x x) 2) (= (* y y y) (+ x 1)) (< x 0))", "sat"),
        ("(and (= (* x x) 2) (= (* y y) 8) (distinct (* x y) 4 (- 4)))", "unsat"),
    ]);
}

#[test]
fn models_have_exact_values() {
    let script =
        "(declare-const |a b| Bool) (assert (and |a b| (= (* 3 x) (- 1)) (= (* y y) 2) (> y 0)))
        (check-sat) (get-model) (get-value ((* x 6) (< x 0)))";
    smt(script)
        .exits(0)
        .says("sat\n(\n  (define-fun x () Real (- (/ 1.0 3.0)))\n")
        .says("(define-fun y () Real (root-of-with-interval ((- 2) 0 1) ")
        .says("(define-fun |a b| () Bool true)\n)\n(((* x 6) (- 2.0))\n ((< x 0) true))\n");
    smt("(assert false) (check-sat) (get-model)")
        .exits(1)
        .says("unsat\n(error \"there is no model");
    smt("(check-sat) (assert true) (get-model)").exits(2).says("get-model must follow check-sat");
}

#[test]
fn what_is_refused_is_named_and_leaves_no_answer() {
    let ran = smt(
        "(set-option :print-success true) (set-option :random-seed 1) (check-sat) (exit) (check-sat)",
    );
    assert_eq!(ran.exits(0).notes(":random-seed").stdout, "success\nunsupported\nsat\nsuccess\n");
    smt("(set-logic QF_BV) (check-sat)").exits(1).says("unsupported\nunknown\n").notes("QF_BV");
    smt("(assert (> (exp x) 0)) (check-sat) (get-info :reason-unknown)")
        .exits(2)
        .says("(error \"stdin:1:59: exp is neither declared nor in Reals\")\nunknown\n(:reason-unknown \"a command");
    smt("(echo \"\u{1b}[2J\")").exits(0).says("\\u{1b}");
    Sandbox::new().dlcert("smt missing.smt2").exits(2).notes("missing.smt2");
}

#[test]
fn an_answer_that_the_checker_does_not_accept_is_unknown() {
    let script = format!("{REALS} (assert (< (* x x) 0)) (check-sat)");
    let ran = Sandbox::new().run_with_input(DLCERT, "smt - --max-work 5", &script);
    assert_eq!(ran.exits(1).stdout, "unknown\n");
}

#[test]
fn a_script_is_a_model_for_its_certificates() {
    let sandbox = Sandbox::new();
    let script = format!(
        "{REALS} (assert (> x y)) (check-sat) (assert (= (* x x) 3)) (check-sat) (assert (> y 2)) (check-sat)"
    );
    sandbox.write("a.smt2", &script);
    sandbox.dlcert("smt a.smt2 -o proofs").exits(0).says("sat\nsat\nunsat\n");
    assert_eq!(sandbox.names("proofs"), ["a-2.refutation.dlc", "a-3.dlc", "a.refutation.dlc"]);
    sandbox.dlcert("check proofs --model a.smt2").exits(0).notes("3 valid");
    sandbox.dlcert("check proofs --model a.smt2 --require-all").exits(1);
    for target in ["coq", "isabelle"] {
        sandbox.dlcert(&format!("export --to {target} proofs -o {target}")).exits(0);
    }
    sandbox.dlcert("pack a.smt2 proofs -o a.zip").exits(0).says("1 proved, 2 REFUTED");
    sandbox.dlcert("audit a.zip").says("a 3");
    sandbox.write("a.smt2", script.replace("(> x y)", "(> x y x)"));
    sandbox.dlcert("check proofs --model a.smt2").exits(1).notes("3 rejected");
    sandbox.dlcert("smt a.smt2 -o proofs").exits(0).notes("a.refutation.dlc.stale");
    sandbox.dlcert("check proofs --model a.smt2 --require-all").exits(0);
}

#[test]
fn bench_runs_z3_beside_it() {
    if !installed("z3") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("set/a.smt2", format!("{REALS} (check-sat) (assert (< x y x)) (check-sat)"));
    let ran = sandbox.dlcert("bench --z3 set --json").exits(0).notes("of 1, dlcert certifies 1");
    assert_eq!(ran.rows()[0]["answers"], serde_json::json!(["sat", "unsat"]));
    assert_eq!(ran.rows()[0]["z3_answers"], ran.rows()[0]["answers"]);
}
