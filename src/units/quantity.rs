//! A number with a unit, and how it prints.

use super::Unit;
use crate::error::Result;
use crate::number::{Context, Num};

/// A number counted in a unit. A plain number is one with the default unit.
#[derive(Clone)]
pub(crate) struct Quantity {
    pub number: Num,
    pub unit: Unit,
}

impl From<Num> for Quantity {
    fn from(number: Num) -> Quantity {
        Quantity { number, unit: Unit::default() }
    }
}

impl Quantity {
    pub fn new(number: Num, unit: &Unit) -> Quantity {
        Quantity { number, unit: unit.clone() }
    }

    /// Whether it has no unit at all.
    pub fn is_number(&self) -> bool {
        self.unit.is_none()
    }

    /// The same quantity in units of the table, if it is in one of a script's own.
    pub fn unlabelled(&self, cx: &Context) -> Result<Quantity> {
        let Some((_, size)) = self.unit.label() else { return Ok(self.clone()) };
        let unit = self.unit.unlabelled().of_differences();
        Ok(Quantity { number: self.number.mul(&size, cx)?, unit })
    }

    /// Brings a quantity that was made elsewhere into this arithmetic and its limits.
    pub fn adapt(&self, cx: &Context) -> Result<Quantity> {
        let unit = match self.unit.label() {
            Some((name, size)) => self.unit.labelled(name, size.adapt(cx)?),
            None => self.unit.clone(),
        };
        Ok(Quantity { number: self.number.adapt(cx)?, unit })
    }

    pub fn heap_bytes(&self) -> usize {
        self.number.heap_bytes() + self.unit.heap_bytes()
    }

    /// A short form, for an error message.
    pub fn brief(&self) -> String {
        self.after(&self.number.brief())
    }

    /// Its unit after `number`, which is its number as text. It reads back wherever that does.
    pub fn after(&self, number: &str) -> String {
        let unit = self.unit.to_string();
        // The unit would otherwise belong to the last part of the number alone.
        let has_parts = self.number.is_complex() || number.contains(" / ");
        let is_power = number.contains(" ^ ");
        match unit.strip_prefix('°') {
            _ if has_parts => format!("({number}) {unit}"),
            Some(rest) if !rest.starts_with(['C', 'F']) && (is_power || number.contains('/')) => {
                format!("({number}){unit}")
            }
            Some(rest) if !rest.starts_with(['C', 'F']) => format!("{number}{unit}"),
            _ => format!("{number} {unit}"),
        }
    }
}
