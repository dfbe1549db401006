//! The operations that make a real, and how each is evaluated on balls.

use std::cell::Cell;
use std::rc::Rc;
use std::slice;

use num_bigint::BigInt;
use num_traits::One;

use super::Real;
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::constants::Constant;
use crate::number::ball::special::{self, ErrorFunction};
use crate::number::ball::{Ball, Magnitude, cost, elementary};
use crate::number::integer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
}

/// A function of one real. The caller has checked that the argument is in its domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Negate,
    Abs,
    Square,
    /// The roots and the logarithm are of the absolute value.
    Sqrt,
    Root(u32),
    Ln,
    Ln1p,
    Exp,
    ExpM1,
    Sin,
    Cos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Gamma,
    Error(ErrorFunction),
    InverseError(ErrorFunction),
    /// Some integer within 1 of a number whose units digit is out of reach.
    Whole,
}

/// A fraction that a recipe holds in itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Short {
    pub numerator: i32,
    pub denominator: u32,
}

/// A function of its operands' balls, at the given precision. With its value it may give the exponent
/// of the terms that it was summed from: without one, it never ties with zero.
pub(crate) type Compute = dyn Fn(&[Real], usize, &Budget) -> Result<(Ball, Option<i64>)>;

pub(crate) struct Formula {
    pub compute: Rc<Compute>,
    pub operands: Box<[Real]>,
    /// What `compute` gave last.
    pub scale: Cell<Option<i64>>,
}

#[derive(Default)]
pub(crate) enum Recipe {
    /// The ball is all there is.
    #[default]
    None,
    Constant(Constant),
    Ratio(i64, u64),
    Fraction(Box<[BigInt; 2]>),
    Unary(Function, Real),
    Power(Real, i64),
    Binary(Operator, [Real; 2]),
    /// The short fraction is the right operand, or the left if the flag is set.
    Mixed(Operator, bool, Short, Real),
    Formula(Box<Formula>),
}

/// Works on a ball at just this precision, without a copy where it has that already. A `Cow` would
/// do, but its optimised drop reads unset bytes, which valgrind reports.
#[inline(always)]
fn at<T>(ball: &Ball, bits: usize, work: impl FnOnce(&Ball) -> T) -> T {
    if ball.precision() == bits { work(ball) } else { work(&ball.with_precision(bits)) }
}

impl Operator {
    #[inline(always)]
    pub(super) fn apply(self, a: &Ball, b: &Ball, bits: usize) -> Ball {
        if a.precision() != bits || b.precision() != bits {
            return self.apply_at(a, b, bits);
        }
        match self {
            Operator::Add | Operator::Sub => a.add_or_sub(b, self == Operator::Sub),
            Operator::Mul => a.product(b),
            Operator::Div => a / b,
        }
    }

    #[inline(never)]
    fn apply_at(self, a: &Ball, b: &Ball, bits: usize) -> Ball {
        at(a, bits, |a| at(b, bits, |b| self.apply(a, b, bits)))
    }

    #[inline(always)]
    pub(super) fn cost(self, bits: usize) -> u64 {
        match self {
            Operator::Add | Operator::Sub => cost::sum(bits),
            Operator::Mul => cost::product(bits),
            Operator::Div => cost::quotient(bits),
        }
    }

    /// With a short fraction as the right operand, or the left if `is_reversed`. It is no zero
    /// divisor.
    #[inline(always)]
    pub(super) fn apply_mixed(
        self,
        x: &Ball,
        short: Short,
        is_reversed: bool,
        bits: usize,
    ) -> Ball {
        let (numerator, denominator) = (i64::from(short.numerator), short.denominator);
        at(
            x,
            bits,
            #[inline(always)]
            |x| match self {
                Operator::Add | Operator::Sub => {
                    let term = ratio(numerator, denominator.into(), bits);
                    x.add_or_sub(&term, self == Operator::Sub)
                        .negated_if(is_reversed && self == Operator::Sub)
                }
                Operator::Mul => x.mul_ratio(numerator, denominator.into()),
                Operator::Div if is_reversed => ratio(numerator, denominator.into(), bits) / x,
                Operator::Div => x.mul_ratio(
                    i64::from(denominator) * numerator.signum(),
                    numerator.unsigned_abs(),
                ),
            },
        )
    }

    #[inline(always)]
    pub(super) fn mixed_cost(self, is_reversed: bool, bits: usize) -> u64 {
        if is_reversed && self == Operator::Div {
            cost::quotient(bits)
        } else {
            2 * cost::sum(bits)
        }
    }
}

#[inline]
pub(super) fn ratio(numerator: i64, denominator: u64, bits: usize) -> Ball {
    let whole = Ball::int(numerator, bits);
    if denominator == 1 { whole } else { whole.div_int(denominator) }
}

