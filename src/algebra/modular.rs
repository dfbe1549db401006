//! A square system of integers, solved modulo enough primes to pass Hadamard's bound.
//!
//! Machine words make each elimination fast, and the Chinese remainder theorem joins the results.
//! The bound makes the answer certain.

use num_bigint::{BigInt, BigUint, Sign};

use super::{Rows, Work, integers};
use crate::error::Result;
use crate::number::{Context, Num, rem_word};

/// The primes are just under `2^(PRIME_BITS + 1)`, so that a sum of two residues fits in a word.
const PRIME_BITS: u64 = 61;

/// Whether this beats Bareiss's elimination: joining residues is quadratic in their number.
pub(super) fn suits(rows: &[Vec<Num>]) -> bool {
    let is_short = |entry: &Num| entry.is_integer() && entry.bit_length() <= 16 * rows.len() as u64;
    rows.len() >= 10 && rows.iter().flatten().all(is_short)
}

/// The determinant of the square that starts `rows`, and unless that is 0, the solution for each
/// further column, times the determinant.
pub(super) fn solve(rows: &[Vec<Num>], work: &Work) -> Result<(Num, Rows)> {
    let (size, sides, cx) = (rows.len(), rows[0].len() - rows.len(), work.cx);
    let bits = minor_bits(rows);
    (work.allow)(
        ((bits / PRIME_BITS) as usize).saturating_pow(2).saturating_mul(size_of::<Factor>()),
    )?;
    work.allow_numbers(size * sides + 1, bits)?;
    let (mut images, mut singular, mut candidate) = (Vec::new(), 0, (1 << (PRIME_BITS + 1)) + 1);
    while images.len() as u64 * PRIME_BITS <= bits {
        candidate -= 2;
        if !Num::Int(candidate).is_prime(cx)? {
            continue;
        }
        let prime = Prime(candidate as u64);
        match prime.solve(rows, cx)? {
            Some(residues) => images.push((prime, residues)),
            // Only 0 is divided by so many primes.
            None if (singular + 1) * PRIME_BITS > bits => return Ok((Num::Int(0), Vec::new())),
            None => singular += 1,
        }
    }
    let joiner = Joiner::new(images.iter().map(|(prime, _)| *prime).collect(), cx)?;
    let join = |index: usize| joiner.join(images.iter().map(|(_, residues)| residues[index]), cx);
    let solution = |side: usize| (0..size).map(|row| join(1 + row * sides + side)).collect();
    Ok((join(0)?, (0..sides).map(solution).collect::<Result<_>>()?))
}

/// Whether one prime proves that two polynomials, with the highest power first, share no root.
pub(super) fn are_coprime(a: &[Num], b: &[Num], cx: &Context) -> Result<bool> {
    let prime = Prime((1 << 61) - 1);
    if !a.iter().chain(b).all(Num::is_integer)
        || a.first().is_none_or(|lead| prime.residue(lead) == 0)
    {
        return Ok(false);
    }
    cx.budget.charge(a.iter().chain(b).map(|term| 8 + 2 * term.heap_bytes() as u64).sum())?;
    let [mut a, mut b] =
        [a, b].map(|terms| terms.iter().map(|term| prime.residue(term)).collect::<Vec<_>>());
    loop {
        b.drain(..b.iter().take_while(|&&term| term == 0).count());
        if b.len() < 2 {
            return Ok(b.len() == 1);
        }
        let (inverse, steps) = (prime.inverse(b[0]), (a.len() + 1).saturating_sub(b.len()));
        cx.budget.charge((500 + 2 * steps * b.len()) as u64)?;
        for step in 0..steps {
            prime.eliminate(prime.times(a[step], inverse), &mut a[step..], &b);
        }
        (a, b) = (b, a.split_off(steps));
    }
}

/// Enough bits for any minor and its sign: none is greater than the product of the rows' lengths.
fn minor_bits(rows: &[Vec<Num>]) -> u64 {
    let of_row = |row: &Vec<Num>| {
        let longest = row.iter().map(integers::bits).max().unwrap_or(0);
        let square = |entry: &Num| match entry {
            Num::Int(n) => (*n as f64 * (-(longest as f64)).exp2()).powi(2),
            _ => (2.0 * (entry.bit_length() as f64 - longest as f64)).exp2(),
        };
        (longest as f64 + row.iter().map(square).sum::<f64>().log2() / 2.0).max(0.0)
    };
    rows.iter().map(of_row).sum::<f64>() as u64 + 4
}

#[derive(Clone, Copy)]
struct Prime(u64);

/// A residue with what Shoup's method needs to multiply by it without a division.
#[derive(Clone, Copy)]
struct Factor {
    value: u64,
    quotient: u64,
}

impl Prime {
    fn factor(self, value: u64) -> Factor {
        Factor { value, quotient: ((u128::from(value) << 64) / u128::from(self.0)) as u64 }
    }

    #[inline]
    fn times(self, a: u64, factor: Factor) -> u64 {
        let estimate = ((u128::from(a) * u128::from(factor.quotient)) >> 64) as u64;
        let product = a.wrapping_mul(factor.value).wrapping_sub(estimate.wrapping_mul(self.0));
        product.min(product.wrapping_sub(self.0))
    }

