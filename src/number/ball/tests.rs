//! The one invariant: a function's ball holds its value at every point of the argument.
//!
//! The operators are checked against exact fractions. A function's ball must hold the much
//! narrower one that a higher precision gives; tests/data/reference/ ties those to mpmath.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::constants::Constant;
use super::series::Series;
use super::special::discrete::{Trials, poisson_cumulative};
use super::special::{ErrorFunction, error_function, gamma, inverse_error_function};
use super::{Ball, Complex, Magnitude, elementary};
use crate::error::{ErrorKind, Result};
use crate::limits::{Budget, Limits};

/// Each kind of code: the short path, the sums on the stack, the heap, and no tables.
const PRECISIONS: [usize; 8] = [192, 192, 192, 256, 320, 576, 1024, 1088];

struct Dice(u64);

impl Dice {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.next() >> 32) as usize % choices.len()]
    }

    fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (self.next() >> 16) as i64 % (high - low + 1)
    }

    /// A point whose limbs are often all zeros or all ones, which is where carries go wrong.
    fn point(&mut self, exponent: i64, bits: usize) -> Ball {
        let limbs = (0..self.between(1, bits as i64 / 64)).map(|_| {
            let any = self.next();
            self.pick(&[any, any, any, 0, 1, u64::MAX, u64::MAX - 1, 1 << 63])
        });
        let whole = limbs.fold(BigInt::ZERO, |whole, limb| (whole << 64) + limb).max(BigInt::one());
        let size = Ball::from_integer(&whole, bits).scaled(exponent - whole.bits() as i64);
        size.negated_if(self.pick(&[false, true]))
    }

    /// A ball around `point`, and a point in it that is its midpoint or one of its ends.
    fn blur(&mut self, point: &Ball) -> (Ball, Ball) {
        let (bits, any) = (point.precision() as i64, self.between(0, 180));
        let depth = self.pick(&[0, 0, bits - 2, bits - 30, any, 3, -2]);
        if depth == 0 || point.is_zero() {
            return (point.clone(), point.clone());
        }
        let radius = Magnitude::power_of_two(point.exponent() - depth);
        let offset = Ball::from_magnitude(radius).mul_int(self.between(-1, 1));
        let inside = point.with_precision(point.precision() + 128) + offset;
        assert!(inside.is_point());
        (point.clone().widened(radius), inside)
    }
}

fn exact(point: &Ball) -> BigRational {
    let (significand, power) = point.to_dyadic();
    BigRational::new_raw(significand << power.max(0), BigInt::one() << (-power).max(0))
}

/// It takes no gcd, which would be most of the test's time.
fn holds_fraction(ball: &Ball, value: &BigRational) -> bool {
    if ball.radius().is_infinite() {
        return true;
    }
    let (middle, radius) = (exact(ball), exact(&Ball::from_magnitude(ball.radius())));
    let gap = (middle.numer() * value.denom() - value.numer() * middle.denom()).abs();
    gap * radius.denom() <= radius.numer() * middle.denom() * value.denom().abs()
}

/// Whether `outer` holds the midpoint of `inner`, give or take the far smaller radius of that.
fn holds(outer: &Ball, inner: &Ball) -> bool {
    let gap = inner.midpoint() - outer.midpoint();
    gap.midpoint_bound() <= outer.radius() + inner.radius() + gap.radius()
}

#[test]
fn the_operators_hold_the_exact_results() {
    let dice = &mut Dice(1);
    for round in 0..1000 {
        // A few are long enough for the subquadratic algorithms.
        let bits = if round == 999 { 27_000 } else { dice.pick(&PRECISIONS) };
        let (exponent, gap) = (dice.between(-70, 70), dice.between(0, bits as i64 + 140));
        let gap = dice.pick(&[0, 0, 1, 63, 64, 126, 127, 191, 254, 255, gap, gap]);
        let first = dice.point(exponent, bits);
        let second = match dice.pick(&[0, 0, 0, 1]) {
            0 => dice.point(exponent - gap, bits),
            _ => (&first + dice.point(exponent - gap, bits)).midpoint(),
        };
        let ((a, x), (b, y)) = (dice.blur(&first), dice.blur(&second));
        let ((p, q), (r, s)) = (exact(&x).into_raw(), exact(&y).into_raw());
        let word = (dice.next() >> dice.between(1, 63)).max(1);
        let mut results = vec![
            (&a + &b, &p * &s + &r * &q, &q * &s),
            (&b - &a, &r * &q - &p * &s, &q * &s),
            (&a * &b, &p * &r, &q * &s),
            (a.mul_int(-(word as i64)), -&p * word, q.clone()),
            (a.div_int(word), p.clone(), &q * word),
            (a.mul_ratio(1_000_003, word), &p * 1_000_003, &q * word),
            (a.square(), &p * &p, &q * &q),
        ];
        results.extend((!y.is_zero()).then(|| (&a / &b, &p * &s, &q * &r)));
        for (index, (ball, numerator, denominator)) in results.into_iter().enumerate() {
            assert!(
                holds_fraction(&ball, &BigRational::new_raw(numerator, denominator)),
                "{index}: {a:?} {b:?}"
            );
            let is_tight = ball.accuracy() >= ball.precision() as i64 - 4;
            assert!(
                index < 2 || is_tight || !(a.is_point() && b.is_point()),
                "{index}: {a:?} {b:?}"
            );
        }
        let (root, finer) = (a.sqrt(), x.with_precision(2 * bits + 256).sqrt());
        assert!(holds_fraction(&finer.square(), &exact(&x).abs()) && holds(&root, &finer), "{a:?}");
        assert!(!a.is_point() || root.accuracy() >= bits as i64 - 4);
        if let Some(order) = a.separated_order(&b) {
            assert_eq!(order, (&p * &s).cmp(&(&r * &q)));
        }
    }
}

