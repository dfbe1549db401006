//! A unit, as it stands after a number or as the target of a conversion.

use super::Expr;
use crate::error::Span;
use crate::units::Named;

/// A unit or another target, such as `km/h`, `lap` or `hex`. Only its place is public.
#[derive(Clone, Debug)]
pub struct Unit {
    /// Where it stands.
    pub span: Span,
    pub(crate) form: UnitForm,
}

#[derive(Clone, Debug)]
pub(crate) enum UnitForm {
    Product(Vec<UnitFactor>),
    /// A target that is not in the table, with the name that it prints as.
    Own {
        size: Box<Expr>,
        name: String,
    },
    /// A target that gives text, through the unlisted builtin of this name.
    Text(&'static str),
}

impl UnitForm {
    /// The targets that give text, each with its unlisted builtin.
    pub const TEXT_TARGETS: [(&'static str, &'static str); 6] = [
        ("hex", "to_hex"),
        ("octal", "to_octal"),
        ("binary", "to_binary"),
        ("decimal", "to_decimal"),
        ("fraction", "to_fraction"),
        ("words", "to_words"),
    ];

    /// The one of those that `name` may be meant for, as `bin` is for `binary`.
    pub fn text_target_like(name: &str) -> Option<&'static str> {
        let lower = name.to_lowercase();
        let mut words =
            UnitForm::TEXT_TARGETS.iter().map(|(word, _)| *word).filter(|_| lower.len() >= 3);
        words.find(|word| word.starts_with(&lower) || lower.starts_with(word))
    }
}

/// A unit of the table, raised to `power` and then to `exponent`.
#[derive(Clone, Debug)]
pub(crate) struct UnitFactor {
    pub unit: Named,
    pub power: i64,
    /// An exponent that is no plain integer literal.
    pub exponent: Option<Expr>,
}

impl Unit {
    pub(super) fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        match &self.form {
            UnitForm::Own { size, .. } => visit(size),
            _ => self.factors().iter().flat_map(|it| &it.exponent).for_each(visit),
        }
    }

    /// The units of the table that it is a product of.
    pub(crate) fn factors(&self) -> &[UnitFactor] {
        if let UnitForm::Product(factors) = &self.form { factors } else { &[] }
    }

    /// The one unit of the table that it consists of.
    pub(crate) fn alone(&self) -> Option<Named> {
        let [UnitFactor { unit, power: 1, exponent: None }] = *self.factors() else { return None };
        Some(unit)
    }
}
