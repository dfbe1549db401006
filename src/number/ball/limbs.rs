//! Natural numbers as slices of 64-bit limbs, least significant first.
//!
//! The small functions are always inlined, so that a caller with arrays gets unrolled code.

use dashu_base::{DivRem, SquareRoot};
use dashu_int::UBig;

/// From these lengths dashu's subquadratic algorithms are the faster.
const LONG_PRODUCT: usize = 400;
const LONG_QUOTIENT: usize = 160;

#[inline(always)]
pub fn is_zero(a: &[u64]) -> bool {
    a.iter().all(|&limb| limb == 0)
}

/// `a += b`, for a `b` that is no longer. It gives the carry.
#[inline(always)]
pub fn add(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let mut carry = false;
    for (a, &b) in low.iter_mut().zip(b) {
        (*a, carry) = a.carrying_add(b, carry);
    }
    for a in high {
        (*a, carry) = a.overflowing_add(carry.into());
    }
    carry
}

/// `a -= b`, for a `b` that is no longer. It gives the borrow.
#[inline(always)]
pub fn sub(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let mut borrow = false;
    for (a, &b) in low.iter_mut().zip(b) {
        (*a, borrow) = a.borrowing_sub(b, borrow);
    }
    for a in high {
        (*a, borrow) = a.overflowing_sub(borrow.into());
    }
    borrow
}

/// Two's complement. It gives whether `a` was other than zero.
#[inline(always)]
pub fn negate(a: &mut [u64]) -> bool {
    let mut borrow = false;
    for a in a {
        (*a, borrow) = 0u64.borrowing_sub(*a, borrow);
    }
    borrow
}

/// `a *= factor`. It gives the limb that is carried out.
#[inline(always)]
pub fn mul_limb(a: &mut [u64], factor: u64) -> u64 {
    let mut carry = 0;
    for a in a {
        (*a, carry) = a.carrying_mul(factor, carry);
    }
    carry
}

/// `a += b × factor`, on equal lengths. It gives the limb that is carried out.
#[inline(always)]
pub fn add_mul(a: &mut [u64], b: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (a, &b) in a.iter_mut().zip(b) {
        (*a, carry) = b.carrying_mul_add(factor, *a, carry);
    }
    carry
}

/// `a -= b × factor`, on equal lengths. It gives the limb that is borrowed.
#[inline(always)]
pub fn sub_mul(a: &mut [u64], b: &[u64], factor: u64) -> u64 {
    // The complement of `a` plus the product is the complement of the difference.
    let mut carry = 0;
    for (a, &b) in a.iter_mut().zip(b) {
        let (low, high) = b.carrying_mul_add(factor, !*a, carry);
        (*a, carry) = (!low, high);
    }
    carry
}

/// The high limb of `(high, low) << count`, for a `count` below 64.
#[inline(always)]
pub fn funnel(high: u64, low: u64, count: u32) -> u64 {
    (join(high, low) << (count % 64) >> 64) as u64
}

#[inline(always)]
pub fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// `a <<= count`, for a `count` below 64.
#[inline(always)]
pub fn shift_left(a: &mut [u64], count: u32) {
    let mut below = 0;
    for a in a {
        (*a, below) = (funnel(*a, below, count), *a);
    }
}

/// Fills `out` with `a`, whose top is put `count` bits below the top of `out`. It gives whether
/// any bit that is set fell off the end.
#[inline(always)]
pub fn align(out: &mut [u64], a: &[u64], count: u64) -> bool {
    let (whole, bits) = ((count / 64).min(out.len() as u64) as usize, count % 64);
    let (out, above) = out.split_at_mut(out.len() - whole);
    above.fill(0);
    let (mut a, mut high) = (a.iter().rev(), 0);
    for out in out.iter_mut().rev() {
        let low = a.next().map_or(0, |&limb| limb);
        (*out, high) = ((join(high, low) >> bits) as u64, low);
    }
    (join(high, 0) >> bits) as u64 != 0 || a.any(|&limb| limb != 0)
}

