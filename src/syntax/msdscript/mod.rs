//! MSDScript: its grammar, its own small tree, and that tree's lowering and printers.
//!
//! Start with `read.rs`, which builds the tree, and then `lower.rs`, which turns it into
//! CalcScript's.

mod lower;
mod mistakes;
mod print;
mod read;

use std::mem;

pub(super) use lower::parse;
pub(super) use print::{pretty_print, print};

use super::ast::BinaryOp;
use crate::error::Span;
use crate::limits::stack::deeper;

/// The operators, loosest first.
const OPERATORS: [BinaryOp; 3] = [BinaryOp::Equal, BinaryOp::Add, BinaryOp::Multiply];

/// An expression as it is written.
struct Term<'a> {
    form: Form<'a>,
    span: Span,
}

/// What repeats to the right is a list here, so that its length is not nesting.
enum Form<'a> {
    Number(&'a str),
    Boolean(bool),
    Variable(&'a str),
    /// Two or more operands of one operator, which groups to the right.
    Run {
        op: BinaryOp,
        operands: Vec<Term<'a>>,
    },
    Call {
        callee: Box<Term<'a>>,
        argument: Box<Term<'a>>,
    },
    /// A `_let`, and each that is the body of the one before.
    Let {
        bindings: Vec<(Variable<'a>, Term<'a>)>,
        body: Box<Term<'a>>,
    },
    /// The condition and the result of an `_if`, and of each that follows an `_else`.
    If {
        branches: Vec<(Term<'a>, Term<'a>)>,
        otherwise: Box<Term<'a>>,
    },
    Fun {
        parameter: Variable<'a>,
        body: Box<Term<'a>>,
    },
}

/// A variable where it is bound.
#[derive(Clone, Copy)]
struct Variable<'a> {
    name: &'a str,
    span: Span,
}

impl Drop for Term<'_> {
    fn drop(&mut self) {
        let form = mem::replace(&mut self.form, Form::Boolean(false));
        deeper(|| drop(form));
    }
}
