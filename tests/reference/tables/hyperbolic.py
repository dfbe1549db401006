"""The hyperbolic functions and their inverses."""

from elementary import FUNCTIONS as FUNCTIONS
from expressions import calls
from tables.circular import NEAR_HALF_PI, NEAR_PI

DIRECT = "sinh cosh tanh csch sech coth"
INVERSE = "asinh acosh atanh acsch asech acoth"

CASES = [
    *calls(DIRECT, "0.7; -sqrt(2); 1e-45; -10^9 / 7"),
    *calls(DIRECT, f"2 - 3*i; {NEAR_PI}*i; 1e-70 + {NEAR_HALF_PI}*i; 1000 + i/3"),
    *calls(INVERSE, "0.3; -7/3; 1e-45; 10^60; 1 + 1e-50; -1 + 1e-50"),
    *calls(INVERSE, "2 - 3*i; -2*i; -2 - 1e-40*i; -1e-40 + (1 + 1e-50)*i"),
    *calls("asech acoth", "1 + 1e-58 + 1e-45*pi*i"),
]
