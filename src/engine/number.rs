//! A number as the host holds it.

use std::fmt;

use super::Value;
use crate::limits::{Budget, Limits};
use crate::number::{Context, Num, Settings, SharedNum};

/// An integer, a fraction, an inexact real or a complex number. It can cross threads.
///
/// An inexact one has its proved digits, but not the recipe that a [`Value`] keeps: it gains no
/// more, and it equals whatever agrees with it as far as it is known.
///
/// To convert it to a Rust type, or to print it in another format, make a [`Value`] of it.
///
/// ```
/// let third = calcscript::eval("1 / 3")?.as_number().unwrap();
/// assert!(third.is_exact() && !third.is_integer());
/// # Ok::<(), calcscript::Error>(())
/// ```
#[derive(Clone)]
pub struct Number {
    pub(super) num: SharedNum,
    /// The significant digits that it prints with.
    pub(super) digits: u32,
}

impl Number {
    /// Whether no rounding went into it.
    pub fn is_exact(&self) -> bool {
        self.num.is_exact()
    }

    /// Whether it is an exact integer.
    pub fn is_integer(&self) -> bool {
        self.num.is_integer()
    }

    /// Whether it has an imaginary part.
    pub fn is_complex(&self) -> bool {
        self.num.is_complex()
    }

    /// The real part.
    pub fn re(&self) -> Number {
        Number { num: self.num.to_num().re().shared(), digits: self.digits }
    }

    /// The imaginary part.
    pub fn im(&self) -> Number {
        Number { num: self.num.to_num().im().shared(), digits: self.digits }
    }

    /// The nearest `f64`, whatever digits that loses; `None` for a complex number.
    pub fn to_f64(&self) -> Option<f64> {
        self.num.to_num().to_f64()
    }

    pub(super) fn new(num: Num) -> Number {
        Number { num: num.shared(), digits: Settings::default().digits }
    }
}

/// For work on a number that belongs to no run.
pub(super) fn context(limits: Limits) -> Context<'static> {
    Context::new(Settings::default(), Budget::new(limits))
}

/// As `==` in a script.
impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.num.to_num().equals(&other.num.to_num(), &context(Limits::default())).unwrap_or(false)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Value::from(self.clone()), f)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
