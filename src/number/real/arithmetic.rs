//! Making reals: from exact numbers, and by operators, functions and formulas.
//!
//! Nothing here decides anything, so the caller rules out a zero divisor or a pole first. An
//! operator notes its work without polling the budget, which the caller does afterwards.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use num_bigint::BigInt;

use super::node::Lineage;
use super::recipe::{self, Compute, Formula, Recipe};
use super::{Function, GREATEST_EXPONENT, Operator, Real, Short, Working};
use crate::error::Result;
use crate::limits::Budget;
use crate::number::ball::constants::Constant;
use crate::number::ball::{Ball, Complex, Magnitude, cost, elementary};

/// Up to this precision an operator takes well under a microsecond.
const QUICK_BITS: usize = 1024;

/// The other operand of a [`quick`](Real::quick) operation.
#[derive(Clone, Copy)]
pub(crate) enum RealOrShort<'a> {
    Real(&'a Real),
    Short(Short),
}

impl Real {
    pub fn int(n: i64, w: &Working) -> Real {
        Real::operand(Ball::int(n, w.bits), w)
    }

    /// `denominator` is not zero.
    pub fn ratio(numerator: i64, denominator: u64, w: &Working) -> Real {
        w.budget.note(cost::sum(w.bits));
        let ball = recipe::ratio(numerator, denominator, w.bits);
        Real::exact(ball, || Recipe::Ratio(numerator, denominator), w)
    }

    /// `denominator` is not zero.
    pub fn fraction(numerator: &BigInt, denominator: &BigInt, w: &Working) -> Result<Real> {
        let ball = recipe::fraction(numerator, denominator, w.bits, w.budget)?;
        Ok(Real::exact(
            ball,
            || Recipe::Fraction(Box::new([numerator.clone(), denominator.clone()])),
            w,
        ))
    }

    #[inline(always)]
    fn exact(ball: Ball, recipe: impl FnOnce() -> Recipe, w: &Working) -> Real {
        if ball.is_point() {
            Real::operand(ball, w)
        } else {
            Real::new(ball, Lineage::default(), recipe, w)
        }
    }

    pub fn constant(constant: Constant, w: &Working) -> Result<Real> {
        Ok(Real::exact(constant.at(w.bits, w.budget)?, || Recipe::Constant(constant), w))
    }

    #[inline(never)]
    pub fn binary(&self, operator: Operator, other: &Real, w: &Working) -> Real {
        w.budget.note(operator.cost(w.bits));
        let ball = operator.apply(&self.ball(), &other.ball(), w.bits);
        Real::new(
            ball,
            Lineage::of([self, other]),
            || Recipe::Binary(operator, [self.clone(), other.clone()]),
            w,
        )
    }

    /// With a short fraction as the right operand, or the left if `is_reversed`.
    #[inline(never)]
    pub fn mixed(&self, operator: Operator, short: Short, is_reversed: bool, w: &Working) -> Real {
        w.budget.note(operator.mixed_cost(is_reversed, w.bits));
        let ball = operator.apply_mixed(&self.ball(), short, is_reversed, w.bits);
        Real::new(
            ball,
            Lineage::of([self]),
            || Recipe::Mixed(operator, is_reversed, short, self.clone()),
            w,
        )
    }

    /// An operator that needs no decision and no long work, and whose result is plainly in range.
    /// It is `None` otherwise, before anything is spent, and the tower's operator takes over.
    #[inline(always)]
    pub fn quick(
        &self,
        operator: Operator,
        other: RealOrShort,
        is_reversed: bool,
        w: &Working,
    ) -> Option<Real> {
        let is_plain = |x: &Real, is_divisor: bool| {
            let ball = x.ball();
            ball.exponent().abs() < GREATEST_EXPONENT / 4 && !(is_divisor && ball.may_hold_zero())
        };
        let is_division = operator == Operator::Div;
        if w.bits > QUICK_BITS || !is_plain(self, is_division && is_reversed) {
            return None;
        }
        match other {
            RealOrShort::Real(other)
                if !is_plain(other, is_division)
                    || Rc::ptr_eq(&self.0, &other.0) && operator == Operator::Sub =>
            {
                None
            }
            RealOrShort::Real(other) => Some(self.binary(operator, other, w)),
            RealOrShort::Short(short) if is_division && !is_reversed && short.numerator == 0 => {
                None
            }
            RealOrShort::Short(short) => Some(self.mixed(operator, short, is_reversed, w)),
        }
    }

