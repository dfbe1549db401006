//! The roots of a polynomial, as reals that can be narrowed like any other.

use super::{Context, Num};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::polynomial::{self, Isolated};
use crate::number::ball::{Ball, Complex, LEAST_PRECISION, Magnitude};
use crate::number::real::Real;

/// Coefficients that have not narrowed by this precision never will.
const HOPELESS_BITS: usize = 1 << 12;

impl Num {
    /// The roots, in no order, of a polynomial of degree 2 or more with no repeated root and none
    /// at 0. The highest power comes first. `allow` is asked for the bytes that it takes.
    pub fn simple_roots(
        coefficients: &[Num],
        allow: &dyn Fn(usize) -> Result<()>,
        cx: &Context,
    ) -> Result<Vec<Num>> {
        let (w, is_complex) = (&cx.working(), coefficients.iter().any(Num::is_complex));
        let mut operands = Vec::new();
        for (re, im) in coefficients.iter().map(Num::parts) {
            operands.push(re.to_real(w)?);
            operands.extend(is_complex.then(|| im.to_real(w)).transpose()?);
        }
        allow((32 * operands.len()).saturating_mul(operands.len()))?;
        let mut roots = Vec::new();
        for root in isolate(&operands, is_complex, allow, cx)? {
            let (is_real, is_below) =
                (!is_complex && root.center.is_real(), root.center.im.is_negative());
            let enclose = move |balls: &[Ball], _, budget: &Budget| {
                root.enclose(&paired(balls, is_complex), budget)
            };
            if is_real {
                let real = move |balls: &[Ball], bits, budget: &Budget| {
                    Ok((enclose(balls, bits, budget)?.re, None))
                };
                roots.push(Num::from_real(Real::formula(operands.clone(), real, w)?, cx)?);
            } else if is_complex || !is_below {
                let [re, im] = Real::complex_formula(operands.clone(), enclose, w)?;
                let root = Num::from_reals(re, im, cx)?;
                roots.extend((!is_complex).then(|| root.conj(cx)).transpose()?);
                roots.push(root);
            }
        }
        Ok(roots)
    }
}

fn paired(balls: &[Ball], is_complex: bool) -> Vec<Complex> {
    match is_complex {
        true => balls
            .as_chunks()
            .0
            .iter()
            .map(|[re, im]| Complex { re: re.clone(), im: im.clone() })
            .collect(),
        false => balls.iter().cloned().map(Complex::from).collect(),
    }
}

/// Doubles the precision until the roots lie apart.
fn isolate(
    operands: &[Real],
    is_complex: bool,
    allow: &dyn Fn(usize) -> Result<()>,
    cx: &Context,
) -> Result<Vec<Isolated>> {
    let (mut bits, mut guesses, mut accuracy) = (LEAST_PRECISION, Vec::new(), i64::MIN);
    loop {
        cx.budget.allow_integer(bits as u64)?;
        allow(operands.len().saturating_mul(bits))?;
        let mut balls = Vec::new();
        for operand in operands {
            operand.refine(bits, &cx.working(), &cx.budget)?;
            balls.push(operand.ball().with_precision(bits));
        }
        let widest = balls
            .iter()
            .filter(|ball| !ball.may_hold_zero())
            .map(|ball| ball.accuracy().min(bits as i64))
            .min();
        let is_stuck = std::mem::replace(&mut accuracy, widest.unwrap_or(0)) >= accuracy
            && bits >= HOPELESS_BITS;
        if is_stuck {
            balls = balls.iter().map(Ball::midpoint).collect();
        }
        let coefficients = paired(&balls, is_complex);
        if guesses.is_empty() {
            guesses = polynomial::first_guesses(&coefficients, bits);
        }
        if let Some(mut roots) = polynomial::isolate(&coefficients, &mut guesses, &cx.budget)? {
            // The roots of the midpoints are the best values, but prove nothing.
            roots.iter_mut().filter(|_| is_stuck).for_each(|root| root.error = Magnitude::INFINITE);
            return Ok(roots);
        }
        bits *= 2;
    }
}
