use super::{refute, refute_linear};
use dlcert_algebra::{Atoms, Poly, monomials_up_to};
use dlcert_algebra::{MILLISECOND, Meter};
use dlcert_formats::{Proof, parse_formula, parse_term};
use dlcert_numeric::sos::{Affine, Program};
use dlcheck::sequent::{Side, Signed};
use std::time::Duration;

fn meter() -> Meter {
    Meter::new(Duration::MAX, Default::default())
}

/// Comparisons separated by semicolons.
fn conjunction(text: &str) -> Vec<Signed> {
    text.split(';').map(|part| Side::Left.of(&parse_formula(part).expect(part))).collect()
}

/// The checker has accepted any step that this returns.
fn refuted(text: &str, milliseconds: u64) -> Option<Proof> {
    let meter = meter();
    meter.within(milliseconds * MILLISECOND, || refute(&conjunction(text), &meter))
}

fn assert_refuted(milliseconds: u64, systems: &[&str]) {
    let missed: Vec<_> =
        systems.iter().filter(|text| refuted(text, milliseconds).is_none()).collect();
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn linear_systems() {
    for text in [
        "1 < 1",
        "2 = 1",
        "x > 0; x <= 0",
        "x >= y; y >= z; z > x",
        "x = y + 1; y = z; z = x",
        "x >= y; y >= x; x != y",
        "x >= y; x != y; x + z <= y; z >= 0",
        "x >= y; y >= x; x*z > y*z",
        "x^2 + y^4 < 0",
        "x + y >= 1; x <= 0.5; y <= 0.49999999999999999999999999999",
    ] {
        assert!(refute_linear(&conjunction(text), &meter()).is_some(), "{text}");
    }
}

#[test]
fn products_and_quotients() {
    assert_refuted(
        20,
        &[
            "x > 0; y > 0; x*y <= 0",
            "x >= 1; y >= 1; x*y < x + y - 1",
            "b > 0; b*i = 1; i <= 0",
            "b != 0; b*i = 1; b*x = b*y; x > y",
            "0 <= t; t <= e; a >= 0; v >= 0; v*t + a*t^2 > v*e + a*e^2",
            "b > 0; A >= 0; v >= 0; 0 <= t; t <= e; b*(1/b) = 1; 2*b*(1/(2*b)) = 1;
         m - z >= v^2/(2*b) + (A/b + 1)*(A/2*e^2 + e*v); (v + A*t)^2 > 2*b*(m - z - v*t - A/2*t^2)",
        ],
    );
}

#[test]
fn equations() {
    assert_refuted(
        200,
        &[
            "x^2 + y^2 = 1; x*y = 1",
            "x^2 = 2; y^2 = 2; (x - y)*(x + y)*z > 0",
            "x^2*y = 1; x*y^2 = 1; x != y",
            "x^2 + y^2 = 0; x > 0",
            "s^2 + c^2 = 1; s > 1",
            "a*x^2 + b*x + c = 0; b^2 < 4*a*c",
            "r >= 0; r^2 = x^2 + y^2; x > r",
        ],
    );
}

#[test]
fn lemmas_take_roots_and_cancel_factors() {
    assert_refuted(
        20,
        &[
            "(x - a)^2 + (y - b)^2 <= 0; (x - a)*u*v + (y - b)*u^3 > 0",
            "x^6 + y^8 = 0; x*z + y*w != 0",
            "x^5 = 0; x*(1 - 2*y^2) > 0",
            "x^7 >= 0; y^5 > 0; x*y + y <= 0",
            "x^4*(y^3 - z) > 0; x^2*z >= x^2*y^3",
            "v >= 0; v*x > 0; v*(x + 1)*y^2 + v^3*x <= 0",
            "a + b > 0; (a + b)*x = (a + b)*y; x^3*z > y^3*z",
        ],
    );
}

#[test]
fn coordinates_are_changed() {
    assert_refuted(
        100,
        &[
            "(x - 9)^2 + (y - 20)^20 <= 4; y > 21.1",
            "1000 <= x; x <= 1001; 1000 <= y; y <= 1001; (x - y)^4 + (x - 1000.5)^3 > 1.2",
            "b > 0; A >= 0; v >= 0; 0 <= t; t <= e;
         2*b*w*(v + A*t) - b^2*w^2 + b*(A*t^2 + 2*v*t) > (v + A*e)^2 + b*(A*e^2 + 2*v*e)",
        ],
    );
}

#[test]
fn sums_of_squares() {
    assert_refuted(
        2000,
        &[
            "x^4 - 3*x + 3 <= 0",
            "9*x^2 - 6*x + 1 + 1/10^30 <= 0",
            "x^2 + y^2 <= 1; x + y >= 1.4143",
            "x^2 + y^2 <= 1000000; x*y >= 500001",
            "(x - 1)^2 + (y - 2)^2 <= 0.01; x^3*y - y^3 + x^6 >= 0",
            "x^4 + y^4 = 1; x^5*y^2 + x*y > 2",
            "-1 <= x; x <= 1; 32*x^6 - 48*x^4 + 18*x^2 - 1 > 1.001",
        ],
    );
}

#[test]
fn singular_sums_of_squares() {
    assert_refuted(
        5000,
        &[
            "x^2 + y^2 + z^2 < x*y + y*z + z*x",
            "(a^2 + b^2)*(c^2 + d^2) < (a*c + b*d)^2",
            "x^4 + y^4 + z^4 + w^4 < 4*x*y*z*w",
            "(3*x - 1)^2*(x^2 + x + 1) < 0",
            "(x^2 - 2)^2*(x^4 + 1) < 0",
            "(x^3 - 2)^2*(x^2 + x + 1) < 0",
            "(x - 0.37)^4 + (y + 1.21)^2*(1 + x^2) + (x - 0.37)^2*(y + 1.21) < 0",
            "x^2 + y^2 <= 25; 3*x + 4*y > 25",
            "x >= 0; y >= 0; z >= 0; x^3 + y^3 + z^3 < 3*x*y*z",
            "-1 <= x; x <= 1; 4*x^3 - 3*x > 1",
            "x^4*y^2 + x^2*y^4 + 1 < 3*x^2*y^2",
        ],
    );
}

#[test]
fn satisfiable_systems_stay_open() {
    for text in ["x >= 0; x <= 0", "x*y > 1; x < 0", "x^2 + y^2 <= 1; x + y >= 1.4142", "x^2 = 2"] {
        assert!(refuted(text, 300).is_none(), "{text}");
    }
}

/// Sparse, with small coefficients, so that factors, squares and opposite signs come up by chance.
fn random_poly(random: &mut fastrand::Rng) -> String {
    let linear = |random: &mut fastrand::Rng| {
        let [a, b] = [(); 2].map(|()| random.choice(["x", "y", "z", "1"]).unwrap());
        format!("({a} + ({})*{b})", random.i32(-2..=2) * random.i32(0..=1))
    };
    let summands = (0..random.usize(1..=2)).map(|_| {
        let (a, b) = (linear(random), linear(random));
        format!("({})*{a}^{}*{b}", random.choice([-2, -1, 1]).unwrap(), random.u32(0..=2))
    });
    summands.collect::<Vec<_>>().join(" + ")
}

/// A derivation that the checker rejects fails an assertion in `conclude`.
#[test]
fn random_systems_get_sound_witnesses() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut system = || {
        let comparison = |_| {
            let relation = random.choice([">", ">=", ">=", "<", "<=", "=", "!="]).unwrap();
            format!("{} {relation} 0", random_poly(&mut random))
        };
        (0..4).map(comparison).collect::<Vec<_>>().join("; ")
    };
    let count = (0..400).filter(|_| refuted(&system(), 10).is_some()).count();
    assert!(count > 100, "{count}");
}

