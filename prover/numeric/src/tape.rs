//! The evaluator: terms and polynomials as straight-line programs over floats, with gradients.

use crate::builtin;
use dlcert_algebra::{Poly, to_float};
use dlcheck::syntax::{Builtin, Name, Term, TermKind as T, Variables};
use std::cell::RefCell;
use std::cmp::Ordering;

/// The variables that points give values to.
pub struct Space(Vec<Name>);

impl Space {
    pub fn new(variables: Variables) -> Space {
        Space(variables.into_iter().collect())
    }

    pub fn dimension(&self) -> usize {
        self.0.len()
    }

    pub fn position(&self, name: &Name) -> Option<usize> {
        self.0.binary_search(name).ok()
    }

    /// `x = 1.0000, y = -0.5000`, for the variables that are `wanted`.
    pub fn text(&self, point: &[f64], wanted: impl Fn(&Name) -> bool) -> String {
        let values = self.0.iter().zip(point).filter(|(x, _)| wanted(x));
        values.map(|(x, value)| format!("{x} = {value:.4}")).collect::<Vec<_>>().join(", ")
    }
}

/// A value, and the scale of its rounding error: more than the value where sums cancel.
#[derive(Clone, Copy, Default)]
pub struct Measured {
    pub value: f64,
    pub size: f64,
}

impl Measured {
    pub fn exactly(value: f64) -> Measured {
        Measured { value, size: value.abs() }
    }

    /// Up to rounding. `None` for a value that is not a number.
    pub fn compare(self, other: Measured) -> Option<Ordering> {
        let gap = Measured { value: self.value - other.value, size: self.size + other.size };
        if gap.is_zero() { Some(Ordering::Equal) } else { gap.value.partial_cmp(&0.0) }
    }

    fn is_zero(self) -> bool {
        self.value.abs() <= 1e-10 * self.size
    }
}

/// Operands are the positions of earlier operations.
#[derive(Clone, Copy)]
enum Operation {
    Variable(usize),
    Number(f64),
    Add(usize, usize),
    Subtract(usize, usize),
    Multiply(usize, usize),
    Divide(usize, usize),
    Power(usize, i32),
    Root(usize, f64),
    Least(usize, usize),
    Greatest(usize, usize),
    Function(Builtin, usize),
}

type Leaves<'l> = &'l mut dyn FnMut(&Term) -> Option<usize>;

#[derive(Clone)]
pub struct Tape {
    operations: Vec<Operation>,
    /// The result of each operation at the last point.
    results: RefCell<Vec<Measured>>,
}

impl Tape {
    /// `None` if the term has an undefined symbol, or a variable outside the space.
    pub fn new(term: &Term, space: &Space) -> Option<Tape> {
        Tape::with_leaves(term, &mut |leaf| match leaf.kind() {
            T::Var(name) => space.position(name),
            _ => None,
        })
    }

    /// `position` says which coordinate of a point stands for a variable or an undefined symbol.
    /// A built-in function to which it gives none is evaluated.
    pub fn with_leaves(term: &Term, position: Leaves) -> Option<Tape> {
        let mut operations = Vec::new();
        record(term, position, &mut operations)?;
        Some(Tape::of(operations))
    }

    /// Each variable's number is its coordinate.
    pub fn of_poly(poly: &Poly) -> Tape {
        let mut operations = vec![Operation::Number(0.0)];
        let mut push = |operation| {
            operations.push(operation);
            operations.len() - 1
        };
        poly.terms().fold(0, |sum, (monomial, c)| {
            let mut product = push(Operation::Number(to_float(c)));
            for (x, exponent) in monomial.powers() {
                let mut factor = push(Operation::Variable(*x as usize));
                if *exponent > 1 {
                    factor = push(Operation::Power(factor, *exponent as i32));
                }
                product = push(Operation::Multiply(product, factor));
            }
            push(Operation::Add(sum, product))
        });
        Tape::of(operations)
    }

    fn of(operations: Vec<Operation>) -> Tape {
        Tape { results: RefCell::new(vec![Measured::default(); operations.len()]), operations }
    }

    /// The term plus a number.
    pub fn shifted(&self, offset: f64) -> Tape {
        let last = self.operations.len() - 1;
        let added = [Operation::Number(offset), Operation::Add(last, last + 1)];
        Tape::of([&self.operations[..], &added].concat())
    }

    /// The effort of a hundred evaluations.
    pub fn cost(&self) -> u64 {
        self.operations.len() as u64 / 2 + 1
    }

    pub fn value(&self, point: &[f64]) -> f64 {
        self.value_and_size(point).0
    }

    pub fn value_and_size(&self, point: &[f64]) -> (f64, f64) {
        let Measured { value, size } = self.measure(|x| Measured::exactly(point[x]));
        (value, size)
    }

