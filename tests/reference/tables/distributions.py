"""The distributions, in their middles and far out in their tails."""

from expressions import calls
from special_functions import FUNCTIONS as FUNCTIONS

CASES = [
    *calls("normpdf", "0; -1.5; 1e-60; 50000.1; 10^50 + 1, 10^50, 1/3; 3, 1, 1e-3"),
    *calls("normcdf", "-1, 2; 2, -1; 10, 11; -300, -299; -10^9, -5; 0, 1e-60; 1, 1 + 1e-12"),
    *calls("normcdf", "5, 5 + 1e-40; -3, -3 - 1e-200; 90, 130, 100, 15"),
    *calls("invnorm", "0.975; 0.3; 1e-300; 1 - 1e-100; 0.5 + 1e-60; 0.1, 100, 15"),
    "invnorm(0.975, -1.95996398454005423552459443052)",
    *calls(
        "geompdf geomcdf",
        "1/7, 20; 1/7, 5000; 1e-60, 10^60; 1e-60, 1000; 1 - 1e-50, 100; 1/pi, 3",
    ),
    *calls("binompdf binomcdf", "30, 1/3, 7; 5000, 0.3, 1500; 5000, 0.3, 10; 5000, 0.3, 1600"),
    *calls(
        "binompdf binomcdf",
        "10^6, 0.5, 499000; 10^30, 1e-30, 2; 1000, 1 - 1e-40, 998; 9, 1/pi, 0",
    ),
    *calls("binomcdf", "4*10^6, 0.3, 1200300; 10^8, 0.5, 49000000"),
    "binompdf(10^40, 0.5, 5*10^39 + 10^20)",
    *calls("poisspdf poisscdf", "4, 2.5; 0, 1e-60; 3, 10^8; 200, 3; 1000, 1000; 999, 1000; 2, pi"),
    *calls("poisscdf", "10^6, 10^6 + 700; 10^6, 10^6 - 700.5; 10^7, 1.1e7"),
    "poisspdf(10^40, 10^40 + 10^20)",
]