/// The top `out.len()` limbs of `a × b`, by Comba's columns. The columns below are left out,
/// which costs less than the shorter length in units of `out[1]`.
#[inline(always)]
pub fn mul_columns(out: &mut [u64], a: &[u64], b: &[u64]) {
    let first = a.len() + b.len() - out.len();
    let mut sum = 0u128;
    for (column, out) in (first..).zip(out) {
        let (from, to) = ((column + 1).saturating_sub(b.len()), a.len().min(column + 1));
        let mut overflow = 0u64;
        for (&a, &b) in a[from..to].iter().zip(b[column + 1 - to..column + 1 - from].iter().rev()) {
            let carry;
            (sum, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            overflow += u64::from(carry);
        }
        *out = sum as u64;
        sum = join(overflow, (sum >> 64) as u64);
    }
}

/// [`mul_columns`] of `a` with itself, in which each product of two different limbs is made once.
fn square_columns(out: &mut [u64], a: &[u64]) {
    let first = 2 * a.len() - out.len();
    let mut carried = 0u128;
    for (column, out) in (first..).zip(out) {
        let (from, to) = ((column + 1).saturating_sub(a.len()), column.div_ceil(2));
        let (mut sum, mut overflow) = (0u128, 0u64);
        let mut carry;
        for (&low, &high) in
            a[from..to].iter().zip(a[column + 1 - to..column + 1 - from].iter().rev())
        {
            (sum, carry) = sum.overflowing_add(u128::from(low) * u128::from(high));
            overflow += u64::from(carry);
        }
        (sum, overflow) = (sum << 1, overflow << 1 | (sum >> 127) as u64);
        let middle = if column % 2 == 0 { u128::from(a[column / 2]).pow(2) } else { 0 };
        for term in [middle, carried] {
            (sum, carry) = sum.overflowing_add(term);
            overflow += u64::from(carry);
        }
        *out = sum as u64;
        carried = join(overflow, (sum >> 64) as u64);
    }
}

/// [`mul_columns`], for any length.
#[inline(never)]
pub fn mul_high(out: &mut [u64], a: &[u64], b: &[u64]) {
    if a.len().min(b.len()) < LONG_PRODUCT {
        return if std::ptr::eq(a, b) { square_columns(out, a) } else { mul_columns(out, a, b) };
    }
    let product = if std::ptr::eq(a, b) { to_ubig(a).sqr() } else { to_ubig(a) * to_ubig(b) };
    from_ubig(out, &(product >> (64 * (a.len() + b.len() - out.len()))));
}

/// A limb with its top bit set, and its reciprocal: Möller and Granlund's division by invariants.
#[derive(Clone, Copy)]
struct Divisor {
    value: u64,
    reciprocal: u64,
}

impl Divisor {
    #[inline(always)]
    fn new(value: u64) -> Divisor {
        Divisor { value, reciprocal: (join(!value, u64::MAX) / u128::from(value)) as u64 }
    }

    /// The quotient and the remainder of `(high, low)`, where `high` is below the divisor.
    #[inline(always)]
    fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let estimate =
            (u128::from(self.reciprocal) * u128::from(high)).wrapping_add(join(high, low));
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(quotient.wrapping_mul(self.value));
        let is_over = u64::from(rest > estimate as u64).wrapping_neg();
        let (quotient, rest) =
            (quotient.wrapping_add(is_over), rest.wrapping_add(is_over & self.value));
        if rest >= self.value { (quotient + 1, rest - self.value) } else { (quotient, rest) }
    }

    /// A quotient that is never too small, for a `high` of any size.
    #[inline(always)]
    fn estimate(self, high: u64, low: u64) -> u64 {
        if high >= self.value { u64::MAX } else { self.divide(high, low).0 }
    }
}

/// `a /= divisor`. It gives whether anything remains.
#[inline(always)]
pub fn div_limb(a: &mut [u64], divisor: u64) -> bool {
    let shift = divisor.leading_zeros();
    let carried = funnel(0, a[a.len() - 1], shift);
    shift_left(a, shift);
    div_normalized(a, carried, divisor << shift)
}

/// Divides `(carried, a)` by a `divisor` that is above `carried`, and whose top bit is set.
#[inline(always)]
pub fn div_normalized(a: &mut [u64], mut carried: u64, divisor: u64) -> bool {
    let divisor = Divisor::new(divisor);
    for a in a.iter_mut().rev() {
        (*a, carried) = divisor.divide(carried, *a);
    }
    carried != 0
}

