//! Questions about reals: signs, order, the nearest integer, and leading digits.
//!
//! Each is answered by proof, or by a tie. Where neither can be had, the midpoints answer it, and
//! the run is warned.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::rc::Rc;

use super::refine::Outcome;
use super::tie::{CANCELLED, NARROW};
use super::{Real, Working, tie};
use crate::error::{Result, Warning, WarningKind};
use crate::number::ball::{Ball, Magnitude};

/// The exponent of 10^(10^9). A script's numbers are within it, and below its reciprocal is zero.
pub const GREATEST_EXPONENT: i64 = 3_321_928_095;

/// Where even the inner steps of a formula count as zero: the square of any number is above it.
const NEGLIGIBLE_EXPONENT: i64 = -(1 << 33);

/// The units digit of a larger inexact number is not looked for, unless the digits setting is as long.
const LONGEST_WHOLE_BITS: usize = 1 << 17;

/// What a number with too few sure digits holds back, so that the last one counted is right.
const HELD_BACK_BITS: i64 = 18;

/// A real whose leading digits are about to be shown.
pub(crate) enum Settled {
    /// It is zero, or it has the bits that were asked for.
    Sure(Real),
    /// A fixed uncertainty leaves it only so many decimal digits.
    Short(Real, usize),
    /// This is its midpoint, which is the best value there is.
    Unsure(Real),
}

/// Whether the ball is clear of zero, or is zero.
#[inline(always)]
fn has_sign(ball: &Ball) -> bool {
    !ball.may_hold_zero() || ball.upper_bound().exponent() < NEGLIGIBLE_EXPONENT
}

fn sign_of(ball: &Ball) -> Ordering {
    match ball.is_negative() {
        true => Ordering::Less,
        false if ball.is_zero() => Ordering::Equal,
        false => Ordering::Greater,
    }
}

impl Real {
    /// Itself or zero, so that the midpoint of the result has the true sign.
    #[inline]
    pub fn decided(&self, w: &Working) -> Result<Real> {
        Ok(if self.sign(w)?.is_eq() { Real::zero() } else { self.clone() })
    }

    /// Whether its ball holds zero because terms cancelled, and not merely because it is wide.
    #[inline]
    pub fn has_cancelled(&self) -> bool {
        self.has(CANCELLED | NARROW) && self.ball().may_hold_zero()
    }

    #[inline]
    pub fn sign(&self, w: &Working) -> Result<Ordering> {
        match self.ball() {
            ball if !ball.may_hold_zero() || ball.is_point() => return Ok(sign_of(&ball)),
            _ => {}
        }
        let outcome = self.pursue(w, has_sign)?;
        Ok(self.sign_after(outcome, w))
    }

    fn sign_after(&self, outcome: Outcome, w: &Working) -> Ordering {
        let ball = self.ball();
        let is_tie = match outcome {
            Outcome::Proved => ball.may_hold_zero(),
            Outcome::Uncertain if self.has(NARROW) => true,
            _ => {
                warn_of_decision(w);
                self.has(CANCELLED)
            }
        };
        if is_tie { Ordering::Equal } else { sign_of(&ball) }
    }

    pub fn compare(&self, other: &Real, w: &Working) -> Result<Ordering> {
        if let Some(order) = self.ball().separated_order(&other.ball()) {
            return Ok(order);
        }
        self.difference(other, w).sign(w)
    }

    /// As a comparison operator compares: in a long calculation, sides that agree to six digits
    /// more than are shown are equal, so that a loop which waits for two values to meet ends.
    pub fn compare_with_tolerance(&self, other: &Real, w: &Working) -> Result<Ordering> {
        if let Some(order) = self.ball().separated_order(&other.ball()) {
            return Ok(order);
        }
        let difference = self.difference(other, w);
        if self.0.depth.max(other.0.depth) < tie::SHORT_FORMULA {
            return difference.sign(w);
        }
        let is_within = |exponent: i64| {
            let scale = tie::sure_exponent(self).max(tie::sure_exponent(other));
            scale.is_some_and(|scale| exponent <= scale - tie::tolerance(w))
        };
        let outcome = difference
            .pursue(w, |ball| has_sign(ball) || is_within(ball.upper_bound().exponent()))?;
        if outcome == Outcome::Proved && is_within(difference.exponent()) {
            return Ok(Ordering::Equal);
        }
        Ok(difference.sign_after(outcome, w))
    }

    /// At the precision of the finer of the two, so that what was refined before is used.
    fn difference(&self, other: &Real, w: &Working) -> Real {
        let bits = [self, other].into_iter().map(|x| x.ball().precision()).fold(w.bits, usize::max);
        let rough = self.sub(other, w);
        let is_open = !has_sign(&rough.ball()) && bits > w.bits && !Rc::ptr_eq(&self.0, &other.0);
        let fine = is_open.then(|| self.sub(other, &Working { bits, ..*w }));
        fine.filter(|fine| has_sign(&fine.ball())).unwrap_or(rough)
    }

