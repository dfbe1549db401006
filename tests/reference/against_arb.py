#!/usr/bin/env python3
"""Runs random expressions and loops through the command, and checks every digit against Arb.

Needs python-flint and a release build. It takes minutes, so it is not one of the tests.
A case counts when Arb, at 4,000 digits, knows its value. It is then right, wrong, or refused:
an error or a warning, which is never a wrong digit in silence.
"""
import argparse
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal

from flint import acb, arb, ctx, fmpq

Term = tuple[str, acb]
ARB_DIGITS = 4000
BATCH = 2000

ANYWHERE: dict[str, Callable[[acb], acb]] = {
    "exp": acb.exp, "sin": acb.sin, "cos": acb.cos, "tan": acb.tan, "sinh": acb.sinh, "cosh": acb.cosh, "tanh": acb.tanh,
    "sec": acb.sec, "cot": acb.cot, "coth": acb.coth, "sqrt": acb.sqrt, "ln": acb.log, "atan": acb.atan, "asinh": acb.asinh,
    "abs": lambda z: acb(abs(z)), "re": lambda z: acb(z.real), "log10": lambda z: z.log() / arb(10).log(),
}
# On their cuts these take the other side than Arb does.
OFF_THE_CUTS: dict[str, Callable[[acb], acb]] = {"asin": acb.asin, "acos": acb.acos, "atanh": acb.atanh}
SLOW: dict[str, Callable[[acb], acb]] = {"erf": acb.erf, "erfc": acb.erfc, "gamma": acb.gamma}


class Unknown(Exception):
    """Arb cannot settle this case, or it is out of the generator's range."""


def tiny(dice: random.Random) -> Term:
    places = dice.choice([5, 15, 28, 31, 40, 57, 58, 60, 90, 200])
    return f"1e-{places}", acb(fmpq(1, 10**places))


def leaf(dice: random.Random) -> Term:
    n, d = dice.randint(-40, 40), dice.randint(1, 12)
    return dice.choice([
        lambda: (f"({n})", acb(n)), lambda: (f"({n}/{d})", acb(fmpq(n, d))), lambda: (f"({n}/100)", acb(fmpq(n, 100))),
        lambda: ("pi", acb.pi()), lambda: ("e", acb(1).exp()), lambda: (f"sqrt({d})", acb(d).sqrt()),
        lambda: (f"(10^{abs(n)})", acb(10 ** abs(n))), lambda: tiny(dice),
        lambda: (f"({n}/7 + {d}i/5)", acb(fmpq(n, 7), fmpq(d, 5))) if dice.random() < 0.4 else (f"({d})", acb(d)),
    ])()


def function(dice: random.Random) -> tuple[str, Callable[[acb], acb]]:
    name, apply = dice.choice(list(dice.choices([ANYWHERE, OFF_THE_CUTS, SLOW], [30, 4, 1])[0].items()))

    def checked(z: acb) -> acb:
        is_on_real_cut = name in OFF_THE_CUTS and z.imag.contains(0) and not abs(z.real) < 1
        is_on_imaginary_cut = name in ("atan", "asinh") and z.real.contains(0) and not abs(z.imag) < 1
        # Where a difference is further down than a tie looks, the manual lets it be 0.
        is_large = name not in ("sqrt", "ln", "abs", "re", "log10", "atan", "asinh") and not abs(z) < (30 if name in SLOW else 600)
        if is_on_real_cut or is_on_imaginary_cut or (is_large and not (name in ("sin", "cos") and z.imag.is_zero())):
            raise Unknown
        return apply(z)

    return name, checked


def tree(dice: random.Random, depth: int) -> Term:
    if depth == 0:
        return leaf(dice)
    (a, x), kind = tree(dice, depth - 1), dice.randrange(12)
    if kind < 4:
        name, apply = function(dice)
        text, value = f"{name}({a})", apply(x)
    elif kind < 6:
        (name, apply), (h, step) = function(dice), tiny(dice)
        text, value = f"({name}({a} + {h}) - {name}({a}))", apply(x + step) - apply(x)
    elif kind == 6:
        n, d = dice.randint(-5, 9), dice.choice([1, 1, 2, 3, 11])
        text, value = f"({a}^({n}/{d}))", x ** fmpq(n, d)
    elif kind == 7 and x.imag.is_zero():
        scale = 10 ** dice.choice([0, 5, 45, 70])
        text, value = f"(floor({scale} * {a}) % 1000)", acb(remainder(x.real * scale))
    else:
        (b, y), operator = tree(dice, dice.randrange(depth)), dice.choice("+-*/")
        text, value = f"({a} {operator} {b})", {"+": x + y, "-": x - y, "*": x * y, "/": x / y}[operator]
    if not value.is_finite() or not abs(value) < arb(10) ** 300:
        raise Unknown
    return text, value


