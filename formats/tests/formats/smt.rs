//! SMT-LIB scripts.

use crate::{assert_means, outcome};
use dlcert_formats::smt::{Request, Script, read_script};
use dlcert_formats::{Entry, parse_formula};
use dlcheck::Limits;
use std::io::{BufReader, Read};

const DECLARATIONS: &str = "(declare-const x Real) (declare-fun y () Real) (declare-const p Bool)";

fn entries(commands: &str) -> Vec<Entry> {
    let text = format!("{DECLARATIONS}\n{commands}");
    read_script("dir/test.smt2", text.as_bytes(), &Limits::default()).unwrap().entries
}

fn query(commands: &str) -> Entry {
    entries(&format!("{commands} (check-sat)")).remove(0)
}

#[test]
fn terms_mean_what_the_standard_says() {
    for (term, formula) in [
        ("(< (- x y 1.50) (- x) (/ 1 (- 2) 3))", "x-(y+1.5) < -x & -x < 1/(-2)/3"),
        ("(=> p (> x 0) false)", "p>0 -> x>0 -> false"),
        ("(= p (> x y) true)", "(p>0 <-> x>y) & (x>y <-> true)"),
        ("(distinct x y 1)", "(!x=y & !x=1) & !y=1"),
        ("(xor p true)", "!(p>0 <-> true)"),
        ("(ite p (> x 0) (> y 0))", "p>0 & x>0 | !p>0 & y>0"),
        ("(let ((x y) (y x)) (< x y))", "y<x"),
        ("(and (let ((x 1)) (let ((x (+ x x))) (> x 0))) (> x 0))", "1+1>0 & x>0"),
        (
            "(let ((z x)) (forall ((x Real) (p Bool)) (or p (< x z))))",
            "\\forall x_1 \\forall p_1 (p_1>0 | x_1<x)",
        ),
        ("(! (> |x| 0) :named a :weight 1)", "x>0"),
        ("(let ((|let| 1)) (> |let| 0))", "1>0"),
        ("(> (ite p x y) 0)", "(p>0 & ite=x | !p>0 & ite=y) & ite>0"),
        (
            "(exists ((z Real)) (> (ite p z y) 0))",
            "\\exists z \\exists ite ((p>0 & ite=z | !p>0 & ite=y) & ite>0)",
        ),
        ("(> (/ x y) 0)", "(y!=0 -> quotient*y=x) & quotient>0"),
        (
            "(forall ((z Real)) (> (/ x z) 0))",
            "\\forall z \\forall quotient ((z!=0 -> quotient*z=x) & (z=0 -> quotient=overZero(x)) -> quotient>0)",
        ),
    ] {
        assert_means(&query(&format!("(assert {term})")), &format!("!({formula})"));
    }
}

#[test]
fn a_function_sees_its_parameters_and_the_globals_only() {
    let defined = "(define-fun f ((a Real)) Bool (exists ((b Real)) (< a b x)))";
    let entry = query(&format!("{defined} (assert (forall ((b Real) (x Real)) (f (+ b x))))"));
    assert_means(&entry, "!\\forall b \\forall x_1 \\exists b_1 (b+x_1<b_1 & b_1<x)");
}

#[test]
fn symbols_that_are_no_names_stay_apart() {
    let symbols = ["a.b", "|a b|", "ab", "?1", "|é|", "||", "min"];
    let declared: String = symbols.iter().map(|it| format!("(declare-const {it} Real)")).collect();
    let entry = query(&format!("{declared} (assert (> (+ {}) 0))", symbols.join(" ")));
    assert_means(&entry, "!(ab+ab_1+(ab_2+v1)+(v+v_1+vmin)>0)");
    assert!(entry.definitions.iter().any(|it| it.text == "ab_1 stands for |a b|"));
}

