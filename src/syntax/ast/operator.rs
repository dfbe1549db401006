//! The operators.

/// An operator between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BinaryOp {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%`
    Remainder,
    /// `^`
    Power,
    /// `&`
    BitAnd,
    /// `|`
    BitOr,
    /// `<<`
    ShiftLeft,
    /// `>>`
    ShiftRight,
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `~==`
    Near,
    /// `~!=`
    NotNear,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// `&&` or `and`
    And,
    /// `||` or `or`
    Or,
    /// `@`
    MatrixProduct,
    /// `??`
    Fallback,
}

impl BinaryOp {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            BinaryOp::Add => "+",
            BinaryOp::Subtract => "-",
            BinaryOp::Multiply => "*",
            BinaryOp::Divide => "/",
            BinaryOp::Remainder => "%",
            BinaryOp::Power => "^",
            BinaryOp::BitAnd => "&",
            BinaryOp::BitOr => "|",
            BinaryOp::ShiftLeft => "<<",
            BinaryOp::ShiftRight => ">>",
            BinaryOp::Equal => "==",
            BinaryOp::NotEqual => "!=",
            BinaryOp::Near => "~==",
            BinaryOp::NotNear => "~!=",
            BinaryOp::Less => "<",
            BinaryOp::LessOrEqual => "<=",
            BinaryOp::Greater => ">",
            BinaryOp::GreaterOrEqual => ">=",
            BinaryOp::And => "&&",
            BinaryOp::Or => "||",
            BinaryOp::MatrixProduct => "@",
            BinaryOp::Fallback => "??",
        }
    }

    pub(crate) fn is_ordering(self) -> bool {
        matches!(
            self,
            BinaryOp::Less | BinaryOp::LessOrEqual | BinaryOp::Greater | BinaryOp::GreaterOrEqual
        )
    }

    pub(crate) fn is_comparison(self) -> bool {
        self.is_ordering()
            || matches!(
                self,
                BinaryOp::Equal | BinaryOp::NotEqual | BinaryOp::Near | BinaryOp::NotNear
            )
    }

    /// Whether the right operand is evaluated only when the left one leaves the answer open.
    pub(crate) fn short_circuits(self) -> bool {
        matches!(self, BinaryOp::And | BinaryOp::Or)
    }
}

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnaryOp {
    /// `-`
    Negate,
    /// `+`
    Plus,
    /// `not`
    Not,
    /// `~`
    Complement,
    /// `!`
    Factorial,
}

impl UnaryOp {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            UnaryOp::Negate => "-",
            UnaryOp::Plus => "+",
            UnaryOp::Not => "not",
            UnaryOp::Complement => "~",
            UnaryOp::Factorial => "!",
        }
    }
}

/// A sign that stands for a function of its one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symbol {
    /// `√`
    SquareRoot,
    /// `∛`
    CubeRoot,
    /// `%`
    Percent,
    /// `°`
    Degrees,
}

impl Symbol {
    /// How it is written.
    pub fn spelling(self) -> &'static str {
        match self {
            Symbol::SquareRoot => "√",
            Symbol::CubeRoot => "∛",
            Symbol::Percent => "%",
            Symbol::Degrees => "°",
        }
    }

    pub(crate) fn follows_operand(self) -> bool {
        matches!(self, Symbol::Percent | Symbol::Degrees)
    }
}
