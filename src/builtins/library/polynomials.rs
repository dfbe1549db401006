//! Polynomials, as lists of coefficients with the highest power first.

use super::matrices::{array, square};
use crate::algebra::{self, Matrix};
use crate::builtins::{Builtin, Call};
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;
use crate::value::Value;
use crate::value::matrix::{Array, with_work};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("roots(p)", roots).kinds("numbers -> numbers").doc(
        "All the roots of the polynomial with these coefficients, the highest power first.",
        "roots([2, -1, 2, -1])",
        "[-i, i, 0.5]",
    ),
    Builtin::on_values("eigenvalues(m)", eigenvalues).kinds("numbers -> numbers").doc(
        "The roots of a square matrix's characteristic polynomial.",
        "eigenvalues([[2, 1], [1, 2]])",
        "[1, 3]",
    ),
    Builtin::on_values("polyfit(x, y, degree)", polyfit)
        .kinds("list, list, number -> numbers")
        .doc(
            "The coefficients of the polynomial that fits the points best, by least squares.",
            "polyfit([0, 1, 2], [1, 2, 5], 2)",
            "[1, 0, 1]",
        ),
];

fn require_finite<'a>(mut numbers: impl Iterator<Item = &'a Num>, call: &Call) -> Result<()> {
    match numbers.find(|number| !number.is_finite()) {
        Some(number) => Err(call.refuse(ErrorKind::Domain, 0, "finite numbers", &number.brief())),
        None => Ok(()),
    }
}

fn roots(call: &Call) -> Result<Value> {
    let coefficients = match array(call, 0)? {
        Array::Vector(coefficients) => coefficients,
        matrix => {
            return Err(call.refuse(
                ErrorKind::Domain,
                0,
                "a list of coefficients",
                &matrix.to_string(),
            ));
        }
    };
    require_finite(coefficients.iter(), call)?;
    let roots = with_work(call.run, |work| algebra::roots(&coefficients, work))?;
    let everywhere =
        || call.refuse(ErrorKind::Domain, 0, "a polynomial other than 0", "only zeros");
    Array::Vector(roots.ok_or_else(everywhere)?).into_value(call.run)
}

fn eigenvalues(call: &Call) -> Result<Value> {
    let matrix = square(call)?;
    require_finite(matrix.entries(), call)?;
    Array::Vector(with_work(call.run, |work| algebra::eigenvalues(&matrix, work))?)
        .into_value(call.run)
}

fn polyfit(call: &Call) -> Result<Value> {
    let (xs, ys) = (call.collect(0)?, call.collect(1)?);
    if xs.len() != ys.len() {
        let message = format!(
            "`polyfit` needs lists of one length, but these have {} and {} elements",
            xs.len(),
            ys.len()
        );
        return Err(Error::new(ErrorKind::Domain, message));
    }
    let (mut points, mut values, mut held) = (Vec::new(), Vec::new(), 0);
    for (x, y) in xs.items().iter().zip(ys.items().iter()) {
        if matches!(x, Value::Nothing) || matches!(y, Value::Nothing) {
            continue;
        }
        for (position, item, kept) in [(0, x, &mut points), (1, y, &mut values)] {
            let number =
                item.as_number().ok_or_else(|| call.wrong_element(position, "numbers", item))?;
            held += 3 * size_of::<Num>() + number.pay_for_copy(call.cx())?.heap_bytes();
            call.run.heap.allow(held)?;
            kept.push(number.into_owned());
        }
    }
    let degree = call.natural(2)?;
    let too_few = || {
        let message = format!(
            "`polyfit` needs more than {} different values of `x` for that degree",
            degree.brief()
        );
        Error::new(ErrorKind::Domain, message)
            .about_operand(0, "too few of these differ")
            .with_help("ask for a lower degree")
    };
    let degree = match degree {
        Num::Int(degree) if (degree as u64) < points.len() as u64 => degree as usize,
        _ => return Err(too_few()),
    };
    let fit = with_work(call.run, |work| {
        Matrix::vandermonde(&points, degree, work)?.least_squares(&Matrix::column(values), work)
    })?;
    Array::Vector(fit.ok_or_else(too_few)?.into_entries()).into_value(call.run)
}