#[test]
fn each_query_has_the_assertions_of_its_levels() {
    let found = entries(
        "(assert (> x 0)) (push 2) (declare-const z Real) (assert (> z 0)) (check-sat) (pop 1)
         (declare-const z Bool) (check-sat-assuming (z)) (check-sat) (pop) (reset-assertions) (check-sat)",
    );
    let expected = ["!(x>0 & z>0)", "!(x>0 & z>0)", "!x>0", "!true"];
    let expected = expected.map(|text| parse_formula(text).unwrap().to_string());
    assert_eq!(found.iter().map(outcome).collect::<Vec<_>>(), expected);
    let names: Vec<_> = found.iter().map(|entry| (entry.name.as_str(), entry.start_line)).collect();
    assert_eq!(names, [("test", 2), ("test 2", 3), ("test 3", 3), ("test 4", 3)]);
}

#[test]
fn no_query_is_answered_without_a_command_that_was_refused() {
    for (command, expected) in [
        ("(set-logic QF_LIA)", "unsupported: the logic QF_LIA"),
        ("(declare-const n Int)", "unsupported: the sort Int"),
        ("(declare-fun f (Real) Real)", "unsupported: the undefined function f"),
        ("(declare-sort U 0)", "unsupported: the command declare-sort"),
        ("(assert (> #x1F 0))", "unsupported: the literal #x1F"),
        ("(assert (> 1e3 0))", "unsupported: the literal 1e3"),
        ("(assert ((_ divisible 2) x))", "unsupported: the construct (_ divisible 2)"),
        ("(assert (> (sin x) 0))", "error: sin is neither declared nor in Reals"),
        ("(assert (> -1 0))", "error: -1 is neither declared"),
        ("(assert (+ x p))", "error: expected a Real"),
        ("(assert x)", "error: expected a Bool"),
        ("(assert (not p p))", "error: not does not take 2 arguments"),
        ("(assert (let ((a 1) (a 2)) p))", "error: a comes twice"),
        ("(declare-const x Real)", "error: x is already declared"),
        ("(define-fun f ((a Real)) Real (f a))", "error: f is neither declared"),
        ("(define-fun f ((a Real)) Real (> a 0))", "error: expected a Real"),
        ("(pop 1)", "error: this pops more levels"),
    ] {
        let found = outcome(&query(command));
        assert!(found.starts_with(expected), "{command}: {found}");
    }
    assert_means(&query("(push) (assert (sin x)) (pop) (get-proof) (assert p)"), "!p>0");
}

#[test]
fn broken_text_names_its_place() {
    for (text, place) in [
        (&b"\xef\xbb\xbf; \xff\r\n(check-sat)\r\n  (assert (> 1 0)"[..], (3, 3)),
        (b"(check-sat))", (1, 12)),
        (b"(set-info :source |\xc3\xa9\n|)(echo \"a)", (2, 9)),
    ] {
        let error = read_script("a.smt2", text, &Limits::default()).unwrap_err();
        assert_eq!((error.line, error.column), place, "{error}");
    }
}

#[test]
fn long_chains_are_read_and_large_terms_refused() {
    let read = || {
        let lets = |bound: &str, n| {
            format!("(assert {}(> x 0){})", format!("(let ((x {bound})) ").repeat(n), ")".repeat(n))
        };
        assert_means(&query(&lets("x", 20_000)), "!x>0");
        assert!(outcome(&query(&lets("(+ x x)", 100))).contains("max-tree-size"));
        let deep = format!("(assert {}p{})", "(not ".repeat(50_000), ")".repeat(50_000));
        assert!(outcome(&query(&deep)).contains("max-nesting"));
        assert!(query(&"(assert p)".repeat(5_000)).problem.is_ok());
    };
    let thread = std::thread::Builder::new().stack_size(Limits::default().stack_bytes());
    thread.spawn(read).unwrap().join().unwrap();
}

#[test]
fn a_query_comes_before_more_text_is_asked_for() {
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            panic!("a program that waits for its answer sends nothing more")
        }
    }
    let (input, limits) = (BufReader::new(b"(check-sat)".chain(Silent)), Limits::default());
    assert!(matches!(Script::new("stdin", input, &limits).next(), Some(Request::CheckSat(_))));
}
