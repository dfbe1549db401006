//! Vectors and matrices. A matrix is a list of rows.

use std::rc::Rc;

use crate::algebra::Matrix;
use crate::builtins::quantities::{
    Gives::Amount,
    OnUnits::{Multiplies, Shares},
};
use crate::builtins::{Builtin, Call};
use crate::error::{Error, ErrorKind, Result};
use crate::number::Num;
use crate::syntax::ast::BinaryOp;
use crate::value::matrix::{self, Array, check_row_length, mismatched, with_work};
use crate::value::{Items, List, Value, operators};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::on_values("shape(m)", shape).kinds("list -> numbers").doc(
        "The numbers of rows and of columns, or the length of a vector.",
        "shape([[1, 2, 3], [4, 5, 6]])",
        "[2, 3]",
    ),
    Builtin::on_values("transpose(m)", transpose).kinds("list -> list").doc(
        "The matrix whose rows are the columns of `m`. A vector becomes one column.",
        "transpose([[1, 2], [3, 4]])",
        "[[1, 3], [2, 4]]",
    ),
    Builtin::on_values("identity(n)", identity).kinds("number -> list").doc(
        "The `n`×`n` matrix with ones on its diagonal.",
        "identity(2)",
        "[[1, 0], [0, 1]]",
    ),
    Builtin::on_values("trace(m)", trace).kinds("numbers -> any").doc(
        "The sum of the diagonal.",
        "trace([[1, 2], [3, 4]])",
        "5",
    ),
    Builtin::on_values("det(m)", det).kinds("numbers -> any").doc(
        "The determinant.",
        "det([[1, 2], [3, 4]])",
        "-2",
    ),
    Builtin::on_values("inv(m)", |call| power(call, -1)).kinds("numbers -> list").doc(
        "The inverse matrix.",
        "inv([[1, 2], [3, 4]])",
        "[[-2, 1], [1.5, -0.5]]",
    ),
    Builtin::on_values("rank(m)", rank).kinds("numbers -> number").doc(
        "The number of independent rows.",
        "rank([[1, 2], [2, 4]])",
        "1",
    ),
    Builtin::on_values("matpow(m, n)", matpow).kinds("numbers, number -> list").doc(
        "`m @ m @ ...` with `n` factors. A negative `n` takes the inverse.",
        "matpow([[1, 1], [1, 0]], 10)",
        "[[89, 55], [55, 34]]",
    ),
    Builtin::on_values("hadamard(a, b)", hadamard).kinds("list -> list").doc(
        "The product element by element: `a * b`, without its warning.",
        "hadamard([[1, 2], [3, 4]], [[2, 0], [0, 2]])",
        "[[2, 0], [0, 8]]",
    ),
    Builtin::on_values("linsolve(a, b)", |call| solve(call, false)).kinds("numbers -> list").doc(
        "The `x` for which `a @ x` is `b`, a vector or a matrix.",
        "linsolve([[1, 1], [1, -1]], [10, 4])",
        "[7, 3]",
    ),
    Builtin::on_values("lstsq(a, b)", |call| solve(call, true)).kinds("numbers -> list").doc(
        "The `x` that brings `a @ x` nearest to `b`, by least squares.",
        "lstsq([[1], [1], [1]], [1, 2, 6])",
        "[3]",
    ),
    Builtin::on_values("dot(a, b)", |call| {
        matrix::product("dot", &call.arguments[0], &call.arguments[1], call.run)
    })
    .kinds("numbers -> any")
    .units(Multiplies)
    .doc(
        "The sum of the products of two vectors' entries, or `a @ b`. Neither is conjugated.",
        "dot([1, 2], [3, 4])",
        "11",
    ),
    Builtin::on_values("cross(a, b)", cross).kinds("numbers -> list").units(Multiplies).doc(
        "The cross product of two vectors of length 3.",
        "cross([0, 1, 0], [0, 0, 2])",
        "[2, 0, 0]",
    ),
    Builtin::on_values("norm(a)", norm)
        .kinds("numbers|number -> any")
        .units(Shares(1, Amount))
        .takes_one_list()
        .doc(
            "The length of a vector; of a matrix, that of all its entries as one vector.",
            "norm([2, 3, 6])",
            "7",
        ),
];

