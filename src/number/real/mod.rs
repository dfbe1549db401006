//! Inexact reals: a ball, and the recipe that can make a narrower one.
//!
//! Arithmetic makes the ball at the working precision, and notes the operation and its operands.
//! A question that the ball leaves open (`decide`) evaluates the recipe again at rising precisions
//! (`refine`), until it is settled, the values count as equal (`tie`), or the effort is spent.
//!
//! Start with `node` for what a real holds, and `recipe` for the operations. To add a function of
//! one real, add it to [`Function`]. For anything else, [`Real::formula`] takes your own function
//! of balls, and [`Real::uncertain`] a ball that no precision will narrow.

mod arithmetic;
mod decide;
mod node;
mod recipe;
mod refine;
mod stored;
mod tie;

pub(crate) use arithmetic::RealOrShort;
pub(crate) use decide::{GREATEST_EXPONENT, Settled};
pub(crate) use node::{Real, Snapshot};
pub(crate) use recipe::{Function, Operator, Short};
pub(crate) use tie::{SHORT_FORMULA, narrow_bits};

use crate::limits::Budget;
use crate::number::ball::whole_limbs;

/// The precisions that reals are made and shown at, and who pays.
#[derive(Clone, Copy)]
pub(crate) struct Working<'a> {
    pub budget: &'a Budget<'a>,
    /// The working precision: a whole number of limbs.
    pub bits: usize,
    /// The bits of the digits shown.
    pub shown: usize,
}

impl<'a> Working<'a> {
    /// The working precision is at least this far past the digits shown.
    pub const SPARE_BITS: usize = 60;

    #[inline(always)]
    pub fn showing(shown: usize, budget: &'a Budget<'a>) -> Working<'a> {
        Working { budget, bits: whole_limbs(shown + Working::SPARE_BITS), shown }
    }

    /// For a formula that is known to lose `bits`.
    pub fn raised(&self, bits: usize) -> Working<'a> {
        Working { bits: whole_limbs(self.bits + bits), ..*self }
    }
}