pub(super) fn fraction(
    numerator: &BigInt,
    denominator: &BigInt,
    bits: usize,
    budget: &Budget,
) -> Result<Ball> {
    budget.charge(integer::cost::linear(numerator.bits() + denominator.bits()))?;
    let numerator = Ball::from_integer(numerator, bits);
    if denominator.is_one() {
        return Ok(numerator);
    }
    let denominator = Ball::from_integer(denominator, bits);
    budget
        .charge(3 * integer::cost::multiply(bits as u64, denominator.significant_bits() as u64))?;
    Ok(numerator / denominator)
}

impl Function {
    pub(super) fn apply(self, whole: &Ball, bits: usize, budget: &Budget) -> Result<Ball> {
        at(whole, bits, |x| self.apply_to(x, whole, bits, budget))
    }

    /// `x` is the `whole` ball at the precision `bits`.
    fn apply_to(self, x: &Ball, whole: &Ball, bits: usize, budget: &Budget) -> Result<Ball> {
        let pay = |work: u64| budget.charge(work);
        match self {
            Function::Negate => pay(cost::sum(bits)).map(|()| -x.clone()),
            Function::Abs => pay(cost::sum(bits)).map(|()| x.abs()),
            Function::Square => pay(cost::product(bits)).map(|()| x.square()),
            Function::Sqrt => pay(cost::quotient(bits)).map(|()| x.sqrt()),
            Function::Root(degree) => elementary::root(x, degree, budget),
            Function::Ln => elementary::ln(x, budget),
            Function::Ln1p => elementary::ln_1p(x, budget),
            Function::Exp => elementary::exp(x, budget),
            Function::ExpM1 => elementary::exp_m1(x, budget),
            Function::Sin => elementary::sin(whole, bits, budget),
            Function::Cos => elementary::cos(whole, bits, budget),
            Function::Atan => elementary::atan(x, budget),
            Function::Sinh => elementary::sinh(x, budget),
            Function::Cosh => elementary::cosh(x, budget),
            Function::Tanh => elementary::tanh(x, budget),
            Function::Gamma => Ok(special::gamma(&x.clone().into(), None, budget)?.re),
            Function::Error(kind) => {
                Ok(special::error_function(kind, &x.clone().into(), budget)?.re)
            }
            Function::InverseError(kind) => special::inverse_error_function(kind, x, budget),
            Function::Whole => Ok(x.clone().widened(Magnitude::ONE)),
        }
    }
}

impl Recipe {
    #[inline]
    pub fn operands(&self) -> &[Real] {
        match self {
            Recipe::Unary(_, x) | Recipe::Power(x, _) | Recipe::Mixed(.., x) => slice::from_ref(x),
            Recipe::Binary(_, operands) => operands,
            Recipe::Formula(formula) => &formula.operands,
            Recipe::None | Recipe::Constant(_) | Recipe::Ratio(..) | Recipe::Fraction(_) => &[],
        }
    }

    #[inline]
    pub fn for_each_operand(self, mut take: impl FnMut(Real)) {
        match self {
            Recipe::Unary(_, x) | Recipe::Power(x, _) | Recipe::Mixed(.., x) => take(x),
            Recipe::Binary(_, operands) => operands.into_iter().for_each(take),
            Recipe::Formula(formula) => formula.operands.into_iter().for_each(take),
            Recipe::None | Recipe::Constant(_) | Recipe::Ratio(..) | Recipe::Fraction(_) => {}
        }
    }

    /// The memory that it holds beyond its own size and its operands'.
    #[inline(always)]
    pub fn heap_bytes(&self) -> usize {
        match self {
            Recipe::Fraction(terms) => 112 + (terms[0].bits() + terms[1].bits()) as usize / 8,
            Recipe::Formula(formula) => 128 + 8 * formula.operands.len(),
            _ => 0,
        }
    }

    /// The value from the operands' balls as they are now. `None` has no value of its own.
    pub fn evaluate(&self, bits: usize, budget: &Budget) -> Result<Ball> {
        match self {
            Recipe::None => Ok(Ball::around_zero(Magnitude::INFINITE, bits)),
            Recipe::Constant(constant) => constant.at(bits, budget),
            Recipe::Ratio(numerator, denominator) => {
                budget.charge(cost::sum(bits)).map(|()| ratio(*numerator, *denominator, bits))
            }
            Recipe::Fraction(terms) => fraction(&terms[0], &terms[1], bits, budget),
            Recipe::Unary(function, x) => function.apply(&x.ball(), bits, budget),
            Recipe::Power(x, exponent) => {
                at(&x.ball(), bits, |x| elementary::power(x, *exponent, budget))
            }
            Recipe::Binary(operator, [a, b]) => {
                budget.charge(operator.cost(bits))?;
                Ok(operator.apply(&a.ball(), &b.ball(), bits))
            }
            Recipe::Mixed(operator, is_reversed, short, x) => {
                budget.charge(operator.mixed_cost(*is_reversed, bits))?;
                Ok(operator.apply_mixed(&x.ball(), *short, *is_reversed, bits))
            }
            Recipe::Formula(formula) => {
                let (ball, scale) = (formula.compute)(&formula.operands, bits, budget)?;
                formula.scale.set(scale);
                Ok(ball)
            }
        }
    }
}
