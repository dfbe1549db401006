//! The typed syntax tree, for tools.
//!
//! Parentheses leave no node. Runs of operators and of `else if` are flat, so the depth of a tree
//! follows the nesting of its source and not its length.
//!
//! Start with [`Script`], which holds [`Expr`]s, and with [`ExprKind`], which lists their forms.

mod build;
mod operator;
mod traverse;
mod unit;

use crate::error::Span;
pub use operator::{BinaryOp, Symbol, UnaryOp};
pub use unit::Unit;
pub(crate) use unit::{UnitFactor, UnitForm};

/// A whole script.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Script {
    /// Its statements.
    pub body: Block,
    /// Its comments, in order.
    pub comments: Vec<Span>,
}

/// Statements, run in order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Block {
    /// The statements. The last one gives the block its value.
    pub statements: Vec<Expr>,
    /// Whether a `;` follows the last statement, which makes the value `()`.
    pub discards_value: bool,
}

/// An expression and its place in the source.
#[non_exhaustive]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// Where it stands.
    pub span: Span,
}

/// The forms of expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExprKind {
    /// `()`
    Unit,
    /// `true` or `false`
    Bool(bool),
    /// `12`, `1.5e3`, `16'ff`
    Number(NumberLiteral),
    /// `"text"`, with its escapes replaced. Also a field's name, and a bare word as a map's key.
    Text(String),
    /// A variable, a function or a builtin.
    Name(String),
    /// `[1, 2]`
    List(Vec<Expr>),
    /// `[x^2 for x in a if x > 0]`
    #[non_exhaustive]
    Comprehension {
        /// What each element is.
        item: Box<Expr>,
        /// The clauses, outermost first. The first is a `for`.
        clauses: Vec<Clause>,
    },
    /// `{a: 1, "b c": 2}` or `{:}`
    Map(Vec<Entry>),
    /// `[value; count]`
    #[non_exhaustive]
    Repeat {
        /// What each element is.
        value: Box<Expr>,
        /// How many there are.
        count: Box<Expr>,
    },
    /// `-x`, `not x`, `x!`
    #[non_exhaustive]
    Unary {
        /// The operator.
        op: UnaryOp,
        /// What it applies to.
        operand: Box<Expr>,
    },
    /// `√x`, `x%`, `x°`
    #[non_exhaustive]
    Symbol {
        /// The sign.
        symbol: Symbol,
        /// What it applies to.
        operand: Box<Expr>,
    },
    /// `rate% of whole`
    #[non_exhaustive]
    PercentOf {
        /// The number of hundredths.
        rate: Box<Expr>,
        /// What they are taken of.
        whole: Box<Expr>,
    },
    /// `5 km/h`. Only an engine that has [`units`](crate::EngineBuilder::units) reads one.
    #[non_exhaustive]
    Quantity {
        /// The number.
        value: Box<Expr>,
        /// What it counts.
        unit: Box<Unit>,
    },
    /// `x -> km`, `x to km` or `x in km`
    #[non_exhaustive]
    Convert {
        /// What is converted.
        value: Box<Expr>,
        /// What it is converted to.
        target: Box<Unit>,
    },
    /// Operators of one precedence, applied from left to right: `a - b + c`, `a && b`, `a^b`.
    #[non_exhaustive]
    Chain {
        /// The leftmost operand.
        first: Box<Expr>,
        /// One or more operators, each with its right operand.
        links: Vec<Link>,
    },
    /// Two or more orderings that must all hold: `1 < x <= 3`.
    #[non_exhaustive]
    Orderings {
        /// The leftmost operand.
        first: Box<Expr>,
        /// Each compares the operand before it with its own.
        links: Vec<Link>,
    },
    /// `x in a` or `x not in a`. With [`units`](crate::EngineBuilder::units), `x in name` converts
    /// if the variable turns out to hold a quantity.
    #[non_exhaustive]
    Membership {
        /// What is looked for.
        item: Box<Expr>,
        /// Where it is looked for.
        collection: Box<Expr>,
        /// Whether it is `not in`.
        negated: bool,
    },
    /// `a..b` or `a..=b`
    #[non_exhaustive]
    Range {
        /// The first value.
        start: Box<Expr>,
        /// The bound.
        end: Box<Expr>,
        /// Whether the bound belongs to the range.
        inclusive: bool,
    },
    /// `f(x)` or `f''(x)`
    #[non_exhaustive]
    Call {
        /// What is called: in CalcScript, always a name.
        callee: Box<Expr>,
        /// The order of the derivative; 0 for a plain call.
        primes: u32,
        /// The arguments.
        arguments: Vec<Expr>,
    },
    /// `f'` or `f''` without an argument: the derivative as a function.
    #[non_exhaustive]
    Derivative {
        /// What is differentiated: always a name.
        function: Box<Expr>,
        /// The order of the derivative.
        primes: u32,
    },
    /// `name: value`, as an argument of a [`Call`](ExprKind::Call). These come last.
    #[non_exhaustive]
    Named {
        /// The parameter that it is for.
        name: Name,
        /// The argument.
        value: Box<Expr>,
    },
    /// `a[k]`, or `a.name`, which is `a["name"]`
    #[non_exhaustive]
    Index {
        /// The list.
        list: Box<Expr>,
        /// The position in it.
        index: Box<Expr>,
    },
    /// `x = 1`, `a[k] += 1` or `[a, b] = pair`
    #[non_exhaustive]
    Assign {
        /// A [`Name`](ExprKind::Name), an [`Index`](ExprKind::Index), or a
        /// [`List`](ExprKind::List) of targets.
        target: Box<Expr>,
        /// The operator of a compound assignment.
        op: Option<BinaryOp>,
        /// The right side.
        value: Box<Expr>,
    },
    /// `f(x) = body` or `x => body`
    Function(Box<Function>),
    /// `{ ... }`
    Block(Block),
    /// `if a then b else if c then d else e`
    #[non_exhaustive]
    If {
        /// The `if` and each `else if`.
        branches: Vec<Branch>,
        /// The last `else`.
        otherwise: Option<Box<Expr>>,
    },
    /// `loop body`
    Loop(Box<Expr>),
    /// `while condition then body`
    While(Box<Branch>),
    /// `for`, `sum` or `product`
    Each(Box<Each>),
    /// `break` or `break value`
    Break(Option<Box<Expr>>),
    /// `continue`
    Continue,
    /// `return` or `return value`
    Return(Option<Box<Expr>>),
    /// What a dialect can say and CalcScript cannot. A CalcScript tree never has one.
    Foreign(Foreign),
}

