"""Writes tests/data/reference/NAME.txt from tables/NAME.py, with values computed by mpmath.

    python3 tests/reference/generate.py [NAME...]

A table module defines `CASES`, a list of CalcScript expressions, and `FUNCTIONS`, which gives each
name in them its meaning in mpmath. It may define `DIGITS`, the settings to run at. Each line of the
output is `digits<TAB>expression<TAB>expected`. The tests read that file and need no Python.
A case that Python cannot read is a pair: the expression, and a closed form of its value.
"""

import importlib
import sys
from pathlib import Path

from expressions import Functions, evaluate
from mpmath import mp
from printing import show

HERE = Path(__file__).parent
OUTPUT = HERE.parent / "data" / "reference"
DIGITS = (30, 150, 1000)

# Enough for the cases that come closest to a zero, a pole or a cut.
SPARE_DIGITS = 450


def expected(expression: str, functions: Functions, digits: int) -> str:
    """The printed value, which must be the same at two working precisions."""
    answers = set()
    for spare in (SPARE_DIGITS, SPARE_DIGITS + 150):
        with mp.workdps(digits + spare):
            answers.add(show(evaluate(expression, functions), digits))
    if len(answers) > 1:
        raise ArithmeticError(f"mpmath is unsure of {expression} at {digits} digits")
    return answers.pop()


def write_table(name: str) -> None:
    table = importlib.import_module(f"tables.{name}")
    pairs = [(case, case) if isinstance(case, str) else case for case in table.CASES]
    lines = [
        f"{digits}\t{source}\t{expected(closed_form, table.FUNCTIONS, digits)}\n"
        for digits in getattr(table, "DIGITS", DIGITS)
        for source, closed_form in pairs
    ]
    (OUTPUT / f"{name}.txt").write_text("".join(lines), encoding="utf-8")
    print(f"{name}: {len(lines)} values")


if __name__ == "__main__":
    sys.dont_write_bytecode = True
    for table_name in sys.argv[1:] or sorted(path.stem for path in HERE.glob("tables/*.py")):
        write_table(table_name)
