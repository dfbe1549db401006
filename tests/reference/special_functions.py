"""The special functions and the distributions in mpmath."""

from collections.abc import Callable

from expressions import Functions, Number
from mpmath import mp, mpf


def erf(z: Number) -> Number:
    """Far from the imaginary axis, mpmath's own leaves the tiny imaginary part as noise."""
    side = mp.sign(mp.re(z))
    return side * (1 - mp.erfc(side * z)) if abs(mp.re(z)) > 2 else mp.erf(z)


def erfc(z: Number) -> Number:
    return 2 - mp.erfc(-z) if mp.re(z) < 0 else mp.erfc(z)


def inverse_erfc(tail: mpf) -> mpf:
    """Newton's method on the logarithm, which keeps the digits of a tail however small."""
    x = mp.sqrt(-mp.ln(tail))
    while True:
        value = mp.erfc(x)
        step = mp.ln(value / tail) * value * mp.exp(x * x) * mp.sqrt(mp.pi) / 2
        x += step
        if abs(step) < x * mp.eps**0.6:
            return x


def inverf(y: mpf) -> mpf:
    return mp.erfinv(y) if abs(y) < 0.5 else mp.sign(y) * inverse_erfc(1 - abs(y))


def invnorm(p: mpf, m: mpf | int = 0, s: mpf | int = 1) -> mpf:
    return m + s * mp.sqrt(2) * (-inverse_erfc(2 * p) if p < 0.25 else inverf(2 * p - 1))


def normcdf(a: mpf, b: mpf, m: mpf | int = 0, s: mpf | int = 1) -> mpf:
    if a + b > 2 * m:
        a, b = 2 * m - b, 2 * m - a
    return mp.ncdf(b, m, s) - mp.ncdf(a, m, s)


def binompdf(n: mpf, p: mpf, k: mpf) -> mpf:
    return mp.binomial(n, k) * p**k * (1 - p) ** (n - k)


def poisspdf(k: mpf, mean: mpf) -> mpf:
    return mean**k * mp.exp(-mean) / mp.factorial(k)


def sum_down(last: mpf, k: int, ratio: Callable[[int], mpf]) -> mpf:
    """The terms from `k` down, until they vanish. `ratio(j)` is term j - 1 over term j."""
    total = term = last
    while k > 0 and term > total * mp.eps:
        term *= ratio(k)
        total += term
        k -= 1
    return total


def binomcdf(n: mpf, p: mpf, k: mpf) -> mpf:
    if k > n * p + 10 * mp.sqrt(n * p) and k < n:
        return 1 - binomcdf(n, 1 - p, n - k - 1)
    against = (1 - p) / p
    return sum_down(binompdf(n, p, k), int(k), lambda j: against * j / (n - j + 1))


def poisscdf(k: mpf, mean: mpf) -> mpf:
    return sum_down(poisspdf(k, mean), int(k), lambda j: j / mean)


FUNCTIONS: Functions = {
    **{name: getattr(mp, name) for name in "gamma factorial sqrt".split()},
    "erf": erf,
    "erfc": erfc,
    "normpdf": mp.npdf,
    "geompdf": lambda p, n: (1 - p) ** (n - 1) * p,
    "geomcdf": lambda p, n: 1 - (1 - p) ** n,
    **{f.__name__: f for f in (inverf, invnorm, normcdf, binompdf, binomcdf, poisspdf, poisscdf)},
}
