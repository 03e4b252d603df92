//! Seeded comparisons of the checker with direct evaluation, and of printing with reading.

use crate::reading::holding;
use crate::steps::certificate_of;
use crate::support::verdict;
use fastrand::Rng;

const PRIME: u64 = 2_147_483_647;

fn power(base: u64, exponent: u64) -> u64 {
    (0..32).rev().fold(1, |so_far, bit| {
        so_far * so_far % PRIME * if exponent >> bit & 1 == 1 { base } else { 1 } % PRIME
    })
}

/// A term, the same polynomial written another way, and its value modulo the prime.
fn term(rng: &mut Rng, point: [u64; 3], depth: u32) -> (String, String, u64) {
    if depth == 0 {
        let (index, tenths) = (rng.usize(..3), rng.u64(1..10));
        return match rng.bool() {
            true => (format!("x{index}"), format!("x{index}"), point[index]),
            false => (
                format!("0.{tenths}"),
                format!("({tenths}/10)"),
                tenths * power(10, PRIME - 2) % PRIME,
            ),
        };
    }
    let ((a, a2, u), (b, b2, v)) = (term(rng, point, depth - 1), term(rng, point, depth - 1));
    let divisor = rng.u64(2..8);
    match rng.u8(..5) {
        0 => (format!("({a} + {b})"), format!("({b2} + {a2})"), (u + v) % PRIME),
        1 => (format!("({a} - {b})"), format!("(-{b2} + {a2})"), (u + PRIME - v) % PRIME),
        2 => (format!("({a}*{b})"), format!("({b2}*({a2} + 1) - {b})"), u * v % PRIME),
        3 => (format!("({a}^2)"), format!("({a2}*{a})"), u * u % PRIME),
        _ => (
            format!("({a}/{divisor})"),
            format!("((-{a2})/(-{divisor}))"),
            u * power(divisor, PRIME - 2) % PRIME,
        ),
    }
}

fn are_identical(a: &str, b: &str) -> bool {
    !verdict(&certificate_of(&format!("arithmetic (hypothesis right `{a} = {b}`) // |- {a} = {b}")))
        .starts_with("rejected")
}

#[test]
fn polynomials_are_identical_exactly_when_their_values_are() {
    let mut rng = Rng::with_seed(1);
    let point = [(); 3].map(|()| rng.u64(..PRIME));
    for round in 0..120 {
        let ((a, same, u), (b, _, v)) =
            (term(&mut rng, point, round % 4), term(&mut rng, point, round % 2));
        assert!(are_identical(&a, &same), "{a} = {same}");
        assert_eq!(are_identical(&a, &b), u == v, "{a} = {b}");
    }
}

/// Text with every bracket, from a grammar in which `T`, `F` and `A` are a term, a formula and a program.
fn derive(rng: &mut Rng, sort: char, depth: u32) -> String {
    let forms: &[&str] = match sort {
        'T' => &[
            "x",
            "0.5",
            "(-T)",
            "(T+T)",
            "(T-T)",
            "(T*T)",
            "(T/T)",
            "(T^2)",
            "(T^(1/3))",
            "min(T,T)",
            "f(T)",
        ],
        'F' => &[
            "true",
            "P()",
            "(T<T)",
            "(!F)",
            "(F&F)",
            "(F|F)",
            "(F->F)",
            "(F<->F)",
            "(\\forall x F)",
            "([A]F)",
            "(<A>F)",
        ],
        'A' => &["x:=*;", "x:=1;", "y:=T;", "?F;", "{A A}", "{A++A}", "{A}*", "{x'=T,y'=T&F}"],
        _ => return sort.into(),
    };
    let form = forms[rng.usize(..if depth == 0 { 2 } else { forms.len() })];
    form.chars().map(|symbol| derive(rng, symbol, depth.saturating_sub(1))).collect()
}

#[test]
fn reading_the_printed_statement_gives_the_same_formula() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let original = holding(&format!("(not `{}`)", derive(&mut rng, 'F', 4)));
        let printed = verdict(&original);
        assert_eq!(
            holding(&format!("`{}`", printed.strip_prefix("true | ").unwrap())),
            original,
            "{printed}"
        );
    }
}
