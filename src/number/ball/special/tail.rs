//! The tail of a binomial or a Poisson distribution, relative to the term at which it starts.

use std::f64::consts::LN_2;

use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::{Ball, Magnitude, cost};

/// Whether a distribution with this variance has so many terms that matter that [`integral`] is
/// the faster way.
pub fn is_wide(variance: &Ball) -> bool {
    variance.estimate() > 1024.0 * variance.precision() as f64
}

/// `1 + r(0) + r(0) r(1) + ...`, where `ratio` gives a numerator and a denominator.
///
/// The ratios fall, so the terms left out are bounded by a geometric series.
pub fn sum(bits: usize, budget: &Budget, ratio: impl Fn(i64) -> (Ball, Ball)) -> Result<Ball> {
    // The sum and its last term are both kept over `scale`, which spares the divisions.
    let one = Ball::int(1, bits);
    let (mut term, mut sum, mut scale) = (one.clone(), one.clone(), one);
    let mut index = 0;
    loop {
        let (numerator, denominator) = ratio(index);
        if numerator.is_zero() || term.exponent() < sum.exponent() - bits as i64 - 16 {
            budget.charge(3 * cost::quotient(bits))?;
            let rest = (term * &numerator / (denominator - numerator)).upper_bound();
            return Ok(sum.widened(rest) / scale);
        }
        budget.charge(3 * cost::product_of(&sum, &denominator) + 3 * cost::sum(bits))?;
        term = term * numerator;
        sum = sum * &denominator + &term;
        // Only their ratios matter, so the exponents need not grow.
        let shift = -denominator.exponent();
        (term, sum, scale) =
            (term.scaled(shift), sum.scaled(shift), (scale * denominator).scaled(shift));
        index += 1;
    }
}

/// The integral from 0 of the log-concave `g` with `g(0) = 1` and
/// `g'/g = -(a + bu) / (c + du + eu^2)`.
///
/// In a wide distribution `g` is nearly a Gaussian's tail, which ends long before the denominator
/// changes much, so that one Taylor series covers it. Once each coefficient is at most half the
/// greater of the two before, those left out sum to at most twice that. Beyond the end, `g` is
/// below the exponential that touches it there.
pub fn integral([a, b, c, d, e]: [Ball; 5], bits: usize, budget: &Budget) -> Result<Ball> {
    // The terms grow to about the reciprocal of the last value of `g` before they cancel, and so
    // would the radii. They are set aside, and come back by way of a bound on their effect.
    let precision = 5 * bits / 2 + 64;
    budget.charge(12 * cost::quotient(precision))?;
    let [a, b, d, e] = [a, b, d, e].map(|x| x.with_precision(precision) / &c);
    let depth = Ball::from_f64(1.2 * LN_2 * (bits + 8) as f64, 0);
    let end =
        (depth.clone().scaled(1) / ((a.square() + (&b * depth).scaled(1)).sqrt() + &a)).midpoint();
    let exact = [a * &end, b * end.square(), d * &end, e * end.square()];
    let (pull, bend) = (
        exact[0].upper_bound() + exact[1].upper_bound(),
        exact[2].upper_bound() + exact[3].upper_bound(),
    );
    let radii = |from: usize| exact[from].radius() + exact[from + 1].radius();
    let drift = (radii(0) + pull * radii(2)).scaled(2);
    if bend.exponent() > -2 || drift.exponent() > -1 || pull.to_f64() > 16.0 * bits as f64 {
        return Ok(end.widened(Magnitude::INFINITE));
    }
    let [a, b, d, e] = exact.each_ref().map(Ball::midpoint);

    let (mut before, mut term) = (Ball::int(0, precision), Ball::int(1, precision));
    let (mut sum, mut last, mut index) = (term.clone(), term.clone(), 0i64);
    let size = |term: &Ball, before: &Ball| term.upper_bound().max(before.upper_bound());
    while size(&term, &before).exponent() > -(bits as i64) - 32
        || (index as f64) < 4.0 * pull.to_f64()
    {
        budget.charge(2 * cost::product(precision) + 10 * cost::sum(precision))?;
        let next = (d.mul_int(index) + &a) * &term + (e.mul_int(index - 1) + &b) * before;
        index += 1;
        (before, term) = (term, -next.div_int(index as u64));
        sum = sum + term.div_int(index as u64 + 1);
        last = last + &term;
    }
    let left_out = size(&term, &before).scaled(1);
    let decay = (&exact[0] + &exact[1]) / (&exact[2] + &exact[3]).add_int(1);
    let beyond = decay.divide_bound((last.upper_bound() + left_out).scaled(1));
    let error = left_out + beyond + sum.upper_bound() * drift.scaled(1);
    Ok((sum.widened(error) * end).with_precision(bits))
}
