"""Derivatives, roots and integrals, each against a closed form."""

from elementary import FUNCTIONS as ELEMENTARY
from expressions import Functions
from mpmath import mp

FUNCTIONS: Functions = {
    **ELEMENTARY,
    **{name: getattr(mp, name) for name in "erf gamma psi si lambertw".split()},
}

DIGITS = (30, 150)

DERIVATIVES = [
    ("sin''''(2)", "sin(2)"),
    ("sin'(10^50)", "cos(10^50)"),
    ("cos'(1e-50)", "-sin(1e-50)"),
    ("ln'''(1e-20 / 7)", "2 * 7^3 * 10^60"),
    ("asin'(1 - 1e-60)", "1 / sqrt(1 - (1 - 1e-60)^2)"),
    ("tanh'(1000)", "sech(1000)^2"),
    ("exp" + "'" * 20 + "(1)", "e"),
    ("exp'(1 + i)", "exp(1 + i)"),
]

ROOTS = [
    ("solve(f(x) = x exp(x) - 1, 3)", "lambertw(1)"),
    ("solve(f(x) = x^2 - 2, 0, 5)", "sqrt(2)"),
    ("solve(f(x) = x^4 - 4x^2 + 4, 1)", "sqrt(2)"),
    ("solve(f(x) = exp(x) - 1 - 1e-40, 1)", "ln(1 + 1e-40)"),
    ("solve(f(x) = x^3 - 2, -1 + i)", "cbrt(2) * exp(2 * pi * i / 3)"),
]

CASES = [
    *DERIVATIVES,
    *ROOTS,
    ("gamma'(2.5)", "gamma(2.5) * psi(0, 2.5)"),
    ("erf'(20)", "2 * exp(-400) / sqrt(pi)"),
    ("integrate(f(x) = exp(-x^2), 0, 1)", "sqrt(pi) * erf(1) / 2"),
    ("integrate(f(x) = sin(x) / x, 0, 50)", "si(50)"),
    ("integrate(f(x) = (x^2/2 - 1 + cos(x)) / x^4, 0, 1)", "(si(1) + sin(1) - cos(1) - 1) / 6"),
    ("integrate(f(x) = 1 / sqrt(1 - x^2), 1, 0)", "-pi / 2"),
    ("integrate(f(x) = 1 / sqrt(2 - x^2), 0, sqrt(2))", "pi / 2"),
    ("integrate(f(x) = ln(x) / (1 + x), 0, 1)", "-pi^2 / 12"),
    ("integrate(f(x) = abs(x^2 - 2), 0, 2)", "(8 * sqrt(2) - 4) / 3"),
    ("integrate(f(x) = 1 / (x^2 + 1e-6), 0, 2)", "1000 * atan(2000)"),
    ("integrate(f(x) = 1 / (x + i), 0, 2)", "ln(2 + i) - ln(i)"),
]
