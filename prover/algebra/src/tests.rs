use super::{Atoms, Ideal, Monomial, Poly, Rational, monomials_up_to, null_space};
use crate::Meter;
use dlcert_formats::parse_term;
use std::time::Duration;

pub fn meter() -> Meter {
    Meter::new(Duration::MAX, Default::default())
}

pub fn polys<const N: usize>(texts: [&str; N]) -> [Poly; N] {
    let mut atoms = Atoms::default();
    texts.map(|text| atoms.expand(&parse_term(text).unwrap(), &meter()).unwrap())
}

fn random_poly(random: &mut fastrand::Rng) -> Poly {
    let monomials = monomials_up_to(&[0, 1, 2], 2);
    let mut term = || (random.choice(&monomials).unwrap().clone(), random.i32(-3..=3).into());
    (0..3).map(|_| term()).collect()
}

fn combination(factors: &[Poly], generators: &[Poly]) -> Poly {
    factors.iter().zip(generators).fold(Poly::default(), |sum, (a, b)| &sum + &(a * b))
}

#[test]
fn monomials_multiply_and_divide() {
    let (a, b) = (Monomial::new([(0, 2), (3, 1)]), Monomial::new([(1, 1), (3, 4), (5, 1)]));
    assert_eq!(a.times(&b), Monomial::new([(0, 2), (1, 1), (3, 5), (5, 1)]));
    assert_eq!(a.lcm(&b), Monomial::new([(0, 2), (1, 1), (3, 4), (5, 1)]));
    assert_eq!(a.times(&b).divided_by(&a), Some(b.clone()));
    assert_eq!(b.divided_by(&a), None);
    assert_eq!(monomials_up_to(&[0, 4, 7], 3).len(), 20);
}

#[test]
fn the_content_leaves_coprime_integers() {
    let [given, primitive] = polys(["4/3*x - 10/9*y", "6*x - 5*y"]);
    assert_eq!(given.scaled(&(Rational::ONE / given.content())), primitive);
}

#[test]
fn a_basis_decides_membership() {
    let [f, g, member, other] = polys(["x^3 - 2*x*y", "x^2*y - 2*y^2 + x", "2*y^2 - x", "y^2"]);
    let ideal = Ideal::new(&[f, g], &meter()).unwrap();
    assert!(ideal.remainder(&member, &meter()).unwrap().is_zero());
    assert!(!ideal.remainder(&other, &meter()).unwrap().is_zero());
}

#[test]
fn random_members_get_their_cofactors() {
    let (mut random, meter) = (fastrand::Rng::with_seed(1), meter());
    for _ in 0..100 {
        let generators: Vec<_> = (0..3).map(|_| random_poly(&mut random)).collect();
        let factors: Vec<_> = (0..3).map(|_| random_poly(&mut random)).collect();
        let member = combination(&factors, &generators);
        let ideal = Ideal::new(&generators, &meter).unwrap();
        let (cofactors, remainder) = ideal.divide(&member, &meter).unwrap();
        assert!(remainder.is_zero(), "{generators:?}");
        assert_eq!(combination(&cofactors, &generators), member);
    }
}

#[test]
fn the_null_space_holds_the_linear_relations() {
    let relations = null_space(&polys(["x + y", "x - y", "x^2", "3*y"]));
    let expected = [-3, 3, 0, 2].map(|twice| Rational::from(twice) / Rational::from(2));
    assert_eq!(relations, [expected]);
}

#[test]
fn factors_are_found_wherever_a_variable_has_a_low_degree() {
    let [product, factors @ ..] =
        polys(["-6*x^2*(y+z)*(x*y-z)*(x-y*z+1)*(y+z)", "x", "x", "y+z", "y+z", "x*y-z", "x-y*z+1"]);
    let (mut found, mut expected) =
        (product.factors(&meter()).unwrap(), factors.map(|it| it.normal()));
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..200 {
        let product = &random_poly(&mut random) * &random_poly(&mut random);
        let factors = product.factors(&meter()).unwrap();
        let again = factors.iter().fold(Poly::constant(1), |so_far, factor| &so_far * factor);
        assert!(product.is_zero() || again == product.normal(), "{product:?}");
    }
}

#[test]
fn a_resultant_vanishes_where_there_is_a_common_root() {
    let [p, q, expected] = polys(["x^3-a", "x^2-b", "a^2-b^3"]);
    assert_eq!(p.resultant(&q, 0, &meter()).unwrap().normal(), expected.normal());
    assert!((&p * &q).resultant(&q, 0, &meter()).unwrap().is_zero());
}
