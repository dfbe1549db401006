//! Values of functions at evenly spaced points, by which an argument is made small.
//!
//! An entry is made when it is first needed, so that starting costs nothing.

use std::cell::RefCell;

use super::Ball;
use crate::error::Result;
use crate::limits::{Budget, Limits};

/// Above this precision a table would cost more to fill than it is likely to save.
pub const GREATEST_PRECISION: usize = 1024;

/// The points of a coarse table are 2^-8 apart, and those of a fine one 2^-16.
pub const STEP_BITS: i64 = 8;

/// The greatest size of an index.
const REACH: i64 = 1 << STEP_BITS;

/// What entry `k` holds.
#[derive(Clone, Copy)]
pub(crate) enum Table {
    /// `e^(k / 2^8)`.
    Exp,
    /// `e^(k / 2^16)`.
    FineExp,
    /// `ln(1 + k / 2^8)`.
    Ln,
    /// `ln(1 + k / 2^16)`.
    FineLn,
    /// `atan(k / 2^8)`.
    Atan,
}

const TABLES: usize = 5 * (GREATEST_PRECISION / 64 + 1);

thread_local! {
    static ENTRIES: RefCell<[Vec<Option<Ball>>; TABLES]> = const { RefCell::new([const { Vec::new() }; TABLES]) };
}

impl Table {
    /// Entry `index`, for which `function` is given the point, and a limb more than `bits`. It is
    /// not charged, so that a run's steps do not depend on the runs before it.
    #[inline]
    pub fn entry(
        self,
        index: i64,
        bits: usize,
        function: fn(&Ball, &Budget) -> Result<Ball>,
    ) -> Result<Ball> {
        let (table, place) = (5 * (bits / 64) + self as usize, (index + REACH) as usize);
        if let Some(known) = ENTRIES.with_borrow(|tables| tables[table].get(place)?.clone()) {
            return Ok(known);
        }
        let point = Ball::int(index, bits + 64);
        let point = point.scaled(
            if matches!(self, Table::FineExp | Table::FineLn) { -2 } else { -1 } * STEP_BITS,
        );
        let value = function(&point, &Budget::new(Limits::default()))?.with_precision(bits);
        ENTRIES.with_borrow_mut(|tables| {
            let entries = &mut tables[table];
            entries.resize(entries.len().max(place + 1), None);
            entries[place] = Some(value.clone());
        });
        Ok(value)
    }
}