    /// The multiple of a half that is nearest to it, give or take an eighth, as a point. `None` if
    /// it is too large for its units digit to be found.
    pub fn nearest_half(&self, w: &Working) -> Result<Option<Ball>> {
        let longest = LONGEST_WHOLE_BITS.max(2 * w.bits) as i64;
        let is_too_long = |ball: &Ball| !ball.may_hold_zero() && ball.exponent() > longest;
        let outcome = self
            .pursue(w, |ball| ball.radius() <= Magnitude::power_of_two(-3) || is_too_long(ball))?;
        let ball = self.ball();
        if ball.exponent() > longest
            || outcome != Outcome::Proved && ball.exponent() > tie::tolerance(w)
        {
            return Ok(None);
        }
        if outcome != Outcome::Proved {
            warn_of_decision(w);
        }
        Ok(Some(ball.midpoint().scaled(1).nearest_whole().scaled(-1)))
    }

    /// Its order beside a point from [`nearest_half`](Real::nearest_half).
    pub fn compare_with_point(&self, point: &Ball, w: &Working) -> Result<Ordering> {
        if point.is_zero() { self.sign(w) } else { self.compare(&Real::point(point), w) }
    }

    /// Refines it until its first `bits` are sure, and warns if they cannot be.
    pub fn settled(&self, bits: usize, w: &Working) -> Result<Settled> {
        let is_vanishing = |ball: &Ball| ball.upper_bound().exponent() <= -GREATEST_EXPONENT;
        let outcome =
            self.pursue(w, |ball| ball.accuracy() >= bits as i64 || is_vanishing(ball))?;
        let ball = self.ball();
        let is_tie = ball.may_hold_zero() && outcome == Outcome::Uncertain && self.has(NARROW);
        if is_tie || is_vanishing(&ball) {
            return Ok(Settled::Sure(Real::zero()));
        }
        if outcome == Outcome::Proved {
            return Ok(Settled::Sure(self.clone()));
        }
        let sure = ((ball.accuracy() - HELD_BACK_BITS).max(0) as f64 * LOG10_2) as usize;
        // Over a long calculation a bound grows far faster than the error does.
        let is_fixed = outcome == Outcome::Uncertain && self.0.depth <= tie::SHORT_FORMULA;
        warn_of_digits(sure, is_fixed, w);
        Ok(match () {
            _ if ball.may_hold_zero() && self.has(CANCELLED) => Settled::Unsure(Real::zero()),
            _ if is_fixed && sure > 0 => Settled::Short(self.clone(), sure),
            _ => Settled::Unsure(Real::point(&ball)),
        })
    }

    /// The nearest `f64`.
    pub fn to_f64(&self, w: &Working) -> Result<f64> {
        let (Settled::Sure(x) | Settled::Short(x, _) | Settled::Unsure(x)) = self.settled(64, w)?;
        let ball = x.ball().clone();
        let (midpoint, radius) = (ball.midpoint(), Ball::from_magnitude(ball.radius()));
        let (low, high) = ((&midpoint - &radius).to_f64(), (&midpoint + &radius).to_f64());
        if low == high || ball.accuracy() < 64 || !(low + high).is_finite() {
            return Ok(ball.to_f64());
        }
        let between = (Ball::from_f64(low, 0) + Ball::from_f64(high, 0)).scaled(-1);
        Ok(match x.compare_with_point(&between, w)? {
            Ordering::Less => low,
            Ordering::Equal => between.to_f64(),
            Ordering::Greater => high,
        })
    }

    /// Whether it is beyond the range of a script's numbers, by its midpoint if nothing better tells.
    pub fn overflows(&self, w: &Working) -> Result<bool> {
        self.pursue(w, |ball| ball.exponent() <= GREATEST_EXPONENT || !ball.may_hold_zero())?;
        Ok(self.exponent() > GREATEST_EXPONENT)
    }
}

const ADVICE: &str = "the result may well be right. To check, run again with far more `--digits`: \
                      whatever changes was wrong. `--float` runs a simulation without proofs";

#[cold]
fn warn_of_decision(w: &Working) {
    if w.budget.proofs.is_first_unproved_decision() {
        let message = "this decision is not proved: the bound on the error has grown too wide";
        w.budget.warn(|| Warning::new(WarningKind::NotProved, message).with_help(ADVICE));
    }
}

#[cold]
fn warn_of_digits(sure: usize, is_fixed: bool, w: &Working) {
    let reason = match w.budget.proofs.digits_to_report(sure) {
        None => return,
        Some(0) => "the bound on their error has grown too wide".to_owned(),
        Some(1) => "only the first is sure".to_owned(),
        Some(count) => format!("only the first {count} are sure"),
    };
    let help = match is_fixed {
        true => {
            "a stored number, and the result of `solve`, `integrate` or a derivative, has only the digits that it was made with: make it again with a higher `--digits`"
        }
        false => ADVICE,
    };
    let message = format!("these digits are not proved: {reason}");
    w.budget.warn(|| Warning::new(WarningKind::NotProved, message).with_help(help));
}
