//! Numbers as text that loses nothing. It is a stored format: it may grow, and never changes.
//!
//! | Number | Form | Example |
//! |---|---|---|
//! | integer | decimal digits, after `-` if negative | `12` |
//! | fraction | integer `/` positive integer | `-7/3` |
//! | `f64` | `f:` and its shortest form, `inf`, `-inf` or `NaN` | `f:1e-7` |
//! | inexact real | `r:` significand `p` power of two `:` the bits that are right | `r:-3p-1:128` |
//! | complex | `c:` real part `,` imaginary part | `c:1/2,-1` |

use num_bigint::BigInt;
use num_traits::Signed;

use crate::limits::Budget;
use crate::number::ball::Ball;
use crate::number::integer::{self, radix};
use crate::number::real::{GREATEST_EXPONENT, Real, Snapshot};
use crate::number::tower::{Num, exact};

/// A midpoint is written with at least this many bits, however few of them are sure.
const LEAST_BITS: usize = 128;

/// Far above the precision of the greatest digits setting.
const GREATEST_PRECISION: usize = 1 << 24;

impl Num {
    pub fn encode(&self) -> String {
        let decimal = |n: &BigInt| integer::to_dashu(n).to_string();
        match self {
            Num::Int(_) | Num::Big(_) => decimal(&self.numerator()),
            Num::Ratio(_) | Num::Decimal(_) | Num::Fraction(_) => {
                format!("{}/{}", decimal(&self.numerator()), decimal(&self.denominator()))
            }
            Num::Float(x) => format!("f:{x:e}"),
            Num::Real(x) => {
                let (midpoint, precision) = x.snapshot().to_stored(LEAST_BITS);
                let (significand, power) = midpoint.to_dyadic();
                format!("r:{}p{power}:{precision}", decimal(&significand))
            }
            Num::Complex(z) => format!("c:{},{}", z.0.encode(), z.1.encode()),
        }
    }

    /// `None` for text that is not in the format, or that would take unreasonably long to read.
    ///
    /// The numbers of one stored value share `overdraft`: the steps that they have taken beyond
    /// what their length pays for. It starts at 0.
    #[cfg(any(feature = "serde", test))]
    pub fn decode(text: &str, overdraft: &std::cell::Cell<u64>) -> Option<Num> {
        /// A few seconds. Only reducing a fraction of about a million digits above and below takes more.
        const DECODING_STEPS: u64 = 40_000_000;

        /// What each byte of text adds to that. It pays for any fraction of up to 200,000 digits.
        const STEPS_PER_BYTE: u64 = 8;

        let earned = STEPS_PER_BYTE * text.len() as u64;
        let steps = (DECODING_STEPS + earned).saturating_sub(overdraft.get());
        let budget = Budget::new(crate::limits::Limits::default().steps(steps));
        let number = Num::decode_within(text, &budget)?;
        overdraft.set((overdraft.get() + budget.steps()).saturating_sub(earned));
        Some(number)
    }

    /// `None` for text that is not in the format, or that the `budget` does not cover.
    pub fn decode_within(text: &str, budget: &Budget) -> Option<Num> {
        let Some(parts) = text.strip_prefix("c:") else { return decode_part(text, budget) };
        let (re, im) = parts.split_once(',')?;
        Some(Num::complex(decode_part(re, budget)?, decode_part(im, budget)?))
    }
}

fn decode_part(text: &str, budget: &Budget) -> Option<Num> {
    if let Some(float) = text.strip_prefix("f:") {
        float.parse().ok().map(Num::Float)
    } else if let Some(real) = text.strip_prefix("r:") {
        decode_real(real, budget)
    } else if let Some((numerator, denominator)) = text.split_once('/') {
        let denominator = decode_integer(denominator, budget).filter(BigInt::is_positive)?;
        exact::quotient(&decode_integer(numerator, budget)?, &denominator, budget).ok()
    } else {
        decode_integer(text, budget).map(Num::from)
    }
}

fn decode_real(text: &str, budget: &Budget) -> Option<Num> {
    let (significand, rest) = text.split_once('p')?;
    let (exponent, precision) = rest.split_once(':')?;
    let exponent = exponent.parse().ok().filter(|power: &i64| power.unsigned_abs() < 1 << 40)?;
    let precisions = 1..=GREATEST_PRECISION;
    let precision = precision.parse().ok().filter(|bits| precisions.contains(bits))?;
    let significand = decode_integer(significand, budget)?;
    let is_in_range = significand.bits() == 0
        || (exponent + significand.bits() as i64).abs() <= GREATEST_EXPONENT + 1;
    let midpoint =
        Ball::from_integer(&significand, (significand.bits() as usize).min(GREATEST_PRECISION));
    is_in_range.then(|| {
        Num::Real(Real::from(&Snapshot::from_stored(midpoint.scaled(exponent), precision)))
    })
}

fn decode_integer(text: &str, budget: &Budget) -> Option<BigInt> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let value = |byte: u8| byte.is_ascii_digit().then(|| byte - b'0');
    let digits: Vec<u8> = unsigned.bytes().map(value).collect::<Option<_>>()?;
    let size = radix::from_digits(&digits, 10, budget).ok().filter(|_| !digits.is_empty())?;
    Some(if text.starts_with('-') { -size } else { size })
}
