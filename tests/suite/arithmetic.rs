//! Exact arithmetic agrees with plain num-bigint and num-rational, on each side of every boundary
//! between representations.

use calcscript::{Arithmetic, BigInt, BigRational, Engine, Value};
use num_bigint::Sign;
use num_traits::{Signed, ToPrimitive, Zero};
use proptest::prelude::*;

use crate::random::seeded;

pub fn integers() -> impl Strategy<Value = BigInt> {
    let boundary = prop::sample::select(vec![0u32, 31, 32, 53, 62, 63, 64, 127, 128]);
    let size = prop_oneof![
        4 => (boundary, -2..=2).prop_map(|(bits, offset)| (BigInt::from(1) << bits) + offset),
        3 => (any::<u64>(), 0..64).prop_map(|(n, shift)| BigInt::from(n >> shift)),
        2 => (0..40).prop_map(BigInt::from),
        1 => prop::collection::vec(any::<u32>(), 0..12)
            .prop_map(|words| BigInt::new(Sign::Plus, words)),
    ];
    (size, any::<bool>()).prop_map(|(size, negate)| if negate { -size } else { size })
}

pub fn fractions() -> impl Strategy<Value = BigRational> {
    let denominator = prop_oneof![Just(BigInt::from(1)), integers(), integers()];
    (integers(), denominator.prop_filter("not zero", |n| !n.is_zero()))
        .prop_map(|(top, bottom)| BigRational::new(top, bottom))
}

fn run(arithmetic: Arithmetic, source: &str, a: impl Into<Value>, b: impl Into<Value>) -> Value {
    let engine = Engine::builder().arithmetic(arithmetic).build();
    engine.compile_with(source, ["a", "b"]).unwrap().run([a.into(), b.into()]).unwrap()
}

/// Compares the terms themselves, since equal fractions need not both be in lowest terms.
fn assert_exact(source: &str, a: &BigRational, b: &BigRational, expected: BigRational) {
    let terms = format!("c = {source}; [numerator(c), denominator(c)]");
    let found = Vec::<BigInt>::try_from(&run(Arithmetic::Exact, &terms, a.clone(), b.clone()));
    assert_eq!(found.unwrap(), <[BigInt; 2]>::from(expected.into_raw()), "{source}");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn fractions_agree_with_num_rational(a in fractions(), b in fractions()) {
        assert_exact("a + b", &a, &b, &a + &b);
        assert_exact("a - b", &a, &b, &a - &b);
        assert_exact("a * b", &a, &b, &a * &b);
        assert_exact("-a", &a, &b, -&a);
        assert_exact("floor(a) + 3ceil(b)", &a, &b, a.floor() + b.ceil() * BigInt::from(3));
        assert_exact("round(a) + 3trunc(b)", &a, &b, a.round() + b.trunc() * BigInt::from(3));
        assert_exact("sqrt(a^2) + cbrt(b^3)", &a, &b, a.abs() + &b);
        if !b.is_zero() {
            assert_exact("a / b", &a, &b, &a / &b);
            assert_exact("a % b", &a, &b, &a % &b);
            assert_exact("b^-3", &a, &b, b.pow(-3));
            assert_exact("im(1 / (a + b i))", &a, &b, -&b / (&a * &a + &b * &b));
        }
        let order = run(Arithmetic::Exact, "[a < b, a == b, a > b]", a.clone(), b.clone());
        prop_assert_eq!(Vec::<bool>::try_from(&order).unwrap(), [a < b, a == b, a > b]);
    }

    #[test]
    fn bits_agree_with_num_bigint(a in integers(), b in integers(), count in 0..200u32) {
        let source = format!("[a & b, a | b, ~a, a << {count}, a >> {count}]");
        let found = run(Arithmetic::Bounded, &source, a.clone(), b.clone());
        let found = Vec::<BigInt>::try_from(&found);
        prop_assert_eq!(found.unwrap(), [&a & &b, &a | &b, !&a, &a << count, &a >> count]);
    }

    #[test]
    fn a_hardware_quotient_is_correctly_rounded(a in integers(), b in integers()) {
        prop_assume!(!b.is_zero());
        let found = run(Arithmetic::Float, "a / b", a.clone(), b.clone());
        prop_assert_eq!(found.as_number().unwrap().to_f64(), BigRational::new(a, b).to_f64());
    }

    #[test]
    fn a_host_float_comes_back_unchanged(x in any::<f64>()) {
        for source in ["a", "approx(a)"] {
            let found = run(Arithmetic::Bounded, source, x, 0);
            prop_assert_eq!(found.as_number().unwrap().to_f64(), Some(x));
        }
    }
}

#[test]
fn long_fractions_reach_lowest_terms() {
    // The terms pass half a million bits, from where the gcd goes by halves.
    let source = "a = 3^340000; b = 7^190000; c = 5^9000 + 2
        q = (a c) / (b c)
        numerator(q) == a && denominator(q) == b";
    assert!(bool::try_from(&calcscript::eval(source).unwrap()).unwrap());
}
