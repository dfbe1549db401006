"""Evaluates the part of CalcScript that is also Python, once `^` is `**`. Write every `*`."""

import re
from collections.abc import Callable, Mapping

from mpmath import mp, mpc, mpf

Number = mpf | mpc
Functions = Mapping[str, Callable[..., Number]]

LITERAL = re.compile(r"(?<![\w.])\d+\.?\d*(?:e-?\d+)?")


def evaluate(expression: str, functions: Functions) -> Number:
    """The value at mpmath's current precision."""
    constants = {"pi": +mp.pi, "e": +mp.e, "i": mpc(0, 1), "tau": 2 * mp.pi, "phi": +mp.phi}
    python = LITERAL.sub(r"number('\g<0>')", expression).replace("^", "**")
    return eval(python, {"__builtins__": {}, "number": mpf, **constants, **functions})


def calls(names: str, arguments: str) -> list[str]:
    """Each of the names, parted by spaces, with each of the arguments, parted by semicolons."""
    return [f"{name}({given.strip()})" for name in names.split() for given in arguments.split(";")]
