//! Products and powers of quantities, and the unit that they show in.

use std::sync::LazyLock;

use super::convert::rescale;
use super::definition::Role;
use super::dimension::{BASES, Dimension};
use super::unit::{MOST_POWERS, Term, dimension_of, gather, raised, scale_of, vast_power, weight};
use super::{Named, Quantity, Unit, doubts, errors};
use crate::error::Result;
use crate::number::{Context, Num};

/// The work of choosing a unit, for each power in it.
const TERM_WORK: u64 = 150;

/// The units that a product of different SI units is shown as.
static SHOWN_AS: LazyLock<Vec<Named>> = LazyLock::new(|| {
    let symbols = ["N", "J", "W", "Pa", "V", "C", "Ω", "m", "g", "s", "A", "K", "mol"];
    symbols.into_iter().filter_map(Named::find).collect()
});

impl Quantity {
    /// `number` of `unit` as a script writes it. Units of one dimension merge, as in a product,
    /// but `N m` is not renamed.
    pub fn written(number: Num, unit: &Unit, cx: &Context) -> Result<Quantity> {
        let terms = gather(unit.terms().iter().copied(), Named::is_like);
        if terms.len() == unit.terms().len() {
            return Quantity::new(number, unit).settled(cx);
        }
        Quantity::rewritten(&number, unit.terms(), terms, cx)
    }

    pub fn mul(&self, other: &Quantity, cx: &Context) -> Result<Quantity> {
        self.product(other, 1, cx)
    }

    pub fn div(&self, other: &Quantity, cx: &Context) -> Result<Quantity> {
        self.product(other, -1, cx)
    }

    fn product(&self, other: &Quantity, sign: i32, cx: &Context) -> Result<Quantity> {
        let verb = if sign > 0 { "multiply" } else { "divide" };
        self.unit.refuse_reading(verb)?;
        other.unit.refuse_reading(if sign > 0 { verb } else { "divide by" })?;
        let combine = |a: &Num, b: &Num| if sign > 0 { a.mul(b, cx) } else { a.div(b, cx) };
        if other.is_number() || self.is_number() && sign > 0 {
            let unit = if other.is_number() { &self.unit } else { &other.unit };
            return Ok(Quantity::new(combine(&self.number, &other.number)?, unit));
        }
        let (left, right) = (self.as_factor_with(other, cx)?, other.as_factor_with(self, cx)?);
        let terms = left.unit.terms().iter().copied().chain(raised(right.unit.terms(), sign));
        let (number, mut terms) = (combine(&left.number, &right.number)?, Vec::from_iter(terms));
        doubts::after_divisor([&left.unit, &right.unit], &mut terms, cx);
        let goes = |turns: &Quantity, factor: &Quantity, with: &Quantity| {
            turns.unit.counts_turns() && factor.is_number() && !with.unit.is_plain()
        };
        if goes(self, &left, other) || goes(other, &right, self) {
            let written = self.number.to_f64().zip(other.number.to_f64());
            let dimension = self.unit.dimension().times(other.unit.dimension(), sign);
            doubts::turns_as_angle(written.map(|(a, b)| a * b.powi(sign)), dimension, cx);
        }
        Quantity::simplified(&number, &terms, cx)
    }

    /// A converted angle is a number in a product, unless that makes or takes an angular speed.
    fn as_factor_with(&self, other: &Quantity, cx: &Context) -> Result<Quantity> {
        let plain = if other.unit.goes_with_angles() { None } else { self.to_plain(cx)? };
        plain.map_or_else(|| self.unlabelled(cx), |plain| Ok(plain.into()))
    }

    pub fn powi(&self, exponent: i64, cx: &Context) -> Result<Quantity> {
        let exponent = Num::Int(exponent);
        self.pow(&exponent, |base| base.pow(&exponent, cx), cx)
    }

    /// This quantity to the power `exponent`. `raise` does as much for its number.
    pub fn pow(
        &self,
        exponent: &Num,
        raise: impl FnOnce(&Num) -> Result<Num>,
        cx: &Context,
    ) -> Result<Quantity> {
        self.unit.refuse_reading("take a power of")?;
        let Quantity { number, unit } = self.unlabelled(cx)?;
        if let Some(terms) = powers(unit.terms(), exponent, cx)? {
            return Quantity::simplified(&raise(&number)?, &terms, cx);
        }
        // A hectare has no square root, but 10,000 square metres have.
        let bases = BASES.iter().zip(unit.dimension().0).filter(|(_, power)| *power != 0);
        let term = |((_, symbol), power): (&(&str, &str), i32)| {
            Some(Term { named: Named::find(symbol)?, power })
        };
        let in_bases: Vec<_> = bases.filter_map(term).collect();
        let terms = powers(&in_bases, exponent, cx)?;
        let terms = terms.ok_or_else(|| errors::broken_power(&self.unit, exponent))?;
        Quantity::simplified(&raise(&rescale(&number, unit.terms(), &in_bases, cx)?)?, &terms, cx)
    }