def remainder(x: arb) -> int:
    whole = x.floor().unique_fmpz()
    if whole is None:
        raise Unknown
    return int(whole) % 1000 if whole >= 0 else -(-int(whole) % 1000)


def loop(dice: random.Random) -> Term:
    rounds, rate, start = dice.randint(5, 200), dice.randint(330, 399), dice.randint(1, 99)
    r, x = arb(fmpq(rate, 100)), arb(fmpq(start, 100))
    body, step = dice.choice([
        (f"{rate}/100 * x * (1 - x)", lambda x, k: r * x * (1 - x)),
        ("2x^2 - 1", lambda x, k: 2 * x * x - 1),
        (f"{rate}/100 * sin(x) + 1/k", lambda x, k: r * x.sin() + fmpq(1, k)),
        ("k * x - floor(k * x) + 1 / sqrt(k + 1/3)", lambda x, k: k * x - (k * x).floor() + 1 / arb(k + fmpq(1, 3)).sqrt()),
        (f"x + (-{rate}/10)^k / k! * pi", lambda x, k: x + (-10 * r) ** k / arb.fac_ui(k) * arb.pi()),
        ("if x > 1/2 then sqrt(3) * (1 - x) else sqrt(3) * x + 1/97", tent),
    ])
    for k in range(1, rounds + 1):
        x = step(x, k)
    return f"{{ x = {start}/100; for k in 1..={rounds} then x = {body}; x }}", acb(x)


def tent(x: arb, _: int) -> arb:
    if (x - fmpq(1, 2)).contains(0):
        raise Unknown
    return arb(3).sqrt() * (1 - x) if x > fmpq(1, 2) else arb(3).sqrt() * x + fmpq(1, 97)


def rounded(x: arb, digits: int) -> Decimal:
    if not x.is_finite() or not x.rad() < arb(10) ** -2500 * max(1, abs(x.mid())):
        raise Unknown
    if x.contains(0):
        return Decimal(0)
    if not abs(x) > arb(10) ** -900:
        raise Unknown
    mantissa, _, exponent = x.mid_rad_10exp(1500)
    return Context(prec=digits, rounding=ROUND_HALF_UP).create_decimal(Context(prec=1200).create_decimal(f"{mantissa}e{exponent}"))


def cases(dice: random.Random, count: int, digits: int) -> list[tuple[str, list[Decimal]]]:
    found: list[tuple[str, list[Decimal]]] = []
    while len(found) < count:
        try:
            text, value = loop(dice) if dice.random() < 0.05 else tree(dice, dice.randint(1, 4))
            found.append((text, [rounded(part, digits) for part in (value.real, value.imag)]))
        except Unknown:
            continue
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default="target/release/calcscript")
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    sys.set_int_max_str_digits(0)
    ctx.dps, dice, tally = ARB_DIGITS, random.Random(args.seed), Counter[str]()
    for done in range(0, args.count, BATCH):
        digits = dice.choice([30, 30, 30, 1, 7, 39, 60, 150])
        batch = cases(dice, min(BATCH, args.count - done), digits)
        # An exact integer shows all its digits, so each part is made inexact.
        script = "".join(f"{{ z = approx({text}); print(\"{index}\", re(z), im(z)) }}\n" for index, (text, _) in enumerate(batch))
        flags = ["-i", "--strict", "--no-units", "--format", "e", "--digits", str(digits)]
        run = subprocess.run([args.bin, *flags], input=script, capture_output=True, text=True, check=False)
        shown = {int(index): parts for index, *parts in map(str.split, re.findall(r"(?m)^\d+ \S+ \S+$", run.stdout))}
        for index, (text, expected) in enumerate(batch):
            verdict = "refused" if index not in shown else "right" if list(map(Decimal, shown[index])) == expected else "wrong"
            tally[verdict] += 1
            if verdict != "right":
                print(f"{verdict} at {digits} digits: {text}\n    wanted {expected}, got {shown.get(index)}", flush=True)
    print(dict(tally))
    return int(tally["wrong"] > 0)


if __name__ == "__main__":
    sys.exit(main())