#[test]
fn a_midpoint_converts_as_its_exact_value_does() {
    let dice = &mut Dice(2);
    for _ in 0..500 {
        let (near, far) = (dice.between(-3, 200), dice.between(-1080, 1030));
        let (x, y) = (dice.point(near, 256), dice.point(far, 192));
        assert_eq!(x.nearest_integer(), exact(&x).round().to_integer());
        assert_eq!(Some(y.to_f64()), num_traits::ToPrimitive::to_f64(&exact(&y)));
    }
}

#[test]
fn a_series_keeps_its_stated_bound_up_to_the_ends_of_its_range() {
    let (dice, budget) = (&mut Dice(3), &Budget::new(Limits::default()));
    for series in [Series::Exp, Series::Sin, Series::Cos, Series::Log, Series::Atan] {
        for bits in [192, 256, 320, 384, 448, 576, 1152] {
            let edge = Ball::from_f64(series.greatest_argument() * 0.999_999, bits);
            let tiny = [-3, -20, -63, -64, -65, 1 - bits as i64, -(bits as i64), -1 - bits as i64];
            let points = tiny.map(|exponent| dice.point(exponent, bits));
            for x in points.into_iter().chain([-edge.clone(), edge]) {
                let sum = series.at(&x, budget).unwrap();
                assert!(holds(&sum, &series.at(&x.with_precision(bits + 128), budget).unwrap()));
                assert!(sum.accuracy() >= bits as i64 - 14, "{series:?} at {x:?}");
            }
        }
    }
}

type Function = fn(&Ball, &Budget) -> Result<Ball>;

/// Tries `function` at random points with these exponents, and beside each of `places`.
fn check(name: &str, function: Function, exponents: &[i64], places: &[f64], rounds: usize) {
    let (dice, budget) = (&mut Dice(name.len() as u64), &Budget::new(Limits::default()));
    let mut refusals = 0;
    for _ in 0..rounds {
        let (bits, exponent, depth) =
            (dice.pick(&PRECISIONS), dice.pick(exponents), dice.between(1, 170));
        let point = match dice.pick(&[false, false, true]) && !places.is_empty() {
            true => (Ball::from_f64(dice.pick(places), bits) + dice.point(-depth, bits)).midpoint(),
            false => dice.point(exponent, bits),
        };
        let (ball, inside) = dice.blur(&point);
        let finer = function(&inside.with_precision(bits + 320), budget);
        let (value, finer) = match (function(&ball, budget), finer) {
            (Ok(value), Ok(finer)) => (value, finer),
            (Err(error), _) | (_, Err(error)) => {
                // Only an exponential of a billion or more may fail.
                let is_vast = error.kind() == ErrorKind::Overflow && ball.exponent() > 30;
                assert!(is_vast, "{name} of {ball:?}: {error}");
                refusals += 1;
                continue;
            }
        };
        assert!(holds(&value, &finer), "{name} of {ball:?}: {value:?} misses {finer:?}");
        // A point loses only what its function's own formula must.
        let is_plain = ball.is_point() && ball.exponent().abs() < 4 && finer.exponent().abs() < 4;
        assert!(!is_plain || value.accuracy() >= bits as i64 - 32, "{name} of {ball:?}: {value:?}");
    }
    assert!(refusals <= rounds / 5, "{name} refused {refusals} of {rounds}");
}

const WIDE: &[i64] = &[
    -1_000_000_000,
    -500,
    -60,
    -41,
    -40,
    -8,
    -7,
    -6,
    -1,
    0,
    0,
    1,
    1,
    2,
    3,
    6,
    20,
    32,
    33,
    35,
    36,
    150,
];

#[test]
fn the_elementary_functions_hold_their_values() {
    use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, PI};
    let functions: [(&str, Function, &[f64]); 13] = [
        ("exp", elementary::exp, &[LN_2 / 2.0, -LN_2, 10.0 * LN_2]),
        ("exp_m1", elementary::exp_m1, &[1.0 / 128.0]),
        ("ln", elementary::ln, &[1.0, 0.5, 2.0, 1.0 + 1.0 / 128.0]),
        ("ln_1p", |x, budget| elementary::ln_1p(&x.abs(), budget), &[1.0 / 128.0]),
        ("sin", |x, budget| elementary::sin(x, x.precision(), budget), &[PI, FRAC_PI_4, 7.0 * PI]),
        ("cos", |x, budget| elementary::cos(x, x.precision(), budget), &[FRAC_PI_2, -FRAC_PI_4]),
        ("atan", elementary::atan, &[1.0, -1.0, 1.0 / 16_777_216.0]),
        ("atan2", |y, budget| elementary::atan2(y, &Ball::int(-3, 0), budget), &[3.0, -3.0]),
        ("sinh", elementary::sinh, &[]),
        ("cosh", elementary::cosh, &[]),
        ("tanh", elementary::tanh, &[4.0, 8.0]),
        ("root", |x, budget| elementary::root(x, 7, budget), &[1.0, 128.0]),
        ("power", |x, budget| elementary::power(x, -13, budget), &[1.0]),
    ];
    for (name, function, places) in functions {
        check(name, function, WIDE, places, 80);
    }
}

