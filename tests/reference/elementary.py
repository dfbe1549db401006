"""The elementary builtins in mpmath, with each cut along the real axis approached from above."""

from collections.abc import Callable

from expressions import Functions, Number
from mpmath import mp, mpc

Function = Callable[[Number], Number]


def from_above(function: Function, is_on_cut: Callable[[Number], bool]) -> Function:
    """mpmath takes the upper side of some cuts and the lower side of others."""

    def upper_side(z: Number) -> Number:
        value = function(z)
        if mp.im(z) or not is_on_cut(mp.re(z)):
            return value
        nearby = function(mpc(mp.re(z), abs(z) / 1000))
        return mpc(mp.re(value), abs(mp.im(value)) * mp.sign(mp.im(nearby)))

    return upper_side


def of_reciprocal(function: Function) -> Function:
    return lambda z: function(1 / z)


def power(base: Number, exponent: Number) -> Number:
    if mp.im(base) or mp.im(exponent) or mp.re(base) > 0:
        return mp.power(base, exponent)
    return mp.power(abs(base), exponent) * mp.expjpi(exponent)


def cbrt(z: Number) -> Number:
    return mp.cbrt(z) if mp.im(z) else mp.sign(z) * mp.cbrt(abs(z))


asin = from_above(mp.asin, lambda x: abs(x) > 1)
acos = from_above(mp.acos, lambda x: abs(x) > 1)
atanh = from_above(mp.atanh, lambda x: abs(x) > 1)

AS_IN_MPMATH = """sin cos tan csc sec cot sinh cosh tanh csch sech coth atan atan2 asinh acosh
    exp ln log10 sqrt re im arg conj sign"""

FUNCTIONS: Functions = {
    **{name: getattr(mp, name) for name in AS_IN_MPMATH.split()},
    "asin": asin,
    "acos": acos,
    "acsc": of_reciprocal(asin),
    "asec": of_reciprocal(acos),
    "acot": of_reciprocal(mp.atan),
    "atanh": atanh,
    "acsch": of_reciprocal(mp.asinh),
    "asech": of_reciprocal(mp.acosh),
    "acoth": of_reciprocal(atanh),
    "log": lambda x, base=10: mp.ln(x) / mp.ln(base),
    "log2": lambda x: mp.ln(x) / mp.ln2,
    "pow": power,
    "root": lambda x, degree: power(x, 1 / degree),
    "cbrt": cbrt,
    "hypot": lambda a, b: mp.hypot(abs(a), abs(b)),
    "scientific": lambda mantissa, exponent: mantissa * power(mp.mpf(10), exponent),
    "abs": abs,
    "approx": lambda x: x,
    "dtr": lambda x: x * mp.pi / 180,
    "rtd": lambda x: x * 180 / mp.pi,
    "circle": lambda x: x * 2 * mp.pi,
}
