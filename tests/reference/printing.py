"""Prints an mpmath number as CalcScript prints an inexact one."""

from expressions import Number
from mpmath import mp, mpf


def show(value: Number, digits: int) -> str:
    real, imaginary = mp.re(value), mp.im(value)
    first = ("-" if real < 0 else "") + show_size(real, digits)
    if not imaginary:
        return first
    size = show_size(imaginary, digits)
    second = "i" if size == "1" else f"({size})i" if "×" in size else f"{size}i"
    if not real:
        return ("-" if imaginary < 0 else "") + second
    return f"{first} {'-' if imaginary < 0 else '+'} {second}"


def show_size(x: mpf, digits: int) -> str:
    if not x:
        return "0"
    power = int(mp.floor(mp.log10(abs(x))))
    whole = str(int(mp.floor(abs(x) * mpf(10) ** (digits - 1 - power) + 0.5)))
    power += len(whole) - digits
    figures = whole.rstrip("0")
    if not -6 <= power < digits:
        return f"{with_point(figures, 1)} × 10 ^ {power}"
    if power < 0:
        return with_point("0" * -power + figures, 1)
    return with_point(figures.ljust(power + 1, "0"), power + 1)


def with_point(figures: str, after: int) -> str:
    return f"{figures[:after]}.{figures[after:]}".rstrip(".")