    /// `number` of the product of `terms`, in the simplest unit that they suggest.
    fn simplified(number: &Num, terms: &[Term], cx: &Context) -> Result<Quantity> {
        cx.budget.charge(TERM_WORK * weight(terms))?;
        let mut simplest = cancelled(terms.iter().copied());
        if simplest.len() > 1 && simplest.iter().any(|term| is_compound(term.named)) {
            let apart = cancelled(simplest.iter().flat_map(taken_apart));
            if apart.len() < simplest.len() {
                simplest = apart;
            }
        }
        if weight(&simplest) > MOST_POWERS {
            return Err(vast_power());
        }
        if let Some(named) = si_name(&simplest) {
            simplest = vec![Term { named, power: 1 }];
        }
        Quantity::rewritten(number, terms, simplest, cx)
    }

    fn rewritten(number: &Num, from: &[Term], to: Vec<Term>, cx: &Context) -> Result<Quantity> {
        let number = rescale(number, from, &to, cx)?;
        // What is left of `°C/min` after multiplying by a time is no reading.
        Quantity { number, unit: Unit::of_terms(to)?.of_differences() }.settled(cx)
    }

    /// A plain number, if the unit is an angle or cancels. A count of turns shows as one, since
    /// nobody expects `60 rpm * 2 min` to be 754.
    fn settled(self, cx: &Context) -> Result<Quantity> {
        if self.unit.role() == Role::Turns || self.is_number() {
            return Ok(self);
        }
        Ok(self.to_plain(cx)?.map_or(self, Quantity::from))
    }
}

impl Unit {
    /// Fails for a reading, which has no true zero. `verb` is what was to be done to it.
    pub fn refuse_reading(&self, verb: &str) -> Result<()> {
        match self.is_reading() {
            true => Err(errors::reading(&format!("{verb} a temperature"), self)),
            false => Ok(()),
        }
    }
}

/// `terms` to the power `exponent`, if every power is then whole.
fn powers(terms: &[Term], exponent: &Num, cx: &Context) -> Result<Option<Vec<Term>>> {
    let mut raised = Vec::with_capacity(terms.len());
    for term in terms {
        let power = exponent.mul(&Num::Int(term.power.into()), cx)?;
        if power.abs(cx)?.compare(&Num::Int(MOST_POWERS as i64), cx)?.is_some_and(|it| it.is_gt()) {
            return Err(vast_power());
        }
        let Some(Num::Int(power)) = power.to_integer(cx)? else { return Ok(None) };
        raised.push(Term { power: power as i32, ..*term });
    }
    Ok(Some(raised))
}

/// Merges units of one dimension into the first, and drops pairs that cancel, like `m^3/L`.
fn cancelled(terms: impl Iterator<Item = Term>) -> Vec<Term> {
    let mut terms = gather(terms, Named::is_like);
    let cancel = |a: Term, b: Term| dimension_of(&[a, b]) == Dimension::default();
    let mut first = 0;
    while first < terms.len() {
        match (first + 1..terms.len()).find(|second| cancel(terms[first], terms[*second])) {
            Some(second) => {
                terms.remove(second);
                terms.remove(first);
            }
            None => first += 1,
        }
    }
    terms
}

fn is_compound(named: Named) -> bool {
    matches!(named.definition.role, Role::Compound | Role::Turns) && !named.dimension().is_plain()
}

/// `kWh` as `kW h`.
fn taken_apart(term: &Term) -> Vec<Term> {
    let parts = is_compound(term.named).then(|| term.named.definition.parts()).flatten();
    let Some((_, unit)) = parts else { return vec![*term] };
    let mut terms: Vec<_> = raised(unit.terms(), term.power).collect();
    terms[0].named = terms[0].named.prefixed_like(term.named);
    terms
}

/// The one unit, with any prefix, that a product of SI units is exactly.
fn si_name(terms: &[Term]) -> Option<Named> {
    if matches!(terms, [Term { power: 1, .. }]) || !terms.iter().all(|it| it.named.definition.is_si)
    {
        return None;
    }
    let dimension = dimension_of(terms);
    let unit = *SHOWN_AS.iter().find(|unit| unit.dimension() == dimension)?;
    let scale = scale_of(terms);
    let exact = unit.with_each_prefix().find(|named| named.scale().times(&scale, -1).is_one())?;
    // Nobody counts in kiloseconds.
    Some(if exact.is_enlarged() && dimension.is_of_time() { unit } else { exact })
}