    pub fn add(&self, other: &Real, w: &Working) -> Real {
        self.binary(Operator::Add, other, w)
    }

    /// A number less itself is zero with no proof needed.
    pub fn sub(&self, other: &Real, w: &Working) -> Real {
        if Rc::ptr_eq(&self.0, &other.0) {
            Real::zero()
        } else {
            self.binary(Operator::Sub, other, w)
        }
    }

    pub fn mul(&self, other: &Real, w: &Working) -> Real {
        self.binary(Operator::Mul, other, w)
    }

    pub fn div(&self, other: &Real, w: &Working) -> Real {
        self.binary(Operator::Div, other, w)
    }

    /// `self + term`.
    pub fn offset(&self, term: i32, w: &Working) -> Real {
        self.mixed(Operator::Add, Short { numerator: term, denominator: 1 }, false, w)
    }

    /// `self × numerator / denominator`.
    pub fn scale(&self, numerator: i32, denominator: u32, w: &Working) -> Real {
        self.mixed(Operator::Mul, Short { numerator, denominator }, false, w)
    }

    pub fn square(&self, w: &Working) -> Real {
        w.budget.note(cost::product(w.bits));
        let ball = Operator::Mul.apply(&self.ball(), &self.ball(), w.bits);
        Real::new(ball, Lineage::of([self]), || Recipe::Unary(Function::Square, self.clone()), w)
    }

    /// It keeps the whole of a refined ball, and with it what has been decided.
    pub fn negated_if(self, negate: bool, w: &Working) -> Real {
        if !negate {
            return self;
        }
        w.budget.note(cost::sum(w.bits));
        let ball = -self.ball().clone();
        Real::new(ball, Lineage::of([&self]), || Recipe::Unary(Function::Negate, self.clone()), w)
    }

    pub fn abs(&self, w: &Working) -> Result<Real> {
        match self.ball().may_hold_zero() {
            true => self.apply(Function::Abs, w),
            false => Ok(self.clone().negated_if(self.is_negative(), w)),
        }
    }

    pub fn apply(&self, function: Function, w: &Working) -> Result<Real> {
        let ball = function.apply(&self.ball(), w.bits, w.budget)?;
        Ok(Real::new(ball, Lineage::of([self]), || Recipe::Unary(function, self.clone()), w))
    }

    pub fn power(&self, exponent: i64, w: &Working) -> Result<Real> {
        let ball = elementary::power(&self.ball().with_precision(w.bits), exponent, w.budget)?;
        Ok(Real::new(ball, Lineage::of([self]), || Recipe::Power(self.clone(), exponent), w))
    }

    /// The real that `compute` encloses: see [`Compute`]. It is called again, with narrower balls
    /// and a greater precision, whenever the result is refined, and it charges its own work.
    pub fn formula(
        operands: Vec<Real>,
        compute: impl Fn(&[Ball], usize, &Budget) -> Result<(Ball, Option<i64>)> + 'static,
        w: &Working,
    ) -> Result<Real> {
        Real::computed(operands, on_balls(compute), w)
    }

    fn computed(operands: Vec<Real>, compute: Rc<Compute>, w: &Working) -> Result<Real> {
        let lineage = Lineage::of(&operands);
        let recipe = formula(operands, compute, None);
        let ball = recipe.evaluate(w.bits, w.budget)?;
        Ok(Real::new(ball, lineage, || recipe, w))
    }

    /// The two parts of a complex [`formula`](Real::formula). Each can tie with zero beside the other.
    pub fn complex_formula(
        operands: Vec<Real>,
        compute: impl Fn(&[Ball], usize, &Budget) -> Result<Complex> + 'static,
        w: &Working,
    ) -> Result<[Real; 2]> {
        let pick = |z: Complex, is_imaginary: bool| {
            let (part, other) = if is_imaginary { (z.im, z.re) } else { (z.re, z.im) };
            (part, (!other.may_hold_zero()).then(|| other.exponent()))
        };
        let balls: Vec<Ball> = operands.iter().map(|x| x.ball().with_precision(w.bits)).collect();
        let (value, compute) = (compute(&balls, w.bits, w.budget)?, Rc::new(compute));
        Ok([false, true].map(|is_imaginary| {
            let ((ball, scale), compute) = (pick(value.clone(), is_imaginary), Rc::clone(&compute));
            let part = move |balls: &[Ball], bits, budget: &Budget| {
                Ok(pick(compute(balls, bits, budget)?, is_imaginary))
            };
            Real::new(
                ball,
                Lineage::of(&operands),
                || formula(operands.clone(), on_balls(part), scale),
                w,
            )
        }))
    }