/// Knuth's algorithm D, which leaves the remainder in `a`. The top bit of `b` is set, `a` is as
/// long as `b` and the quotient together, and its top limbs are less than `b`.
#[inline(always)]
pub fn div_schoolbook(quotient: &mut [u64], a: &mut [u64], b: &[u64]) {
    let length = b.len();
    let divisor = Divisor::new(b[length - 1]);
    for (index, digit) in quotient.iter_mut().enumerate().rev() {
        let (window, top) = a[index..=index + length].split_at_mut(length);
        *digit = divisor.estimate(top[0], window[length - 1]);
        top[0] = top[0].wrapping_sub(sub_mul(window, b, *digit));
        while top[0] != 0 {
            *digit -= 1;
            top[0] = top[0].wrapping_add(add(window, b).into());
        }
    }
}

/// [`div_schoolbook`], for any length. It gives whether anything remains.
pub fn div(quotient: &mut [u64], a: &mut [u64], b: &[u64]) -> bool {
    if b.len().min(quotient.len()) < LONG_QUOTIENT {
        div_schoolbook(quotient, a, b);
        return !is_zero(a);
    }
    let (whole, rest) = to_ubig(a).div_rem(to_ubig(b));
    from_ubig(quotient, &whole);
    !rest.is_zero()
}

/// Twice the integer square root of `a`, a limb at a time, leaving the remainder in `a`. That is
/// twice as long as `doubled`, and starts with two or three zero bits.
#[inline(always)]
pub fn sqrt_schoolbook(doubled: &mut [u64], a: &mut [u64]) {
    let length = doubled.len();
    let top = join(a[2 * length - 1], a[2 * length - 2]);
    let root = sqrt_of_two_limbs(top);
    (a[2 * length - 1], a[2 * length - 2]) =
        (0, (top - u128::from(root) * u128::from(root)) as u64);
    doubled[length - 1] = 2 * root;
    // The top limb can gain one later, so that this estimate stays high.
    let divisor = Divisor::new(2 * root);
    for index in (0..length - 1).rev() {
        let doubled = &mut doubled[index..];
        let (window, top) = a[2 * index..=length + index].split_at_mut(length - index);
        let digit = divisor.estimate(top[0], window[length - index - 1]);
        doubled[0] = digit;
        top[0] = top[0].wrapping_sub(sub_mul(window, doubled, digit));
        add(doubled, &[digit]);
        while top[0] != 0 {
            sub(doubled, &[1]);
            top[0] = top[0].wrapping_add(add(window, doubled).into());
            sub(doubled, &[1]);
        }
    }
}

/// [`sqrt_schoolbook`], for any length. It gives whether anything remains.
pub fn sqrt(doubled: &mut [u64], a: &mut [u64]) -> bool {
    if doubled.len() < LONG_QUOTIENT {
        sqrt_schoolbook(doubled, a);
        return !is_zero(a);
    }
    from_ubig(doubled, &(to_ubig(a).sqrt() << 1));
    true
}

/// For an `a` from 2^124 up to 2^126: the hardware's root, a step of Newton's, and a last check.
#[inline(always)]
fn sqrt_of_two_limbs(a: u128) -> u64 {
    let rough = ((a >> 64) as i64 as f64).sqrt() * (1u64 << 31) as f64;
    let root = rough as i64 as u64 * 2;
    let excess = (a.wrapping_sub(u128::from(root) * u128::from(root)) as i128 >> 32) as i64;
    let mut root =
        root.wrapping_add_signed((excess as f64 * (1u64 << 30) as f64 / rough) as i64) + 1;
    while u128::from(root) * u128::from(root) > a {
        root -= 1;
    }
    root
}

pub fn to_ubig(a: &[u64]) -> UBig {
    UBig::from_le_bytes(&a.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<u8>>())
}

/// `out` is long enough.
pub fn from_ubig(out: &mut [u64], a: &UBig) {
    out.fill(0);
    for (out, bytes) in out.iter_mut().zip(a.to_le_bytes().chunks(8)) {
        let mut limb = [0; 8];
        limb[..bytes.len()].copy_from_slice(bytes);
        *out = u64::from_le_bytes(limb);
    }
}