#[test]
fn the_core_leaves_out_what_is_not_needed() {
    let proof = refuted("u > 0; w = u*x; x^2 + y^2 <= 1; z^2 <= 4; x + y >= 2", 500).unwrap();
    assert_eq!(proof.sequent().0.len(), 2, "{proof:?}");
}

#[test]
fn effort_stays_within_the_cap() {
    let meter = meter();
    let system = conjunction("(x + y + z + w + 1)^6 < x*y*z*w; x^2 + y^2 + z^2 + w^2 = 9");
    assert!(meter.within(20 * MILLISECOND, || refute(&system, &meter)).is_none());
    assert!(meter.spent() < 25 * MILLISECOND);
}

#[test]
fn towering_degrees_are_given_up() {
    let chain: Vec<_> = (0..40).map(|n| format!("x{} = x{n}^2 + x{n}^3", n + 1)).collect();
    for text in [
        format!("{}; x40 > 1", chain.join("; ")),
        "(((x^1000)^1000)^1000)^1000 > y; y > 0".into(),
        "w^900*z > 1; x + y + z + w + u > 1; x*y*u < 1".into(),
    ] {
        assert!(refuted(&text, 100).is_none(), "{text}");
    }
}

#[test]
fn a_program_in_very_many_monomials_is_refused() {
    let (meter, mut program) = (meter(), Program::default());
    let sum = (0..30).fold(Poly::default(), |sum, x| &sum + &Poly::var(x).pow(20));
    program.require_nonnegative(Affine::from(sum), &[], &[], 20);
    assert!(program.solve(&meter).is_none());
}

#[test]
fn a_program_finds_the_only_cofactor() {
    let (meter, mut atoms) = (meter(), Atoms::default());
    let mut poly = |text| atoms.expand(&parse_term(text).unwrap(), &meter).unwrap();
    let (p, derivative) = (poly("x"), poly("x^2*y^2 + 3*x + y^2"));
    let mut program = Program::default();
    let cofactor = program.polynomial(&monomials_up_to(&[], 0));
    program.require_nonnegative(&Affine::from(derivative) - &cofactor.times(&p), &[], &[], 4);
    assert_eq!(program.solve_exactly(&meter).unwrap().value(&cofactor), Poly::constant(3));
    assert_eq!(program.solve(&meter).unwrap().rounded(&cofactor, 8), Poly::constant(3));
}
