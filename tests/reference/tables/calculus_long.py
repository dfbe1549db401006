"""The quicker cases of the calculus table, at 1,000 digits."""

from tables.calculus import DERIVATIVES, ROOTS
from tables.calculus import FUNCTIONS as FUNCTIONS

DIGITS = (1000,)

CASES = [
    *(case for case in DERIVATIVES if case[0].count("'") < 10),
    *ROOTS,
    ("integrate(f(x) = 1 / (1000 + x), 0, 1)", "ln(1.001)"),
]
