//! mfnic: its grammar, its own small tree, and that tree's lowering and printers.
//!
//! Start with `read.rs`, which builds the tree, and then `lower.rs`, which turns it into
//! CalcScript's.

mod builtins;
mod lower;
mod mistakes;
mod print;
mod read;

use std::mem;

pub(super) use lower::parse;
pub(super) use print::{pretty_print, print};

use super::ast::{BinaryOp, Name, UnaryOp};
use crate::error::Span;
use crate::limits::stack::deeper;

enum Statement<'a> {
    Blank,
    Show(Term<'a>),
    Assign {
        name: Name,
        value: Term<'a>,
    },
    Define {
        name: Name,
        parameters: Vec<Name>,
        body: Term<'a>,
    },
    /// `quit`, with all the text after it.
    Quit(&'a str),
}

/// An expression as it is written.
struct Term<'a> {
    form: Form<'a>,
    span: Span,
}

enum Form<'a> {
    Number(&'a str),
    Variable(&'a str),
    Call {
        name: Name,
        arguments: Vec<Term<'a>>,
    },
    Prefix {
        op: UnaryOp,
        operand: Box<Term<'a>>,
    },
    /// Operators of one level, which group to the left.
    Run {
        level: Level,
        first: Box<Term<'a>>,
        rest: Vec<(Operator, Term<'a>)>,
    },
    /// `a ? b : c ? d : e`
    Choice {
        branches: Vec<(Term<'a>, Term<'a>)>,
        otherwise: Box<Term<'a>>,
    },
}

#[derive(Clone, Copy)]
enum Operator {
    Shared(BinaryOp),
    /// `<=>`
    Compare,
}

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Choice,
    And,
    Or,
    Comparison,
    Term,
    Factor,
    Power,
    Operand,
}

const OPERATORS: [(Operator, Level); 14] = [
    (Operator::Shared(BinaryOp::Add), Level::Term),
    (Operator::Shared(BinaryOp::Subtract), Level::Term),
    (Operator::Shared(BinaryOp::Multiply), Level::Factor),
    (Operator::Shared(BinaryOp::Divide), Level::Factor),
    (Operator::Shared(BinaryOp::Power), Level::Power),
    (Operator::Shared(BinaryOp::Less), Level::Comparison),
    (Operator::Shared(BinaryOp::LessOrEqual), Level::Comparison),
    (Operator::Shared(BinaryOp::Greater), Level::Comparison),
    (Operator::Shared(BinaryOp::GreaterOrEqual), Level::Comparison),
    (Operator::Shared(BinaryOp::Equal), Level::Comparison),
    (Operator::Shared(BinaryOp::NotEqual), Level::Comparison),
    (Operator::Compare, Level::Comparison),
    (Operator::Shared(BinaryOp::Or), Level::Or),
    (Operator::Shared(BinaryOp::And), Level::And),
];

impl Operator {
    fn symbol(self) -> &'static str {
        match self {
            Operator::Shared(op) => op.symbol(),
            Operator::Compare => "<=>",
        }
    }
}

impl Drop for Term<'_> {
    fn drop(&mut self) {
        let form = mem::replace(&mut self.form, Form::Number(""));
        deeper(|| drop(form));
    }
}
