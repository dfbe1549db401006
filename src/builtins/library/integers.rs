//! Counting, divisibility and primes.

use crate::builtins::quantities::{
    ALL,
    Gives::{Amount, Ratio},
    OnUnits::Shares,
};
use crate::builtins::{Builtin, Call, FastPath, Intrinsic};
use crate::error::{ErrorKind, Result, Warning, WarningKind};
use crate::number::float::special as hardware;
use crate::number::{Context, Num, number_theory};
use crate::value::operators::map_list;
use crate::value::{List, Value};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::numeric("factorial(n)", Num::factorial)
        .fast(FastPath::unary(hardware::factorial))
        .doc("`n!`, which is `gamma(n + 1)` off the integers.", "factorial(6)", "720"),
    Builtin::function("ncr(n, k)", |call| count(call, Num::choose)).doc(
        "The number of ways to choose `k` of `n` things, in any order.",
        "ncr(49, 6)",
        "13983816",
    ),
    Builtin::function("npr(n, k)", |call| count(call, Num::arrange)).doc(
        "The number of ways to line up `k` of `n` things.",
        "npr(8, 3)",
        "336",
    ),
    Builtin::function("fib(n)", |call| call.run.number(call.integer(0)?.fibonacci(call.cx())?))
        .maps_lists()
        .doc("The Fibonacci number, with `fib(0)` = 0 and `fib(1)` = 1.", "fib(20)", "6765"),
    Builtin::function("gcf(a, b, more...)", |call| fold(call, Num::gcd)).doc(
        "The greatest common factor: another name for `gcd`.",
        "gcf(84, 60)",
        "12",
    ),
    Builtin::function("gcd(a, b, more...)", |call| fold(call, Num::gcd)).doc(
        "The greatest common divisor of integers.",
        "gcd(84, 60, 18)",
        "6",
    ),
    Builtin::function("lcm(a, b, more...)", |call| fold(call, Num::lcm)).doc(
        "The least common multiple of integers.",
        "lcm(6, 10)",
        "30",
    ),
    Builtin::function("size(n)", size).doc(
        "The number of bits in an integer, without its sign.",
        "size(1000)",
        "10",
    ),
    Builtin::function("mod(a, b)", |call| divide(call, Num::floored_mod))
        .fast(
            FastPath::binary(number_theory::float_mod)
                .widens_beside(1)
                .or_intrinsic(Intrinsic::FlooredRemainder),
        )
        .units(Shares(ALL, Amount))
        .doc("The remainder of `div(a, b)`, which has the sign of `b`.", "mod(-1, 12)", "11"),
    Builtin::function("div(a, b)", |call| divide(call, Num::floored_div))
        .units(Shares(ALL, Ratio))
        .fast(
            FastPath::binary(number_theory::float_div)
                .widens_beside(1)
                .or_intrinsic(Intrinsic::FlooredQuotient),
        )
        .doc("The quotient, rounded down.", "div(17, 5)", "3"),
    Builtin::function("powmod(b, n, m)", powmod).doc(
        "`mod(b^n, m)` without the long power. A negative `n` uses the inverse of `b`.",
        "powmod(2, 1000, 1001)",
        "562",
    ),
    Builtin::function("isprime(n)", |call| call.integer(0)?.is_prime(call.cx()).map(Value::bool))
        .maps_lists()
        .fast(FastPath::intrinsic(Intrinsic::IsPrime))
        .doc(
            "Whether an integer is prime: certain below 2^64, and by the Baillie-PSW test above.",
            "isprime(2^61 - 1)",
            "true",
        ),
    Builtin::function("nextprime(n)", |call| {
        call.run.number(call.integer(0)?.next_prime(call.cx())?)
    })
    .maps_lists()
    .doc("The least prime above an integer.", "nextprime(1000)", "1009"),
    Builtin::on_values("factor(n)", factor).kinds("number -> list").maps_lists().doc(
        "The primes whose product is `n`, ascending and repeated.",
        "factor(360)",
        "[2, 2, 2, 3, 3, 5]",
    ),
];

type Operation = fn(&Num, &Num, &Context) -> Result<Num>;

fn count(call: &Call, ways: Operation) -> Result<Value> {
    call.run.number(ways(&call.natural(0)?, &call.integer(1)?, call.cx())?)
}

#[inline]
fn fold(call: &Call, combine: Operation) -> Result<Value> {
    let mut total = call.integer(0)?;
    for position in 1..call.arguments.len() {
        total = combine(&total, &call.integer(position)?, call.cx())?;
    }
    call.run.number(total)
}

#[inline]
fn divide(call: &Call, operation: Operation) -> Result<Value> {
    call.run.number(operation(&*call.real(0)?, &*call.real(1)?, call.cx())?)
}

fn powmod(call: &Call) -> Result<Value> {
    let (base, exponent, modulus) = (call.integer(0)?, call.integer(1)?, call.integer(2)?);
    if modulus.is_zero() {
        return Err(call.wrong_number(2, "an integer other than 0"));
    }
    let power = base.power_mod(&exponent, &modulus, call.cx())?.ok_or_else(|| {
        call.refuse(ErrorKind::Domain, 0, "an integer with no factor of `m`", &base.brief())
            .with_help("a negative power needs an inverse, and only such an integer has one")
    })?;
    call.run.number(power)
}

fn factor(call: &Call) -> Result<Value> {
    let n = call.integer(0)?;
    if n.is_negative() || n.is_zero() {
        return Err(call.wrong_number(0, "an integer above 0"));
    }
    let primes = n.factor(call.cx())?;
    let list =
        List::with_capacity(primes.iter().map(|(_, count)| *count as usize).sum(), call.run)?;
    for (prime, count) in primes {
        let prime = call.run.number(prime)?;
        (0..count).try_for_each(|_| list.fill(prime.clone(), call.run))?;
    }
    Ok(Value::List(list))
}

fn size(call: &Call) -> Result<Value> {
    let list = match &call.arguments[0] {
        Value::List(list) => list,
        Value::Range(_) => &call.collect(0)?,
        _ => return Ok(Value::Int(call.integer(0)?.bit_length() as i64)),
    };
    call.cx().budget.warn(|| {
        Warning::new(WarningKind::Argument, "`size` counts the bits of each element")
            .about_operand(0, "this is a list")
            .with_help("`len(a)` is the number of elements; `map(a, size)` gives their bits")
    });
    map_list(list, call.run, |_, element| {
        call.builtin.call(call.run, std::slice::from_ref(element))
    })
}
