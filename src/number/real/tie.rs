//! When a difference counts as zero.
//!
//! No method can prove two reals equal. So at the step that cancels, a ball that still holds zero
//! when it is far enough below that step's terms becomes exactly zero.

use std::collections::HashSet;
use std::f64::consts::LOG2_E;

use super::recipe::Recipe;
use super::{Function, Operator, Real, Working};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::Ball;
use crate::number::ball::special::ErrorFunction;

// Two of a real's flags. The others are in `node`.
/// Its ball holds zero, and its midpoint is only what rounding left of terms that cancelled.
pub(super) const CANCELLED: u8 = 4;
/// Its ball holds zero, and is far narrower than those terms.
pub(super) const NARROW: u8 = 8;

/// The depth of the deepest short formula. A complex function or a power takes a few steps.
pub const SHORT_FORMULA: u16 = 36;

/// How far past the digits shown values must agree: 1,000 digits, and 300.
pub const SHORT_FORMULA_BITS: usize = 3322;
pub const LONG_CALCULATION_BITS: usize = 997;

/// Terms of a short formula that agree this far tie, if a fixed uncertainty hides the rest. In a long
/// calculation that uncertainty may have grown, so they must agree to the [`tolerance`].
const NARROW_BITS: i64 = 64;

/// The work of visiting one real.
pub const VISIT_WORK: u64 = 24;

/// The bits to which two sides of a comparison operator must agree in a long calculation: six
/// digits more than are shown. Midpoints that agree as far tie where no proof can be had.
pub fn tolerance(w: &Working) -> i64 {
    w.shown.max(100) as i64 + 20
}

/// The exponent of a ball that is clear of zero.
pub fn sure_exponent(x: &Real) -> Option<i64> {
    let ball = x.ball();
    (!ball.may_hold_zero()).then(|| ball.exponent())
}

/// The exponent of the terms that cancel, if this step is one that can.
fn scale(recipe: &Recipe) -> Option<i64> {
    match recipe {
        Recipe::Binary(Operator::Add | Operator::Sub, [a, b]) => {
            sure_exponent(a).max(sure_exponent(b))
        }
        Recipe::Mixed(Operator::Add | Operator::Sub, .., x) => sure_exponent(x),
        Recipe::Unary(Function::Sin | Function::Cos | Function::Ln, x) => {
            sure_exponent(x).map(|size| size.min(1))
        }
        Recipe::Formula(formula) => formula.scale.get(),
        _ => None,
    }
}

/// How far below its terms a fixed uncertainty must be for a tie, at this `depth`.
pub fn narrow_bits(depth: u16, w: &Working) -> i64 {
    if depth > SHORT_FORMULA { tolerance(w) } else { NARROW_BITS }
}

/// The flags of a `ball` that holds zero.
pub fn classify(ball: &Ball, recipe: &Recipe, depth: u16, w: &Working) -> u8 {
    let Some(scale) = scale(recipe) else {
        // It holds zero because its operands do. A quotient by one of those means nothing.
        let mut unsure = recipe
            .operands()
            .iter()
            .filter(|x| !x.ball().is_point() && x.ball().may_hold_zero())
            .peekable();
        let all = if unsure.peek().is_none() || ball.radius().is_infinite() {
            0
        } else {
            CANCELLED | NARROW
        };
        return unsure.fold(all, |all, x| {
            [CANCELLED, NARROW].into_iter().filter(|&flag| x.has(flag)).sum::<u8>() & all
        });
    };
    let is_cancelled = ball.exponent() <= scale - tolerance(w);
    let is_narrow = ball.radius().exponent() <= scale - narrow_bits(depth, w);
    u8::from(is_cancelled) * CANCELLED + u8::from(is_narrow) * NARROW
}

/// Whether `x`, whose new `ball` holds zero, is zero.
pub fn holds(x: &Real, ball: &Ball, w: &Working, budget: &Budget) -> Result<bool> {
    let Some(scale) = scale(&x.0.recipe) else { return Ok(false) };
    let agreed = scale - ball.radius().exponent() - w.shown as i64;
    let is_short = x.0.depth <= SHORT_FORMULA;
    let least = if is_short { SHORT_FORMULA_BITS } else { LONG_CALCULATION_BITS } as i64;
    if agreed < least {
        return Ok(false);
    }
    let direct = x.0.recipe.operands().iter().map(exact_length).max().unwrap_or(0);
    Ok(agreed >= least + 2 * if is_short { reach(x, budget)? } else { direct })
}

/// The longest exact operand or the widest gap in size anywhere in a short formula, in bits. It is
/// how near a formula can come to zero by design.
fn reach(root: &Real, budget: &Budget) -> Result<i64> {
    let (mut pending, mut seen, mut reach) = (vec![root], HashSet::new(), 0);
    while let Some(x) = pending.pop() {
        budget.charge(2 * VISIT_WORK)?;
        reach = reach.max(exact_length(x)).max(gap(&x.0.recipe));
        let is_new =
            |operand: &&Real| operand.identity().1 == 1 || seen.insert(operand.identity().0);
        pending.extend(x.0.recipe.operands().iter().filter(is_new));
    }
    Ok(reach)
}

fn exact_length(x: &Real) -> i64 {
    match &x.0.recipe {
        Recipe::Fraction(terms) => terms[0].bits().max(terms[1].bits()) as i64,
        Recipe::None if x.ball().is_point() => x.ball().significant_bits() as i64,
        _ => 0,
    }
}

/// How many bits below its leading term a step hides another.
fn gap(recipe: &Recipe) -> i64 {
    let exponents = || recipe.operands().iter().filter_map(sure_exponent);
    match recipe {
        Recipe::Binary(Operator::Add | Operator::Sub, _) | Recipe::Formula(_) => {
            exponents().max().unwrap_or(0) - exponents().min().unwrap_or(0)
        }
        Recipe::Mixed(Operator::Add | Operator::Sub, ..) => exponents().sum::<i64>().abs(),
        Recipe::Unary(function, x) => {
            let (exponent, size) = (exponents().sum::<i64>(), x.ball().estimate().abs());
            let far = |decay: f64| (decay * LOG2_E).min(1e12) as i64;
            match function {
                Function::Negate
                | Function::Abs
                | Function::Square
                | Function::Sqrt
                | Function::Root(_) => 0,
                Function::Ln | Function::Whole => 0,
                Function::Atan => exponent.abs(),
                _ if exponent < 0 => -exponent,
                Function::Sinh | Function::Cosh | Function::Tanh => far(2.0 * size),
                Function::ExpM1 => far(size),
                Function::Error(kind) if *kind == ErrorFunction::Erf || x.is_negative() => {
                    far(size * size)
                }
                _ => 0,
            }
        }
        _ => 0,
    }
}
