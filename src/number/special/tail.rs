//! The tail of a binomial or a Poisson distribution, relative to the term at which it starts.

use std::f64::consts::LN_2;

use crate::error::Result;
use crate::limits::Budget;
use crate::number::real::{self, Real, RealExt};
use crate::number::{cost, kernel};

/// Whether a distribution with this variance has so many terms that matter that [`integral`] is
/// the faster way, and a valid one.
pub fn is_wide(variance: &Real, bits: usize) -> bool {
    variance.nearest_f64() > 1024.0 * bits as f64
}

/// `1 + r(0) + r(0) r(1) + ...`, where `ratio` gives a top and a bottom. The ratios fall, and
/// are below 1 from the second on.
pub fn sum(bits: usize, budget: &Budget, ratio: impl Fn(u64) -> (Real, Real)) -> Result<Real> {
    // The sum and its last term are both kept over `scale`, which spares the divisions.
    let one = real::int(1, bits + 24);
    let (mut term, mut sum, mut scale) = (one.clone(), one.clone(), one);
    let mut index = 0;
    while !term.is_zero() && term.magnitude() > sum.magnitude() - bits as i64 - 16 {
        let (top, bottom) = ratio(index);
        let length = top.length().max(bottom.length());
        budget.charge(3 * cost::multiply(bits as u64, length) + 12 * cost::linear(bits as u64))?;
        term *= top;
        sum = sum * &bottom + &term;
        scale *= bottom;
        index += 1;
    }
    budget.charge(cost::real_divide(bits))?;
    Ok(sum / scale)
}

/// The integral from 0 of the `g` with `g(0) = 1` and `g'/g = -(a + bu) / (c + du + eu^2)`, out to
/// where it is negligible. In a wide distribution `g` is nearly a Gaussian's tail, which ends long
/// before the denominator changes much, so that one Taylor series covers it.
pub fn integral([a, b, c, d, e]: [Real; 5], bits: usize, budget: &Budget) -> Result<Real> {
    // The terms grow to about the reciprocal of the last value of `g` before they cancel.
    let precision = 5 * bits / 2 + 64;
    budget.charge(12 * cost::real_divide(precision))?;
    let [a, b, d, e] = [a, b, d, e].map(|x| x.rounded(precision) / &c);
    let depth = real::from_f64(1.2 * LN_2 * (bits + 8) as f64, precision);
    let root = kernel::sqrt(&(a.sqr() + (&b * &depth).scaled(1)), budget)?;
    let end = depth.scaled(1) / (root + &a);
    let (a, b, d, e) = (a * &end, b * end.sqr(), d * &end, e * end.sqr());

    let (mut before, mut term) = (real::int(0, precision), real::int(1, precision));
    let (mut sum, mut index) = (term.clone(), 0i64);
    while term.magnitude().max(before.magnitude()) > -(bits as i64) - 32 {
        budget.charge(6 * cost::real_multiply(precision))?;
        let next = ((&a + &d * index) * &term + (&b + &e * (index - 1)) * before) / -(index + 1);
        (before, term, index) = (term, next, index + 1);
        sum += &term / (index + 1);
    }
    Ok(sum * end)
}
