//! Lists as vectors and matrices, and the operator `@`.

use std::fmt;

use super::{Items, List, Run, Value};
use crate::algebra::{Matrix, Work};
use crate::error::{Error, ErrorKind, Result, Warning, WarningKind};
use crate::ir::Spelling;
use crate::number::Num;
use crate::syntax::ast::BinaryOp;

/// A list of numbers, or a list of rows.
pub(crate) enum Array {
    Vector(Vec<Num>),
    Matrix(Matrix),
}

/// Does `operation` within the run's limits.
pub(crate) fn with_work<T>(run: &Run, operation: impl FnOnce(&Work) -> Result<T>) -> Result<T> {
    operation(&Work { cx: &run.cx, allow: &|bytes| run.heap.allow(bytes) })
}

impl Array {
    /// Reads the operand at `position` of `what`, such as `det` or `@`.
    pub fn read(value: &Value, what: &str, position: usize, run: &Run) -> Result<Array> {
        let refuse = |kind: ErrorKind, given: String| {
            Error::new(kind, format!("`{what}` takes a vector or a matrix of numbers, not {given}"))
                .about_operand(position, format!("this is {given}"))
                .with_help("a matrix is a list of rows of one length: `[[1, 2], [3, 4]]`")
        };
        let mut held = 0usize;
        let mut numbers = |row: &Value, name: &dyn Fn() -> String| -> Result<Vec<Num>> {
            let Some(mut items) = Items::of(row) else {
                return Err(refuse(ErrorKind::Type, format!("{} {}", name(), row.brief())));
            };
            let mut numbers = Vec::new();
            // An operation makes a few copies of its operands.
            let mut allow = |bytes: usize| {
                held = held.saturating_add(bytes);
                run.heap.allow(held.saturating_mul(3))
            };
            allow(items.min_len().saturating_add(1).saturating_mul(size_of::<Num>()))?;
            numbers.reserve_exact(items.min_len());
            while let Some(item) = items.next(run)? {
                let Some(number) = item.as_number() else {
                    return Err(refuse(
                        ErrorKind::Type,
                        format!("{} a list that holds {}", name(), item.brief())
                            .trim_start()
                            .to_owned(),
                    ));
                };
                run.cx.budget.charge(20)?;
                allow(number.pay_for_copy(&run.cx)?.heap_bytes())?;
                numbers.push(number.into_owned());
            }
            Ok(numbers)
        };
        let array = match value {
            Value::List(list) if list.get(0).is_some_and(|first| Items::of(&first).is_some()) => {
                let mut rows: Vec<Vec<Num>> = Vec::new();
                for (index, row) in list.items().iter().enumerate() {
                    rows.push(numbers(row, &|| format!("a list whose row {index} is"))?);
                    check_row_length(index, rows[index].len(), rows[0].len(), what, position)?;
                }
                Array::Matrix(Matrix { rows })
            }
            Value::List(_) | Value::Range(_) => Array::Vector(numbers(value, &String::new)?),
            _ => return Err(refuse(ErrorKind::Type, value.brief())),
        };
        match &array {
            Array::Vector(entries) if entries.is_empty() => {
                Err(refuse(ErrorKind::Domain, "an empty list".to_owned()))
            }
            Array::Matrix(matrix) if matrix.width() == 0 => {
                Err(refuse(ErrorKind::Domain, format!("an empty {}×0 matrix", matrix.height())))
            }
            _ => Ok(array),
        }
    }

    /// A vector becomes a matrix of one column.
    pub fn into_matrix(self) -> Matrix {
        match self {
            Array::Vector(entries) => Matrix::column(entries),
            Array::Matrix(matrix) => matrix,
        }
    }

    pub fn height(&self) -> usize {
        match self {
            Array::Vector(entries) => entries.len(),
            Array::Matrix(matrix) => matrix.height(),
        }
    }

    pub fn into_value(self, run: &Run) -> Result<Value> {
        let vector = |entries: Vec<Num>| {
            let list = List::with_capacity(entries.len(), run)?;
            entries.into_iter().try_for_each(|entry| list.fill(run.number(entry)?, run))?;
            Ok(Value::List(list))
        };
        match self {
            Array::Vector(entries) => vector(entries),
            Array::Matrix(matrix) => {
                let list = List::with_capacity(matrix.height(), run)?;
                matrix.rows.into_iter().try_for_each(|row| list.fill(vector(row)?, run))?;
                Ok(Value::List(list))
            }
        }
    }
}

/// Its shape, as it reads in a sentence.
impl fmt::Display for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Array::Vector(entries) => write!(f, "a vector of length {}", entries.len()),
            Array::Matrix(matrix) => write!(f, "a {}×{} matrix", matrix.height(), matrix.width()),
        }
    }
}

