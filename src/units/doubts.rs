//! Warnings where arithmetic on quantities is right by its rules, but was probably not meant.

use std::f64::consts::PI;

use super::definition::Role;
use super::dimension::{Base, Dimension};
use super::unit::{Term, gather};
use super::{Named, Quantity, Unit};
use crate::error::{Warning, WarningKind};
use crate::number::{Context, Num};

/// What a factor of a unit remembers of its origin. It changes no value, and does not print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// Kelvins that are a difference of temperatures.
    Spread,
    /// A factor that is written after a divisor, like the `K` of `J/mol K`.
    AfterDivisor,
}

impl Named {
    /// The warning for a variable of this unit's `name`. What to do `otherwise` keeps the variable.
    pub fn hidden_by(self, name: &str, otherwise: &str) -> Warning {
        let message = format!("`{name}` is a variable here, and hides the unit");
        let help = format!("write `{}` for the unit, or {otherwise}", self.long_name());
        Warning::new(WarningKind::Notation, message).with_help(help)
    }
}

impl Unit {
    /// The unit of a spread of quantities in this one.
    pub fn of_spreads(&self) -> Unit {
        let unit = self.of_differences();
        let is_absolute = |named: &Named| named.is_temperature() && unit.role() != Role::Difference;
        unit.alone()
            .filter(is_absolute)
            .map_or(unit.clone(), |it| it.doubted(Some(Doubt::Spread)).into())
    }

    pub(super) fn is_spread(&self) -> bool {
        self.role() == Role::Difference
            || self.alone().is_some_and(|named| named.doubt == Some(Doubt::Spread))
    }

    /// This unit for a sum, which is a spread only if the `other` term is one too.
    pub(super) fn plus(self, other: &Unit) -> Unit {
        let named = self.alone().filter(|named| named.doubt.is_some() && !other.is_spread());
        named.map_or(self, |named| named.doubted(None).into())
    }

    /// This unit for a difference of these numbers. Kelvins that take away more than half were a
    /// reading too, and leave a spread.
    pub(super) fn minus(self, other: &Unit, [left, right]: [&Num; 2]) -> Unit {
        let is_spread = self.alone().is_some_and(Named::is_temperature)
            && !(self.is_reading() || other.is_spread())
            && left.to_f64().zip(right.to_f64()).is_some_and(|(left, right)| left < 2.0 * right);
        if is_spread { self.of_spreads() } else { self }
    }

    /// Whether it is `rev` alone.
    pub fn counts_turns(&self) -> bool {
        self.role() == Role::Turns && self.is_plain()
    }
}

impl Quantity {
    /// To be called where it is taken for an angle, to go with a count of turns.
    pub fn doubt_as_turns(&self, cx: &Context) {
        // An angle in radians is hardly ever a simple fraction.
        let is_count = || self.number.to_f64().is_some_and(is_simple_fraction);
        if self.is_number() && !cx.settings.degrees && is_count() {
            cx.budget.warn(|| {
                warning("this number is taken for radians, of which a turn has 2π").with_help(
                    "for a count of turns, give it the unit, as in `n rev`; for an angle, write `x -> rad`",
                )
            });
        }
    }
}

/// Warns that a spread in `unit` is taken for a reading.
pub(super) fn spread_as_reading(unit: &Unit, reading: &Unit, cx: &Context) {
    cx.budget.warn(|| {
        warning(format!("this difference in {unit} is taken for a reading in {reading}")).with_help(
            format!(
                "for a difference, convert to `{}`; for a reading, write `x -> K -> {reading}`",
                reading.of_differences()
            ),
        )
    });
}

/// Warns of a factor of the `operands` that follows a divisor, and is still there in their
/// product, whose factors are `terms`. The warning is given once, so the factor then forgets.
pub(super) fn after_divisor(operands: [&Unit; 2], terms: &mut [Term], cx: &Context) {
    let is_doubted = |term: &Term| term.named.doubt == Some(Doubt::AfterDivisor);
    let Some(unit) = operands.into_iter().find(|unit| unit.terms().iter().any(is_doubted)) else {
        return;
    };
    let left = gather(terms.iter().copied(), Named::is_like);
    for term in terms.iter_mut().filter(|term| is_doubted(term)) {
        if left.iter().any(|it| it.named.is_like(term.named)) {
            let flip = |it: &Term| Term {
                power: if is_doubted(it) { -it.power } else { it.power },
                ..*it
            };
            let meant = Unit::of_terms(unit.terms().iter().map(flip)).unwrap_or_default();
            cx.budget.warn(|| {
                warning(format!(
                    "`{}` multiplies in this unit, since a `/` divides by one name",
                    term.named
                ))
                .with_help(format!("write `{meant}` to divide by it, or `{unit}` to multiply"))
            });
        }
        term.named = term.named.doubted(None);
    }
}

/// Warns that the turns in a quantity of this `dimension` become an angle. With a torque that is
/// what they mean, unless the `number` has a π of its own.
pub(super) fn turns_as_angle(number: Option<f64>, dimension: Dimension, cx: &Context) {
    let is = |symbol| {
        Named::find(symbol).is_some_and(|it| it.dimension() == dimension.without(Base::Angle))
    };
    let angle = dimension.angle();
    let has_pi =
        || number.is_some_and(|x| !is_simple_fraction(x) && is_simple_fraction(x / PI.powi(angle)));
    if !(angle.abs() == 1 && is("J") || angle == 1 && is("W")) || has_pi() {
        cx.budget.warn(|| {
            warning("a turn counts as an angle here, which is 2π radians, and not as 1").with_help(
                "to count turns, use `x -> Hz` or `x / (1 rev)`; for the angle, use `x -> rad/s` or \
                 `x -> rad`, and add no `2 pi` of your own",
            )
        });
    }
}

/// Whether `x`, apart from its power of ten, is a fraction so short that this is no chance. About
/// one other number in 6,000 passes, which costs no more than a warning.
fn is_simple_fraction(x: f64) -> bool {
    let x = x.abs() / 10f64.powf(x.abs().log10().floor());
    // The convergents of its continued fraction.
    let (mut rest, mut earlier, mut denominator) = (x, 0.0, 1.0);
    while denominator < 2e5 {
        let scaled = x * denominator;
        if (scaled - scaled.round()).abs() <= scaled * 1e-15 {
            return true;
        }
        rest = rest.fract().recip();
        (earlier, denominator) = (denominator, rest.floor() * denominator + earlier);
    }
    // A decimal may have more digits, and may have been divided by 60 or 3600.
    let scaled = x * 9e9;
    (scaled - scaled.round()).abs() <= scaled * 1e-15
}

fn warning(message: impl Into<String>) -> Warning {
    Warning::new(WarningKind::Notation, message)
}
