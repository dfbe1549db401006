use std::cell::Cell;

use super::*;
use crate::limits::{Budget, Limits};

fn context(digits: u32) -> Context<'static> {
    Context::new(Settings { digits, ..Settings::default() }, Budget::new(Limits::default()))
}

fn decode(text: &str) -> Option<Num> {
    Num::decode(text, &Cell::new(0))
}

#[test]
fn stored_numbers_share_one_budget() {
    let digits = |seed: u32| dashu_int::UBig::from(seed).pow(700_000).to_string();
    let (costly, overdraft) = (format!("{}/{}", digits(7), digits(11)), Cell::new(39_999_999));
    assert!(Num::decode(&costly, &overdraft).is_none());
    assert!(Num::decode("22/7", &overdraft).is_some());
}

#[test]
fn the_stored_format_stays_as_documented() {
    #[rustfmt::skip]
    let texts = [
        "12", "-18446744073709551616", "-7/3", "1/18446744073709551616", "f:1e-7", "f:-0e0",
        "f:NaN", "f:-inf", "r:-3p-1:128", "r:0p0:192", "r:1p3321928094:128", "c:1/2,-1",
        "c:f:1e0,r:3p0:128",
    ];
    for text in texts {
        assert_eq!(decode(text).unwrap().encode(), text);
    }
    assert_eq!(decode("r:-3p-1:128").unwrap().to_f64(), Some(-1.5));
}

#[test]
fn decoding_normalises() {
    assert!(matches!(decode("6/3"), Some(Num::Int(2))));
    assert!(matches!(decode("c:5,0"), Some(Num::Int(5))));
    assert_eq!(decode("-20/30").unwrap().encode(), "-2/3");
}

#[test]
fn decoding_refuses_what_is_malformed() {
    #[rustfmt::skip]
    let texts = [
        "", "-", "1/0", "1/-2", "1.5", "１", "f:", "c:1", "c:c:1,2,3", "r:1p0:0",
        "r:1p0:99999999999", "r:1p4000000000:128", "r:1p-9223372036854775808:128",
    ];
    for text in texts {
        assert!(decode(text).is_none(), "{text}");
    }
}

fn shown(x: &Num, digits: u32, cx: &Context) -> String {
    let mut text = String::new();
    x.write(&mut text, &Style { digits, ..Style::default() }, &cx.budget).unwrap();
    text
}

#[test]
fn a_value_gains_digits_while_it_has_its_recipe() {
    let (coarse, fine) = (&context(30), &context(70));
    let pi = constants::pi(coarse).unwrap();
    let stored = decode("r:267257146016241686964920093290467695825p-126:128").unwrap();
    assert!(stored.equals(&pi, fine).unwrap() && !fine.budget.warnings.any_pending());
    assert_eq!(
        shown(&pi, 70, fine),
        "3.141592653589793238462643383279502884197169399375105820974944592307816"
    );
    assert!(!fine.budget.warnings.any_pending());
    assert_eq!(shown(&stored, 70, fine), "3.14159265358979323846264338328");
    assert!(fine.budget.warnings.any_pending());
}

#[test]
fn steps_do_not_depend_on_what_is_cached() {
    for digits in [30, 5000] {
        let steps = || {
            let cx = &context(digits);
            constants::pi(cx).unwrap();
            cx.budget.steps()
        };
        assert_eq!(steps(), steps());
    }
}

/// The budget is polled, and so an interrupt is seen, before each piece.
#[test]
fn a_long_division_is_right_and_done_in_pieces() {
    let long = |bits: u32| (num_bigint::BigInt::from(1) << bits) / 1_000_003;
    let (quotient, divisor, rest) = (long(5_000_000), long(4_000_000), long(3_999_990));
    let budget = Budget::new(Limits::default());
    let dividend = -(integer::mul(&quotient, &divisor, &budget).unwrap() + &rest);
    assert!(integer::div_rem(&dividend, &divisor, &budget).unwrap() == (-quotient, -rest));

    let budget = Budget::new(Limits::default().steps(0));
    assert!(integer::div_rem(&dividend, &divisor, &budget).is_err());
    assert!(budget.steps() * 128 <= integer::LONGEST_UNPOLLED);
}
