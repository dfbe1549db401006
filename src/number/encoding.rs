//! Numbers as text that loses nothing. It is a stored format: it may grow, and never changes.
//!
//! | Number | Form | Example |
//! |---|---|---|
//! | integer | decimal digits, after `-` if negative | `12` |
//! | fraction | integer `/` positive integer | `-7/3` |
//! | `f64` | `f:` and its shortest form, `inf`, `-inf` or `NaN` | `f:1e-7` |
//! | inexact real | `r:` significand `p` power of two `:` precision in bits | `r:-3p-1:128` |
//! | complex | `c:` real part `,` imaginary part | `c:1/2,-1` |

use std::cell::Cell;

use num_bigint::BigInt;
use num_traits::Signed;

use super::context::LEAST_PRECISION;
use super::inexact::GREATEST_MAGNITUDE;
use super::real::{self, RealExt};
use super::{Num, exact, integer, radix};
use crate::limits::{Budget, Limits};

/// Far above the precision of the greatest digits setting.
const GREATEST_PRECISION: usize = 1 << 24;

/// A few seconds. Only reducing a fraction of about a million digits above and below takes more.
const DECODING_STEPS: u64 = 40_000_000;

/// What each byte of text adds to that. It pays for any fraction of up to 200,000 digits.
const STEPS_PER_BYTE: u64 = 8;

impl Num {
    pub fn encode(&self) -> String {
        let decimal = |n: &BigInt| integer::to_dashu(n).to_string();
        match self {
            Num::Int(_) | Num::Big(_) => decimal(&self.top()),
            Num::Ratio(_) | Num::Fraction(_) => {
                format!("{}/{}", decimal(&self.top()), decimal(&self.bottom()))
            }
            Num::Float(x) => format!("f:{x:e}"),
            Num::Real(x) => {
                let x = x.rounded(x.precision());
                format!("r:{}p{}:{}", x.repr().significand(), x.repr().exponent(), x.precision())
            }
            Num::Complex(z) => format!("c:{},{}", z.0.encode(), z.1.encode()),
        }
    }

    /// `None` for text that is not in the format, or that would take unreasonably long to read.
    ///
    /// The numbers of one stored value share `overdraft`: the steps that they have taken beyond
    /// what their length pays for. It starts at 0.
    pub fn decode(text: &str, overdraft: &Cell<u64>) -> Option<Num> {
        let earned = STEPS_PER_BYTE * text.len() as u64;
        let steps = (DECODING_STEPS + earned).saturating_sub(overdraft.get());
        let budget = Budget::new(Limits::default().steps(steps));
        let number = match text.strip_prefix("c:") {
            None => decode_part(text, &budget)?,
            Some(parts) => {
                let (re, im) = parts.split_once(',')?;
                Num::complex(decode_part(re, &budget)?, decode_part(im, &budget)?)
            }
        };
        overdraft.set((overdraft.get() + budget.steps()).saturating_sub(earned));
        Some(number)
    }
}

fn decode_part(text: &str, budget: &Budget) -> Option<Num> {
    if let Some(float) = text.strip_prefix("f:") {
        float.parse().ok().map(Num::Float)
    } else if let Some(real) = text.strip_prefix("r:") {
        decode_real(real, budget)
    } else if let Some((top, bottom)) = text.split_once('/') {
        let bottom = decode_integer(bottom, budget).filter(BigInt::is_positive)?;
        exact::quotient(&decode_integer(top, budget)?, &bottom, budget).ok()
    } else {
        decode_integer(text, budget).map(Num::from)
    }
}

fn decode_real(text: &str, budget: &Budget) -> Option<Num> {
    let (significand, rest) = text.split_once('p')?;
    let (exponent, precision) = rest.split_once(':')?;
    let exponent = exponent.parse().ok().filter(|power: &i64| power.unsigned_abs() < 1 << 40)?;
    let precisions = LEAST_PRECISION..=GREATEST_PRECISION;
    let precision = precision.parse().ok().filter(|bits| precisions.contains(bits))?;
    let significand = integer::to_dashu(&decode_integer(significand, budget)?);
    let x = real::new(significand, exponent, precision);
    (x.is_zero() || x.magnitude().abs() <= GREATEST_MAGNITUDE + 1).then_some(Num::Real(x))
}

fn decode_integer(text: &str, budget: &Budget) -> Option<BigInt> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let value = |byte: u8| byte.is_ascii_digit().then(|| byte - b'0');
    let digits: Vec<u8> = unsigned.bytes().map(value).collect::<Option<_>>()?;
    let size = radix::from_digits(&digits, 10, budget).ok().filter(|_| !digits.is_empty())?;
    Some(if text.starts_with('-') { -size } else { size })
}
