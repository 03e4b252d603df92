//! Real roots of a polynomial in one variable, in floats.

/// By bisection between the roots of the derivative, in rising order.
pub(crate) fn real_roots(coefficients: &[f64]) -> Vec<f64> {
    let Some(degree @ 1..) = coefficients.iter().rposition(|c| *c != 0.0) else {
        return Vec::new();
    };
    let at = |x: f64| coefficients.iter().rfold(0.0, |higher, c| higher * x + c);
    let size = |x: f64| coefficients.iter().rfold(0.0, |higher, c| higher * x.abs() + c.abs());
    let derivative: Vec<f64> = (1..=degree).map(|n| n as f64 * coefficients[n]).collect();
    let bound = 1.0 + coefficients.iter().map(|c| (c / coefficients[degree]).abs()).sum::<f64>();
    let marks = [vec![-bound], real_roots(&derivative), vec![bound]].concat();
    let root = |pair: &[f64]| {
        let (mut low, mut high) = (pair[0], pair[1]);
        if at(low).abs() <= 1e-13 * size(low) {
            return Some(low);
        }
        (at(low) * at(high) < 0.0).then(|| {
            for _ in 0..64 {
                let middle = low.midpoint(high);
                if (at(middle) < 0.0) == (at(low) < 0.0) { low = middle } else { high = middle }
            }
            high
        })
    };
    marks.windows(2).filter_map(root).collect()
}
