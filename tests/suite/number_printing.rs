//! Printed numbers are correctly rounded, and read back as source.

use calcscript::{
    Arithmetic, BigInt, BigRational, Engine, EngineBuilder, ErrorKind, Format, Limit, Value,
};
use num_traits::{Signed, Zero};
use proptest::prelude::*;

use crate::arithmetic::{fractions, integers};
use crate::random::seeded;

fn print(builder: EngineBuilder, source: &str, x: impl Into<Value>) -> String {
    let engine = builder.build();
    let value = engine.compile_with(source, ["x"]).unwrap().run([x.into()]).unwrap();
    engine.format(&value).unwrap()
}

fn read(source: &str) -> BigRational {
    let engine = Engine::builder().arithmetic(Arithmetic::Exact).build();
    BigRational::try_from(&engine.eval(source).unwrap()).unwrap()
}

fn power_of_ten(power: i32) -> BigRational {
    BigRational::from(BigInt::from(10)).pow(power)
}

/// By the definition: the nearest multiple of the last digit's unit, halves away from zero.
fn rounded(x: &BigRational, digits: u32) -> BigRational {
    if x.is_zero() {
        return x.clone();
    }
    let length = |n: &BigInt| n.magnitude().to_string().len() as i32;
    let estimate = length(x.numer()) - length(x.denom());
    let leading = if x.abs() < power_of_ten(estimate) { estimate - 1 } else { estimate };
    let unit = power_of_ten(leading + 1 - digits as i32);
    (x / &unit).round() * unit
}

fn decimal_formats() -> impl Strategy<Value = Format> {
    prop::sample::select(vec![Format::Auto, Format::Decimal, Format::Scientific, Format::E])
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_real_reads_back_rounded_to_the_digits(
        x in fractions(),
        power in prop_oneof![-8..8, -900..900],
        digits in 1..60u32,
        format in decimal_formats(),
    ) {
        let x = x * power_of_ten(power);
        let style = || Engine::builder().digits(digits).format(format);
        let expected = rounded(&x, digits);
        prop_assert_eq!(&read(&print(style(), "approx(x)", x.clone())), &expected);
        let is_shown_whole = x.is_integer() && (format == Format::Decimal || rounded(&x, 100) == x);
        let exact = read(&print(style(), "x", x.clone()));
        prop_assert_eq!(exact, if is_shown_whole { x } else { expected });
    }

    #[test]
    fn a_fraction_reads_back_whole_in_any_base(x in fractions(), base in 2..=64u8) {
        let style = Engine::builder().format(Format::Fraction).base(base);
        prop_assert_eq!(read(&print(style, "x", x.clone())), x);
    }

    #[test]
    fn an_inexact_real_keeps_its_digits_in_any_base(x in fractions(), base in 2..=64u8) {
        let found = read(&print(Engine::builder().base(base), "approx(x)", x.clone()));
        prop_assert!((found - &x).abs() <= x.abs() * power_of_ten(-29));
    }

    #[test]
    fn a_complex_number_reads_back(
        re in integers(),
        im in -20..20,
        power in -12..3,
        format in prop_oneof![decimal_formats(), Just(Format::Fraction)],
        base in prop_oneof![Just(10), 2..=64u8],
    ) {
        let re = re % BigInt::from(10).pow(25);
        let style = Engine::builder().format(format).base(base);
        let shown = print(style, &format!("x + ({im}) * 10^({power}) * i"), re.clone());
        prop_assert_eq!(read(&format!("re({shown})")), BigRational::from(re));
        prop_assert_eq!(read(&format!("im({shown})")), power_of_ten(power) * BigInt::from(im));
    }

    #[test]
    fn a_hardware_float_reads_back(x in any::<f64>(), format in decimal_formats()) {
        let style = || Engine::builder().arithmetic(Arithmetic::Float).format(format);
        let shown = print(style(), "x", x).replace(" × 10 ^ ", "e");
        prop_assert_eq!(shown.parse::<f64>().unwrap(), x);
        let read_back = style().build().eval(&shown).unwrap();
        prop_assert_eq!(read_back.as_number().unwrap().to_f64(), Some(x));
    }
}

#[test]
fn a_long_integer_prints_and_reads_every_digit() {
    for n in [BigInt::from(7).pow(9000), BigInt::from(10).pow(4096) + 1, BigInt::from(10).pow(2048)]
    {
        let shown = print(Engine::builder().format(Format::Decimal), "x", n.clone());
        assert_eq!(shown, n.to_string());
        assert_eq!(read(&shown), n.into());
    }
}

#[test]
fn a_billion_zeros_are_refused_before_they_are_written() {
    let engine = Engine::builder().format(Format::Decimal).build();
    for source in ["approx(10)^(10^9)", "approx(10)^(-10^9)"] {
        let error = engine.format(&engine.eval(source).unwrap()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit(Limit::Output));
    }
}
