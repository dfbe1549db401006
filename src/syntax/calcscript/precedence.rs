//! How tightly each operator binds, for the parser and the printers alike.

use super::{Nodes, Rule};
use crate::syntax::ast::{BinaryOp, UnaryOp};

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// Looser than any operator: a whole expression, or the body of a keyword form.
    Whole,
    Assignment,
    Range,
    Or,
    And,
    Not,
    Comparison,
    /// Of membership too.
    Conversion,
    Fallback,
    BitOr,
    BitAnd,
    Shift,
    Term,
    Factor,
    Sign,
    Power,
    Factorial,
    Complement,
    Index,
}

impl Level {
    pub fn of_binary(op: BinaryOp) -> Level {
        use BinaryOp::*;
        match op {
            Or => Level::Or,
            And => Level::And,
            Equal | NotEqual | Near | NotNear | Less | LessOrEqual | Greater | GreaterOrEqual => {
                Level::Comparison
            }
            Fallback => Level::Fallback,
            BitOr => Level::BitOr,
            BitAnd => Level::BitAnd,
            ShiftLeft | ShiftRight => Level::Shift,
            Add | Subtract => Level::Term,
            Multiply | Divide | Remainder | MatrixProduct => Level::Factor,
            Power => Level::Power,
        }
    }

    pub fn of_unary(op: UnaryOp) -> Level {
        match op {
            UnaryOp::Not => Level::Not,
            UnaryOp::Negate | UnaryOp::Plus => Level::Sign,
            UnaryOp::Factorial => Level::Factorial,
            UnaryOp::Complement => Level::Complement,
        }
    }

    /// The level that an operator must be above to belong to this one's right operand.
    pub fn right_operand(self) -> Level {
        match self {
            Level::Assignment => Level::Whole,
            Level::Power => Level::Sign,
            level => level,
        }
    }
}

/// What an infix operator does.
#[derive(Clone, Copy)]
pub(super) enum Infix {
    Binary(BinaryOp),
    Assign(Option<BinaryOp>),
    Range {
        inclusive: bool,
    },
    /// `=>`
    Arrow,
    /// `->`
    Convert,
    /// `in` or `not in`
    Membership,
}

impl Infix {
    /// The sign that is next, if it is an infix operator.
    pub fn next(nodes: &Nodes) -> Option<Infix> {
        nodes.peek().filter(|node| node.rule == Rule::infix).map(|node| Infix::spelled(node.text))
    }

    /// The meaning of a word that follows an operand, if no variable has that name.
    pub fn worded(word: &str, has_units: bool) -> Option<Infix> {
        match word {
            "to" if has_units => Some(Infix::Convert),
            "and" | "or" => Some(Infix::spelled(word)),
            _ => None,
        }
    }

    /// The meaning of what the grammar matched as `infix`.
    fn spelled(symbol: &str) -> Infix {
        use BinaryOp::*;
        Infix::Binary(match symbol {
            "+" => Add,
            "-" | "−" => Subtract,
            "*" | "×" | "·" | "⋅" => Multiply,
            "/" | "÷" => Divide,
            "%" => Remainder,
            "^" | "**" => Power,
            "@" => MatrixProduct,
            "&" => BitAnd,
            "|" => BitOr,
            "<<" => ShiftLeft,
            ">>" => ShiftRight,
            "==" => Equal,
            "!=" | "≠" => NotEqual,
            "~==" => Near,
            "~!=" => NotNear,
            "<" => Less,
            "<=" | "≤" => LessOrEqual,
            ">" => Greater,
            ">=" | "≥" => GreaterOrEqual,
            "&&" | "and" => And,
            "||" | "or" => Or,
            "??" => Fallback,
            ".." => return Infix::Range { inclusive: false },
            "..=" => return Infix::Range { inclusive: true },
            "->" | "→" => return Infix::Convert,
            "=>" => return Infix::Arrow,
            "=" => return Infix::Assign(None),
            compound => match Infix::spelled(&compound[..compound.len() - 1]) {
                Infix::Binary(op) => return Infix::Assign(Some(op)),
                other => return other,
            },
        })
    }

    pub fn level(self) -> Level {
        match self {
            Infix::Binary(op) => Level::of_binary(op),
            Infix::Assign(_) | Infix::Arrow => Level::Assignment,
            Infix::Range { .. } => Level::Range,
            Infix::Convert | Infix::Membership => Level::Conversion,
        }
    }
}
