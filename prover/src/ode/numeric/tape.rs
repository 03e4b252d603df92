//! Terms as straight-line programs over floats, with gradients.

use dlcheck::syntax::{Name, Term, TermKind as T, Variables};
use std::cell::RefCell;

/// The variables that points give values to.
pub(crate) struct Space(Vec<Name>);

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
}

#[derive(Clone)]
pub(crate) struct Tape {
    operations: Vec<Operation>,
    /// The result of each operation at the last point.
    values: RefCell<Vec<f64>>,
}

impl Tape {
    /// `None` if the term has an undefined symbol, or a variable outside the space.
    pub fn new(term: &Term, space: &Space) -> Option<Tape> {
        let mut operations = Vec::new();
        record(term, space, &mut operations)?;
        Some(Tape { values: RefCell::new(vec![0.0; operations.len()]), operations })
    }

    /// The term plus a number.
    pub fn shifted(&self, offset: f64) -> Tape {
        let last = self.operations.len() - 1;
        let added = [Operation::Number(offset), Operation::Add(last, last + 1)];
        let operations = [&self.operations[..], &added].concat();
        Tape { values: RefCell::new(vec![0.0; operations.len()]), operations }
    }

    /// The effort of a hundred evaluations.
    pub fn cost(&self) -> u64 {
        self.operations.len() as u64 / 2 + 1
    }

    pub fn value(&self, point: &[f64]) -> f64 {
        let values = &mut self.values.borrow_mut()[..];
        for (index, operation) in self.operations.iter().enumerate() {
            values[index] = match *operation {
                Operation::Variable(x) => point[x],
                Operation::Number(value) => value,
                Operation::Add(a, b) => values[a] + values[b],
                Operation::Subtract(a, b) => values[a] - values[b],
                Operation::Multiply(a, b) => values[a] * values[b],
                Operation::Divide(a, b) => values[a] / values[b],
                Operation::Power(a, n) => values[a].powi(n),
                Operation::Root(a, exponent) => values[a].powf(exponent),
                Operation::Least(a, b) => values[a].min(values[b]),
                Operation::Greatest(a, b) => values[a].max(values[b]),
            };
        }
        values[values.len() - 1]
    }

    /// The value, and the scale of its rounding error: more than the value where sums cancel.
    pub fn value_and_size(&self, point: &[f64]) -> (f64, f64) {
        let value = self.value(point);
        let values = self.values.borrow();
        let mut sizes = vec![0.0; values.len()];
        for (index, operation) in self.operations.iter().enumerate() {
            sizes[index] = match *operation {
                Operation::Add(a, b) | Operation::Subtract(a, b) => sizes[a] + sizes[b],
                Operation::Multiply(a, b) => {
                    f64::max(sizes[a] * values[b].abs(), sizes[b] * values[a].abs())
                }
                Operation::Divide(a, b) => {
                    f64::max(sizes[a], sizes[b] * values[index].abs()) / values[b].abs()
                }
                Operation::Power(a, n) => sizes[a] * values[a].abs().powi((n - 1).max(0)),
                Operation::Root(a, exponent) => f64::powf(sizes[a], exponent),
                Operation::Least(a, b) | Operation::Greatest(a, b) => {
                    sizes[if values[index] == values[a] { a } else { b }]
                }
                Operation::Variable(_) | Operation::Number(_) => values[index].abs(),
            };
        }
        (value, sizes[sizes.len() - 1])
    }

    pub fn gradient(&self, point: &[f64]) -> Vec<f64> {
        self.value(point);
        let values = self.values.borrow();
        let (mut gradient, mut weights) = (vec![0.0; point.len()], vec![0.0; values.len()]);
        weights[values.len() - 1] = 1.0;
        for (index, operation) in self.operations.iter().enumerate().rev() {
            let weight = weights[index];
            let mut pass = |operand: usize, slope: f64| weights[operand] += weight * slope;
            let [(a, by_a), (b, by_b)] = match *operation {
                Operation::Variable(x) => {
                    gradient[x] += weight;
                    continue;
                }
                Operation::Number(_) => continue,
                Operation::Add(a, b) => [(a, 1.0), (b, 1.0)],
                Operation::Subtract(a, b) => [(a, 1.0), (b, -1.0)],
                Operation::Multiply(a, b) => [(a, values[b]), (b, values[a])],
                Operation::Divide(a, b) => [(a, 1.0 / values[b]), (b, -values[index] / values[b])],
                Operation::Power(a, n) => {
                    [(a, f64::from(n) * values[a].powi((n - 1).max(0))), (a, 0.0)]
                }
                Operation::Root(a, exponent) => {
                    [(a, exponent * values[index] / values[a]), (a, 0.0)]
                }
                Operation::Least(a, b) | Operation::Greatest(a, b) => {
                    [(if values[index] == values[a] { a } else { b }, 1.0), (a, 0.0)]
                }
            };
            pass(a, by_a);
            pass(b, by_b);
        }
        gradient
    }
}

/// Appends the operations of a term, and returns the position of the last.
fn record(term: &Term, space: &Space, operations: &mut Vec<Operation>) -> Option<usize> {
    let mut operand = |part: &Term| record(part, space, operations);
    let operation = match term.kind() {
        T::Var(name) => Operation::Variable(space.position(name)?),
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
        T::Apply(..) => return None,
    };
    operations.push(operation);
    Some(operations.len() - 1)
}