#[test]
fn the_tables_hold_at_the_edges_of_their_steps() {
    let budget = &Budget::new(Limits::default());
    let functions: [(Function, i64); 3] =
        [(elementary::exp, -128), (elementary::ln, 128), (elementary::atan, 0)];
    for (function, first) in functions {
        for halves in (2 * first..=2 * first + 513)
            .filter(|halves| halves % 23 == 0 || (halves + 257) % 256 < 3)
        {
            for nudge in [-1, 0, 1, 1 << 23, (1 << 31) - 1] {
                let x = Ball::int((halves << 31) + nudge, 192).scaled(-40);
                let (value, untabled) = (
                    function(&x, budget).unwrap(),
                    function(&x.with_precision(1088), budget).unwrap(),
                );
                assert!(holds(&value, &untabled) && value.accuracy() >= 192 - 24, "{x:?}");
            }
        }
    }
}

#[test]
fn the_special_functions_hold_their_values() {
    fn off_axis(x: &Ball) -> Complex {
        Complex { re: x.clone(), im: x.add_int(1).div_int(4) }
    }
    use ErrorFunction::{Erf, Erfc};
    let modest = &[-300, -9, -1, 0, 1, 2, 3, 4, 5, 7, 12, 25];
    let functions: [(&str, Function, &[f64]); 7] = [
        (
            "gamma",
            |x, budget| Ok(gamma(&x.clone().into(), None, budget)?.re),
            &[0.25, -1.0, -7.0, 64.0],
        ),
        ("re gamma", |x, budget| Ok(gamma(&off_axis(x), None, budget)?.re), &[0.25, -1.0]),
        ("erf", |x, budget| Ok(error_function(Erf, &x.clone().into(), budget)?.re), &[12.2]),
        ("erfc", |x, budget| Ok(error_function(Erfc, &x.clone().into(), budget)?.re), &[12.2, 2.9]),
        ("im erfc", |x, budget| Ok(error_function(Erfc, &off_axis(x), budget)?.im), &[-1.0]),
        (
            "poisson",
            |x, budget| poisson_cumulative(&Ball::int(9, x.precision()), &x.abs(), budget),
            &[9.0],
        ),
        (
            "wide",
            |x, budget| {
                poisson_cumulative(&Ball::int(1 << 30, x.precision()), &x.add_int(1 << 30), budget)
            },
            &[],
        ),
    ];
    for (name, function, places) in functions {
        check(
            name,
            function,
            if name == "wide" { &[4, 15, 17] } else { modest },
            places,
            if name == "wide" { 2 } else { 20 },
        );
    }
    let small = &[-5000, -41, -39, -3, -1];
    check("inverf", |y, budget| inverse_error_function(Erf, y, budget), small, &[], 20);
    check("inverfc", |y, budget| inverse_error_function(Erfc, &y.abs(), budget), small, &[], 20);
    let binomial: Function = |p, budget| {
        let (successes, failures) = (&Ball::int(30, p.precision()), &Ball::int(170, p.precision()));
        Trials { successes, failures, success: &p.abs(), failure: &(-p.abs()).add_int(1) }
            .cumulative(budget)
    };
    check("binomial", binomial, &[-90, -5, -3, -2, -1], &[], 30);
}

#[test]
fn the_series_for_gamma_agrees_with_stirlings() {
    let budget = &Budget::new(Limits::default());
    let z = Complex { re: Ball::int(7, 1536).div_int(3), im: Ball::int(-2, 1536).div_int(3) };
    let (series, stirling) =
        (gamma(&z, Some(3), budget).unwrap(), gamma(&z, None, budget).unwrap());
    assert!(holds(&series.re, &stirling.re) && holds(&series.im, &stirling.im));
    assert!(series.re.accuracy() > 1500 && stirling.re.accuracy() > 1500);
}

#[test]
fn a_constant_holds_its_value_whatever_was_asked_for_before() {
    use Constant::{E, Ln2, Ln10, Phi, Pi, SqrtPi};
    let budget = &Budget::new(Limits::default());
    for constant in [Pi, E, Phi, Ln2, Ln10, SqrtPi] {
        let [short, long, again] = [192, 2048, 192].map(|bits| constant.at(bits, budget).unwrap());
        assert!(holds(&short, &long) && long.accuracy() >= 2044);
        assert_eq!(short.to_dyadic(), again.to_dyadic());
    }
}
