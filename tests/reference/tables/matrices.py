"""Elimination on inexact matrices, the roots of polynomials, and eigenvalues."""

import random
from collections.abc import Iterable

from elementary import FUNCTIONS as ELEMENTARY
from expressions import Number
from mpmath import mp

DIGITS = (30, 100)

Rows = list[list[Number]]


def in_order(numbers: Iterable[Number]) -> list[Number]:
    """By real part and then imaginary part, without the noise that would upset a tie."""
    chopped = [mp.chop(z, mp.mpf(10) ** -300) for z in numbers]
    return sorted(chopped, key=lambda z: (mp.nint(z.real * 10**200), z.imag))


def eigenvalues(rows: Rows) -> list[Number]:
    return in_order(mp.eig(mp.matrix(rows), right=False))


def roots(coefficients: list[Number]) -> list[Number]:
    return in_order(mp.polyroots(coefficients, maxsteps=2000, extraprec=2000))


FUNCTIONS = {
    **ELEMENTARY,
    "det": lambda rows: mp.det(mp.matrix(rows)),
    "solved": lambda rows, right, at: mp.lu_solve(mp.matrix(rows), mp.matrix(right))[int(at)],
    "root_at": lambda coefficients, at: roots(coefficients)[int(at)],
    "eigenvalue_at": lambda rows, at: eigenvalues(rows)[int(at)],
}

dice = random.Random(1)


def written(height: int, width: int, entry: str) -> str:
    """Rows of `entry`, with `R` and `C` for its place from 1 and each `#` for a random integer."""

    def filled(row: int, column: int) -> str:
        first, *rest = entry.replace("R", str(row)).replace("C", str(column)).split("#")
        return first + "".join(f"{dice.randint(2, 99)}{part}" for part in rest)

    rows = (", ".join(filled(r + 1, c + 1) for c in range(width)) for r in range(height))
    return f"[[{'], ['.join(rows)}]]"


MATRICES = [
    (6, written(6, 6, "sqrt(#) - 7")),
    (4, written(4, 4, "ln(#) + i / #")),
    (5, written(5, 5, "(# - 50) / 7")),
    (10, written(10, 10, "pi / (R + C - 1)")),
    (3, "[[1, 2, 3], [4, 5, 6], [7, 8, 9 + pi * 1e-80]]"),
]

POLYNOMIALS = [
    (5, "[1, 0, 0, 0, -1, -1]"),
    (4, "[1, 0, 3, 0, 1]"),
    (7, "[1, 0, 0, 0, 0, -2 * 10^20, 4 * 10^10, -2]"),
    (3, "[1e-40, 1, -3, 1e40]"),
    (4, "[pi, 2 - i, 0, sqrt(2), e * i]"),
    (12, written(1, 13, "# - 50")[1:-1]),
]

TALL = written(6, 3, "sqrt(#)")

CASES = [
    *(f"det({rows})" for _, rows in MATRICES),
    *((f"linsolve({rows}, [1; {n}])[1]", f"solved({rows}, {[1] * n}, 1)") for n, rows in MATRICES[:4]),
    *((f"inv({rows})[1, 0]", f"solved({rows}, {[1] + [0] * (n - 1)}, 1)") for n, rows in MATRICES),
    (f"lstsq({TALL}, 1..=6)[2]", f"solved({TALL}, [1, 2, 3, 4, 5, 6], 2)"),
    *((f"eigenvalues({rows})[{at}]", f"eigenvalue_at({rows}, {at})") for n, rows in MATRICES for at in (0, 1, n - 1)),
    *((f"roots({p})[{at}]", f"root_at({p}, {at})") for n, p in POLYNOMIALS for at in sorted({0, 1, n // 2, n - 2, n - 1})),
]
