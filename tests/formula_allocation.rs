//! `Formula::eval` allocates nothing. Counting replaces the allocator, hence a binary of its own.

use std::hint::black_box;
use std::time::Duration;

use calcscript::{Engine, Limits};

#[test]
fn eval_allocates_nothing() {
    // The clock is on, but no load on the machine can make it run out.
    let limits = Limits::untrusted().time(Duration::from_secs(3600));
    let engine = Engine::builder().limits(limits).function("half", |x: f64| x / 2.0).build();
    for source in [
        "3x^2 - 2x y + 1",
        "if x < y then 0 else sin(x) / hypot(x, y) + x^y % 3",
        "n = if x > 1 then 2 else -3; sqrt(n^2) * n / 4 + 2^n",
        "min(x, 1e300) * 6.022e23 + (if y < 1e30 then 1 else 0)",
        "f(t) = clamp(t, 0, 1); sum k in 1..=500 of f(x / k)",
        "(sum k in 1..=900 of x / k) + (product k in 1..=900 of x / k + 1)",
        "round(x, 0.01) + log(y, 3) + siground(x, 2)",
        "half(x) + half(1e30)",
        "cbrt(if x > 1 then x else y) + im(if x > 1 then 1 else y)",
        "normpdf(x) + normcdf(x, y, 0, 2) + erf(x) + gamma(y) + mod(x, 2) + x!",
        "invnorm(0.2, x, y) + normpdf(x, 1, y)",
    ] {
        let formula = engine.formula(source, ["x", "y"]).unwrap();
        let allocations = allocation_counter::measure(|| {
            for row in [[0.5, 2.5], [3.0, 0.25]] {
                black_box(formula.eval(&row).unwrap());
            }
        });
        assert_eq!(allocations.count_total, 0, "{source}");
    }
    assert_eq!(allocation_counter::measure(|| drop(black_box(Box::new(1)))).count_total, 1);
}