    /// The reals that one method of so many `steps` encloses together. It runs once for each
    /// precision, however many of them are refined.
    pub fn formulas(
        operands: Vec<Real>,
        steps: usize,
        compute: fn(&[Ball], usize, &Budget) -> Result<Vec<Ball>>,
        w: &Working,
    ) -> Result<Vec<Real>> {
        let found = Rc::new(RefCell::new((0, Vec::new())));
        let kept = Rc::clone(&found);
        // The one operand of them all. Its own value is a 1 that can always be narrowed.
        let run = move |balls: &[Ball], bits, budget: &Budget| {
            if kept.borrow().0 < bits {
                kept.replace((bits, compute(balls, bits, budget)?));
            }
            Ok((Ball::int(1, bits).widened(Magnitude::power_of_two(-(bits as i64))), None))
        };
        let method = Real::formula(operands, run, w)?.after_steps(steps, w);
        let result = |at: usize| {
            let found = Rc::clone(&found);
            let read = move |_: &[Ball], bits, _: &Budget| {
                Ok((Ball::with_precision(&found.borrow().1[at], bits), None))
            };
            Real::formula(vec![method.clone()], read, w)
        };
        (0..found.borrow().1.len()).map(result).collect()
    }

    /// The same number, for ties to count as the result of a calculation that is so much longer.
    pub fn after_steps(&self, steps: usize, w: &Working) -> Real {
        let one = Short { numerator: 1, denominator: 1 };
        let recipe = || Recipe::Mixed(Operator::Mul, false, one, self.clone());
        Real::new(self.ball().clone(), Lineage::of([self]).deeper(steps), recipe, w)
    }

    /// `a[0] a[1] + a[2] a[3] + ...` as one operation, which keeps no real for each term. Of the
    /// exponents of two terms, `pick` gives the one that a tie is measured against.
    pub fn dot(factors: Vec<Real>, pick: fn(i64, i64) -> i64, w: &Working) -> Result<Real> {
        // It reads the balls where they are: copying them would take as long as the arithmetic.
        let compute = move |factors: &[Real], bits, budget: &Budget| {
            let (mut sum, mut scale) = (Ball::int(0, bits), None);
            for [a, b] in factors.as_chunks().0 {
                budget.charge(cost::product(bits) + cost::sum(bits))?;
                let term = Operator::Mul.apply(&a.ball(), &b.ball(), bits);
                if !term.may_hold_zero() {
                    scale = Some(pick(scale.unwrap_or(term.exponent()), term.exponent()));
                }
                sum = sum + term;
            }
            Ok((sum, scale))
        };
        Real::computed(factors, Rc::new(compute), w)
    }

    /// Whether the midpoint is zero. That is the truth only of a [`decided`](Real::decided) real.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.ball().is_zero()
    }

    /// Whether the midpoint is negative. That is the truth only of a [`decided`](Real::decided) real.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.ball().is_negative()
    }

    /// That of the midpoint.
    #[inline]
    pub fn exponent(&self) -> i64 {
        self.ball().exponent()
    }
}

/// Hands `compute` balls that all have the precision asked for.
fn on_balls(
    compute: impl Fn(&[Ball], usize, &Budget) -> Result<(Ball, Option<i64>)> + 'static,
) -> Rc<Compute> {
    Rc::new(move |operands, bits, budget| {
        let balls: Vec<Ball> = operands.iter().map(|x| x.ball().with_precision(bits)).collect();
        compute(&balls, bits, budget)
    })
}

fn formula(operands: Vec<Real>, compute: Rc<Compute>, scale: Option<i64>) -> Recipe {
    Recipe::Formula(Box::new(Formula {
        compute,
        operands: operands.into(),
        scale: Cell::new(scale),
    }))
}
