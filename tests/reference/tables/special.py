"""The gamma function and the error functions."""

from expressions import calls
from special_functions import FUNCTIONS as FUNCTIONS

CASES = [
    *calls("gamma", "1/3; 0.25; pi; 170.5; 10^7 + 0.5; 10^8; 1e-60; 1 + 1e-25; -2.5; -1000.3"),
    *calls("gamma", "-1e-60; -7 + 1e-80; -10^7 - 1/3; 1 + i; -2.5 - 3*i; 10^6*i; 10^9 + 1.38e10*i"),
    *calls(
        "gamma",
        "1e-60*i; 2 + 1e-60*i; -3 + 1e-60*i; 1.4616321449683623412626595423257 + 1e-40*i",
    ),
    *calls("factorial", "0.5; -0.999; 100.1; -3 - 1e-50; i; sqrt(2)"),
    *calls("erf erfc", "0.5; -2/3; 1e-60; 3; -7; 9.9; 10.5; 20; 49; 40000.1; sqrt(2)"),
    *calls(
        "erf erfc",
        "1 + i; -2 + 5*i; 3*i; 60*i; 20 + i; 1e-60 + 3*i; 1e-300 + 15*i; 3 - 1e-60*i",
    ),
    *calls("erf", "10^20 + 10^20*i; 0.9 + 12*i; -8 + 8.1*i"),
    *calls("inverf", "0.5; -0.1; 0.9; 1e-20; 1e-60; 1 - 1e-10; 1e-300 - 1; sqrt(2)/2"),
]