/// The content of an [`ExprKind::Foreign`]. It is opaque, and has no expression inside it.
#[derive(Clone, Debug)]
pub struct Foreign(pub(crate) Primitive);

/// What the resolver offers to a lowering, beyond the forms of CalcScript.
#[derive(Clone, Debug)]
pub(crate) enum Primitive {
    /// A hardware float.
    Float(f64),
    /// The builtin of this name, whatever the script has defined.
    Builtin(&'static str),
    /// A name that only the host can supply. If it does not, reaching it fails with `message`.
    Unbound { name: String, message: String },
}

/// A number as written: `digits`, read in `radix`, times ten to the `exponent`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NumberLiteral {
    /// The base, from 2 to 64.
    pub radix: u8,
    /// The value of each digit, most significant first.
    pub digits: Vec<u8>,
    /// The power of ten, saturated at the ends of its type: -1 for `1.5`.
    pub exponent: i64,
}

/// A name where it is defined.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Name {
    /// Its spelling.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

/// An operator and the operand to its right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    /// The operator.
    pub op: BinaryOp,
    /// Whether it is written without a sign: a multiplication, or the addition in `5 ft 3 in`.
    pub implicit: bool,
    /// The operand.
    pub operand: Expr,
}

/// One entry of a [`Map`](ExprKind::Map).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// What stands before the colon.
    pub key: Expr,
    /// What stands after it.
    pub value: Expr,
}

/// One clause of a [`Comprehension`](ExprKind::Comprehension).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Clause {
    /// `for target in items`
    #[non_exhaustive]
    For {
        /// A [`Name`](ExprKind::Name), or a [`List`](ExprKind::List) of targets.
        target: Expr,
        /// What it goes through.
        items: Expr,
    },
    /// `if condition`
    If(Expr),
}

/// A condition and what runs when it holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branch {
    /// The condition.
    pub condition: Expr,
    /// What it guards.
    pub body: Expr,
}

/// A function's definition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Function {
    /// The name that it is assigned to and sees itself by. One written with `=>` has none.
    pub name: Option<Name>,
    /// Its parameters; those with defaults come last.
    pub parameters: Vec<Parameter>,
    /// Its body.
    pub body: Expr,
}

/// One parameter of a [`Function`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: Name,
    /// Its value when a call leaves it out.
    pub default: Option<Expr>,
}

/// A loop over a range or a list.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Each {
    /// What becomes of the body's values.
    pub kind: EachKind,
    /// The loop's variable. Where there is a `pattern`, it has that place and an empty name.
    pub variable: Name,
    /// The list of names that each item is unpacked into, as in `for [a, b] in pairs`.
    pub pattern: Option<Expr>,
    /// The range or the list.
    pub items: Expr,
    /// What runs for each item.
    pub body: Expr,
}

/// The keyword of an [`Each`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EachKind {
    /// `for`
    For,
    /// `sum`
    Sum,
    /// `product`
    Product,
}