pub(super) fn array(call: &Call, position: usize) -> Result<Array> {
    Array::read(&call.arguments[position], call.builtin.name(), position, call.run)
}

fn any_matrix(call: &Call) -> Result<Matrix> {
    match array(call, 0)? {
        Array::Matrix(matrix) => Ok(matrix),
        vector => Err(call.refuse(ErrorKind::Domain, 0, "a matrix", &vector.to_string())),
    }
}

pub(super) fn square(call: &Call) -> Result<Matrix> {
    match array(call, 0)? {
        Array::Matrix(matrix) if matrix.height() == matrix.width() => Ok(matrix),
        other => Err(call.refuse(ErrorKind::Domain, 0, "a square matrix", &other.to_string())),
    }
}

/// The rows of a matrix of any values, or nothing for a list that holds no row.
fn rows(call: &Call) -> Result<Option<Vec<Rc<List>>>> {
    let list = call.collect(0)?;
    if list.items().iter().all(|item| Items::of(item).is_none()) {
        return Ok(None);
    }
    let mut rows: Vec<Rc<List>> = Vec::new();
    for (index, row) in list.items().iter().enumerate() {
        rows.push(match (row, Items::of(row)) {
            (Value::List(row), _) => Rc::clone(row),
            (_, Some(range)) => {
                let row = List::with_capacity(range.min_len(), call.run)?;
                call.go_through(range, |item| row.fill(item, call.run))?;
                row
            }
            _ => return Err(call.wrong_element(0, "rows", row)),
        });
        check_row_length(index, rows[index].len(), rows[0].len(), call.builtin.name(), 0)?;
    }
    Ok(Some(rows))
}

fn shape(call: &Call) -> Result<Value> {
    let lengths = match rows(call)? {
        Some(rows) => vec![rows.len(), rows[0].len()],
        None => vec![call.collect(0)?.len()],
    };
    List::collect(lengths.into_iter().map(|length| Value::Int(length as i64)), call.run)
}

fn transpose(call: &Call) -> Result<Value> {
    let rows = match rows(call)? {
        Some(rows) => rows,
        None => vec![call.collect(0)?],
    };
    let columns = List::with_capacity(rows[0].len(), call.run)?;
    for column in 0..rows[0].len() {
        call.cx().budget.charge(60 + 8 * rows.len() as u64)?;
        let entries = rows.iter().map(|row| row.get(column).unwrap_or_default());
        columns.fill(List::collect(entries, call.run)?, call.run)?;
    }
    Ok(Value::List(columns))
}

fn identity(call: &Call) -> Result<Value> {
    let size = match call.natural(0)? {
        Num::Int(size) => usize::try_from(size).unwrap_or(usize::MAX),
        _ => usize::MAX,
    };
    Array::Matrix(with_work(call.run, |work| Matrix::identity(size, work))?).into_value(call.run)
}

/// Through a matrix product, which keeps an exact sum from the fraction bound.
fn dot(a: Vec<Num>, b: Vec<Num>, call: &Call) -> Result<Num> {
    let product = with_work(call.run, |work| Matrix::row(a).product(&Matrix::column(b), work))?;
    Ok(product.into_entries().swap_remove(0))
}

fn trace(call: &Call) -> Result<Value> {
    let rows = square(call)?.rows.into_iter().enumerate();
    let diagonal: Vec<Num> = rows.map(|(at, mut row)| row.swap_remove(at)).collect();
    call.run.number(dot(vec![Num::Int(1); diagonal.len()], diagonal, call)?)
}

fn det(call: &Call) -> Result<Value> {
    call.run.number(with_work(call.run, |work| square(call)?.determinant(work))?)
}

fn rank(call: &Call) -> Result<Value> {
    Ok(Value::Int(with_work(call.run, |work| any_matrix(call)?.rank(work))? as i64))
}

fn singular(call: &Call, size: usize, help: &str) -> Error {
    let name = call.builtin.name();
    Error::new(ErrorKind::Domain, format!("`{name}` cannot take a singular matrix"))
        .about_operand(0, format!("this {size}×{size} matrix has determinant 0"))
        .with_help(help)
}