    #[inline]
    fn minus(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.0))
    }

    /// By Euclid's algorithm.
    fn inverse(self, value: u64) -> Factor {
        let (mut rests, mut factors) = ((self.0 as i64, value as i64), (0i64, 1i64));
        while rests.1 != 0 {
            let quotient = rests.0 / rests.1;
            rests = (rests.1, rests.0 - quotient * rests.1);
            factors = (factors.1, factors.0 - quotient * factors.1);
        }
        self.factor(factors.0.rem_euclid(self.0 as i64) as u64)
    }

    fn residue(self, integer: &Num) -> u64 {
        let Num::Big(long) = integer else {
            return if let Num::Int(n) = integer { n.rem_euclid(self.0 as i64) as u64 } else { 0 };
        };
        let rest = rem_word(long, self.0);
        if long.sign() == Sign::Minus { self.minus(0, rest) } else { rest }
    }

    /// The determinant, then the solutions times it, row by row. `None` if it is 0 here.
    fn solve(self, rows: &[Vec<Num>], cx: &Context) -> Result<Option<Vec<u64>>> {
        let (size, width) = (rows.len(), rows[0].len());
        let mut residues: Rows<u64> = Vec::new();
        for row in rows {
            cx.budget.charge(row.iter().map(|entry| 8 + 2 * entry.heap_bytes() as u64).sum())?;
            residues.push(row.iter().map(|entry| self.residue(entry)).collect());
        }
        let mut determinant = 1;
        for column in 0..size {
            let Some(found) = (column..size).find(|&row| residues[row][column] != 0) else {
                return Ok(None);
            };
            residues.swap(column, found);
            let (above, below) = residues.split_at_mut(column + 1);
            let pivot_row = &mut above[column][column..];
            determinant = self.times(determinant, self.factor(pivot_row[0]));
            if found != column {
                determinant = self.minus(0, determinant);
            }
            let inverse = self.inverse(pivot_row[0]);
            pivot_row.iter_mut().for_each(|entry| *entry = self.times(*entry, inverse));
            // The right sides of an inverse start as mostly zeros.
            let used = pivot_row.iter().rposition(|&entry| entry != 0).unwrap_or(0);
            cx.budget.charge((500 + (below.len() + 1) * (used + 20) * 3 / 2) as u64)?;
            for row in below {
                self.eliminate(row[column], &mut row[column..], &pivot_row[..=used]);
            }
        }
        for column in (0..size).rev().filter(|_| width > size) {
            cx.budget.charge((column * (width - size + 20) * 3 / 2) as u64)?;
            let (above, solved) = residues.split_at_mut(column);
            for row in above {
                self.eliminate(row[column], &mut row[size..], &solved[0][size..]);
            }
        }
        let scale = self.factor(determinant);
        let solutions = residues.iter().flat_map(|row| &row[size..]).map(|&x| self.times(x, scale));
        Ok(Some(std::iter::once(determinant).chain(solutions).collect()))
    }

    fn eliminate(self, multiplier: u64, row: &mut [u64], pivot_row: &[u64]) {
        if multiplier != 0 {
            let multiplier = self.factor(multiplier);
            for (entry, over) in row.iter_mut().zip(pivot_row) {
                *entry = self.minus(*entry, self.times(*over, multiplier));
            }
        }
    }
}

/// Garner's algorithm, for the integer nearest to 0 with given residues.
struct Joiner {
    primes: Vec<Prime>,
    /// For each prime, the inverses of those before it.
    inverses: Rows<Factor>,
    modulus: BigUint,
}

impl Joiner {
    fn new(primes: Vec<Prime>, cx: &Context) -> Result<Joiner> {
        let mut inverses = Vec::new();
        for (count, prime) in primes.iter().enumerate() {
            cx.budget.charge(100 * count as u64)?;
            inverses.push(
                primes[..count].iter().map(|earlier| prime.inverse(earlier.0 % prime.0)).collect(),
            );
        }
        Ok(Joiner { modulus: primes.iter().map(|prime| prime.0).product(), primes, inverses })
    }

    fn join(&self, residues: impl Iterator<Item = u64>, cx: &Context) -> Result<Num> {
        cx.budget.charge(200 + 3 * self.primes.len().pow(2) as u64)?;
        let mut digits: Vec<u64> = Vec::with_capacity(self.primes.len());
        for ((residue, prime), inverses) in residues.zip(&self.primes).zip(&self.inverses) {
            // An earlier digit is below twice this prime.
            let reduced = |digit: u64| digit.min(digit.wrapping_sub(prime.0));
            let step = |rest, (digit, inverse): (&u64, &Factor)| {
                prime.times(prime.minus(rest, reduced(*digit)), *inverse)
            };
            digits.push(digits.iter().zip(inverses).fold(residue, step));
        }
        let places = digits.iter().zip(&self.primes).rev();
        let value = places.fold(BigUint::ZERO, |value, (digit, prime)| value * prime.0 + *digit);
        let nearest = match &self.modulus - &value {
            complement if complement < value => BigInt::from_biguint(Sign::Minus, complement),
            _ => value.into(),
        };
        cx.budget.allow_integer(nearest.bits())?;
        Ok(nearest.into())
    }
}
