//! Integers, fractions, reals and complex numbers: their arithmetic, functions and printing.