pub(crate) fn check_row_length(
    row: usize,
    length: usize,
    width: usize,
    what: &str,
    position: usize,
) -> Result<()> {
    if length == width {
        return Ok(());
    }
    let message = format!(
        "`{what}` needs rows of one length, but row 0 has length {width} and row {row} has length {length}"
    );
    Err(Error::new(ErrorKind::Domain, message).about_operand(position, "its rows differ"))
}

/// The error for two operands whose shapes do not suit `what`.
pub(crate) fn mismatched(what: &str, left: &Array, right: &Array, rule: &str) -> Error {
    Error::new(ErrorKind::Domain, format!("`{what}` cannot take {left} and {right}"))
        .about_operand(0, left.to_string())
        .about_operand(1, right.to_string())
        .with_help(rule)
}

/// `left @ right`. A vector is a row on the left, and a column on the right.
pub(crate) fn product(what: &str, left: &Value, right: &Value, run: &Run) -> Result<Value> {
    let (left, right) = (Array::read(left, what, 0, run)?, Array::read(right, what, 1, run)?);
    let width = if let Array::Matrix(matrix) = &left { matrix.width() } else { left.height() };
    if width != right.height() {
        return Err(mismatched(
            what,
            &left,
            &right,
            "the left side needs as many columns as the right side has rows",
        ));
    }
    let vectors = [&left, &right].iter().filter(|array| matches!(array, Array::Vector(_))).count();
    let left = match left {
        Array::Vector(entries) => Matrix::row(entries),
        Array::Matrix(matrix) => matrix,
    };
    let product = with_work(run, |work| left.product(&right.into_matrix(), work))?;
    match vectors {
        0 => Array::Matrix(product).into_value(run),
        1 => Array::Vector(product.into_entries()).into_value(run),
        _ => run.number(product.into_entries().swap_remove(0)),
    }
}

/// Warns where `*` or `^`, which gave this `result`, was probably meant as a matrix operation. If
/// it failed, the advice is the error's help.
pub(crate) fn advise(
    op: BinaryOp,
    spelling: Spelling,
    left: &Value,
    right: &Value,
    result: Result<Value>,
    run: &Run,
) -> Result<Value> {
    let is_matrix_power = |exponent: &Value| match exponent {
        Value::Int(0 | 2..) => is_square(left),
        _ => exponent.as_number().is_some_and(|n| n.is_negative()) || looks_like_matrix(exponent),
    };
    let is_sign = matches!((spelling, right), (Spelling::Cross | Spelling::Dot, Value::List(_)))
        && !(looks_like_matrix(left) && looks_like_matrix(right));
    let (message, help) = match op {
        _ if is_sign && looks_like_matrix(left) != looks_like_matrix(right) => (
            "this multiplies a matrix and a vector element by element",
            "`a @ b` is the matrix product; `a * b` is the one element by element",
        ),
        _ if is_sign && spelling == Spelling::Cross => (
            "`×` multiplies two vectors element by element",
            "`cross(a, b)` is the cross product; `a * b` is the one element by element",
        ),
        _ if is_sign => (
            "`·` multiplies two vectors element by element",
            "`dot(a, b)` is the dot product; `a * b` is the one element by element",
        ),
        _ if !looks_like_matrix(left) => return result,
        BinaryOp::Multiply if looks_like_matrix(right) => (
            "`*` multiplies two matrices element by element",
            "`a @ b` is the matrix product; `hadamard(a, b)` is the one element by element",
        ),
        BinaryOp::Power if is_matrix_power(right) => (
            "`^` raises each element of a matrix by itself",
            "`inv(m)` is the inverse, and `matpow(m, n)` a matrix power; `pow(m, n)` or `1 / m` keeps to the elements",
        ),
        _ => return result,
    };
    match result {
        Ok(_) => {
            run.cx.budget.warn(|| Warning::new(WarningKind::Notation, message).with_help(help))
        }
        Err(error) if matches!(error.kind(), ErrorKind::Domain | ErrorKind::DivisionByZero) => {
            return Err(error.with_help(help));
        }
        Err(_) => {}
    }
    result
}

fn looks_like_matrix(value: &Value) -> bool {
    let first = |value: &Value| if let Value::List(list) = value { list.get(0) } else { None };
    first(value).and_then(|row| first(&row)).is_some_and(|entry| entry.as_number().is_some())
}

/// Whether it has two or more rows, each of as many items.
fn is_square(value: &Value) -> bool {
    let Value::List(rows) = value else { return false };
    let fits = |row: &Value| matches!(row, Value::List(row) if row.len() == rows.len());
    rows.len() > 1 && rows.items().iter().all(fits)
}
