"""The constants, powers, roots, logarithms and the parts of complex numbers."""

from elementary import FUNCTIONS as FUNCTIONS
from expressions import calls
from tables.circular import NEAR_PI

CASES = [
    *"pi e tau phi".split(),
    *calls("exp", f"1; -0.7; sqrt(2); 1e-45; 10^10 / 7; -10^10 / 7; 2 - 3*i; {NEAR_PI}*i; 10^60*i"),
    *calls("ln log2 log10", "3; 0.7; -7/3; 3e-300; 7^5000; 1 + 1e-60; 1 - 1e-60; pi"),
    *calls("ln log2 log10", "2 - 3*i; -2 - 1e-40*i; 0.6 + (0.8 + 1e-50)*i; 1 + 1e-60*i"),
    *calls("log", "7; 7, 3; 2, 1 + 1e-50; 1/3, 0.7; -8, -2; 2 - 3*i, 1 + i; 2*i + 1e-50, 1 + i"),
    *calls("sqrt cbrt", "2; -7/3; 3e-301; 7^5001 + 1; 1 + 1e-25"),
    *calls("sqrt cbrt", "2 - 3*i; -4 - 1e-60*i; 1e-60*i + 5"),
    *calls("pow", "3, 0.142857142857; 1.000000000001, 7654321; 1 + 1e-50, 10^55"),
    *calls("pow", "0.7, -10^9; 2, pi; e, 10^9; -2, 1/3; -2, 3 + 1e-50"),
    *calls("pow", "-2, 10^6 + 0.5; i, i; 2, 10^50*i; 2 - 3*i, 0.7"),
    *calls("pow", "2 - 3*i, 1 + i; 0.6 + 0.8*i, 10^40; 3 + 4*i + 1e-50, 1.5; -4 + 1e-50*i, 1.5"),
    *calls("root", "2, 5; -7, 3; 10^-300, 7; 5, 10^40; 2 - 3*i, 4; 2, -0.3"),
    *calls("hypot", "1, 2; -1e-200, 3e-200; 10^200, 1/3; 2 - 3*i, 1"),
    *calls("scientific", "1.5, 0.5; pi, -400"),
    *calls("abs arg sign", "2 - 3*i; -1 + 1e-60*i; 10^60 + i/3"),
    *calls("approx", "1/7; -10^200 / 3"),
]