    /// A quotient by what may be zero is not a number, and the root of what may be zero is zero.
    pub fn measure(&self, coordinate: impl Fn(usize) -> Measured) -> Measured {
        let results = &mut self.results.borrow_mut()[..];
        for (index, operation) in self.operations.iter().enumerate() {
            let (value, size) = (|at: usize| results[at].value, |at: usize| results[at].size);
            let own = |at: usize| (value(at), size(at));
            let (value, size) = match *operation {
                Operation::Variable(x) => {
                    results[index] = coordinate(x);
                    continue;
                }
                Operation::Number(number) => (number, number.abs()),
                Operation::Add(a, b) => (value(a) + value(b), size(a) + size(b)),
                Operation::Subtract(a, b) => (value(a) - value(b), size(a) + size(b)),
                Operation::Multiply(a, b) => {
                    let (first, second) = (size(a) * value(b).abs(), size(b) * value(a).abs());
                    (value(a) * value(b), if first > second { first } else { second })
                }
                Operation::Divide(_, b) if results[b].is_zero() => (f64::NAN, f64::NAN),
                Operation::Divide(a, b) => {
                    let quotient = value(a) / value(b);
                    (quotient, size(a).max(size(b) * quotient.abs()) / value(b).abs())
                }
                Operation::Power(_, 0) => (1.0, 1.0),
                Operation::Power(a, n) => {
                    let lower = if n == 2 { value(a) } else { value(a).powi(n - 1) };
                    (lower * value(a), size(a) * lower.abs())
                }
                Operation::Root(a, _) if results[a].is_zero() => (0.0, 0.0),
                Operation::Root(a, by) => (libm::pow(value(a), by), libm::pow(size(a), by)),
                Operation::Least(a, b) => own(if value(b) < value(a) { b } else { a }),
                Operation::Greatest(a, b) => own(if value(b) > value(a) { b } else { a }),
                Operation::Function(f, a) => builtin::measure(f, results[a]),
            };
            results[index] = Measured { value, size };
        }
        results[results.len() - 1]
    }

    pub fn gradient(&self, point: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; point.len()];
        self.differentiate(point, |x, slope| gradient[x] += slope);
        gradient
    }

    /// The value and its size. `add` is given a part of the slope for each use of a coordinate.
    pub fn differentiate(&self, point: &[f64], mut add: impl FnMut(usize, f64)) -> (f64, f64) {
        let measured = self.value_and_size(point);
        let results = self.results.borrow();
        let (value, mut weights) = (|at: usize| results[at].value, vec![0.0; results.len()]);
        weights[results.len() - 1] = 1.0;
        for (index, operation) in self.operations.iter().enumerate().rev() {
            let weight = weights[index];
            let mut pass = |operand: usize, slope: f64| weights[operand] += weight * slope;
            let [(a, by_a), (b, by_b)] = match *operation {
                Operation::Variable(x) => {
                    add(x, weight);
                    continue;
                }
                Operation::Number(_) => continue,
                Operation::Add(a, b) => [(a, 1.0), (b, 1.0)],
                Operation::Subtract(a, b) => [(a, 1.0), (b, -1.0)],
                Operation::Multiply(a, b) => [(a, value(b)), (b, value(a))],
                Operation::Divide(a, b) => [(a, 1.0 / value(b)), (b, -value(index) / value(b))],
                Operation::Power(a, n) => {
                    [(a, f64::from(n) * value(a).powi((n - 1).max(0))), (a, 0.0)]
                }
                Operation::Root(a, exponent) => [(a, exponent * value(index) / value(a)), (a, 0.0)],
                Operation::Function(f, a) => [(a, builtin::slope(f, value(a))), (a, 0.0)],
                Operation::Least(a, b) | Operation::Greatest(a, b) => {
                    [(if value(index) == value(a) { a } else { b }, 1.0), (a, 0.0)]
                }
            };
            pass(a, by_a);
            pass(b, by_b);
        }
        measured
    }
}

/// Appends the operations of a term, and returns the position of the last.
fn record(term: &Term, position: Leaves, operations: &mut Vec<Operation>) -> Option<usize> {
    if matches!(term.kind(), T::Var(_) | T::Apply(..))
        && let Some(coordinate) = position(term)
    {
        operations.push(Operation::Variable(coordinate));
        return Some(operations.len() - 1);
    }
    let mut operand = |part: &Term| record(part, position, operations);
    let operation = match term.kind() {
        T::Var(_) | T::Apply(..) => match term.builtin()? {
            (Builtin::Pi, _) => Operation::Number(std::f64::consts::PI),
            (Builtin::Pow, [a, b]) => {
                Operation::Function(Builtin::Exp, operand(&b.times(&Builtin::Ln.of(&[a])))?)
            }
            (f, arguments) => Operation::Function(f, operand(arguments.first()?)?),
        },
        T::Num(value) => Operation::Number(value.as_str().parse().ok()?),
        T::Neg(a) => Operation::Subtract(operand(&Term::natural(0))?, operand(a)?),
        T::Add(a, b) => Operation::Add(operand(a)?, operand(b)?),
        T::Sub(a, b) => Operation::Subtract(operand(a)?, operand(b)?),
        T::Mul(a, b) => Operation::Multiply(operand(a)?, operand(b)?),
        T::Div(a, b) => Operation::Divide(operand(a)?, operand(b)?),
        T::Pow(a, n) => Operation::Power(operand(a)?, i32::try_from(*n).ok()?),
        T::Root(a, n) => Operation::Root(operand(a)?, 1.0 / f64::from(*n)),
        T::Min(a, b) => Operation::Least(operand(a)?, operand(b)?),
        T::Max(a, b) => Operation::Greatest(operand(a)?, operand(b)?),
        T::Abs(a) => {
            let (inner, zero) = (operand(a)?, operand(&Term::natural(0))?);
            operations.push(Operation::Subtract(zero, inner));
            Operation::Greatest(inner, operations.len() - 1)
        }
    };
    operations.push(operation);
    Some(operations.len() - 1)
}
