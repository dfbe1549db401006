"""The circular functions, their inverses and the units of angle."""

from elementary import FUNCTIONS as FUNCTIONS
from expressions import calls

# Within 10^-60 of pi and of pi / 2.
NEAR_PI = "3.141592653589793238462643383279502884197169399375105820974944"
NEAR_HALF_PI = "1.570796326794896619231321691639751442098584699687552910487472"

DIRECT = "sin cos tan csc sec cot"
INVERSE = "asin acos atan acsc asec acot"

CASES = [
    *calls(DIRECT, f"0.7; -sqrt(2); 1e-45; 10^130 / 7; {NEAR_PI}; {NEAR_HALF_PI}"),
    *calls(DIRECT, f"2 - 3*i; {NEAR_HALF_PI} + 1e-70*i; 1/3 + 1000*i"),
    *calls(INVERSE, "0.3; -7/3; 1e-45; 10^60; 1 - 1e-50; -1 - 1e-50"),
    *calls(INVERSE, "2 - 3*i; -2*i; 2 - 1e-40*i; 1e-40 + (1 + 1e-50)*i"),
    *calls("atan2", "1, -1; -2, 3; 1e-50, -1; -1e-50, 10^50; 10^50, -3; 0, -2"),
    *calls("dtr rtd circle", "1; -1e-45; 10^60 / 7; 2 - 3*i"),
    *calls("acot", "1e-45*pi - (1 - 1e-58)*i"),
]
