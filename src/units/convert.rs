//! From one unit to another.

use super::definition::Role;
use super::scale::Scale;
use super::unit::{Term, gather, raised, scale_of, weight};
use super::{Named, Operation, Quantity, Unit, doubts, errors, mismatch};
use crate::error::Result;
use crate::number::{Context, Num};

/// The work of bringing one power of one unit into a scale.
const POWER_WORK: u64 = 600;

impl Quantity {
    /// This quantity in `target`. A difference of temperatures stays one, and a rate turns over
    /// to meet a rate that is written the other way up, as from `min/km` to `km/h`.
    pub fn convert(&self, target: &Unit, cx: &Context) -> Result<Quantity> {
        if self.unit.is_reciprocal_of(target) && self.unit.is_rate() && target.is_rate() {
            let Quantity { number, unit } = self.unlabelled(cx)?;
            let (number, unit) = (Num::Int(1).div(&number, cx)?, Unit::default().times(&unit, -1)?);
            return Quantity { number, unit }.convert(target, cx);
        }
        let is_difference = self.unit.role() == Role::Difference;
        let unit = if is_difference { target.of_spreads() } else { target.clone() };
        Ok(Quantity { number: self.number_in(&unit, Operation::Convert, cx)?, unit })
    }

    /// The number that it is in `unit`. The `operation` is what an error says was tried.
    pub fn number_in(&self, unit: &Unit, operation: Operation, cx: &Context) -> Result<Num> {
        if self.unit.is(unit) {
            return Ok(self.number.pay_for_copy(cx)?.clone());
        }
        let differs = |unit: &Unit| unit.role() == Role::Difference;
        if !self.unit.matches(unit)
            || self.unit.is_reading() && differs(unit)
            || differs(&self.unit) && unit.is_reading()
        {
            return Err(mismatch(operation, &self.unit, unit));
        }
        if self.unit.is_spread() && unit.is_reading() {
            doubts::spread_as_reading(&self.unit, unit, cx);
        }
        let from_zero = match zero_of(&self.unit, cx)? {
            Some(zero) => self.number.add(&zero, cx)?,
            None => self.unlabelled(cx)?.number,
        };
        let angles = angle_terms(&self.unit, unit, cx)?;
        let lost = self.unit.dimension().angle() - unit.dimension().angle();
        let is_in_cycles = angles.is_some() && !self.unit.is_plain();
        if lost != 0 && !is_in_cycles && self.unit.has(Role::Turns) && !self.unit.counts_turns() {
            doubts::turns_as_angle(self.number.to_f64(), self.unit.dimension(), cx);
        }
        let from: Vec<_> = self.unit.terms().iter().copied().chain(angles).collect();
        let number = rescale(&from_zero, &from, unit.terms(), cx)?;
        match (zero_of(unit, cx)?, unit.label()) {
            (Some(zero), _) => number.sub(&zero, cx),
            (_, Some((_, size))) => number.div(&size, cx),
            _ => Ok(number),
        }
    }

    /// The plain number that it stands for, if its unit is an angle or cancels.
    pub fn to_plain(&self, cx: &Context) -> Result<Option<Num>> {
        let plain = || self.number_in(&Unit::default(), Operation::Convert, cx);
        self.unit.is_plain().then(plain).transpose()
    }
}

/// `x`, which is counted in `from`, counted in `to`. An angle that one of them lacks is a radian.
pub(super) fn rescale(x: &Num, from: &[Term], to: &[Term], cx: &Context) -> Result<Num> {
    let quotient = gather(from.iter().copied().chain(raised(to, -1)), Named::is);
    if quotient.is_empty() {
        return Ok(x.clone());
    }
    let weight = weight(&quotient);
    cx.budget.charge(POWER_WORK * (weight + weight * weight / 8))?;
    scale_of(&quotient).apply(x, cx)
}

/// How far below its 0 a scale of temperature starts, in its own degrees.
fn zero_of(unit: &Unit, cx: &Context) -> Result<Option<Num>> {
    let Role::Reading { zero, .. } = unit.role() else { return Ok(None) };
    Scale::parse(zero).map(|zero| zero.apply(&Num::Int(1), cx)).transpose()
}

/// The angle to put into `from`, where `to` has more or less of one and it is not a radian.
///
/// A turn is one cycle but 2π radians, so a rate that names neither may be read in two ways.
fn angle_terms(from: &Unit, to: &Unit, cx: &Context) -> Result<Option<Term>> {
    let power = to.dimension().angle() - from.dimension().angle();
    let term = |name| Ok(Named::find(name).map(|named| Term { named, power }));
    let has = |role| from.has(role) || to.has(role);
    if power == 0 {
        Ok(None)
    } else if from.is_plain() {
        if cx.settings.degrees && power.abs() == 1 { term("deg") } else { Ok(None) }
    } else if has(Role::Cycles) && has(Role::Turns) {
        term("rev")
    } else if has(Role::Cycles) || has(Role::Turns) && from.dimension().is_of_time() {
        Err(errors::turns_or_radians(from, to))
    } else if cx.settings.degrees && to.dimension().angle() != 0 {
        Err(errors::degrees_or_radians(from, to))
    } else {
        Ok(None)
    }
}