fn matpow(call: &Call) -> Result<Value> {
    match call.integer(1)? {
        Num::Int(exponent) => power(call, exponent),
        _ => Err(call.wrong_number(1, "an integer of at most 63 bits")),
    }
}

fn power(call: &Call, exponent: i64) -> Result<Value> {
    let matrix = square(call)?;
    let power = with_work(call.run, |work| matrix.power(exponent, work))?;
    let help = "a row is a combination of the others, so there is no inverse; `rank` counts the independent ones";
    Array::Matrix(power.ok_or_else(|| singular(call, matrix.height(), help))?).into_value(call.run)
}

fn hadamard(call: &Call) -> Result<Value> {
    let (left, right) = (array(call, 0)?, array(call, 1)?);
    if left.to_string() != right.to_string() {
        return Err(mismatched("hadamard", &left, &right, "both need the same shape"));
    }
    operators::binary(BinaryOp::Multiply, &call.arguments[0], &call.arguments[1], call.run)
}

fn solve(call: &Call, by_least_squares: bool) -> Result<Value> {
    let (left, right) = (Array::Matrix(any_matrix(call)?), array(call, 1)?);
    let name = call.builtin.name();
    if left.height() != right.height() {
        return Err(mismatched(
            name,
            &left,
            &right,
            "`b` needs an entry, or a row, for each row of `a`",
        ));
    }
    if !by_least_squares && matches!(&left, Array::Matrix(a) if a.height() != a.width()) {
        let rule = "`a` must be square; `lstsq` takes more equations than unknowns";
        return Err(mismatched(name, &left, &right, rule));
    }
    let (is_vector, shape) = (matches!(right, Array::Vector(_)), left.to_string());
    let (a, b) = (left.into_matrix(), right.into_matrix());
    let x = with_work(call.run, |work| {
        if by_least_squares { a.least_squares(&b, work) } else { a.solve(&b, work) }
    })?;
    match x {
        Some(x) if is_vector => Array::Vector(x.into_entries()).into_value(call.run),
        Some(x) => Array::Matrix(x).into_value(call.run),
        None if by_least_squares => Err(Error::new(ErrorKind::Domain, "`lstsq` has no single answer: the system is singular")
            .about_operand(0, format!("{shape} whose columns are dependent"))
            .with_help("it needs at least as many rows as columns, and no column that is a combination of others")),
        None => Err(singular(call, a.height(), "the equations have no solution, or many")),
    }
}

fn cross(call: &Call) -> Result<Value> {
    let (left, right) = (array(call, 0)?, array(call, 1)?);
    let (Array::Vector(a), Array::Vector(b), 3, 3) = (&left, &right, left.height(), right.height())
    else {
        return Err(mismatched("cross", &left, &right, "it takes two vectors of length 3"));
    };
    let entry = |(j, k): (usize, usize)| {
        dot(vec![a[j].clone(), a[k].neg(call.cx())?], vec![b[k].clone(), b[j].clone()], call)
    };
    Array::Vector([(1, 2), (2, 0), (0, 1)].into_iter().map(entry).collect::<Result<_>>()?)
        .into_value(call.run)
}

fn norm(call: &Call) -> Result<Value> {
    let cx = call.cx();
    if let Some(number) = call.arguments[0].as_number() {
        return call.run.number(number.abs(cx)?);
    }
    let mut parts = array(call, 0)?.into_matrix().into_entries();
    let imaginary: Vec<Num> =
        parts.iter().filter(|entry| entry.is_complex()).map(Num::im).collect();
    parts.iter_mut().filter(|entry| entry.is_complex()).for_each(|entry| *entry = entry.re());
    parts.extend(imaginary);
    let norm = dot(parts.clone(), parts.clone(), call)?.sqrt(cx)?;
    // The squares of hardware floats can overflow, or underflow, where the norm does not.
    call.run.number(match norm {
        Num::Float(norm) if !(1e-150..1e150).contains(&norm) => {
            Num::Float(parts.iter().filter_map(Num::to_f64).fold(0.0, f64::hypot))
        }
        norm => norm,
    })
}
