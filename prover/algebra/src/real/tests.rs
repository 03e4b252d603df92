use super::{Point, Real};
use crate::tests::{meter, polys};
use std::cmp::Ordering::{Equal, Greater, Less};

#[test]
fn roots_come_in_order_with_the_signs_between_them() {
    let meter = meter();
    let point = Point::new(&meter);
    let root = std::f64::consts::SQRT_2;
    for (text, roots, between) in [
        ("3", &[][..], &[Greater][..]),
        ("x^2+1", &[], &[Greater]),
        ("1-3*x", &[1.0 / 3.0], &[Greater, Less]),
        ("2-x^2", &[-root, root], &[Less, Greater, Less]),
        ("-(2*x-1)^2", &[0.5], &[Less, Less]),
        (
            "(x^2-2)^2*(x-1)*x^3",
            &[-root, 0.0, 1.0, root],
            &[Greater, Greater, Less, Greater, Greater],
        ),
        ("(x-40)*(x-40.001)*(x^2+1)", &[40.0, 40.001], &[Greater, Less, Greater]),
    ] {
        let [poly] = polys([text]);
        let signs = point.signs_along(&poly, 0).unwrap();
        assert_eq!(signs.between, between, "{text}");
        for (found, expected) in signs.roots.iter().zip(roots) {
            assert!((point.approximate(found) - expected).abs() < 1e-6, "{text}");
        }
    }
}

#[test]
fn signs_are_exact_over_a_tower() {
    let meter = meter();
    let mut point = Point::new(&meter);
    let [_, first, second, zero, tiny, sum, plain] = polys([
        "x+y+z",
        "(x^2-2)*(x^2-3)*(x+5)",
        "y^2-8",
        "x*y-4",
        "x*y-4-1/10^30",
        "z^2-x-y",
        "z^4-18",
    ]);
    let root =
        |point: &Point, poly, x, at: usize| point.signs_along(poly, x).unwrap().roots[at].clone();
    point.set(0, root(&point, &first, 0, 3));
    point.set(1, root(&point, &second, 1, 1));
    assert_eq!([point.sign(&zero), point.sign(&tiny)], [Some(Equal), Some(Less)]);
    let (over, under) = (root(&point, &sum, 2, 1), root(&point, &plain, 2, 1));
    assert_eq!(point.compare(&over, &under), Some(Equal));
    point.set(2, over);
    let Some(Real::Root(flat)) = point.over_the_rationals(2) else { panic!("it is irrational") };
    assert!(flat.borrow().coefficients.iter().all(|c| c.degree() == 0));
    assert_eq!(point.compare(&Real::Root(flat), &under), Some(Equal));
}

#[test]
fn a_rational_root_is_recognised() {
    let (meter, [poly]) = (meter(), polys(["(7*x-3)*(x^2+x+1)"]));
    let point = Point::new(&meter);
    let root = point.simplified(&point.signs_along(&poly, 0).unwrap().roots[0]).unwrap();
    assert_eq!(root.rational().unwrap().to_string(), "3/7");
}
